//! The Hilbert function, and whether the tangent cone is Cohen-Macaulay or Gorenstein.
//!
//! The *order* of a member is the length of its longest factorization. Along a residue it rises by
//! one with each m, except at a few members, the *jumps*, where the residue starts or the order
//! rises by more. A longest factorization of a jump, less one term, is that of a jump. So the jumps
//! are found in ascending order by adding generators to earlier ones.

use super::apery_table::AperyTable;
use crate::model::invariant::kept::TangentCone;
use crate::model::invariant::work::{Stop, table_length};
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BinaryHeap};

#[derive(Clone, Copy)]
struct Jump {
    member: u64,
    order: u64,
}

pub(super) fn find_tangent_cone(
    table: &AperyTable,
    is_symmetric: bool,
) -> Result<TangentCone, Stop> {
    let m = table.multiplicity;
    let mut latest: Vec<Option<Jump>> = vec![None; table.apery.len()];
    let order_without_jump = |before: Jump, member| before.order + (member - before.member) / m;
    let is_jump = |before: Option<Jump>, Jump { member, order }| {
        before.is_none_or(|before| order > order_without_jump(before, member))
    };
    // The sums to be tried, each with the longest length that is known for it.
    let (mut queue, mut lengths) = (BinaryHeap::from([Reverse(0)]), FxHashMap::from_iter([(0, 0)]));
    // For each k, how many more members have the order k than the order k - 1.
    let (mut rises, mut is_cohen_macaulay) = (Vec::<i64>::new(), true);
    while let Some(Reverse(member)) = queue.pop() {
        let jump = Jump { member, order: lengths.remove(&member).expect("it was queued") };
        let before = latest[table.residue(member)];
        if !is_jump(before, jump) {
            continue;
        }
        latest[table.residue(member)] = Some(jump);
        rises.resize(rises.len().max(jump.order as usize + 1), 0);
        rises[jump.order as usize] += 1;
        if let Some(before) = before {
            rises[order_without_jump(before, member) as usize] -= 1;
            is_cohen_macaulay = false;
        }
        table.spend(8 * table.generators.len())?;
        table_length(3 * queue.len() as u64)?;
        for generator in &table.generators[1..] {
            let next = Jump { member: member + generator, order: jump.order + 1 };
            if is_jump(latest[table.residue(next.member)], next) {
                let length = lengths.entry(next.member).or_insert_with(|| {
                    queue.push(Reverse(next.member));
                    0
                });
                *length = next.order.max(*length);
            }
        }
    }
    let running_total = |total: &mut i64, rise| {
        *total += rise;
        Some(*total as u64)
    };
    let hilbert_function = rises.into_iter().scan(0, running_total).collect();

    // With no other jumps, these are the orders of the Apéry set, which must mirror each other.
    let order = |member| latest[table.residue(member)].map_or(0, |jump| jump.order);
    let top = table.conductor + m - 1;
    let is_mirrored = |&element: &u64| order(element) + order(top - element) == order(top);
    let is_gorenstein = is_symmetric && is_cohen_macaulay && table.apery.iter().all(is_mirrored);
    Ok(TangentCone { hilbert_function, is_cohen_macaulay, is_gorenstein })
}
