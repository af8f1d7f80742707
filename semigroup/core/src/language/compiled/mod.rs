//! The fast evaluator: an expression as a tree of closures over a packed semigroup.
//!
//! It has no faults of its own. On an overflow of 64 bits, a bad index or anything else unusual it
//! gives up, and the plain evaluator decides. It may evaluate more than that one would, but never
//! leaves out a part that could fail.
//!
//! An innermost loop takes the first of three forms that fits: word operations on a bit set
//! (`filters`, `sets`), one operation at a time on all the items (`columns`), or one item at a time.

mod arithmetic;
mod batch;
mod columns;
mod compiler;
mod factorizations;
mod filters;
mod fractions;
mod ideal_bits;
mod ideals;
mod integers;
mod lanes;
mod linear;
mod lists;
mod loops;
mod sets;
mod sink;
mod state;
mod sumsets;
mod words;

use super::bounds::{self, Ranges};
use super::expression::Expression;
use super::limits::{MAX_KEY_ITEMS, UNINTERRUPTED_STEPS};
use super::syntax::{self, Connective, Form, Node};
use super::{read::Role, vocabulary::Vocabulary};
use crate::engine::is_interrupted;
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::Packed;
use compiler::Compiler;
use num_integer::Integer;
use state::{Code, Int, List, State};

/// An expression made ready for many semigroups. Each thread needs its own.
pub(crate) struct Compiled {
    expression: Expression,
    /// `None` if the plain evaluator must do it all.
    root: Option<Root>,
    /// Whether the limits on steps and items are kept throughout the ranges.
    is_within_limits: bool,
    may_take_long: bool,
    state: Box<State>,
}

enum Root {
    Integer(Int),
    Fraction(Code<(i64, i64)>),
    List(List),
}

impl Compiled {
    /// Every semigroup that it is given must lie within `ranges`.
    pub fn new(expression: &Expression, ranges: &Ranges) -> Self {
        let ranges = ranges.clone().with(Frobenius, 1..=127);
        let mut compiler = Compiler::default();
        // Parsing again gives each variable its own slot, even where conditions were joined.
        let parsed = Vocabulary::default().stored(expression.canonical(), Role::Column);
        let root = parsed.ok().and_then(|parsed| {
            let root = cheap_conjuncts_first(Node::clone(&parsed.root), &ranges);
            match root.type_.is_integer() {
                true => compiler.integer(&root).map(Root::Integer),
                false if root.type_.is_number() => compiler.fraction(&root).map(Root::Fraction),
                false => compiler.list(&root).map(Root::List),
            }
        });
        Self {
            expression: expression.clone(),
            root,
            is_within_limits: bounds::is_within_limits(&expression.root, &ranges),
            may_take_long: bounds::most_steps(&expression.root, &ranges) > UNINTERRUPTED_STEPS,
            state: Box::new(compiler.state),
        }
    }

    /// The numerator and the positive denominator, in lowest terms. `None` means that the plain
    /// evaluator must be asked.
    #[inline]
    pub fn evaluate(&mut self, semigroup: &Packed) -> Option<(i64, i64)> {
        let (numerator, denominator) = self.run(semigroup)?;
        if denominator == 1 {
            return Some((numerator, 1));
        }
        let common = numerator.unsigned_abs().gcd(&denominator.unsigned_abs()) as i64;
        Some((numerator / common, denominator / common))
    }

    /// Whether the value is other than 0, unless the plain evaluator must be asked.
    #[inline]
    pub fn holds(&mut self, semigroup: &Packed) -> Option<bool> {
        Some(self.run(semigroup)?.0 != 0)
    }

    /// Does as [`Expression::put_in_key`], unless the plain evaluator must be asked.
    #[inline]
    pub fn put_in_key(&mut self, semigroup: &Packed, key: &mut Vec<i64>) -> Option<()> {
        if self.expression.is_number() {
            let (numerator, denominator) = self.evaluate(semigroup)?;
            key.push(numerator);
            key.extend((!self.expression.is_integer()).then_some(denominator));
        } else {
            self.begin(semigroup)?;
            let Root::List(list) = self.root.as_ref()? else { return None };
            let items = list.get(&mut self.state)?;
            key.push(items.len() as i64);
            key.extend(items.iter().map(|&item| i64::from(item)));
        }
        (key.len() <= MAX_KEY_ITEMS).then_some(())
    }

    #[inline(always)]
    fn begin(&mut self, semigroup: &Packed) -> Option<()> {
        if self.may_take_long && is_interrupted()
            || !self.is_within_limits && !self.keeps_limits_on(semigroup)
        {
            return None;
        }
        self.state.begin(semigroup)
    }

    fn run(&mut self, semigroup: &Packed) -> Option<(i64, i64)> {
        self.begin(semigroup)?;
        match self.root.as_ref()? {
            Root::Integer(root) => Some((root.get(&mut self.state)?, 1)),
            Root::Fraction(root) => root(&mut self.state),
            Root::List(_) => None,
        }
    }

    /// Steps are not counted here, so they must be bounded beforehand.
    #[cold]
    fn keeps_limits_on(&self, semigroup: &Packed) -> bool {
        let exactly = |invariant: Invariant| {
            invariant.of_packed(semigroup).map_or(-i64::MAX..=i64::MAX, |value| value..=value)
        };
        let ranges = Ranges::of_class(exactly(Genus), exactly(Multiplicity), exactly(Frobenius));
        let reads = self.expression.reads();
        let known = [
            (EmbeddingDimension, reads.needs_generators()),
            (Type, reads.needs_pseudo_frobenius()),
        ];
        let known =
            known.into_iter().filter_map(|(invariant, is_known)| is_known.then_some(invariant));
        let ranges =
            known.fold(ranges, |ranges, invariant| ranges.with(invariant, exactly(invariant)));
        bounds::is_within_limits(&self.expression.root, &ranges)
    }
}

/// Sorts each run of conjuncts that cannot fail, so that no fault comes or goes.
fn cheap_conjuncts_first(mut root: Node, ranges: &Ranges) -> Node {
    if let (Form::Logic(Connective::And, conjuncts), &syntax::Type::TRUTH) =
        (&mut root.form, &root.type_)
    {
        let is_safe = |conjunct: &Node| !bounds::outlook(conjunct, ranges).may_fail;
        for run in conjuncts.split_mut(|conjunct| !is_safe(conjunct)) {
            // By the order of magnitude, which keeps the typed order among equals.
            run.sort_by_cached_key(|conjunct| {
                let is_slow = conjunct.reads().iter().any(Invariant::is_slow_when_packed);
                (bounds::most_steps(conjunct, ranges) / 32 + u64::from(is_slow)).checked_ilog2()
            });
        }
    }
    root
}
