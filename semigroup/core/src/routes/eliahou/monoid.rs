//! The monoid that some left generators span, as far as the Eliahou number looks.

/// A multiplicity m and a conductor c above it, and what is sought among their semigroups.
#[derive(Clone, Copy)]
pub(super) struct EliahouClass {
    pub multiplicity: usize,
    pub conductor: usize,
    /// q = ceil(c / m).
    pub depth: i32,
    /// The genus is within the target from this rank on.
    least_rank: i32,
    /// E = ek - qd + (qm - c), so a find has ek - qd below this.
    pub target: i32,
    /// As d <= m, a find has ek below this: c plus the threshold.
    pub ceiling: i32,
}

impl EliahouClass {
    pub fn new(multiplicity: i32, conductor: i32, genus: i32, below: i32) -> Self {
        let depth = (conductor + multiplicity - 1) / multiplicity;
        Self {
            multiplicity: multiplicity as usize,
            conductor: conductor as usize,
            depth,
            least_rank: conductor - genus,
            target: below - (depth * multiplicity - conductor),
            ceiling: conductor + below,
        }
    }

    /// c + m, where the window ends.
    pub fn end(self) -> usize {
        self.conductor + self.multiplicity
    }
}

/// A set of numbers e of left generators, as bits. Since e < k and ek is below the ceiling, or
/// else e <= m with a small genus, 64 bits hold them all.
pub(super) type Sizes = u64;

pub(super) struct Monoid {
    pub class: EliahouClass,
    /// Minimal and ascending, from the multiplicity on.
    pub generators: Vec<u16>,
    /// 1 for a member and 0 for any other number below c + m. The last m are the window.
    pub members: Vec<u8>,
    /// k, the number of members below c.
    pub rank: i32,
    /// d, the number of members in the window.
    pub reached: i32,
    /// How many left generators a find with further ones may have.
    pub sizes: Sizes,
}

impl Monoid {
    /// The multiples of m, unless the whole class is ruled out.
    pub fn first(class: EliahouClass) -> Option<Self> {
        let mut members = vec![0; class.end()];
        members[0] = 1;
        let zero = Self { class, generators: Vec::new(), members, rank: 1, reached: 0, sizes: 0 };
        let first = zero.with(class.multiplicity, Sizes::MAX)?;
        (first.sizes != 0 || first.find().is_some()).then_some(first)
    }

    /// The tally key, if the semigroup with just these left generators is sought.
    pub fn find(&self) -> Option<Vec<u16>> {
        let is_sought = self.score(self.generators.len() as i32) < self.class.target
            && self.rank >= self.class.least_rank;
        is_sought.then(|| [&[self.class.conductor as u16], &self.generators[..]].concat())
    }

    /// ek - qd with the present k and d.
    pub fn score(&self, size: i32) -> i32 {
        size * self.rank - self.class.depth * self.reached
    }

    /// The non-members among the last qm - c numbers of the window.
    pub fn unreached_at_top(&self) -> i32 {
        let EliahouClass { multiplicity: m, conductor: c, depth, .. } = self.class;
        let top = &self.members[2 * c - (depth as usize - 1) * m..];
        top.len() as i32 - count(top)
    }

    /// A bound on the number of monoids that the search visits from here.
    pub fn most_descendants(&self) -> f64 {
        subsets(self.class.conductor - self.last_generator() - 1, self.most_added())
    }

    /// A guess of that number, fitted at conductor 320. What outlasts the bound is mostly a few low
    /// generators, whose doubles are below c + m.
    pub fn likely_descendants(&self) -> f64 {
        let low = (self.class.end() / 2).saturating_sub(self.last_generator());
        subsets(low / 6, self.most_added() / 3)
    }

    fn most_added(&self) -> usize {
        self.sizes.checked_ilog2().map_or(0, |most| most as usize - self.generators.len())
    }

    pub fn last_generator(&self) -> usize {
        self.generators.last().map_or(0, |&generator| generator.into())
    }

    /// Adds a generator, unless that would make the Frobenius number a member.
    pub fn with(&self, generator: usize, sizes: Sizes) -> Option<Self> {
        let class = self.class;
        let mut members = self.members.clone();
        for multiple in (generator..members.len()).step_by(generator) {
            members[multiple..]
                .iter_mut()
                .zip(&self.members)
                .for_each(|(sum, member)| *sum |= member);
        }
        if members[class.conductor - 1] == 1 {
            return None;
        }
        let (left, window) = members.split_at(class.conductor);
        let (rank, reached) = (count(left), count(window));
        let generators = [&self.generators[..], &[generator as u16]].concat();
        // Each further generator raises the rank, so ek grows with e.
        let present = generators.len() as i32;
        let fits =
            |&size: &i32| size * (rank + size - present).max(class.least_rank) < class.ceiling;
        let possible = (present + 1..=class.multiplicity.min(63) as i32).take_while(fits);
        let sizes = sizes & possible.fold(0, |set, size| set | 1 << size);
        Some(Self { class, generators, members, rank, reached, sizes })
    }
}

fn count(members: &[u8]) -> i32 {
    members.iter().fold(0u16, |sum, &member| sum.wrapping_add(member.into())).into()
}

/// How many ways there are to choose at most `most` among `choices`.
fn subsets(choices: usize, most: usize) -> f64 {
    let binomials = (0..most.min(choices)).scan(1.0, |binomial: &mut f64, chosen| {
        *binomial *= (choices - chosen) as f64 / (chosen + 1) as f64;
        Some(*binomial)
    });
    1.0 + binomials.sum::<f64>()
}
