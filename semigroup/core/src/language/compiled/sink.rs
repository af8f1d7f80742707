//! Where the items of a loop go. Each method says whether the loop goes on.

use super::arithmetic::gcd;
use super::lanes::LoopColumn;
use super::state::{Register, State};
use super::words::{count, each, try_each};
use crate::language::limits::MAX_ITEMS;
use crate::language::syntax::Function;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sink {
    /// Into a sum, a least, a greatest or a gcd.
    Fold(Function, Register),
    /// The same for fractions, which come one at a time and not through these methods.
    FoldFractions(Function, [Register; 2]),
    /// Stops at an item with this truth value.
    Until(bool),
    /// Into one of the state's sets.
    Set(usize),
    /// Onto one of the state's lists.
    List(usize),
}

impl Sink {
    #[inline(always)]
    pub fn take(self, state: &mut State, item: i64) -> Option<bool> {
        match self {
            Self::Fold(function, register) => {
                let total = state.register(register);
                *total = match function {
                    Function::Sum => total.checked_add(item)?,
                    Function::Min => item.min(*total),
                    Function::Max => item.max(*total),
                    _ if *total == 1 => 1,
                    _ => gcd(item, *total)?,
                };
            }
            Self::Until(truth) => return Some((item != 0) != truth),
            Self::Set(set) => state.sets[set].insert(item)?,
            Self::List(list) if state.lists[list].len() < MAX_ITEMS as usize => {
                state.lists[list].push(item.try_into().ok()?);
            }
            Self::List(_) | Self::FoldFractions(..) => return None,
        }
        Some(true)
    }

    /// Takes kx + a for each x of a set that is not empty.
    #[inline(always)]
    pub fn take_line(self, state: &mut State, set: u128, k: i64, a: i64) -> Option<bool> {
        // Then kx + a cannot overflow, nor a sum of 128 of them.
        if a.unsigned_abs() > 1 << 48 {
            return None;
        }
        match (self, k) {
            (Self::Fold(Function::Sum, _), 0) => self.take(state, a * count(set)),
            (Self::Fold(Function::Sum, _), _) => {
                let mut total = 0;
                each(set, |x| total += k * i64::from(x) + a);
                self.take(state, total)
            }
            (Self::Fold(function @ (Function::Min | Function::Max), _), _) => {
                let is_lowest = (function == Function::Min) == (k > 0);
                let x = if is_lowest { set.trailing_zeros() } else { set.ilog2() };
                self.take(state, k * i64::from(x) + a)
            }
            (Self::Set(target), 1) => state.sets[target].insert_shifted(set, a).map(|()| true),
            (Self::Set(target), -1) => {
                state.sets[target].insert_shifted(set.reverse_bits(), a - 127).map(|()| true)
            }
            _ => try_each(set, |x| self.take(state, k * i64::from(x) + a)),
        }
    }

    /// Takes the items of a column that is not empty.
    #[inline(always)]
    pub fn take_column(self, state: &mut State, column: &LoopColumn) -> Option<bool> {
        let mut items = column.items().iter().copied();
        match self {
            Self::Fold(Function::Sum, _) if column.bound < 1 << 23 => {
                self.take(state, items.sum::<i32>().into())
            }
            Self::Fold(Function::Sum, _) => self.take(state, items.map(i64::from).sum()),
            Self::Fold(Function::Min, _) => self.take(state, column.fold(i32::min).into()),
            Self::Fold(Function::Max, _) => self.take(state, column.fold(i32::max).into()),
            Self::Set(target) if (0..64).contains(&column.fold(|x, y| x | y)) => {
                state.sets[target].0[1] |= u128::from(items.fold(0_u64, |set, x| set | 1 << x));
                Some(true)
            }
            Self::Until(true) => Some(column.fold(|x, y| x | y) == 0),
            Self::Until(false) => Some(items.all(|item| item != 0)),
            _ => items.try_fold(true, |_, item| self.take(state, item.into())),
        }
    }
}
