//! Guesses of how large a subtree is, for balancing work. No count depends on them.
//!
//! The holes above a right generator x form a *chain* x, x + m, x + 2m, ..., and a descendant
//! removes a first few of each chain. If the chains were independent, the product of their
//! polynomials 1 + t + t^2 + ... would count the descendants by genus. What ties them together is
//! that a hole y cannot be removed once it is the sum of two members, and with y - m a gap both
//! must be the least members of their classes modulo m. So each term is discounted by the chance
//! that no such pair exists, taking each chain to end after a geometric number of steps.
//!
//! Only basic arithmetic is used, in a fixed order, so every machine guesses alike.

use super::prefix::{CAPACITY, Prefix};

/// A chain is followed no further once the chance of getting there is below this.
const NEGLIGIBLE: f32 = 1e-5;
/// A term below this is left out of a chain's polynomial.
const NEGLIGIBLE_TERM: f32 = 2e-3;

/// How many semigroups lie at most `levels` below the node's own, with their gaps below `end`.
pub(crate) fn descendants(node: &Prefix, end: usize, levels: usize) -> f64 {
    let chains = HoleChains::new(node, end, levels);
    let mut product = TruncatedPolynomial::one(levels);
    for start in chains.starts() {
        product.multiply(chains.chain(start).map(|hole| chains.chance[hole]));
    }
    product.sum()
}

/// How many of them have Frobenius number `frobenius`.
pub(crate) fn with_frobenius(node: &Prefix, frobenius: usize, levels: usize) -> f64 {
    let is_forced = |hole: &usize| node.monoid.contains(frobenius - hole);
    let forced = node.holes(frobenius + 1).filter(is_forced).count();
    let levels = levels.min(node.count_holes(frobenius + 1)).saturating_sub(forced);
    let chains = HoleChains::new(node, frobenius + 1, levels);
    let mut product = TruncatedPolynomial::one(levels);
    for start in chains.starts() {
        let free = chains.chain(start).skip_while(is_forced);
        product.multiply(free.map(|hole| chains.chance[hole]));
    }
    let apery = AperyChances::new(node, frobenius + 1, 0.5);
    product.sum() * f64::from(apery.of_no_sum(frobenius, node.multiplicity))
}

/// How often the unleaved walk forks: only while a hole is left at least m above the lowest.
pub(crate) fn unleaved_forks(node: &Prefix, end: usize, levels: usize) -> f64 {
    let chains = HoleChains::new(node, end, levels);
    let mut still_forks = [0.0; CAPACITY];
    let mut none_above = 1.0;
    for hole in (node.cursor..end.saturating_sub(node.multiplicity)).rev() {
        none_above *= 1.0 - chains.chance[hole + node.multiplicity];
        still_forks[hole] = 1.0 - none_above;
    }
    let mut product = TruncatedPolynomial::one(levels);
    let mut forks = 0.0;
    for start in chains.starts().take_while(|&start| still_forks[start] > 0.0) {
        let weight =
            |hole| if hole == start { 1.0 } else { chains.chance[hole] * still_forks[hole] };
        product.multiply(chains.chain(start).map(weight));
        forks += f64::from(still_forks[start]) * product.sum();
    }
    forks
}

struct HoleChains<'a> {
    node: &'a Prefix,
    end: usize,
    /// For each hole, the chance that no sum blocks its chain up to it. Elsewhere 0.
    chance: [f32; CAPACITY],
}

impl<'a> HoleChains<'a> {
    fn new(node: &'a Prefix, end: usize, levels: usize) -> Self {
        let mut chains = Self { node, end, chance: [0.0; CAPACITY] };
        let mut count = 0.0;
        for start in chains.starts() {
            chains.chance[start] = 1.0;
            count += 1.0;
        }
        let mut higher = node.monoid.absent(node.cursor + node.multiplicity..end).peekable();
        if higher.peek().is_some() && levels > 1 {
            // The factor 0.5 is fitted to true subtree sizes.
            let go_on = levels as f32 / (levels as f32 + 0.5 * count);
            let apery = AperyChances::new(node, end, go_on);
            for hole in higher {
                let before = chains.chance[hole - node.multiplicity];
                if before > NEGLIGIBLE {
                    chains.chance[hole] = before * apery.of_no_sum(hole, node.multiplicity);
                }
            }
        }
        chains
    }

    fn starts(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.node.holes(self.end.min(self.node.right_end()))
    }

    fn chain(&self, start: usize) -> impl Iterator<Item = usize> {
        let holes = (start..self.end).step_by(self.node.multiplicity);
        holes.take_while(|&hole| self.chance[hole] > NEGLIGIBLE)
    }
}

/// For each integer, the chance that it ends up as the least member of its class modulo m.
struct AperyChances {
    ascending: [f32; CAPACITY],
    descending: [f32; CAPACITY],
}

impl AperyChances {
    /// `go_on` is the chance that a hole is removed, given that the one before it in its chain is.
    fn new(node: &Prefix, end: usize, go_on: f32) -> Self {
        let m = node.multiplicity;
        let mut chances = Self { ascending: [0.0; CAPACITY], descending: [0.0; CAPACITY] };
        // A larger integer is part of no sum below the end.
        let end = end.saturating_sub(m);
        let known = node.monoid.present(m + 1..end.min(node.right_end()));
        known.filter(|x| !node.monoid.contains(x - m)).for_each(|x| chances.set(x, 1.0));
        for start in node.holes(end.min(node.right_end())) {
            let mut reached = 1.0;
            for x in (start..end).step_by(m) {
                if node.monoid.contains(x) || reached < NEGLIGIBLE {
                    chances.set(x, reached);
                    break;
                }
                chances.set(x, reached * (1.0 - go_on));
                reached *= go_on;
            }
        }
        chances
    }

    fn set(&mut self, x: usize, chance: f32) {
        self.ascending[x] = chance;
        self.descending[CAPACITY - 1 - x] = chance;
    }

    /// The chance that no two of them above m add up to `sum`.
    fn of_no_sum(&self, sum: usize, m: usize) -> f32 {
        let pairs = sum.div_ceil(2).saturating_sub(m + 1);
        if sum < 2 * (m + 1) {
            return 1.0;
        }
        let (low, low_tail) = self.ascending[m + 1..][..pairs].as_chunks::<4>();
        let (high, high_tail) = self.descending[CAPACITY + m - sum..][..pairs].as_chunks::<4>();
        // Four separate products fill one vector register.
        let mut products = [1.0; 4];
        for (low, high) in low.iter().zip(high) {
            products = std::array::from_fn(|i| products[i] * (1.0 - low[i] * high[i]));
        }
        let tail = low_tail.iter().zip(high_tail).map(|(low, high)| 1.0 - low * high);
        let double = if sum.is_multiple_of(2) { 1.0 - self.ascending[sum / 2] } else { 1.0 };
        products.into_iter().chain(tail).fold(double, |product, factor| product * factor)
    }
}

/// A polynomial cut off above a degree.
struct TruncatedPolynomial {
    coefficients: Vec<f64>,
    degree: usize,
    /// Room for the factor in hand.
    factor: Vec<f64>,
}

impl TruncatedPolynomial {
    fn one(degree: usize) -> Self {
        let mut coefficients = Vec::with_capacity(degree + 1);
        coefficients.push(1.0);
        Self { coefficients, degree, factor: Vec::with_capacity(degree) }
    }

    /// Multiplies by 1 + w1 t + w2 t^2 + ..., for falling weights.
    fn multiply(&mut self, weights: impl Iterator<Item = f32>) {
        self.factor.clear();
        for weight in weights.take(self.degree).take_while(|&weight| weight > NEGLIGIBLE_TERM) {
            self.factor.push(weight.into());
            if self.coefficients.len() <= self.degree {
                self.coefficients.push(0.0);
            }
        }
        // Most chains are short, and then the last few coefficients can stay in registers.
        if self.factor.len() <= 3 {
            let weight = |index: usize| self.factor.get(index).copied().unwrap_or(0.0);
            let (weights, mut last) = ([weight(0), weight(1), weight(2)], [0.0; 3]);
            for coefficient in &mut self.coefficients {
                let added = weights[0] * last[0] + weights[1] * last[1] + weights[2] * last[2];
                last = [*coefficient, last[0], last[1]];
                *coefficient += added;
            }
            return;
        }
        for power in (1..self.coefficients.len()).rev() {
            let lower = self.coefficients[..power].iter().rev();
            self.coefficients[power] += lower.zip(&self.factor).map(|(a, b)| a * b).sum::<f64>();
        }
    }

    fn sum(&self) -> f64 {
        self.coefficients.iter().sum()
    }
}
