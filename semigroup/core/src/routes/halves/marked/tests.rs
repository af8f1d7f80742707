//! The marked routes against the walk, and the tuned kernels against the plain ones.

use super::{tasks::MarkedNode, tree::MarkedTree};
use crate::engine::{CountedTree, Settings, Tally, Task, Tree, check_tiling};
use crate::job::Request;
use crate::job::Statistics;
use crate::language::{Cell, Expression, random};
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::Reads;
use crate::{Count, Row, Simd, routes::planner::PLANNER};
use fastrand::Rng;

/// A filter, a breakdown and a mean for each way of marking. An empty text is left out.
const QUESTIONS: [[&str; 3]; 17] = [
    ["", "e", ""],
    ["", "m, max_embedding_dimension", "e / m"],
    ["", "children", ""],
    ["wilf_number % 7 < 2", "F", "e"],
    ["children > 0", "eliahou_number", "e / children"],
    ["", "t", ""],
    ["", "m, almost_symmetric", "t^2"],
    ["F % 3 > 0", "", "(2 * t - g) / m - t"],
    ["", "even_gaps", ""],
    ["", "ordinarization_number", ""],
    ["", "", "weight"],
    ["", "F % 2", "even_gaps - ordinarization_number / 2"],
    ["", "", "sum(x^3 - 900 * x for x in gaps if x % m != 1) / m"],
    ["g % 3 > 0", "", "len([x for x in gaps if 2 * x > g + 9])"],
    ["m + 3 in S", "22 in gaps, 2 * m - 3 in S, F - 1 in S", "2 * m + 1 not in S"],
    ["19 not in S", "even_gaps", ""],
    ["m + 2 in S or 25 in S", "", "sum(gaps)"],
];

fn asked(count: &Count, [filter, by, mean]: [&str; 3]) -> Request {
    let parsed = |text: &str| (!text.is_empty()).then(|| Expression::parse(text).unwrap());
    let by = if by.is_empty() { Default::default() } else { by.parse().unwrap() };
    Request {
        filter: parsed(filter),
        by,
        statistics: Statistics::mean(parsed(mean)),
        ..count.request().unwrap()
    }
}

fn rows(request: &Request, algorithm: &str, simd: Simd) -> Vec<Row> {
    let job = PLANNER.choose(request, Some(algorithm));
    let job = job.unwrap_or_else(|error| panic!("{request:?}: {error}"));
    job.run(None, &Settings::new().threads(1).simd(simd)).unwrap().rows().to_vec()
}

#[track_caller]
fn assert_as_walked(request: &Request, simd: Simd) -> usize {
    let expected = rows(request, "full-walk", simd);
    for algorithm in ["marked-halves", "plain-marked-halves"] {
        assert_eq!(rows(request, algorithm, simd), expected, "{algorithm}, {simd}: {request:?}");
    }
    expected.len()
}

#[test]
fn every_group_agrees_with_the_walk_by_genus_and_by_frobenius_number() {
    let mut levels = Simd::available().into_iter().cycle();
    for count in [
        Count::of_genus(0..=21),
        Count::of_genus(23),
        Count::of_frobenius(1..=27),
        Count::of_frobenius(33),
        Count::of_genus(14..=19).frobenius(22..=29).multiplicity(5..=14),
    ] {
        for question in QUESTIONS {
            assert!(assert_as_walked(&asked(&count, question), levels.next().unwrap()) > 0);
        }
    }
}

#[test]
fn so_does_a_small_multiplicity_at_a_large_genus() {
    let mut levels = Simd::available().into_iter().cycle();
    for count in [
        Count::of_genus(52).multiplicity(7),
        Count::of_genus(75).multiplicity(5),
        Count::of_genus(120).multiplicity(4),
        Count::of_frobenius(133).multiplicity(5),
    ] {
        for question in QUESTIONS {
            assert_as_walked(&asked(&count, question), levels.next().unwrap());
        }
    }
}

/// These have the largest powers: t is nearly F, and m generators can lie on either side of F.
#[test]
fn so_do_the_classes_near_the_ordinary_semigroups_at_the_limits() {
    let mut compared = 0;
    for count in [
        Count::of_frobenius(125).multiplicity(118..=126),
        Count::of_frobenius(130).multiplicity(122..=131),
        Count::of_frobenius(149).multiplicity(141..=150),
        Count::of_frobenius(201).multiplicity(194..=202),
        Count::of_genus(34).frobenius(38),
        Count::of_genus(105).multiplicity(104..=106),
    ] {
        for question in QUESTIONS.map(|question| asked(&count, question)) {
            if MarkedTree::new(&question, true).is_ok() {
                compared += usize::from(assert_as_walked(&question, Simd::best()) > 0);
            }
        }
    }
    assert!(compared > 70, "{compared}");
}

fn random_selection(random: &mut Rng) -> Count {
    let (first, length) = (random.u32(1..=14), random.u32(..4));
    let count = match random.u8(..5) {
        0 => Count::of_frobenius(first + 6),
        1 => Count::of_frobenius(first..=first + length),
        2 => Count::of_genus(first).frobenius(first + length..=2 * first + length),
        3 => Count::of_genus(first - 1..=first + length),
        _ => Count::of_genus(first),
    };
    let least = random.u32(1..=first);
    if random.u8(..4) == 0 { count.multiplicity(least..=least + length) } else { count }
}

#[test]
fn random_questions_agree_with_the_walk() {
    let mut random = Rng::with_seed(1);
    let of_class = Invariant::ALL.into_iter().filter(|invariant| invariant.follows_from_class());
    let without_frobenius = Reads::of(&[Genus, Multiplicity]);
    let classes = [of_class.collect(), without_frobenius];
    let alone = [EmbeddingDimension, Children, EvenGaps, OrdinarizationNumber, Members];
    let alone = alone.map(|invariant| Reads::of(&[invariant]));
    for group in [Cell::OF_GENERATORS, Cell::OF_TYPE].into_iter().chain(alone) {
        let mut answered = 0;
        while answered < 40 {
            let reads = group | classes[random.usize(..2)];
            let by = format!("({}) + 0", random::expression(&mut random, reads).canonical());
            let request = Request {
                filter: random.bool().then(|| random::condition(&mut random, reads)),
                by: by.parse().unwrap(),
                statistics: Statistics::mean(
                    random.bool().then(|| random::expression(&mut random, reads)),
                ),
                ..random_selection(&mut random).request().unwrap()
            };
            if MarkedTree::new(&request, true)
                .is_ok_and(|tree| tree.question.reads().intersects(group))
            {
                let simd = random.choice(Simd::available()).unwrap();
                answered += usize::from(assert_as_walked(&request, simd) > 0);
            }
        }
    }
}

/// Goes down to a light node, by children that are drawn evenly or by their cost.
fn random_node(tree: &MarkedTree, random: &mut Rng, most_cost: f64) -> MarkedNode {
    let (mut node, mut children) = (tree.root(), Vec::new());
    while !tree.is_light(&node) || tree.cost(&node) > most_cost {
        tree.children(&node, &mut children);
        let draws = (0..3).filter_map(|_| random.choice(0..children.len()));
        let cost = |place: &usize| tree.cost(&children[*place].1);
        let Some(place) = draws.max_by(|a, b| cost(a).total_cmp(&cost(b))) else { break };
        node = children.swap_remove(place).1;
        children.clear();
    }
    node
}

fn count_plainly(
    tree: &MarkedTree,
    counter: &mut super::counter::MarkedCounter,
    node: &MarkedNode,
) {
    let mut children = Vec::new();
    if !tree.is_light(node) {
        tree.children(node, &mut children);
    }
    match children.is_empty() {
        true => tree.count(counter, node),
        false => children.iter().for_each(|(_, child)| count_plainly(tree, counter, child)),
    }
}

#[test]
fn the_tuned_kernels_agree_with_the_plain_ones_on_nodes_of_large_classes() {
    let mut random = Rng::with_seed(2);
    // Windows overlap below m = 32, lows lie before them if F - 2m > 64, and words end at F = 127.
    let classes =
        [(47, 20, 83), (66, 34, 119), (88, 21, 149), (92, 45, 171), (97, 66, 187), (100, 40, 97)];
    for question in QUESTIONS {
        let mut terms = 0;
        for (genus, multiplicity, frobenius) in classes {
            let count = Count::of_genus(genus - 3..=genus).multiplicity(multiplicity);
            // Without F the route counts every class, and by another method.
            let count = if question[1] == "e" { count } else { count.frobenius(frobenius) };
            let request = asked(&count, question);
            let [tuned, plain] =
                [true, false].map(|is_tuned| MarkedTree::new(&request, is_tuned).ok());
            let Some((tuned, plain)) = tuned.zip(plain) else { continue };
            let mut counters =
                Vec::from_iter(Simd::available().into_iter().map(|simd| tuned.kernel(simd)));
            let mut plain_counter = plain.kernel(Simd::best());
            for _ in 0..4 {
                let node = random_node(&tuned, &mut random, 1e4);
                count_plainly(&plain, &mut plain_counter, &node);
                counters.iter_mut().for_each(|counter| tuned.count(counter, &node));
            }
            let expected = plain.drain(&mut plain_counter).unwrap();
            for counter in &mut counters {
                assert!(tuned.drain(counter).unwrap() == expected, "{request:?}");
            }
            terms += expected.len();
        }
        assert!(terms > 0, "{question:?}");
    }
}

#[test]
fn any_way_of_stopping_and_splitting_gives_the_same_tally() {
    let mut random = Rng::with_seed(3);
    for question in QUESTIONS {
        let job = PLANNER.choose(&asked(&Count::of_genus(24..=26), question), None).unwrap();
        assert_eq!(job.algorithm(), "marked-halves", "{question:?}");
        let mut runner = job.runner(Simd::best());
        let expected = runner.run_to_end(&Task::whole()).unwrap();
        let (mut open, mut sum, mut counted) =
            (job.split(&Task::whole(), 40), Tally::default(), Vec::new());
        while let Some(part) = open.pop() {
            let slice =
                runner.run(&part.task, || counted.len() < 30 && random.u8(..4) == 0).unwrap();
            let before = job.total_so_far(&sum).unwrap();
            assert!(job.admits(&slice.tally));
            sum.merge(&slice.tally).unwrap();
            assert!(
                (before..=job.total(&expected).unwrap()).contains(&job.total_so_far(&sum).unwrap())
            );
            counted.push(slice.counted);
            open.extend(slice.rest.iter().flat_map(|rest| job.split(&rest.task, 2)));
        }
        check_tiling(&Task::whole(), &counted).unwrap();
        assert!(counted.len() > 30 && sum == expected, "{question:?}");
    }
}

#[test]
fn the_rows_add_up_to_the_table_by_multiplicity_and_the_children_to_the_next_genus() {
    const GENUS: u32 = 36;
    let table = |count: Count, by: Option<&str>| {
        let answer = count.job().unwrap().run(by, &Settings::new()).unwrap();
        answer.rows().to_vec()
    };
    let by_multiplicity = table(Count::of_genus(GENUS), Some("m"));
    for by in ["e", "t", "wilf_number", "even_gaps", "ordinarization_number"] {
        let count = Count::of_genus(GENUS).by(&format!("m, {by}"));
        assert_eq!(table(count, Some("m")), by_multiplicity, "{by}");
    }
    let children = table(Count::of_genus(GENUS).by("children"), None);
    let value = |row: &Row| row.values[0].to_string().parse::<u128>().unwrap();
    let sum: u128 = children.iter().map(|row| value(row) * row.count).sum();
    assert_eq!(sum, Count::of_genus(GENUS + 1).run().unwrap().total());
}

#[test]
fn stored_tasks_and_keys_keep_their_meaning() {
    let sums = |count: Count, task: &str| {
        let tally = count.job().unwrap().runner(Simd::best()).run_to_end(&task.parse().unwrap());
        Vec::from_iter(tally.unwrap().sums().map(|(key, sum)| (key.to_vec(), sum)))
    };
    let keys = |pairs: &[(i64, i128)]| {
        Vec::from_iter(pairs.iter().map(|&(value, sum)| (vec![value, 0], sum)))
    };
    // <3, 7> has genus 6, F = 11 and two generators below F. In its parent's row it is z^3 - z^2.
    assert_eq!(sums(Count::of_genus(5).by("e"), "3.11-3.12"), keys(&[(2, -1), (3, 1)]));
    // The passes over the class (3, 8) are itself, and its children with F = 10 and F = 11. In the
    // last, <3, 7> has no generator between 8 and 11, and <3, 10, 14> has one: (w - 1)(1 + w).
    let children = Count::of_genus(5..=6).filter("g > 4").by("children");
    let expected =
        [(vec![5, 0, 0], -1), (vec![5, 1, 0], 1), (vec![6, 1, 0], -1), (vec![6, 2, 0], 1)];
    assert_eq!(sums(children, "3.8.2-3.9"), expected);
    // With F = 9 and m = 5, 6 and 7 are at the positions 3 and 2. The third pass makes 7 a member,
    // and so adds its four semigroups to one row and takes them from the other.
    let tested = Count::of_frobenius(9).by("6 in S, 7 in S");
    assert_eq!(sums(tested, "5.9.2-5.9.3"), [(vec![0, 0, 0], -4), (vec![0, 1, 0], 4)]);
    // The lower half {7, 10, 14} of F = 29 leaves out 13, and so 3 and 6. Then 4 and 11 remain.
    let weights = sums(Count::of_frobenius(29).by("g").mean("weight"), "7.29.0.3.0.0-7.29.0.3.0.1");
    let rows =
        [(15, 39), (16, 41), (17, 49)].map(|(g, weight)| [(vec![g, 0], 1), (vec![g, 1], weight)]);
    assert_eq!(weights, rows.concat());
    // The type decides lows from the lowest, and then flags. A flag makes the counts add up to 0.
    let by_type = |frobenius, task| sums(Count::of_frobenius(frobenius).by("t"), task);
    assert_eq!(by_type(19, "4.19.0.0.0.1-4.19.0.0.1"), keys(&[(3, 3)]));
    let flagged = [(2, -1), (3, 1), (4, -5), (5, 3), (6, -7), (7, 9), (8, -10), (9, 10)];
    assert_eq!(by_type(23, "10.23.0.0.0.0.0.1-10.23.0.0.0.0.1"), keys(&flagged));
}

#[test]
fn a_sum_that_does_not_cancel_is_withheld_and_a_false_key_is_refused() {
    let job = Count::of_genus(90).by("e").job().unwrap();
    let tally = |key: &[i64], sum| {
        let mut tally = Tally::default();
        tally.try_add_sum(key, sum).unwrap();
        tally
    };
    assert!(job.admits(&tally(&[4, 0], -1)) && job.check_partial_rows().is_err());
    assert!(
        job.answer(&tally(&[4, 0], -1), None).unwrap_err().to_string().contains("do not cancel")
    );
    for key in [&[4][..], &[4, 1], &[4, 0, 0]] {
        assert!(!job.admits(&tally(key, 1)), "{key:?}");
    }
}

#[test]
fn a_question_takes_the_route_by_itself_only_if_it_can_and_should() {
    let route = |count: Count| count.job().unwrap().algorithm().to_owned();
    let genus = Count::of_genus;
    for count in [
        genus(100).by("e"),
        genus(80).by("t"),
        genus(70).filter("wilf_number < 30").by("eliahou_number"),
        genus(70).filter("40 in S and 57 not in S"),
        genus(100).mean("weight / g^2"),
        Count::of_frobenius(110).by("children"),
    ] {
        assert_eq!(route(count.clone()), "marked-halves", "{count:?}");
    }
    for count in [
        genus(30).by("e, t"),
        genus(30).by("weight"),
        genus(30).by("e").keep(1),
        genus(30).mean("e / children"),
        genus(30).mean("weight^2"),
        genus(30).mean("sum(x * y for x in gaps for y in gaps)"),
        genus(30).filter("g + 1 in S"),
        genus(70).by("2^e"),
        // A class would have more passes than a step of a path can number.
        genus(60)
            .by("40 in S, 41 in S, 42 in S, 43 in S, 44 in S, 45 in S")
            .mean(&["ordinarization_number"; 36].join(" + ")),
        genus(128).frobenius(131).by("e"),
        // The walk skips nearly everything.
        genus(100).filter("even_gaps <= 4"),
    ] {
        assert_eq!(route(count.clone()), "walk", "{count:?}");
    }
}

#[test]
fn a_job_whose_sums_might_not_fit_is_refused() {
    let refusal = |count: Count| count.job().unwrap_err().to_string();
    assert!(refusal(Count::of_genus(106).by("t")).contains("fit 127 bits"));
    assert!(refusal(Count::of_genus(100).mean("weight * 10^12")).contains("fit 127 bits"));
    assert!(refusal(Count::of_frobenius(140).by("e")).contains("beyond genus 124 and F = 125"));
    assert!(refusal(Count::of_genus(200).by("e")).contains("beyond genus 124 and F = 125"));
}

#[test]
fn the_self_test_passes_for_every_group() {
    for (question, simd) in QUESTIONS.into_iter().zip(Simd::available().into_iter().cycle()) {
        PLANNER
            .choose(&asked(&Count::of_genus(30), question), None)
            .unwrap()
            .self_test(simd)
            .unwrap();
    }
}
