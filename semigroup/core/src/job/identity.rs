//! A job's identity: the text by which databases, parts and workers know it. It is a stored format.
//!
//! It is a run of terms `--NAME` or `--NAME VALUE`, in the order of [`Identity::terms`], with one
//! space between words. A value that a shell would not take as one word is in single quotes, and
//! never holds one. The terms look like the command's options, but do not change with them.

use super::{Breakdown, Reach, Request, Sampling, Selection, Span, Statistics, Subject};
use crate::language::{Role, Vocabulary};
use crate::model::generalized::Order;
use crate::output::report::Measure;
use std::collections::BTreeMap;
use std::{fmt, str::FromStr};

/// The terms that have no value.
const FLAGS: [&str; 1] = ["irreducible"];
const ORDERS: [(Order, &str); 3] =
    [(Order::Lex, "lex"), (Order::Graded, "graded"), (Order::Relaxed, "relaxed")];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Identity {
    /// Just what changes the tallies.
    pub request: Request,
    /// The tree that the job's tasks and tallies belong to.
    pub algorithm: String,
    pub version: u32,
}

impl Identity {
    /// Each name with its value, which is empty for a flag, or `None` if the term is left out.
    fn terms(&self) -> Vec<(&'static str, Option<String>)> {
        let text = |value: &dyn ToString| Some(value.to_string());
        let span = |span: Option<Span>| span.map(|span| span.to_string());
        let Request { subject, filter, by, statistics, sample, keep, lists: _ } = &self.request;
        let mut terms = match *subject {
            Subject::Numerical(selection) => vec![
                ("genus", span(selection.genus)),
                ("frobenius", span(selection.frobenius)),
                ("largest-generator", span(selection.largest_generator)),
                ("multiplicity", span(selection.multiplicity)),
                ("irreducible", selection.irreducible.then(String::new)),
                ("algorithm", text(&self.algorithm)),
            ],
            Subject::Generalized { dimension, genus, order } => vec![
                ("genus", text(&genus)),
                ("dimension", text(&dimension)),
                ("order", ORDERS.iter().find(|named| named.0 == order).and_then(|n| text(&n.1))),
                ("algorithm", text(&self.algorithm)),
            ],
            Subject::Eliahou { reach, below } => vec![
                (reach.term().0, text(&reach.term().1)),
                ("search", text(&self.algorithm)),
                ("below", text(&below).filter(|_| below != 0)),
            ],
        };
        terms.extend([
            ("tree-version", text(&self.version).filter(|_| self.version != 1)),
            ("keep", text(keep).filter(|_| *keep > 0)),
            ("sample", sample.and_then(|sample| text(&sample.draws))),
            (
                "seed",
                sample.filter(|sample| sample.seed != 0).and_then(|sample| text(&sample.seed)),
            ),
            ("where", filter.as_ref().map(|filter| filter.canonical().into())),
            ("by", text(by).filter(|_| !by.is_empty())),
        ]);
        terms.extend(Measure::ALL.map(|measure| (measure.name(), statistics.term(measure))));
        terms
    }

    /// Reads exactly what `to_string` can write.
    pub fn parse(text: &str) -> Option<Self> {
        let terms = Terms::parse(text)?;
        let search = terms.get::<String>("search")?;
        let subject = if search.is_some() {
            Subject::Eliahou {
                reach: (terms.get("genus")?.map(Reach::Genus))
                    .or(terms.get("conductor")?.map(Reach::Conductor))?,
                below: terms.get("below")?.unwrap_or(0),
            }
        } else if let Some(dimension) = terms.get("dimension")? {
            let order = terms.get::<String>("order")??;
            let order = ORDERS.iter().find(|named| named.1 == order)?.0;
            Subject::Generalized { dimension, genus: terms.get("genus")??, order }
        } else {
            Subject::Numerical(Selection {
                genus: terms.get("genus")?,
                frobenius: terms.get("frobenius")?,
                multiplicity: terms.get("multiplicity")?,
                largest_generator: terms.get("largest-generator")?,
                irreducible: terms.0.contains_key("irreducible"),
            })
        };
        let (vocabulary, mut statistics) = (Vocabulary::new(subject.is_generalized()), Vec::new());
        for measure in Measure::ALL {
            if let Some(text) = terms.0.get(measure.name()) {
                statistics.extend(Statistics::stored(measure, text, &vocabulary).ok()?);
            }
        }
        let filter = terms.0.get("where").map(|text| vocabulary.stored(text, Role::Condition));
        let by = terms.0.get("by").map(|text| Breakdown::stored(text, &vocabulary));
        let seed = terms.get("seed")?.unwrap_or(0);
        let identity = Self {
            request: Request {
                filter: filter.transpose().ok()?,
                by: by.transpose().ok()?.unwrap_or_default(),
                statistics: statistics.into_iter().collect(),
                sample: terms.get("sample")?.map(|draws| Sampling { draws, seed }),
                keep: terms.get("keep")?.unwrap_or(0),
                subject,
                lists: false,
            },
            algorithm: search.or(terms.get("algorithm")?)?,
            version: terms.get("tree-version")?.unwrap_or(1),
        };
        (identity.to_string() == text).then_some(identity)
    }
}

fn is_plain(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_,.-".contains(character)
}

/// The quoting is fixed with the format, so it cannot be left to a library that may choose another.
impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |(name, value): (&str, Option<String>)| match value? {
            value if value.is_empty() => Some(format!("--{name}")),
            value if value.chars().all(is_plain) && !value.starts_with("--") => {
                Some(format!("--{name} {value}"))
            }
            value => Some(format!("--{name} '{value}'")),
        };
        f.write_str(&self.terms().into_iter().filter_map(spell).collect::<Vec<_>>().join(" "))
    }
}

struct Terms(BTreeMap<String, String>);

impl Terms {
    fn parse(text: &str) -> Option<Self> {
        let mut words = shlex::split(text)?.into_iter();
        let mut terms = BTreeMap::new();
        while let Some(word) = words.next() {
            let name = word.strip_prefix("--")?;
            let value = if FLAGS.contains(&name) { String::new() } else { words.next()? };
            terms.insert(name.to_owned(), value);
        }
        Some(Self(terms))
    }

    /// `None` if the term is malformed, and `Some(None)` if it is left out.
    fn get<T: FromStr>(&self, name: &str) -> Option<Option<T>> {
        self.0.get(name).map(|value| value.parse()).transpose().ok()
    }
}

/// A job's ID: its identity as one word, which a shell or a batch script passes on unharmed.
///
/// `--genus 78 --algorithm halves` has the ID `genus-78-algorithm-halves`. From the first quoted
/// value on, a hash stands for the rest.
pub fn job_name(identity: &str) -> String {
    let (plain, quoted) = identity.split_once('\'').unwrap_or((identity, ""));
    let words = plain.split_whitespace().map(|word| word.strip_prefix("--").unwrap_or(word));
    // FNV-1a, in 64 bits.
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = format!("{:016x}", quoted.bytes().fold(0xcbf2_9ce4_8422_2325, mix));
    words.chain((!quoted.is_empty()).then_some(&*hash)).collect::<Vec<_>>().join("-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_identities_parse() {
        for text in [
            "--genus 78 --algorithm halves",
            "--genus 30 --frobenius 41 --multiplicity 9 --irreducible --algorithm plain-halves",
            "--genus 20 --algorithm seeds --by frobenius,embedding_dimension,type",
            "--genus 12 --dimension 2 --order graded --algorithm ordinarization",
            "--genus 50 --search eliahou",
            "--genus 50 --search eliahou --below -3",
            "--conductor 320 --search eliahou",
            "--frobenius 1..60 --algorithm halves --tree-version 2",
            "--genus 9 --algorithm walk --keep 5 --where 'e == 3 and arf' --by 'type,e - t' --mean weight",
            "--genus 9 --algorithm walk --where buchweitz --by -e",
            "--genus 9 --algorithm walk --by '--e'",
            "--genus 9 --algorithm walk --by gaps --mean e,t --variance e --min 'e - t,weight' --max t",
            "--genus 70 --algorithm sample --sample 1000 --seed 7 --mean buchweitz",
            "--genus 1..9 --dimension 2 --order lex --algorithm visit --where '[1, 1] in S' --by type",
        ] {
            assert_eq!(Identity::parse(text).map(|id| id.to_string()).as_deref(), Some(text));
        }
    }

    #[test]
    fn an_identity_has_one_spelling() {
        for text in [
            "",
            "--genus 78",
            "--genus 078 --algorithm halves",
            "--genus  78 --algorithm halves",
            "--genus '78' --algorithm halves",
            "--algorithm halves --genus 78",
            "--genus 7 --genus 78 --algorithm halves",
            "--genus 78 --algorithm halves --tree-version 1",
            "--genus 78 --algorithm halves --colour red",
            "--genus 50 --search eliahou --below 0",
            "--genus 50 --conductor 60 --search eliahou",
            "--conductor 60 --algorithm halves",
            "--genus 50 --algorithm 'halves",
            "--genus 9 --algorithm walk --mean e,e",
            "--genus 9 --algorithm walk --by 'e as size'",
            "--genus 9 --algorithm sample --seed 7",
        ] {
            assert_eq!(Identity::parse(text), None, "{text}");
        }
    }

    #[test]
    fn an_id_is_one_word() {
        assert_eq!(job_name("--genus 78 --algorithm halves"), "genus-78-algorithm-halves");
        assert_eq!(
            job_name("--genus 5 --search eliahou --below -1"),
            "genus-5-search-eliahou-below--1"
        );
        assert_eq!(
            job_name("--genus 9 --algorithm walk --where 'e == 3'"),
            "genus-9-algorithm-walk-where-a7e3bf3367ac4b94"
        );
    }
}
