//! The three families of Eliahou semigroups in Bras-Amorós's paper of 2023.

use std::fmt;

use super::{NumericalSemigroup, SemigroupError};

/// A member of a known family, by its parameters. It displays as the papers write it.
///
/// ```
/// use gapcount::numerical::Family;
///
/// let semigroup = Family::Bef { t: 9 }.semigroup()?;
/// assert_eq!(semigroup.left_generators(), [19, 26, 27]);
/// assert_eq!(semigroup.families(), [Family::Bef { t: 9 }]);
/// # Ok::<(), gapcount::numerical::SemigroupError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are the letters of the formulas")]
pub enum Family {
    /// `<m, a, b>|4m`, where (3m + 1)/2 <= a < b <= (5m - 1)/3 and the sums of one, two or three
    /// of a and b all differ modulo m.
    EliahouFromentin { m: u32, a: u32, b: u32 },
    /// `<m, g, g + 1>|c` for an even p > 0, where m = (p/2)(p/2 + tau + j + 4) + 2,
    /// g = (i + 2)m - (p/2 + tau + j + 4) and c = (p + i(p/2 + 1))m - tau.
    Delgado { p: u32, tau: u32, i: u32, j: u32 },
    /// `<2t + 1, 3t - 1, 3t>|10t` for t >= 9.
    Bef { t: u32 },
}

impl Family {
    /// `Eliahou-Fromentin`, `Delgado` or `BEF`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::EliahouFromentin { .. } => "Eliahou-Fromentin",
            Self::Delgado { .. } => "Delgado",
            Self::Bef { .. } => "BEF",
        }
    }

    /// Builds the semigroup.
    ///
    /// # Errors
    ///
    /// If the parameters break the family's conditions, or the semigroup is too large.
    pub fn semigroup(&self) -> Result<NumericalSemigroup, SemigroupError> {
        let [first, second, third, from] = self.presentation()?;
        NumericalSemigroup::from_generators_and_tail(&[first, second, third], from)
    }

    /// The three left generators and the conductor.
    fn presentation(&self) -> Result<[u64; 4], SemigroupError> {
        let invalid = |condition: &str| {
            Err(SemigroupError::Invalid(format!("{self} is not defined; choose {condition}")))
        };
        match *self {
            Self::EliahouFromentin { m, a, b } => {
                let [m, a, b] = [m, a, b].map(u64::from);
                if !(3 * m < 2 * a && a < b && 3 * b < 5 * m) {
                    return invalid("(3m + 1)/2 <= a < b <= (5m - 1)/3");
                }
                let mut sums = [a, b, 2 * a, a + b, 2 * b, 3 * a, 2 * a + b, a + 2 * b, 3 * b]
                    .map(|sum| sum % m);
                sums.sort_unstable();
                if sums.windows(2).any(|pair| pair[0] == pair[1]) {
                    return invalid("a and b whose sums of up to three terms all differ modulo m");
                }
                Ok([m, a, b, 4 * m])
            }
            Self::Delgado { p, .. } if p == 0 || p % 2 == 1 => invalid("a positive even p"),
            Self::Delgado { p, tau, i, j } => {
                let [half, tau, i, j] = [p / 2, tau, i, j].map(u128::from);
                let m = half * (half + tau + j + 4) + 2;
                let g = (i + 2) * m - (half + tau + j + 4);
                let c = (2 * half + i * (half + 1)).saturating_mul(m) - tau;
                // What does not fit is far past the limits, and refused by them.
                Ok([m, g, g + 1, c].map(|number| u64::try_from(number).unwrap_or(u64::MAX)))
            }
            Self::Bef { t } if t < 9 => invalid("t >= 9"),
            Self::Bef { t } => {
                let t = u64::from(t);
                Ok([2 * t + 1, 3 * t - 1, 3 * t, 10 * t])
            }
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EliahouFromentin { m, a, b } => write!(formatter, "EF({m},{a},{b})"),
            Self::Delgado { p, tau, i, j } => write!(formatter, "D^({i},{j})({p},{tau})"),
            Self::Bef { t } => write!(formatter, "BEF_{t}"),
        }
    }
}

impl NumericalSemigroup {
    /// Every way to write the semigroup as a member of a [`Family`]. The families overlap.
    pub fn families(&self) -> Vec<Family> {
        let &[m, a, b] = self.left_generators() else { return Vec::new() };
        let narrow = |number: u64| u32::try_from(number).ok();
        // Each guess is solved from some of the equations, and then checked against all.
        let fromentin =
            || Some(Family::EliahouFromentin { m: narrow(m)?, a: narrow(a)?, b: narrow(b)? });
        let delgado = |half: u64| {
            let tau = self.depth() * m - self.conductor;
            let j = ((m - 2) / half).checked_sub(half + tau + 4)?;
            let i = (a / m).checked_sub(1)?;
            Some(Family::Delgado {
                p: narrow(2 * half)?,
                tau: narrow(tau)?,
                i: narrow(i)?,
                j: narrow(j)?,
            })
        };
        let guesses = fromentin()
            .into_iter()
            .chain((1..=m.isqrt()).filter_map(delgado))
            .chain(narrow(m / 2).map(|t| Family::Bef { t }));
        guesses.filter(|family| family.presentation() == Ok([m, a, b, self.conductor])).collect()
    }
}
