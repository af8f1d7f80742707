//! What keeps any text, from anyone, within bounded time and memory.

/// Characters, both as typed and in the canonical spelling.
pub(super) const MAX_LENGTH: usize = 10_000;
/// Operations and clauses inside one another.
pub(super) const MAX_NESTING: usize = 100;
/// The items of one list or set, with those of the lists inside it.
pub(super) const MAX_ITEMS: u64 = 1_000_000;
/// For one semigroup. A step is one operation, or one item looked at.
pub(super) const MAX_STEPS: u64 = 100_000_000;
/// Storing an item costs this many steps, so that the limit on steps bounds the memory too.
pub(super) const STEPS_TO_STORE: u64 = 10;
/// In the tables of ideals and factorizations, this many looks at an entry are one step.
pub(super) const WORK_PER_STEP: u64 = 16;
/// The plain evaluator looks this often whether its count was cancelled. The compiled one looks
/// before each semigroup, if that may take more.
pub(super) const UNINTERRUPTED_STEPS: u64 = 100_000;
/// The numbers in one row of a table, with one more for each list. A stored key has room for more.
pub(super) const MAX_KEY_ITEMS: usize = 4000;
