//! The count by lower halves against brute force, published values and itself.

use gapcount::Count;
use gapcount::cluster::{Job, Simd, Tally, Task, check_tiling};
use std::collections::BTreeMap;

/// Counts by genus, multiplicity and Frobenius number.
type Cells = BTreeMap<[i64; 3], u128>;

fn job(id: &str) -> Job {
    Job::from_id(id).unwrap()
}

fn count(job: &Job) -> Tally {
    job.count_whole(Simd::best(), 2).unwrap()
}

fn cells(count: &Count) -> Cells {
    let answer = count.clone().by("genus,multiplicity,frobenius").run().unwrap();
    answer
        .rows()
        .iter()
        .map(|row| ([0, 1, 2].map(|i| row.values[i].numerator()), row.count))
        .collect()
}

/// Tries every set of gaps, in ascending order: a new gap must be no sum of two members.
fn brute_force(gaps: &mut Vec<i64>, genus: usize, cells: &mut Cells) {
    let frobenius = gaps.last().copied().unwrap_or(-1);
    let multiplicity = (1..).find(|n| !gaps.contains(n)).unwrap();
    *cells.entry([gaps.len() as i64, multiplicity, frobenius]).or_default() += 1;
    for gap in (frobenius.max(0) + 1)..=(2 * gaps.len() as i64 + 1) {
        if gaps.len() < genus && (1..gap).all(|a| gaps.contains(&a) || gaps.contains(&(gap - a))) {
            gaps.push(gap);
            brute_force(gaps, genus, cells);
            gaps.pop();
        }
    }
}

#[test]
fn every_cell_of_every_kind_of_job_matches_brute_force() {
    const GENUS: u32 = 19;
    let mut all = Cells::new();
    brute_force(&mut Vec::new(), GENUS as usize, &mut all);
    let mut random = fastrand::Rng::with_seed(2);
    let mut jobs: Vec<_> = (0..=GENUS).map(|genus| (Some(genus), None, None, false)).collect();
    jobs.extend((1..=GENUS).map(|frobenius| (None, Some(frobenius), None, false)));
    jobs.extend((1..=GENUS + 2).map(|multiplicity| (Some(GENUS), None, Some(multiplicity), false)));
    jobs.extend((1..=2 * GENUS).map(|frobenius| (Some(GENUS), Some(frobenius), None, false)));
    for _ in 0..300 {
        let frobenius = random.bool().then(|| random.u32(1..=30));
        let multiplicity = random.bool().then(|| random.u32(1..=14));
        jobs.push((Some(random.u32(..=GENUS)), frobenius, multiplicity, random.bool()));
    }
    for (genus, frobenius, multiplicity, irreducible) in jobs {
        let mut expected = all.clone();
        expected.retain(|&[g, m, f], _| {
            genus.is_none_or(|genus| g <= genus.into())
                && frobenius.is_none_or(|frobenius| f == i64::from(frobenius))
                && multiplicity.is_none_or(|multiplicity| m == i64::from(multiplicity))
                && (!irreducible || 2 * g <= f + 2)
        });
        let mut count = genus.map_or_else(Count::default, Count::of_genus);
        count = frobenius.into_iter().fold(count, Count::frobenius);
        count = multiplicity.into_iter().fold(count, Count::multiplicity);
        count = if irreducible { count.irreducible() } else { count };
        for count in ["halves", "joint", "listed-halves", "plain-halves", "two-gaps"]
            .map(|name| count.clone().algorithm(name))
        {
            assert_eq!(cells(&count), expected, "{count:?}");
        }
    }
}

#[test]
fn published_values_are_reproduced() {
    // 55 genera, 78 cells by multiplicity and 44 Frobenius numbers; then 60 irreducible counts.
    for (id, values) in [
        ("--genus 54 --algorithm halves", 55 + 78 + 44),
        ("--genus 31 --irreducible --algorithm halves", 60),
        ("--frobenius 44 --algorithm halves", 1),
        ("--frobenius 59 --irreducible --algorithm halves", 1),
    ] {
        let comparison = job(id).compare_published(&count(&job(id))).unwrap();
        assert_eq!((comparison.matched, comparison.mismatches), (values, vec![]), "{id}");
    }
}

#[test]
fn a_wrong_count_contradicts_the_published_values() {
    let job = job("--genus 20 --algorithm halves");
    let mut tally = count(&job);
    tally.try_add(&[5, 31, 20], 1).unwrap();
    let mismatches = job.compare_published(&tally).unwrap().mismatches;
    assert_eq!(mismatches, ["genus 20: counted 37397, published 37396"]);
    tally.try_add(&[5, 30, 20], 1).unwrap();
    assert!(!job.admits(&tally) && job.total(&tally).is_err());
}

#[test]
fn every_instruction_set_matches_the_plain_version() {
    for options in [
        "--genus 40",
        "--genus 70 --multiplicity 11",
        "--genus 128 --multiplicity 5",
        "--frobenius 240 --multiplicity 7",
    ] {
        let plain = count(&job(&format!("{options} --algorithm plain-halves")));
        let tuned = job(&format!("{options} --algorithm halves"));
        for simd in Simd::available() {
            assert_eq!(tuned.count_whole(simd, 1).unwrap(), plain, "{options} on {simd}");
            tuned.self_test(simd).unwrap();
        }
    }
}

#[test]
fn any_way_of_stopping_and_splitting_gives_the_same_sum() {
    stop_and_split("--genus 46", "halves", 8);
    stop_and_split("--genus 48 --multiplicity 17", "joint", 100);
    stop_and_split("--genus 64 --multiplicity 30", "two-gaps", 30);
    // With no budget, the usual kernel hands its nodes to the joint search.
    stop_and_split("--frobenius 181 --multiplicity 41 --irreducible", "halves", 100);
}

/// Stops at about one node in `nodes`.
fn stop_and_split(options: &str, algorithm: &str, nodes: u32) {
    let expected = count(&job(&format!("{options} --algorithm listed-halves")));
    let job = job(&format!("{options} --algorithm {algorithm}"));
    let mut runner = job.runner(Simd::best());
    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut open = if seed == 0 { job.plan() } else { job.split(&Task::whole(), 7) };
        assert!((open.iter().map(|part| part.share).sum::<f64>() - 1.0).abs() < 1e-9);
        let (mut sum, mut counted) = (Tally::default(), Vec::new());
        while let Some(part) = open.pop() {
            let slice = runner.run(&part.task, || random.u32(..nodes) == 0).unwrap();
            sum.merge(&slice.tally).unwrap();
            counted.push(slice.counted);
            open.extend(
                slice.rest.iter().flat_map(|rest| job.split(&rest.task, random.usize(1..4))),
            );
        }
        check_tiling(&Task::whole(), &counted).unwrap();
        assert_eq!(sum, expected);
    }
}

#[test]
fn a_cut_at_any_path_loses_nothing() {
    let job = job("--genus 30 --frobenius 43 --algorithm halves");
    let mut runner = job.runner(Simd::best());
    let mut run = |task: String| runner.run(&task.parse().unwrap(), || false).unwrap().tally;
    let expected = run("start-end".into());
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let mut path = format!("{}.43", random.u32(5..=14));
        let generators = (0..random.usize(..3)).map(|_| random.u32(..12)).collect::<Vec<_>>();
        let choices = (0..random.usize(..8)).map(|_| random.u32(..2));
        generators
            .into_iter()
            .chain([0])
            .chain(choices)
            .for_each(|step| path += &format!(".{step}"));
        let mut sum = run(format!("start-{path}"));
        sum.merge(&run(format!("{path}-end"))).unwrap();
        assert_eq!(sum, expected, "{path}");
    }
}

#[test]
fn a_task_stops_inside_one_heavy_lower_half() {
    // The lower half generated by 61 and 62 alone has far too many terms to finish.
    let job = job("--frobenius 239 --algorithm halves");
    let task: Task = "61.239.1.0-61.239.1.1".parse().unwrap();
    let slice = job.runner(Simd::best()).run(&task, || true).unwrap();
    let rest = slice.rest.expect("it stopped");
    assert!(!slice.tally.is_empty() && rest.share > 0.99);
    assert_eq!(job.split(&rest.task, 4).len(), 4);
    assert_eq!(slice.counted.join(&rest.task), Some(task));
}

#[test]
fn stored_tasks_keep_their_meaning() {
    // m = 7 and F = 29, so h = 14. The lower half {7, 10, 14} leaves 3, 4, 6, 11 and 13 open; 3
    // forces 13, 4 forces 11, and 6 forces 13. Step 1 chooses 3 and 13: x^2 (1 + x) (1 + x + x^2).
    let job = job("--genus 22 --algorithm halves");
    let task = "7.29.3.0.1-7.29.3.0.2".parse().unwrap();
    let tally = job.runner(Simd::best()).run(&task, || false).unwrap().tally;
    let rows: Vec<_> = tally.iter().map(|(key, count)| (key.to_vec(), count)).collect();
    let expected =
        [(17, 1), (18, 2), (19, 2), (20, 1)].map(|(genus, count)| (vec![7, 29, genus], count));
    assert_eq!(rows, expected);
}

/// The values are what the tree gave when it was made, and pin the rule by which it splits.
#[test]
fn stored_tasks_of_the_joint_search_keep_their_meaning() {
    let job = job("--genus 60 --algorithm joint");
    let total = |task: &str| {
        let tally = job.runner(Simd::best()).run(&task.parse().unwrap(), || false).unwrap().tally;
        tally.iter().map(|(_, count)| count).sum::<u128>()
    };
    let tasks = [
        "26.93.0.1.0.0.1-26.93.0.1.0.1",
        "33.110.0.0.0.1.0.0-33.110.0.0.0.1.0.1",
        "17.75.0.0.1.0-17.75.0.1",
        "31.119.1.0-31.119.1.1",
    ];
    assert_eq!(tasks.map(total), [14_073_192, 669, 73_562, 29_184]);
}

#[test]
fn irreducible_counts_go_past_the_lower_halves() {
    let of_multiplicity =
        |frobenius, m| Count::of_frobenius(frobenius).irreducible().multiplicity(m);
    // A symmetric semigroup of multiplicity 3 has two generators.
    assert_eq!(of_multiplicity(499, 3).run().unwrap().total(), 1);
    for (frobenius, m) in [(241, 7), (256, 7), (301, 6), (500, 6)] {
        let wide = of_multiplicity(frobenius, m);
        assert!(wide.job().unwrap().id().ends_with("joint"));
        let in_kunz_coordinates = wide.clone().algorithm("kunz").run().unwrap().total();
        assert_eq!(wide.run().unwrap().total(), in_kunz_coordinates, "F = {frobenius}");
    }
    assert!(of_multiplicity(501, 200).algorithm("joint").run().is_err());
}

#[test]
fn a_range_of_irreducible_counts_goes_as_far_as_one() {
    let range = Count::of_frobenius(255..=258).irreducible().job().unwrap();
    // Only multiplicity 11, since a whole count takes a minute.
    let part = |job: &Job| {
        let run = job.runner(Simd::best()).run(&"11.255-12".parse().unwrap(), || false).unwrap();
        run.tally.iter().map(|(_, count)| count).sum::<u128>()
    };
    let alone = |number| Count::of_frobenius(number).irreducible().multiplicity(11).run().unwrap();
    assert_eq!(part(&range), (255..=258).map(|number| alone(number).total()).sum());
    assert!(part(&range) > 0);
    assert!(Count::of_frobenius(499..=501).irreducible().job().is_err());
}

#[test]
fn the_plan_is_heaviest_first_and_keeps_to_classes() {
    let job = job("--genus 78 --algorithm halves");
    let plan = job.plan();
    check_tiling(&Task::whole(), plan.iter().map(|part| &part.task)).unwrap();
    assert!(plan.is_sorted_by(|a, b| a.share >= b.share) && plan[0].share < 0.01);
    let small = self::job("--genus 25 --algorithm halves");
    for part in small.plan() {
        let (multiplicity, frobenius) = small.class_of(&part.task).unwrap();
        let tally = small.runner(Simd::best()).run(&part.task, || false).unwrap().tally;
        assert!(
            tally.iter().all(|(key, _)| key[..2] == [i64::from(multiplicity), frobenius.into()])
        );
    }
}
