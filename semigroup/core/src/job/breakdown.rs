//! The columns by which a count is broken down.

use crate::language::{Expression, Role, Vocabulary, split_heading, split_list};
use crate::model::invariant::{Invariant, Reads};
use crate::{Error, error::refuse_if};
use std::{fmt, str::FromStr};

const MAX_COLUMNS: usize = 16;
/// Of any comma list. Each option has a lower limit of its own.
const MAX_ITEMS: usize = 1000;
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
    pub(super) fn of(invariant: Invariant) -> Self {
        let expression = Expression::parse(invariant.name()).expect("a name is an expression");
        Self { heading: invariant.name().into(), expression }
    }

    fn spelling(&self) -> &str {
        self.expression.spelling()
    }

    /// Its place among the leading columns, or else one after them all.
    fn precedence(&self) -> usize {
        LEADING_COLUMNS.iter().take_while(|leading| leading.name() != self.spelling()).count()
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

/// One item of a comma list of expressions.
pub(super) struct Item {
    pub expression: Expression,
    /// The expression as it was typed, on one line.
    pub text: String,
    /// What follows `as`.
    pub name: Option<String>,
}

impl Item {
    /// An expression gets one column, so a name for a second would be lost.
    pub fn check_repeats(&self, earlier: Option<&Self>, option: &str) -> Result<(), Error> {
        refuse_if(
            earlier.is_some_and(|earlier| self.name.is_some() && self.name != earlier.name),
            format!(
                "in {option}: `{}` comes twice, with different names; leave one out",
                self.text
            ),
        )
    }

    pub fn read(
        piece: &str,
        parse: impl Fn(&str) -> Result<Expression, Error>,
    ) -> Result<Self, Error> {
        let (text, name) = split_heading(piece).map_err(Error::usage)?;
        let (expression, words) = (parse(text)?, text.split_whitespace().collect::<Vec<_>>());
        Ok(Self { expression, text: words.join(" "), name: name.map(str::to_owned) })
    }

    pub fn column(self) -> Column {
        Column { heading: self.name.unwrap_or(self.text), expression: self.expression }
    }
}

/// Reads what was typed for an option that takes such a list.
pub(super) fn read_items(
    text: &str,
    option: &str,
    parse: impl Fn(&str) -> Result<Expression, Error>,
) -> Result<Vec<Item>, Error> {
    let pieces = split_list(text);
    if let Some(number) = pieces.iter().skip(1).find(|piece| piece.parse::<u128>().is_ok()) {
        return Err(Error::usage(format!(
            "in {option}: the comma makes `{number}` a column of its own; write a number without \
             commas, a fraction as `(3/2)`, and one of several values as `e in {{3, 5}}`"
        )));
    }
    refuse_if(pieces.len() > MAX_ITEMS, format!("{option} takes at most {MAX_ITEMS} expressions"))?;
    let read = |piece| Item::read(piece, &parse).map_err(|error| error.within(option));
    pieces.into_iter().map(read).collect()
}

impl Breakdown {
    /// Refuses more columns than the limit.
    pub fn of_columns(columns: Vec<Column>) -> Result<Self, Error> {
        refuse_if(
            columns.len() > MAX_COLUMNS,
            format!("--by takes at most {MAX_COLUMNS} columns"),
        )?;
        Ok(Self::new(columns))
    }

    /// The columns of a stored text, in its order.
    pub fn stored_columns(text: &str, vocabulary: &Vocabulary) -> Result<Vec<Column>, Error> {
        // Parts and databases hold a breakdown as it was typed, and some have a leading column in
        // the form `Genus` or `embedding-dimension`.
        let respell = |piece| {
            let name = str::to_lowercase(piece).replace('-', "_");
            let mut names = LEADING_COLUMNS.iter().map(|column| column.name());
            names.find(|&own| own == name).unwrap_or(piece)
        };
        let read = |piece| Item::read(respell(piece), |text| vocabulary.stored(text, Role::Column));
        let items = split_list(text).into_iter().take(MAX_ITEMS).map(read);
        items.map(|item| item.map(Item::column).map_err(|error| error.within("--by"))).collect()
    }

    pub fn stored(text: &str, vocabulary: &Vocabulary) -> Result<Self, Error> {
        Self::of_columns(Self::stored_columns(text, vocabulary)?)
    }
}

/// Reads the program's own breakdown of numerical semigroups.
impl FromStr for Breakdown {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::stored(text, &Vocabulary::default())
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
        assert!(crate::Count::of_genus(3).by(text).run().is_err());
    }
}
