//! The routes that go down the semigroup tree, in which a child has one gap more than its parent.

pub(crate) mod classic;
pub(crate) mod questions;
pub mod tree;
