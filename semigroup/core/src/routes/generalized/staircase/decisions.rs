//! The semigroups with one staircase, divided by deciding points.
//!
//! In a path, a step names the least constrained gap, or is 0 if there is none. Then each of its
//! splits with two free summands x < y takes a step, by descending x: 0 if y is a gap, and 1 if y
//! is a member and so x is a gap.

use super::super::universe::{Axes, PointNumber, Universe};
use super::sorted::SortedStaircase;
use crate::engine::Step;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(super) struct Undecided {
    pub point: PointNumber,
    pub is_free: bool,
}

/// Some gaps and some members. It is kept small, since planning holds many at once.
#[derive(Clone)]
pub(in crate::routes::generalized) struct Decisions {
    pub weight: u128,
    pub staircase_size: usize,
    pub gaps: Vec<PointNumber>,
    /// What an ancestor left undecided, ascending. Any other point is a gap or a member.
    inherited: Arc<[Undecided]>,
    /// Of those, the constrained ones up to this point have since become members, and so have
    /// `members`.
    passed: PointNumber,
    members: Vec<PointNumber>,
    /// The splits of the latest gap whose summands are both still free.
    pub pending: Vec<(PointNumber, PointNumber)>,
    /// At most this many constrained points can still become gaps.
    pub candidates: usize,
}

impl Decisions {
    pub(super) fn new(
        shape: &SortedStaircase,
        weight: u128,
        every_point: &Arc<[Undecided]>,
    ) -> Self {
        Self {
            weight,
            staircase_size: shape.gaps.len(),
            gaps: shape.gaps.clone(),
            inherited: every_point.clone(),
            passed: 0,
            members: shape.corners.clone(),
            pending: Vec::new(),
            candidates: every_point.len(),
        }
    }

    pub fn children(&self, universe: &Universe, child: &mut dyn FnMut(Step, Self)) {
        if let Some(&(x, y)) = self.pending.last() {
            let mut upper = self.clone();
            upper.pending.pop();
            let mut lower = upper.clone();
            upper.gaps.push(y);
            lower.gaps.push(x);
            lower.members.push(y);
            child(0, upper);
            return child(1, lower);
        }
        let clauses = Clauses::new(universe, self);
        let constrained: Vec<_> = clauses.constrained().collect();
        if constrained.is_empty() {
            return;
        }
        let inherited = clauses.variables[1..].into();
        let base = Self { inherited, members: Vec::new(), ..self.clone() };
        child(0, Self { passed: PointNumber::MAX, candidates: 0, ..base.clone() });
        for (index, &variable) in constrained.iter().enumerate() {
            let passed = clauses.variables[usize::from(variable)].point;
            let mut next =
                Self { passed, candidates: constrained.len() - 1 - index, ..base.clone() };
            next.gaps.push(passed);
            let free = |summand: Variable| {
                let summand = clauses.variables[usize::from(summand)];
                summand.is_free.then_some(summand.point)
            };
            let is_possible = clauses.open_splits(variable).iter().all(|&(x, y)| {
                match (free(x), free(y)) {
                    (Some(x), Some(y)) => next.pending.push((x, y)),
                    (Some(only), None) | (None, Some(only)) => next.gaps.push(only),
                    (None, None) => return false,
                }
                true
            });
            if is_possible {
                next.pending.sort_unstable();
                child(passed, next);
            }
        }
    }
}

/// The number of an undecided point among those of one [`Clauses`].
pub(super) type Variable = u16;
/// The variable that stands for every member.
const MEMBER: Variable = 0;
const GAP: Variable = Variable::MAX;

/// What is left to decide: the points that can still be gaps, and what each would need.
pub(super) struct Clauses {
    /// How many more gaps there may be, those of the pending splits included.
    pub budget: usize,
    pub unused_axes: Axes,
    /// `MEMBER`, then the undecided points in ascending order.
    pub variables: Vec<Undecided>,
    /// The splits that hold no gap yet: those of each variable, then the pending ones.
    pub splits: Vec<(Variable, Variable)>,
    /// Where each variable's splits start, and then the pending ones.
    pub starts: Vec<usize>,
}

impl Clauses {
    pub fn new(universe: &Universe, decisions: &Decisions) -> Self {
        let mut clauses = Self {
            budget: universe.genus - decisions.gaps.len(),
            unused_axes: universe.unused_axes(&decisions.gaps),
            variables: vec![Undecided { point: 0, is_free: false }],
            splits: Vec::new(),
            starts: vec![0, 0],
        };
        if clauses.budget == 0 {
            return clauses;
        }
        let mut status = vec![MEMBER; universe.len()];
        decisions.gaps.iter().for_each(|&gap| status[usize::from(gap)] = GAP);
        let mut members = decisions.members.clone();
        members.sort_unstable_by(|a, b| b.cmp(a));
        for &Undecided { point, is_free } in decisions.inherited.iter() {
            let is_member = members.pop_if(|member| *member == point).is_some()
                || (!is_free && point <= decisions.passed);
            if is_member || status[usize::from(point)] == GAP {
                continue;
            }
            let start = clauses.splits.len();
            if is_free || clauses.push_open_splits(universe, point, &status) {
                status[usize::from(point)] = clauses.variables.len() as Variable;
                clauses.variables.push(Undecided { point, is_free: clauses.splits.len() == start });
                clauses.starts.push(clauses.splits.len());
            } else {
                clauses.splits.truncate(start);
            }
        }
        let variable = |point: PointNumber| status[usize::from(point)];
        clauses.splits.extend(decisions.pending.iter().map(|&(x, y)| (variable(x), variable(y))));
        clauses
    }

    /// Returns false if `point` cannot be a gap.
    fn push_open_splits(
        &mut self,
        universe: &Universe,
        point: PointNumber,
        status: &[Variable],
    ) -> bool {
        let mut cost = 1 + reserve(self.unused_axes, universe.axes(point));
        for &(x, y) in universe.splits(point) {
            let (x, y) = (status[usize::from(x)], status[usize::from(y)]);
            if x == GAP || y == GAP {
                continue;
            }
            cost += 1;
            if (x == MEMBER && y == MEMBER) || cost > self.budget {
                return false;
            }
            // The split y + y offers one summand, not two.
            self.splits.push((if x == y { MEMBER } else { x }, y));
        }
        true
    }

    pub fn constrained(&self) -> impl Iterator<Item = Variable> {
        let variables = self.variables.iter().zip(0..).skip(1);
        variables.filter(|(variable, _)| !variable.is_free).map(|(_, number)| number)
    }

    pub fn open_splits(&self, variable: Variable) -> &[(Variable, Variable)] {
        let variable = usize::from(variable);
        &self.splits[self.starts[variable]..self.starts[variable + 1]]
    }

    pub fn pending(&self) -> &[(Variable, Variable)] {
        &self.splits[self.starts[self.variables.len()]..]
    }
}

/// The gaps to set aside when a point on `axes` becomes one. Each other unused axis e needs its own
/// gap, a point of the staircase plus e, which lies in no split of that point.
#[inline]
pub(super) fn reserve(unused: Axes, axes: Axes) -> usize {
    if unused == 0 { 0 } else { (unused & !axes).count_ones() as usize }
}
