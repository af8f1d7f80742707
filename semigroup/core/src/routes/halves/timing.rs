//! Timed samples of the tuned kernel, to which `benches/cost_model.rs` fits the weights of `cost`.

use super::cost::{BATCH_NANOSECONDS, WEIGHTS, exponent, is_within};
use super::tuned::{TunedKernel, window_base};
use super::{classes, kernel::ClassKernel, subclass::Subclass};
use crate::{engine::simd::Simd, job::PlainSelection};
use cpu_time::ThreadTime;

pub const COST_WEIGHTS: [f64; 11] = WEIGHTS;

/// Subclasses of every size from jobs of genus 66 to 118, without end. Each comes as what the
/// weights multiply, and the base-2 logarithm of its nanoseconds, which that sum should predict.
pub fn time_subclasses(seed: u64, simd: Simd) -> impl Iterator<Item = ([f64; 11], f64)> {
    let (mut random, mut kernel) = (fastrand::Rng::with_seed(seed), TunedKernel::new(simd));
    let sample = move || {
        let subclass = random_subclass(&mut random);
        let mut time = || {
            let began = ThreadTime::now();
            kernel.count(&subclass);
            began.elapsed().as_secs_f64() * 1e9
        };
        // The first run warms the caches.
        let nanoseconds = time().min(time());
        kernel.take_counts(subclass.class);
        let feature = |index| {
            let weights = std::array::from_fn(|other| f64::from(other == index));
            exponent(&subclass, window_base(subclass.class), f64::MIN, weights)
        };
        // A shorter time is mostly that of reading the clock.
        (nanoseconds > 10.0 * BATCH_NANOSECONDS)
            .then(|| (std::array::from_fn(feature), (nanoseconds - BATCH_NANOSECONDS).log2()))
    };
    std::iter::repeat_with(sample).flatten()
}

/// Goes down a job's tree, to children drawn by their guessed cost, as far as a random size.
fn random_subclass(random: &mut fastrand::Rng) -> Subclass {
    let selection =
        PlainSelection { genus: Some(random.u32(66..=118)), ..PlainSelection::default() };
    let mut choices: Vec<_> =
        classes::walked(classes::wanted(selection)).into_values().map(Subclass::root).collect();
    let most_cost = 10f64.powf(4.0 + 3.5 * random.f64());
    loop {
        let mut spot = random.f64() * choices.iter().map(TunedKernel::cost).sum::<f64>();
        let drawn = *(choices.iter())
            .find(|choice| {
                spot -= TunedKernel::cost(choice);
                spot <= 0.0
            })
            .unwrap_or(&choices[0]);
        choices.clear();
        drawn.children(|_, child| choices.push(child));
        let is_safe = is_within(&drawn, window_base(drawn.class), 1e8);
        if choices.is_empty() || (is_safe && TunedKernel::cost(&drawn) <= most_cost) {
            return drawn;
        }
    }
}
