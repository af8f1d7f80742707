//! From tally keys to the table of finds and the verdict on Wilf's conjecture.

use super::tasks::EliahouSearch;
use crate::Error;
use crate::engine::{Tally, small_key};
use crate::job::{Finds, Reach};
use crate::model::numerical::{Family, NumericalSemigroup};
use crate::output::report::{Sheet, Value};

/// The semigroup of a key, if it is sought. This checks each find by code that the search does not use.
pub(super) fn rebuild(goal: EliahouSearch, key: &[u16]) -> Option<NumericalSemigroup> {
    let key: Vec<u64> = key.iter().copied().map(u64::from).collect();
    let (&conductor, left) =
        key.split_first().filter(|&(&conductor, _)| conductor <= goal.conductor() as u64)?;
    NumericalSemigroup::from_generators_and_tail(left, conductor).ok().filter(|semigroup| {
        (semigroup.conductor(), semigroup.left_generators()) == (conductor, left)
            && semigroup.genus() <= goal.genus() as u64
            && semigroup.eliahou_number() < goal.below.into()
    })
}

pub(super) fn gather(goal: EliahouSearch, raw: &Tally) -> Result<Finds, Error> {
    let read =
        |(key, count): (&[i64], u128)| match small_key(key).and_then(|key| rebuild(goal, &key)) {
            Some(semigroup) if count == 1 => Ok(semigroup),
            Some(semigroup) => Err(Error::failure(format!(
                "{} was found {count} times, so some tasks overlap",
                presentation(&semigroup)
            ))),
            None => Err(Error::failure(format!("{key:?} is not a find of this search"))),
        };
    // Keys ascend by conductor and left generators, and the sort keeps that order within a genus.
    let mut finds = raw.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    if let Reach::Genus(_) = goal.reach {
        finds.sort_by_key(NumericalSemigroup::genus);
    }
    let columns =
        ["genus", "conductor", "eliahou_number", "wilf_number", "left_generators", "family"];
    let sheet = Sheet::new(&columns, finds.iter().map(row).collect());
    Ok(Finds { sheet, text: table(&finds), verdict: verdict(goal, &finds), semigroups: finds })
}

fn row(find: &NumericalSemigroup) -> Vec<Value> {
    vec![
        Value::Number(find.genus().into()),
        Value::Number(find.conductor().into()),
        Value::Number(find.eliahou_number()),
        Value::Number(find.wilf_number()),
        Value::List(find.left_generators().iter().map(|&generator| generator as i64).collect()),
        Value::Text(family_names(&find.families())),
    ]
}

fn family_names(families: &[Family]) -> String {
    let mut names: Vec<&str> = families.iter().map(Family::name).collect();
    names.dedup();
    if names.is_empty() { "none".into() } else { names.join("+") }
}

/// `<14,22,23>|56`, which `semigroup info` reads.
fn presentation(find: &NumericalSemigroup) -> String {
    let generators: Vec<String> = find.left_generators().iter().map(u64::to_string).collect();
    format!("<{}>|{}", generators.join(","), find.conductor())
}

fn table(finds: &[NumericalSemigroup]) -> String {
    let Some(width) = finds.iter().map(|find| presentation(find).len().max(9)).max() else {
        return String::new();
    };
    let line = |numbers: [String; 10], semigroup: &str, family: &str| {
        let numbers: String = numbers.iter().map(|number| format!("{number:>5}")).collect();
        format!("{numbers}  {semigroup:width$}  {family}\n")
    };
    let header = line(
        ["genus", "E", "W", "c", "m", "q", "rho", "p", "r", "k"].map(String::from),
        "semigroup",
        "family",
    );
    let rows = finds.iter().map(|find| {
        let (c, m, q) = (find.conductor(), find.multiplicity(), find.depth());
        let (p, r) = (find.embedding_dimension() as i128, find.right_generators().len() as i128);
        let numbers = [
            find.genus().into(),
            find.eliahou_number(),
            find.wilf_number(),
            c.into(),
            m.into(),
            q.into(),
            (q * m - c).into(),
            p,
            r,
            find.rank().into(),
        ];
        let families = find.families();
        let members: Vec<String> = families.iter().map(Family::to_string).collect();
        let colon = if members.is_empty() { "" } else { ": " };
        let families = format!("{}{colon}{}", family_names(&families), members.join(" = "));
        line(numbers.map(|number| number.to_string()), &presentation(find), &families)
    });
    std::iter::once(header).chain(rows).collect()
}

fn verdict(goal: EliahouSearch, finds: &[NumericalSemigroup]) -> String {
    let ((invariant, most), below) = (goal.reach.term(), goal.below);
    let property = if below == 0 {
        "a negative Eliahou number".into()
    } else {
        format!("an Eliahou number below {below}")
    };
    let found = match finds.len() {
        0 => format!("No semigroup of {invariant} at most {most} has {property}."),
        1 => format!("1 semigroup of {invariant} at most {most} has {property}."),
        count => format!("{count} semigroups of {invariant} at most {most} have {property}."),
    };
    match finds.iter().min_by_key(|find| find.wilf_number()) {
        Some(least) if least.wilf_number() < 0 => {
            format!(
                "{found}\nWilf's conjecture FAILS: {} has the Wilf number {}.",
                presentation(least),
                least.wilf_number()
            )
        }
        _ if below < 0 => {
            format!("{found}\nA verdict on Wilf's conjecture needs the search without --below.")
        }
        Some(least) => format!(
            "{found} The least Wilf number found is {}.\nWilf's conjecture holds up to {invariant} {most}.",
            least.wilf_number()
        ),
        None => format!("{found}\nWilf's conjecture holds up to {invariant} {most}."),
    }
}
