//! The columns by which a count is broken down.

use crate::language::{Expression, Role, split_list};
use crate::model::invariant::Invariant;
use crate::output::report::{Field, Fields};
use crate::{Error, error::refuse_if};
use std::{fmt, str::FromStr};

const MAX_COLUMNS: usize = 16;

/// Distinct columns, in the order in which they are printed: the five fields, then the others as
/// they were typed. It displays in its one spelling.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Breakdown(Vec<Column>);

#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    pub heading: String,
    pub expression: Expression,
}

impl Column {
    pub fn of(invariant: Invariant) -> Self {
        let expression = Expression::parse(invariant.name()).expect("a name is an expression");
        Self { heading: invariant.name().into(), expression }
    }

    fn field(&self) -> Option<Field> {
        Field::named(self.expression.as_invariant()?.name())
    }
}

impl Breakdown {
    /// Of two equal columns, the first is kept.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        let mut distinct: Vec<Column> = Vec::new();
        for column in columns {
            if distinct.iter().all(|other| other.expression != column.expression) {
                distinct.push(column);
            }
        }
        distinct.sort_by_key(|column| column.field().map_or(usize::MAX, |field| field as usize));
        Self(distinct)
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

    /// `None` unless every column is a field.
    pub fn fields(&self) -> Option<Fields> {
        Some(Fields::of(&self.0.iter().map(Column::field).collect::<Option<Vec<_>>>()?))
    }

    /// The columns that are not among `fields`.
    pub fn without(&self, fields: Fields) -> Self {
        let is_other =
            |column: &&Column| column.field().is_none_or(|field| !fields.contains(field));
        Self(self.0.iter().filter(is_other).cloned().collect())
    }

    /// The same columns, headed as a stored job heads them.
    pub fn respelled(&self) -> Self {
        let respell =
            |column: &Column| Column { heading: column.spelling().into(), ..column.clone() };
        Self(self.0.iter().map(respell).collect())
    }
}

impl Column {
    fn spelling(&self) -> &str {
        self.expression
            .as_invariant()
            .map_or(self.expression.canonical(), |invariant| invariant.name())
    }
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
        Self::read(text, Expression::parse)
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
        Self::read(text, |text| Expression::typed(text, Role::Value))
    }

    fn read(text: &str, parse: fn(&str) -> Result<Expression, Error>) -> Result<Self, Error> {
        let column = |text: &str| {
            // A field may also be written as `Genus` or `embedding-dimension`.
            let text =
                Field::named(&text.to_lowercase().replace('-', "_")).map_or(text, |f| f.name());
            let expression = parse(text).map_err(|error| error.within("--by"))?;
            Ok(Column {
                heading: text.split_whitespace().collect::<Vec<_>>().join(" "),
                expression,
            })
        };
        let pieces = split_list(text);
        refuse_if(pieces.len() > MAX_COLUMNS, format!("--by takes at most {MAX_COLUMNS} columns"))?;
        pieces.into_iter().map(column).collect::<Result<Vec<_>, _>>().map(Self::new)
    }
}
