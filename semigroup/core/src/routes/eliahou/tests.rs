//! The cuts, on single semigroups far beyond any plain search.

use super::monoid::{EliahouClass, Monoid};
use crate::model::numerical::NumericalSemigroup;
use fastrand::Rng;

/// Most generators lie just under (c + m)/n for some n, where the Eliahou number is least and the
/// bound has least to spare.
fn draw(random: &mut Rng) -> Option<NumericalSemigroup> {
    let m = random.u64(3..=120);
    let most_depth = random.u64(2..=14);
    let c = random.u64(m + 2..=(most_depth * m).min(500));
    let (terms, width) = (random.u64(2..=5), random.u64(1..=m / 2));
    let mut generators = vec![m];
    for _ in 0..random.u8(1..=7) {
        generators.push(match random.u8(..8) {
            0 => random.u64(m + 1..c),
            1 => (c + m - 1) / random.u64(2..=9),
            _ => ((c + m - 1) / terms).saturating_sub(random.u64(..width)),
        });
    }
    generators.retain(|&generator| generator >= m);
    let semigroup = NumericalSemigroup::from_generators_and_tail(&generators, c).ok()?;
    (semigroup.conductor() > m).then_some(semigroup)
}

/// Follows its generators in a search whose genus and threshold only just admit it.
fn is_found(semigroup: &NumericalSemigroup) -> bool {
    let (m, c) = (semigroup.multiplicity() as i32, semigroup.conductor() as i32);
    let class =
        EliahouClass::new(m, c, semigroup.genus() as i32, semigroup.eliahou_number() as i32 + 1);
    // Only its own size may keep it in the search.
    let size = 1 << semigroup.left_generators().len();
    let mut monoid =
        Monoid::first(class).map(|first| Monoid { sizes: first.sizes & size, ..first });
    for &generator in &semigroup.left_generators()[1..] {
        let is_next = |(next, larger)| (u64::from(next) == generator).then_some(larger);
        monoid = monoid.and_then(|monoid| monoid.extensions().find_map(is_next));
    }
    monoid.is_some_and(|monoid| monoid.find().is_some())
}

#[test]
fn no_cut_loses_a_semigroup_that_is_only_just_sought() {
    let mut random = Rng::with_seed(17);
    let mut negative = 0;
    for semigroup in std::iter::repeat_with(|| draw(&mut random)).flatten().take(20_000) {
        let (left, c) = (semigroup.left_generators(), semigroup.conductor());
        assert!(is_found(&semigroup), "<{left:?}>|{c}");
        negative += usize::from(semigroup.eliahou_number() < 0);
    }
    assert!(negative > 0, "the draws come nowhere near the extreme cases");
}
