//! What a counting walk counts, and under which tally keys.
//!
//! A key is [m, genus], followed by those of the conductor, the embedding dimension and the type
//! that the job resolves.

use crate::Error;
use crate::engine::{Tally, small_key};
use crate::job::{LEADING_COLUMNS, Layout, PlainSelection, Tabulation};
use crate::model::invariant::{Invariant, Reads};
use crate::routes::walk::tree::{CompactSemigroup, prefix::Prefix};

pub(super) const MAX_GENUS: u32 = 128;
/// Every key holds these.
pub(super) const FIXED_COLUMNS: [Invariant; 2] = [Invariant::Genus, Invariant::Multiplicity];

#[derive(Clone, Copy, Debug)]
pub(super) struct WalkBounds {
    pub selection: PlainSelection,
    /// The least genus that is counted.
    pub first_genus: usize,
    /// The last level of the tree.
    pub genus: usize,
    pub frobenius: Option<usize>,
    pub multiplicity: Option<usize>,
    /// A bound above every gap.
    pub end: usize,
    /// The other leading columns that the job is broken down by.
    pub extra_columns: Reads,
}

/// The invariants that can go into a key.
#[derive(Clone, Copy)]
pub(super) struct KeyInvariants {
    pub multiplicity: u16,
    pub genus: u16,
    pub conductor: u16,
    pub embedding_dimension: u16,
    pub type_: u16,
}

impl WalkBounds {
    pub fn new(selection: PlainSelection, extra_columns: Reads, last_genus_only: bool) -> Self {
        let genus = selection.genus.or(selection.frobenius).unwrap_or(0) as usize;
        let frobenius = selection.frobenius.map(|f| f as usize);
        Self {
            selection,
            first_genus: if last_genus_only { genus } else { 0 },
            genus,
            frobenius,
            multiplicity: selection.multiplicity.map(|m| m as usize),
            end: (2 * genus).min(frobenius.map_or(usize::MAX, |f| f + 1)),
            extra_columns,
        }
    }

    /// Whether the walk must meet every semigroup, so that no level can be skipped.
    pub fn is_detailed(&self) -> bool {
        self.frobenius.is_some() || self.extra_columns != Reads::NONE
    }

    /// Whether keys hold more than a walk knows anyway.
    pub fn needs_structure(&self) -> bool {
        self.resolves(Invariant::EmbeddingDimension) || self.resolves(Invariant::Type)
    }

    pub fn resolves(&self, invariant: Invariant) -> bool {
        self.extra_columns.contains(invariant)
    }

    /// Whether the node's own semigroup is counted.
    pub fn counts(&self, node: &Prefix) -> bool {
        (self.first_genus..=self.genus).contains(&node.genus)
            && self.frobenius.is_none_or(|frobenius| node.conductor == frobenius + 1)
    }

    /// Whether the walk enters the node.
    pub fn enters(&self, node: &Prefix) -> bool {
        node.genus <= self.genus
            && node.conductor <= self.end
            && (node.genus >= self.first_genus
                || node.genus + node.count_holes(self.end) >= self.first_genus)
    }

    /// The children of the node that the walk enters. When one is cut, so are the later ones.
    pub fn children(&self, node: &Prefix) -> impl Iterator<Item = Prefix> {
        node.children().take_while(|child| self.enters(child))
    }

    /// Tallies the node's own semigroup, if it is counted.
    pub fn tally_own(&self, node: &Prefix, tally: &mut Tally) {
        if self.counts(node) {
            let semigroup = CompactSemigroup(*node);
            let invariants = KeyInvariants {
                multiplicity: node.multiplicity as u16,
                genus: node.genus as u16,
                conductor: node.conductor as u16,
                embedding_dimension: semigroup.embedding_dimension() as u16,
                type_: if self.resolves(Invariant::Type) { semigroup.type_() as u16 } else { 0 },
            };
            tally.add(&self.key(invariants), 1);
        }
    }

    /// The extra columns, in the order of a key.
    fn extras(&self) -> impl Iterator<Item = Invariant> {
        LEADING_COLUMNS[FIXED_COLUMNS.len()..].iter().copied().filter(|&extra| self.resolves(extra))
    }

    pub fn key(&self, invariants: KeyInvariants) -> Vec<i64> {
        let extras = self.extras().map(|extra| match extra {
            Invariant::Frobenius => invariants.conductor,
            Invariant::EmbeddingDimension => invariants.embedding_dimension,
            _ => invariants.type_,
        });
        [invariants.multiplicity, invariants.genus]
            .into_iter()
            .chain(extras)
            .map(i64::from)
            .collect()
    }

    /// The value of each column for a key, if a walk could produce it.
    pub fn values(&self, key: &[u16]) -> Option<Vec<i64>> {
        let (&[m, genus], extras) = key.split_first_chunk()?;
        let mut values = vec![genus.into(), m.into()];
        let (m, genus) = (usize::from(m), usize::from(genus));
        let mut possible = extras.len() == self.extras().count()
            && (self.first_genus..=self.genus).contains(&genus)
            && (1..=genus + 1).contains(&m)
            && self.multiplicity.is_none_or(|wanted| m == wanted);
        for (extra, &item) in self.extras().zip(extras) {
            let number = usize::from(item);
            if extra == Invariant::Frobenius {
                possible &= (genus..=2 * genus).contains(&number)
                    && self.frobenius.is_none_or(|frobenius| number == frobenius + 1);
                values.push(i64::from(item) - 1);
            } else {
                possible &= (1..=m).contains(&number);
                values.push(item.into());
            }
        }
        possible.then_some(values)
    }

    pub fn tabulate(&self, raw: &Tally) -> Result<Tabulation, Error> {
        let columns = FIXED_COLUMNS.into_iter().chain(self.extras());
        let genera = self.selection.genus.map(|last| self.first_genus as u32..=last);
        let layout = Layout::of_plain_count(columns, genera, self.selection.frobenius);
        let mut counts = Tabulation::new(layout);
        for (key, count) in raw.iter() {
            let values = small_key(key).and_then(|key| self.values(&key));
            counts.add(values.ok_or_else(|| Error::failure("a count fits no row"))?, count);
        }
        Ok(counts)
    }
}
