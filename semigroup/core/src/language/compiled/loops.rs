//! Compiles loops. The code of one says whether it ran to its end.

use super::batch::{Batch, Body};
use super::compiler::Compiler;
use super::filters::{self, Filter};
use super::fractions;
use super::lanes::CAPACITY;
use super::linear::Linear;
use super::sink::Sink;
use super::state::{Code, Int, List, Register, State, code};
use super::words::try_each;
use crate::language::syntax::{
    Clause, Collection, Connective, Form, Function, Node, Type, Variable,
};
use std::sync::Arc;

/// A comprehension while its clauses are compiled.
struct Nest<'n> {
    item: &'n Node,
    sink: Sink,
    /// The variables so far.
    slots: Vec<usize>,
    /// To be flushed at the end.
    gathering: Option<Arc<Batch>>,
}

/// What a loop does with the values that its filters have let through.
enum Rest {
    /// Any value ends the loop.
    Stop,
    /// The item is kx + a.
    Line(i64, Int, Sink),
    Batch(Arc<Batch>),
    OneByOne(Register, Code<bool>),
}

impl Rest {
    #[inline(always)]
    fn over_set(&self, state: &mut State, set: u128) -> Option<bool> {
        match self {
            _ if set == 0 => Some(true),
            Self::Stop => Some(false),
            Self::Line(k, a, sink) => a.get(state).and_then(|a| sink.take_line(state, set, *k, a)),
            Self::Batch(batch) => batch.pass_set(state, set),
            Self::OneByOne(x, body) => try_each(set, |value| {
                *state.register(*x) = value.into();
                body(state)
            }),
        }
    }
}

fn over_list(list: List, x: Register, body: Code<bool>, batch: Option<Arc<Batch>>) -> Code<bool> {
    code(move |state| {
        let length = list.get(state)?.len();
        match &batch {
            Some(batch) if length <= CAPACITY => return batch.pass_list(state, list.buffer),
            Some(batch) => batch.flush(state)?,
            None => true,
        };
        for place in 0..length {
            *state.register(x) = state.lists[list.buffer][place].into();
            if !body(state)? {
                return Some(false);
            }
        }
        Some(true)
    })
}

impl Compiler {
    /// Gives the sink the items of any collection.
    pub fn feed(&mut self, node: &Node, sink: Sink) -> Option<Code<bool>> {
        // A list is made whole before it is read, so a fault after the deciding item counts.
        let streams = match node.type_.collection()? {
            Collection::Generator => true,
            Collection::List => !matches!(sink, Sink::Until(_)),
            Collection::Set => false,
        };
        if streams && matches!(node.form, Form::Comprehension(..) | Form::Items(_)) {
            return self.produce(node, sink);
        }
        let slot = usize::MAX - self.new_site();
        let item =
            Node::new(Form::Variable(Variable { name: "".into(), slot }), Type::INTEGER, 0..0);
        self.for_each(
            slot,
            node,
            &[],
            &mut Nest { item: &item, sink, slots: Vec::new(), gathering: None },
        )
    }

    /// Gives the sink the items of a comprehension or a display, repeats included.
    pub fn produce(&mut self, node: &Node, sink: Sink) -> Option<Code<bool>> {
        match &node.form {
            Form::Comprehension(item, clauses) => self.comprehension(item, clauses, sink),
            Form::Items(items) => {
                let items: Vec<_> =
                    items.iter().map(|item| self.give(item, sink)).collect::<Option<_>>()?;
                Some(code(move |state| items.iter().try_fold(true, |_, item| item(state))))
            }
            _ => None,
        }
    }

    pub fn comprehension(
        &mut self,
        item: &Node,
        clauses: &[Clause],
        sink: Sink,
    ) -> Option<Code<bool>> {
        let mut nest = Nest { item, sink, slots: Vec::new(), gathering: None };
        let run = self.clauses(clauses, &mut nest)?;
        let Some(batch) = nest.gathering else { return Some(run) };
        Some(code(move |state| {
            batch.clear(state);
            run(state).and_then(|_| batch.flush(state))
        }))
    }

    /// They begin with a `for`, if there are any.
    fn clauses(&mut self, clauses: &[Clause], nest: &mut Nest) -> Option<Code<bool>> {
        match clauses {
            [Clause::For(variable, source), rest @ ..] => {
                self.for_each(variable.slot, source, rest, nest)
            }
            _ => self.give(nest.item, nest.sink),
        }
    }

    fn give(&mut self, item: &Node, sink: Sink) -> Option<Code<bool>> {
        item.type_.is_number().then_some(())?;
        if let Sink::FoldFractions(function, [numerator, denominator]) = sink {
            let item = self.fraction(item)?;
            return Some(code(move |state| {
                let (next, total) =
                    (item(state)?, (*state.register(numerator), *state.register(denominator)));
                (*state.register(numerator), *state.register(denominator)) =
                    fractions::fold(function, total, next)?;
                Some(true)
            }));
        }
        let item = if let Sink::Until(_) = sink { self.truth(item) } else { self.integer(item) }?;
        Some(code(move |state| item.get(state).and_then(|item| sink.take(state, item))))
    }

    /// One `for`, with the clauses after it.
    fn for_each(
        &mut self,
        slot: usize,
        source: &Node,
        clauses: &[Clause],
        nest: &mut Nest,
    ) -> Option<Code<bool>> {
        let (list, set, x) = (self.list(source)?, self.bits(source), self.variable(slot)?);
        let leading = clauses.iter().take_while(|clause| matches!(clause, Clause::If(_))).count();
        let conditions: Vec<&Node> =
            clauses[..leading].iter().flat_map(|clause| clause.node().conjuncts()).collect();
        let (is_innermost, item, sink) = (leading == clauses.len(), nest.item, nest.sink);
        nest.slots.push(slot);
        self.repeated(|compiler| {
            let inner = compiler.clauses(&clauses[leading..], nest)?;
            // The loop from some condition on, one round at a time and as a batch.
            let mut from = |compiler: &mut Self, first: usize, may_gather: bool| {
                let conditions = &conditions[first..];
                let body = Body {
                    conditions,
                    item,
                    sink,
                    code: compiler.guarded(conditions, inner.clone())?,
                };
                let may_gather =
                    may_gather && nest.slots.len() > 1 && !matches!(sink, Sink::Until(_));
                if is_innermost && may_gather {
                    nest.gathering = compiler.batch(&nest.slots, &body);
                }
                let batch = nest.gathering.clone().filter(|_| is_innermost && may_gather);
                let batch =
                    batch.or_else(|| is_innermost.then(|| compiler.batch(&[slot], &body))?);
                Some((body.code, batch))
            };
            let (body, batch) = from(compiler, 0, set.is_none())?;
            let general = over_list(list, x, body, batch);
            let Some(set) = set else { return Some(general) };

            let mut filters: Vec<Filter> =
                conditions.iter().map_while(|condition| compiler.filter(condition, slot)).collect();
            let filtered = filters.len();
            let by_words = (is_innermost && filtered == conditions.len())
                .then(|| compiler.by_words(slot, item, sink, &mut filters));
            let rest = by_words.flatten().or_else(|| {
                from(compiler, filtered, true)
                    .map(|(body, batch)| batch.map_or(Rest::OneByOne(x, body), Rest::Batch))
            })?;
            let filter =
                (!filters.is_empty()).then(|| filters::connected(Connective::And, filters));
            let site = compiler.new_site();
            Some(code(move |state| {
                let chosen = state.attempt(site, |state| match (set.get(state)?, &filter) {
                    (set @ 1.., Some(filter)) => filter.apply(state, set),
                    (set, _) => Some(set),
                });
                match (chosen, &rest) {
                    (Some(set), _) => rest.over_set(state, set),
                    // The rounds that wait come first, to keep the order of a list.
                    (None, Rest::Batch(batch)) => batch.flush(state).and_then(|_| general(state)),
                    (None, _) => general(state),
                }
            }))
        })
    }

    fn guarded(&mut self, conditions: &[&Node], body: Code<bool>) -> Option<Code<bool>> {
        let conditions: Vec<Int> =
            conditions.iter().map(|condition| self.truth(condition)).collect::<Option<_>>()?;
        if conditions.is_empty() {
            return Some(body);
        }
        Some(code(move |state| {
            for condition in &conditions {
                if condition.get(state)? == 0 {
                    return Some(true);
                }
            }
            body(state)
        }))
    }

    /// An item that needs no loop: a condition, which joins the filters, or kx + a.
    fn by_words(
        &mut self,
        slot: usize,
        item: &Node,
        sink: Sink,
        filters: &mut Vec<Filter>,
    ) -> Option<Rest> {
        match sink {
            Sink::Until(truth) => {
                let filter = self.filter(item, slot)?;
                filters.push(if truth { filter } else { filter.negated() });
                Some(Rest::Stop)
            }
            Sink::Fold(Function::Sum, _) if item.type_ == Type::TRUTH => {
                filters.push(self.filter(item, slot)?);
                Some(Rest::Line(0, Int::constant(1), sink))
            }
            _ => {
                let (k, rest) = item.type_.is_integer().then(|| Linear::of(item))?.split(slot)?;
                Some(Rest::Line(k, self.sum(&rest)?, sink))
            }
        }
    }
}
