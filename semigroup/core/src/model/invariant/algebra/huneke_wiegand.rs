//! The Huneke-Wiegand test of a symmetric semigroup.
//!
//! For a gap d, let P hold the x with x and x + d in S, and Q those with x + 2d in S too. Then
//! P + P lies in Q, and the test passes if each d has an x in Q outside P + P. That is so for any x
//! in Q with a minimal generator among x, x + d and x + 2d, which settles most gaps at once.

use super::apery_table::AperyTable;
use crate::model::invariant::work::Stop;

pub(super) fn holds(table: &AperyTable) -> Result<bool, Stop> {
    for gap in (1..table.conductor).filter(|&x| !table.contains(x)) {
        table.spend(table.generators.len())?;
        if !has_progression_through_generator(table, gap) && is_all_sums(table, gap)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn has_progression_through_generator(table: &AperyTable, gap: u64) -> bool {
    table.generators.iter().any(|&generator| {
        let (next, previous) = (table.contains(generator + gap), table.divides(gap, generator));
        next && (previous || table.contains(generator + 2 * gap))
            || previous && table.divides(2 * gap, generator)
    })
}

/// Whether P + P is all of Q. Each is held as its least element in each residue.
fn is_all_sums(table: &AperyTable, gap: u64) -> Result<bool, Stop> {
    let with_term = |starts: &[u64], distance: u64| {
        let mut starts = starts.to_vec();
        let (before, after) = table.apery.split_at(table.residue(distance));
        let (early, late) = starts.split_at_mut(after.len());
        for (starts, members) in [(early, after), (late, before)] {
            for (start, member) in starts.iter_mut().zip(members) {
                *start = member.saturating_sub(distance).max(*start);
            }
        }
        starts
    };
    let pairs = with_term(&table.apery, gap);
    let triples = with_term(&pairs, 2 * gap);
    // The least element of Q is the likeliest to be no sum.
    for &x in triples.iter().min().into_iter().chain(&triples) {
        table.spend(pairs.len())?;
        let (low, high) = pairs.split_at(table.residue(x) + 1);
        let has_sum = |terms: &[u64]| terms.iter().zip(terms.iter().rev()).any(|(a, b)| a + b == x);
        if !has_sum(low) && !has_sum(high) {
            return Ok(false);
        }
    }
    Ok(true)
}
