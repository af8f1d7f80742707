//! The canonical spelling. Stored jobs are named by it, so it must never change.

use super::syntax::{Binding, Clause, Collection, Form, Node, Operator, Type};
use std::fmt::{self, Display, Formatter};

/// A node in a place that needs brackets around anything looser than the binding.
struct Within<'a>(&'a Node, Binding);

impl Display for Within<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let own = match &self.0.form {
            Form::Choice(_) => Binding::Choice,
            Form::Logic(connective, _) => connective.bindings()[0],
            Form::Not(_) => Binding::Not,
            Form::Compare(..) => Binding::Compare,
            Form::Arithmetic(operator, ..) => operator.bindings()[0],
            Form::Negate(_) => Binding::Sign,
            _ => Binding::Atom,
        };
        if own < self.1 { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}

fn joined(f: &mut Formatter<'_>, nodes: &[Node], between: &str, binding: Binding) -> fmt::Result {
    nodes.iter().enumerate().try_for_each(|(place, node)| {
        write!(f, "{}{}", if place == 0 { "" } else { between }, Within(node, binding))
    })
}

fn call(f: &mut Formatter<'_>, name: &str, arguments: &[Node]) -> fmt::Result {
    match arguments {
        [only] if only.type_.collection() == Some(Collection::Generator) => {
            write!(f, "{name}{only}")
        }
        _ => {
            write!(f, "{name}(")?;
            joined(f, arguments, ", ", Binding::Choice)?;
            f.write_str(")")
        }
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (open, close) = match self.type_.collection() {
            Some(Collection::Set) => ('{', '}'),
            Some(Collection::Generator) => ('(', ')'),
            _ => ('[', ']'),
        };
        match &self.form {
            Form::Literal(value) if self.type_ == Type::TRUTH => {
                f.write_str(if *value == 0 { "False" } else { "True" })
            }
            Form::Literal(value) => write!(f, "{value}"),
            Form::Invariant(_, name) | Form::Generalized(_, name) => f.write_str(name),
            Form::Variable(variable) => f.write_str(&variable.name),
            Form::Negate(operand) => write!(f, "-{}", Within(operand, Binding::Sign)),
            Form::Arithmetic(operator, left, right) => {
                let [_, on_left, on_right] = operator.bindings();
                let space = if *operator == Operator::Power { "" } else { " " };
                let (left, right) = (Within(left, on_left), Within(right, on_right));
                write!(f, "{left}{space}{}{space}{right}", operator.symbol())
            }
            Form::Compare(first, links) => {
                Within(first, Binding::Sum).fmt(f)?;
                links.iter().try_for_each(|(relation, next)| {
                    write!(f, " {} {}", relation.symbol(), Within(next, Binding::Sum))
                })
            }
            Form::Not(operand) => write!(f, "not {}", Within(operand, Binding::Not)),
            Form::Logic(connective, operands) => {
                joined(f, operands, &format!(" {} ", connective.symbol()), connective.bindings()[1])
            }
            Form::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                let (then, condition) = (Within(then, Binding::Or), Within(condition, Binding::Or));
                write!(f, "{then} if {condition} else {otherwise}")
            }
            Form::Items(items) => {
                write!(f, "{open}")?;
                joined(f, items, ", ", Binding::Choice)?;
                write!(f, "{close}")
            }
            Form::Comprehension(item, clauses) => {
                write!(f, "{open}{item}")?;
                for clause in clauses {
                    let node = Within(clause.node(), Binding::Or);
                    match clause {
                        Clause::For(variable, _) => write!(f, " for {} in {node}", variable.name),
                        Clause::If(_) => write!(f, " if {node}"),
                    }?;
                }
                write!(f, "{close}")
            }
            Form::Index(list, index) => write!(f, "{}[{index}]", Within(list, Binding::Atom)),
            Form::Slice(list, parts) => {
                let [start, stop, step] = parts
                    .each_ref()
                    .map(|part| part.as_ref().map(Node::to_string).unwrap_or_default());
                let colon = if step.is_empty() { "" } else { ":" };
                write!(f, "{}[{start}:{stop}{colon}{step}]", Within(list, Binding::Atom))
            }
            Form::Call(function, arguments) => call(f, function.name(), arguments),
            Form::Algebra(_, name, arguments) if arguments.is_empty() => f.write_str(name),
            Form::Algebra(_, name, arguments) => call(f, name, arguments),
        }
    }
}
