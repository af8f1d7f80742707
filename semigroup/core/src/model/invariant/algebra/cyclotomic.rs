//! Whether all the roots of a semigroup's polynomial are roots of unity.
//!
//! That is so just when it is so for A, the sum of x^w over the Apéry set, whose degree is D. The
//! coefficients of xA'/A are sums of powers of D roots. If one exceeds D in size, a root lies off
//! the unit circle. Otherwise they give the exponents in A = (1 - x)^e1 (1 - x^2)^e2 ..., and these
//! show whether A is a product of cyclotomic polynomials.

use super::apery_table::AperyTable;
use crate::model::invariant::work::{Stop, table_length};

/// A cyclotomic polynomial of degree at most 10^8 has an index below this many times its degree.
const INDEX_OVER_DEGREE: usize = 7;

pub(super) fn holds(table: &AperyTable) -> Result<bool, Stop> {
    let mut exponents = table.apery[1..].to_vec();
    exponents.sort_unstable();
    let degree = table_length(exponents.last().copied().unwrap_or(0))?;
    let mut sums = vec![0_i64];
    for k in 1..=INDEX_OVER_DEGREE * degree {
        table_length(k as u64)?;
        // Newton's identity. The series has no terms at gaps.
        let mut sum = 0;
        if table.contains(k as u64) {
            let earlier = &exponents[..exponents.partition_point(|&w| w <= k as u64)];
            table.spend(earlier.len())?;
            let own = if earlier.last() == Some(&(k as u64)) { k as i64 } else { 0 };
            sum = own - earlier.iter().map(|&w| sums[k - w as usize]).sum::<i64>();
        }
        if sum.unsigned_abs() > degree as u64 {
            return Ok(false);
        }
        sums.push(sum);
    }
    is_polynomial_of_degree(table, sums, degree)
}

/// Whether the factors up to the end of the series multiply to a polynomial of this degree. That
/// polynomial then agrees with A beyond its degree, and so is A.
fn is_polynomial_of_degree(
    table: &AperyTable,
    mut sums: Vec<i64>,
    degree: usize,
) -> Result<bool, Stop> {
    // The sum at k is that of -j ej over the divisors j of k. This leaves just the term of k.
    for j in 1..sums.len() {
        table.spend(sums.len() / j)?;
        (2 * j..sums.len()).step_by(j).for_each(|multiple| sums[multiple] -= sums[j]);
    }
    for index in 1..sums.len() {
        table.spend(sums.len() / index)?;
        let power: i64 = (index..sums.len()).step_by(index).map(|j| -sums[j] / j as i64).sum();
        if power < 0 {
            return Ok(false);
        }
    }
    Ok(-sums.iter().sum::<i64>() == degree as i64)
}
