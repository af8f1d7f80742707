//! What to say of a name that means nothing.

use super::mistake::quoted;
use crate::language::syntax::{Algebraic, Function};
use crate::model::invariant::Invariant;

/// Names from the literature, from `info` and from other systems, in lower case without `_`.
const CURES: &[(&[&str], &str)] = &[
    (&["minimalgenerators", "gens", "msg", "primitives"], "write `generators`"),
    (&["edim", "embdim", "dimension"], "write `embedding_dimension`, or `e`"),
    (&["pf"], "write `pseudo_frobenius`"),
    (&["med", "maximalembeddingdimension"], "write `max_embedding_dimension`"),
    (&["ci"], "write `complete_intersection`"),
    (&["elements", "members"], "test `x in S`, or write `small_elements` for those from 0 to c"),
    (&["left"], "write `left_elements` or `left_generators`"),
    (&["holes"], "write `gaps`, or for GAP's `Holes`, `[x for x in gaps if F - x in gaps]`"),
    (&["reducible", "nonirreducible", "notirreducible"], "write `not irreducible`"),
    (&["asymmetric", "nonsymmetric", "notsymmetric"], "write `not symmetric`"),
    (&["smallestgenerator", "leastgenerator", "mingenerator"], "write `multiplicity`, or `m`"),
    (&["maxgenerator"], "write `largest_generator`"),
    (&["mod"], "\"F is 1 modulo 3\" is `F % 3 == 1`"),
    (&["ordinary"], "write `(c <= m)`"),
    (&["hyperelliptic"], "write `(m == 2)`"),
    (&["ratio"], "write `generators[1]`"),
    (&["trace", "traceideal"], "write `K + (S - K)`"),
    (&["blowup"], "the blow-up of the maximal ideal is `m * M - m * M`"),
    (&["factorizations"], "their lengths are `lengths(n)`, and their number is `denumerant(n)`"),
    (&["maximumdegree", "ord"], "write `order(n)`"),
    (&["aperylist"], "write `apery`, or `apery_of(n)` for another member than m"),
    (&["length", "size", "count", "card", "cardinality"], "write `len`"),
    (&["comb", "choose", "binom"], "write `binomial`"),
    (
        &["sqrt", "isqrt", "log", "exp", "float"],
        "every value is a fraction, so compare powers: `e^2 > m`",
    ),
    (&["pow"], "write `a^b`"),
    (&["lcm"], "write `(a * b // gcd(a, b))`"),
    (&["int"], "write `floor` or `ceil`"),
    (&["round"], "write `floor(x + 1/2)`"),
    (&["list", "tuple"], "a list is written in square brackets: `[x for x in gaps]`"),
    (&["even", "odd"], "write `x % 2 == 0` or `x % 2 == 1`"),
    (&["zip", "enumerate"], "loop over the places: `for i in range(len(gaps))`"),
    (&["default"], "add the default to the list: `max([0] + [...])`"),
];

/// Capitals that the literature does not use for the short name with the same letter.
const CAPITALS: [(&str, &str); 4] = [
    ("E", "write `eliahou_number`, or `e` for the embedding dimension"),
    ("W", "write `wilf_number`"),
    ("G", "write `gaps`, or `g` for their number"),
    ("L", "write `left_elements`, or `k` for their number"),
];

/// `reminder` ends a cure that makes a product.
pub(super) fn unknown<'a>(
    name: &str,
    variables: impl Iterator<Item = &'a str>,
    reminder: &str,
) -> String {
    format!("{} is not a name here; {}", quoted(name), cure(name, variables, reminder))
}

fn cure<'a>(name: &str, variables: impl Iterator<Item = &'a str>, reminder: &str) -> String {
    if let Some((_, cure)) = CAPITALS.iter().find(|(capital, _)| *capital == name) {
        return (*cure).into();
    }
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    let typed = plain(name);
    let bare = typed.strip_prefix("is").unwrap_or(&typed);
    if let Some((_, cure)) = CURES.iter().find(|(names, _)| names.contains(&bare)) {
        return (*cure).into();
    }
    let mut known: Vec<&str> = variables.collect();
    known.extend(Invariant::ALL.map(Invariant::name));
    let short_names: Vec<_> =
        Invariant::ALL.into_iter().filter_map(Invariant::short_name).collect();
    known.extend(&short_names);
    known.extend(Function::ALL.map(Function::name));
    known.extend(
        Algebraic::NAMED.iter().flat_map(|&(_, name, short)| short.into_iter().chain([name])),
    );
    known.extend(["True", "False", "not"]);
    let distance = |known: &&str| {
        let known = plain(known);
        let edits = strsim::osa_distance(&known, &typed).min(strsim::osa_distance(&known, bare));
        let is_part = bare.len().min(known.len()) >= 4
            && (known.starts_with(bare) || bare.starts_with(&known));
        if edits <= typed.len() / 3 { Some(edits) } else { is_part.then_some(edits) }
    };
    let letters: Vec<String> = name.chars().map(String::from).collect();
    let is_product = letters.len() > 1 && letters.iter().all(|letter| known.contains(&&**letter));
    match known
        .iter()
        .filter_map(|known| Some((distance(known)?, known)))
        .min_by_key(|found| found.0)
    {
        Some((_, nearest)) => format!("did you mean `{nearest}`?"),
        None if is_product => {
            format!("for a product, write {}{reminder}", quoted(&letters.join(" * ")))
        }
        None if name.len() == 1 => format!(
            "the short names are {}, and a variable needs a `for {name} in ...`",
            short_names.join(", ")
        ),
        None => format!("the names are {}", Invariant::ALL.map(Invariant::name).join(", ")),
    }
}
