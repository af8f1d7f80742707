//! From one semigroup to its row: by compiled expressions where they give an answer, and else by
//! the plain evaluator, which alone reports errors.

use super::terms::Question;
use crate::language::{Compiled, Datum, Expression, Fraction, Subject};
use crate::model::invariant::{Packed, Semigroup, Sharing};
use crate::{Error, engine::Failure};

/// The items of a tally key, and then the numerator and the denominator of each operand.
pub(super) type RawRow = Vec<i64>;

/// Whether the filter holds, and if so the key of the row. An error is the cause alone.
pub(super) fn plain_key(
    question: &Question,
    subject: Subject,
    row: &mut RawRow,
) -> Result<bool, String> {
    for condition in &question.filter {
        if condition.number(subject).map_err(|fault| fault.to_string())? == Fraction::ZERO {
            return Ok(false);
        }
    }
    row.clear();
    for column in question.columns() {
        column.put_in_key(&column.datum(subject).map_err(|fault| fault.to_string())?, row)?;
    }
    Ok(true)
}

/// The same for the whole row.
pub(super) fn plain_row(
    question: &Question,
    subject: Subject,
    row: &mut RawRow,
) -> Result<bool, String> {
    if let Subject::One(semigroup) = subject
        && semigroup.kept().is_none()
    {
        return plain_row(question, Subject::One(&Sharing::new(semigroup)), row);
    }
    if !plain_key(question, subject, row)? {
        return Ok(false);
    }
    for operand in &question.operands {
        let value = operand.number(subject).map_err(|fault| fault.to_string())?;
        operand.put_in_key(&Datum::Number(value), row)?;
        row.extend(operand.is_integer().then_some(1));
    }
    Ok(true)
}

impl Question {
    /// The key of a row, and its operands.
    pub(super) fn split_row<'a>(&self, row: &'a [i64]) -> (&'a [i64], &'a [[i64; 2]]) {
        let (key, operands) = row.split_at(row.len() - 2 * self.operands.len());
        (key, operands.as_chunks().0)
    }

    /// Says on which semigroup an expression has no value.
    pub(super) fn failure(&self, semigroup: &impl Semigroup, cause: &str) -> Failure {
        let generators: Vec<String> = semigroup.generators().iter().map(u64::to_string).collect();
        let error = Error::usage(format!("for the semigroup <{}>, {cause}", generators.join(", ")));
        Failure { error, witness: self.find(semigroup) }
    }
}

/// The expressions of a question, compiled for packed semigroups.
pub(super) struct CompiledRow {
    filter: Option<Compiled>,
    columns: Vec<Compiled>,
    operands: Vec<Compiled>,
}

impl CompiledRow {
    pub fn new(question: &Question) -> Self {
        let ranges = question.ranges();
        let compile = |expression: &Expression| Compiled::new(expression, &ranges);
        Self {
            filter: (!question.filter.is_empty())
                .then(|| compile(&Expression::all(question.filter.clone()))),
            columns: question.columns().map(compile).collect(),
            operands: question.operands.iter().map(compile).collect(),
        }
    }

    /// As [`plain_row`], or `None` if that has to be asked.
    #[inline]
    pub fn evaluate(&mut self, semigroup: &Packed, row: &mut RawRow) -> Option<bool> {
        if let Some(filter) = &mut self.filter
            && !filter.holds(semigroup)?
        {
            return Some(false);
        }
        row.clear();
        for column in &mut self.columns {
            column.put_in_key(semigroup, row)?;
        }
        for operand in &mut self.operands {
            row.extend(<[i64; 2]>::from(operand.evaluate(semigroup)?));
        }
        Some(true)
    }
}
