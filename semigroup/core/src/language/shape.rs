//! Finds the forms of expression that can be counted with no semigroup in hand: tests of single
//! integers, and linear combinations of sums over the gaps.

use super::expression::Expression;
use super::fraction::{Exact, Fraction};
use super::plain::{self, Cell, Subject};
use super::syntax::{Clause, Collection, Form, Function, Node, Operator, Relation};
use crate::model::invariant::{Invariant, Reads};

impl Node {
    fn follows_from_class(&self) -> bool {
        self.reads().follows_from_class()
    }

    /// For a chain that ends in `x in S`, `x in gaps` or a negation, where the class fixes x: that
    /// x, and the relation.
    fn final_test(&self) -> Option<(&Self, Relation)> {
        let (left, relation, right) = self.links().last()?;
        let mut has_variable = false;
        left.visit(&mut |node| has_variable |= node.as_slot().is_some());
        let is_test = relation.is_membership()
            && matches!(right.as_invariant(), Some(Invariant::Members | Invariant::Gaps))
            && left.type_.is_number();
        (is_test && !has_variable && left.follows_from_class()).then_some((left, relation))
    }

    fn reads_besides_tests(&self, tested: &mut Vec<Expression>) -> Reads {
        let mut children = self.form.children();
        if let Some((integer, _)) = self.final_test() {
            tested.push(Expression::of(integer.clone()));
            children.pop();
        }
        let own = self.own_reads();
        children.iter().fold(own, |reads, child| reads | child.reads_besides_tests(tested))
    }

    /// Whether it is linear in those of its operands that do not follow from the class.
    fn is_linear(&self) -> bool {
        match &self.form {
            Form::Negate(_) | Form::Arithmetic(Operator::Add | Operator::Subtract, ..) => true,
            Form::Arithmetic(Operator::Multiply, left, right) => {
                left.follows_from_class() || right.follows_from_class()
            }
            Form::Arithmetic(Operator::Divide, _, right) => right.follows_from_class(),
            _ => false,
        }
    }

    fn atoms(&self, atoms: &mut Vec<Expression>) {
        match self {
            _ if self.follows_from_class() => {}
            _ if self.is_linear() => self.form.children().iter().for_each(|part| part.atoms(atoms)),
            _ => atoms.push(Expression::of(self.clone())),
        }
    }

    fn with_atoms(&self, cell: &Cell, next_atom: &mut dyn FnMut() -> i128) -> Option<Fraction> {
        match &self.form {
            _ if self.follows_from_class() => plain::evaluate(self, Subject::Cell(cell)).ok(),
            Form::Negate(operand) => operand.with_atoms(cell, next_atom)?.negated(),
            Form::Arithmetic(operator, left, right) if self.is_linear() => {
                let left = left.with_atoms(cell, next_atom)?;
                plain::apply(*operator, left, right.with_atoms(cell, next_atom)?)
            }
            _ => Some(next_atom().into()),
        }
    }
}

impl Expression {
    /// What it reads besides its tests of single integers, which go to `tested`. Such a test is
    /// `x in S` or `x in gaps`, or a negation, for an x that follows from the class.
    pub fn reads_besides_tests(&self, tested: &mut Vec<Self>) -> Reads {
        self.root.reads_besides_tests(tested)
    }

    /// The x of a condition that is just `x in S`, if it follows from the class.
    pub fn demanded_member(&self) -> Option<Self> {
        let (integer, relation) = self.root.final_test()?;
        let [(_, _, set)] = self.root.links().collect::<Vec<_>>()[..] else { return None };
        (relation == Relation::In && set.as_invariant() == Some(Invariant::Members))
            .then(|| Self::of(integer.clone()))
    }

    /// The least parts of which it is a linear combination, with coefficients and a constant that
    /// follow from the class. Those of `(weight - e) / g` are `weight` and `e`.
    pub fn atoms(&self) -> Vec<Self> {
        let mut atoms = Vec::new();
        self.root.atoms(&mut atoms);
        atoms
    }

    /// The constant of that combination for a class, and the coefficient of one of its atoms.
    pub fn constant_and_coefficient(&self, class: &Cell, atom: usize) -> Option<[Fraction; 2]> {
        let constant = self.root.with_atoms(class, &mut || 0)?;
        let mut places = 0..;
        let with_one = self.root.with_atoms(class, &mut || (places.next() == Some(atom)).into())?;
        Some([constant, with_one.minus(constant)?])
    }

    /// If it is written as a sum over the gaps, of integers that follow from the gap and the class:
    /// what it reads of the class.
    pub fn reads_as_sum_over_gaps(&self) -> Option<Reads> {
        let Form::Call(Function::Sum | Function::Len, arguments) = &self.root.form else {
            return None;
        };
        let is_gaps = |node: &Node| node.as_invariant() == Some(Invariant::Gaps);
        let reads = match &arguments[..] {
            [list] if is_gaps(list) => Reads::NONE,
            [list] if list.type_.collection() != Some(Collection::Set) => {
                let Form::Comprehension(_, clauses) = &list.form else { return None };
                matches!(&clauses[0], Clause::For(_, source) if is_gaps(source)).then_some(())?;
                list.form.children()[1..].iter().fold(Reads::NONE, |all, part| all | part.reads())
            }
            _ => return None,
        };
        (self.is_integer() && reads.follows_from_class()).then_some(reads)
    }
}
