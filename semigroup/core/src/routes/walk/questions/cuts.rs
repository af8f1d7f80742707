//! Which branches a filter rules out.
//!
//! A branch bounds the invariants of its semigroups: generators and gaps that are decided stay so,
//! and the others must come from its holes. If the filter can neither hold nor fail within those
//! bounds, the branch is cut. No count depends on which branches are tested.

use crate::job::question::Question;
use crate::language::{Expression, Ranges};
use crate::model::invariant::{Invariant, Reads};
use crate::routes::walk::tree::goal::{Branch, Goal};
use crate::routes::walk::tree::prefix::Prefix;

/// With the compiled expressions, for the vector kernel.
const NANOSECONDS_TO_VISIT: f64 = 8.0;
const TIMES_FASTER_COMPILED: f64 = 20.0;
/// Above this genus or Frobenius number, many semigroups do not fit the vector kernel.
const LARGEST_PACKED: (u32, u32) = (80, 110);
const NANOSECONDS_TO_VISIT_WIDE: f64 = 150.0;
/// A branch with fewer semigroups is not worth a test.
pub(super) const SMALLEST_TESTED: f64 = 200.0;

pub(super) struct FilterCuts {
    filter: Option<Expression>,
    /// Each x of an `x in S`.
    tested: Vec<u64>,
    reads: Reads,
    /// Whether the filter does.
    reads_e_or_t: bool,
    /// The guessed nanoseconds for each semigroup.
    pub cost_of_one: f64,
}

/// The nonzero elements of the Apéry set that all the semigroups of a branch share.
#[derive(Default)]
struct DecidedApery {
    count: i64,
    /// How many are w with w - m no pseudo-Frobenius number.
    not_maximal: i64,
}

impl DecidedApery {
    fn of(goal: &Goal, prefix: &Prefix) -> Self {
        let (m, monoid) = (prefix.multiplicity, &prefix.monoid);
        let (gaps, generators) =
            (monoid.complement_below(prefix.cursor), prefix.generators.wide_window(m));
        let is_last = |&gap: &usize| gap + m < prefix.limit && monoid.contains(gap + m);
        let mut decided = Self::default();
        for gap in monoid.absent(1..prefix.cursor).filter(is_last) {
            let reaches_frobenius =
                goal.frobenius.is_some_and(|last| last > gap && monoid.contains(last - gap));
            decided.count += 1;
            decided.not_maximal +=
                i64::from(reaches_frobenius || gaps.wide_window(gap + m) & generators != 0);
        }
        decided
    }
}

impl FilterCuts {
    pub fn new(question: &Question, may_cut: bool) -> Self {
        let filter = (may_cut && !question.filter.is_empty())
            .then(|| Expression::all(question.filter.clone()));
        let is_packed = match (&question.genera, &question.frobenius) {
            (_, Some(frobenius)) => *frobenius.end() <= LARGEST_PACKED.1,
            (genera, None) => {
                genera.as_ref().is_some_and(|genera| *genera.end() <= LARGEST_PACKED.0)
            }
        };
        let cost_of_one = match question.reads().is_scalar() {
            _ if question.lists && question.filter.is_empty() => NANOSECONDS_TO_VISIT_WIDE,
            _ if !is_packed => NANOSECONDS_TO_VISIT_WIDE + question.plain_cost(),
            true => NANOSECONDS_TO_VISIT,
            false => NANOSECONDS_TO_VISIT + question.plain_cost() / TIMES_FASTER_COMPILED,
        };
        let cost_of_one = cost_of_one + question.reads().nanoseconds();
        let tested = filter.iter().flat_map(Expression::tested_constants).collect();
        let e_or_t = Reads::of(&[Invariant::EmbeddingDimension, Invariant::Type]);
        let reads_e_or_t = filter.as_ref().is_some_and(|filter| filter.reads().intersects(e_or_t));
        Self { filter, tested, reads: question.reads(), reads_e_or_t, cost_of_one }
    }

    pub fn has_filter(&self) -> bool {
        self.filter.is_some()
    }

    pub fn explain(&self) -> String {
        let unseen = self.reads.iter().filter(|invariant| !invariant.follows_from_class());
        let need = match &unseen.map(Invariant::name).collect::<Vec<_>>()[..] {
            [] => String::new(),
            names => format!("the question reads {}, and ", names.join(", ")),
        };
        let cuts = if self.has_filter() {
            ", less the branches whose bounds rule the filter out"
        } else {
            ""
        };
        format!("{need}it visits every semigroup{cuts}")
    }

    /// The bounds of a branch that has not reached its goal.
    fn ranges(&self, goal: &Goal, branch: &Branch) -> Ranges {
        let prefix = &branch.prefix;
        let (end, genus) = (goal.end(), prefix.genus as i64);
        let holes = prefix.count_holes(end) as i64;
        // How many of the holes become gaps.
        let (fewest, most) = match goal.genus {
            Some(last) => (last as i64 - genus, last as i64 - genus),
            None => (1, holes),
        };
        let frobenius = match goal.frobenius {
            Some(frobenius) => frobenius as i64..=frobenius as i64,
            None => prefix.cursor as i64 + fewest - 1..=prefix.last_hole(end).unwrap_or(0) as i64,
        };
        let (multiplicity, kept) = (prefix.multiplicity as i64, prefix.generators_kept as i64);
        let mut ranges =
            Ranges::of_class(genus + fewest..=genus + most, multiplicity..=multiplicity, frobenius);

        let mut apery = DecidedApery::default();
        if self.reads_e_or_t {
            apery = DecidedApery::of(goal, prefix);
            ranges =
                ranges.with(Invariant::Type, 0..=(multiplicity - 1 - apery.not_maximal).max(1));
        }
        if self.reads.needs_generators() {
            let open_residues = multiplicity - 1 - apery.count;
            let undecided = open_residues.min(prefix.count_holes(prefix.limit) as i64 - fewest);
            ranges = ranges
                .with(Invariant::EmbeddingDimension, kept..=kept + undecided)
                .with_left_generators(kept..=kept + holes - fewest)
                .with(Invariant::LargestGenerator, prefix.last_generator() as i64..=i64::MAX);
        }
        if self.reads.contains(Invariant::EvenGaps) {
            let [decided, open] = [1..prefix.cursor, prefix.cursor..end]
                .map(|range| prefix.monoid.count_absent_even(range) as i64);
            let odd = holes - open;
            let added = (fewest - odd).max(0)..=most.min(open);
            ranges =
                ranges.with(Invariant::EvenGaps, decided + added.start()..=decided + added.end());
        }
        if let Some(last) = goal.genus {
            if self.reads.contains(Invariant::OrdinarizationNumber) {
                let members = (last - prefix.monoid.count_absent(1..last + 1)) as i64;
                let open = prefix.count_holes((last + 1).max(prefix.cursor)) as i64;
                ranges = ranges.with(Invariant::OrdinarizationNumber, members..=members + open);
            }
            if self.reads.contains(Invariant::Weight) {
                let decided = prefix.gaps().sum::<usize>() as i64 - (last * (last + 1) / 2) as i64;
                let with = |skipped: i64| {
                    decided
                        + prefix
                            .holes(end)
                            .skip(skipped as usize)
                            .take(most as usize)
                            .sum::<usize>() as i64
                };
                ranges = ranges.with(Invariant::Weight, with(0)..=with(holes - most));
            }
        }
        for &x in &self.tested {
            if x >= end as u64 || prefix.monoid.contains(x as usize) {
                ranges = ranges.with_member(x);
            } else if x < prefix.cursor as u64 {
                ranges = ranges.with_gap(x);
            }
        }
        ranges
    }

    /// False only if the filter rules out every semigroup of the branch.
    pub fn may_want(&self, goal: &Goal, branch: &Branch) -> bool {
        self.filter.as_ref().filter(|_| !goal.is_reached(branch)).is_none_or(|filter| {
            let outlook = filter.outlook(&self.ranges(goal, branch));
            outlook.may_hold || outlook.may_fail
        })
    }
}
