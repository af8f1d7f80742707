//! The columns by which a count is broken down.

use crate::language::{Expression, Role, split_list};
use crate::model::invariant::{Invariant, Reads};
use crate::{Error, error::refuse_if};
use std::{fmt, str::FromStr};

const MAX_COLUMNS: usize = 16;
/// Columns of these come before all others, in this order. So do their values in a tally key.
pub(crate) const LEADING_COLUMNS: [Invariant; 5] = [
    Invariant::Genus,
    Invariant::Multiplicity,
    Invariant::Frobenius,
    Invariant::EmbeddingDimension,
    Invariant::Type,
];

/// Distinct columns, in the order in which they are printed: the leading ones, then the others as
/// they were typed. It displays in its one spelling.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Breakdown(Vec<Column>);

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Column {
    pub heading: String,
    pub expression: Expression,
}

impl Column {
    fn of(invariant: Invariant) -> Self {
        let expression = Expression::parse(invariant.name()).expect("a name is an expression");
        Self { heading: invariant.name().into(), expression }
    }

    fn spelling(&self) -> &str {
        self.expression
            .as_invariant()
            .map_or(self.expression.canonical(), |invariant| invariant.name())
    }

    /// Its place among the leading columns, or else one after them all.
    fn precedence(&self) -> usize {
        let invariant = self.expression.as_invariant();
        LEADING_COLUMNS.iter().take_while(|&&leading| Some(leading) != invariant).count()
    }
}

impl Breakdown {
    /// Of two equal columns, the first is kept.
    fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        let mut distinct: Vec<Column> = Vec::new();
        for column in columns {
            if distinct.iter().all(|other| other.expression != column.expression) {
                distinct.push(column);
            }
        }
        distinct.sort_by_key(Column::precedence);
        Self(distinct)
    }

    pub fn of(invariants: impl IntoIterator<Item = Invariant>) -> Self {
        Self::new(invariants.into_iter().map(Column::of))
    }

    /// These columns, after those of `others` that they lack.
    pub fn after(&self, others: &Self) -> Self {
        let lacking = others.0.iter().filter(|other| self.find(other).is_err());
        Self::new(lacking.chain(&self.0).cloned())
    }

    pub fn headings(&self) -> Vec<String> {
        self.0.iter().map(|column| column.heading.clone()).collect()
    }

    /// The place of the column with the same expression, or else the error for a job that lacks it.
    pub fn find(&self, column: &Column) -> Result<usize, Error> {
        let place = self.0.iter().position(|own| own.expression == column.expression);
        place.ok_or_else(|| not_counted_by(&column.heading))
    }

    pub fn columns(&self) -> &[Column] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The place of the column that is just this invariant.
    pub fn place_of(&self, invariant: Invariant) -> Option<usize> {
        self.0.iter().position(|column| column.expression.as_invariant() == Some(invariant))
    }

    /// The invariants that are columns by themselves.
    pub fn invariants(&self) -> Reads {
        self.0.iter().filter_map(|column| column.expression.as_invariant()).collect()
    }

    /// The columns that are none of these invariants.
    pub fn without(&self, invariants: &[Invariant]) -> Self {
        let is_other = |column: &&Column| {
            column.expression.as_invariant().is_none_or(|own| !invariants.contains(&own))
        };
        Self(self.0.iter().filter(is_other).cloned().collect())
    }

    /// The same columns, headed as a stored job heads them.
    pub fn respelled(&self) -> Self {
        let respell =
            |column: &Column| Column { heading: column.spelling().into(), ..column.clone() };
        Self(self.0.iter().map(respell).collect())
    }
}

pub(crate) fn not_counted_by(column: &str) -> Error {
    Error::usage(format!("this job was not counted by {column}: count it again with that --by"))
}

impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Column::spelling).collect::<Vec<_>>().join(","))
    }
}

impl Breakdown {
    /// Whether `text` has two columns that are printed in the other order.
    pub fn is_swapped(text: &str) -> bool {
        let first = |text: &str| Some(text.parse::<Self>().ok()?.0.into_iter().next());
        matches!(split_list(text)[..], [typed, _] if first(typed) != first(text))
    }
}

/// Reads a stored breakdown, or one that picks among the columns of a job.
impl FromStr for Breakdown {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Parts and databases hold a breakdown as it was typed, and some have a leading column in
        // the form `Genus` or `embedding-dimension`.
        let respell = |piece| {
            let name = str::to_lowercase(piece).replace('-', "_");
            LEADING_COLUMNS
                .iter()
                .map(|column| column.name())
                .find(|&own| own == name)
                .unwrap_or(piece)
        };
        Self::read(split_list(text).into_iter().map(respell).collect(), Expression::parse)
    }
}

impl Breakdown {
    /// Reads the breakdown of a new job, as [`Expression::typed`] does.
    pub fn typed(text: &str) -> Result<Self, Error> {
        let is_number = |piece: &&str| piece.parse::<u128>().is_ok();
        if let Some(number) = split_list(text).into_iter().skip(1).find(is_number) {
            return Err(Error::usage(format!(
                "in --by: the comma makes `{number}` a column of its own; write a number without \
                 commas, a fraction as `(3/2)`, and one of several values as `e in {{3, 5}}`"
            )));
        }
        Self::read(split_list(text), |text| {
            crate::language::Vocabulary::default().typed(text, Role::Value)
        })
    }

    fn read(
        pieces: Vec<&str>,
        parse: fn(&str) -> Result<Expression, Error>,
    ) -> Result<Self, Error> {
        let column = |text: &str| {
            let expression = parse(text).map_err(|error| error.within("--by"))?;
            Ok(Column {
                heading: text.split_whitespace().collect::<Vec<_>>().join(" "),
                expression,
            })
        };
        refuse_if(pieces.len() > MAX_COLUMNS, format!("--by takes at most {MAX_COLUMNS} columns"))?;
        pieces.into_iter().map(column).collect::<Result<Vec<_>, _>>().map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_breakdown_may_spell_a_leading_column_in_other_ways() {
        let text = "e - t, Type, embedding-dimension";
        let stored: Breakdown = text.parse().unwrap();
        assert_eq!(stored.headings(), ["embedding_dimension", "type", "e - t"]);
        assert!(Breakdown::typed(text).is_err());
    }
}
