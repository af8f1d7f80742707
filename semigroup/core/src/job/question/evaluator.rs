//! From one semigroup to its row: by compiled expressions where they give an answer, and else by
//! the plain evaluator, which alone reports errors.

use super::terms::Question;
use crate::language::{Compiled, Expression, Fraction};
use crate::model::invariant::{Packed, Semigroup, Sharing};
use crate::{Error, engine::Failure};

/// The items of a tally key, and then the numerator and the denominator of the mean's expression.
pub(super) type RawRow = Vec<i64>;

/// What is worked out for a match, each with whether it takes two items of a row.
pub(super) fn values(question: &Question) -> impl Iterator<Item = (&Expression, bool)> {
    let columns = question.columns().map(|expression| (expression, !expression.is_integer()));
    columns.chain(question.mean.iter().map(|mean| (mean, true)))
}

/// Whether the filter holds, and if so the row. An error is the cause alone.
pub(super) fn plain_row(
    question: &Question,
    evaluate: impl Fn(&Expression) -> Result<Fraction, String>,
    row: &mut RawRow,
) -> Result<bool, String> {
    for condition in &question.filter {
        if evaluate(condition)? == Fraction::ZERO {
            return Ok(false);
        }
    }
    row.clear();
    for (expression, is_pair) in values(question) {
        let value = evaluate(expression)?;
        let narrow = |number: i128| {
            i64::try_from(number).map_err(|_| {
                let text = expression.canonical();
                format!("`{text}` is {value}, which overflows the 64 bits of a --by or a --mean")
            })
        };
        row.push(narrow(*value.numer())?);
        row.extend(is_pair.then(|| narrow(*value.denom())).transpose()?);
    }
    Ok(true)
}

pub(super) fn row_of(
    question: &Question,
    semigroup: &impl Semigroup,
    row: &mut RawRow,
) -> Result<bool, Failure> {
    let sharing = Sharing::new(semigroup);
    let evaluate =
        |expression: &Expression| expression.evaluate(&sharing).map_err(|f| f.to_string());
    plain_row(question, evaluate, row).map_err(|cause| {
        let generators: Vec<String> = semigroup.generators().iter().map(u64::to_string).collect();
        let name = generators.join(", ");
        let error = Error::usage(format!("for the semigroup <{name}>, {cause}"));
        Failure { error, witness: question.find(semigroup) }
    })
}

/// The expressions of a question, compiled for packed semigroups.
pub(super) struct CompiledRow {
    filter: Option<Compiled>,
    values: Vec<(Compiled, bool)>,
}

impl CompiledRow {
    pub fn new(question: &Question) -> Self {
        let ranges = question.ranges();
        let compile = |expression: &Expression| Compiled::new(expression, &ranges);
        Self {
            filter: (!question.filter.is_empty())
                .then(|| compile(&Expression::all(question.filter.clone()))),
            values: values(question)
                .map(|(expression, is_pair)| (compile(expression), is_pair))
                .collect(),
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
        for (compiled, is_pair) in &mut self.values {
            let (numerator, denominator) = compiled.evaluate(semigroup)?;
            row.push(numerator);
            row.extend(is_pair.then_some(denominator));
        }
        Some(true)
    }
}
