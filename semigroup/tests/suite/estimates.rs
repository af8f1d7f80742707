//! `--sample`: its draws, its intervals and its marks.

use crate::program::printed;
use gapcount::{Count, Figure, Interval, Sample, Settings};

fn covers(interval: Interval, truth: f64) -> u32 {
    (interval.low..=interval.high).contains(&truth).into()
}

/// Of 400 intervals that each hold with chance 95%, fewer than 364 hold once in 3,000 tries.
#[test]
fn the_intervals_cover_the_truth_as_often_as_they_claim() {
    let settings = Settings::new().threads(1);
    // A common and a rare share, a symmetric mean and a skewed one.
    let common = Count::of_genus(17).filter("2 * t > e").mean("weight, (F - g)^3");
    for (count, is_tight) in [(common, true), (Count::of_genus(17).filter("buchweitz"), false)] {
        let exact = count.run().unwrap().rows()[0].clone();
        let mut covered = vec![0; 1 + exact.statistics.len()];
        for seed in 0..400 {
            let answer = count.clone().sample(600).seed(seed).run_with(&settings).unwrap();
            let row = &answer.rows()[0];
            covered[0] += covers(row.estimate.unwrap(), exact.count as f64);
            for (place, figures) in row.statistics.iter().zip(&exact.statistics).enumerate() {
                let (Figure::Estimated(interval), Figure::Exact(truth)) = figures else { panic!() };
                covered[1 + place] += covers(*interval, truth.to_f64());
            }
        }
        assert!(covered.iter().all(|&times| times >= 364), "{covered:?}");
        assert!(!is_tight || covered[0] < 396, "{covered:?} is wider than it need be");
    }
}

#[test]
fn a_sample_asks_the_draws_that_random_prints() {
    let drawn = Sample::of_genus(30).seed(7).draw(500).unwrap();
    let answer = Count::of_genus(30).sample(500).seed(7).by("t").run().unwrap();
    assert_eq!(answer.rows().iter().map(|row| row.count).sum::<u128>(), 500);
    for row in answer.rows() {
        let has_type = |s: &&gapcount::numerical::NumericalSemigroup| {
            s.type_() as i64 == row.values[0].numerator()
        };
        assert_eq!(drawn.iter().filter(has_type).count() as u128, row.count);
        let share = row.count as f64 / 500.0;
        assert!((row.estimate.unwrap().estimate / 5_646_773.0 - share).abs() < 1e-12);
    }
}

#[test]
fn no_hit_still_leaves_room_for_some() {
    let answer = Count::of_genus(30).filter("e == 2").sample(1000).run().unwrap();
    let Interval { estimate, low, high, .. } = answer.estimate().unwrap();
    assert_eq!((answer.total(), estimate, low), (0, 0.0, 0.0));
    assert!((3.0..6.0).contains(&(high / 5646.773)), "{high}");
}

#[test]
fn only_a_row_that_must_hold_every_draw_has_no_doubt() {
    let is_certain = |count: Count| {
        let interval = count.sample(50).run().unwrap().rows()[0].estimate.unwrap();
        interval.low == interval.high
    };
    assert!(is_certain(Count::of_genus(20..=21).multiplicity(9).mean("t")));
    // Here too every draw falls in one row, but only by chance.
    assert!(!is_certain(Count::of_genus(20).filter("e > 2")));
    assert!(!is_certain(Count::of_genus(20).by("e > 2")));
}

#[test]
fn an_estimate_never_looks_like_a_count() {
    for format in ["text", "csv", "json", "latex"] {
        // Every draw matches, so the estimate is the count itself.
        let text = printed(&format!("count --genus 12 --sample 50 --format {format}"));
        assert!(text.contains("estimate") && text.contains("5.92"), "{text}");
        assert!(!text.contains("592") && !text.contains("count"), "{text}");
    }
}
