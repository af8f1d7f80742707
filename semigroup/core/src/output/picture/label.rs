//! What stands for one semigroup, and how much room it takes. Lengths are in points.

use crate::{Error, model::numerical::NumericalSemigroup};

pub(super) const FONT_SIZE: f64 = 10.0;
/// The side of one entry of a table of seeds.
pub(super) const CELL: f64 = 5.0;
/// The most numbers or entries in a label.
const MAX_ENTRIES: u64 = 200;
const MAX_MULTIPLICITY: u64 = 1000;

/// What stands for a semigroup.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Labels {
    /// Its minimal generators
    #[default]
    Generators,
    /// Its gaps
    Gaps,
    /// Its table of seeds, with a dark cell for each seed
    Seeds,
}

pub(super) enum Label {
    Text(Text),
    /// At least one row.
    Seeds(Vec<Vec<bool>>),
}

/// One label, spelled in Unicode and for LaTeX's math mode.
pub(super) struct Text {
    pub plain: String,
    pub latex: String,
}

impl Label {
    pub fn new(semigroup: &NumericalSemigroup, labels: Labels) -> Result<Self, Error> {
        let entries = match labels {
            Labels::Generators => semigroup.embedding_dimension() as u64,
            Labels::Gaps => semigroup.genus(),
            Labels::Seeds => semigroup.conductor(),
        };
        if entries > MAX_ENTRIES || semigroup.multiplicity() > MAX_MULTIPLICITY {
            return Err(Error::usage(format!(
                "a semigroup of this tree is too large to draw: the limits are {MAX_ENTRIES} entries in a label and \
                 multiplicity {MAX_MULTIPLICITY}; choose another --label, fewer levels or a smaller root"
            )));
        }
        let text = |plain: String, latex: String| Self::Text(Text { plain, latex });
        Ok(match labels {
            Labels::Generators => {
                let list = joined(semigroup.minimal_generators().iter().copied());
                text(format!("⟨{list}⟩"), format!("\\langle {list}\\rangle"))
            }
            _ if entries == 0 => text("∅".into(), "\\emptyset".into()),
            Labels::Gaps => {
                let list = joined(semigroup.gaps());
                text(format!("{{{list}}}"), format!("\\{{{list}\\}}"))
            }
            Labels::Seeds => {
                Self::Seeds(semigroup.seed_table()?.rows().map(<[bool]>::to_vec).collect())
            }
        })
    }

    pub fn width(&self) -> f64 {
        match self {
            // The widths of Times and of Computer Modern, whichever is more.
            Self::Text(text) => {
                let width = |letter| if ", ".contains(letter) { 0.25 } else { 0.5 };
                FONT_SIZE * text.plain.chars().map(width).sum::<f64>()
            }
            // No jump exceeds the first, which is the multiplicity.
            Self::Seeds(rows) => CELL * rows[0].len() as f64,
        }
    }

    /// How far the label reaches above and below the line of its edges. A table hangs from its
    /// first row, the only one that is sure to be as wide as the label.
    pub fn extent(&self) -> (f64, f64) {
        match self {
            Self::Text(_) => (FONT_SIZE / 2.0, FONT_SIZE / 2.0),
            Self::Seeds(rows) => (CELL / 2.0, CELL * (rows.len() as f64 - 0.5)),
        }
    }
}

/// The entries of a table, as the column, the row and whether it is a seed.
pub(super) fn cells(rows: &[Vec<bool>]) -> impl Iterator<Item = (f64, f64, bool)> {
    let row_cells = |(row, entries): (usize, &Vec<bool>)| {
        entries
            .clone()
            .into_iter()
            .enumerate()
            .map(move |(column, is_seed)| (column as f64, row as f64, is_seed))
    };
    rows.iter().enumerate().flat_map(row_cells)
}

fn joined(numbers: impl Iterator<Item = u64>) -> String {
    numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(", ")
}
