//! How many factorizations a member n has, in a time that grows with the digits of n.
//!
//! That number is the coefficient of x^n in P(x) / ∏(1 - x^a), where P = 1 and a runs over the
//! generators. Multiplying above and below by 1 + x^a for each odd a leaves a denominator in x². Then
//! only the terms of P with the parity of n count, and n can be halved (Bostan and Mori).

use crate::model::invariant::Semigroup;
use crate::model::numerical::SemigroupError;
use crate::model::numerical::members::check_member;
use crate::model::numerical::work::Work;

/// The degree of P stays within n, and within twice the sum of the generators.
pub(super) const MAX_DEGREE: u64 = 20_000_000;

pub(crate) fn denumerant(
    s: &dyn Semigroup,
    member: u64,
    work: &mut Work,
) -> Result<u128, SemigroupError> {
    check_member(s, member)?;
    let mut exponents = super::generators_up_to(s, member);
    let total = exponents.iter().fold(0, |total: u64, &a| total.saturating_add(2 * a));
    if member.min(total) > MAX_DEGREE {
        return Err(SemigroupError::TooLarge(
            "factorizations are counted for a member up to 2 * 10^7, or for any member if the \
             generators add up to at most 10^7"
                .into(),
        ));
    }
    let halvings = std::iter::successors(Some(member), |&n| (n > 1).then_some(n / 2));
    work.foresee(halvings.clone().map(|n| n.min(total)).sum::<u64>() * exponents.len() as u64)?;
    // No term is negative, so a sum that saturates spoils only results that are too large anyway.
    let mut numerator = vec![1_u128];
    for n in halvings {
        for exponent in &mut exponents {
            if *exponent % 2 == 0 {
                *exponent /= 2;
            } else if *exponent <= n {
                let shift = *exponent as usize;
                numerator.resize((numerator.len() as u64 - 1 + *exponent).min(n) as usize + 1, 0);
                work.spend(numerator.len() as u64)?;
                for degree in (shift..numerator.len()).rev() {
                    numerator[degree] = numerator[degree].saturating_add(numerator[degree - shift]);
                }
            }
        }
        numerator = numerator.into_iter().skip((n % 2) as usize).step_by(2).collect();
    }
    match numerator[0] {
        u128::MAX => Err(SemigroupError::TooLarge(format!(
            "the number of factorizations of {member} does not fit in 128 bits"
        ))),
        count => Ok(count),
    }
}
