//! The Delta set: the differences between consecutive lengths of factorizations of one member.
//!
//! Write the generators as m + dp, where the *steps* p have gcd 1, and let h(x) be the fewest steps
//! with the sum x. Then n = km + dx has a factorization of length k just when h(x) <= k, which is
//! when n reaches the *threshold* dx + m h(x). Raising x by m lowers k by d. So x and x + jm give
//! the difference jd just when their thresholds are below all those between them.

use super::apery_table::AperyTable;
use crate::model::invariant::work::{Stop, table_length};
use num_integer::Integer;

const NO_SUM: u32 = u32::MAX;

pub(super) fn set(table: &AperyTable) -> Result<Vec<u64>, Stop> {
    let (m, others) = (table.multiplicity, &table.generators[1..]);
    let Some(&largest) = others.last() else { return Ok(Vec::new()) };
    let unit = others.iter().fold(0, |gcd, generator| (generator - m).gcd(&gcd));
    let steps = others.iter().map(|generator| table_length((generator - m) / unit));
    let steps: Vec<usize> = steps.collect::<Result<_, _>>()?;
    let (period, classes) = (steps[steps.len() - 1], table.apery.len());
    let threshold =
        |x: usize, fewest: u32| u128::from(unit) * x as u128 + u128::from(m) * u128::from(fewest);

    // Once h(x) = h(x - period) + 1 holds for a whole period, it holds for ever.
    let (mut fewest, mut periodic) = (vec![0], 0);
    while periodic < period {
        let x = fewest.len();
        extend(table, &steps, &mut fewest, x + 1)?;
        let repeats = x >= period && fewest[x - period].checked_add(1) == Some(fewest[x]);
        periodic = if repeats { periodic + 1 } else { 0 };
    }
    // Every difference is then given by an x in the table so far, and the other end has a threshold
    // below that of the next x of its class. A threshold is at least x largest / period.
    let (start, end) = (fewest.len() - 2 * period, fewest.len() - period + classes);
    extend(table, &steps, &mut fewest, end)?;
    let highest = (start..end).map(|x| threshold(x, fewest[x])).max().unwrap_or(0);
    let end = table_length(highest * period as u128 / u128::from(largest) + 1)?;
    extend(table, &steps, &mut fewest, end)?;

    let (mut occurs, mut rising) = (vec![false; fewest.len() / classes + 1], Vec::new());
    for class in 0..classes {
        table.spend(occurs.len())?;
        // The earlier places whose thresholds are below all later ones.
        rising.clear();
        let sums = (class..fewest.len()).step_by(classes).enumerate();
        for (place, x) in sums.filter(|&(_, x)| fewest[x] != NO_SUM) {
            let own = threshold(x, fewest[x]);
            while let Some(&(earlier, other)) = rising.last() {
                occurs[place - earlier] = true;
                if other >= own {
                    rising.pop();
                }
                if other <= own {
                    break;
                }
            }
            rising.push((place, own));
        }
    }
    Ok((0..).zip(occurs).filter(|&(_, occurs)| occurs).map(|(count, _)| count * unit).collect())
}

/// Extends the table of h to this length.
#[inline]
fn extend(
    table: &AperyTable,
    steps: &[usize],
    fewest: &mut Vec<u32>,
    length: usize,
) -> Result<(), Stop> {
    for x in fewest.len()..table_length(length as u64)? {
        table.spend(steps.len())?;
        let before = steps.iter().take_while(|&&step| step <= x).map(|step| fewest[x - step]);
        fewest.push(before.fold(NO_SUM, u32::min).saturating_add(1));
    }
    Ok(())
}
