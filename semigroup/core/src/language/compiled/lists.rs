//! Compiles lists of integers, and what is asked of them.

use super::compiler::Compiler;
use super::sets::holds_integers;
use super::sink::Sink;
use super::state::{Code, Int, List, code, filling};
use super::words::{each, without_highest, without_lowest};
use crate::language::limits::MAX_ITEMS;
use crate::language::plain::{range_length, slice_places};
use crate::language::syntax::{Algebraic, Collection, Form, Function, Node, Relation, Type};

impl Compiler {
    /// Any collection of integers. A set is ascending.
    pub fn list(&mut self, node: &Node) -> Option<List> {
        holds_integers(node).then_some(())?;
        self.once(
            node,
            |compiler| &mut compiler.lists,
            |compiler| {
                let buffer = compiler.new_list();
                let site = node.is_closed().then(|| compiler.new_site());
                let fill = match (
                    compiler.list_from_bits(node, buffer),
                    compiler.list_operation(node, buffer),
                ) {
                    (Some(quick), Some(general)) => {
                        let site = compiler.new_site();
                        code(move |state| state.attempt(site, &*quick).or_else(|| general(state)))
                    }
                    (quick, general) => quick.or(general)?,
                };
                Some(List { buffer, site, fill })
            },
        )
    }

    fn list_from_bits(&mut self, node: &Node, buffer: usize) -> Option<Code<()>> {
        if node.type_.collection() == Some(Collection::Set) {
            let set = self.wide(node)?;
            return Some(filling(buffer, move |state, items| {
                set(state).map(|set| set.each(|x| items.push(x)))
            }));
        }
        let set = self.bits(node)?;
        Some(filling(buffer, move |state, items| {
            set.get(state).map(|set| each(set, |x| items.push(x as i32)))
        }))
    }

    fn list_operation(&mut self, node: &Node, buffer: usize) -> Option<Code<()>> {
        let is_set = node.type_.collection() == Some(Collection::Set);
        Some(match &node.form {
            &Form::Invariant(list, _) if self.bits(node).is_none() => {
                filling(buffer, move |state, items| list.packed_items(&state.semigroup, items))
            }
            Form::Call(Function::Range, arguments) => {
                let parts = self.range_parts(arguments)?;
                filling(buffer, move |state, items| {
                    let mut part = |place: usize| i32::try_from(parts[place].get(state)?).ok();
                    let (start, stop, step) =
                        (part(0)?, part(1)?, part(2).filter(|&step| step != 0)?);
                    let length = range_length(start.into(), stop.into(), step.into());
                    let item = |place: i32| start.wrapping_add(place.wrapping_mul(step));
                    (length <= MAX_ITEMS.into()).then(|| items.extend((0..length as i32).map(item)))
                })
            }
            Form::Slice(list, parts) => {
                let (list, parts) = (self.list(list)?, self.slice_parts(parts)?);
                filling(buffer, move |state, items| {
                    let mut part = |place: usize| {
                        parts[place]
                            .as_ref()
                            .map_or(Some(None), |part| Some(Some(i128::from(part.get(state)?))))
                    };
                    let (ends, step) = ([part(0)?, part(1)?], part(2)?.unwrap_or(1));
                    let whole = list.get(state)?;
                    (step != 0).then(|| {
                        items
                            .extend(slice_places(whole.len(), ends, step).map(|place| whole[place]))
                    })
                })
            }
            Form::Choice(parts) => {
                let condition = self.truth(&parts[0])?;
                let branches = [self.list(&parts[1])?, self.list(&parts[2])?];
                filling(buffer, move |state, items| {
                    let branch = &branches[usize::from(condition.get(state)? == 0)];
                    branch.get(state).map(|chosen| items.extend(chosen))
                })
            }
            Form::Arithmetic(_, left, right) => {
                let (left, right) = (self.list(left)?, self.list(right)?);
                filling(buffer, move |state, items| {
                    items.extend(left.get(state)?);
                    right.get(state).map(|right| match is_set {
                        true => items.retain(|item| right.binary_search(item).is_err()),
                        false => items.extend(right),
                    })
                })
            }
            Form::Algebra(function, _, arguments) => match function {
                Algebraic::Difference => self.difference_list(arguments, buffer),
                Algebraic::GeneratorsOf => self.generators_list(&arguments[0], buffer),
                Algebraic::Lengths => self.lengths_list(&arguments[0], buffer),
                _ => self.apery_list(&arguments[0], buffer),
            }?,
            Form::Comprehension(..) | Form::Items(_) | Form::Call(..) => {
                let is_sorted = is_set || matches!(node.form, Form::Call(..));
                let run = match &node.form {
                    Form::Call(_, arguments) => self.feed(&arguments[0], Sink::List(buffer)),
                    _ => self.produce(node, Sink::List(buffer)),
                }?;
                code(move |state| {
                    state.lists[buffer].clear();
                    run(state)?;
                    if is_sorted {
                        state.lists[buffer].sort_unstable();
                    }
                    if is_set {
                        state.lists[buffer].dedup();
                    }
                    Some(())
                })
            }
            _ => return None,
        })
    }

    pub fn range_parts(&mut self, arguments: &[Node]) -> Option<[Int; 3]> {
        let mut parts = [0, 0, 1].map(Int::constant);
        for (part, argument) in parts[usize::from(arguments.len() == 1)..].iter_mut().zip(arguments)
        {
            *part = self.integer(argument)?;
        }
        Some(parts)
    }

    pub fn slice_parts(&mut self, parts: &[Option<Node>; 3]) -> Option<[Option<Int>; 3]> {
        let mut part = |place: usize| {
            parts[place].as_ref().map_or(Some(None), |part| self.integer(part).map(Some))
        };
        Some([part(0)?, part(1)?, part(2)?])
    }

    /// The quick way if there is one and it does not give up, and otherwise the general one.
    fn either(&mut self, quick: Option<Code<i64>>, general: Int) -> Int {
        let Some(quick) = quick else { return general };
        let site = self.new_site();
        Int::of(move |state| state.attempt(site, &*quick).or_else(|| general.get(state)))
    }

    pub fn length(&mut self, node: &Node) -> Option<Int> {
        if let Form::Algebra(Algebraic::Difference, _, ideals) = &node.form {
            return self.difference_length(ideals);
        }
        if let (Form::Comprehension(item, clauses), Some(Collection::List)) =
            (&node.form, node.type_.collection())
            && self.cannot_fail(item)
        {
            let one = Node::new(Form::Literal(1), Type::INTEGER, 0..0);
            return self.folded(Function::Sum, |compiler, sink| {
                compiler.comprehension(&one, clauses, sink)
            });
        }
        let (quick, list) = (self.cardinality(node), self.list(node)?);
        Some(self.either(quick, Int::of(move |state| Some(list.get(state)?.len() as i64))))
    }

    fn cannot_fail(&mut self, node: &Node) -> bool {
        match &node.form {
            Form::Items(items) => items.iter().all(|item| self.cannot_fail(item)),
            _ => node.type_.is_integer() && matches!(self.integer(node), Some(Int::Simple(..))),
        }
    }

    pub fn item(&mut self, node: &Node, index: &Node) -> Option<Int> {
        let (list, index) = (self.list(node)?, self.integer(index)?);
        let near_an_end = index.as_constant().filter(|index| (-8..8).contains(index));
        let quick = near_an_end.and_then(|index| {
            let set = self.bits(node)?;
            Some(code(move |state| match (set.get(state)?, index) {
                (set, 0..) => Some(without_lowest(set, index as u64).trailing_zeros().into())
                    .filter(|&x| x < 128),
                (set, _) => without_highest(set, !index as u64).checked_ilog2().map(i64::from),
            }))
        });
        let general = Int::of(move |state| {
            let (index, items) = (index.get(state)?, list.get(state)?);
            let place = if index < 0 { index + items.len() as i64 } else { index };
            items.get(usize::try_from(place).ok()?).map(|&item| item.into())
        });
        Some(self.either(quick, general))
    }

    /// Compares two lists, or two sets by inclusion.
    pub fn list_relation(&mut self, left: &Node, relation: Relation, right: &Node) -> Option<Int> {
        let is_set = left.type_.collection() == Some(Collection::Set);
        let is_about_items = is_set
            || matches!(relation, Relation::Equal | Relation::Unequal)
                && self.bits(left).is_some()
                && self.bits(right).is_some();
        let quick = is_about_items.then(|| self.wide(left).zip(self.wide(right))).flatten().map(
            |(left, right)| {
                code(move |state| {
                    let (left, right) = (left(state)?.0, right(state)?.0);
                    let is_within = |small: [u128; 3], large: [u128; 3]| {
                        (0..3).all(|part| small[part] & !large[part] == 0)
                    };
                    Some(
                        relation
                            .accepts_inclusions(is_within(left, right), is_within(right, left))
                            .into(),
                    )
                })
            },
        );
        let (left, right) = (self.list(left)?, self.list(right)?);
        let general = Int::of(move |state| {
            left.get(state)?;
            right.get(state)?;
            let (left, right) = (&state.lists[left.buffer], &state.lists[right.buffer]);
            let is_within = |small: &[i32], large: &[i32]| {
                small.iter().all(|item| large.binary_search(item).is_ok())
            };
            Some(i64::from(match is_set {
                true => relation.accepts_inclusions(is_within(left, right), is_within(right, left)),
                false => relation.accepts(left.cmp(right)),
            }))
        });
        Some(self.either(quick, general))
    }
}
