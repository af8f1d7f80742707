//! The stored job that is most like one that is not stored.

use std::collections::{BTreeMap, BTreeSet};

use gapcount::cluster::job_name;
use strsim::normalized_levenshtein;

/// `wanted` is an identity or an ID. Of two that are as near, the later.
pub fn nearest<'a>(wanted: &str, stored: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |identity: &str| match wanted.starts_with("--") {
        true => distance(&terms(wanted), &terms(identity)),
        false => 1.0 - normalized_levenshtein(wanted, &job_name(identity)),
    };
    let scored = stored.map(|identity| (distance(identity), identity));
    scored.max_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, identity)| identity)
}

fn terms(identity: &str) -> BTreeMap<String, String> {
    let mut words = shlex::split(identity).unwrap_or_default().into_iter().peekable();
    let next_term =
        || Some((words.next()?, words.next_if(|word| !word.starts_with("--")).unwrap_or_default()));
    std::iter::from_fn(next_term).collect()
}

/// A term that one lacks counts 1, and one that differs counts less. The algorithm hardly counts,
/// since it follows from the others unless it is asked for.
fn distance(one: &BTreeMap<String, String>, other: &BTreeMap<String, String>) -> f64 {
    let term = |name: &String| {
        let weight = if name == "--algorithm" { 0.05 } else { 1.0 };
        weight * one.get(name).zip(other.get(name)).map_or(1.0, |(a, b)| difference(a, b))
    };
    one.keys().chain(other.keys()).collect::<BTreeSet<_>>().into_iter().map(term).sum()
}

/// From 0 to 1. A number is near to a range that holds it.
fn difference(one: &str, other: &str) -> f64 {
    let span = |text: &str| {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        first.parse::<i64>().ok().zip(last.parse::<i64>().ok())
    };
    match span(one).zip(span(other)) {
        _ if one == other => 0.0,
        Some((a, b)) => {
            let gap = (a.0.max(b.0) - a.1.min(b.1)).max(0) as f64;
            (gap + 0.1) / (gap + 1.0)
        }
        None => 1.0 - normalized_levenshtein(one, other),
    }
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn the_nearest_job_differs_least_in_meaning() {
        let stored = [
            "--genus 39 --algorithm halves",
            "--genus 48 --algorithm halves",
            "--genus 40 --algorithm walk --where 'e == 3'",
            "--genus 40 --algorithm walk --where buchweitz",
            "--frobenius 140..150 --algorithm halves",
            "--frobenius 139 --algorithm halves",
        ];
        for (wanted, place) in [
            ("--genus 41 --algorithm halves", 0),
            ("--genus 48 --algorithm seeds", 1),
            ("--genus 40 --algorithm kunz --where 'e == 4'", 2),
            ("--frobenius 140 --algorithm halves", 4),
            ("--frobenius 48 --algorithm halves", 5),
            ("genus-48-algoritm-halves", 1),
        ] {
            assert_eq!(nearest(wanted, stored.into_iter()), Some(stored[place]), "{wanted}");
        }
        assert_eq!(nearest("--genus 1", [].into_iter()), None);
    }
}
