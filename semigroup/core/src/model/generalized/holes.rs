//! The holes of a semigroup, which are its gaps and the origin, in a trie with one level an axis.
//!
//! With the origin among them, "not a hole" means "a nonzero member", which is what every test of a
//! sum asks.

/// The holes that share their first few coordinates.
#[derive(Clone, Copy)]
pub(super) struct Branch(u32);

#[derive(Clone, Default)]
struct Fork {
    /// Indexed by the next coordinate. On the last axis only their presence matters.
    children: Vec<Option<Branch>>,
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
    pub const ROOT: Branch = Branch(0);

    /// The origin alone.
    pub fn new(dimension: usize) -> Self {
        let mut holes = Holes { forks: vec![Fork::default()] };
        holes.insert(&vec![0; dimension]);
        holes
    }

    /// The holes that are zero before `axis`. The origin was inserted first and took these numbers.
    pub fn zero_before(axis: usize) -> Branch {
        Branch(axis as u32)
    }

    pub fn insert(&mut self, point: &[u64]) {
        let mut branch = Self::ROOT;
        for (axis, &coordinate) in point.iter().enumerate() {
            if let Some(child) = self.child(branch, coordinate) {
                branch = child;
                continue;
            }
            let child = Branch(self.forks.len() as u32);
            let fork = &mut self.forks[branch.0 as usize];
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
            branch = child;
        }
    }

    pub fn child(&self, branch: Branch, coordinate: u64) -> Option<Branch> {
        *self.forks[branch.0 as usize].children.get(usize::try_from(coordinate).ok()?)?
    }

    /// For a branch of the last axis: bit i says that `start + i` is a hole.
    pub fn window(&self, branch: Branch, start: u64) -> u64 {
        let words = &self.forks[branch.0 as usize].words;
        let word = |index: u64| u128::from(words.get(index as usize).copied().unwrap_or(0));
        ((word(start / 64) | word(start / 64 + 1) << 64) >> (start % 64)) as u64
    }

    /// For a branch of the last axis: bit i says that `last - i` is a nonzero member.
    pub fn members_down_from(&self, branch: Option<Branch>, last: u64) -> u64 {
        let start = last.saturating_sub(63);
        let holes = branch.map_or(0, |branch| self.window(branch, start));
        (!holes).reverse_bits() >> (63 - (last - start))
    }

    /// No hole of the branch has this next coordinate, or a greater one.
    pub fn end(&self, branch: Branch) -> u64 {
        self.forks[branch.0 as usize].children.len() as u64
    }

    /// The least next coordinate that no hole of the branch has.
    pub fn first_missing(&self, branch: Option<Branch>) -> u64 {
        branch.map_or(0, |branch| self.forks[branch.0 as usize].unbroken as u64)
    }

    pub fn contains(&self, point: &[u64]) -> bool {
        point.iter().try_fold(Self::ROOT, |branch, &next| self.child(branch, next)).is_some()
    }

    /// Whether `point` is the sum of two nonzero members, by trying the points below it.
    pub fn is_sum(&self, point: &[u64]) -> bool {
        self.is_sum_within(point, Some(Self::ROOT), Some(Self::ROOT))
    }

    fn is_sum_within(&self, point: &[u64], left: Option<Branch>, right: Option<Branch>) -> bool {
        if left.is_none() && right.is_none() {
            return true;
        }
        let Some((&total, rest)) = point.split_first() else { return false };
        let mut parts = match rest {
            [] => self.first_missing(left)..(total + 1).saturating_sub(self.first_missing(right)),
            _ => 0..total + 1,
        };
        parts.any(|part| {
            let left = left.and_then(|branch| self.child(branch, part));
            let right = right.and_then(|branch| self.child(branch, total - part));
            self.is_sum_within(rest, left, right)
        })
    }
}
