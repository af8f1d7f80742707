//! One numerical semigroup.
