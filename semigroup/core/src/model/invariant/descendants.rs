//! What lies below a semigroup in the tree, where a child lacks one right generator of its parent.

use super::definition::{self, Class};
use super::{packed::Packed, semigroup::Semigroup};
use crate::engine::bits::{below, positions};
use num_integer::Integer;

pub(super) fn left_generators(s: &(impl Semigroup + ?Sized)) -> Vec<u64> {
    s.generators().iter().copied().take_while(|&generator| generator < s.conductor()).collect()
}

pub(super) fn right_generators(s: &(impl Semigroup + ?Sized)) -> Vec<u64> {
    s.generators().iter().copied().skip_while(|&generator| generator < s.conductor()).collect()
}

/// A grandchild lacks two right generators, or one of them, x, and the new generator x + m.
pub(crate) fn grandchildren(s: &(impl Semigroup + ?Sized)) -> u64 {
    let (generators, m) = (s.generators(), s.multiplicity());
    let is_strong = |&&right: &&u64| {
        let mut smaller_terms = generators[1..].iter().take_while(|&&term| 2 * term <= right + m);
        !smaller_terms.any(|term| s.contains(right + m - term))
    };
    let children = definition::children(s);
    let right = &generators[generators.len() - children as usize..];
    with_strong(Class::of(s), children, || right.iter().filter(is_strong).count() as u64)
}

#[inline(never)]
pub(super) fn packed_grandchildren(s: &Packed) -> u64 {
    let (m, conductor) = (s.multiplicity() as u32, s.conductor() as u32);
    with_strong(Class::of(s), s.children() as u64, || {
        let larger = !s.gaps & !below(m + 1);
        let smaller_terms = s.generators & larger & below(m + conductor.div_ceil(2));
        let weak = positions(smaller_terms).fold(0, |weak, term| weak | larger << (term - m));
        (s.generators & !below(conductor) & !weak).count_ones().into()
    })
}

#[inline]
fn with_strong(class: Class, children: u64, strong: impl FnOnce() -> u64) -> u64 {
    let pairs = children * children.saturating_sub(1) / 2;
    match class.rank() {
        0 => 2,
        // Removing m makes two new generators, and removing m + 1 makes one.
        1 => pairs + 3,
        _ => pairs + strong(),
    }
}

/// Every descendant holds the members below c. If those have gcd 1, finitely many semigroups do.
pub(crate) fn has_infinite_chain(s: &(impl Semigroup + ?Sized)) -> bool {
    lacks_gcd_one(s.generators().iter().copied().take_while(|&left| left < s.conductor()))
}

#[inline(never)]
pub(super) fn packed_has_infinite_chain(s: &Packed) -> bool {
    let left = s.generators & below(s.conductor() as u32);
    left & left >> 1 == 0 && lacks_gcd_one(positions(left).map(u64::from))
}

fn lacks_gcd_one(mut numbers: impl Iterator<Item = u64>) -> bool {
    numbers.try_fold(0, |gcd, next| Some(next.gcd(&gcd)).filter(|&gcd| gcd != 1)).is_some()
}
