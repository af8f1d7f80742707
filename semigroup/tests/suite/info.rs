//! One semigroup: the library against definitions and GAP's values, and `semigroup info`.

use crate::program::{assert_refused, printed};
use gapcount::numerical::{Family, NumericalSemigroup, SemigroupError};
use serde_json::{Value, json};

fn info(options: &str) -> Value {
    serde_json::from_str(&printed(&format!("info --json {options}"))).unwrap()
}

fn up_to_genus(genus: u64) -> Vec<NumericalSemigroup> {
    let mut all = vec![NumericalSemigroup::from_generators(&[1]).unwrap()];
    let mut next = 0;
    while all[next].genus() < genus {
        all.extend(all[next].clone().children());
        next += 1;
    }
    all
}

#[test]
fn every_case_computed_with_gap_matches() {
    let cases = include_str!("../../published/numerical_cases.jsonl").lines();
    assert!(cases.clone().count() > 100);
    for case in cases {
        let case: Value = serde_json::from_str(case).unwrap();
        let ours = info(&format!("--generators {}", case["input"]));
        for (field, expected) in
            case.as_object().unwrap().iter().filter(|(field, _)| *field != "input")
        {
            assert_eq!(&ours[field], expected, "{field} of {}", case["input"]);
        }
    }
}

#[test]
fn relatives_and_seeds_follow_their_definitions() {
    let all = up_to_genus(13);
    assert_eq!(all.iter().filter(|semigroup| semigroup.genus() == 13).count(), 1001);
    for semigroup in &all {
        let (c, m) = (semigroup.conductor(), semigroup.multiplicity());
        let gaps: Vec<u64> = semigroup.gaps().collect();
        let without = |removed: &[u64]| NumericalSemigroup::from_gaps(&[&gaps, removed].concat());
        assert_eq!(without(&[]).as_ref(), Ok(semigroup));
        assert_eq!(
            NumericalSemigroup::from_generators(semigroup.minimal_generators()).as_ref(),
            Ok(semigroup)
        );
        assert_eq!(
            NumericalSemigroup::from_generators_and_tail(semigroup.left_generators(), c).as_ref(),
            Ok(semigroup)
        );
        assert_eq!(
            without(semigroup.right_generators()),
            Ok(semigroup.right_generators_descendant())
        );

        let children: Vec<_> = semigroup.children().collect();
        assert_eq!(
            children,
            (c..=c + m).filter_map(|removed| without(&[removed]).ok()).collect::<Vec<_>>()
        );
        assert!(children.iter().all(|child| child.parent().as_ref() == Some(semigroup)));
        let grandchildren: Vec<_> = children.iter().flat_map(|child| child.children()).collect();
        assert_eq!(
            [
                semigroup.child_count(),
                semigroup.grandchild_count(),
                semigroup.great_grandchild_count()
            ],
            [
                children.len(),
                grandchildren.len(),
                grandchildren.iter().map(|last| last.children().count()).sum()
            ]
            .map(|count| count as u128),
            "{semigroup}"
        );
        let strong = children
            .iter()
            .filter(|child| child.embedding_dimension() >= semigroup.embedding_dimension());
        assert_eq!(
            semigroup.strong_generators(),
            strong.map(|child| child.conductor() - 1).collect::<Vec<_>>()
        );

        let special = gaps.iter().copied().filter(|gap| {
            NumericalSemigroup::from_gaps(
                &gaps.iter().copied().filter(|other| other != gap).collect::<Vec<_>>(),
            )
            .is_ok()
        });
        assert_eq!(semigroup.special_gaps(), special.collect::<Vec<_>>());
        let mirrored = gaps.iter().filter(|&gap| gaps.contains(&(c - 1 - gap))).count();
        assert_eq!(
            (semigroup.is_symmetric(), semigroup.is_pseudo_symmetric()),
            (mirrored == 0, mirrored == 1)
        );

        let members: Vec<u64> = (0..=c).filter(|&number| semigroup.contains(number)).collect();
        let rows = members.windows(2).map(|pair| {
            let is_seed = |seed: u64| {
                !(pair[1]..seed).any(|part| {
                    semigroup.contains(part) && semigroup.contains(seed + pair[0] - part)
                })
            };
            (c..c + pair[1] - pair[0]).map(is_seed).collect::<Vec<bool>>()
        });
        assert_eq!(
            semigroup.seed_table().unwrap().rows().collect::<Vec<_>>(),
            rows.collect::<Vec<_>>(),
            "{semigroup}"
        );
    }
}

#[test]
fn any_generators_give_the_sieved_members() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let generators: Vec<u64> = (0..random.usize(..9)).map(|_| random.u64(..40)).collect();
        let from = random.u64(..400);
        let mut members = vec![true];
        for number in 1..450 {
            let is_sum = generators
                .iter()
                .any(|&part| (1..=number).contains(&part) && members[(number - part) as usize]);
            members.push(number >= from || is_sum);
        }
        let gaps: Vec<u64> = (0..450).filter(|&number| !members[number as usize]).collect();
        assert_eq!(
            NumericalSemigroup::from_generators_and_tail(&generators, from),
            Ok(NumericalSemigroup::from_gaps(&gaps).unwrap())
        );
    }
}

#[test]
fn a_generator_in_every_class_gives_the_sieved_semigroup() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut were_least = 0;
    for _ in 0..2000 {
        let m = random.u64(2..8);
        let mut generators: Vec<u64> = (1..m).map(|class| class + m * random.u64(1..5)).collect();
        generators.push(m);
        let mut members = vec![true];
        for x in 1..80 {
            members.push(generators.iter().any(|&part| part <= x && members[(x - part) as usize]));
        }
        let is_member = |x: u64| members[x as usize];
        let is_minimal =
            |&x: &u64| is_member(x) && !(1..x).any(|y| is_member(y) && is_member(x - y));
        let built = NumericalSemigroup::from_generators(&generators).unwrap();
        assert!(built.gaps().eq((1..80).filter(|&x| !is_member(x))), "{generators:?}");
        assert_eq!(built.minimal_generators(), (1..80).filter(is_minimal).collect::<Vec<_>>());
        were_least += usize::from(generators.iter().all(|&x| x == m || !is_member(x - m)));
    }
    assert!((100..1900).contains(&were_least), "{were_least} lists were Apéry sets");
}

#[test]
fn every_set_that_is_no_gap_set_gets_a_true_witness() {
    let mut accepted = 0;
    for set in 0..1_u32 << 14 {
        let gaps: Vec<u64> = (1..=14).filter(|gap| set >> (gap - 1) & 1 == 1).collect();
        match NumericalSemigroup::from_gaps(&gaps) {
            Ok(_) => accepted += 1,
            Err(SemigroupError::SumIsGap(a, b)) => {
                assert!(!gaps.contains(&a) && !gaps.contains(&b) && gaps.contains(&(a + b)))
            }
            Err(other) => panic!("{gaps:?}: {other}"),
        }
    }
    let published = include_str!("../../published/by_frobenius.csv").lines().skip(1).take(14);
    assert_eq!(
        accepted,
        1 + published
            .map(|line| line.split(',').nth(1).unwrap().parse::<u32>().unwrap())
            .sum::<u32>()
    );
}

#[test]
fn kunz_coordinates_are_accepted_exactly_if_they_meet_the_inequalities() {
    for code in 0..5_u64.pow(4) {
        let k = [0, code % 5, code / 5 % 5, code / 25 % 5, code / 125];
        let holds = |(i, j): (usize, usize)| k[i] + k[j] + u64::from(i + j >= 5) >= k[(i + j) % 5];
        let is_valid = (1..5).flat_map(|i| (1..5).map(move |j| (i, j))).all(holds);
        let gaps: Vec<u64> = (1..25).filter(|&x| x / 5 < k[x as usize % 5]).collect();
        let expected = is_valid.then(|| NumericalSemigroup::from_gaps(&gaps).unwrap());
        assert_eq!(NumericalSemigroup::from_kunz(&k[1..]).ok(), expected, "{k:?}");
    }
    assert_eq!(info("--kunz 3,2,4"), info("--generators 4,10,13,19"));
    assert_eq!(info("--kunz 3,2,4 --from 12"), info("--generators 4,10,13,15"));
    assert_eq!(info("--kunz ''"), info("--generators 1"));
}

#[test]
fn families_are_built_and_recognised() {
    let grid = |code: u32| Family::Delgado {
        p: 2 + code % 5 * 2,
        tau: code / 5 % 4,
        i: code / 20 % 4,
        j: code / 80,
    };
    let fromentin = Family::EliahouFromentin { m: 17, a: 26, b: 28 };
    for family in (0..320).map(grid).chain((9..40).map(|t| Family::Bef { t })).chain([fromentin]) {
        let semigroup = family.semigroup().unwrap();
        let expected = if let Family::Delgado { p, tau, .. } = family {
            i128::from(p) * (2 - i128::from(p)) / 8 + i128::from(tau)
        } else {
            -1
        };
        assert_eq!(semigroup.eliahou_number(), expected, "{family}");
        assert!(semigroup.families().contains(&family), "{family}");
    }
    let first = info("--generators 14,22,23 --from 56");
    assert_eq!(first["families"], json!(["EF(14,22,23)", "D^(0,0)(4,0)"]));
    for options in [
        "--eliahou-fromentin 14,22,23",
        "--delgado 4,0,0,0",
        "--generators <14,22,23>|56",
        "--generators 23 0 14 22 14 56..69",
    ] {
        assert_eq!(info(options), first);
    }
}

#[test]
fn the_example_of_the_seeds_paper() {
    let example = info("--gaps 1,2,4,5,7");
    let fields = [
        "gap_bits",
        "seed_bits",
        "seed_table",
        "children",
        "grandchildren",
        "great_grandchildren",
        "parent",
    ];
    assert_eq!(
        json!(fields.map(|field| &example[field])),
        json!(["11011010", "10110111", ["101", "101", "11"], 2, 3, 3, [3, 7, 8]])
    );
}

#[test]
fn large_semigroups_leave_out_what_grows_with_the_genus() {
    let interval = info("--generators 10000..10500");
    assert_eq!((&interval["frobenius"], interval.get("gaps")), (&json!(199_999), None));
    assert_eq!(info("--generators 200,201 --full")["gaps"].as_array().unwrap().len(), 19_900);
    assert_eq!(
        info("--generators 2,1000000000000000001 --only frobenius"),
        json!({"frobenius": "999999999999999999"})
    );
    assert_eq!(info("--generators 3,5,18446744073709551615")["minimal_generators"], json!([3, 5]));
    assert_eq!(
        info("--generators 100000..199999 --only type,children"),
        json!({"type": 99_999, "children": 100_000})
    );
    let text = printed("info --generators 10000..10500");
    assert!(
        text.contains("..., 10500 (501 in all)") && text.lines().all(|line| line.len() <= 100),
        "{text}"
    );
}

#[test]
fn files_hold_generators_unless_they_say_gaps() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("list.txt");
    let options = format!("--file {}", path.display());
    let expected = info("--generators 3,5");
    let utf16: Vec<u8> =
        "\u{FEFF}Gaps\r\n1\r\n2\r\n4\r\n7\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [b"My semigroup\n5;3\n".to_vec(), utf16, expected.to_string().into_bytes()] {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(info(&options), expected);
    }
    std::fs::write(&path, "1 2 4 7").unwrap();
    assert_refused(&format!("info {options}"), "may be gaps");
    assert_eq!(info(&format!("{options} --holds gaps")), expected);
}

#[test]
fn refusals_say_why() {
    for (options, cause) in [
        ("--generators 4,6", "the gcd of the generators is 2"),
        ("--gaps 1,3,4", "because 4 = 2 + 2"),
        ("--gaps 1,18446744073709551615", "not the gaps"),
        ("--generators 3.5,7", "`3.5` is not an integer"),
        ("--generators 5 -3", "negative"),
        ("--generators 0", "no positive generator"),
        ("--gaps 0,1", "0 is in every semigroup"),
        ("--gaps <3,5>", "given as generators"),
        ("--generators <3,5>|6 --from 7", "keep one"),
        ("--generators 10000001,10000002", "multiplicity"),
        ("--generators 1000000..1500000", "10^9"),
        ("--generators 3,18446744073709551614", "10^18"),
        ("--generators 4,6 --from 18446744073709551615", "10^18"),
        ("--generators 20001,20002 --full", "10^8"),
        ("--file no-such-file", "cannot read"),
        ("--kunz 1,3", "make 8 a member"),
        ("--kunz 2,18446744073709551615", "10^18"),
        ("--kunz <3,5>", "says kunz"),
        ("--generators 3,5 --holds gaps", "give --file"),
        ("--bef 8", "t >= 9"),
        ("--delgado 3,0,0,0", "even"),
        ("--delgado 4294967294,4294967295,4294967295,4294967295", "too large"),
        ("--eliahou-fromentin 14,21,23", "(3m + 1)/2"),
        ("--generators 3,5 --gaps 1", "cannot be used with"),
        ("--json", "required"),
    ] {
        assert_refused(&format!("info {options}"), cause);
    }
}
