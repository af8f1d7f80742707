//! The invariants of a numerical semigroup.
//!
//! `table` has one entry for each, with all that is known of it. Questions, `info`, Python and the
//! manual's list of names are made from that table. The longer definitions that it calls are in
//! `definition`, `descendants`, `gluing` and `algebra`, and the longer forms for semigroups of 128
//! bits are in `packed` and `algebra::packed`.

pub(crate) mod algebra;
mod bounds;
mod declare;
pub(crate) mod definition;
pub(crate) mod descendants;
pub(crate) mod gluing;
mod kept;
mod limit;
mod lookup;
mod packed;
mod reads;
mod semigroup;
mod sharing;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod work;

pub(crate) use bounds::{Bounds, Known};
pub(crate) use kept::Kept;
#[cfg(test)]
pub(crate) use limit::Limit;
pub(crate) use limit::{LISTED, TooLarge};
pub(crate) use packed::Packed;
pub(crate) use reads::Reads;
pub(crate) use semigroup::Semigroup;
pub(crate) use sharing::Sharing;
pub use table::Invariant;
pub(crate) use value::InvariantValue;
pub use value::{Cost, ValueType};
