//! Compiles sets and ascending lists to bit sets. They give up at run time if an item does not
//! fit, and their users then turn to `lists`.

use super::compiler::Compiler;
use super::filters;
use super::sink::Sink;
use super::state::{Bits, Code, Int, code};
use super::words::{Wide, count, try_each, without_highest, without_lowest};
use crate::language::syntax::{
    Algebraic, Clause, Collection, Connective, Form, Function, Node, Operator, Type,
};
use crate::model::invariant::Invariant;

fn is_set(node: &Node) -> bool {
    node.type_.collection() == Some(Collection::Set)
}

pub(super) fn holds_integers(node: &Node) -> bool {
    node.type_.item().is_some_and(Type::is_integer)
}

impl Compiler {
    /// A collection that is ascending and without repeats.
    pub fn bits(&mut self, node: &Node) -> Option<Bits> {
        // The state has these four at hand.
        match node.as_invariant() {
            Some(Invariant::Gaps) => return Some(Bits::Field(0)),
            Some(Invariant::Generators) => return Some(Bits::Field(1)),
            Some(Invariant::PseudoFrobenius) => return Some(Bits::Field(2)),
            Some(Invariant::SmallElements) => {
                self.state.reads_small_elements = true;
                return Some(Bits::Field(3));
            }
            _ => holds_integers(node).then_some(())?,
        }
        if let Form::Call(Function::Range, arguments) = &node.form {
            let [start, stop, step] = self.range_parts(arguments)?;
            return (step.as_constant() == Some(1)).then_some(Bits::Range(start, stop));
        }
        self.once(
            node,
            |compiler| &mut compiler.bit_sets,
            |compiler| {
                let set = compiler.bits_operation(node)?;
                if !compiler.is_worth_keeping(node) {
                    return Some(Bits::Code(set));
                }
                let (site, kept) = (compiler.new_site(), compiler.new_set());
                Some(Bits::Code(code(move |state| {
                    if !state.is_stamped(site) {
                        state.sets[kept].0[0] = set(state)?;
                        state.stamp(site);
                    }
                    Some(state.sets[kept].0[0])
                })))
            },
        )
    }

    fn bits_operation(&mut self, node: &Node) -> Option<Code<u128>> {
        Some(match &node.form {
            Form::Invariant(list, _) => {
                let set = list.packed_set()?;
                code(move |state| Some(set(&state.semigroup)))
            }
            _ if is_set(node) => {
                let set = self.wide(node)?;
                code(move |state| set(state)?.narrow())
            }
            Form::Algebra(function, _, arguments) => match function {
                Algebraic::Difference => self.difference_bits(arguments),
                Algebraic::GeneratorsOf => self.generators_bits(&arguments[0]),
                Algebraic::Lengths => self.lengths_bits(&arguments[0]),
                _ => None,
            }?,
            Form::Comprehension(item, clauses) => self.subset(item, clauses)?,
            Form::Call(Function::Sorted, arguments) => {
                let set = self.bits(&arguments[0])?;
                code(move |state| set.get(state))
            }
            Form::Slice(list, parts) if parts[2].is_none() => {
                let (set, [start, stop, _]) = (self.bits(list)?, self.slice_parts(parts)?);
                code(move |state| {
                    let whole = set.get(state)?;
                    let first = |place: i64| match place {
                        0.. => whole ^ without_lowest(whole, place as u64),
                        _ => without_highest(whole, place.unsigned_abs()),
                    };
                    let mut end = |end: &Option<Int>, otherwise| {
                        end.as_ref().map_or(Some(otherwise), |end| end.get(state).map(first))
                    };
                    Some(!end(&start, 0)? & end(&stop, whole)?)
                })
            }
            _ => return None,
        })
    }

    /// `x for x in A if ...`
    fn subset(&mut self, item: &Node, clauses: &[Clause]) -> Option<Code<u128>> {
        let [Clause::For(variable, source), conditions @ ..] = clauses else { return None };
        let is_condition = |clause: &Clause| matches!(clause, Clause::If(_));
        (item.as_slot() == Some(variable.slot) && conditions.iter().all(is_condition))
            .then_some(())?;
        let (source, x) = (self.bits(source)?, self.variable(variable.slot)?);
        let filters = conditions.iter().map(Clause::node).map(|condition| {
            self.repeated(|compiler| {
                compiler.filter(condition, variable.slot).or_else(|| {
                    let truth = compiler.truth(condition)?;
                    filters::filter(move |state, mut set| {
                        try_each(set, |value| {
                            *state.register(x) = value.into();
                            set ^= u128::from(truth.get(state)? == 0) << value;
                            Some(true)
                        })?;
                        Some(set)
                    })
                })
            })
        });
        let filter = filters::connected(Connective::And, filters.collect::<Option<_>>()?);
        Some(code(move |state| {
            source
                .get(state)
                .and_then(|set| if set == 0 { Some(0) } else { filter.apply(state, set) })
        }))
    }

    /// The same as `wide`, where that is quicker than going through a list once.
    pub fn quick_wide(&mut self, node: &Node) -> Option<Code<Wide>> {
        let is_quick = matches!(node.form, Form::Comprehension(..))
            || self.is_worth_keeping(node)
            || self.bits(node).is_some();
        is_quick.then(|| self.wide(node))?
    }

    /// The set of the items of any collection.
    pub fn wide(&mut self, node: &Node) -> Option<Code<Wide>> {
        holds_integers(node).then_some(())?;
        self.once(
            node,
            |compiler| &mut compiler.wide_sets,
            |compiler| {
                let set = compiler.wide_operation(node)?;
                if !compiler.is_worth_keeping(node) {
                    return Some(set);
                }
                let (site, kept) = (compiler.new_site(), compiler.new_set());
                Some(code(move |state| {
                    if !state.is_stamped(site) {
                        state.sets[kept] = set(state)?;
                        state.stamp(site);
                    }
                    Some(state.sets[kept])
                }))
            },
        )
    }

    fn wide_operation(&mut self, node: &Node) -> Option<Code<Wide>> {
        let run: fn(&mut Self, &Node, Sink) -> Option<Code<bool>> = match &node.form {
            Form::Call(Function::Set | Function::Sorted, arguments) => {
                return self.wide(&arguments[0]);
            }
            Form::Arithmetic(operator, left, right) => {
                let (is_union, left, right) =
                    (*operator == Operator::Add, self.wide(left)?, self.wide(right)?);
                return Some(code(move |state| {
                    let (left, right) = (left(state)?.0, right(state)?.0);
                    let part = |part: usize| {
                        if is_union { left[part] | right[part] } else { left[part] & !right[part] }
                    };
                    Some(Wide(std::array::from_fn(part)))
                }));
            }
            Form::Comprehension(item, clauses) => match self.sumset(item, clauses) {
                Some(sumset) => return Some(sumset),
                None => Self::produce,
            },
            Form::Items(_) => Self::produce,
            _ if is_set(node) => return None,
            _ => match self.bits(node) {
                Some(set @ Bits::Field(_)) => {
                    return Some(code(move |state| set.get(state).map(Wide::of)));
                }
                _ => Self::feed,
            },
        };
        let target = self.new_set();
        let run = run(self, node, Sink::Set(target))?;
        Some(code(move |state| {
            state.sets[target] = Wide::default();
            run(state).map(|_| state.sets[target])
        }))
    }

    /// The number of items, if they make a bit set.
    pub fn cardinality(&mut self, node: &Node) -> Option<Code<i64>> {
        if is_set(node) {
            let set = self.wide(node)?;
            return Some(code(move |state| Some(set(state)?.len())));
        }
        let set = self.bits(node)?;
        Some(code(move |state| set.get(state).map(count)))
    }
}
