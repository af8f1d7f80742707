//! From the sums of a tabulation to the rows of one table.

use super::tabulation::{Extreme, RowSums, Term};
use super::{Breakdown, Moment, Statistic, Tabulation, intervals};
use crate::Error;
use crate::language::{Datum, Fraction};
use crate::model::invariant::Invariant::{Frobenius, Genus, Multiplicity};
use crate::output::report::{Figure, Interval, Mean, Measure, Number, Row, Table};
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// Gives the first semigroup among the candidates that tie for an extreme, as its generators. Each
/// comes with the values of the job's columns.
pub(super) type FindWitness<'a> = dyn Fn(&[(&[Datum], &Extreme)]) -> Result<Datum, Error> + 'a;

impl Tabulation {
    /// The table by `by`, or by the job's own breakdown. `statistics` are the layout's, headed.
    pub(super) fn table(
        &self,
        by: Option<&Breakdown>,
        statistics: Vec<(Measure, String)>,
        find_witness: &FindWitness,
    ) -> Result<(Table, Breakdown), Error> {
        let layout = &self.layout;
        let by = by.unwrap_or(&layout.by);
        let mut shown = if by.is_empty() { layout.lines.clone() } else { by.after(&layout.ranges) };
        let sources = shown.columns().iter().map(|column| self.source(column));
        let mut sums = self.shown_sums(&sources.collect::<Result<Vec<_>, _>>()?)?;
        if by.is_empty() {
            for line in self.asked_lines() {
                sums.entry(line).or_default();
            }
        }
        // With no column, the one row is headed by the goal.
        if let Some((goal, values)) = layout.asked.first().filter(|_| shown.is_empty()) {
            shown = Breakdown::of([*goal]);
            sums =
                sums.into_values().map(|sum| (vec![Datum::integer(*values.end())], sum)).collect();
        }
        let moments = self.moments();
        let row = |(values, sums): (Vec<Datum>, RowSums)| {
            let mut row = Row::new(values, sums.count);
            row.estimate = self.estimate(&shown, &row.values, sums.count);
            for place in (0..statistics.len()).filter(|_| sums.count > 0) {
                row.statistics.push(self.figure(place, &sums, &moments, find_witness)?);
            }
            if let (Some((Measure::Mean, _)), Some(Figure::Exact(mean))) =
                (statistics.first(), row.statistics.first())
            {
                row.mean = Some(mean.clone());
            }
            Ok(row)
        };
        let rows = sums.into_iter().map(row).collect::<Result<_, Error>>()?;
        let (columns, is_sampled) = (shown.headings(), layout.sample.is_some());
        Ok((Table { columns, statistics, rows, is_sampled }, shown))
    }

    /// Every combination of the values that are asked for in the layout's `lines`.
    fn asked_lines(&self) -> Vec<Vec<Datum>> {
        let columns = self.layout.lines.columns().iter();
        let ranges = columns.filter_map(|column| self.layout.asked_values_in(column));
        ranges.fold(vec![Vec::new()], |lines, values| {
            let extend = |line: Vec<Datum>| {
                values.clone().map(move |value| [&line[..], &[Datum::integer(value)]].concat())
            };
            lines.into_iter().flat_map(extend).collect()
        })
    }

    /// For a sample: how many semigroups so many `hits` stand for, in a row with these values.
    pub(super) fn estimate(
        &self,
        shown: &Breakdown,
        values: &[Number],
        hits: u128,
    ) -> Option<Interval> {
        let goal = [Genus, Frobenius, Multiplicity].map(|invariant| {
            let Some(asked) = self.layout.asked_values(invariant) else { return 0 };
            shown.place_of(invariant).map_or(*asked.end(), |place| values[place].numerator() as u32)
        });
        let mut share = intervals::of_share(hits as f64, self.layout.sample?.draws.into());
        let is_asked = |column| self.layout.asked_values_in(column).is_some();
        if !self.layout.is_filtered && shown.columns().iter().all(is_asked) {
            // The row is all that was drawn from.
            (share.low, share.high) = (share.estimate, share.estimate);
        }
        let all = self.populations.get(&goal).map_or(0.0, |&all| all as f64);
        Some(Interval {
            estimate: share.estimate * all,
            low: share.low * all,
            high: share.high * all,
        })
    }

    fn figure(
        &self,
        place: usize,
        sums: &RowSums,
        moments: &[Moment],
        find_witness: &FindWitness,
    ) -> Result<Figure, Error> {
        let Statistic { measure, expression } = &self.layout.statistics.all()[place];
        if measure.is_extreme() {
            let best = &sums.extremes[&place];
            let value = if *measure == Measure::Max { -best[0].1.value } else { best[0].1.value };
            let value = Number::of(&Datum::Number(value));
            return Ok(Figure::Extreme { value, witness: find_witness(best)? });
        }
        let mean_of = |is_square: bool| {
            let own = Moment { expression: expression.clone(), is_square };
            let terms = sums.terms.iter().filter(|term| moments[term.moment] == own);
            sum(&terms.collect::<Vec<_>>(), is_square)
                / BigRational::from_integer(sums.count.into())
        };
        let mean = mean_of(false);
        let variance = || mean_of(true) - &mean * &mean;
        let (float, draws) =
            (|exact: &BigRational| exact.to_f64().unwrap_or(f64::NAN), sums.count as f64);
        Ok(match (measure, self.layout.sample) {
            (Measure::Mean, None) => Figure::Exact(Mean(Box::new(mean))),
            (_, None) => Figure::Exact(Mean(Box::new(variance()))),
            (Measure::Mean, _) if expression.is_condition() => {
                Figure::Estimated(intervals::of_share((float(&mean) * draws).round(), draws))
            }
            (Measure::Mean, _) => {
                let end = |end: Fraction| end.to_f64().unwrap_or(f64::NAN);
                let bounds = self.value_bounds[place].map(|ends| ends.map(end));
                Figure::Estimated(intervals::of_mean(
                    float(&mean),
                    float(&variance()),
                    draws,
                    bounds,
                ))
            }
            _ => Figure::Estimated(Interval {
                estimate: float(&variance()) * draws / (draws - 1.0),
                low: f64::NEG_INFINITY,
                high: f64::INFINITY,
            }),
        })
    }
}

/// Halving keeps the denominators of a long sum small for most of the way.
fn sum(terms: &[&Term], is_square: bool) -> BigRational {
    match *terms {
        [] => BigRational::default(),
        [term] => {
            let denominator = i128::from(term.denominator).pow(1 + u32::from(is_square));
            BigRational::new(term.numerator.into(), denominator.into())
        }
        _ => {
            let (front, back) = terms.split_at(terms.len() / 2);
            sum(front, is_square) + sum(back, is_square)
        }
    }
}
