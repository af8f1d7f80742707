//! Cuts the walked classes into pieces and counts each once, so that finding a semigroup recounts
//! only its own piece.

use super::super::kernel::{ClassKernel, add};
use super::super::{classes::Class, subclass::Subclass, tuned::TunedKernel};
use super::descent::RecordedSubclass;
use crate::Error;
use crate::engine::{Settings, Step, Task, Tree, visit_nodes};
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, PoisonError};

/// A piece is cut in two while it is more than this share of the guessed work,
const LARGEST_SHARE: f64 = 1.0 / 8192.0;
/// and more than this many guessed nanoseconds,
const LEAST_COST: f64 = 2e5;
/// until there are this many.
const MOST_PIECES: usize = 1 << 16;

pub(super) struct Pieces {
    /// In the order of the numbering.
    branches: Vec<RecordedSubclass>,
    /// For each piece and size, the count of its class up to the end of that piece.
    running: Vec<Vec<u128>>,
    /// The pieces of each m and F.
    classes: BTreeMap<(u32, u32), Range<usize>>,
}

fn key(class: Class) -> (u32, u32) {
    (class.multiplicity, class.frobenius)
}

impl Pieces {
    /// Counts each class to the largest budget that it has among `cores`.
    pub fn count(cores: impl Iterator<Item = Class>, settings: &Settings) -> Result<Self, Error> {
        let mut widest = BTreeMap::new();
        for core in cores {
            let known: &mut Class = widest.entry(key(core)).or_insert(core);
            known.budget = known.budget.max(core.budget);
        }
        let branches = cut(widest.into_values().map(RecordedSubclass::root).collect());
        let mut running = count_each(&branches, settings)?;
        let mut classes = BTreeMap::new();
        for (index, branch) in branches.iter().enumerate() {
            let range = classes.entry(key(branch.subclass.class)).or_insert(index..index);
            range.end = index + 1;
            if let [.., before, own] = &mut running[range.clone()] {
                add(own, before);
            }
        }
        Ok(Self { branches, running, classes })
    }

    /// How many semigroups of the class spend exactly its budget.
    pub fn total(&self, core: Class) -> u128 {
        self.running[self.classes[&key(core)].end - 1][core.budget as usize]
    }

    /// The piece of the one with this number among those, and its number there.
    pub fn locate(&self, core: Class, rank: u128) -> (usize, u128) {
        let (range, size) = (self.classes[&key(core)].clone(), core.budget as usize);
        let running = &self.running[range.clone()];
        let passed = running.partition_point(|counts| counts[size] <= rank);
        (range.start + passed, rank - running[..passed].last().map_or(0, |counts| counts[size]))
    }

    /// Calls `visit` on each piece of `work`, on every thread. Returns the threads' values.
    pub fn visit<Work: Sync, Value: Send>(
        &self,
        work: BTreeMap<usize, Work>,
        settings: &Settings,
        start: impl Fn() -> Value + Sync,
        visit: impl Fn(&mut Value, &RecordedSubclass, &Work) + Sync,
    ) -> Result<Vec<Value>, Error> {
        let (branches, work): (Vec<_>, Vec<_>) =
            work.into_iter().map(|(piece, errand)| (self.branches[piece], errand)).unzip();
        PieceTree::new(&branches, false).visit(settings, start, |value, index, _| {
            visit(value, &branches[index], &work[index]);
        })
    }
}

fn cut(roots: Vec<RecordedSubclass>) -> Vec<RecordedSubclass> {
    let weigh = |branch: RecordedSubclass| (branch, TunedKernel::cost(&branch.subclass));
    let mut pieces: Vec<_> = roots.into_iter().map(weigh).collect();
    let mut is_settled = false;
    while !is_settled && pieces.len() < MOST_PIECES {
        let limit = LEAST_COST.max(LARGEST_SHARE * pieces.iter().map(|piece| piece.1).sum::<f64>());
        is_settled = true;
        for (branch, cost) in std::mem::take(&mut pieces) {
            match (cost > limit).then(|| branch.split()).flatten() {
                Some((yes, no)) => {
                    pieces.extend(yes.into_iter().chain([no]).map(weigh));
                    is_settled = false;
                }
                None => pieces.push((branch, cost)),
            }
        }
    }
    pieces.into_iter().map(|(branch, _)| branch).collect()
}

/// The counts of each piece, by size.
fn count_each(branches: &[RecordedSubclass], settings: &Settings) -> Result<Vec<Vec<u128>>, Error> {
    let class = |index: usize| branches[index].subclass.class;
    let zeros = |index| vec![0; class(index).budget as usize + 1];
    let counts = Mutex::new((0..branches.len()).map(zeros).collect::<Vec<_>>());
    // A kernel holds the terms of one piece at a time.
    let switch = |(kernel, held): &mut (TunedKernel, Option<usize>), next| {
        if let Some(index) = std::mem::replace(held, next).filter(|&index| Some(index) != next) {
            let counted = kernel.take_counts(class(index));
            add(&mut counts.lock().unwrap_or_else(PoisonError::into_inner)[index], &counted);
        }
    };
    let start = || (TunedKernel::new(settings.simd), None);
    let threads =
        PieceTree::new(branches, true).visit(settings, start, |thread, index, subclass| {
            switch(thread, Some(index));
            thread.0.count(subclass);
        })?;
    threads.into_iter().for_each(|mut thread| switch(&mut thread, None));
    Ok(counts.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// Some pieces as a tree, which the engine shares out.
struct PieceTree<'a> {
    branches: &'a [RecordedSubclass],
    /// The guessed cost of the pieces before each.
    costs: Vec<f64>,
    /// Whether threads may share a piece.
    is_divisible: bool,
}

enum PieceNode {
    Pieces(Range<usize>),
    Within(usize, Subclass),
}

impl<'a> PieceTree<'a> {
    fn new(branches: &'a [RecordedSubclass], is_divisible: bool) -> Self {
        let mut costs = vec![0.0];
        for branch in branches {
            costs.push(costs[costs.len() - 1] + TunedKernel::cost(&branch.subclass));
        }
        Self { branches, costs, is_divisible }
    }

    fn visit<Value: Send>(
        &self,
        settings: &Settings,
        start: impl Fn() -> Value + Sync,
        visit: impl Fn(&mut Value, usize, &Subclass) + Sync,
    ) -> Result<Vec<Value>, Error> {
        visit_nodes(self, &[Task::whole()], settings, start, |value, node| {
            if let PieceNode::Within(index, subclass) = node {
                visit(value, *index, subclass);
            }
            ControlFlow::Continue(())
        })
    }
}

impl Tree for PieceTree<'_> {
    type Node = PieceNode;

    fn root(&self) -> PieceNode {
        PieceNode::Pieces(0..self.branches.len())
    }

    fn children(&self, node: &PieceNode, children: &mut Vec<(Step, PieceNode)>) {
        match *node {
            PieceNode::Pieces(Range { start, end }) => {
                let width = (end - start).div_ceil(32).max(1);
                let part = |first: usize| match width {
                    1 => PieceNode::Within(first, self.branches[first].subclass),
                    _ => PieceNode::Pieces(first..end.min(first + width)),
                };
                children.extend((0..).zip((start..end).step_by(width).map(part)));
            }
            PieceNode::Within(index, subclass) if self.is_divisible => {
                subclass
                    .children(|step, part| children.push((step, PieceNode::Within(index, part))));
            }
            PieceNode::Within(..) => {}
        }
    }

    fn cost(&self, node: &PieceNode) -> f64 {
        match node {
            PieceNode::Pieces(range) => 1.0 + self.costs[range.end] - self.costs[range.start],
            PieceNode::Within(_, subclass) => TunedKernel::cost(subclass),
        }
    }

    fn is_light(&self, node: &PieceNode) -> bool {
        matches!(node, PieceNode::Within(_, part) if !self.is_divisible || TunedKernel::is_light(part))
    }
}
