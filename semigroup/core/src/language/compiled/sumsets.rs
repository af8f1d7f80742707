//! Compiles the sums or differences of two bit sets to one loop of shifts.

use super::compiler::Compiler;
use super::filters::solutions;
use super::linear::Linear;
use super::state::{Code, code};
use super::words::{Wide, each, try_each};
use crate::language::syntax::{Clause, Form, Node, Relation};

impl Compiler {
    /// `±a ± b + constant for a in A for b in B`, where B does not depend on a, perhaps with a
    /// comparison of a and b as its condition.
    pub fn sumset(&mut self, item: &Node, clauses: &[Clause]) -> Option<Code<Wide>> {
        let [Clause::For(a, first), Clause::For(b, second), rest @ ..] = clauses else {
            return None;
        };
        let relation = match rest {
            [] => None,
            [Clause::If(condition)] => Some(relation_between(condition, b.slot, a.slot)?),
            _ => return None,
        };
        let (first_sign, rest) = Linear::of(item).split(a.slot)?;
        let (second_sign, rest) = rest.split(b.slot)?;
        (first_sign.abs() == 1 && second_sign.abs() == 1 && !second.mentions(a.slot))
            .then_some(())?;
        // Under a condition there may be no pair at all, and then the constant is not evaluated.
        (relation.is_none() || rest.terms.iter().all(|term| term.1.nesting == 1)).then_some(())?;
        let (first, second, constant) = (self.bits(first)?, self.bits(second)?, self.sum(&rest)?);
        Some(code(move |state| {
            let first @ 1.. = first.get(state)? else { return Some(Wide::default()) };
            let second @ 1.. = second.get(state)? else { return Some(Wide::default()) };
            let constant = i64::from(i32::try_from(constant.get(state)?).ok()?);
            let is_symmetric = first == second && first_sign == second_sign;
            match relation {
                Some(Relation::AtMost | Relation::AtLeast) if is_symmetric => {}
                Some(relation) => {
                    return of_related_pairs(
                        [(first, first_sign), (second, second_sign)],
                        relation,
                        constant,
                    );
                }
                None => {}
            }
            let (first, second) = (signed(first, first_sign), signed(second, second_sign));
            let ([low, high], shift) = (sums(first.0, second.0), constant + first.1 + second.1);
            if shift == 0 {
                return Some(Wide([0, low, high]));
            }
            let mut all = Wide::default();
            all.insert_shifted(low, shift)?;
            if high != 0 {
                all.insert_shifted(high, shift + 128)?;
            }
            Some(all)
        }))
    }
}

/// How a condition that only compares two variables has the first related to the second.
fn relation_between(condition: &Node, first: usize, second: usize) -> Option<Relation> {
    let Form::Compare(left, links) = &condition.form else { return None };
    let [(relation, right)] = &links[..] else { return None };
    let slots = (left.as_slot()?, right.as_slot()?);
    (!relation.is_membership()).then_some(())?;
    if slots == (first, second) {
        Some(*relation)
    } else {
        (slots == (second, first)).then(|| relation.mirrored())
    }
}

/// A set or its negative, as a bit set and what to add to each element.
#[inline(always)]
fn signed(set: u128, sign: i64) -> (u128, i64) {
    match sign {
        1 => (set, 0),
        _ => (set.reverse_bits() >> set.leading_zeros(), -i64::from(set.ilog2())),
    }
}

/// Each set comes with its sign. The relation is that of b to a.
fn of_related_pairs(
    [first, second]: [(u128, i64); 2],
    relation: Relation,
    constant: i64,
) -> Option<Wide> {
    let (bits, offset) = signed(second.0, second.1);
    let relation = if second.1 == 1 { relation } else { relation.mirrored() };
    let mut all = Wide::default();
    try_each(first.0, |a| {
        let related = bits & solutions(1, relation, second.1 * i64::from(a) - offset, true)?;
        all.insert_shifted(related, first.1 * i64::from(a) + offset + constant).map(|()| true)
    })?;
    Some(all)
}

/// The sums of an element of each, in two parts of 128 bits.
#[inline(always)]
fn sums(first: u128, second: u128) -> [u128; 2] {
    let (mut low, mut high) = (0, 0);
    if (first | second) >> 64 != 0 {
        each(first, |x| (low, high) = (low | second << x, high | second >> 1 >> (127 - x)));
    } else if first != 0 {
        // Gaps begin with a long run, and doubling covers that in a few steps.
        let (mut rest, second) = (first as u64, u128::from(second as u64));
        let start = rest.trailing_zeros();
        let (run, mut covered) = ((rest >> start).trailing_ones(), 1);
        low = second << start;
        while covered < run {
            let step = covered.min(run - covered);
            (low, covered) = (low | low << (step % 64), covered + step);
        }
        rest &= rest.wrapping_add(1 << start);
        while rest != 0 {
            // A product with a power of 2 is the quickest shift into two words.
            low |= second * u128::from(rest & rest.wrapping_neg());
            rest &= rest - 1;
        }
    }
    [low, high]
}
