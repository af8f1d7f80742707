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

use super::mistake::Mistake;
use crate::language::syntax::Node;
use source::Source;

/// What an expression is typed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It must be true or false.
    Condition,
    /// It is a column, or its mean is taken.
    Value,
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

pub(super) fn check(text: &str, root: &Node, role: Role) -> Checked {
    let source = Source::new(text)?;
    source.check_tokens()?;
    check_tree(&source, root)?;
    match role {
        Role::Condition => conditions::check_whole(root),
        Role::Value => comparisons::check_naming(&source, root),
    }
}

fn check_tree(source: &Source, node: &Node) -> Checked {
    CHECKS.iter().try_for_each(|check| check(source, node))?;
    node.form.children().into_iter().try_for_each(|child| check_tree(source, child))
}
