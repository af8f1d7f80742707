//! The fields of `info`, which are the attributes of a semigroup.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gapcount_core::model::numerical::{Attribute, AttributeValue, digits};
use gapcount_core::output::report::{Entry, Value};

/// Reads a name of `--only`.
pub(super) fn parser() -> impl TypedValueParser<Value = Attribute> {
    let value = |field: &Attribute| PossibleValue::new(field.name()).aliases(field.names().skip(1));
    PossibleValuesParser::new(Attribute::all().iter().map(value))
        .map(|name| Attribute::named(&name).expect("only these names are taken"))
}

/// A value as JSON and rows hold it. `None` is one that is past its limit.
pub(super) fn entry(value: Option<AttributeValue<'_>>) -> Entry<'_> {
    match value {
        Some(AttributeValue::Number(number)) => Entry::number(number),
        Some(AttributeValue::Fraction(above, below)) => Entry::One(fraction(above, below)),
        Some(AttributeValue::Pairs(pairs)) => {
            Entry::many(pairs.map(|pair| Value::List(pair.map(|item| item as i64).into())))
        }
        Some(AttributeValue::Truth(holds)) => Entry::One(Value::Flag(holds)),
        Some(AttributeValue::Numbers(numbers)) => Entry::numbers(numbers),
        Some(AttributeValue::Text(text)) => Entry::One(Value::Text(text)),
        Some(AttributeValue::Texts(texts)) => Entry::many(texts.into_iter().map(Value::Text)),
        Some(AttributeValue::Relative(Some(relative))) => {
            Entry::numbers(relative.minimal_generators().to_vec())
        }
        Some(AttributeValue::Seeds(table)) => {
            Entry::many(table.rows().map(digits).map(Value::Text))
        }
        Some(AttributeValue::Relative(None)) | None => Entry::One(Value::Missing),
    }
}

pub(super) fn fraction(numerator: u64, denominator: u64) -> Value {
    Value::Fraction(match denominator {
        1 => numerator.to_string(),
        _ => format!("{numerator}/{denominator}"),
    })
}

/// A pair as text and rows hold it.
pub(super) fn pair([first, second]: [u64; 2]) -> String {
    format!("[{first},{second}]")
}
