//! An expression that has been read and checked.

use super::bounds::{self, Outlook, Ranges};
use super::fraction::Fraction;
use super::plain::{self, Cell, Fault, Subject};
use super::syntax::{Connective, Form, Node, Type};
use super::{datum::Datum, limits::MAX_KEY_ITEMS, read};
use crate::model::invariant::{Invariant, Reads, Semigroup};
use std::sync::Arc;

/// A number, a truth value or a list that depends on a semigroup. Clones share their parts.
#[derive(Clone)]
pub struct Expression {
    pub(super) root: Arc<Node>,
    canonical: Arc<str>,
    reads: Reads,
}

impl Expression {
    pub(super) fn of(root: Node) -> Self {
        let reads = root.reads();
        let canonical: Arc<str> = root.to_string().into();
        Self { root: Arc::new(root), canonical, reads }
    }

    /// The `and` of them all. It may pass the limits on length and nesting, which parsing its
    /// canonical spelling finds out.
    pub fn all(mut conditions: Vec<Self>) -> Self {
        match conditions.len() {
            0 => Self::of(Node::new(Form::Literal(1), Type::TRUTH, 0..0)),
            1 => conditions.remove(0),
            _ => {
                let operands = conditions.iter().map(|condition| Node::clone(&condition.root));
                Self::of(read::connect(Connective::And, operands.collect()))
            }
        }
    }

    /// One line of ASCII without quotes or backslashes, whatever the spacing, the brackets and the
    /// choice among names and signs of one meaning. It parses back to itself.
    pub fn canonical(&self) -> &str {
        &self.canonical
    }

    pub fn reads(&self) -> Reads {
        self.reads
    }

    /// Whether its form shows that it is never a proper fraction.
    pub fn is_integer(&self) -> bool {
        self.root.type_.is_integer()
    }

    pub fn is_number(&self) -> bool {
        self.root.type_.is_number()
    }

    pub fn is_condition(&self) -> bool {
        self.root.type_ == Type::TRUTH
    }

    /// The long name of the invariant that it is, or else its canonical spelling.
    pub fn spelling(&self) -> &str {
        self.root.name().unwrap_or(&self.canonical)
    }

    pub fn as_invariant(&self) -> Option<Invariant> {
        self.root.as_invariant()
    }

    /// The operands of its outermost `and`, in order, or else itself.
    pub fn conjuncts(&self) -> Vec<Self> {
        self.root.conjuncts().iter().cloned().map(Self::of).collect()
    }

    pub fn evaluate(&self, semigroup: &impl Semigroup) -> Result<Fraction, Fault> {
        plain::evaluate(&self.root, Subject::One(semigroup))
    }

    /// The value on every semigroup of a cell, which must hold all that it reads.
    pub fn evaluate_cell(&self, cell: &Cell) -> Result<Fraction, Fault> {
        plain::evaluate(&self.root, Subject::Cell(cell))
    }

    /// The value of a number or a condition.
    pub fn number(&self, subject: Subject) -> Result<Fraction, Fault> {
        plain::evaluate(&self.root, subject)
    }

    /// The value, of whatever type.
    pub fn datum(&self, subject: Subject) -> Result<Datum, Fault> {
        plain::evaluate_datum(&self.root, subject)
    }

    /// Appends one of its values to the key of a tally. An error is the cause alone.
    pub fn put_in_key(&self, value: &Datum, key: &mut Vec<i64>) -> Result<(), String> {
        let text = self.canonical();
        value.put_in(key, &self.root.type_).ok_or_else(|| {
            format!("`{text}` is {value}, which overflows the 64 bits of a column or a statistic")
        })?;
        match key.len() > MAX_KEY_ITEMS {
            true => Err(format!("`{text}` takes a row past the limit of {MAX_KEY_ITEMS} numbers")),
            false => Ok(()),
        }
    }

    /// Takes one of its values from the front of a key, if there is one.
    pub fn take_from_key(&self, key: &mut &[i64]) -> Option<Datum> {
        Datum::take_from(key, &self.root.type_)
    }

    /// The least and the greatest value that it may have on the semigroups within `ranges`.
    pub fn value_bounds(&self, ranges: &Ranges) -> Option<[Fraction; 2]> {
        bounds::value_bounds(&self.root, ranges)
    }

    /// What it may do on the semigroups within `ranges`.
    pub fn outlook(&self, ranges: &Ranges) -> Outlook {
        bounds::outlook(&self.root, ranges)
    }

    /// A bound on the bits of its numerator and its denominator, for the semigroups within `ranges`
    /// that meet the condition. `None` if it or the condition may fail.
    pub fn bits_where(&self, condition: &Self, ranges: &Ranges) -> Option<u32> {
        let zero = Node::new(Form::Literal(0), Type::INTEGER, 0..0);
        let parts = [Node::clone(&condition.root), Node::clone(&self.root), zero];
        let choice = Node::new(Form::Choice(parts.into()), self.root.type_.clone(), 0..0);
        bounds::most_bits(&choice, ranges)
    }

    /// A rough guess of the plain evaluator's steps on one semigroup of this genus.
    pub fn typical_steps(&self, genus: u32) -> f64 {
        bounds::most_steps(&self.root, &Ranges::typical(genus.into())) as f64
    }

    /// Each literal x of an `x in S` or `x in gaps`, or of their negations, ascending.
    pub fn tested_constants(&self) -> Vec<u64> {
        let mut constants = Vec::new();
        self.root.visit(&mut |node| {
            for (left, relation, right) in node.links() {
                if let Form::Literal(x) = left.form
                    && relation.is_membership()
                    && matches!(right.as_invariant(), Some(Invariant::Members | Invariant::Gaps))
                {
                    constants.extend(u64::try_from(x));
                }
            }
        });
        constants.sort_unstable();
        constants.dedup();
        constants
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.canonical == other.canonical
    }
}

impl Eq for Expression {}

impl std::fmt::Debug for Expression {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}`", self.canonical)
    }
}
