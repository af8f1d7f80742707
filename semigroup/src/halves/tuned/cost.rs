//! Guesses the time that a node takes.

use super::super::node::{Node, positions, up_to};

#[inline(always)]
pub(super) fn cost(node: &Node) -> f64 {
    let k = node.candidates.count_ones();
    let b = node.class.budget - node.chosen;
    let mut terms = 1.0;
    for low in positions(node.open & up_to(node.class.last_low())) {
        let forced = node.members << low & node.open;
        let degree = forced.count_ones();
        if degree < b && (node.members & (node.members - 1)) << low & node.open != 0 {
            let r = f64::from(b - degree) / f64::from(b + degree);
            terms *= 1.0 + 0.7 * r * r;
        }
    }
    let mut halves = 1.0;
    for _ in 0..k {
        halves *= 1.8;
        terms *= 1.2;
    }
    100.0 + halves + terms
}
