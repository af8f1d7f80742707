//! Visits every numerical semigroup of a genus or a Frobenius number.
//!
//! A [`Walk`] is an iterator on one thread, or a visitor on all cores. This tests Wilf's conjecture
//! on the 37,396 semigroups of genus 20:
//!
//! ```
//! let walk = gapcount::tree::Walk::of_genus(20)?;
//! assert_eq!(walk.find_any(|semigroup| semigroup.wilf_number() < 0), None);
//! # Ok::<(), gapcount::Error>(())
//! ```

mod compact;
pub(crate) mod depth_first;
pub(crate) mod goal;
pub(crate) mod prefix;
pub(crate) mod size;
pub(crate) mod tasks;
mod walk;

pub use compact::CompactSemigroup;
pub(crate) use goal::{MAX_GENUS, most_frobenius};
pub use {depth_first::Iter, walk::Walk};
