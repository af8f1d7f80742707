//! The counting walks, as whole jobs: against each other, the halves and a plain enumeration.

use crate::program::{assert_refused, printed};
use gapcount::cluster::{Format, Job, Simd, Tally, Task};
use gapcount::numerical::NumericalSemigroup;
use std::collections::BTreeMap;

const WALKS: [&str; 3] = ["seeds", "unleaved", "rgd"];

fn job(options: &str, algorithm: &str, extra_fields: &str) -> Job {
    let by = if extra_fields.is_empty() { "" } else { " --by " };
    Job::from_id(&format!("{options} --algorithm {algorithm}{by}{extra_fields}")).unwrap()
}

fn whole(job: &Job, simd: Simd) -> Tally {
    job.runner(simd).run(&Task::whole(), || false).unwrap().tally
}

/// The rows of a job's result, each ending in its count.
fn table(job: &Job, simd: Simd, by: &str) -> Vec<Vec<i128>> {
    let text = job.answer(&whole(job, simd), Some(by)).unwrap().render(Format::Csv);
    let row = |line: &str| line.split(',').map(|number| number.parse().unwrap()).collect();
    text.lines().skip(1).map(row).collect()
}

/// Checks each walk against the halves, with the last levels skipped and with every cell resolved.
fn assert_agreement(options: &str, levels: &[Simd]) {
    let halves = job(options, "halves", "");
    for (extra, by) in [("", "multiplicity"), ("frobenius", "multiplicity,frobenius")] {
        let every_genus = format!("genus,{by}");
        let expected = [by, &every_genus].map(|by| table(&halves, Simd::best(), by));
        assert!(!expected[0].is_empty(), "{options}");
        for (algorithm, &simd) in WALKS.iter().flat_map(|a| levels.iter().map(move |s| (a, s))) {
            let (by, expected) = match *algorithm {
                "unleaved" => (by, &expected[0]),
                _ => (&*every_genus, &expected[1]),
            };
            let walk = job(options, algorithm, extra);
            assert_eq!(&table(&walk, simd, by), expected, "{walk:?} with {simd}");
        }
    }
}

#[test]
fn all_four_algorithms_agree_on_every_cell() {
    for genus in (0..=12).chain([26]) {
        assert_agreement(&format!("--genus {genus}"), &Simd::available());
    }
    assert_agreement("--genus 34", &[Simd::best()]);
}

#[test]
fn they_agree_on_both_sides_of_the_word_size() {
    for genus in 62..=67 {
        for multiplicity in [2, 3, 7, genus - 3, genus + 1] {
            let options = format!("--genus {genus} --multiplicity {multiplicity}");
            assert_agreement(&options, &[Simd::best()]);
        }
    }
}

#[test]
fn they_agree_up_to_the_limit() {
    assert_agreement("--genus 120 --multiplicity 4", &Simd::available());
    for multiplicity in [2, 3, 5, 126, 129] {
        assert_agreement(&format!("--genus 128 --multiplicity {multiplicity}"), &[Simd::best()]);
    }
}

#[test]
fn genus_70_has_23685488_semigroups_of_multiplicity_11() {
    for algorithm in WALKS {
        let output =
            printed(&format!("count --genus 70 --multiplicity 11 --algorithm {algorithm}"));
        assert_eq!(output.lines().last(), Some("70 23685488"), "{algorithm}");
    }
}

#[test]
fn they_agree_for_one_frobenius_number() {
    for (genus, frobenius) in [(1, 1), (9, 9), (12, 17), (22, 31), (22, 43)] {
        assert_agreement(&format!("--genus {genus} --frobenius {frobenius}"), &[Simd::best()]);
    }
    assert_agreement("--genus 80 --frobenius 131 --multiplicity 6", &[Simd::best()]);
    for algorithm in ["seeds", "rgd"] {
        for options in ["--frobenius 1", "--frobenius 30", "--frobenius 128 --multiplicity 5"] {
            let by = "genus,multiplicity";
            let [walk, halves] =
                [algorithm, "halves"].map(|name| table(&job(options, name, ""), Simd::best(), by));
            assert_eq!(walk, halves, "{options} by {algorithm}");
        }
    }
}

#[test]
fn embedding_dimension_and_type_match_a_plain_enumeration() {
    const GENUS: u64 = 15;
    let mut cells = BTreeMap::new();
    let mut pending = vec![NumericalSemigroup::from_generators(&[1]).unwrap()];
    while let Some(semigroup) = pending.pop() {
        let cell: [i128; 5] = [
            semigroup.genus().into(),
            semigroup.multiplicity().into(),
            semigroup.frobenius().into(),
            semigroup.embedding_dimension() as i128,
            semigroup.pseudo_frobenius().len() as i128,
        ];
        *cells.entry(cell).or_insert(0) += 1;
        if semigroup.genus() < GENUS {
            pending.extend(semigroup.children());
        }
    }
    for (fields, columns) in [
        ("frobenius,embedding_dimension,type", &[0, 2, 3, 4][..]),
        ("embedding_dimension", &[0, 3]),
        ("type", &[0, 4]),
    ] {
        for algorithm in WALKS {
            let mut sums = BTreeMap::new();
            for (cell, count) in &cells {
                if algorithm != "unleaved" || cell[0] == i128::from(GENUS) {
                    let values: Vec<i128> = columns.iter().map(|&column| cell[column]).collect();
                    *sums.entry(values).or_insert(0) += count;
                }
            }
            let expected: Vec<_> =
                sums.into_iter().map(|(row, n)| [row, vec![n]].concat()).collect();
            let walk = job(&format!("--genus {GENUS}"), algorithm, fields);
            assert_eq!(
                table(&walk, Simd::best(), &format!("genus,{fields}")),
                expected,
                "{walk:?}"
            );
        }
    }
}

#[test]
fn stopped_and_split_tasks_add_up_to_the_whole() {
    let mut random = fastrand::Rng::with_seed(3);
    for (options, extra) in
        [("--genus 30", ""), ("--genus 22", "frobenius,type"), ("--genus 75 --multiplicity 10", "")]
    {
        for algorithm in WALKS {
            let job = job(options, algorithm, extra);
            let mut runner = job.runner(Simd::best());
            let mut open: Vec<Task> = job.plan().into_iter().map(|part| part.task).collect();
            let (mut sum, mut splits) = (Tally::default(), 0);
            while let Some(task) = open.pop() {
                let slice = runner.run(&task, || splits < 40 && random.u8(..3) == 0).unwrap();
                assert!(job.admits(&slice.tally));
                sum.merge(&slice.tally).unwrap();
                if let Some(rest) = slice.rest {
                    splits += 1;
                    open.extend(job.split(&rest.task, 8).into_iter().map(|part| part.task));
                }
            }
            assert!(splits > 0, "{job:?} never stopped");
            assert!(sum == whole(&job, Simd::best()), "{job:?}");
        }
    }
}

#[test]
fn a_task_is_the_subtree_that_its_path_names() {
    // Below {0, 8, 11, 12, 14, ->}, the child without 15 and all its descendants.
    let root = NumericalSemigroup::from_generators_and_tail(&[8, 11, 12, 14], 16).unwrap();
    let mut level = vec![root];
    while level[0].genus() < 14 {
        level = level.iter().flat_map(NumericalSemigroup::children).collect();
    }
    for algorithm in WALKS {
        let job = job("--genus 14", algorithm, "");
        let task: Task = "8.13.3.15-8.13.3.16".parse().unwrap();
        let tally = job.runner(Simd::best()).run(&task, || false).unwrap().tally;
        assert_eq!(tally.get(&[8, 14]), level.len() as u128, "{algorithm}");
    }
}

#[test]
fn only_a_very_long_job_is_warned_about() {
    let warning = job("--frobenius 240", "halves", "").warning();
    assert!(warning.is_some_and(|text| text.contains("core-hours")));
    assert_eq!(job("--genus 100", "halves", "").warning(), None);
    for algorithm in WALKS {
        let warning = job("--genus 110", algorithm, "").warning();
        assert!(warning.is_some_and(|text| text.contains("halves")), "{algorithm}");
        assert_eq!(job("--genus 60", algorithm, "").warning(), None);
        assert_eq!(job("--genus 110 --multiplicity 8", algorithm, "").warning(), None);
    }
}

#[test]
fn a_job_that_an_algorithm_cannot_serve_names_one_that_can() {
    assert_refused("count --frobenius 20 --algorithm unleaved", "--algorithm halves");
    assert_refused("count --frobenius 129 --algorithm seeds", "--algorithm halves");
    assert_refused("count --genus 20 --irreducible --algorithm rgd", "--algorithm halves");
    assert_refused("count --genus 129 --algorithm seeds", "128");
}
