//! The holes of a semigroup, which are its gaps and the origin, in a trie with one level an axis.
//!
//! With the origin among them, "not a hole" means "a nonzero member", which is what every test of a
//! sum asks.

/// The holes that share their first few coordinates.
#[derive(Clone, Copy)]
pub(super) struct Subtrie(u32);

#[derive(Clone, Default)]
struct Fork {
    /// Indexed by the next coordinate. On the last axis only their presence matters.
    children: Vec<Option<Subtrie>>,
    /// The number of children before the first that is missing.
    unbroken: usize,
    /// On the last axis, the children again, 64 to a word.
    words: Vec<u64>,
}

#[derive(Clone)]
pub(super) struct Holes {
    forks: Vec<Fork>,
}

impl Holes {
    pub const ROOT: Subtrie = Subtrie(0);

    /// The origin alone.
    pub fn new(dimension: usize) -> Self {
        let mut holes = Holes { forks: vec![Fork::default()] };
        holes.insert(&vec![0; dimension]);
        holes
    }

    /// The holes that are zero before `axis`. The origin was inserted first and took these numbers.
    pub fn zero_before(axis: usize) -> Subtrie {
        Subtrie(axis as u32)
    }

    pub fn insert(&mut self, point: &[u64]) {
        let mut subtrie = Self::ROOT;
        for (axis, &coordinate) in point.iter().enumerate() {
            if let Some(child) = self.child(subtrie, coordinate) {
                subtrie = child;
                continue;
            }
            let child = Subtrie(self.forks.len() as u32);
            let fork = &mut self.forks[subtrie.0 as usize];
            let index = coordinate as usize;
            if fork.children.len() <= index {
                fork.children.resize(index + 1, None);
            }
            fork.children[index] = Some(child);
            fork.unbroken +=
                fork.children[fork.unbroken..].iter().map_while(|&child| child).count();
            if axis + 1 < point.len() {
                self.forks.push(Fork::default());
            } else {
                fork.words.resize(fork.children.len().div_ceil(64), 0);
                fork.words[index / 64] |= 1 << (index % 64);
            }
            subtrie = child;
        }
    }

    pub fn child(&self, subtrie: Subtrie, coordinate: u64) -> Option<Subtrie> {
        *self.forks[subtrie.0 as usize].children.get(usize::try_from(coordinate).ok()?)?
    }

    /// For a subtrie of the last axis: bit i says that `start + i` is a hole.
    pub fn window(&self, subtrie: Subtrie, start: u64) -> u64 {
        let words = &self.forks[subtrie.0 as usize].words;
        let word = |index: u64| u128::from(words.get(index as usize).copied().unwrap_or(0));
        ((word(start / 64) | word(start / 64 + 1) << 64) >> (start % 64)) as u64
    }

    /// For a subtrie of the last axis: bit i says that `last - i` is a nonzero member.
    pub fn members_down_from(&self, subtrie: Option<Subtrie>, last: u64) -> u64 {
        let start = last.saturating_sub(63);
        let holes = subtrie.map_or(0, |subtrie| self.window(subtrie, start));
        (!holes).reverse_bits() >> (63 - (last - start))
    }

    /// No hole of the subtrie has this next coordinate, or a greater one.
    pub fn end(&self, subtrie: Subtrie) -> u64 {
        self.forks[subtrie.0 as usize].children.len() as u64
    }

    /// The least next coordinate that no hole of the subtrie has.
    pub fn first_missing(&self, subtrie: Option<Subtrie>) -> u64 {
        subtrie.map_or(0, |subtrie| self.forks[subtrie.0 as usize].unbroken as u64)
    }

    pub fn contains(&self, point: &[u64]) -> bool {
        point.iter().try_fold(Self::ROOT, |subtrie, &next| self.child(subtrie, next)).is_some()
    }

    /// Whether `point` is the sum of two nonzero members, by trying the points below it.
    pub fn is_sum(&self, point: &[u64]) -> bool {
        self.is_sum_within(point, Some(Self::ROOT), Some(Self::ROOT))
    }

    fn is_sum_within(&self, point: &[u64], left: Option<Subtrie>, right: Option<Subtrie>) -> bool {
        if left.is_none() && right.is_none() {
            return true;
        }
        let Some((&total, rest)) = point.split_first() else { return false };
        let mut parts = match rest {
            [] => self.first_missing(left)..(total + 1).saturating_sub(self.first_missing(right)),
            _ => 0..total + 1,
        };
        parts.any(|part| {
            let left = left.and_then(|subtrie| self.child(subtrie, part));
            let right = right.and_then(|subtrie| self.child(subtrie, total - part));
            self.is_sum_within(rest, left, right)
        })
    }
}
