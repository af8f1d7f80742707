//! The functions of GAP and Mathematica that a list may stand in.

use super::data::Content;
use super::error::InputError;

/// What the name of a function, or GAP's first argument such as `"gaps"`, says of the list.
pub(super) fn content(word: &str) -> Option<Content> {
    let function =
        word.strip_prefix("NumericalSemigroup").or_else(|| word.strip_prefix("AffineSemigroup"));
    Some(match (function, word) {
        (Some("" | "ByGenerators" | "ByMinimalGenerators"), _)
        | (_, "generators" | "minimalgenerators" | "FrobeniusNumber") => Content::Generators,
        (Some("ByGaps"), _) | (_, "gaps") => Content::Gaps,
        (Some("BySmallElements"), _) | (_, "elements") => Content::SmallElements,
        (Some("ByAperyList"), _) | (_, "apery") => Content::Apery,
        (Some("ByFundamentalGaps"), _) | (_, "fundamentalgaps") => Content::FundamentalGaps,
        (Some("ByInterval"), _) | (_, "interval") => Content::Interval,
        // GAP prints in these forms whatever it knows to have one, such as two generators.
        (_, "ModularNumericalSemigroup" | "modular") => Content::Modular,
        (_, "ProportionallyModularNumericalSemigroup" | "propmodular") => {
            Content::ProportionallyModular
        }
        _ => return None,
    })
}

/// The refusal for a text that calls some other function on numbers.
pub(super) fn refuse_unknown(text: &str) -> Option<InputError> {
    let mut calls = text.match_indices(['(', '[']).filter_map(|(at, _)| {
        let before = text[..at].trim_end_matches(' ');
        let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len()..];
        let argument = text[at + 1..].trim_start();
        let takes_numbers = argument.starts_with(|c: char| c.is_ascii_digit() || "[{".contains(c));
        // A name in camel case, which a word of a title is not.
        let is_function = (5..80).contains(&name.len())
            && name.starts_with(char::is_uppercase)
            && name[1..].contains(char::is_uppercase)
            && name.contains(char::is_lowercase);
        (takes_numbers && is_function).then_some(name)
    });
    let name = calls.find(|name| content(name).is_none())?;
    Some(InputError::new(format!(
        "the function `{name}` is not read; give the semigroup's generators, or use \
         NumericalSemigroupByGaps, ...BySmallElements, ...ByAperyList, ...ByFundamentalGaps or ...ByInterval"
    )))
}
