//! Refuses typed text that has one meaning in Python and another in mathematics, GAP or Sage.
//!
//! These checks only refuse, and never change a meaning. Stored text is read without them, so a
//! new check cannot lock anyone out of a stored job.

mod comparisons;
mod conditions;
mod grouping;
mod lists;
mod remainders;
mod source;

use super::{mistake::Mistake, scope::Scope};
use crate::language::syntax::{Node, Relation};
use source::Source;

/// What an expression is typed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It must be true or false.
    Condition,
    /// It must be a number, as for a mean.
    Value,
    /// It is a column, and so may be a list or a set too.
    Column,
    /// Its value is printed, whether that is a number, a list or a set.
    Printed,
    /// It is the body of a definition, and may have any type.
    Part,
}

impl Role {
    pub(in crate::language) fn takes_lists(self) -> bool {
        matches!(self, Self::Column | Self::Printed)
    }
}

type Checked = Result<(), Mistake>;

/// Each looks at one node. Of two that would refuse it, the earlier has the better cure.
const CHECKS: [fn(&Source, &Node) -> Checked; 8] = [
    remainders::check,
    conditions::check,
    comparisons::check_chain,
    comparisons::check_sides,
    grouping::check,
    lists::check_interval,
    lists::check_comparison,
    lists::check_arithmetic,
];

/// `arguments` are those of the definitions that the text uses.
pub(super) fn check(
    text: &str,
    scope: Scope,
    root: &Node,
    arguments: &[Node],
    role: Role,
) -> Checked {
    let source = Source::new(text, scope.is_generalized)?;
    source.check_tokens()?;
    [root].into_iter().chain(arguments).try_for_each(|tree| check_tree(&source, tree))?;
    match role {
        Role::Condition => conditions::check_whole(root),
        Role::Value => comparisons::check_naming(&source, root),
        Role::Column => {
            comparisons::check_naming(&source, root).and(lists::check_column(&source, root))
        }
        Role::Printed | Role::Part => Ok(()),
    }
}

/// Refuses a comparison that can never hold, which may show only once definitions are written out.
pub(super) fn check_written_out(node: &Node) -> Checked {
    let equations =
        node.links().filter(|link| matches!(link.1, Relation::Equal | Relation::Unequal));
    for (left, relation, right) in equations {
        for (side, other) in [(left, right), (right, left)] {
            comparisons::check_side(side, relation, other)?;
            remainders::check_residue(side, relation, other)?;
            lists::check_order(side, other)?;
        }
    }
    node.form.children().into_iter().try_for_each(check_written_out)
}

fn check_tree(source: &Source, node: &Node) -> Checked {
    CHECKS.iter().try_for_each(|check| check(source, node))?;
    node.form.children().into_iter().try_for_each(|child| check_tree(source, child))
}
