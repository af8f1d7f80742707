//! Compiles ideals, and what is asked of them.

use super::compiler::Compiler;
use super::ideal_bits::IdealBits;
use super::state::{Code, Ideal, Int, State, code, filling};
use super::words::each;
use crate::language::limits::MAX_ITEMS;
use crate::language::syntax::{Algebraic, Form, Node, Operator, Relation};

fn binary<T>(
    [left, right]: [Ideal; 2],
    apply: impl Fn(IdealBits, IdealBits) -> Option<T> + Send + Sync + 'static,
) -> Code<T> {
    code(move |state| apply(left.get(state)?, right.get(state)?))
}

/// Leaves an ideal in its place.
fn placing(
    place: usize,
    compute: impl Fn(&mut State, u128) -> Option<IdealBits> + Send + Sync + 'static,
) -> Option<Code<()>> {
    Some(code(move |state| {
        state.ideals[place] = compute(state, state.semigroup.gaps)?;
        Some(())
    }))
}

impl Compiler {
    pub fn ideal(&mut self, node: &Node) -> Option<Ideal> {
        self.once(
            node,
            |compiler| &mut compiler.ideals,
            |compiler| {
                let (place, site) =
                    (compiler.new_ideal(), node.is_closed().then(|| compiler.new_site()));
                Some(Ideal { place, site, fill: compiler.ideal_operation(node, place)? })
            },
        )
    }

    fn both(&mut self, left: &Node, right: &Node) -> Option<[Ideal; 2]> {
        Some([self.ideal(left)?, self.ideal(right)?])
    }

    fn ideal_operation(&mut self, node: &Node, place: usize) -> Option<Code<()>> {
        match &node.form {
            Form::Invariant(..) => placing(place, |_, gaps| Some(IdealBits::of_semigroup(gaps))),
            Form::Choice(parts) => {
                let (condition, branches) =
                    (self.truth(&parts[0])?, self.both(&parts[1], &parts[2])?);
                placing(place, move |state, _| {
                    branches[usize::from(condition.get(state)? == 0)].get(state)
                })
            }
            Form::Arithmetic(operator, left, right) => {
                self.ideal_arithmetic(*operator, left, right, place)
            }
            Form::Algebra(Algebraic::MaximalIdeal, ..) => {
                placing(place, |_, gaps| Some(IdealBits::maximal(gaps)))
            }
            Form::Algebra(Algebraic::CanonicalIdeal, ..) => {
                placing(place, |_, gaps| Some(IdealBits::canonical(gaps)))
            }
            Form::Algebra(Algebraic::Ideal, _, arguments) => {
                let generators = self.list(&arguments[0])?;
                placing(place, move |state, gaps| {
                    IdealBits::generated(generators.get(state)?, gaps)
                })
            }
            Form::Algebra(Algebraic::Union, _, ideals) => {
                let [x, y] = self.both(&ideals[0], &ideals[1])?;
                placing(place, move |state, _| Some(x.get(state)?.union(y.get(state)?)))
            }
            Form::Algebra(Algebraic::Intersection, _, ideals) => {
                let [x, y] = self.both(&ideals[0], &ideals[1])?;
                placing(place, move |state, _| x.get(state)?.intersection(y.get(state)?))
            }
            _ => None,
        }
    }

    fn ideal_arithmetic(
        &mut self,
        operator: Operator,
        left: &Node,
        right: &Node,
        place: usize,
    ) -> Option<Code<()>> {
        let (ideal, number) = if left.type_.is_ideal() { (left, right) } else { (right, left) };
        if number.type_.is_ideal() {
            let [x, y] = self.both(left, right)?;
            return match operator {
                Operator::Add => {
                    placing(place, move |state, gaps| x.get(state)?.sum(y.get(state)?, gaps))
                }
                _ => placing(place, move |state, gaps| x.get(state)?.minus(y.get(state)?, gaps)),
            };
        }
        let (ideal, number) = (self.ideal(ideal)?, self.integer(number)?);
        placing(place, move |state, gaps| {
            let (ideal, number) = (ideal.get(state)?, number.get(state)?);
            match operator {
                Operator::Add => ideal.shifted(number),
                Operator::Subtract => ideal.shifted(number.checked_neg()?),
                _ => ideal.multiple(number, gaps),
            }
        })
    }

    /// Compares two ideals by inclusion.
    pub fn ideal_relation(&mut self, left: &Node, relation: Relation, right: &Node) -> Option<Int> {
        Some(Int::Code(binary(self.both(left, right)?, move |x, y| {
            Some(relation.accepts_inclusions(x.is_subset(y), y.is_subset(x)).into())
        })))
    }

    pub fn difference_length(&mut self, ideals: &[Node]) -> Option<Int> {
        let both = self.both(&ideals[0], &ideals[1])?;
        Some(Int::Code(binary(both, |x, y| Some(x.count_outside(y)))))
    }

    pub fn difference_bits(&mut self, ideals: &[Node]) -> Option<Code<u128>> {
        Some(binary(self.both(&ideals[0], &ideals[1])?, |x, y| {
            (x.least >= 0 && y.conductor() <= 128).then(|| y.holes_from(0) & !x.holes_from(0))
        }))
    }

    pub fn difference_list(&mut self, ideals: &[Node], buffer: usize) -> Option<Code<()>> {
        let [left, right] = self.both(&ideals[0], &ideals[1])?;
        Some(filling(buffer, move |state, items| {
            let (left, right) = (left.get(state)?, right.get(state)?);
            let fits = right.conductor() - left.least <= MAX_ITEMS as i64;
            fits.then(|| left.each_outside(right, |x| items.push(x)))
        }))
    }

    pub fn generators_bits(&mut self, ideal: &Node) -> Option<Code<u128>> {
        let ideal = self.ideal(ideal)?;
        Some(code(move |state| {
            let ideal = ideal.get(state)?;
            let generators = ideal.generators(state.semigroup.gaps);
            let room = 0..=generators.leading_zeros().into();
            room.contains(&ideal.least).then(|| generators << ideal.least)
        }))
    }

    pub fn generators_list(&mut self, ideal: &Node, buffer: usize) -> Option<Code<()>> {
        let ideal = self.ideal(ideal)?;
        Some(filling(buffer, move |state, items| {
            let ideal = ideal.get(state)?;
            let generators = ideal.generators(state.semigroup.gaps);
            each(generators, |x| items.push(ideal.least as i32 + x as i32));
            Some(())
        }))
    }
}
