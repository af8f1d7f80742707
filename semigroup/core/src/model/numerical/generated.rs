//! Tests that the files made from the table of invariants are up to date. With `GAPCOUNT_UPDATE=1`
//! in the environment, they rewrite those files.

use super::attribute::{Attribute, Origin};
use super::details::DetailValue;
use crate::model::invariant::{Cost, Invariant, ValueType};
use std::{collections::HashSet, path::PathBuf};

const PAGE_START: &str = "\
<!-- A test writes this page from semigroup/core/src/model/invariant/table.rs and numerical/details.rs. -->

# Names

These are the names of the invariants of a numerical semigroup. A name is the same in
[questions](language.md), in the fields of `semigroup info`, in the headings of tables, and among the attributes
of a `NumericalSemigroup` in Python. A short name may be written in place of the long one.

A *member* is an element of the semigroup, and a *gap* is a positive integer that is not a member. N is the semigroup of
all non-negative integers. It has F = -1, m = e = t = 1 and g = c = q = k = 0, and its one pseudo-Frobenius number is -1.
A *factorization* of a member is a way to write it as a sum of minimal generators, and its *length* is the number of terms.

An invariant that is computed while some product is small also has [a limit on its memory](limits.md#algebraic-invariants).
";

fn repository_file(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../..", name].iter().collect()
}

fn check_or_rewrite(name: &str, expected: &str) {
    let path = repository_file(name);
    if std::env::var_os("GAPCOUNT_UPDATE").is_some_and(|value| value == "1") {
        std::fs::write(&path, expected).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|found| found == expected);
    assert!(is_current, "{name} is out of date; run this test with GAPCOUNT_UPDATE=1");
}

fn row(attribute: Attribute) -> String {
    let names: Vec<_> = attribute.names().map(|name| format!("`{name}`")).collect();
    let mut meaning = attribute.description().replace('|', "\\|");
    if attribute.invariant().is_some_and(|name| name.value_type() == ValueType::Ascending) {
        meaning += " The list is in ascending order.";
    }
    if let Some(limit) = attribute.limit() {
        meaning += &format!(" It is computed {limit}.");
    }
    if attribute.cost() == Cost::OnRequest {
        meaning += " `info` gives it only when `--only` names it.";
    }
    format!("| {} | {meaning} |\n", names.join(", "))
}

fn section(title: &str, opening: &str, has: impl Fn(Option<ValueType>) -> bool) -> String {
    let is_here = |name: &Attribute| has(name.invariant().map(Invariant::value_type));
    let rows: String = Attribute::all().iter().copied().filter(is_here).map(row).collect();
    format!("\n## {title}\n\n{opening}\n\n| name | meaning |\n|---|---|\n{rows}")
}

#[test]
fn the_reference_lists_every_name() {
    let parts = [
        PAGE_START.into(),
        section(
            "Numbers",
            "Each of these is an integer, except that `elasticity` is a fraction.",
            |type_| type_.is_some_and(|type_| type_.is_number() || type_ == ValueType::Fraction),
        ),
        section(
            "Properties",
            "Each of these is true or false. In arithmetic and in `--by` it counts as 1 or 0.",
            |type_| type_ == Some(ValueType::Truth),
        ),
        section(
            "Lists",
            "The items of a list are numbered from 0. They are integers, except in `kunz_poset`.",
            |type_| type_.is_some_and(|type_| type_.is_list() || type_ == ValueType::Pairs),
        ),
        format!("\n## `S`\n\n{}\n", Invariant::Members.description()),
        section(
            "Names for one semigroup only",
            "`semigroup info` and Python also give these. A question cannot use them.",
            |type_| type_.is_none(),
        ),
    ];
    check_or_rewrite("docs/reference/names.md", &parts.concat());
}

fn python_type(attribute: Attribute) -> &'static str {
    match attribute.0 {
        Origin::Invariant(invariant) => match invariant.value_type() {
            ValueType::Natural | ValueType::Integer => "int",
            ValueType::Fraction => "Fraction",
            ValueType::Pairs => "list[list[int]]",
            ValueType::Truth => "bool",
            ValueType::Ascending | ValueType::List => "list[int]",
            ValueType::Semigroup => "Self",
        },
        Origin::Detail(detail) => match detail.value {
            DetailValue::Count(_) => "int",
            DetailValue::Numbers(_) => "list[int]",
            DetailValue::Word(_) | DetailValue::SeedBits(_) => "str",
            DetailValue::Texts(_) => "list[str]",
            DetailValue::Relative(_) => "NumericalSemigroup",
            DetailValue::RelativeIfAny(_) => "NumericalSemigroup | None",
            DetailValue::SeedRows => "list[list[bool]]",
        },
    }
}

#[test]
fn pythons_stubs_list_every_attribute() {
    const NAME: &str = "python/gapcount/_native.pyi";
    const START: &str =
        "    # A test writes the rest of this class from the table of invariants.\n";
    let stubs = std::fs::read_to_string(repository_file(NAME)).unwrap();
    let (before, rest) = stubs.split_once(START).unwrap();
    let (_, after) = rest.split_once("\n@final").unwrap();
    let properties = Attribute::all().iter().flat_map(|&attribute| {
        let type_ = python_type(attribute);
        attribute
            .names()
            .map(move |name| format!("    @property\n    def {name}(self) -> {type_}: ...\n"))
    });
    check_or_rewrite(
        NAME,
        &format!("{before}{START}{}\n@final{after}", String::from_iter(properties)),
    );
}

#[test]
fn no_name_is_taken_twice() {
    let mut taken = HashSet::from([Invariant::Members.name()]);
    for name in Attribute::all().iter().flat_map(|attribute| attribute.names()) {
        assert!(taken.insert(name), "{name}");
    }
}
