//! Sets counts by genus against those of the literature.

use crate::job::{Comparison, Tabulation, published_rows};
use crate::{Error, model::invariant::Invariant};
use std::ops::RangeInclusive;

const PUBLISHED: &str = include_str!("../../../published/generalized.csv");
/// The dimension and genus of a published count that `docs/methods/evidence.md` shows to be wrong.
const DISPUTED: (u32, u32) = (2, 21);

/// `counts` hold all the semigroups of these genera.
pub(super) fn compare(
    dimension: u32,
    genera: RangeInclusive<u32>,
    counts: &Tabulation,
) -> Result<Comparison, Error> {
    if dimension == 1 {
        return Comparison::of_totals(counts, false);
    }
    let (mut comparison, by_genus) = (Comparison::default(), counts.counts_by([Invariant::Genus])?);
    let is_covered =
        |&([own, genus], _): &([u32; 2], u128)| own == dimension && genera.contains(&genus);
    for ([_, genus], count) in published_rows(PUBLISHED).filter(is_covered) {
        let ours = by_genus([genus]);
        if (dimension, genus) == DISPUTED {
            comparison.disputed.push(format!(
                "genus {genus}: counted {ours}, published {count}, which is known to be wrong \
                 (see docs/methods/evidence.md)"
            ));
        } else {
            comparison.check(format!("genus {genus}"), ours, count);
        }
    }
    Ok(comparison)
}
