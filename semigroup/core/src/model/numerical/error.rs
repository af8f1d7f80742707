use crate::model::invariant::TooLarge;
use std::fmt;

/// Why there is no answer. Its text names the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SemigroupError {
    /// No generator is positive.
    NoGenerators,
    /// The generators have this common divisor, so infinitely many integers are missing.
    CommonDivisor(u64),
    /// 0 is listed as a gap.
    ZeroGap,
    /// These two numbers are not listed as gaps, but their sum is.
    SumIsGap(u64, u64),
    /// This number is a gap, where a member belongs.
    NotAMember(u64),
    /// The work was cancelled, as by Ctrl-C.
    Interrupted,
    /// A limit on size is passed, as the text says.
    TooLarge(String),
    /// A text or a family's parameters make no sense, as the text says.
    Invalid(String),
}

impl fmt::Display for SemigroupError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoGenerators => {
                formatter.write_str("there is no positive generator; give some, such as 6,9,20")
            }
            Self::CommonDivisor(divisor) => write!(
                formatter,
                "the gcd of the generators is {divisor}, so there would be infinitely many gaps; \
                 divide them by {divisor}, or add a generator coprime to it"
            ),
            Self::ZeroGap => {
                formatter.write_str("0 is in every semigroup, so it is not a gap; remove it")
            }
            Self::SumIsGap(first, second) => write!(
                formatter,
                "these are not the gaps of a semigroup, because {sum} = {first} + {second}; \
                 remove {sum} from the list, or add a summand to it",
                sum = u128::from(*first) + u128::from(*second)
            ),
            Self::NotAMember(gap) => {
                write!(formatter, "{gap} is a gap, but a member of the semigroup belongs here")
            }
            Self::Interrupted => formatter.write_str("the work was interrupted"),
            Self::TooLarge(reason) => write!(formatter, "too large: {reason}"),
            Self::Invalid(reason) => formatter.write_str(reason),
        }
    }
}

impl std::error::Error for SemigroupError {}

impl From<TooLarge> for SemigroupError {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit.0)
    }
}

impl From<SemigroupError> for crate::Error {
    fn from(error: SemigroupError) -> Self {
        match error {
            SemigroupError::Interrupted => Self::cancelled(),
            _ => Self::usage(error.to_string()),
        }
    }
}
