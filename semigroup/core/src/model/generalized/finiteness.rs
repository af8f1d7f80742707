//! Whether generators leave finitely many gaps: Theorem 17 of Cisto, Delgado and García-Sánchez.

use crate::Error;
use num_integer::gcd;

/// The complement is finite exactly when the generators on each axis have gcd 1 and, for every two
/// axes i and k, some generator is e_i + n e_k with n >= 0.
pub(super) fn check(dimension: usize, generators: &[&[u64]]) -> Result<(), Error> {
    let mut divisors = vec![0; dimension];
    let mut meets_line = vec![vec![false; dimension]; dimension];
    for generator in generators {
        let mut support = (0..dimension).filter(|&axis| generator[axis] > 0);
        match (support.next(), support.next(), support.next()) {
            (Some(axis), None, _) => {
                divisors[axis] = gcd(divisors[axis], generator[axis]);
                if generator[axis] == 1 {
                    meets_line[axis].fill(true);
                }
            }
            (Some(first), Some(second), None) => {
                meets_line[first][second] |= generator[first] == 1;
                meets_line[second][first] |= generator[second] == 1;
            }
            _ => {}
        }
    }
    if let Some(axis) = divisors.iter().position(|&divisor| divisor != 1) {
        let (number, divisor) = (axis + 1, divisors[axis]);
        let cause = match divisor {
            0 => format!("none lies on axis {number}; add some there"),
            _ => {
                format!("those on axis {number} have gcd {divisor}; add one that is coprime to it")
            }
        };
        return Err(Error::usage(format!(
            "the complement is infinite: the generators on each axis must have gcd 1, and {cause}"
        )));
    }
    for (i, met) in meets_line.iter().enumerate() {
        if let Some(k) = (0..dimension).find(|&k| k != i && !met[k]) {
            let mut line = vec!["0"; dimension];
            (line[i], line[k]) = ("1", "n");
            return Err(Error::usage(format!(
                "the complement is infinite: every two axes i and k need a generator e_i + n e_k, \
                 and there is none for i = {}, k = {}, so ({}) is a gap for every n; add a \
                 generator of that form",
                i + 1,
                k + 1,
                line.join(",")
            )));
        }
    }
    Ok(())
}
