//! Expands sums of products of a few small polynomials.

use super::super::kernel::add;

/// Multiplies by a polynomial whose coefficients are 1 or 2.
#[inline(always)]
pub(super) fn multiply(polynomial: &mut [u128], factor: &[u8]) {
    for power in (0..polynomial.len()).rev() {
        let summands = factor.iter().zip(polynomial[..=power].iter().rev());
        polynomial[power] = summands.fold(0, |sum: u128, (&times, &summand)| {
            sum.strict_add(summand).strict_add(if times == 2 { summand } else { 0 })
        });
    }
}

/// Adds terms `[key, count]`. From its lowest byte, a key has the exponent of x, and then that of
/// each factor.
pub(super) fn add_products(sum: &mut [u128], mut terms: Vec<[u64; 2]>, factors: &[&[u8]]) {
    terms.sort_unstable_by_key(|&[key, _]| key);
    add_sorted(sum, &terms, factors);
}

/// The keys agree above the bytes of these factors, and what they have there is left out.
fn add_sorted(sum: &mut [u128], terms: &[[u64; 2]], factors: &[&[u8]]) {
    let exponent = |&[key, _]: &[u64; 2]| (key >> (8 * factors.len())) as u8;
    let Some((factor, others)) = factors.split_last() else {
        for term in terms {
            let coefficient = &mut sum[usize::from(exponent(term))];
            *coefficient = coefficient.strict_add(term[1].into());
        }
        return;
    };
    // Horner's rule.
    let (mut part, mut rest) = (vec![0; sum.len()], terms);
    for power in (0..=terms.last().map_or(0, exponent)).rev() {
        if rest.len() < terms.len() {
            multiply(&mut part, factor);
        }
        let (lower, own) = rest.split_at(rest.partition_point(|term| exponent(term) < power));
        if !own.is_empty() {
            add_sorted(&mut part, own, others);
        }
        rest = lower;
    }
    add(sum, &part);
}
