//! What the README and the manual show must be true.

mod questions;
mod readme;
mod records;
