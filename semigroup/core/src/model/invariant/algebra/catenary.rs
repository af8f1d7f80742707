//! The catenary degree: the largest, over the components of the graphs of the Betti elements, of
//! the length of the shortest factorization that lies in the component.

use super::{apery_table::AperyTable, presentation::components, shortest::ShortestLengths};
use crate::model::invariant::work::Stop;

pub(super) fn degree(table: &AperyTable, betti_elements: &[u64]) -> Result<u64, Stop> {
    let shortest = ShortestLengths::below(table, &ends_of_divisors(table, betti_elements)?)?;
    // Most components are two generators with the sum n, and need no search.
    let mut degree = if betti_elements.is_empty() { 0 } else { 2 };
    for &n in betti_elements {
        let length_with = |generator: u64| 1 + shortest.of(n - generator);
        for component in components(table, n, |generator| length_with(generator) > 2)? {
            degree = component.into_iter().map(length_with).min().unwrap_or(0).max(degree);
        }
    }
    Ok(degree)
}

/// In each residue, one more than the largest x with n - x in S for one of these elements n.
fn ends_of_divisors(table: &AperyTable, ascending: &[u64]) -> Result<Vec<u64>, Stop> {
    let classes = table.apery.len();
    let (mut ends, mut is_done) = (vec![0; classes], vec![false; classes]);
    for &n in ascending.iter().rev() {
        if !std::mem::replace(&mut is_done[table.residue(n)], true) {
            table.spend(classes)?;
            for (end, rest) in ends.iter_mut().rev().zip(table.rotated(n + 1)) {
                *end = (n + 1).saturating_sub(rest).max(*end);
            }
        }
    }
    Ok(ends)
}
