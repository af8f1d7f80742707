//! The table of counts that a counting job ends in.

use super::{Field, Fields, Number, Row, Table};
use crate::Error;
use std::collections::BTreeMap;

/// The invariants that some semigroups share. Those that the job does not resolve are 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub genus: u32,
    pub multiplicity: u32,
    pub frobenius: i32,
    pub embedding_dimension: u32,
    pub type_: u32,
}

impl Cell {
    fn get(&self, field: Field) -> i64 {
        match field {
            Field::Genus => self.genus.into(),
            Field::Multiplicity => self.multiplicity.into(),
            Field::Frobenius => self.frobenius.into(),
            Field::EmbeddingDimension => self.embedding_dimension.into(),
            Field::Type => self.type_.into(),
        }
    }
}

/// Exactly the semigroups that a job asks for, by cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counts {
    cells: BTreeMap<Cell, u128>,
    /// The fields by which it can be broken down.
    pub resolved: Fields,
    /// The least genus that was counted. It is 0 unless the algorithm sees the last genus alone.
    pub first_genus: u32,
    /// The last genus. If there is none, then there is a Frobenius number.
    pub genus: Option<u32>,
    frobenius: Option<u32>,
}

impl Counts {
    pub fn new(resolved: Fields, genus: Option<u32>, frobenius: Option<u32>) -> Self {
        Self { cells: BTreeMap::new(), resolved, first_genus: 0, genus, frobenius }
    }

    pub fn has_genus(&self, genus: u32) -> bool {
        self.genus.is_some_and(|last| (self.first_genus..=last).contains(&genus))
    }

    /// The rows that a user sees, by fields that are resolved.
    pub fn table(&self, by: Option<Fields>) -> Result<Table, Error> {
        let (by, sums) = match (by, self.genus) {
            // Without a genus column, a table is about the job's own genus.
            (Some(by), genus) => (by, self.sums(by, genus.filter(|_| !by.contains(Field::Genus)))?),
            // Zeros are kept here, so that the last line is always the one asked for.
            (None, Some(last)) => {
                let sum = |genus: u32| Ok((vec![genus.into()], self.total(Some(genus))?));
                let sums = (self.first_genus..=last).map(sum).collect::<Result<_, Error>>()?;
                (Fields::of(&[Field::Genus]), sums)
            }
            (None, None) => {
                let only = (self.frobenius.into_iter().map(i64::from).collect(), self.total(None)?);
                (Fields::of(&[Field::Frobenius]), [only].into())
            }
        };
        let row = |(values, count): (Vec<i64>, u128)| Row {
            values: values.into_iter().map(Number::from).collect(),
            count,
            mean: None,
        };
        let columns = by.iter().map(|field| field.name().into()).collect();
        Ok(Table { columns, rows: sums.into_iter().map(row).collect(), has_mean: false })
    }

    pub fn add(&mut self, cell: Cell, count: u128) -> Result<(), Error> {
        if count > 0 { add_to(&mut self.cells, cell, count) } else { Ok(()) }
    }

    /// The sums by the values of `by`, over the cells of one genus or of all.
    pub fn sums(&self, by: Fields, genus: Option<u32>) -> Result<BTreeMap<Vec<i64>, u128>, Error> {
        let mut sums = BTreeMap::new();
        for (cell, &count) in self.of_genus(genus) {
            add_to(&mut sums, by.iter().map(|field| cell.get(field)).collect(), count)?;
        }
        Ok(sums)
    }

    pub fn total(&self, genus: Option<u32>) -> Result<u128, Error> {
        self.of_genus(genus)
            .try_fold(0u128, |sum, (_, &count)| sum.checked_add(count))
            .ok_or_else(Error::overflow)
    }

    fn of_genus(&self, genus: Option<u32>) -> impl Iterator<Item = (&Cell, &u128)> {
        let first = Cell { genus: genus.unwrap_or(0), frobenius: i32::MIN, ..Cell::default() };
        self.cells
            .range(first..)
            .take_while(move |(cell, _)| genus.is_none_or(|genus| cell.genus == genus))
    }
}

fn add_to<Key: Ord>(sums: &mut BTreeMap<Key, u128>, key: Key, count: u128) -> Result<(), Error> {
    let sum = sums.entry(key).or_default();
    *sum = sum.checked_add(count).ok_or_else(Error::overflow)?;
    Ok(())
}
