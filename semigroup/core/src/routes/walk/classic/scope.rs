//! What a counting walk counts, and under which tally keys.
//!
//! A key is [m, genus], followed by those of the conductor, the embedding dimension and the type
//! that the job resolves.

use crate::engine::{Tally, small_key};
use crate::output::report::{Cell, Counts, Field, Fields};
use crate::routes::walk::tree::{CompactSemigroup, prefix::Prefix};
use crate::{Error, job::PlainSelection};

pub(super) const MAX_GENUS: u32 = 128;
pub(super) const ALWAYS_RESOLVED: Fields = Fields::of(&[Field::Genus, Field::Multiplicity]);

#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    pub selection: PlainSelection,
    /// The least genus that is counted.
    pub first_genus: usize,
    /// The last level of the tree.
    pub genus: usize,
    pub frobenius: Option<usize>,
    pub multiplicity: Option<usize>,
    /// A bound above every gap.
    pub end: usize,
    pub extra_fields: Fields,
}

/// The invariants that can go into a key.
#[derive(Clone, Copy)]
pub(super) struct Invariants {
    pub multiplicity: u16,
    pub genus: u16,
    pub conductor: u16,
    pub embedding_dimension: u16,
    pub type_: u16,
}

impl Scope {
    pub fn new(selection: PlainSelection, extra_fields: Fields, last_genus_only: bool) -> Self {
        let genus = selection.genus.or(selection.frobenius).unwrap_or(0) as usize;
        let frobenius = selection.frobenius.map(|f| f as usize);
        Self {
            selection,
            first_genus: if last_genus_only { genus } else { 0 },
            genus,
            frobenius,
            multiplicity: selection.multiplicity.map(|m| m as usize),
            end: (2 * genus).min(frobenius.map_or(usize::MAX, |f| f + 1)),
            extra_fields,
        }
    }

    /// Whether the walk must meet every semigroup, so that no level can be skipped.
    pub fn is_detailed(&self) -> bool {
        self.frobenius.is_some() || !self.extra_fields.is_empty()
    }

    /// Whether keys hold more than a walk knows anyway.
    pub fn needs_structure(&self) -> bool {
        self.resolves(Field::EmbeddingDimension) || self.resolves(Field::Type)
    }

    pub fn resolves(&self, field: Field) -> bool {
        self.extra_fields.contains(field)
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
            let invariants = Invariants {
                multiplicity: node.multiplicity as u16,
                genus: node.genus as u16,
                conductor: node.conductor as u16,
                embedding_dimension: semigroup.embedding_dimension() as u16,
                type_: if self.resolves(Field::Type) { semigroup.type_() as u16 } else { 0 },
            };
            tally.add(&self.key(invariants), 1);
        }
    }

    pub fn key(&self, invariants: Invariants) -> Vec<i64> {
        let extras = self.extra_fields.iter().map(|field| match field {
            Field::Genus => invariants.genus,
            Field::Multiplicity => invariants.multiplicity,
            Field::Frobenius => invariants.conductor,
            Field::EmbeddingDimension => invariants.embedding_dimension,
            Field::Type => invariants.type_,
        });
        [invariants.multiplicity, invariants.genus]
            .into_iter()
            .chain(extras)
            .map(i64::from)
            .collect()
    }

    /// The cell of a key, if a walk could produce it.
    pub fn cell(&self, key: &[u16]) -> Option<Cell> {
        let (&[m, genus], extras) = key.split_first_chunk()?;
        let (m, genus) = (usize::from(m), usize::from(genus));
        let mut possible = extras.len() == self.extra_fields.iter().count()
            && (self.first_genus..=self.genus).contains(&genus)
            && (1..=genus + 1).contains(&m)
            && self.multiplicity.is_none_or(|wanted| m == wanted);
        let frobenius = self.frobenius.unwrap_or(0) as i32;
        let mut cell =
            Cell { genus: genus as u32, multiplicity: m as u32, frobenius, ..Cell::default() };
        for (field, &value) in self.extra_fields.iter().zip(extras) {
            let number = usize::from(value);
            if field == Field::Frobenius {
                possible &= (genus..=2 * genus).contains(&number)
                    && self.frobenius.is_none_or(|frobenius| number == frobenius + 1);
                cell.frobenius = i32::from(value) - 1;
            } else if field == Field::EmbeddingDimension {
                possible &= (1..=m).contains(&number);
                cell.embedding_dimension = value.into();
            } else {
                possible &= (1..=m).contains(&number);
                cell.type_ = value.into();
            }
        }
        possible.then_some(cell)
    }

    pub fn table(&self, raw: &Tally) -> Result<Counts, Error> {
        let resolved = ALWAYS_RESOLVED.with(self.extra_fields);
        let mut counts = Counts::new(resolved, self.selection.genus, self.selection.frobenius);
        counts.first_genus = self.first_genus as u32;
        for (key, count) in raw.iter() {
            let cell = small_key(key).and_then(|key| self.cell(&key));
            counts.add(cell.ok_or_else(|| Error::failure("a count fits no cell"))?, count)?;
        }
        Ok(counts)
    }
}
