pub mod generalized;
pub mod input;
pub mod invariant;
pub mod numerical;
