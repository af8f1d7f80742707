//! Compiles ideals, and what is asked of them.

use super::compiler::Compiler;
use super::ideal_bits::IdealBits;
use super::state::{Code, Ideal, Int, code, filling};
use super::words::each;
use crate::language::limits::MAX_ITEMS;
use crate::language::syntax::{Algebraic, Form, Node, Operator, Relation};

/// `apply` is given the gaps too.
fn binary<T>(
    [left, right]: [Ideal; 2],
    apply: impl Fn(IdealBits, IdealBits, u128) -> Option<T> + Send + Sync + 'static,
) -> Code<T> {
    code(move |state| apply(left.get(state)?, right.get(state)?, state.semigroup.gaps))
}

impl Compiler {
    pub fn ideal(&mut self, node: &Node) -> Option<Ideal> {
        match node.form {
            Form::Invariant(..) => return Some(Ideal::Semigroup),
            Form::Algebra(Algebraic::MaximalIdeal, ..) => return Some(Ideal::Maximal),
            _ => {}
        }
        self.once(
            node,
            |compiler| &mut compiler.ideals,
            |compiler| {
                let compute = compiler.ideal_operation(node)?;
                // A definition that is used twice is written out twice, so all are worth keeping.
                Some(match node.is_closed() {
                    true => Ideal::Kept(compiler.new_site(), compiler.new_ideal(), compute),
                    false => Ideal::Code(compute),
                })
            },
        )
    }

    fn both(&mut self, left: &Node, right: &Node) -> Option<[Ideal; 2]> {
        Some([self.ideal(left)?, self.ideal(right)?])
    }

    fn ideal_operation(&mut self, node: &Node) -> Option<Code<IdealBits>> {
        Some(match &node.form {
            Form::Choice(parts) => {
                let (condition, branches) =
                    (self.truth(&parts[0])?, self.both(&parts[1], &parts[2])?);
                code(move |state| branches[usize::from(condition.get(state)? == 0)].get(state))
            }
            Form::Arithmetic(operator, left, right) => {
                self.ideal_arithmetic(*operator, left, right)?
            }
            Form::Algebra(Algebraic::CanonicalIdeal, ..) => {
                code(|state| Some(IdealBits::canonical(state.semigroup.gaps)))
            }
            Form::Algebra(Algebraic::Ideal, _, arguments) => {
                let generators = self.list(&arguments[0])?;
                code(move |state| {
                    let gaps = state.semigroup.gaps;
                    IdealBits::generated(generators.get(state)?, gaps)
                })
            }
            Form::Algebra(Algebraic::Union, _, ideals) => {
                binary(self.both(&ideals[0], &ideals[1])?, |x, y, _| Some(x.union(y)))
            }
            Form::Algebra(Algebraic::Intersection, _, ideals) => {
                binary(self.both(&ideals[0], &ideals[1])?, |x, y, _| x.intersection(y))
            }
            _ => return None,
        })
    }

    fn ideal_arithmetic(
        &mut self,
        operator: Operator,
        left: &Node,
        right: &Node,
    ) -> Option<Code<IdealBits>> {
        let (ideal, number) = if left.type_.is_ideal() { (left, right) } else { (right, left) };
        if number.type_.is_ideal() {
            let both = self.both(left, right)?;
            return Some(match operator {
                Operator::Add => binary(both, IdealBits::sum),
                _ => binary(both, IdealBits::minus),
            });
        }
        let (ideal, number) = (self.ideal(ideal)?, self.integer(number)?);
        Some(code(move |state| {
            let (ideal, number) = (ideal.get(state)?, number.get(state)?);
            match operator {
                Operator::Add => ideal.shifted(number),
                Operator::Subtract => ideal.shifted(number.checked_neg()?),
                _ => ideal.multiple(number, state.semigroup.gaps),
            }
        }))
    }

    /// Compares two ideals by inclusion.
    pub fn ideal_relation(&mut self, left: &Node, relation: Relation, right: &Node) -> Option<Int> {
        Some(Int::Code(binary(self.both(left, right)?, move |x, y, _| {
            Some(relation.accepts_inclusions(x.is_subset(y), y.is_subset(x)).into())
        })))
    }

    pub fn difference_length(&mut self, ideals: &[Node]) -> Option<Int> {
        let both = self.both(&ideals[0], &ideals[1])?;
        Some(Int::Code(binary(both, |x, y, _| Some(x.count_outside(y)))))
    }

    pub fn difference_bits(&mut self, ideals: &[Node]) -> Option<Code<u128>> {
        Some(binary(self.both(&ideals[0], &ideals[1])?, |x, y, _| {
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
