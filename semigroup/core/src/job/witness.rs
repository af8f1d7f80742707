//! Finds the witness of a minimum or a maximum that was worked out from counts alone.
//!
//! The counts say which multiplicity it has, and often its genus and Frobenius number. So it is the
//! first line of a list that is narrowed to those, to its row and to its value.

use super::question::Question;
use super::tabulation::{Extreme, SoughtClass};
use super::{Request, Selection, Subject};
use crate::language::{Datum, Expression};
use crate::model::{invariant::Invariant, numerical::NumericalSemigroup};
use crate::{Error, engine::Settings, output::report::Measure};
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// The first match of a request that lists.
pub(crate) type FirstMatch = fn(&Request, &Settings) -> Result<Option<NumericalSemigroup>, Error>;

pub(crate) struct WitnessSearch {
    first_match: FirstMatch,
    /// By the narrowed request. A page asks for the same table many times.
    found: Mutex<HashMap<String, NumericalSemigroup>>,
}

impl WitnessSearch {
    pub fn new(first_match: FirstMatch) -> Self {
        Self { first_match, found: Mutex::default() }
    }

    /// The generators of the first semigroup of any of the candidates, which are all sought.
    pub fn first_of(
        &self,
        request: &Request,
        candidates: &[(&[Datum], &Extreme)],
        settings: &Settings,
    ) -> Result<Datum, Error> {
        let question = Question::new(request).expect("only numerical semigroups go unvisited");
        let mut witnesses = Vec::new();
        for (values, extreme) in candidates {
            witnesses.push(self.first(&narrowed(request, &question, values, extreme)?, settings)?);
        }
        let first = witnesses.iter().min_by_key(|witness| question.find(*witness));
        Ok(Datum::integers(first.expect("a row has a candidate").minimal_generators().to_vec()))
    }

    fn first(&self, list: &Request, settings: &Settings) -> Result<NumericalSemigroup, Error> {
        let found = || self.found.lock().unwrap_or_else(PoisonError::into_inner);
        let key = format!("{:?} {:?}", list.subject, list.filter);
        if let Some(known) = found().get(&key) {
            return Ok(known.clone());
        }
        let witness = (self.first_match)(list, settings)?.ok_or_else(|| {
            Error::failure(
                "the counts have a value that no semigroup has, so the result is withheld; suspect \
                 the hardware, and count again with --simd portable",
            )
        })?;
        found().insert(key, witness.clone());
        Ok(witness)
    }
}

fn narrowed(
    request: &Request,
    question: &Question,
    values: &[Datum],
    extreme: &Extreme,
) -> Result<Request, Error> {
    let SoughtClass { multiplicity, genus, frobenius } = extreme.sought.expect("it is sought");
    let statistic = &request.statistics.all()[extreme.statistic];
    let value = if statistic.measure == Measure::Max { -extreme.value } else { extreme.value };
    let mut selection: Selection = request.subject.selection();
    let mut conditions = Vec::from_iter(request.filter.clone());
    let value = Datum::Number(value);
    for (expression, value) in
        question.columns().zip(values).chain([(&statistic.expression, &value)])
    {
        let option = match expression.as_invariant() {
            Some(Invariant::Genus) => selection.genus.as_mut(),
            Some(Invariant::Frobenius) => selection.frobenius.as_mut(),
            Some(Invariant::LargestGenerator) => selection.largest_generator.as_mut(),
            _ => None,
        };
        match (option, value) {
            (Some(span), Datum::Number(number)) => *span = (*number.numer() as u32).into(),
            _ => conditions.push(equation(expression, value)?),
        }
    }
    selection.multiplicity = Some(multiplicity.into());
    selection.genus = genus.map(Into::into).or(selection.genus);
    selection.frobenius = frobenius.map(Into::into).or(selection.frobenius);
    let filter = (!conditions.is_empty()).then(|| Expression::all(conditions));
    Ok(Request { filter, lists: true, ..Request::of(Subject::Numerical(selection)) })
}

fn equation(expression: &Expression, value: &Datum) -> Result<Expression, Error> {
    fn written(value: &Datum) -> String {
        let Datum::List(items) = value else { return value.to_string() };
        format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", "))
    }
    let (text, value) = (expression.canonical(), written(value));
    Expression::parse(&match &*value {
        "[]" => format!("len({text}) == 0"),
        _ if expression.is_number() => format!("({text}) == {value}"),
        _ => format!("[item for item in ({text})] == {value}"),
    })
}
