use super::*;

fn of_counts() -> Tally {
    let mut tally = Tally::default();
    tally.add(&[], 1);
    tally.add(&[20, 77, 40], u128::MAX);
    tally.add(&[20, 77, 41], 300);
    tally.add(&[65535], 7);
    tally
}

fn of_everything() -> Tally {
    let mut tally = of_counts();
    tally.add(&[i64::MIN, i64::MAX], 2);
    tally.try_add_sum(&[-3, 1], i128::MIN).unwrap();
    tally.offer(&[3, 5, 7], 2);
    tally.offer(&[3, 4], 2);
    tally
}

#[test]
fn the_stored_forms_are_fixed() {
    let mut tally = Tally::default();
    tally.add(&[20, 130, 70], 5);
    tally.add(&[20, 130, 71], 300);
    assert_eq!(tally.to_bytes(), [0, 3, 20, 130, 1, 70, 5, 2, 1, 71, 172, 2]);

    let mut tally = Tally::default();
    tally.add(&[-1, 2], 5);
    tally.try_add_sum(&[-1, 2, 1], -7).unwrap();
    tally.offer(&[3, 5], 9);
    tally.offer(&[3, 4], 9);
    let (counts, sums, finds) =
        ([1, 0, 2, 1, 4, 5], [1, 0, 3, 1, 4, 2, 13], [2, 0, 2, 3, 4, 1, 1, 5]);
    assert_eq!(tally.to_bytes(), [&[2, 9][..], &counts, &sums, &finds].concat());
}

#[test]
fn only_undamaged_bytes_read_as_the_same_tally() {
    let mut random = fastrand::Rng::with_seed(1);
    for tally in [of_counts(), of_everything()] {
        assert_eq!(Tally::from_bytes(&tally.to_bytes()).as_ref(), Ok(&tally));
        for _ in 0..20_000 {
            let mut bytes = tally.to_bytes();
            let place = random.usize(..bytes.len());
            bytes[place] ^= random.u8(1..);
            assert_ne!(Tally::from_bytes(&bytes).as_ref(), Ok(&tally));
        }
    }
}

#[test]
fn a_refused_merge_changes_nothing() {
    let mut only_a_sum = Tally::default();
    only_a_sum.try_add_sum(&[-3, 1], -1).unwrap();
    only_a_sum.offer(&[2, 3], 2);
    for other in [of_counts(), only_a_sum] {
        let mut tally = of_everything();
        assert!(tally.merge(&other).is_err());
        assert_eq!(tally, of_everything());
    }
}

#[test]
fn any_grouping_gives_the_same_sums_and_the_least_finds() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut whole, mut parts) = (Tally::default(), vec![Tally::default(); 7]);
    for number in (0..300).map(|index| index * 7 % 300) {
        let (key, term) = ([random.i64(-2..2)], random.i128(-1..=1));
        for tally in [&mut whole, &mut parts[random.usize(..7)]] {
            tally.add(&key, 1);
            tally.try_add_sum(&key, term).unwrap();
            tally.offer(&[number], 3);
        }
    }
    let mut merged = Tally::default();
    parts.iter().for_each(|part| merged.merge(part).unwrap());
    assert_eq!(merged, whole);
    assert_eq!(merged.finds().collect::<Vec<_>>(), [[0], [1], [2]]);
}
