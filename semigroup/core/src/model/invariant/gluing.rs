//! The semigroups that are built from N by gluing.
//!
//! A set of generators is the gluing of two parts when L, the lcm of the parts' gcds, is a sum of
//! each part. Two facts let the whole semigroup S answer that, at any depth:
//!
//! - A part that was reached by gluings generates exactly the members of S that its gcd divides.
//! - A way to write L uses one part alone, since each part's share is a multiple of both gcds.
//!
//! So L is a sum of a part just when L less one of that part's generators is in S.

use super::{definition::Class, semigroup::Semigroup};
use num_integer::Integer;
use std::collections::HashSet;

/// Whether the generators split by gluings all the way down to single ones.
#[inline]
pub(crate) fn is_complete_intersection(s: &(impl Semigroup + ?Sized)) -> bool {
    may_be_glued(s) && splits(&|x| s.contains(x), &s.generators())
}

/// Whether the generators come off one at a time, each glued to the rest.
#[inline]
pub(crate) fn is_free(s: &(impl Semigroup + ?Sized)) -> bool {
    may_be_glued(s) && peels(&|x| s.contains(x), s.generators().into_owned(), &mut HashSet::new())
}

/// Whether they come off in that way from the largest down.
#[inline]
pub(crate) fn is_telescopic(s: &(impl Semigroup + ?Sized)) -> bool {
    may_be_glued(s) && {
        let generators = s.generators();
        (1..generators.len()).rev().all(|last| {
            is_gluing(&|x| s.contains(x), &generators[..last], &generators[last..=last])
        })
    }
}

/// Gluing keeps symmetry, and m >= 2^(e - 1).
#[inline]
fn may_be_glued(s: &(impl Semigroup + ?Sized)) -> bool {
    Class::of(s).is_symmetric()
        && s.embedding_dimension() <= u64::from(s.multiplicity().ilog2()) + 1
}

type Contains<'a> = &'a dyn Fn(u64) -> bool;

fn is_gluing(contains: Contains, first: &[u64], second: &[u64]) -> bool {
    let divisor = |part: &[u64]| u128::from(part.iter().fold(0, |gcd, next| next.gcd(&gcd)));
    let common = divisor(first).lcm(&divisor(second));
    let leads_there = |&generator: &u64| {
        let rest = common.checked_sub(generator.into());
        rest.is_some_and(|rest| u64::try_from(rest).map_or(true, contains))
    };
    first.iter().any(leads_there) && second.iter().any(leads_there)
}

/// A gluing is a complete intersection just when both parts are (Delorme), so any one will do.
/// Each part is all the generators that its gcd divides.
fn splits(contains: Contains, generators: &[u64]) -> bool {
    let mut divisors = vec![generators[0]];
    for generator in &generators[1..] {
        let smaller: Vec<u64> = divisors.iter().map(|divisor| generator.gcd(divisor)).collect();
        divisors.extend(smaller);
        divisors.sort_unstable();
        divisors.dedup();
    }
    let parts = |&divisor: &u64| -> (Vec<u64>, Vec<u64>) {
        generators.iter().partition(|generator| generator.is_multiple_of(&divisor))
    };
    // The least divisor divides them all.
    let mut candidates = divisors[1..].iter().map(parts);
    match candidates.find(|(first, second)| is_gluing(contains, first, second)) {
        Some((first, second)) => splits(contains, &first) && splits(contains, &second),
        None => generators.len() == 1,
    }
}

fn peels(contains: Contains, generators: Vec<u64>, tried: &mut HashSet<Vec<u64>>) -> bool {
    generators.len() <= 2
        || (0..generators.len()).any(|place| {
            let mut rest = generators.clone();
            let last = rest.remove(place);
            is_gluing(contains, &rest, &[last])
                && tried.insert(rest.clone())
                && peels(contains, rest, tried)
        })
}
