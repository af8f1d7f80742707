//! What the closures work on, and the operands that they read without a call.

use super::ideal_bits::IdealBits;
use super::lanes::{Listed, LoopColumn};
use super::words::{Wide, below_clamped};
use crate::engine::bits::below;
use crate::model::invariant::{Invariant, Packed, Reads, Semigroup};
use std::sync::Arc;

/// `None` gives up.
pub(super) type Code<T> = Arc<dyn Fn(&mut State) -> Option<T> + Send + Sync>;

pub(super) fn code<T>(run: impl Fn(&mut State) -> Option<T> + Send + Sync + 'static) -> Code<T> {
    Arc::new(run)
}

/// An index that needs no bounds check.
pub(super) type Register = u8;

/// The invariants that cost next to nothing have the first registers.
pub(super) const LOADED: [Invariant; 7] = {
    use Invariant::*;
    [Genus, Multiplicity, Frobenius, Conductor, EmbeddingDimension, Type, Rank]
};

pub(super) struct State {
    pub semigroup: Packed,
    /// Those of variables and invariants stay within 32 bits.
    pub registers: [i64; 256],
    /// Those of `LOADED` that the expression reads.
    pub loads: Reads,
    /// The gaps, generators, pseudo-Frobenius numbers and small elements.
    fields: [u128; 4],
    pub reads_small_elements: bool,
    /// Counts the semigroups, so that nothing needs clearing between them.
    epoch: u64,
    /// For each place in the code that remembers something, the epoch in which it last did.
    pub stamps: Vec<u64>,
    pub lists: Vec<Vec<i32>>,
    pub sets: Vec<Wide>,
    pub ideals: Vec<IdealBits>,
    pub columns: Vec<Vec<LoopColumn>>,
    pub listed: Listed,
}

impl Default for State {
    fn default() -> Self {
        Self {
            semigroup: Packed::default(),
            registers: [0; 256],
            loads: Reads::NONE,
            fields: [0; 4],
            reads_small_elements: false,
            epoch: 0,
            stamps: Vec::new(),
            lists: Vec::new(),
            sets: Vec::new(),
            ideals: Vec::new(),
            columns: Vec::new(),
            listed: Listed::EMPTY,
        }
    }
}

impl State {
    #[inline]
    pub fn begin(&mut self, semigroup: &Packed) -> Option<()> {
        self.semigroup = *semigroup;
        self.forget();
        self.fields = [semigroup.gaps, semigroup.generators, semigroup.pseudo_frobenius, 0];
        if self.reads_small_elements {
            let conductor =
                Some(semigroup.conductor() as u32).filter(|&conductor| conductor < 128)?;
            self.fields[3] = !semigroup.gaps & below(conductor + 1);
        }
        // Written out, because in a loop the compiler would compute every invariant beforehand.
        self.load::<0>()?;
        self.load::<1>()?;
        self.load::<2>()?;
        self.load::<3>()?;
        self.load::<4>()?;
        self.load::<5>()?;
        self.load::<6>()?;
        Some(())
    }

    #[inline(always)]
    fn load<const REGISTER: usize>(&mut self) -> Option<()> {
        if self.loads.contains(LOADED[REGISTER]) {
            self.registers[REGISTER] = LOADED[REGISTER].of_packed(&self.semigroup)?;
        }
        Some(())
    }

    /// Lets every stamp lapse.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.epoch += 1;
    }

    #[inline(always)]
    pub fn register(&mut self, register: Register) -> &mut i64 {
        &mut self.registers[usize::from(register)]
    }

    #[inline(always)]
    pub fn is_stamped(&self, site: usize) -> bool {
        self.stamps[site] == self.epoch
    }

    #[inline(always)]
    pub fn stamp(&mut self, site: usize) {
        self.stamps[site] = self.epoch;
    }

    /// Tries a way that has a slower alternative. Once it has given up it rests until the next
    /// semigroup, or nested alternatives could take exponential time.
    #[inline(always)]
    pub fn attempt<T>(
        &mut self,
        site: usize,
        way: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let result = if self.is_stamped(site) { None } else { way(self) };
        if result.is_none() {
            self.stamp(site);
        }
        result
    }
}

#[derive(Clone)]
pub(super) enum Int {
    /// A constant plus small multiples of registers, which cannot overflow.
    Simple(i64, [(i32, Register); 2]),
    Code(Code<i64>),
}

impl Int {
    pub fn constant(value: i64) -> Self {
        Self::Simple(value, [(0, 0); 2])
    }

    pub fn of(run: impl Fn(&mut State) -> Option<i64> + Send + Sync + 'static) -> Self {
        Self::Code(code(run))
    }

    pub fn as_constant(&self) -> Option<i64> {
        if let Self::Simple(value, [(0, _), (0, _)]) = self { Some(*value) } else { None }
    }

    #[inline(always)]
    pub fn get(&self, state: &mut State) -> Option<i64> {
        match self {
            Self::Simple(constant, [first, second]) => {
                let mut term = |&(factor, register): &(i32, Register)| {
                    i64::from(factor) * *state.register(register)
                };
                Some(constant + term(first) + term(second))
            }
            Self::Code(run) => run(state),
        }
    }
}

/// A set or an ascending list of integers from 0 to 127.
#[derive(Clone)]
pub(super) enum Bits {
    Field(usize),
    /// From a start up to a stop.
    Range(Int, Int),
    Code(Code<u128>),
}

impl Bits {
    #[inline(always)]
    pub fn get(&self, state: &mut State) -> Option<u128> {
        match self {
            Self::Field(field) => Some(state.fields[field % 4]),
            Self::Range(start, stop) => {
                let (start, stop) = (start.get(state)?, stop.get(state)?);
                (start >= 0 && stop <= 128).then(|| below_clamped(stop) & !below_clamped(start))
            }
            Self::Code(run) => run(state),
        }
    }
}

/// An ideal, which `fill` leaves in one of the state's places. That is quicker than returning it.
#[derive(Clone)]
pub(super) struct Ideal {
    pub place: usize,
    /// Stamped once it is filled, if it depends on no variable.
    pub site: Option<usize>,
    pub fill: Code<()>,
}

impl Ideal {
    #[inline(always)]
    pub fn get(&self, state: &mut State) -> Option<IdealBits> {
        if !self.site.is_some_and(|site| state.is_stamped(site)) {
            (self.fill)(state)?;
            self.site.inspect(|&site| state.stamp(site));
        }
        Some(state.ideals[self.place])
    }
}

/// Fills an empty buffer that is out of the state meanwhile.
pub(super) fn filling(
    buffer: usize,
    fill: impl Fn(&mut State, &mut Vec<i32>) -> Option<()> + Send + Sync + 'static,
) -> Code<()> {
    code(move |state| {
        let mut items = std::mem::take(&mut state.lists[buffer]);
        items.clear();
        let outcome = fill(state, &mut items);
        state.lists[buffer] = items;
        outcome
    })
}

/// A list of 32-bit integers, which `fill` leaves in one of the state's buffers.
#[derive(Clone)]
pub(super) struct List {
    pub buffer: usize,
    /// Stamped once it is filled, if it depends on no variable.
    pub site: Option<usize>,
    pub fill: Code<()>,
}

impl List {
    #[inline(always)]
    pub fn get<'s>(&self, state: &'s mut State) -> Option<&'s [i32]> {
        if !self.site.is_some_and(|site| state.is_stamped(site)) {
            (self.fill)(state)?;
            self.site.inspect(|&site| state.stamp(site));
        }
        Some(&state.lists[self.buffer])
    }
}
