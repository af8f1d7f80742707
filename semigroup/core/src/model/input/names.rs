//! What labels, titles, columns and functions say of the numbers that go with them.

use super::tokens::{Spaced, Token};

/// What the numbers of a list are to the semigroup that they give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ListKind {
    /// Members whose sums are all the members
    Generators,
    /// The positive integers that are not members
    Gaps,
    /// How many gaps each residue from 1 to m - 1 has
    Kunz,
    /// The least member of each class modulo their number
    Apery,
    /// The members up to one from which on every integer is a member
    SmallElements,
    /// Gaps whose divisors are all the gaps
    FundamentalGaps,
    /// The ends of an interval, each as its numerator and its denominator
    #[cfg_attr(feature = "clap", value(skip))]
    Interval,
    /// The a and b of ax mod b <= x
    #[cfg_attr(feature = "clap", value(skip))]
    Modular,
    /// The a, b and c of ax mod b <= cx
    #[cfg_attr(feature = "clap", value(skip))]
    ProportionallyModular,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Meaning {
    /// Every word is known, and none says what the numbers are: `S`, `the semigroups of genus 5`.
    #[default]
    Silent,
    Kind(ListKind),
    /// It speaks of some list, but is no name of one that is read: `PF(S)`, `number of gaps`.
    OtherList,
    Unknown,
}

impl Meaning {
    pub fn kind(self) -> Option<ListKind> {
        if let Self::Kind(kind) = self { Some(kind) } else { None }
    }
}

const PREPOSITIONS: &str = "of for with in on to at mod modulo wrt";
const FILLERS: &str = "an the these this my our some all by as up let be respect minimal list \
    lists set sets system vector vectors tuple tuples coordinates numbers values table example \
    examples numerical generalized semigroup semigroups point points out s lambda gamma λ γ";
const GENERATORS: &str = "generators generator generating generated gens msg";
const LIST_WORDS: &str = "gaps gap gapset holes kunz apery apéry ap fg fundamental setminus";
pub(super) const OTHER_LISTS: &str = "pf sg pseudo pseudofrobenius special betti elements members \
    nongaps left right strong delta lengths factorizations ideal ideals canonical socle seed seeds \
    sequence hilbert residues coefficients partition weights degrees multiplicities genera types";
pub(super) const INVARIANTS: &str = "genus multiplicity frobenius conductor embedding dimension \
    type rank depth weight number count size length g m f c e n q k";

pub(super) fn is_in(vocabularies: &[&str], word: &str) -> bool {
    vocabularies.iter().flat_map(|all| all.split(' ')).any(|known| known == word)
}

/// In lower case, with `0` for a number and `=` for a colon. `GapsOf(S_1)` has gaps, of, of, s.
pub(super) fn words(tokens: &[Spaced]) -> Vec<String> {
    let has_argument = tokens.iter().any(|token| token.1 == Token::Sign('('));
    let mut text = String::new();
    for &(_, token) in tokens {
        let is_digit = |c: char| c.is_ascii_digit();
        let (mark, word) = match token {
            Token::Word("G" | "H") if has_argument => ("", "gaps"),
            // Among other words it is the program.
            Token::Word("GAP") if tokens.len() > 1 => ("", ""),
            // Macaulay2 numbers its lines i1 and o1.
            Token::Word(word)
                if word.len() > 1 && is_in(&["i o"], word.trim_end_matches(is_digit)) =>
            {
                ("", "")
            }
            // `2S` and `S/2` are not S.
            Token::Word(word) if word.starts_with(is_digit) || word.contains(['/', '+']) => {
                ("?", word)
            }
            Token::Word(word) if word.contains('^') && !word.starts_with(['N', 'ℕ', '^']) => {
                ("?", word)
            }
            Token::Word(word) => ("", word),
            Token::Sign('(') => ("of", ""),
            Token::Sign('=') => ("=", ""),
            Token::Sign(_) => ("", ""),
            Token::Number(_) => ("0", ""),
        };
        text.extend([" ", mark, " "]);
        for letter in word.chars() {
            if letter.is_uppercase() && text.ends_with(char::is_lowercase) {
                text.push(' ');
            }
            text.push(if letter.is_alphabetic() { letter } else { ' ' });
        }
    }
    text.to_lowercase().split_whitespace().map(str::to_owned).collect()
}

/// Whether it has the small words or the colon of a sentence, which a header has not.
pub(super) fn is_prose(tokens: &[Spaced]) -> bool {
    let is_small = |word: &str| {
        is_in(&[PREPOSITIONS, "the my our some by semigroup semigroups"], &word.to_lowercase())
    };
    matches!(tokens, [.., (_, Token::Sign('='))])
        || tokens.iter().any(|token| matches!(token.1, Token::Word(word) if is_small(word)))
}

/// A title may also say which semigroups are meant, as in `of genus 5`. A label may not, since
/// the numbers after `for m =` are no list.
pub(super) fn meaning(tokens: &[Spaced], is_title: bool) -> Meaning {
    let words = words(tokens);
    let last_number = words.iter().rposition(|word| word == "0").filter(|_| is_title);
    let subject = words.iter().position(|word| is_in(&[PREPOSITIONS], word)).unwrap_or(words.len());
    let has_call = tokens.iter().skip(1).any(|token| *token == ("", Token::Sign('(')));
    let is_filler = |word: &str| is_in(&[PREPOSITIONS, FILLERS], word);
    let says_nothing = |place: usize, word: &str| match words.get(place + 1) {
        // In `with 3 generators` the generators are counted, and not listed.
        Some(next) if word == "0" && next != "setminus" => !is_in(&[GENERATORS, LIST_WORDS], next),
        Some(next) if word == "a" && is_filler(next) => true,
        None if is_in(&[PREPOSITIONS], word) => is_title,
        _ if word.len() == 1 && place > subject && has_call => true,
        _ if is_in(&[INVARIANTS], word) => last_number.is_some_and(|number| place < number),
        _ => word == "=" || word == "0" || is_filler(word) || (word.len() == 1 && place > subject),
    };
    let said = words.iter().enumerate().filter(|(place, word)| !says_nothing(*place, word));
    let said: Vec<&str> = said.map(|(_, word)| word.as_str()).collect();
    Meaning::Kind(match said[..] {
        [] if !has_call => return Meaning::Silent,
        [word] if is_in(&[GENERATORS], word) => ListKind::Generators,
        ["gaps" | "gap" | "gapset" | "holes"] | ["n" | "ℕ", "setminus"] => ListKind::Gaps,
        ["kunz"] => ListKind::Kunz,
        ["apery" | "apéry" | "ap"] => ListKind::Apery,
        ["small", "elements"] => ListKind::SmallElements,
        ["fundamental", "gaps"] | ["fg"] => ListKind::FundamentalGaps,
        [letter] if is_title && letter.len() == 1 && letter != "?" => return Meaning::OtherList,
        [first, ..] if first.len() > 1 && is_in(&[INVARIANTS], first) => return Meaning::OtherList,
        _ if has_call || said.iter().any(|w| is_in(&[GENERATORS, LIST_WORDS, OTHER_LISTS], w)) => {
            return Meaning::OtherList;
        }
        _ => return Meaning::Unknown,
    })
}

/// What a function says of its list. `Some(None)` is one that only holds it, such as `array`.
pub(super) fn function(name: &str) -> Option<Option<ListKind>> {
    let name = name.rsplit('.').next().unwrap_or(name);
    let makers = ["NumericalSemigroup", "AffineSemigroup", "GeneralizedSemigroup"];
    match (makers.iter().find_map(|maker| name.strip_prefix(maker)), name) {
        (Some(""), _) | (_, "FrobeniusNumber") => Some(Some(ListKind::Generators)),
        (Some(rest), _) => argument(rest.strip_prefix("By")?).map(Some),
        (_, "ModularNumericalSemigroup") => Some(Some(ListKind::Modular)),
        (_, "ProportionallyModularNumericalSemigroup") => argument("propmodular").map(Some),
        _ => is_in(&["array vector matrix list tuple set Set c"], name).then_some(None),
    }
}

/// The `"gaps"` of GAP's `NumericalSemigroup("gaps", [1, 2])`, or Python's `gaps=`.
pub(super) fn argument(word: &str) -> Option<ListKind> {
    Some(match (word, meaning(&[("", Token::Word(word))], false)) {
        (_, Meaning::Kind(kind)) => kind,
        ("minimalgenerators", _) => ListKind::Generators,
        ("elements", _) => ListKind::SmallElements,
        ("fundamentalgaps", _) => ListKind::FundamentalGaps,
        ("interval" | "Interval", _) => ListKind::Interval,
        ("modular", _) => ListKind::Modular,
        ("propmodular", _) => ListKind::ProportionallyModular,
        _ => return None,
    })
}
