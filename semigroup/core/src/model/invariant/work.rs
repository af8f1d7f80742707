//! The limits of the invariants whose work depends on more than the class of a semigroup.

use super::{bounds::Known, semigroup::Semigroup};
use std::fmt;

/// The most numbers that one table may hold.
const MAX_TABLE: u64 = 100_000_000;
/// Up to this conductor, no table is that large.
const SAFE_CONDUCTOR: i64 = 5000;

/// Why a definition gives no value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    /// With the product that passes it.
    Past(WorkLimit, u128),
    TableTooLarge,
    Interrupted,
}

impl Stop {
    pub fn explain(self, name: &str) -> String {
        match self {
            Self::Past(limit, product) => {
                format!("`{name}` is computed {limit}, and here that is {product}")
            }
            Self::TableTooLarge => format!(
                "`{name}` is computed while a table of 10^{} numbers is enough, and this semigroup \
                 needs a larger one",
                MAX_TABLE.ilog10()
            ),
            Self::Interrupted => format!("`{name}` was interrupted"),
        }
    }
}

/// The length of a table, unless it is too large.
pub(super) fn table_length(length: impl Into<u128>) -> Result<usize, Stop> {
    let length = length.into();
    if length > MAX_TABLE.into() { Err(Stop::TableTooLarge) } else { Ok(length as usize) }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    Multiplicity,
    Conductor,
    EmbeddingDimension,
    Type,
    LargestGenerator,
}

/// A bound on a product that the work follows. A definition checks it once it has ruled out the
/// cases that take no work.
#[derive(Clone, Copy, Debug)]
pub struct WorkLimit {
    pub(super) factors: &'static [Factor],
    pub(super) power_of_ten: u32,
}

impl WorkLimit {
    pub(super) fn check(self, s: &(impl Semigroup + ?Sized)) -> Result<(), Stop> {
        let product = self.product(&|factor| match factor {
            Factor::Multiplicity => s.multiplicity(),
            Factor::Conductor => s.conductor(),
            Factor::EmbeddingDimension => s.embedding_dimension(),
            Factor::Type => s.type_(),
            Factor::LargestGenerator => s.largest_generator(),
        });
        if self.admits(product) { Ok(()) } else { Err(Stop::Past(self, product)) }
    }

    pub(super) fn may_be_passed(self, &Known { m, c, e, t, .. }: &Known) -> bool {
        let most = |factor| match factor {
            Factor::Multiplicity => m.high,
            Factor::Conductor => c.high,
            Factor::EmbeddingDimension => e.high,
            Factor::Type => t.high,
            Factor::LargestGenerator => (c + m).high,
        };
        c.high > SAFE_CONDUCTOR || !self.admits(self.product(&|factor| most(factor).max(0) as u64))
    }

    fn product(self, value: &dyn Fn(Factor) -> u64) -> u128 {
        let values = self.factors.iter().map(|&factor| u128::from(value(factor)));
        values.fold(1, u128::saturating_mul)
    }

    fn admits(self, product: u128) -> bool {
        product <= 10_u128.pow(self.power_of_ten)
    }
}

impl fmt::Display for WorkLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |factor: &Factor| match factor {
            Factor::Multiplicity => "m",
            Factor::Conductor => "c",
            Factor::EmbeddingDimension => "e",
            Factor::Type => "t",
            Factor::LargestGenerator => "largest_generator",
        };
        let names: Vec<_> = self.factors.iter().map(name).collect();
        write!(f, "while `{}` is at most 10^{}", names.join(" * "), self.power_of_ten)
    }
}
