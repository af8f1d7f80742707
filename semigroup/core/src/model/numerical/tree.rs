//! A semigroup's relatives in the tree, where a child lacks one right generator of its parent.

use super::NumericalSemigroup;
use crate::model::invariant::descendants;

impl NumericalSemigroup {
    /// The semigroup with the Frobenius number added. N has none.
    pub fn parent(&self) -> Option<Self> {
        let frobenius = self.conductor.checked_sub(1)?;
        if self.is_ordinary() {
            return Some(Self::ordinary(frobenius));
        }
        let mut apery = self.apery.clone();
        apery[(frobenius % self.multiplicity()) as usize] = frobenius;
        Some(Self::from_closed(apery))
    }

    /// The semigroups with one right generator removed, in the order of those generators.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let parent: NumericalSemigroup = "2,3".parse()?;
    /// let children: Vec<String> = parent.children().map(|child| child.to_string()).collect();
    /// assert_eq!(children, ["<3, 4, 5>", "<2, 5>"]);
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    pub fn children(&self) -> impl Iterator<Item = Self> + '_ {
        self.right_generators().iter().map(|&generator| self.without(&[generator]))
    }

    /// The semigroup with all the right generators removed.
    pub fn right_generators_descendant(&self) -> Self {
        self.without(self.right_generators())
    }

    /// The right generators whose removal makes a new generator. An ordinary semigroup has two,
    /// m and m + 1, which the literature calls ordinarily strong.
    pub fn strong_generators(&self) -> Vec<u64> {
        let right = self.right_generators();
        if self.is_ordinary() {
            return right.iter().copied().take(2).collect();
        }
        right.iter().copied().filter(self.seed_test(1)).collect()
    }

    /// The number of children.
    pub fn child_count(&self) -> u128 {
        self.right_generators().len() as u128
    }

    /// The number of grandchildren, found without building them.
    pub fn grandchild_count(&self) -> u128 {
        descendants::grandchildren(self).into()
    }

    /// The number of great-grandchildren, found without building them (Bras-Amorós, 2023).
    pub fn great_grandchild_count(&self) -> u128 {
        let children = self.child_count();
        let triples = pairs(children) * children.saturating_sub(2) / 3;
        let with_strong = self.strong_generators().len() as u128 * children.saturating_sub(1);
        let multiplicity = self.multiplicity();
        let jump = self.next_member(multiplicity) - multiplicity;
        match self.rank() {
            0 => 4,
            1 => triples + 3 * children + if multiplicity < 4 { 1 } else { 3 },
            2 => {
                let newly_strong = u128::from(2 * jump != multiplicity)
                    + 2 * u128::from(jump + 1 < multiplicity && 2 * jump + 1 != multiplicity)
                    + u128::from(jump + 1 == multiplicity);
                triples + with_strong + newly_strong
            }
            _ => {
                // Removing a seed x of order 2 makes x + jump strong, if that is a generator then.
                let is_strong = self.seed_test(1);
                let right = self.right_generators();
                let leads_on = |&generator: &u64| {
                    if jump == multiplicity {
                        is_strong(&generator)
                    } else {
                        right.binary_search(&(generator + jump)).is_ok()
                    }
                };
                let newly_strong =
                    right.iter().copied().filter(leads_on).filter(self.seed_test(2)).count();
                triples + with_strong + newly_strong as u128
            }
        }
    }

    fn is_ordinary(&self) -> bool {
        self.rank() <= 1
    }

    fn next_member(&self, member: u64) -> u64 {
        (member + 1..member + self.multiplicity())
            .find(|&number| self.contains(number))
            .unwrap_or(member + self.multiplicity())
    }

    /// Tells the seeds of an order p below the rank: the x with x + λ_p no sum of two members
    /// above λ_p. The smaller summand can be taken as small as possible, and then it is a
    /// generator plus one of λ_0, ..., λ_p.
    fn seed_test(&self, order: usize) -> impl Fn(&u64) -> bool + '_ {
        let first: Vec<u64> =
            std::iter::successors(Some(0), |&member| Some(self.next_member(member)))
                .take(order + 1)
                .collect();
        move |&seed| {
            let sum = seed + first[order];
            !first.iter().any(|member| {
                let summands = self.generators.iter().map(|generator| generator + member);
                let mut summands = summands
                    .skip_while(|&summand| summand <= first[order])
                    .take_while(|&summand| 2 * summand <= sum);
                summands.any(|summand| self.contains(sum - summand))
            })
        }
    }

    /// Removes right generators: one, or all of them.
    fn without(&self, removed: &[u64]) -> Self {
        let multiplicity = self.multiplicity();
        if removed.first() == Some(&multiplicity) {
            return Self::ordinary(multiplicity + removed.len() as u64);
        }
        let mut apery = self.apery.clone();
        for generator in removed {
            apery[(generator % multiplicity) as usize] += multiplicity;
        }
        Self::from_closed(apery)
    }

    fn ordinary(multiplicity: u64) -> Self {
        Self::from_closed(std::iter::once(0).chain(multiplicity + 1..2 * multiplicity).collect())
    }

    fn from_closed(apery: Vec<u64>) -> Self {
        Self::from_apery(apery, u64::MAX)
            .expect("relatives of a semigroup are closed under addition")
    }
}

fn pairs(count: u128) -> u128 {
    count * count.saturating_sub(1) / 2
}
