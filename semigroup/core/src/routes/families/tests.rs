//! Each tree against a walk that visits every semigroup, and against GAP's counts.

use crate::engine::{Settings, Tally, Task};
use crate::job::Job;
use crate::output::report::LineFormat;
use crate::{Count, Format, Shard, Simd};

const FAMILIES: [&str; 10] = [
    "telescopic",
    "free",
    "complete_intersection",
    "saturated",
    "arf",
    "symmetric",
    "pseudo_symmetric",
    "irreducible",
    "almost_symmetric",
    "max_embedding_dimension",
];

fn one_thread() -> Settings<'static> {
    Settings::new().threads(1)
}

fn table(count: &Count) -> String {
    count.run_with(&one_thread()).unwrap().render(Format::Csv)
}

fn total(count: &Count) -> u128 {
    count.run_with(&one_thread()).unwrap().total()
}

fn lines(count: &Count, shard: Shard) -> String {
    let mut text = Vec::new();
    let list = count.clone().list().shard(shard);
    list.write(LineFormat::Generators, &one_thread(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Every shape of goal, from N on.
fn goals() -> Vec<Count> {
    vec![
        Count::of_genus(0),
        Count::of_genus(0..=10),
        Count::of_genus(14),
        Count::of_frobenius(1..=16),
        Count::of_frobenius(21),
        Count::of_genus(5..=11).frobenius(9..=18),
        Count::of_genus(3).frobenius(20),
        Count::of_genus(14).multiplicity(4..=7),
        Count::of_frobenius(23).multiplicity(24),
    ]
}

/// The route gives what the walk does, whatever is asked.
fn assert_agrees(count: &Count, route: &str) {
    let questions = [
        count.clone().filter("g >= 0"),
        count.clone().by("multiplicity").mean("m"),
        count.clone().by("genus").filter("g >= 0"),
        count.clone().by("frobenius, depth"),
        count.clone().by("g, m, F").filter("3 <= m <= 6"),
        count.clone().by("e, t, weight, sum(pseudo_frobenius), sum(apery)"),
        count.clone().by("e").filter("e <= 3"),
        count.clone().by("t").mean("t * t"),
        count.clone().by("e - t, rank"),
        count.clone().by("sum(generators), sum(special_gaps), children"),
    ];
    // Kunz coordinates answer only those that read no more than a class.
    let asked = if route == "kunz" { 5 } else { questions.len() };
    for question in questions.into_iter().take(asked) {
        let [ours, walk] = [route, "full-walk"].map(|name| question.clone().algorithm(name));
        assert_eq!(table(&ours), table(&walk), "{ours:?}");
    }
    if route != "kunz" {
        let [ours, walk] = [route, "full-walk"].map(|name| count.clone().algorithm(name));
        assert_eq!(ours.clone().list().job().unwrap().algorithm(), route);
        assert_eq!(lines(&ours, Shard::WHOLE), lines(&walk, Shard::WHOLE), "{ours:?}");
        for most in [1, 7] {
            let kept =
                |count: &Count| count.clone().keep(most).run().unwrap().semigroups().to_vec();
            assert_eq!(kept(&ours), kept(&walk), "{ours:?}");
        }
    }
}

#[test]
fn each_family_is_a_filtered_walk() {
    for family in FAMILIES {
        goals().into_iter().for_each(|goal| assert_agrees(&goal.filter(family), "family"));
    }
    for goal in goals() {
        assert_agrees(&goal.clone().irreducible(), "family");
        assert_agrees(&goal.irreducible().filter("arf"), "family");
    }
    assert_agrees(&Count::of_genus(16).filter("almost_symmetric and arf"), "family");
}

#[test]
fn a_small_multiplicity_is_a_walk() {
    for route in ["kunz", "generators"] {
        for goal in goals() {
            assert_agrees(&goal.multiplicity(1..=11), route);
        }
        assert_agrees(&Count::of_genus(33).multiplicity(2..=7), route);
    }
}

#[test]
fn few_generators_are_a_filtered_walk() {
    for bound in ["e == 1", "e == 2", "e <= 3", "e == 4", "3 <= e < 7"] {
        goals().into_iter().for_each(|goal| assert_agrees(&goal.filter(bound), "few-generators"));
    }
    for count in [Count::of_genus(27), Count::of_frobenius(44..=47)] {
        let count = count.filter("e <= 4");
        let [ours, walk] = ["few-generators", "walk"].map(|name| count.clone().algorithm(name));
        assert_eq!(lines(&ours, Shard::WHOLE), lines(&walk, Shard::WHOLE));
    }
}

#[test]
fn forced_members_and_gaps_are_a_filtered_walk() {
    let demands = ["7 in S", "9 in gaps and 11 in S", "symmetric and 8 not in S", "21 in S"];
    for demand in demands {
        for goal in [Count::of_frobenius(1..=16), Count::of_genus(5..=11).frobenius(9..=21)] {
            assert_agrees(&goal.clone().filter(demand), "forced");
            assert_agrees(&goal.filter(demand).irreducible(), "forced");
        }
    }
    // Every set of pseudo-Frobenius numbers that occurs, and some beside it that may not.
    let all = Count::of_frobenius(17).by("pseudo_frobenius").run().unwrap();
    for row in all.rows() {
        let numbers = row.value(0).to_string().replace(' ', ", ");
        let count =
            |numbers| Count::of_frobenius(17).filter(&format!("pseudo_frobenius == [{numbers}]"));
        assert_eq!(total(&count(numbers.clone()).algorithm("forced")), row.count, "{numbers}");
        let fewer = count(numbers.split_once(", ").map_or("17", |(_, rest)| rest).to_owned());
        let [ours, walk] = ["forced", "full-walk"].map(|name| fewer.clone().algorithm(name));
        assert_eq!(lines(&ours, Shard::WHOLE), lines(&walk, Shard::WHOLE), "{numbers}");
    }
}

#[test]
fn the_wide_words_of_lower_halves_agree_with_other_routes() {
    for family in ["almost_symmetric", "max_embedding_dimension", "irreducible"] {
        for frobenius in [127, 128, 131, 254, 255] {
            let count = Count::of_frobenius(frobenius).multiplicity(4).filter(family);
            let [ours, other] = ["family", "generators"].map(|name| count.clone().algorithm(name));
            assert_eq!(lines(&ours, Shard::WHOLE), lines(&other, Shard::WHOLE));
            assert_eq!(table(&ours.by("genus")), table(&other.by("genus")));
        }
        // Several Frobenius numbers in one list, too wide to be packed, and either side of that.
        let count = Count::of_genus(56..=70).multiplicity(5).filter(family);
        let [ours, other] = ["family", "generators"].map(|name| count.clone().algorithm(name));
        assert_eq!(lines(&ours, Shard::WHOLE), lines(&other, Shard::WHOLE));
        assert_eq!(table(&ours.by("e, t, weight")), table(&other.by("e, t, weight")));
        // Large multiplicities, whose generators lie in the last words.
        let count = Count::of_frobenius(255).multiplicity(244..=256).filter(family);
        let [ours, walk] = ["family", "walk"].map(|name| count.clone().algorithm(name));
        assert_eq!(lines(&ours, Shard::WHOLE), lines(&walk, Shard::WHOLE));
        assert_eq!(table(&ours), table(&walk));
    }
}

#[test]
fn the_counts_are_those_that_gap_finds() {
    for row in include_str!("../../../published/families.csv").lines().skip(1) {
        let [family, by, value, expected] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let value: u32 = value.parse().unwrap();
        let goal = if by == "genus" { Count::of_genus(value) } else { Count::of_frobenius(value) };
        // The second has to visit them.
        for count in [goal.clone().filter(family), goal.filter(family).filter("weight >= 0")] {
            assert_eq!(total(&count).to_string(), expected, "{row}");
        }
    }
}

#[test]
fn kunz_coordinates_agree_with_lower_halves() {
    for (multiplicity, genus, expected) in [(5, 75, 3653), (7, 90, 367_397)] {
        let count = Count::of_genus(genus).multiplicity(multiplicity);
        assert_eq!([total(&count), total(&count.algorithm("kunz"))], [expected; 2]);
    }
    // Multiplicity 3 has a closed form.
    assert_eq!(total(&Count::of_genus(10_000).multiplicity(3)), 10_000 / 3 + 1);
}

#[test]
fn the_largest_generator_is_a_filter_on_every_genus() {
    // With generators up to 7, the most gaps are those of <6, 7>.
    for largest in 1..=7 {
        let walk = Count::of_genus(0..=15).filter(&format!("largest_generator == {largest}"));
        let walk = lines(&walk, Shard::WHOLE);
        let mut expected: Vec<&str> = walk.lines().collect();
        expected.sort_by_key(|line| line.to_string());
        let ours = lines(&Count::of_largest_generator(largest), Shard::WHOLE);
        assert_eq!(ours.lines().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn the_routes_by_largest_generator_agree() {
    // A result that contradicted the published counts would be an error.
    let all = Count::of_largest_generator(1..=24);
    assert_eq!(all.job().unwrap().algorithm(), "halves");
    for count in [all.clone().by("m"), Count::of_largest_generator(24).multiplicity(8..=12)] {
        assert_eq!(table(&count), table(&count.clone().algorithm("generators")));
    }
    let job = Count::of_largest_generator(1..=45).job().unwrap();
    let comparison = job.compare_published(&job.count_whole(Simd::best(), 1).unwrap()).unwrap();
    assert_eq!((comparison.matched, comparison.mismatches), (45, Vec::new()));

    for family in ["arf", "saturated", "max_embedding_dimension"] {
        let count = all.clone().filter(family);
        assert_eq!(count.job().unwrap().algorithm(), "family");
        let visited = count.clone().algorithm("generators");
        assert_eq!(lines(&count, Shard::WHOLE), lines(&visited, Shard::WHOLE));
        assert_eq!(table(&count.by("g, F")), table(&visited.by("g, F")));
    }
    let few = |test| table(&all.clone().filter(test).by("g"));
    assert_eq!(few("e == 3"), few("sum(1 for x in generators) == 3"));
}

/// One job on each tree.
fn one_of_each() -> Vec<Count> {
    let visited = |count: Count| count.by("weight");
    vec![
        Count::of_frobenius(101).filter("complete_intersection").by("m"),
        Count::of_frobenius(40..=61).filter("saturated"),
        visited(Count::of_frobenius(61).filter("saturated")),
        Count::of_genus(30..=45).filter("arf"),
        visited(Count::of_genus(40).filter("arf")),
        Count::of_frobenius(45).filter("almost_symmetric").by("genus"),
        visited(Count::of_genus(19).filter("almost_symmetric")),
        Count::of_genus(30).filter("max_embedding_dimension").by("frobenius"),
        visited(Count::of_genus(22).filter("max_embedding_dimension")),
        Count::of_genus(50).multiplicity(7).by("frobenius").algorithm("kunz"),
        visited(Count::of_genus(40).multiplicity(6).algorithm("generators")),
        visited(Count::of_largest_generator(22)),
        Count::of_largest_generator(48).by("m"),
        Count::of_genus(50).filter("e <= 4").max("t").algorithm("few-generators"),
        Count::of_frobenius(61).filter("t < 9 and 12 in S and 25 in gaps").algorithm("forced"),
    ]
}

fn run(job: &Job, task: &Task) -> Tally {
    job.runner(Simd::best()).run_to_end(task).unwrap()
}

#[test]
fn any_way_of_splitting_and_stopping_gives_the_same_tally() {
    let mut random = fastrand::Rng::with_seed(13);
    for count in one_of_each() {
        let job = count.job().unwrap();
        job.self_test(Simd::best()).unwrap();
        assert_eq!(Job::from_id(&job.id()).unwrap().id(), job.id());
        let (mut open, mut sum) = (job.split(&Task::whole(), 40), Tally::default());
        let mut runner = job.runner(Simd::best());
        while let Some(part) = open.pop() {
            let slice = runner.run(&part.task, || random.u8(..4) == 0).unwrap();
            assert!(job.admits(&slice.tally));
            sum.merge(&slice.tally).unwrap();
            if let Some(rest) = slice.rest {
                open.extend(job.split(&rest.task, random.usize(1..3)));
            }
        }
        assert_eq!(sum, run(&job, &Task::whole()), "{}", job.id());
    }
}

#[test]
fn the_shards_of_a_list_hold_each_line_once() {
    for family in FAMILIES {
        let count = Count::of_genus(18).filter(family);
        let shards = (0..7).map(|index| lines(&count, Shard::new(index, 7).unwrap()));
        let sorted = |text: String| {
            let mut lines: Vec<String> = text.lines().map(String::from).collect();
            lines.sort();
            lines
        };
        assert_eq!(sorted(shards.collect()), sorted(lines(&count, Shard::WHOLE)));
    }
}

#[test]
fn stored_tasks_keep_their_meaning() {
    let tasks = [
        ("0.101.8-0.101.13", 118),
        ("0.0.22-0.0.32", 2709),
        ("0.61.18.24.27-0.61.24.28.50", 213),
        ("0.0.0.2.2.2.2.4.6.12.12-0.0.0.2.3.3.3.3.3.3.3.3.3.3.3.3.0", 2507),
        ("40.0.16.8.4.4.4.4.4.4-40.0.20.10.4.4.2.2.2.2.2.2", 154),
        ("0.45.12.20.65534.1.0.0.1-0.45.14.19.22.65534.0.0.0.0.0.1", 1998),
        ("19.0.11.15.18.19.22.23.24.25-19.0.12.16.18.20.22.23.24.25.26.28", 423),
        ("0.41.16.11.65534-0.44.9.11.65534", 6912),
        ("22.0.8.8.13.15.16.17.18.20.21.23-22.0.9.9.13.16.17.18.19.20.22", 416),
        ("50.0.7.7.7.10.14-50.0.7.8.8.7.5", 4085),
        ("40.0.6.27.52.55.59-40.0.6.32.34.45.67", 578),
        ("0.22.10.13.14.15.16.17.19.21.65534-0.22.12.13.14.16.17.18.19.65534", 311),
        ("11.48.3.8.0.0.1.0-13.48.1.0.0.0.0.0", 129_153),
        ("50.0.7.25.51-50.0.7.29.41", 68),
        ("0.61.12.14.16.20-0.61.12.15.18.55", 3545),
    ];
    assert_eq!(tasks.len(), one_of_each().len());
    for (count, (task, expected)) in one_of_each().into_iter().zip(tasks) {
        let tally = run(&count.job().unwrap(), &task.parse().unwrap());
        assert_eq!(tally.iter().map(|(_, count)| count).sum::<u128>(), expected, "{count:?}");
    }
}

#[test]
fn a_job_past_a_limit_is_refused_with_the_limit() {
    for (count, cause) in [
        (Count::of_genus(1001).filter("arf"), "0 to 1000"),
        (Count::of_frobenius(2001).filter("saturated"), "1 to 2000"),
        (Count::of_frobenius(1025).filter("free"), "1 to 1023"),
        (Count::of_genus(u32::MAX).frobenius(9).filter("arf"), "0 to 1000"),
        (Count::of_frobenius(256).filter("almost_symmetric"), "1 to 255"),
        (Count::of_genus(10_001).multiplicity(5), "0 to 10000"),
        (Count::of_genus(200).multiplicity(33), "0 to 128"),
        (Count::of_largest_generator(241), "1 to 240"),
        (Count::of_largest_generator(1..=u32::MAX).by("e"), "narrow"),
        (Count::of_largest_generator(241).by("e"), "1 to 240"),
        (Count::of_genus(9).algorithm("family"), "needs a family"),
        (Count::of_genus(9).algorithm("kunz"), "needs --multiplicity"),
    ] {
        let error = count.job().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
