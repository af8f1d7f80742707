//! A request as a question: which semigroups it is asked of, and what is worked out for each.

use crate::job::{Breakdown, Layout, Moment, Request, Selection, Span, Subject};
use crate::job::{kind::generators_in, statistics::distinct};
use crate::language::{Cell, Demand, Expression, Ranges};
use crate::model::invariant::{Invariant, Reads, Semigroup};
use crate::model::numerical::NumericalSemigroup;
use crate::{Error, error::refuse_if};
use std::ops::RangeInclusive;

/// The most rows that a breakdown may have.
pub(super) const MAX_KEYS: usize = 1_000_000;
/// Ends a find, so that of two semigroups the one with a further generator comes first.
const END_OF_FIND: u16 = u16::MAX;

#[derive(Debug, Clone)]
pub(crate) struct Question {
    pub genera: Option<RangeInclusive<u32>>,
    pub frobenius: Option<RangeInclusive<u32>>,
    /// Only if neither of those is given. With one of them, it is part of the filter.
    pub largest_generators: Option<RangeInclusive<u32>>,
    pub multiplicities: RangeInclusive<u32>,
    /// The conditions, in the order in which they are tested. `--irreducible` is among them.
    pub filter: Vec<Expression>,
    /// Its columns are those of `--by`, and one for each range.
    pub layout: Layout,
    /// If its minima and maxima are [read from counts](Self::counted): the further columns for that.
    pub(super) hidden: Vec<Expression>,
    /// The distinct expressions of the other statistics.
    pub(super) operands: Vec<Expression>,
    /// Each with the place of its operand.
    pub(super) moments: Vec<(Moment, usize)>,
    /// For each minimum or maximum that is not read from counts: its place, and that of its operand.
    pub(super) extremes: Vec<(usize, usize)>,
    /// How many of the first matches are kept.
    pub keep: usize,
    /// Whether a node of the tree offers its first matches by their gaps alone, whatever their
    /// Frobenius numbers. The tallies of version 1 of `family` were stored so.
    pub keeps_by_gaps_alone: bool,
    /// Whether it is for a list, and not for a count.
    pub lists: bool,
    pub(super) selection: Selection,
    /// Whether the filter, as it was given, lets every selected semigroup pass.
    pub(super) is_unfiltered: bool,
}

impl Question {
    /// `None` unless the request is about numerical semigroups.
    pub fn new(request: &Request) -> Option<Self> {
        matches!(request.subject, Subject::Numerical(_)).then(|| Self::of_any(request))
    }

    /// For any kind of semigroup. Of generalized ones, only the rows and their tallies mean anything.
    pub fn of_any(request: &Request) -> Self {
        let selection = request.subject.selection();
        let has_lower_genera = request.by.place_of(Invariant::Genus).is_some();
        let genera = selection.genus.map(|span| match span.single() {
            Some(last) if has_lower_genera => 0..=last,
            _ => span.values(),
        });
        let frobenius = selection.frobenius.map(Span::values);
        let is_goal = genera.is_none() && frobenius.is_none();
        let implied = [
            selection.irreducible.then(|| "irreducible".to_owned()),
            (selection.largest_generator.filter(|_| !is_goal))
                .map(|span| format!("{} <= largest_generator <= {}", span.first(), span.last())),
        ];
        let implied = implied.into_iter().flatten().map(|text| Expression::parse(&text));
        let implied = implied.map(|condition| condition.expect("the text is the program's own"));
        let asked = selection.spans().map(|(invariant, span)| match (invariant, &genera) {
            (Invariant::Genus, Some(genera)) => (invariant, genera.clone()),
            _ => (invariant, span.values()),
        });
        let ranges = request.ranges();
        let layout = Layout {
            columns: request.by.after(&ranges),
            asked: asked.collect(),
            by: request.by.respelled(),
            lines: ranges.clone(),
            ranges,
            statistics: request.statistics.clone(),
            sample: request.sample,
            is_filtered: request.filter.is_some() || selection.largest_generator.is_some(),
        };
        let question = Self {
            genera,
            frobenius,
            largest_generators: selection.largest_generator.filter(|_| is_goal).map(Span::values),
            multiplicities: selection.multiplicity.map_or(1..=u32::MAX, Span::values),
            filter: implied.chain(request.filter.iter().flat_map(Expression::conjuncts)).collect(),
            layout,
            hidden: Vec::new(),
            operands: Vec::new(),
            moments: Vec::new(),
            extremes: Vec::new(),
            keep: request.keep,
            keeps_by_gaps_alone: false,
            lists: request.lists,
            selection,
            is_unfiltered: request.filter.is_none() && request.sample.is_none(),
        };
        question.with_operands()
    }

    /// For semigroups that are handed over, of which the options select only some.
    pub fn of_given(request: &Request) -> Self {
        let mut question = Self::of_any(request);
        let bounds = question.layout.asked.iter().map(|(invariant, values)| {
            let text = format!("{} <= {} <= {}", values.start(), invariant.name(), values.end());
            Expression::parse(&text).expect("the text is the program's own")
        });
        question.filter.splice(0..0, bounds.collect::<Vec<_>>());
        question
    }

    fn with_operands(mut self) -> Self {
        let statistics = &self.layout.statistics;
        let moments = statistics.moments(self.layout.sample.is_some());
        let extremes = || statistics.extremes().filter(|_| self.hidden.is_empty());
        let of_moments = moments.iter().map(|moment| moment.expression.clone());
        let operands =
            distinct(of_moments.chain(extremes().map(|(_, own)| own.expression.clone())));
        let place = |own: &Expression| operands.iter().take_while(|&other| other != own).count();
        self.moments = moments.iter().map(|own| (own.clone(), place(&own.expression))).collect();
        self.extremes = extremes().map(|(index, own)| (index, place(&own.expression))).collect();
        Self { operands, ..self }
    }

    /// The same question for a route that visits no semigroup. The expression of each minimum and
    /// maximum is one more column, and so is as much of the class as is cheap to know, which tells
    /// where to [look for the witness](crate::job::witness).
    pub fn counted(mut self) -> Self {
        use Invariant::*;
        if self.extremes.is_empty() {
            return self;
        }
        let reads_beyond = |known| !self.reads().is_subset(Reads::of(known));
        let other = match (&self.genera, &self.frobenius) {
            (Some(_), None)
                if self.is_ordered_by_frobenius() || Cell::needs_frobenius(self.reads()) =>
            {
                Some(Frobenius)
            }
            (None, Some(_)) if reads_beyond(&[Multiplicity, Frobenius, Conductor, Depth]) => {
                Some(Genus)
            }
            _ => None,
        };
        let class = Breakdown::of([Multiplicity].into_iter().chain(other));
        let class = class.columns().iter().map(|column| column.expression.clone());
        let extremes = self.layout.statistics.extremes().map(|(_, own)| own.expression.clone());
        self.hidden = extremes.chain(class).collect();
        self.with_operands()
    }

    /// Whether each minimum and maximum keeps the first semigroup that is visited with it.
    pub fn keeps_witnesses(&self) -> bool {
        !self.extremes.is_empty()
    }

    /// The expression of its one sum, if that is all that it sums.
    pub fn only_sum(&self) -> Option<&Expression> {
        if let [(only, _)] = &self.moments[..] { Some(&only.expression) } else { None }
    }

    /// The expressions that are worked out for a match besides its columns.
    pub fn operands(&self) -> &[Expression] {
        &self.operands
    }

    /// Refuses ranges with more rows than a table may have.
    pub fn check_ranges(&self) -> Result<(), Error> {
        let length = |(_, span): (_, Span)| f64::from(span.last() - span.first()) + 1.0;
        let rows: f64 = self.selection.ranges().map(length).product();
        refuse_if(
            rows > MAX_KEYS as f64 && !self.lists,
            format!("the ranges make more than {MAX_KEYS} rows, which is the limit; narrow them"),
        )
    }

    /// Refuses a genus or a Frobenius number above a route's limits.
    pub fn check_limits(&self, genus: u32, frobenius: u32) -> Result<(), Error> {
        self.selection.genus.map_or(Ok(()), |span| span.check("genus", 0..=genus))?;
        self.selection.frobenius.map_or(Ok(()), |span| span.check("frobenius", 1..=frobenius))
    }

    /// Whether a list goes Frobenius number by Frobenius number within a genus. It does for a
    /// range of them, and for `--irreducible`.
    pub fn is_ordered_by_frobenius(&self) -> bool {
        self.frobenius.is_some() || self.selection.irreducible && self.genera.is_some()
    }

    /// Whether it is asked with `--irreducible`.
    pub fn is_of_irreducibles(&self) -> bool {
        self.selection.irreducible
    }

    /// Whether it is asked of all the irreducible semigroups of some genera or Frobenius numbers.
    pub fn is_of_all_irreducibles(&self) -> bool {
        let Selection { irreducible, multiplicity, largest_generator, .. } = self.selection;
        irreducible && multiplicity.or(largest_generator).is_none() && self.is_unfiltered
    }

    /// The rest of the question, for a route that supplies only the members of `family`. `None`
    /// unless the filter demands it, before any condition that could fail on another semigroup.
    pub fn given(&self, family: Invariant) -> Option<Self> {
        let Some(place) = self.demanded(|test| test.as_invariant() == Some(family)) else {
            let is_implied =
                family == Invariant::Symmetric && self.demands_huneke_wiegand_failure();
            return is_implied.then(|| self.clone());
        };
        let mut rest = self.clone();
        rest.filter.remove(place);
        Some(rest)
    }

    pub fn demands_huneke_wiegand_failure(&self) -> bool {
        let spellings = ["not huneke_wiegand", "huneke_wiegand == 0", "huneke_wiegand == False"];
        self.demanded(|test| spellings.contains(&test.canonical())).is_some()
    }

    /// The place of such a condition in the filter, if none before it could fail.
    fn demanded(&self, is_sought: impl Fn(&Expression) -> bool) -> Option<usize> {
        let place = self.filter.iter().position(is_sought)?;
        (!self.may_fail(&self.filter[..place])).then_some(place)
    }

    /// What the filter demands of single integers, before any condition that may fail.
    pub fn demands(&self) -> Vec<Demand> {
        let safe = self.filter.iter().take_while(|condition| !self.may_fail([*condition]));
        safe.flat_map(Expression::demands).collect()
    }

    /// The invariants that its expressions name.
    pub fn reads(&self) -> Reads {
        self.expressions().fold(Reads::NONE, |reads, expression| reads | expression.reads())
    }

    /// Whether the genus, the multiplicity and the Frobenius number, and the largest generator if
    /// that is the goal, settle every expression.
    pub fn follows_from_class(&self) -> bool {
        let is_goal = |expression: &Expression| {
            self.largest_generators.is_some()
                && expression.as_invariant() == Some(Invariant::LargestGenerator)
        };
        self.expressions()
            .all(|expression| expression.reads().follows_from_class() || is_goal(expression))
    }

    /// Whether [`Collector::add_class`](super::Collector::add_class) can stand in for single semigroups.
    pub fn takes_classes(&self) -> bool {
        self.follows_from_class() && self.takes_counts()
    }

    /// Whether it names no single semigroup: in a list, among those kept, as a witness or in an error.
    pub fn takes_counts(&self) -> bool {
        !self.lists
            && self.keep == 0
            && !self.keeps_witnesses()
            && !self.may_fail(self.expressions())
    }

    pub fn may_fail<'a>(&self, expressions: impl IntoIterator<Item = &'a Expression>) -> bool {
        let ranges = self.ranges();
        expressions.into_iter().any(|expression| expression.outlook(&ranges).may_fail)
    }

    /// Those of a tally key.
    pub fn columns(&self) -> impl Iterator<Item = &Expression> {
        self.layout.columns.columns().iter().map(|column| &column.expression).chain(&self.hidden)
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.filter.iter().chain(self.columns()).chain(&self.operands)
    }

    /// The guessed nanoseconds that the expressions take on one semigroup, by the plain evaluator.
    pub fn plain_cost(&self) -> f64 {
        const NANOSECONDS_PER_STEP: f64 = 15.0;
        let ends = self.genera.iter().chain(&self.frobenius).chain(&self.largest_generators);
        let genus = ends.map(|range| *range.end()).min().unwrap_or(0);
        NANOSECONDS_PER_STEP * self.expressions().map(|e| e.typical_steps(genus)).sum::<f64>()
    }

    /// What holds for every semigroup that it is asked of.
    pub fn ranges(&self) -> Ranges {
        let wide =
            |range: &RangeInclusive<u32>| i64::from(*range.start())..=i64::from(*range.end());
        // Generators up to n leave no gap from n^2 on.
        let largest = self.largest_generators.as_ref().map(|range| i64::from(*range.end()));
        let most = largest.map_or(i64::MAX, |n| n.saturating_mul(n));
        Ranges::of_class(
            self.genera.as_ref().map_or(0..=most, wide),
            *wide(&self.multiplicities).start()
                ..=largest.unwrap_or(i64::MAX).min((*self.multiplicities.end()).into()),
            self.frobenius.as_ref().map_or(-1..=most, wide),
        )
    }

    /// A semigroup's place in the list: the values of the goals, and its minimal generators. A
    /// route's limits must keep them below 65535.
    pub fn find(&self, semigroup: &impl Semigroup) -> Vec<u16> {
        let generators = semigroup.generators();
        let goals = [
            self.genera.as_ref().map_or(0, |_| semigroup.genus()),
            match &self.largest_generators {
                Some(_) => generators[generators.len() - 1],
                None if self.is_ordered_by_frobenius() => semigroup.conductor(),
                None => 0,
            },
        ];
        let narrow = |&x: &u64| u16::try_from(x).expect("a route's limits keep generators small");
        goals.iter().chain(generators.iter()).map(narrow).chain([END_OF_FIND]).collect()
    }

    /// The inverse of `find`, if the question is asked of that semigroup.
    pub(super) fn semigroup(&self, find: &[u16]) -> Option<NumericalSemigroup> {
        let generators: Vec<u64> = generators_in(find).iter().map(|&x| x.into()).collect();
        let semigroup = NumericalSemigroup::from_generators(&generators).ok()?;
        let holds = |range: Option<&RangeInclusive<u32>>, value: i64| {
            range.is_none_or(|range| u32::try_from(value).is_ok_and(|value| range.contains(&value)))
        };
        let is_asked = holds(self.genera.as_ref(), semigroup.genus() as i64)
            && holds(self.frobenius.as_ref(), semigroup.frobenius())
            && holds(self.largest_generators.as_ref(), semigroup.largest_generator() as i64)
            && holds(Some(&self.multiplicities), semigroup.multiplicity() as i64);
        (is_asked && semigroup.conductor() < END_OF_FIND.into() && self.find(&semigroup) == find)
            .then_some(semigroup)
    }
}
