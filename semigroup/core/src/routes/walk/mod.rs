//! The routes that go down the semigroup tree, in which a child has one gap more than its parent.
//!
//! `tree` has the tree itself: its node (`prefix`), the branches that reach a given genus or
//! Frobenius number (`goal`), and the one plain traversal of them (`depth_first`). The other two
//! folders start from those nodes, and go through small subtrees with one node in each lane of a
//! vector. Both are tested against plain traversals.
//!
//! - `questions` hands every semigroup to the expressions of a question.
//! - `classic` only counts, by the algorithms of the literature, and can skip the last levels.

pub(crate) mod classic;
pub(crate) mod questions;
pub mod tree;
