pub(crate) mod eliahou;
pub(crate) mod families;
pub(crate) mod generalized;
pub mod halves;
pub mod planner;
pub mod walk;
