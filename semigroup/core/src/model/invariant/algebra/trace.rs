//! The residue: how many members lie outside the trace K + (S - K) of the canonical ideal K.

use super::apery_table::AperyTable;
use crate::model::invariant::work::Stop;

/// Each ideal is held as its least element in each residue.
pub(super) fn residue(table: &AperyTable, pseudo_frobenius: &[i64]) -> Result<u64, Stop> {
    let frobenius = table.conductor as i64 - 1;
    let canonical_generators = pseudo_frobenius.iter().map(|number| (frobenius - number) as u64);
    let mut dual = table.apery.to_vec();
    for generator in canonical_generators.clone() {
        table.spend(dual.len())?;
        for (least, member) in dual.iter_mut().zip(table.rotated(generator)) {
            *least = member.saturating_sub(generator).max(*least);
        }
    }
    let mut trace = dual.clone();
    for generator in canonical_generators {
        table.spend(dual.len())?;
        let (before, after) = trace.split_at_mut(table.residue(generator));
        for (least, term) in after.iter_mut().chain(before).zip(&dual) {
            *least = (term + generator).min(*least);
        }
    }
    let outside = trace.iter().zip(table.apery.iter()).map(|(least, member)| least - member);
    Ok(outside.map(|span| span / table.multiplicity).sum())
}
