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

// The counting walks live here too: `search` is their tree of tasks, and `kernel` their inner
// loops. `docs/tree-walks.md` has the methods and the proofs.

mod bits;
mod compact;
mod goal;
mod iter;
mod kernel;
mod node;
mod scope;
mod search;
mod size;
mod walk;

pub use compact::CompactSemigroup;
pub(crate) use search::engine;
pub use {iter::Iter, walk::Walk};
