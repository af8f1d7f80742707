//! Pictures of the tree.
