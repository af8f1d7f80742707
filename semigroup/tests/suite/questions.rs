//! Questions whose answers are published.

use gapcount::Count;

fn total(count: Count) -> u128 {
    count.run().unwrap().total()
}

#[test]
fn the_buchweitz_numbers_are_the_published_ones() {
    for condition in [
        "buchweitz",
        "len({a + b for a in gaps for b in gaps}) > 3 * (g - 1)",
        "sum(any(x - a in gaps for a in gaps) for x in range(2 * c)) > 3 * g - 3",
    ] {
        let counts = [15, 16, 17, 18, 19, 20, 21, 22]
            .map(|genus| total(Count::of_genus(genus).filter(condition)));
        assert_eq!(counts, [0, 2, 6, 15, 31, 67, 145, 293], "{condition}");
    }
}

#[test]
fn two_sequences_are_those_of_the_oeis() {
    let rows: Vec<&str> = include_str!("../../published/sequences.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 52);
    for row in rows {
        let [sequence, n, expected] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let n: u32 = n.parse().unwrap();
        let count = match sequence {
            "three_generators_by_frobenius" => Count::of_frobenius(n).filter("e == 3"),
            _ => Count::of_genus(3 * n).filter(&format!("even_gaps == {n}")),
        };
        assert_eq!(total(count).to_string(), expected, "{row}");
    }
}
