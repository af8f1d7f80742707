//! What is left once each sum has a decided term: a graph on the positions.
//!
//! Its connected parts are independent, so their polynomials multiply. That of a tree is found from
//! the leaves inwards, with no branching: each position sums up its subtree for each way that it
//! can end. Those polynomials are small, so each is held as one integer, its value at x = 2^width,
//! and one multiplication gives a product.

use super::partial::{Integer, Partial};
use crate::engine::bits::Word;

/// The ways that a position can end.
const HIGH: usize = 0;
const CHOSEN: usize = 1;
const LOW: usize = 2;

/// Whether the positions p < q may end in these ways. With d = q - p and s = p + q, the bits of
/// `facts` say that F - d is a gap, d is a member, s is a gap, and F - s is a member.
const fn may_end(facts: usize, p: usize, q: usize) -> bool {
    let (gap_apart, member_apart) = (facts & 1 != 0, facts & 2 != 0);
    let (sum_is_gap, rest_is_member) = (facts & 4 != 0, facts & 8 != 0);
    !(gap_apart && p == LOW && q == HIGH
        || member_apart && q < p
        || sum_is_gap && p == LOW && q == LOW
        || rest_is_member && (p == LOW && q != HIGH || q == LOW && p != HIGH))
}

/// By the facts, plus 16 if the parent is the lower: for each end of the parent, a bit for each
/// end of the child that goes with it.
const ALLOWED: [[u8; 3]; 32] = {
    let mut table = [[0; 3]; 32];
    let mut index = 0;
    while index < 32 * 9 {
        let (row, parent, child) = (index / 9, index / 3 % 3, index % 3);
        let (p, q) = if row >= 16 { (parent, child) } else { (child, parent) };
        table[row][parent] |= (may_end(row % 16, p, q) as u8) << child;
        index += 1;
    }
    table
};

pub(super) struct PairGraph<'a, W> {
    known: &'a Partial<W>,
    pub lows: W,
    pub highs: W,
}

impl<'a, W: Word> PairGraph<'a, W> {
    /// The graph on `scope`, which no edge leaves.
    #[inline(always)]
    pub fn new(known: &'a Partial<W>, scope: W) -> Self {
        Self { known, lows: known.open_low() & scope, highs: known.open_high() & scope }
    }

    /// Each edge has an end among these.
    #[inline(always)]
    pub fn sources(&self) -> W {
        self.lows | self.highs & W::up_to(self.known.class.last_low())
    }

    /// The position itself is among them if it cannot be low.
    #[inline(always)]
    fn neighbours(&self, p: u32) -> W {
        let known = self.known;
        let (apart, across) = (known.low << p | known.a_member_below(p), known.leaving_a_member(p));
        let mut found = W::NONE;
        if self.highs.has(p) {
            found = apart & self.highs | (known.a_gap_below(p) & !W::only(p) | across) & self.lows;
        }
        if self.lows.has(p) {
            found |= (apart | known.adding_to_a_gap(p)) & self.lows
                | ((known.not_high & !W::ONE) << p | across) & self.highs;
        }
        found
    }

    #[inline(always)]
    fn allowed(&self, parent: u32, child: u32) -> [u8; 3] {
        let (known, apart) = (self.known, parent.abs_diff(child));
        let row = usize::from(known.not_high.has(apart))
            | usize::from(known.low.has(apart)) << 1
            | usize::from(known.adding_to_a_gap(parent).has(child)) << 2
            | usize::from(known.leaving_a_member(parent).has(child)) << 3
            | usize::from(parent < child) << 4;
        ALLOWED[row]
    }
}

/// A connected part of a graph, in the order of a breadth-first search.
pub(super) struct Component {
    len: usize,
    positions: [u8; 256],
    /// Places in `positions`.
    parents: [u8; 256],
    sums: [[u128; 3]; 256],
    is_tree: bool,
    /// The position to split on, if it comes to that.
    pivot: u32,
}

impl Component {
    pub fn new() -> Self {
        let (positions, parents, sums) = ([0; 256], [0; 256], [[0; 3]; 256]);
        Self { len: 0, positions, parents, sums, is_tree: true, pivot: 0 }
    }

    /// Becomes the part that holds `root`, and returns its positions, or none if the root is alone.
    #[inline(always)]
    pub fn grow<W: Word>(&mut self, graph: &PairGraph<W>, root: u32) -> W {
        self.positions[0] = root as u8;
        let (mut seen, mut len, mut at) = (W::only(root), 1, 0);
        let (mut ends, mut busiest) = (0, (0, root));
        while at < len {
            let p = u32::from(self.positions[at % 256]);
            let neighbours = graph.neighbours(p);
            for q in (neighbours & !seen).positions() {
                (self.positions[len % 256], self.parents[len % 256]) = (q as u8, at as u8);
                len += 1;
            }
            // A loop is a cycle, and splitting on it leaves only one side.
            let degree = neighbours.len() + if neighbours.has(p) { 256 } else { 0 };
            if degree > busiest.0 {
                busiest = (degree, p);
            }
            (seen, ends, at) = (seen | neighbours, ends + degree as usize, at + 1);
        }
        (self.len, self.is_tree) = (len, ends < 2 * len);
        let is_path = self.is_tree && busiest.0 <= 2;
        self.pivot = if is_path { self.positions[len / 2].into() } else { busiest.1 };
        if ends == 0 { W::NONE } else { seen }
    }

    #[inline(always)]
    pub fn pivot<W: Word>(&self, graph: &PairGraph<W>) -> Integer {
        if graph.lows.has(self.pivot) {
            Integer::Low(self.pivot)
        } else {
            Integer::High(self.pivot)
        }
    }

    /// Writes its first coefficients, if it is a tree and they fit an integer.
    #[inline(always)]
    pub fn sum_up<W: Word>(
        &mut self,
        graph: &PairGraph<W>,
        nodes: W,
        coefficients: &mut [u128],
    ) -> bool {
        // Each position has two or three ends, and 3^5 < 2^8.
        let three_ways = (nodes & graph.lows & graph.highs).len();
        let width = self.len as u32 - three_ways + (8 * three_ways).div_ceil(5);
        if !self.is_tree || width * coefficients.len() as u32 >= u128::BITS {
            return false;
        }
        for (sums, &p) in self.sums.iter_mut().zip(&self.positions[..self.len]) {
            *sums = [graph.highs.has(p.into()).into(), 1 << width, graph.lows.has(p.into()).into()];
        }
        // Higher coefficients may overflow, which leaves the lower ones right.
        for at in (1..self.len).rev() {
            let (parent, [high, chosen, low]) = (usize::from(self.parents[at]), self.sums[at]);
            let (not_low, not_high) = (high.wrapping_add(chosen), chosen.wrapping_add(low));
            let (unchosen, any) = (high.wrapping_add(low), not_low.wrapping_add(low));
            let by_ends = [0, high, chosen, not_low, low, unchosen, not_high, any];
            let allowed = graph.allowed(self.positions[parent].into(), self.positions[at].into());
            for end in [HIGH, CHOSEN, LOW] {
                let sum = &mut self.sums[parent][end];
                *sum = sum.wrapping_mul(by_ends[usize::from(allowed[end] % 8)]);
            }
        }
        let mut packed = self.sums[0].into_iter().fold(0, u128::wrapping_add);
        for coefficient in coefficients {
            (*coefficient, packed) = (packed & ((1 << width) - 1), packed >> width);
        }
        true
    }
}
