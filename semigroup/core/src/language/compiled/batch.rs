//! Gathers the rounds of an innermost loop into columns, and runs its body on all of them at once.
//!
//! Inner loops are short, so where no item can end the loop, one batch takes the rounds of many
//! passes, with a column for each variable of the comprehension.

use super::columns::{Operation, columns_needed};
use super::compiler::Compiler;
use super::lanes::{CAPACITY, Listed, LoopColumn};
use super::sink::Sink;
use super::state::{Code, Register, State};
use crate::language::syntax::Node;
use std::sync::Arc;

pub(super) struct Batch {
    /// The innermost variable is the last.
    variables: Vec<Register>,
    conditions: Vec<Operation>,
    item: Operation,
    sink: Sink,
    /// The same conditions and item for one round, in case the columns give up.
    body: Code<bool>,
    /// Which of the state's groups of columns it has. Those of the variables come first.
    columns: usize,
    site: usize,
}

/// A loop's body.
pub(super) struct Body<'n> {
    pub conditions: &'n [&'n Node],
    pub item: &'n Node,
    pub sink: Sink,
    pub code: Code<bool>,
}

impl Compiler {
    pub fn batch(&mut self, slots: &[usize], body: &Body) -> Option<Arc<Batch>> {
        let needed =
            body.conditions.iter().chain([&body.item]).map(|node| columns_needed(node)).max()?;
        let conditions = body.conditions.iter().map(|condition| self.column(condition, slots));
        let conditions = conditions.collect::<Option<_>>()?;
        let item = self.column(body.item, slots)?;
        let variables = slots.iter().map(|&slot| self.variable(slot)).collect::<Option<_>>()?;
        self.state.columns.push(vec![LoopColumn::NEW; slots.len() + needed]);
        let (columns, site) = (self.state.columns.len() - 1, self.new_site());
        let (sink, body) = (body.sink, body.code.clone());
        Some(Arc::new(Batch { variables, conditions, item, sink, body, columns, site }))
    }
}

impl Batch {
    /// Whether it holds rounds back from one pass to the next.
    pub fn gathers(&self) -> bool {
        self.variables.len() > 1
    }

    /// Drops what an evaluation that gave up has left.
    #[inline(always)]
    pub fn clear(&self, state: &mut State) {
        state.columns[self.columns][..self.variables.len()].iter_mut().for_each(LoopColumn::clear);
    }

    /// One pass over a set that is not empty.
    #[inline(always)]
    pub fn pass_set(&self, state: &mut State, set: u128) -> Option<bool> {
        // Counting is slower than taking the span as a bound.
        let most = (set.ilog2() + 1 - set.trailing_zeros()) as usize;
        self.pass(state, most, |_, listed, column| column.append_set(set, listed))
    }

    /// One pass over a list in a buffer, of at most `CAPACITY` items.
    pub fn pass_list(&self, state: &mut State, buffer: usize) -> Option<bool> {
        self.pass(state, state.lists[buffer].len(), |lists, _, column| {
            column.append(&lists[buffer])
        })
    }

    #[inline(always)]
    fn pass(
        &self,
        state: &mut State,
        most: usize,
        append: impl FnOnce(&[Vec<i32>], &mut Listed, &mut LoopColumn),
    ) -> Option<bool> {
        if state.columns[self.columns][0].len() + most > CAPACITY {
            self.flush(state)?;
        }
        let (inner, outer) =
            state.columns[self.columns][..self.variables.len()].split_last_mut()?;
        append(&state.lists, &mut state.listed, inner);
        for (column, &variable) in outer.iter_mut().zip(&self.variables) {
            column.repeat(state.registers[usize::from(variable)] as i32, inner.len());
        }
        if self.gathers() { Some(true) } else { self.flush(state) }
    }

    /// Runs the rounds that wait.
    pub fn flush(&self, state: &mut State) -> Option<bool> {
        let mut columns = std::mem::take(&mut state.columns[self.columns]);
        let (variables, spare) = columns.split_at_mut(self.variables.len());
        variables.iter_mut().for_each(LoopColumn::seal);
        let outcome = match state.attempt(self.site, |state| self.evaluate(state, variables, spare))
        {
            Some(true) => self.sink.take_column(state, &spare[0]),
            Some(false) => Some(true),
            None => self.one_by_one(state, variables),
        };
        variables.iter_mut().for_each(LoopColumn::clear);
        state.columns[self.columns] = columns;
        outcome
    }

    /// Leaves the items in the first spare column, and says whether there are any.
    #[inline(always)]
    fn evaluate(
        &self,
        state: &mut State,
        variables: &mut [LoopColumn],
        spare: &mut [LoopColumn],
    ) -> Option<bool> {
        for condition in &self.conditions {
            if variables[0].len() > 0 {
                condition(state, variables, spare)?;
                variables.iter_mut().for_each(|column| column.retain(&spare[0]));
            }
        }
        if variables[0].len() == 0 {
            Some(false)
        } else {
            (self.item)(state, variables, spare).map(|()| true)
        }
    }

    fn one_by_one(&self, state: &mut State, variables: &[LoopColumn]) -> Option<bool> {
        let present: Vec<i64> =
            self.variables.iter().map(|&variable| *state.register(variable)).collect();
        for round in 0..variables[0].len() {
            for (&variable, column) in self.variables.iter().zip(variables) {
                *state.register(variable) = column.items()[round].into();
            }
            if !(self.body)(state)? {
                return Some(false);
            }
        }
        self.variables
            .iter()
            .zip(present)
            .for_each(|(&variable, value)| *state.register(variable) = value);
        Some(true)
    }
}
