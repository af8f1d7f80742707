//! The tree of a sample's tasks. A path is the place of a goal, a round of its draws, and a block of
//! that round.
//!
//! A tally key begins with [`ROWS`], and goes on as that of any question. Or it is [`POPULATIONS`]
//! and a goal's genus, Frobenius number and multiplicity, with 0 for one that is not given. The
//! first block of a goal counts all the goal's semigroups under that key.

use super::draws::{Draws, Round};
use crate::engine::{CountedTree, Failure, Settings, Step, Tally, Tree};
use crate::job::question::{Collector, Question};
use crate::job::{JobKind, PlainSelection};
use crate::model::{invariant::Packed, numerical::NumericalSemigroup};
use crate::{Error, engine::simd::Simd};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub(super) const ROWS: i64 = 0;
pub(super) const POPULATIONS: i64 = 1;
const BLOCK: usize = 64;
/// To find a draw and build its semigroup, besides the counting that draws share.
const NANOSECONDS_PER_DRAW: f64 = 10_000.0;

pub(super) struct SampleTree {
    pub question: Arc<Question>,
    pub draws: Draws,
    /// The count of all the semigroups, by which the time of the preparation is estimated.
    pub count: Arc<dyn JobKind>,
    /// 0 is one for each core.
    pub threads: AtomicUsize,
    cost_of_one: f64,
}

pub(super) fn key_of(goal: PlainSelection) -> [u32; 3] {
    [goal.genus, goal.frobenius, goal.multiplicity].map(Option::unwrap_or_default)
}

impl Tree for SampleTree {
    /// Its path.
    type Node = Vec<usize>;

    fn root(&self) -> Vec<usize> {
        Vec::new()
    }

    fn children(&self, node: &Vec<usize>, children: &mut Vec<(Step, Vec<usize>)>) {
        let count = match node[..] {
            [] => self.draws.goals.len(),
            [_] => self.draws.rounds(),
            [_, round] => self.draws.size_of_round(round).div_ceil(BLOCK),
            _ => 0,
        };
        children.extend((0..count).map(|step| (step as Step, [&node[..], &[step]].concat())));
    }

    fn cost(&self, node: &Vec<usize>) -> f64 {
        let draws = match node[..] {
            [] | [_] => self.draws.sampling.draws as usize,
            [_, round] => self.draws.size_of_round(round),
            _ => BLOCK,
        };
        draws as f64 * self.cost_of_one
    }

    fn is_light(&self, node: &Vec<usize>) -> bool {
        node.len() == 3
    }
}

impl SampleTree {
    pub fn new(question: Question, draws: Draws, count: Arc<dyn JobKind>) -> Self {
        let cost_of_one = NANOSECONDS_PER_DRAW + question.plain_cost();
        Self { question: question.into(), draws, count, threads: 0.into(), cost_of_one }
    }
}

pub(super) struct SampleKernel {
    simd: Simd,
    collector: Collector,
    /// The round in hand, with its goal, its number and the goal's count.
    round: Option<([usize; 2], Round, u128)>,
    populations: Tally,
    error: Option<Error>,
}

impl CountedTree for SampleTree {
    type Kernel = SampleKernel;

    fn kernel(&self, simd: Simd) -> SampleKernel {
        let (collector, populations) = (Collector::new(self.question.clone()), Tally::default());
        SampleKernel { simd, collector, round: None, populations, error: None }
    }

    fn count(&self, kernel: &mut SampleKernel, node: &Vec<usize>) {
        let [goal, round, block] = node[..] else { return };
        if kernel.round.as_ref().is_none_or(|(own, ..)| *own != [goal, round]) {
            let settings = Settings::new().simd(kernel.simd).threads(self.threads.load(Relaxed));
            match settings.within_this_work(|settings| self.draws.round(goal, round, settings)) {
                Ok((draws, all)) => kernel.round = Some(([goal, round], draws, all)),
                Err(error) => return kernel.error = Some(error),
            }
        }
        let Some((_, draws, all)) = &kernel.round else { return };
        if [round, block] == [0, 0] {
            kernel.populations.add(&key_of(self.draws.goals[goal]).map(i64::from), *all);
        }
        for gaps in draws.iter().skip(block * BLOCK).take(BLOCK) {
            let gaps: Vec<u64> = gaps.into_elements(256).map(|gap| gap as u64).collect();
            let semigroup =
                NumericalSemigroup::from_gaps(&gaps).expect("a rank stands for a semigroup");
            match Packed::of(&semigroup) {
                Some(packed) => kernel.collector.visit_packed(&[packed]),
                None => kernel.collector.visit(&semigroup),
            }
            kernel.collector.settle();
        }
        kernel.collector.tidy();
    }

    fn needs_draining(&self, kernel: &SampleKernel) -> bool {
        kernel.error.is_some() || kernel.collector.is_full()
    }

    fn drain(&self, kernel: &mut SampleKernel) -> Result<Tally, Failure> {
        let populations = std::mem::take(&mut kernel.populations).under(POPULATIONS);
        let mut tally = kernel.collector.drain()?.under(ROWS);
        tally.merge(&populations).expect("the two share no key");
        kernel.error.take().map_or(Ok(tally), |error| Err(Failure { error, witness: Vec::new() }))
    }

    fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        self.question.check_size(sum)
    }
}
