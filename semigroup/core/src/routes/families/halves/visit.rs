//! Goes through the semigroups of some parts.

use super::huneke_wiegand::each_suspect;
use super::partial::{HalvesFamily, PartialSemigroup};
use crate::engine::bits::positions;
use crate::model::invariant::{Packed, Semigroup};
use crate::routes::families::{member::MaximalDimension, reporter::Reporter};
use std::borrow::Cow;

/// The parts are of one goal and one multiplicity.
pub(super) fn visit(parts: &[PartialSemigroup], report: &mut Reporter) {
    let Some(first) = parts.first() else { return };
    let (family, multiplicity) = (first.family, first.half.class.multiplicity);
    let only_suspects = family == HalvesFamily::Symmetric && report.needs.fails_huneke_wiegand;
    let each = |each: &mut dyn FnMut(DecidedHalves)| {
        for part in parts {
            let mut each_half = |half| each_choice(half, each);
            if only_suspects {
                each_suspect(*part, &mut each_half);
            } else {
                part.each_half(&mut each_half);
            }
        }
    };
    if parts.iter().all(|part| part.genus_and_frobenius(0).1 + multiplicity < u128::BITS) {
        let mut batch = Vec::new();
        each(&mut |halves| batch.push(halves.packed(family)));
        report.collector.visit_packed(&batch);
        report.collector.settle();
    } else if report.needs.order && parts.len() > 1 {
        let mut all = Vec::new();
        each(&mut |halves| all.push((halves.place(), halves)));
        all.sort_by_key(|&(place, _)| place);
        all.iter().for_each(|(_, halves)| halves.report(family, report));
    } else {
        each(&mut |halves| halves.report(family, report));
    }
}

/// In the order of a list.
fn each_choice(part: PartialSemigroup, each: &mut dyn FnMut(DecidedHalves)) {
    let mut next = Some(part);
    while let Some(part) = next.take_if(|part| !part.is_decided()) {
        let highest = part.half.open.ilog2();
        part.leaving_out(highest).into_iter().for_each(|part| each_choice(part, each));
        next = part.choosing(highest);
    }
    if let Some(PartialSemigroup { half, chosen, .. }) = next {
        let (multiplicity, frobenius) = (half.class.multiplicity, half.class.frobenius);
        each(DecidedHalves { members: half.members, chosen, multiplicity, frobenius });
    }
}

/// The one semigroup of a decided part. As a [`Semigroup`] it is almost symmetric.
#[derive(Clone, Copy)]
struct DecidedHalves {
    members: u128,
    chosen: u128,
    multiplicity: u32,
    frobenius: u32,
}

impl DecidedHalves {
    fn report(&self, family: HalvesFamily, report: &mut Reporter) {
        if family != HalvesFamily::Maximal {
            return report.visit(self);
        }
        let (multiplicity, mut words) = (self.multiplicity, self.words());
        words[0] |= 1;
        let has = |x: u32| {
            words[(x - multiplicity) as usize / 128] >> ((x - multiplicity) % 128) & 1 == 1
        };
        let (conductor, genus) =
            (self.frobenius + 1 + multiplicity, self.genus() as u32 + multiplicity - 1);
        report.visit(&MaximalDimension { multiplicity, conductor, genus, has });
    }

    /// If its generators are below 128.
    fn packed(&self, family: HalvesFamily) -> Packed {
        let (members, multiplicity) = (self.words()[0], self.multiplicity);
        if family == HalvesFamily::Maximal {
            let members = (members | 1) << multiplicity;
            let generators = members & !(members << multiplicity);
            let pseudo_frobenius = generators >> multiplicity & !1;
            return Packed { gaps: !members & !1, generators, pseudo_frobenius };
        }
        // The smaller term of a sum is at most half of it.
        let (mut generators, mut terms) = (members & !(members << multiplicity), 0);
        let half = u128::MAX >> (127 - (self.frobenius + multiplicity) / 2);
        while let Some(term) = positions(generators & half & !terms).next() {
            terms |= 1 << term;
            generators &= !(members << term);
        }
        let generators = generators & u128::MAX >> (127 - self.frobenius - multiplicity);
        let middle = u128::from(self.frobenius.is_multiple_of(2)) << (self.frobenius / 2);
        let mirrored = (self.chosen | 1).reverse_bits() >> (127 - self.frobenius);
        Packed {
            gaps: !members & !1,
            generators,
            pseudo_frobenius: self.chosen | middle | mirrored,
        }
    }

    /// Ascends in the order of a list.
    fn place(&self) -> [u128; 2] {
        let [low, high, ..] = self.words();
        [!low.reverse_bits(), !high.reverse_bits()]
    }

    /// The positive members below 512.
    fn words(&self) -> [u128; 4] {
        let Self { members, chosen, frobenius, .. } = *self;
        let mut words = [0; 4];
        // The gaps above F/2 are first found as distances below 255, and then moved down.
        let (mirror, drop) = ((members | chosen | 1).reverse_bits(), 255 - frobenius);
        words[1] = !mirror.unbounded_shr(drop);
        let low_gaps = match drop.checked_sub(128) {
            Some(more) => mirror >> more,
            None => mirror.unbounded_shl(128 - drop),
        };
        words[0] = members | !low_gaps & u128::MAX << (frobenius / 2) << 1;
        words[2..].fill(u128::MAX);
        words
    }
}

impl Semigroup for DecidedHalves {
    fn multiplicity(&self) -> u64 {
        self.multiplicity.into()
    }

    fn conductor(&self) -> u64 {
        (self.frobenius + 1).into()
    }

    fn genus(&self) -> u64 {
        (self.frobenius / 2 + 1 + self.chosen.count_ones()).into()
    }

    fn contains(&self, x: u64) -> bool {
        match u64::from(self.frobenius).checked_sub(x) {
            None => true,
            Some(mirror) if x <= mirror => (self.members | 1) >> x & 1 == 1,
            Some(mirror) => (self.members | self.chosen | 1) >> mirror & 1 == 0,
        }
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        let end = (self.conductor() + self.multiplicity()) as u32;
        let (members, used) = (self.words(), end.div_ceil(128) as usize);
        let mut left = members;
        left[used - 1] &= u128::MAX >> (128 * used as u32 - end);
        let mut generators = Vec::with_capacity(self.multiplicity() as usize);
        for word in 0..used {
            while left[word] != 0 {
                let bit = left[word].trailing_zeros();
                left[word] &= left[word] - 1;
                let generator = 128 * word as u32 + bit;
                generators.push(generator.into());
                // The smaller term of a sum is below half of it.
                if 2 * generator < end {
                    let mut carried = 0;
                    for (left, members) in left[word..used].iter_mut().zip(members) {
                        *left &= !(members << bit | carried);
                        carried = members.unbounded_shr(128 - bit);
                    }
                }
            }
        }
        generators.into()
    }

    /// They are F, F/2, and each chosen position with its mirror image.
    fn pseudo_frobenius(&self) -> Vec<i64> {
        let frobenius = self.frobenius;
        let middle = frobenius.is_multiple_of(2).then_some(frobenius / 2);
        let pairs = positions(self.chosen).flat_map(|position| [position, frobenius - position]);
        let mut numbers: Vec<i64> = pairs.chain(middle).chain([frobenius]).map(i64::from).collect();
        numbers.sort_unstable();
        numbers
    }

    fn type_(&self) -> u64 {
        2 * self.genus() + 1 - self.conductor()
    }
}
