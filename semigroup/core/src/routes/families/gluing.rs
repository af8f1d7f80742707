//! Complete intersections, and the free and telescopic semigroups among them.
//!
//! A complete intersection other than N is a gluing aS + bT of two smaller ones: a is in T and b is
//! in S, neither is a minimal generator there, and gcd(a, b) = 1. Its minimal generators are the
//! multiples of theirs, and its Frobenius number is aF(S) + bF(T) + ab. Here S is always the side
//! that holds the multiplicity.
//!
//! One semigroup can be a gluing in several ways, so a goal's semigroups of one multiplicity are
//! found together, and sorted. That makes a leaf.

use super::branch::{FamilyBranch, VISIT_COST, power};
use super::ranges::InvariantRanges;
use super::reporter::Reporter;
use crate::engine::bits::BitSet;
use crate::{engine::Step, model::numerical::NumericalSemigroup};
use num_integer::gcd;
use std::{cell::LazyCell, ops::RangeInclusive};

pub(super) const MAX_FROBENIUS: u32 = 1023;
/// A complete intersection with e generators has F >= (e - 1) 2^(e - 1).
const MAX_GENERATORS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum GluingRule {
    /// Any two sides.
    CompleteIntersection,
    /// One side is N.
    Free,
    /// T is N, and b is the largest generator.
    Telescopic,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GluedSemigroup {
    frobenius: i32,
    /// Ascending, and then zeros.
    generators: [u16; MAX_GENERATORS],
}

const NATURALS: GluedSemigroup =
    GluedSemigroup { frobenius: -1, generators: [1, 0, 0, 0, 0, 0, 0, 0] };

impl GluedSemigroup {
    fn generators(&self) -> impl Iterator<Item = i32> {
        self.generators.into_iter().take_while(|&generator| generator > 0).map(i32::from)
    }

    /// A test for the members that are not minimal generators.
    fn sums(&self) -> impl Fn(i32) -> bool {
        // The semigroup is symmetric, so its lower half tells all.
        let lower_half = LazyCell::new(|| {
            let half = self.frobenius as usize / 2;
            let mut members = BitSet::<{ MAX_FROBENIUS as usize / 128 + 1 }>::from_iter([0]);
            for generator in self.generators() {
                let doubles = std::iter::successors(Some(generator as usize), |x| Some(2 * x));
                for shift in doubles.take_while(|&shift| shift <= half) {
                    members.add_shifted(shift, half / 64 + 1);
                }
            }
            members
        });
        move |x| {
            let mirror = self.frobenius - x;
            (mirror < 0 || lower_half.contains(x.min(mirror) as usize) == (x < mirror))
                && self.generators().all(|generator| generator != x)
        }
    }

    fn glue(&self, a: i32, other: &Self, b: i32) -> Self {
        let multiples = self.generators().map(|x| a * x).chain(other.generators().map(|x| b * x));
        let (mut generators, mut count) = ([0; MAX_GENERATORS], 0);
        for generator in multiples {
            generators[count] = generator as u16;
            count += 1;
        }
        generators[..count].sort_unstable();
        Self { frobenius: a * self.frobenius + b * other.frobenius + a * b, generators }
    }
}

impl GluingRule {
    /// Those with this multiplicity, by Frobenius number and then in the order of a list.
    fn all(self, multiplicity: i32, frobenius: RangeInclusive<i32>) -> Vec<GluedSemigroup> {
        let (least, most) = frobenius.into_inner();
        if multiplicity == 1 {
            return if least < 0 && most >= -1 { vec![NATURALS] } else { Vec::new() };
        }
        let mut found = Vec::new();
        for a in (2..=multiplicity.min(most + 1)).filter(|a| multiplicity % a == 0) {
            // b is a sum in S, and F(T) >= -1.
            let inner = multiplicity / a;
            let sides = self.all(inner, -1..=(most - 2 * inner * (a - 1)).div_euclid(a));
            let Some(first) = sides.first() else { continue };
            let partners = self.partners(multiplicity, a, most - a * first.frobenius);
            for side in &sides {
                let (is_sum, base) = (side.sums(), a * side.frobenius);
                let exceeded = match self {
                    Self::Telescopic => a * side.generators().last().unwrap_or(0),
                    _ => multiplicity,
                };
                let fits =
                    |partner: &&GluedSemigroup| base + 2 * inner * (partner.frobenius + a) <= most;
                for partner in partners.iter().take_while(fits) {
                    let stride = partner.frobenius + a;
                    let lowest = exceeded / i32::from(partner.generators[0]) + 1;
                    let lowest = lowest.max((least - base + stride - 1) / stride);
                    let factors = lowest..=(most - base) / stride;
                    let factors = factors.filter(|&b| gcd(a, b) == 1 && is_sum(b));
                    found.extend(factors.map(|b| side.glue(a, partner, b)));
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The sides T that `a` can be glued to, with b(F(T) + a) within `room`, by Frobenius number.
    fn partners(self, multiplicity: i32, a: i32, room: i32) -> Vec<GluedSemigroup> {
        let mut partners = vec![NATURALS];
        if self == Self::CompleteIntersection || self == Self::Free && a == multiplicity {
            for least in 2..=a / 2 {
                let sides = self.all(least, 1..=room / (multiplicity / least + 1) - a);
                partners.extend(sides.into_iter().filter(|side| side.sums()(a)));
            }
        }
        partners.sort_unstable();
        partners
    }
}

/// The semigroups of one multiplicity and one Frobenius number.
pub(super) struct GluingBranch {
    gluing: GluingRule,
    multiplicity: u32,
    frobenius: u32,
}

impl GluingBranch {
    pub fn root(gluing: GluingRule, goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        // They are all symmetric.
        let frobenius = goal.frobenius_numbers().values().next_back()?;
        let is_symmetric = frobenius % 2 == 1 && goal.genera().contains(frobenius / 2 + 1);
        is_symmetric.then_some(Self { gluing, multiplicity, frobenius })
    }
}

impl FamilyBranch for GluingBranch {
    fn children(&self, _: &mut impl FnMut(Step, Self)) {}

    /// Most have a multiplicity well below F/4, with many small factors.
    fn cost(&self) -> f64 {
        let room = f64::from(self.frobenius.saturating_sub(4 * self.multiplicity));
        let doublings = self.multiplicity.trailing_zeros().min(4);
        VISIT_COST * (room + 3.0) / 3.0 * power(1.0 + room / 200.0, doublings)
    }

    fn is_light(&self) -> bool {
        true
    }

    fn report(&self, report: &mut Reporter) {
        let Self { gluing, multiplicity, frobenius } = *self;
        let all = gluing.all(multiplicity as i32, frobenius as i32..=frobenius as i32);
        if report.needs.only_counts {
            return report.add(frobenius / 2 + 1, multiplicity, frobenius, all.len() as u128);
        }
        for glued in all {
            let generators: Vec<u64> = glued.generators().map(|x| x as u64).collect();
            let semigroup = NumericalSemigroup::from_generators(&generators);
            report.visit(&semigroup.expect("a gluing is a numerical semigroup"));
        }
    }
}
