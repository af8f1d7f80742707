//! The branching of `decisions`, in place and on bit sets.
//!
//! Each constrained point carries the set of its open splits as one word. A new gap lies in at most
//! one split of any point, and a table says which, so it clears one bit. A point whose word is
//! empty is free, and one with more bits than the budget can pay for is dropped.

use super::super::universe::{Axes, Universe};
use super::decisions::{Clauses, Variable, reserve};
use super::terms::TermCounts;

/// A bit that no set of open splits has.
const NO_SPLIT: u8 = 63;

/// A constrained point that the budget still allows.
#[derive(Clone, Copy, Default)]
struct Candidate {
    open: u64,
    open_count: u8,
    variable: Variable,
    axes: Axes,
}

/// The part of the state that is passed down rather than undone.
#[derive(Clone, Copy)]
struct SearchState {
    /// The gaps that are left once the splits in hand are paid for.
    budget: usize,
    free: usize,
    unused_axes: Axes,
    /// The candidates have seen the new gaps before this one.
    first_unseen: usize,
}

/// What one thread keeps from walk to walk.
#[derive(Default)]
pub(in crate::routes::generalized) struct Scratch {
    /// For a summand and a variable, the split of the variable that holds the summand. Variables
    /// that are no summand share the first row.
    split_of: Vec<u8>,
    candidates: Vec<Candidate>,
    terms: TermCounts,
}

struct SplitSearch<'a> {
    clauses: &'a Clauses,
    /// Each variable's row of `split_of`.
    rows: Vec<&'a [u8]>,
    /// The rows of the gaps on the way here.
    new_gaps: Vec<&'a [u8]>,
    is_free: Vec<bool>,
    /// The points that were freed on the way here.
    freed: Vec<Variable>,
    terms: &'a mut TermCounts,
}

pub(super) fn walk<'a>(
    universe: &Universe,
    clauses: &Clauses,
    scratch: &'a mut Scratch,
) -> &'a TermCounts {
    let candidates: Vec<_> = clauses
        .constrained()
        .map(|variable| {
            let open_count = clauses.open_splits(variable).len() as u8;
            let axes = universe.axes(clauses.variables[usize::from(variable)].point);
            Candidate { open: (1 << open_count) - 1, open_count, variable, axes }
        })
        .collect();
    // Each level of the walk keeps a list, and spends two gaps or more.
    let room = candidates.len() * (clauses.budget / 2 + 2);
    scratch.candidates.resize(room.max(scratch.candidates.len()), Candidate::default());
    scratch.terms.reset(clauses.unused_axes.count_ones() as usize, clauses.budget);
    let is_free: Vec<_> = clauses.variables.iter().map(|variable| variable.is_free).collect();
    let pending = clauses.pending();
    let position = SearchState {
        budget: clauses.budget - pending.len(),
        free: is_free.iter().filter(|&&is_free| is_free).count(),
        unused_axes: clauses.unused_axes,
        first_unseen: 0,
    };
    let mut walk = SplitSearch {
        clauses,
        rows: index_splits(clauses, &mut scratch.split_of),
        new_gaps: Vec::new(),
        is_free,
        freed: Vec::new(),
        terms: &mut scratch.terms,
    };
    if position.budget == 0 {
        walk.terms.add(0, 0, 0, 1 << pending.len());
    } else {
        let open = (1 << pending.len()) - 1;
        walk.close_splits(pending, open, position, &candidates, &mut scratch.candidates);
    }
    &scratch.terms
}

/// Fills `split_of`, and returns each variable's row of it.
fn index_splits<'a>(clauses: &Clauses, split_of: &'a mut Vec<u8>) -> Vec<&'a [u8]> {
    let width = clauses.variables.len();
    let mut starts = vec![0; width];
    let mut end = width;
    for summand in clauses.splits.iter().flat_map(|&(x, y)| [x, y]) {
        if starts[usize::from(summand)] == 0 {
            starts[usize::from(summand)] = end;
            end += width;
        }
    }
    split_of.clear();
    split_of.resize(end, NO_SPLIT);
    for variable in clauses.constrained() {
        for (&(x, y), split) in clauses.open_splits(variable).iter().zip(0..) {
            split_of[starts[usize::from(x)] + usize::from(variable)] = split;
            split_of[starts[usize::from(y)] + usize::from(variable)] = split;
        }
    }
    starts.into_iter().map(|start| &split_of[start..][..width]).collect()
}

impl SplitSearch<'_> {
    /// Tries each candidate as the least constrained gap. The earlier ones are then members.
    fn choose_gap(
        &mut self,
        position: SearchState,
        candidates: &[Candidate],
        room: &mut [Candidate],
    ) {
        'candidates: for (index, candidate) in candidates.iter().enumerate() {
            let splits = self.clauses.open_splits(candidate.variable);
            // Each of fewer than 60 splits at most doubles the ways.
            let (mut open, mut ways) = (candidate.open, 1);
            while open != 0 {
                let (x, y) = splits[open.trailing_zeros() as usize];
                open &= open - 1;
                ways *= u64::from(self.is_free[usize::from(x)])
                    + u64::from(self.is_free[usize::from(y)]);
                if ways == 0 {
                    continue 'candidates;
                }
            }
            let budget = position.budget - 1 - usize::from(candidate.open_count);
            if budget == 0 {
                self.terms.add(0, 0, 0, ways);
                continue;
            }
            let unused_axes = position.unused_axes & !candidate.axes;
            let next =
                SearchState { budget, unused_axes, first_unseen: self.new_gaps.len(), ..position };
            self.new_gaps.push(self.rows[usize::from(candidate.variable)]);
            self.close_splits(splits, candidate.open, next, &candidates[index + 1..], room);
            self.new_gaps.pop();
        }
    }

    /// Puts a gap into each of the `open` splits, in every way.
    fn close_splits(
        &mut self,
        splits: &[(Variable, Variable)],
        open: u64,
        mut position: SearchState,
        candidates: &[Candidate],
        room: &mut [Candidate],
    ) {
        if open == 0 {
            return self.enter(position, candidates, room);
        }
        let (x, y) = splits[open.trailing_zeros() as usize];
        let summands = [y, x].map(usize::from);
        let were_free = summands.map(|summand| self.is_free[summand]);
        // After its turn as the gap, y stays decided: it is a member while x has its turn.
        for (summand, was_free) in summands.into_iter().zip(were_free) {
            if was_free {
                self.is_free[summand] = false;
                position.free -= 1;
                self.new_gaps.push(self.rows[summand]);
                self.close_splits(splits, open & (open - 1), position, candidates, room);
                self.new_gaps.pop();
            }
        }
        for (summand, was_free) in summands.into_iter().zip(were_free) {
            self.is_free[summand] = was_free;
        }
    }

    /// Shows the new gaps to the candidates, records the term, and goes on with those that are left.
    fn enter(
        &mut self,
        mut position: SearchState,
        candidates: &[Candidate],
        room: &mut [Candidate],
    ) {
        let new_gaps = &self.new_gaps[position.first_unseen..];
        let update = |mut candidate: Candidate| {
            for row in new_gaps {
                let closed = candidate.open & (1 << row[usize::from(candidate.variable)]);
                candidate.open ^= closed;
                candidate.open_count -= u8::from(closed != 0);
            }
            candidate
        };
        let unused = reserve(position.unused_axes, 0);
        if position.budget == 1 {
            // No constrained point is affordable, so the freed ones are only counted.
            let freed = candidates.iter().filter(|&&candidate| update(candidate).open == 0).count();
            return self.terms.add(position.free + freed, unused, 1, 1);
        }
        let (first_freed, mut kept) = (self.freed.len(), 0);
        for &candidate in candidates {
            let candidate = update(candidate);
            if candidate.open == 0 {
                self.freed.push(candidate.variable);
                self.is_free[usize::from(candidate.variable)] = true;
                position.free += 1;
                continue;
            }
            let cost = 1
                + usize::from(candidate.open_count)
                + reserve(position.unused_axes, candidate.axes);
            room[kept] = candidate;
            kept += usize::from(cost <= position.budget);
        }
        self.terms.add(position.free, unused, position.budget, 1);
        let (kept, room) = room.split_at_mut(kept);
        self.choose_gap(position, kept, room);
        for variable in self.freed.drain(first_freed..) {
            self.is_free[usize::from(variable)] = false;
        }
    }
}
