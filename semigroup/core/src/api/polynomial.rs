//! The number of semigroups of one genus, as a polynomial in the dimension.

use super::count::Count;
use crate::model::generalized::{Order, check_range};
use crate::output::report::{Format, Sheet, Value};
use crate::routes::generalized::{embeddings, greatest_genus};
use crate::{Error, engine::Settings};
use num_rational::Ratio;
use serde_json::json;
use std::fmt;

/// The number of semigroups of genus g in N^d, as a polynomial in d of degree g.
///
/// It is the sum over r of binomial(d, r) n(g, r), where n(g, r) counts the semigroups of N^r whose
/// gaps span all r axes.
///
/// ```
/// let polynomial = gapcount::gns::Polynomial::count(2)?;
/// assert_eq!(polynomial.counts_by_rank(), [0, 2, 3]);
/// assert_eq!(polynomial.coefficients(), [(0, 1), (1, 2), (3, 2)]);
/// assert_eq!(polynomial.to_string(), "3/2*d^2 + 1/2*d");
/// assert_eq!(polynomial.evaluate(10), Some(155));
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Polynomial {
    counts_by_rank: Vec<u128>,
}

impl Polynomial {
    /// Counts the polynomial of `genus` on every core.
    ///
    /// # Errors
    /// If `genus` is above 16.
    pub fn count(genus: u32) -> Result<Self, Error> {
        Self::count_with(genus, Order::default(), &Settings::new())
    }

    /// The same, with a choice of the order, threads, progress reports or cancellation.
    ///
    /// # Errors
    /// If `genus` is above 16, or the count is cancelled.
    pub fn count_with(genus: u32, order: Order, settings: &Settings) -> Result<Self, Error> {
        let limit = (1..).take_while(|&genus| genus as usize <= greatest_genus(genus)).count();
        check_range("genus of a polynomial", genus as usize, 0..=limit)?;
        // In this dimension the tally holds every rank.
        let job = Count::of_genus(genus).dimension(genus.max(1)).order(order).job()?;
        let tally = job.count_with(settings)?;
        let of_rank = |rank: u32| tally.get(&[rank.into(), genus.into()]);
        Ok(Self { counts_by_rank: (0..=genus).map(of_rank).collect() })
    }

    /// n(g, r) for r from 0 to g.
    pub fn counts_by_rank(&self) -> &[u128] {
        &self.counts_by_rank
    }

    /// The coefficient of each power of d from 0 to g, as a numerator and a positive denominator
    /// in lowest terms.
    pub fn coefficients(&self) -> Vec<(i128, i128)> {
        // Within the limit on the genus, the counts stay below 2^64 and 16! below 2^45.
        let mut sum = vec![Ratio::from(0); self.counts_by_rank.len()];
        let mut binomial = vec![Ratio::from(1)];
        for (rank, &count) in (0..).zip(&self.counts_by_rank) {
            for (sum, coefficient) in sum.iter_mut().zip(&binomial) {
                *sum += coefficient * count as i128;
            }
            // binomial(d, r + 1) = binomial(d, r) (d - r) / (r + 1).
            binomial.insert(0, Ratio::from(0));
            for power in 0..binomial.len() {
                let above = binomial.get(power + 1).copied().unwrap_or_default();
                binomial[power] = (binomial[power] - above * rank) / (rank + 1);
            }
        }
        sum.into_iter().map(Ratio::into_raw).collect()
    }

    /// The number of semigroups in N^`dimension`, or `None` if it is too large for 128 bits.
    pub fn evaluate(&self, dimension: u32) -> Option<u128> {
        (0..).zip(&self.counts_by_rank).try_fold(0u128, |sum, (rank, &count)| {
            sum.checked_add(embeddings(dimension, rank, count)?)
        })
    }

    /// The polynomial for LaTeX's math mode, such as `\frac{3}{2} d^{2} + \frac{1}{2} d`.
    pub fn to_latex(&self) -> String {
        self.spell(|p, q| format!("\\frac{{{p}}}{{{q}}}"), " ", |power| format!("d^{{{power}}}"))
    }

    /// The counts by rank and the polynomial, as `semigroup gns polynomial` prints them.
    pub fn render(&self, format: Format) -> String {
        let counts = &self.counts_by_rank;
        let genus = counts.len() as u32 - 1;
        let fraction =
            |(numerator, denominator)| Ratio::new_raw(numerator, denominator).to_string();
        let coefficients: Vec<String> = self.coefficients().into_iter().map(fraction).collect();
        let rows =
            (0..).zip(counts).map(|(rank, &count)| vec![Value::Number(rank), Value::Count(count)]);
        let table =
            |columns: &[&str], rows| Sheet::new(columns, rows).render(format, Default::default());
        match format {
            Format::Text => {
                let ranks = table(&["rank", "count"], rows.collect());
                format!("rank count\n{ranks}n({genus}, d) = {self}\n")
            }
            Format::Latex => {
                let ranks = table(&["rank", "count"], rows.collect());
                format!("{ranks}\n$n_{{{genus},d}} = {}$\n", self.to_latex())
            }
            Format::Csv => {
                let widen = |(row, coefficient)| {
                    [vec![Value::Number(genus.into())], row, vec![Value::Fraction(coefficient)]]
                        .concat()
                };
                let rows = rows.zip(coefficients).map(widen).collect();
                table(&["genus", "k", "count_of_rank", "coefficient"], rows)
            }
            Format::Json => {
                let object = json!({
                    "genus": genus,
                    "counts_by_rank": counts.iter().map(u128::to_string).collect::<Vec<_>>(),
                    "coefficients": coefficients,
                    "polynomial": self.to_string(),
                    "latex": self.to_latex(),
                });
                format!("{object}\n")
            }
        }
    }

    fn spell(
        &self,
        fraction: fn(i128, i128) -> String,
        times: &str,
        power: fn(usize) -> String,
    ) -> String {
        let mut text = String::new();
        for (degree, (numerator, denominator)) in self.coefficients().into_iter().enumerate().rev()
        {
            if numerator == 0 {
                continue;
            }
            // The leading coefficient is positive.
            if !text.is_empty() {
                text += if numerator < 0 { " - " } else { " + " };
            }
            let number = match (numerator.abs(), denominator) {
                (1, 1) if degree > 0 => None,
                (whole, 1) => Some(whole.to_string()),
                (numerator, denominator) => Some(fraction(numerator, denominator)),
            };
            let variable = match degree {
                0 => None,
                1 => Some("d".into()),
                _ => Some(power(degree)),
            };
            text += &number.into_iter().chain(variable).collect::<Vec<_>>().join(times);
        }
        text
    }
}

/// The form that GAP, Sage and PARI read.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|p, q| format!("{p}/{q}"), "*", |power| format!("d^{power}")))
    }
}
