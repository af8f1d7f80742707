//! Compiles a condition on a variable x to word operations, for every x of a bit set at once.

use super::arithmetic::div_mod;
use super::compiler::{Compiler, is_light};
use super::linear::Linear;
use super::state::{Bits, Int, State};
use super::words::{MULTIPLES, below_clamped, each, has, shifted};
use crate::language::syntax::{Connective, Form, Node, Operator, Relation, Type};
use crate::model::invariant::Reads;

type Test = Box<dyn Fn(&mut State, u128) -> Option<u128> + Send + Sync>;

pub(super) struct Filter {
    /// What it says of integers outside the set that it is given does not count.
    test: Test,
    /// All ones if the test is negated.
    flip: u128,
}

impl Filter {
    /// The part of a set, which is not empty, where the condition holds.
    #[inline(always)]
    pub fn apply(&self, state: &mut State, set: u128) -> Option<u128> {
        Some(set & ((self.test)(state, set)? ^ self.flip))
    }

    pub fn negated(self) -> Self {
        Self { flip: !self.flip, ..self }
    }
}

pub(super) fn filter(
    test: impl Fn(&mut State, u128) -> Option<u128> + Send + Sync + 'static,
) -> Option<Filter> {
    Some(Filter { test: Box::new(test), flip: 0 })
}

/// Each sees only what those before it have left open, as in Python's `and` and `or`.
pub(super) fn connected(connective: Connective, mut filters: Vec<Filter>) -> Filter {
    if filters.len() == 1 {
        return filters.remove(0);
    }
    if connective == Connective::Or {
        return connected(Connective::And, filters.into_iter().map(Filter::negated).collect())
            .negated();
    }
    let test = move |state: &mut State, set| {
        filters.iter().try_fold(
            set,
            |open, filter| if open == 0 { Some(0) } else { filter.apply(state, open) },
        )
    };
    Filter { test: Box::new(test), flip: 0 }
}

/// The x from 0 on for which kx is so related to a number, given as its floor and whether that is
/// all of it. The factor k is positive.
#[inline(always)]
pub(super) fn solutions(k: i64, relation: Relation, floor: i64, is_whole: bool) -> Option<u128> {
    let (floor, rest) = if k == 1 { (floor, 0) } else { div_mod(floor, k)? };
    let at_most = below_clamped(floor.saturating_add(1));
    let less = if is_whole && rest == 0 { below_clamped(floor) } else { at_most };
    Some(match relation {
        Relation::Less => less,
        Relation::AtMost => at_most,
        Relation::Greater => !at_most,
        Relation::AtLeast => !less,
        Relation::Equal => at_most ^ less,
        _ => !(at_most ^ less),
    })
}

/// The x of `set` for which kx + a is in `members`.
#[inline(always)]
fn preimage(set: u128, members: u128, k: i64, a: i64) -> u128 {
    match k {
        1 => shifted(members, -a),
        -1 => shifted(members.reverse_bits(), a - 127),
        _ => one_by_one(set, |x| has(members, k * x + a)),
    }
}

#[inline(always)]
fn one_by_one(set: u128, holds: impl Fn(i64) -> bool) -> u128 {
    let mut words = [0_u64; 2];
    each(set, |x| words[x as usize / 64 % 2] |= u64::from(holds(x.into())) << (x % 64));
    u128::from(words[1]) << 64 | u128::from(words[0])
}

/// Small enough that kx + a cannot overflow.
#[inline(always)]
fn offset(a: &Int, state: &mut State) -> Option<i64> {
    a.get(state).filter(|a| a.unsigned_abs() < 1 << 60)
}

impl Compiler {
    pub fn filter(&mut self, node: &Node, slot: usize) -> Option<Filter> {
        if !node.mentions(slot) {
            let truth = self.truth(node)?;
            return filter(move |state, set| Some(if truth.get(state)? == 0 { 0 } else { set }));
        }
        if let Some(table) = self.tabulated(node, slot) {
            return filter(move |_, set| Some(set & table));
        }
        match &node.form {
            Form::Not(operand) => self.filter(operand, slot).map(Filter::negated),
            Form::Logic(connective, operands) => {
                let filters = operands.iter().map(|operand| self.filter(operand, slot));
                Some(connected(*connective, filters.collect::<Option<_>>()?))
            }
            Form::Compare(first, links) => {
                let lefts = [&**first].into_iter().chain(links.iter().map(|(_, node)| node));
                let filters = lefts.zip(links).map(|(left, (relation, right))| match relation {
                    Relation::In => self.filter_members(left, right, slot),
                    Relation::NotIn => self.filter_members(left, right, slot).map(Filter::negated),
                    _ => self
                        .filter_comparison(left, *relation, right, slot)
                        .or_else(|| self.filter_comparison(right, relation.mirrored(), left, slot)),
                });
                Some(connected(Connective::And, filters.collect::<Option<_>>()?))
            }
            _ => {
                let zero = Node::new(Form::Literal(0), Type::INTEGER, 0..0);
                self.filter_comparison(node, Relation::Unequal, &zero, slot)
            }
        }
    }

    /// A condition on x alone, such as `x % 3 == 1`, is worked out now.
    fn tabulated(&mut self, node: &Node, slot: usize) -> Option<u128> {
        let mut is_alone = is_light(node);
        node.visit(&mut |part| {
            is_alone &=
                part.own_reads() == Reads::NONE && part.as_slot().is_none_or(|other| other == slot);
        });
        let (truth, x) = (is_alone.then(|| self.truth(node))??, self.variable(slot)?);
        self.state.forget();
        (0..128).try_fold(0, |table, value| {
            *self.state.register(x) = value;
            Some(table | u128::from(truth.get(&mut self.state)? != 0) << value)
        })
    }

    fn line(&mut self, node: &Node, slot: usize) -> Option<(i64, Int)> {
        let (k, rest) = node.type_.is_integer().then(|| Linear::of(node))?.split(slot)?;
        Some((k, self.sum(&rest)?))
    }

    fn filter_comparison(
        &mut self,
        left: &Node,
        relation: Relation,
        right: &Node,
        slot: usize,
    ) -> Option<Filter> {
        (left.type_.is_integer() && right.type_.is_number()).then_some(())?;
        if right.type_.is_integer()
            && let Some((k @ 1.., rest)) = Linear::difference(left, right).split(slot)
        {
            let a = self.sum(&rest)?;
            return filter(move |state, set| {
                Some(set & solutions(k, relation, a.get(state)?.checked_neg()?, true)?)
            });
        }
        if right.mentions(slot) {
            return None;
        }
        if let (
            Form::Arithmetic(Operator::Modulo, dividend, divisor),
            Relation::Equal | Relation::Unequal,
        ) = (&left.form, relation)
        {
            let (k @ (1 | -1), a) =
                self.line(dividend, slot).filter(|_| !divisor.mentions(slot))?
            else {
                return None;
            };
            let (divisor, wanted) = (self.integer(divisor)?, self.integer(right)?);
            let flip = if relation == Relation::Equal { 0 } else { u128::MAX };
            return filter(move |state, set| {
                let (a, divisor, wanted) =
                    (offset(&a, state)?, divisor.get(state)?, wanted.get(state)?);
                let multiples = *MULTIPLES
                    .get(usize::try_from(divisor).ok().filter(|&divisor| divisor > 0)?)?;
                let found = match (0..divisor).contains(&wanted) {
                    true => multiples << div_mod(k * (wanted - a), divisor)?.1,
                    false => 0,
                };
                Some(set & (found ^ flip))
            });
        }
        let ((k @ 1.., a), limit) = (self.line(left, slot)?, self.fraction(right)?) else {
            return None;
        };
        filter(move |state, set| {
            let (floor, rest) = limit(state)
                .and_then(|(numerator, denominator)| div_mod(numerator, denominator))?;
            Some(set & solutions(k, relation, floor.checked_sub(a.get(state)?)?, rest == 0)?)
        })
    }

    fn filter_members(&mut self, left: &Node, right: &Node, slot: usize) -> Option<Filter> {
        let (k, a) = self.line(left, slot).filter(|&(k, _)| k != 0 && !right.mentions(slot))?;
        if right.type_.is_ideal() {
            let ideal = self.ideal(right)?;
            return filter(move |state, set| {
                let ideal = ideal.get(state)?;
                let a = offset(&a, state)? - ideal.least;
                let natural = match k {
                    1.. if a >= 0 => u128::MAX,
                    1.. => solutions(k, Relation::AtLeast, -a, true)?,
                    _ => solutions(-k, Relation::AtMost, a, true)?,
                };
                Some(set & natural & !preimage(set, ideal.holes, k, a))
            });
        }
        if let Some(members @ Bits::Field(_)) = self.bits(right) {
            return filter(move |state, set| {
                Some(set & preimage(set, members.get(state)?, k, offset(&a, state)?))
            });
        }
        let members = self.wide(right)?;
        filter(move |state, set| {
            let (a, members) = (offset(&a, state)?, members(state)?);
            Some(
                set & match k {
                    1 => members.window(a),
                    -1 => members.window(a - 127).reverse_bits(),
                    _ => one_by_one(set, |x| members.has(k * x + a)),
                },
            )
        })
    }
}
