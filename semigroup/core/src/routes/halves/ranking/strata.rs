//! Splits a count so that each part is a walked class times a free choice.
//!
//! `docs/methods/lower-halves.md` says how the other classes follow from the walked ones.

use super::super::classes::{self, Class, least_genus};
use super::{descent::Choices, subsets};
use crate::engine::bits::{BitSet, up_to};
use crate::job::PlainSelection;

/// The semigroups of one genus and class that have `picks` gaps among their `loose` integers,
/// which touch no others.
pub(super) struct Stratum {
    multiplicity: u32,
    /// 0 for N.
    frobenius: u32,
    loose: u32,
    picks: u32,
    /// If F > 2m: the walked class that settles the other positions. Exactly its budget is spent.
    pub core: Option<Class>,
}

pub(super) fn of(
    selection: PlainSelection,
    admits: impl Fn(u32, u32, i32) -> bool,
) -> Vec<Stratum> {
    let is_wanted = |genus, multiplicity, frobenius: u32| {
        selection.genus.is_none_or(|only| only == genus)
            && selection.multiplicity.is_none_or(|only| only == multiplicity)
            && admits(genus, multiplicity, if genus == 0 { -1 } else { frobenius as i32 })
    };
    let mut strata = Vec::new();
    // The gaps of an ordinary semigroup are 1 to F.
    let frobenius = selection.frobenius.or(selection.genus).unwrap_or(0);
    if is_wanted(frobenius, frobenius + 1, frobenius) && !(selection.irreducible && frobenius > 2) {
        let multiplicity = frobenius + 1;
        strata.push(Stratum { multiplicity, frobenius, loose: 0, picks: 0, core: None });
    }
    for class in classes::wanted(selection) {
        let (Class { multiplicity, frobenius, .. }, least) = (class, least_genus(class.frobenius));
        let stratum = |loose, picks, core| Stratum { multiplicity, frobenius, loose, picks, core };
        for size in
            (0..=class.budget).filter(|size| is_wanted(least + size, multiplicity, frobenius))
        {
            if frobenius < 2 * multiplicity {
                let picks = (least + size).checked_sub(multiplicity);
                strata
                    .extend(picks.map(|picks| stratum(frobenius - multiplicity - 1, picks, None)));
                continue;
            }
            let (source, loose) = class.source();
            for picks in 0..=loose.min(size) {
                // No more positions can be chosen than the source has outside its lower half.
                if size - picks < source.half() {
                    strata.push(stratum(
                        loose,
                        picks,
                        Some(Class { budget: size - picks, ..source }),
                    ));
                }
            }
        }
    }
    strata
}

impl Stratum {
    pub fn ways(&self) -> u128 {
        subsets::binomial(self.loose, self.picks)
    }

    /// The gaps of the semigroup that has these choices in the core, and takes the loose integers
    /// in the way with this number.
    pub fn gaps(&self, core: Choices, way: u128) -> BitSet<4> {
        let Self { multiplicity, frobenius, loose, .. } = *self;
        let picked = subsets::nth((1 << loose) - 1, self.picks, way);
        let has = |set: u128, index: u32| set >> index & 1 == 1;
        let is_gap = |&x: &u32| {
            if x < multiplicity || x == frobenius || 2 * x == frobenius {
                return true;
            }
            if self.core.is_none() {
                return x > multiplicity && has(picked, x - multiplicity - 1);
            }
            // The loose positions are the last below m, and the core's later ones move up past them.
            let first = multiplicity - loose;
            let spread = |set: u128| set & up_to(first - 1) | set >> first << multiplicity;
            let (members, chosen) = (spread(core.members), spread(core.chosen) | picked << first);
            if 2 * x < frobenius { !has(members, x) } else { has(members | chosen, frobenius - x) }
        };
        (1..=frobenius).filter(is_gap).map(|gap| gap as usize).collect()
    }
}
