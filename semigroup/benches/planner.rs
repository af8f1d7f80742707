//! Runs seeded questions on every route that fits, and says how far the planner's choice is from
//! the best, and its guess of the cost from the truth. The tables are compared too.
//!
//!     cargo bench -p gapcount --bench planner [-- QUESTIONS [SEED]]

use cpu_time::ProcessTime;
use gapcount::{Count, Format, Settings};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// The planner's choice gets this long. A question counts only if it has matches and several routes,
/// and one of those takes under a third of this.
const LONGEST: f64 = 1.2;
/// A question is not tried if every route is guessed to take longer.
const HOPELESS: f64 = 4.0;
/// About what starting the command takes. It is added to every time.
const START: f64 = 0.005;
const ROUTES: &str = "joint halves listed-halves two-gaps marked-halves family family-walk forced kunz \
                      few-generators generators walk";

fn condition(random: &mut fastrand::Rng, genus: u32) -> String {
    const FAMILIES: &str = "symmetric irreducible almost_symmetric arf saturated free \
                            complete_intersection max_embedding_dimension";
    let families: Vec<_> = FAMILIES.split_whitespace().collect();
    let [small, member] = [random.u32(2..=7), random.u32(genus / 4..=genus)];
    match random.u8(..13) {
        0..3 => families[random.usize(..families.len())].into(),
        3 => format!("e == {small}"),
        4 => format!("e <= {small}"),
        5 => format!("t == {small}"),
        6 => format!("e >= m - {}", small - 2),
        7 => format!("{member} in S"),
        8 => format!("{member} in S and {} in S and {} in gaps", member + small, member + 9),
        9 => format!("F < {} * m", small / 2 + 1),
        10 => format!("m <= {}", 2 * small),
        11 => format!("weight <= {}", small * genus / 3),
        _ => format!("even_gaps == {small}"),
    }
}

fn question(random: &mut fastrand::Rng) -> Count {
    let genus = if random.u8(..3) == 0 { random.u32(45..120) } else { random.u32(22..48) };
    let frobenius = genus + random.u32(..genus);
    let mut count = match random.u8(..5) {
        0..2 => Count::of_genus(genus),
        2..4 => Count::of_frobenius(frobenius),
        _ => Count::of_genus(genus).frobenius(frobenius),
    };
    match random.u8(..6) {
        0 => count = count.multiplicity(random.u32(3..12)),
        1 => count = count.multiplicity(random.u32(3..=genus)),
        _ => {}
    }
    for _ in 0..[0, 1, 1, 1, 2][random.usize(..5)] {
        count = count.filter(&condition(random, genus));
    }
    match random.u8(..8) {
        0 => count.by("e"),
        1 => count.by("t"),
        2 => count.mean("weight"),
        3 => count.by("m").max("e"),
        _ => count.by("m"),
    }
}

/// The table and the CPU seconds, planning included, unless it takes longer than `limit`.
fn run(count: &Count, limit: f64) -> Option<(String, f64)> {
    let (is_late, (end, ended)) = (&AtomicBool::new(false), channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let outcome = ended.recv_timeout(Duration::from_secs_f64(limit));
            is_late.store(outcome == Err(RecvTimeoutError::Timeout), Relaxed);
        });
        let began = ProcessTime::now();
        let answer = count.run_with(&Settings::new().threads(1).cancel_on(is_late));
        drop(end);
        Some((answer.ok()?.render(Format::Csv), START + began.elapsed().as_secs_f64()))
    })
}

fn share(ratios: &[f64], bound: f64) -> f64 {
    100.0 * ratios.iter().filter(|&&ratio| ratio <= bound).count() as f64 / ratios.len() as f64
}

fn main() {
    let mut numbers = std::env::args().filter_map(|word| word.parse().ok());
    let (wanted, seed) = (numbers.next().unwrap_or(300), numbers.next().unwrap_or(1));
    let (mut random, mut ratios, mut errors) = (fastrand::Rng::with_seed(seed), vec![], vec![]);
    while (ratios.len() as u64) < wanted {
        let count = question(&mut random);
        let named = ROUTES.split_whitespace().map(|route| count.clone().algorithm(route));
        let jobs: Vec<_> = named.filter_map(|named| Some((named.job().ok()?, named))).collect();
        if jobs.len() < 2 || jobs.iter().all(|(job, _)| job.guessed_core_seconds() > HOPELESS) {
            continue;
        }
        let Ok(job) = count.job() else { continue };
        let chosen = run(&count, LONGEST);
        let time = chosen.as_ref().map_or(f64::INFINITY, |(_, seconds)| *seconds);
        let mut best = (time, job.algorithm(), job.guessed_core_seconds());
        for (other, named) in jobs.iter().filter(|(other, _)| other.algorithm() != job.algorithm())
        {
            let Some((table, seconds)) = run(named, best.0.min(LONGEST / 3.0)) else { continue };
            assert!(chosen.as_ref().is_none_or(|(own, _)| *own == table), "{} differs", other.id());
            if seconds < best.0 {
                best = (seconds, other.algorithm(), other.guessed_core_seconds());
            }
        }
        let is_empty =
            chosen.is_some_and(|(table, _)| table.lines().count() == 1 || table.contains(",0,,"));
        if best.0 > LONGEST / 3.0 || is_empty {
            continue;
        }
        let guess = job.guessed_core_seconds();
        let error = ((START + guess) / time).max(time / (START + guess));
        if time > 3.0 * best.0 || error > 100.0 {
            let (seconds, route, its_guess) = best;
            println!(
                "{}\n  {time:.3} s, guessed {guess:.3}; {route} {seconds:.3} s, guessed {its_guess:.3}",
                job.id()
            );
        }
        ratios.push(time / best.0);
        eprint!("{} of {wanted}\r", ratios.len());
        errors.extend(time.is_finite().then_some(error));
    }
    for bound in [1.5, 3.0, 10.0] {
        println!(
            "the choice is within {bound} times of the best for {:.1}%",
            share(&ratios, bound)
        );
    }
    for bound in [3.0, 10.0, 100.0] {
        println!("the guess is within {bound} times of the time for {:.1}%", share(&errors, bound));
    }
}
