//! The outcome of checking a result against publications.

/// How a finished job's result stands against the published values that it covers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Comparison {
    pub matched: usize,
    /// One sentence for each value that differs.
    pub mismatches: Vec<String>,
    /// The same for published values that are known to be wrong, and so count for nothing.
    pub disputed: Vec<String>,
}

impl Comparison {
    pub(crate) fn check(&mut self, what: impl std::fmt::Display, ours: u128, published: u128) {
        if ours == published {
            self.matched += 1;
        } else {
            self.mismatches.push(format!("{what}: counted {ours}, published {published}"));
        }
    }
}
