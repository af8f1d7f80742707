//! The types that an invariant can have, and how long it can take.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueType {
    /// An integer that is never negative, so that `2^x` is an integer too.
    Natural,
    Integer,
    /// A positive fraction whose denominator divides the multiplicity.
    Fraction,
    Truth,
    /// Integers in ascending order, each once.
    Ascending,
    /// Integers in any other order.
    List,
    /// Lists of two integers.
    Pairs,
    /// Only `S` has this type.
    Semigroup,
}

impl ValueType {
    /// Whether it is an integer.
    pub const fn is_number(self) -> bool {
        matches!(self, Self::Natural | Self::Integer)
    }

    /// Whether it is a list of integers.
    pub const fn is_list(self) -> bool {
        matches!(self, Self::Ascending | Self::List)
    }
}

/// How long a value takes for one large semigroup. It decides what `info` shows unasked, and
/// whether Python computes it where Ctrl-C can be heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    /// It takes no time at any size.
    Instant,
    /// It takes about as long as building the semigroup did. `info` always shows it.
    Quick,
    /// It is about as long as the list of gaps. `info` leaves it out of CSV, and for a large
    /// conductor.
    GrowsWithGenus,
    /// `info` leaves it out for a large conductor, except in CSV.
    Slow,
    /// `info` gives it only when `--only` names it.
    OnRequest,
}

pub enum InvariantValue<'a> {
    Number(i128),
    /// The numerator and the denominator, in lowest terms.
    Fraction(u64, u64),
    Truth(bool),
    /// The items are made as they are read, since there may be a hundred million.
    List(Box<dyn Iterator<Item = i64> + 'a>),
    Pairs(Box<dyn Iterator<Item = [u64; 2]> + 'a>),
    Semigroup,
}
