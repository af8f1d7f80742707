//! An expression that is worked out from the columns of a table, with no semigroup in hand.

use super::datum::Datum;
use super::expression::Expression;
use super::plain::{self, Fault};
use super::syntax::{Form, Node, Variable};
use crate::model::invariant::Invariant::{self, *};

/// What follows from other invariants of a numerical semigroup.
const FORMULAS: [(Invariant, &str); 13] = [
    (Conductor, "F + 1"),
    (Conductor, "g + k"),
    (Frobenius, "c - 1"),
    (Genus, "c - k"),
    (Rank, "c - g"),
    (Depth, "ceil(c / m)"),
    (Symmetric, "2 * g == c"),
    (PseudoSymmetric, "2 * g == c + 1"),
    (Irreducible, "2 * g <= c + 1"),
    (AlmostSymmetric, "2 * g == F + t"),
    (MaxEmbeddingDimension, "e == m"),
    (WilfNumber, "e * k - c"),
    (EliahouNumber, "(e - children) * k + children * q - c"),
];
/// How many formulas may stand inside one another.
const MOST_FORMULAS: u32 = 4;

pub(crate) struct Derived {
    root: Node,
    /// That of the first column. The expression's own variables have the slots before it.
    first_slot: usize,
}

impl Derived {
    /// An error is the name of something that the columns do not fix.
    pub fn new(expression: &Expression, columns: &[&Expression]) -> Result<Self, &'static str> {
        let mut root = Node::clone(&expression.root);
        let mut first_slot = 0;
        root.visit(&mut |node| {
            first_slot = node.form.bound().fold(first_slot, |next, own| next.max(own.slot + 1));
        });
        Columns { columns, first_slot }.replace(&mut root, MOST_FORMULAS)?;
        Ok(Self { root, first_slot })
    }

    /// `values` are those of the columns.
    pub fn evaluate(&self, values: &[Datum]) -> Result<Datum, Fault> {
        plain::evaluate_with(&self.root, self.first_slot, values)
    }
}

impl Expression {
    /// Stands for a column whose values come from elsewhere. It is never evaluated.
    pub(crate) fn placeholder(number: usize) -> Self {
        let variable = Variable { name: format!("#{number}").into(), slot: 0 };
        Self::of(Node::new(Form::Variable(variable), super::syntax::Type::INTEGER, 0..0))
    }
}

struct Columns<'a> {
    columns: &'a [&'a Expression],
    first_slot: usize,
}

impl Columns<'_> {
    /// Puts a variable in the place of each largest part that is a column.
    fn replace(&self, node: &mut Node, formulas: u32) -> Result<(), &'static str> {
        let text = node.to_string();
        let is_it = |column: &&Expression| match node.name() {
            Some(name) => column.root.name() == Some(name),
            None => column.canonical() == text && node.is_closed(),
        };
        if let Some(place) = self.columns.iter().position(is_it) {
            let name = if node.name().is_some() { text } else { format!("({text})") };
            node.form =
                Form::Variable(Variable { name: name.into(), slot: self.first_slot + place });
            return Ok(());
        }
        if let Form::Algebra(_, name, _) = node.form {
            return Err(name);
        }
        let Some(name) = node.name() else {
            let mut parts = node.form.children_mut().into_iter();
            return parts.try_for_each(|part| self.replace(part, formulas));
        };
        let known = FORMULAS.iter().filter(|(own, _)| node.as_invariant() == Some(*own));
        let mut known = known.filter(|_| formulas > 0).filter_map(|(_, formula)| {
            let mut root = Node::clone(&Expression::parse(formula).ok()?.root);
            self.replace(&mut root, formulas - 1).ok().map(|()| root)
        });
        let formula = known.next().ok_or(name)?;
        *node = formula;
        Ok(())
    }
}
