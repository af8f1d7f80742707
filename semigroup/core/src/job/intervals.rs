//! Confidence intervals for samples. `docs/methods/sampling.md` says why these were chosen.

use crate::output::report::Interval;

/// The 97.5% quantile of the normal distribution.
const Z: f64 = 1.959_964;
/// Values whose share is above this many in n are drawn at least once in 97.5% of samples of n.
const UNSEEN: f64 = 3.689;

/// For a share, by Wilson's interval with a correction for continuity.
pub(super) fn of_share(hits: f64, draws: f64) -> Interval {
    let low = |hits: f64| {
        // For one hit Wilson's end is twice as high as the exact one, which this is close to.
        if hits < 1.5 {
            return 0.025 * hits / draws;
        }
        let fewer = hits - 0.5;
        let spread = Z * (fewer * (1.0 - fewer / draws) + Z * Z / 4.0).sqrt();
        (fewer + Z * Z / 2.0 - spread) / (draws + Z * Z)
    };
    Interval { estimate: hits / draws, low: low(hits), high: 1.0 - low(draws - hits) }
}

/// For a mean, by Student's interval. `variance` is that of the draws, with n as its divisor. Where
/// the values have `bounds`, each end also allows for values too rare to have been drawn.
pub(super) fn of_mean(mean: f64, variance: f64, draws: f64, bounds: Option<[f64; 2]>) -> Interval {
    let freedom = draws - 1.0;
    // It is within 7% of Student's quantile, and never more than 0.1% below it.
    let quantile = Z + (2.4 + (3.0 + 5.4 / freedom) / freedom) / freedom;
    let error = if freedom > 0.0 { quantile * (variance / freedom).sqrt() } else { f64::INFINITY };
    let (mut low, mut high) = (mean - error, mean + error);
    if let Some([least, most]) = bounds {
        low = least.max(low - UNSEEN / draws * (mean - least));
        high = most.min(high + UNSEEN / draws * (most - mean));
    }
    Interval { estimate: mean, low, high }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact chance, by the binomial distribution, that the interval holds the true share.
    fn coverage(share: f64, draws: u32, interval: impl Fn(f64) -> Interval) -> f64 {
        let (mut logarithm, mut covered) = (f64::from(draws) * (-share).ln_1p(), 0.0);
        for hits in (0..=draws).map(f64::from) {
            let Interval { low, high, .. } = interval(hits);
            covered += if (low..=high).contains(&share) { logarithm.exp() } else { 0.0 };
            logarithm += ((f64::from(draws) - hits) / (hits + 1.0) * share / (1.0 - share)).ln();
        }
        covered
    }

    #[test]
    fn both_intervals_cover_a_share_as_often_as_they_claim_however_rare_it_is() {
        for draws in [1, 2, 5, 30, 200, 3000] {
            let n = f64::from(draws);
            for share in (0..400).map(|step| 0.5 * 0.975_f64.powi(step)) {
                let as_mean =
                    |hits: f64| of_mean(hits / n, hits / n * (1.0 - hits / n), n, Some([0.0, 1.0]));
                let both = [
                    coverage(share, draws, |hits| of_share(hits, n)),
                    coverage(share, draws, as_mean),
                ];
                assert!(
                    both.iter().all(|&covered| covered > 0.949),
                    "{share} of {draws}: {both:?}"
                );
            }
        }
        // And they are not wider than they need be.
        assert!(coverage(0.3, 3000, |hits| of_share(hits, 3000.0)) < 0.956);
    }
}
