//! Compiles the functions of one member. Below 128 they work on words, and above on the model's
//! tables.

use super::compiler::Compiler;
use super::state::{Code, Int, State, code, filling};
use super::words::{below_clamped, each};
use crate::language::syntax::{Algebraic, Node};
use crate::model::invariant::{Packed, Semigroup};
use crate::model::numerical::{Work, factorization};

/// A larger member takes long enough for the plain evaluator, which counts its steps.
const MAX_MEMBER: u64 = 1 << 14;

#[inline(always)]
fn member(argument: &Int, state: &mut State) -> Option<u64> {
    let number = u64::try_from(argument.get(state)?).ok()?;
    (number <= MAX_MEMBER && state.semigroup.contains(number)).then_some(number)
}

/// For a member below 128.
fn length_bits(s: &Packed, member: u64) -> u128 {
    // `rests` are the members that are left when `length` generators are taken away.
    let (mut lengths, mut length, mut rests) = (0, 0, 1_u128 << member);
    while rests != 0 {
        lengths |= (rests & 1) << length;
        let mut next = 0;
        each(s.generators & below_clamped(i64::from(rests.ilog2()) + 1), |x| next |= rests >> x);
        (rests, length) = (next & !s.gaps, length + 1);
    }
    lengths
}

/// For a member below 128, which has fewer than 2^32 partitions.
fn count_factorizations(s: &Packed, member: usize) -> u32 {
    let mut counts = [0; 128];
    let counts = &mut counts[..=member];
    counts[0] = 1;
    each(s.generators & below_clamped(member as i64 + 1), |generator| {
        (generator as usize..counts.len())
            .for_each(|x| counts[x] += counts[x - generator as usize]);
    });
    counts[member]
}

impl Compiler {
    /// `order` or `denumerant`.
    pub fn algebraic_integer(&mut self, function: Algebraic, argument: &Node) -> Option<Int> {
        let argument = self.integer(argument)?;
        Some(Int::of(move |state| {
            let (n, s, work) = (member(&argument, state)?, &state.semigroup, &mut Work::default());
            match (function, n) {
                (Algebraic::Order, ..128) => Some(length_bits(s, n).checked_ilog2()?.into()),
                (Algebraic::Order, _) => factorization::order(s, n, work).ok()?.try_into().ok(),
                (_, ..128) => Some(count_factorizations(s, n as usize).into()),
                _ => factorization::denumerant(s, n, work).ok()?.try_into().ok(),
            }
        }))
    }

    pub fn lengths_bits(&mut self, argument: &Node) -> Option<Code<u128>> {
        let argument = self.integer(argument)?;
        Some(code(move |state| {
            member(&argument, state).filter(|&n| n < 128).map(|n| length_bits(&state.semigroup, n))
        }))
    }

    pub fn lengths_list(&mut self, argument: &Node, buffer: usize) -> Option<Code<()>> {
        let argument = self.integer(argument)?;
        Some(filling(buffer, move |state, items| {
            let n = member(&argument, state)?;
            let lengths = factorization::lengths(&state.semigroup, n, &mut Work::default()).ok()?;
            items.extend(lengths.into_iter().map(|length| length as i32));
            Some(())
        }))
    }

    pub fn apery_list(&mut self, argument: &Node, buffer: usize) -> Option<Code<()>> {
        let argument = self.integer(argument)?;
        Some(filling(buffer, move |state, items| {
            let n = member(&argument, state).filter(|&n| n > 0)? as u32;
            items.extend(0..n as i32);
            each(state.semigroup.gaps, |gap| items[(gap % n) as usize] = (gap + n) as i32);
            Some(())
        }))
    }
}
