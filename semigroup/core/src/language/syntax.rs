//! The typed tree of an expression.

pub(super) use super::algebra::Algebraic;
pub(super) use super::operators::{Binding, Connective, Function, Operator, Relation};
use crate::model::generalized::invariant::GeneralizedInvariant;
use crate::model::invariant::{Invariant, Reads};
use std::ops::Range;

/// Bytes of the text as typed.
pub(super) type Place = Range<usize>;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub form: Form,
    pub type_: Type,
    pub place: Place,
    pub nesting: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// Not negative. `True` and `False` are 1 and 0 with the type of a truth value.
    Literal(i128),
    /// With its canonical name here: the short one, unless a variable hides it.
    Invariant(Invariant, &'static str),
    /// The same for a generalized semigroup. Only the plain evaluator takes it.
    Generalized(GeneralizedInvariant, &'static str),
    Variable(Variable),
    Negate(Box<Node>),
    Arithmetic(Operator, Box<Node>, Box<Node>),
    Compare(Box<Node>, Vec<(Relation, Node)>),
    Not(Box<Node>),
    /// Two or more operands, none of them with the same connective.
    Logic(Connective, Vec<Node>),
    /// The condition, the value if it holds, and the value if not.
    Choice(Box<[Node; 3]>),
    /// A list or a set, item by item. A tuple is a list.
    Items(Vec<Node>),
    Comprehension(Box<Node>, Vec<Clause>),
    Index(Box<Node>, Box<Node>),
    /// With the start, the stop and the step.
    Slice(Box<Node>, Box<[Option<Node>; 3]>),
    Call(Function, Vec<Node>),
    /// With its canonical name here, and its arguments if it takes any.
    Algebra(Algebraic, &'static str, Vec<Node>),
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: Box<str>,
    /// Each `for` has its own, because a generator runs in turns with the loop that reads it.
    pub slot: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Clause {
    For(Variable, Node),
    If(Node),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Number(Number),
    Many(Collection, Box<Type>),
    /// `S` itself, which is an ideal too.
    Semigroup,
    /// Any other relative ideal.
    Ideal,
    /// The members of a generalized semigroup.
    Points,
}

/// Each sort includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Number {
    Truth,
    Integer,
    Fraction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Collection {
    List,
    Set,
    Generator,
}

impl Type {
    pub const TRUTH: Self = Self::Number(Number::Truth);
    pub const INTEGER: Self = Self::Number(Number::Integer);

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Number(Number::Truth | Number::Integer))
    }

    pub fn is_ideal(&self) -> bool {
        matches!(self, Self::Semigroup | Self::Ideal)
    }

    pub fn collection(&self) -> Option<Collection> {
        if let Self::Many(collection, _) = self { Some(*collection) } else { None }
    }

    pub fn item(&self) -> Option<&Self> {
        if let Self::Many(_, item) = self { Some(item) } else { None }
    }
}

impl Clause {
    pub fn node(&self) -> &Node {
        let (Self::For(_, node) | Self::If(node)) = self;
        node
    }
}

impl Form {
    pub fn children(&self) -> Vec<&Node> {
        match self {
            Self::Literal(_) | Self::Invariant(..) | Self::Generalized(..) | Self::Variable(_) => {
                Vec::new()
            }
            Self::Negate(only) | Self::Not(only) => vec![only],
            Self::Arithmetic(_, left, right) | Self::Index(left, right) => vec![left, right],
            Self::Compare(first, links) => {
                [&**first].into_iter().chain(links.iter().map(|(_, node)| node)).collect()
            }
            Self::Logic(_, nodes)
            | Self::Items(nodes)
            | Self::Call(_, nodes)
            | Self::Algebra(.., nodes) => nodes.iter().collect(),
            Self::Choice(nodes) => nodes.iter().collect(),
            Self::Comprehension(item, clauses) => {
                clauses.iter().map(Clause::node).chain([&**item]).collect()
            }
            Self::Slice(list, parts) => {
                [&**list].into_iter().chain(parts.iter().flatten()).collect()
            }
        }
    }

    /// The same, in the same order.
    pub fn children_mut(&mut self) -> Vec<&mut Node> {
        match self {
            Self::Literal(_) | Self::Invariant(..) | Self::Generalized(..) | Self::Variable(_) => {
                Vec::new()
            }
            Self::Negate(only) | Self::Not(only) => vec![only],
            Self::Arithmetic(_, left, right) | Self::Index(left, right) => vec![left, right],
            Self::Compare(first, links) => {
                [&mut **first].into_iter().chain(links.iter_mut().map(|(_, node)| node)).collect()
            }
            Self::Logic(_, nodes)
            | Self::Items(nodes)
            | Self::Call(_, nodes)
            | Self::Algebra(.., nodes) => nodes.iter_mut().collect(),
            Self::Choice(nodes) => nodes.iter_mut().collect(),
            Self::Comprehension(item, clauses) => {
                let nodes =
                    clauses.iter_mut().map(|(Clause::For(_, node) | Clause::If(node))| node);
                nodes.chain([&mut **item]).collect()
            }
            Self::Slice(list, parts) => {
                [&mut **list].into_iter().chain(parts.iter_mut().flatten()).collect()
            }
        }
    }

    /// For each clause of a comprehension, the variable that it brings in.
    pub fn binders(&self) -> impl Iterator<Item = Option<&Variable>> {
        let clauses = if let Self::Comprehension(_, clauses) = self { &clauses[..] } else { &[] };
        clauses.iter().map(|clause| if let Clause::For(own, _) = clause { Some(own) } else { None })
    }

    /// The variables of its own loops.
    pub fn bound(&self) -> impl Iterator<Item = &Variable> {
        self.binders().flatten()
    }

    /// Those, or the variable that it is.
    pub fn variables_mut(&mut self) -> Vec<&mut Variable> {
        match self {
            Self::Variable(variable) => vec![variable],
            Self::Comprehension(_, clauses) => (clauses.iter_mut())
                .filter_map(
                    |clause| if let Clause::For(own, _) = clause { Some(own) } else { None },
                )
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Node {
    pub fn new(form: Form, type_: Type, place: Place) -> Self {
        let levels = if let Form::Comprehension(_, clauses) = &form { clauses.len() } else { 1 };
        let nesting = levels + form.children().iter().map(|child| child.nesting).max().unwrap_or(0);
        Self { form, type_, place, nesting }
    }

    pub fn as_invariant(&self) -> Option<Invariant> {
        if let Form::Invariant(invariant, _) = self.form { Some(invariant) } else { None }
    }

    /// The long name of the invariant that it is, of either kind of semigroup.
    pub fn name(&self) -> Option<&'static str> {
        match self.form {
            Form::Invariant(invariant, _) => Some(invariant.name()),
            Form::Generalized(invariant, _) => Some(invariant.name()),
            _ => None,
        }
    }

    /// Whether it uses no variable of a loop around it.
    pub fn is_closed(&self) -> bool {
        let (mut bound, mut is_closed) = (Vec::new(), true);
        self.visit(&mut |part| {
            bound.extend(part.form.bound().map(|variable| variable.slot));
            is_closed &= part.as_slot().is_none_or(|slot| bound.contains(&slot));
        });
        is_closed
    }

    pub fn as_slot(&self) -> Option<usize> {
        if let Form::Variable(variable) = &self.form { Some(variable.slot) } else { None }
    }

    /// Its two operands, if it is arithmetic with this operator.
    pub fn operands(&self, operator: Operator) -> Option<(&Self, &Self)> {
        match &self.form {
            Form::Arithmetic(own, left, right) if *own == operator => Some((left, right)),
            _ => None,
        }
    }

    /// Each comparison of a chain, with its two sides. Any other node has none.
    pub fn links(&self) -> impl Iterator<Item = (&Self, Relation, &Self)> {
        let (mut left, links) = match &self.form {
            Form::Compare(first, links) => (&**first, &links[..]),
            _ => (self, &[][..]),
        };
        links
            .iter()
            .map(move |(relation, right)| (std::mem::replace(&mut left, right), *relation, right))
    }

    /// The operands of an `and`, or else itself.
    pub fn conjuncts(&self) -> &[Self] {
        match &self.form {
            Form::Logic(Connective::And, operands) => operands,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn mentions(&self, slot: usize) -> bool {
        self.as_slot() == Some(slot)
            || self.form.children().iter().any(|child| child.mentions(slot))
    }

    /// What it reads of the semigroup, apart from what its operands do.
    pub fn own_reads(&self) -> Reads {
        if self.type_ == Type::Ideal || matches!(self.form, Form::Algebra(..)) {
            return Reads::of(&[Invariant::Members, Invariant::Generators]);
        }
        self.as_invariant().into_iter().collect()
    }

    pub fn reads(&self) -> Reads {
        self.form.children().iter().fold(self.own_reads(), |reads, child| reads | child.reads())
    }

    /// Shows `see` this node and every one inside it.
    pub fn visit<'a>(&'a self, see: &mut dyn FnMut(&'a Self)) {
        see(self);
        self.form.children().into_iter().for_each(|child| child.visit(see));
    }
}
