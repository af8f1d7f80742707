//! What `info` and Python tell of one semigroup besides its invariants: other semigroups, texts,
//! and the like. A question cannot name these. What it should name belongs in `invariant/table.rs`.

use super::{NumericalSemigroup, SeedTable};
use crate::model::invariant::Invariant::{self, *};

pub(super) struct Detail {
    pub name: &'static str,
    /// How the text of `info` writes it.
    pub label: &'static str,
    pub description: &'static str,
    /// The invariant that `info` prints it before. `S` stands for the end.
    pub before: Invariant,
    pub value: DetailValue,
}

/// The type of a detail, with its definition.
pub(super) enum DetailValue {
    Count(fn(&NumericalSemigroup) -> u128),
    Numbers(fn(&NumericalSemigroup) -> Vec<u64>),
    Word(fn(&NumericalSemigroup) -> &'static str),
    Texts(fn(&NumericalSemigroup) -> Vec<String>),
    Relative(fn(&NumericalSemigroup) -> NumericalSemigroup),
    RelativeIfAny(fn(&NumericalSemigroup) -> Option<NumericalSemigroup>),
    SeedBits(fn(&SeedTable) -> &[bool]),
    SeedRows,
}

pub(super) static DETAILS: &[Detail] = &[
    Detail {
        name: "minimal_generators",
        label: "minimal generators",
        description: "The same list as `generators`.",
        before: Multiplicity,
        value: DetailValue::Numbers(|s| s.minimal_generators().to_vec()),
    },
    Detail {
        name: "symmetry",
        label: "symmetry",
        description: "One of the words `symmetric`, `pseudo-symmetric` and `none`.",
        before: WilfNumber,
        value: DetailValue::Word(|s| match (s.is_symmetric(), s.is_pseudo_symmetric()) {
            (true, _) => "symmetric",
            (_, true) => "pseudo-symmetric",
            _ => "none",
        }),
    },
    Detail {
        name: "families",
        label: "families",
        description: "Each way to write the semigroup as a member of a known family of Eliahou \
                      semigroups, such as `BEF_9`.",
        before: Weight,
        value: DetailValue::Texts(|s| s.families().iter().map(ToString::to_string).collect()),
    },
    Detail {
        name: "apery_set",
        label: "Apéry set",
        description: "The numbers of `apery`, in ascending order.",
        before: Apery,
        value: DetailValue::Numbers(|s| {
            let mut ascending = s.apery_set().to_vec();
            ascending.sort_unstable();
            ascending
        }),
    },
    Detail {
        name: "strong_generators",
        label: "strong generators",
        description: "The right generators whose removal makes a new minimal generator. If c = m, \
                      these are m and m + 1, which are called ordinarily strong.",
        before: Children,
        value: DetailValue::Numbers(NumericalSemigroup::strong_generators),
    },
    Detail {
        name: "parent",
        label: "parent",
        description: "The semigroup together with its Frobenius number. N has no parent.",
        before: Children,
        value: DetailValue::RelativeIfAny(NumericalSemigroup::parent),
    },
    Detail {
        name: "right_generators_descendant",
        label: "right-generators descendant",
        description: "The semigroup that remains when all the right generators are removed.",
        before: Children,
        value: DetailValue::Relative(NumericalSemigroup::right_generators_descendant),
    },
    Detail {
        name: "great_grandchildren",
        label: "great-grandchildren",
        description: "The number of its great-grandchildren in the tree of semigroups.",
        before: Members,
        value: DetailValue::Count(NumericalSemigroup::great_grandchild_count),
    },
    Detail {
        name: "gap_bits",
        label: "gap bits",
        description: "A string of c bits. Bit i, counted from 0, is 1 if i + 1 is a gap.",
        before: Members,
        value: DetailValue::SeedBits(SeedTable::gap_bits),
    },
    Detail {
        name: "seed_bits",
        label: "seed bits",
        description: "A string of c bits. Bit i, counted from 0, is 1 if c + i is not a sum of two \
                      members below c.",
        before: Members,
        value: DetailValue::SeedBits(SeedTable::seed_bits),
    },
    Detail {
        name: "seed_table",
        label: "seed table",
        description: "The bits of `seed_bits`, cut into k rows, with a row starting at each member \
                      below c. Row p shows the seeds of order p.",
        before: Members,
        value: DetailValue::SeedRows,
    },
];
