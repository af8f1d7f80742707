//! Every route, on random questions, against the plain evaluator over the plain tree.

use crate::engine::{Settings, Tally, Task, check_tiling};
use crate::job::{ListOptions, Request, Statistics};
use crate::language::{Expression, Fraction, random};
use crate::model::invariant::{Invariant, Reads};
use crate::model::numerical::NumericalSemigroup;
use crate::{
    Answer, Count, Error, LineFormat, Shard, Simd, routes::planner::PLANNER,
    routes::walk::tree::Walk,
};
use num_rational::BigRational;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const GENUS: u32 = 11;

/// Every semigroup up to that genus, in the order of a list.
static ALL: LazyLock<Vec<NumericalSemigroup>> = LazyLock::new(|| {
    let mut all = vec![NumericalSemigroup::from_generators(&[1]).unwrap()];
    let mut index = 0;
    while all[index].genus() < GENUS.into() {
        all.extend(all[index].children().collect::<Vec<_>>());
        index += 1;
    }
    all.sort_by_cached_key(|s| {
        (0..2 * u64::from(GENUS)).map(|x| !s.contains(x)).collect::<Vec<_>>()
    });
    all
});

/// A random choice of options, and the semigroups that they select.
fn random_selection(random: &mut fastrand::Rng) -> (Count, Vec<NumericalSemigroup>) {
    let (genus, frobenius) = (random.u32(..=GENUS), random.u32(1..=GENUS));
    let (mut count, genus, frobenius) = match random.u8(..4) {
        0 => (Count::of_frobenius(frobenius), None, Some(frobenius)),
        1 => (
            Count::of_genus(GENUS).frobenius(GENUS + frobenius),
            Some(GENUS),
            Some(GENUS + frobenius),
        ),
        _ => (Count::of_genus(genus), Some(genus), None),
    };
    let multiplicity = (random.u8(..5) == 0).then(|| random.u32(1..=GENUS));
    count = multiplicity.into_iter().fold(count, Count::multiplicity);
    let is_selected = |s: &&NumericalSemigroup| {
        genus.is_none_or(|genus| s.genus() == u64::from(genus))
            && frobenius.is_none_or(|frobenius| s.frobenius() == i64::from(frobenius))
            && multiplicity.is_none_or(|multiplicity| s.multiplicity() == u64::from(multiplicity))
    };
    (count, ALL.iter().filter(is_selected).cloned().collect())
}

fn big(value: Fraction) -> BigRational {
    BigRational::new((*value.numer()).into(), (*value.denom()).into())
}

/// Each value of `by` with its count and mean, and the matches. `None` if an expression fails.
type Outcome = Option<(Vec<(String, u128, String)>, Vec<NumericalSemigroup>)>;

fn plainly(semigroups: &[NumericalSemigroup], [filter, by, mean]: &[Expression; 3]) -> Outcome {
    let fits = |value: &Fraction| {
        [*value.numer(), *value.denom()].iter().all(|&n| i64::try_from(n).is_ok())
    };
    let (mut rows, mut matches) = (BTreeMap::<_, Vec<BigRational>>::new(), Vec::new());
    for semigroup in semigroups {
        if filter.evaluate(semigroup).ok()? != Fraction::ZERO {
            let [by, mean] = [by, mean].map(|e| e.evaluate(semigroup).ok().filter(fits));
            rows.entry(big(by?)).or_default().push(big(mean?));
            matches.push(semigroup.clone());
        }
    }
    let row = |(value, terms): (BigRational, Vec<BigRational>)| {
        let mean =
            terms.iter().sum::<BigRational>() / BigRational::from_integer(terms.len().into());
        (value.to_string(), terms.len() as u128, mean.to_string())
    };
    Some((rows.into_iter().map(row).collect(), matches))
}

/// The error must name a semigroup on which one of the expressions really fails.
fn assert_real(error: &Error, expressions: &[Expression; 3]) {
    let message = error.to_string();
    let named = message.strip_prefix("for the semigroup ").unwrap_or_else(|| panic!("{message}"));
    let named = named.split_inclusive('>').next().unwrap();
    assert_eq!(plainly(&[named.parse().unwrap()], expressions), None, "{message}");
}

/// Random expressions take forms that only a stored job may have, so they do not go through `Count`.
fn answer(
    request: &Request,
    algorithm: Option<&str>,
    settings: &Settings,
) -> Result<Answer, Error> {
    let job = PLANNER.choose(request, algorithm)?;
    job.checked_answer(&job.count_with(settings)?, None, settings)
}

fn listed(
    request: Request,
    algorithm: Option<&str>,
    settings: &Settings,
) -> Vec<NumericalSemigroup> {
    let job = PLANNER.choose(&Request { lists: true, ..request }, algorithm).unwrap();
    let options =
        ListOptions { format: LineFormat::Generators, first: usize::MAX, shard: Shard::WHOLE };
    let mut text = Vec::new();
    job.list(options, settings, &mut text).unwrap();
    let read = |line: &str| {
        let generators: Vec<u64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        NumericalSemigroup::from_generators(&generators).unwrap()
    };
    String::from_utf8(text).unwrap().lines().map(read).collect()
}

fn check(
    count: Count,
    semigroups: &[NumericalSemigroup],
    expressions: &[Expression; 3],
    simd: Simd,
) -> Outcome {
    const KEEP: usize = 3;
    let [filter, by, mean] = expressions.clone();
    let settings = Settings::new().threads(1).simd(simd);
    let filtered = Request { filter: Some(filter), ..count.request().unwrap() };
    let expected = plainly(semigroups, expressions);
    // Alone, the genus would bring in the lower genera.
    let by = format!("({}) + 0", by.canonical()).parse().unwrap();
    let question =
        Request { by, statistics: Statistics::mean(Some(mean)), keep: KEEP, ..filtered.clone() };
    let algorithm = count.options.algorithm.as_deref();
    match (answer(&question, algorithm, &settings), &expected) {
        (Ok(answer), Some((rows, matches))) => {
            let row = |row: &crate::Row| {
                (row.values[0].to_string(), row.count, row.mean.as_ref().unwrap().to_string())
            };
            assert_eq!(&answer.rows().iter().map(row).collect::<Vec<_>>(), rows, "{question:?}");
            assert_eq!(answer.semigroups(), &matches[..KEEP.min(matches.len())], "{question:?}");
            let lister = algorithm.filter(|&name| name != "halves");
            assert_eq!(&listed(filtered, lister, &settings), matches, "{question:?}");
        }
        (Err(error), None) => assert_real(&error, expressions),
        (outcome, _) => panic!("{question:?} gives {outcome:?}, not {expected:?}"),
    }
    expected
}

fn random_question(random: &mut fastrand::Rng, reads: Reads) -> [Expression; 3] {
    [
        random::condition(random, reads),
        random::expression(random, reads),
        random::expression(random, reads),
    ]
}

fn scalars() -> Reads {
    Invariant::ALL.into_iter().filter(|invariant| invariant.is_scalar()).collect()
}

#[test]
fn every_route_agrees_with_the_plain_evaluator() {
    let mut random = fastrand::Rng::with_seed(1);
    let of_class =
        Invariant::ALL.into_iter().filter(|invariant| invariant.follows_from_class()).collect();
    let (mut answered, mut failed) = (0, 0);
    for (algorithm, reads) in [
        ("halves", of_class),
        ("walk", of_class),
        ("walk", scalars()),
        ("walk", Reads::ALL),
        ("full-walk", Reads::ALL),
    ] {
        for _ in 0..200 {
            let (count, semigroups) = random_selection(&mut random);
            let simd = random.choice(Simd::available()).unwrap();
            match check(
                count.algorithm(algorithm),
                &semigroups,
                &random_question(&mut random, reads),
                simd,
            ) {
                Some((rows, _)) => answered += usize::from(!rows.is_empty()),
                None => failed += 1,
            }
        }
    }
    assert!(answered > 200 && failed > 20, "{answered} answered, {failed} failed");
}

#[test]
fn so_does_the_walk_across_every_width_of_word() {
    let mut random = fastrand::Rng::with_seed(2);
    for (genus, frobenius, multiplicity) in [
        (Some(34), None, 5),
        (Some(33), None, 31),
        (Some(45), None, 5),
        (Some(64), None, 62),
        (Some(70), None, 4),
        (Some(90), None, 4),
        (Some(255), None, 3),
        (None, Some(63), 5),
        (None, Some(64), 55),
        (None, Some(69), 61),
        (None, Some(123), 4),
        (Some(36), Some(67), 7),
    ] {
        let (count, walk) = match (genus, frobenius) {
            (Some(g), Some(f)) => {
                (Count::of_genus(g).frobenius(f), Walk::of_genus(g).unwrap().with_frobenius(f))
            }
            (Some(g), None) => (Count::of_genus(g), Walk::of_genus(g)),
            (None, f) => (Count::of_frobenius(f.unwrap()), Walk::of_frobenius(f.unwrap())),
        };
        let walk = walk.unwrap().with_multiplicity(multiplicity);
        let semigroups: Vec<_> = walk.iter().map(|s| NumericalSemigroup::from(&s)).collect();
        let count = count.multiplicity(multiplicity).algorithm("walk");
        let sets = ["t + e > 3", "sum(pseudo_frobenius) - sum(generators)", "weight"];
        for simd in Simd::available() {
            let outcome = check(
                count.clone(),
                &semigroups,
                &sets.map(|text| Expression::parse(text).unwrap()),
                simd,
            );
            assert!(!outcome.unwrap().1.is_empty(), "{count:?}");
        }
        // Some invariants take seconds at such a multiplicity.
        let cheap = scalars().iter().filter(|name| name.nanoseconds() == 0).collect();
        check(count, &semigroups, &random_question(&mut random, cheap), Simd::best());
    }
}

#[test]
fn cuts_lose_nothing() {
    let mut filters = vec![
        "e == 4".to_owned(),
        "e - children <= 3 and t > 2".into(),
        "e >= m - 1".into(),
        "t >= m - 2".into(),
        "2 * t > m and 2 * e > m".into(),
        "even_gaps == 5".into(),
        "even_gaps >= 11".into(),
        "weight < 12 or weight > 100".into(),
        "ordinarization_number == 2".into(),
        "largest_generator <= 17".into(),
        "13 in S and 15 not in S and 26 not in S or 21 not in S and 9 in S".into(),
        "depth >= 5 and t == 2".into(),
    ];
    let mut random = fastrand::Rng::with_seed(3);
    filters
        .extend((0..30).map(|_| random::condition(&mut random, scalars()).canonical().to_owned()));
    for filter in filters {
        for count in [Count::of_genus(19), Count::of_frobenius(27)] {
            let request = count.by("m, e").keep(5).request().unwrap();
            let request = Request { filter: Some(Expression::parse(&filter).unwrap()), ..request };
            let [cut, full] = ["walk", "full-walk"].map(|name| {
                let answer = answer(&request, Some(name), &Settings::new()).ok()?;
                Some((answer.rows().to_vec(), answer.semigroups().to_vec()))
            });
            assert_eq!(cut, full, "{request:?}");
        }
    }
}

#[test]
fn any_way_of_stopping_and_splitting_gives_the_same_tally() {
    let job = Count::of_genus(20..=25)
        .filter("t > e - 3")
        .by("e / t")
        .mean("F / m")
        .keep(40)
        .job()
        .unwrap();
    let mut runner = job.runner(Simd::best());
    let expected = runner.run_to_end(&Task::whole()).unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let (mut open, mut sum, mut counted) =
        (job.split(&Task::whole(), 3), Tally::default(), Vec::new());
    while let Some(part) = open.pop() {
        let slice = runner.run(&part.task, || counted.len() < 20 && random.u8(..4) == 0).unwrap();
        assert!(job.admits(&slice.tally));
        sum.merge(&slice.tally).unwrap();
        counted.push(slice.counted);
        open.extend(slice.rest.iter().flat_map(|rest| job.split(&rest.task, 2)));
    }
    check_tiling(&Task::whole(), &counted).unwrap();
    assert!(counted.len() > 20 && sum == expected);
}

#[test]
fn stored_tasks_and_keys_keep_their_meaning() {
    // The second goal, genus 7, with m = 4 and the next generator 6: <4, 6, 11>, <4, 6, 13, 15>.
    let job = Count::of_genus(6..=7).by("e / t").mean("F / 2").keep(1).job().unwrap();
    assert_eq!(job.id(), "--genus 6..7 --algorithm walk --keep 1 --by 'e / t' --mean 'F / 2'");
    let tally = job.runner(Simd::best()).run_to_end(&"1.4.6-1.4.7".parse().unwrap()).unwrap();
    assert_eq!(tally.iter().collect::<Vec<_>>(), [(&[7, 3, 1][..], 1), (&[7, 4, 3], 1)]);
    assert_eq!(tally.sums().collect::<Vec<_>>(), [(&[7, 3, 1, 2][..], 13), (&[7, 4, 3, 2], 11)]);
    assert_eq!(tally.finds().collect::<Vec<_>>(), [[7, 0, 4, 6, 11, 65535]]);
}

#[test]
fn false_keys_sums_finds_and_failures_are_refused() {
    let job = Count::of_genus(6..=7).filter("e >= 3").by("e / t").keep(1).job().unwrap();
    let tally = |key: &[i64], find: &[u16]| {
        let mut tally = Tally::default();
        tally.add(key, 1);
        tally.offer(find, 1);
        tally
    };
    let find = [7, 0, 4, 6, 11, 65535];
    assert!(job.admits(&tally(&[7, 3, 1], &find)));
    for key in [&[][..], &[7, 3], &[8, 3, 1], &[7, 6, 2], &[7, 3, 0], &[7, 3, -1], &[7, 3, 1, 1]] {
        assert!(!job.admits(&tally(key, &find)), "{key:?}");
    }
    for find in
        [&[][..], &[7, 0, 3, 8, 65535], &[6, 0, 4, 6, 11, 65535], &[7, 0, 4, 6, 10, 11, 65535]]
    {
        assert!(!job.admits(&tally(&[7, 3, 1], find)), "{find:?}");
        // Reading a total never rebuilds the matches.
        assert_eq!(job.total(&tally(&[7, 3, 1], find)), Ok(1));
    }
    let mut with_sum = tally(&[7, 3, 1], &find);
    with_sum.try_add_sum(&[7, 3, 1, 1], 5).unwrap();
    assert!(!job.admits(&with_sum));

    let job = Count::of_genus(7).filter("1 / (e - 3) > 0").job().unwrap();
    let failure = job.runner(Simd::best()).run(&Task::whole(), || false).unwrap_err();
    assert_eq!(job.confirm(&failure.witness), Some(failure.error));
    assert_eq!(job.confirm(&[7, 0, 3, 8, 65535]), None);
    assert_eq!(job.confirm(&[2, 0, 3, 4, 5, 65535]), None);
}

#[test]
fn the_kernel_for_numbers_agrees_with_the_general_one() {
    let breakdowns = [
        "e, t",
        "weight",
        "F, children, even_gaps",
        "eliahou_number, almost_symmetric",
        "wilf_number, weight % 5, t",
        "elasticity",
        "largest_generator, F",
        "largest_generator, weight, children",
        "even_gaps",
        "m",
    ];
    let mut levels = Simd::available().into_iter().cycle();
    for count in [
        Count::of_genus(0..=19),
        Count::of_frobenius(1..=29),
        Count::of_genus(20).frobenius(27..=39),
        Count::of_genus(41).multiplicity(8),
        Count::of_genus(60).multiplicity(57),
        Count::of_genus(75).multiplicity(5),
        Count::of_frobenius(97).multiplicity(6),
        Count::of_frobenius(77).multiplicity(65),
    ] {
        for by in breakdowns {
            let (request, simd) = (count.clone().by(by).request().unwrap(), levels.next().unwrap());
            // A job that keeps a match has to build its semigroups.
            let [numbers, general] = [0, 1].map(|keep| {
                let request = Request { keep, ..request.clone() };
                let question = crate::job::question::Question::new(&request).unwrap();
                assert_eq!(super::NumberKernel::suits(&question), keep == 0);
                answer(&request, Some("walk"), &Settings::new().simd(simd)).unwrap().rows().to_vec()
            });
            assert!(numbers == general && !general.is_empty(), "{simd}: {request:?}");
        }
    }
}
