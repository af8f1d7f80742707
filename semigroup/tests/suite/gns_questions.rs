//! Questions about semigroups in N^d, against the invariants of each one built alone.

use crate::program::{assert_refused, printed};
use gapcount::gns::{GeneralizedSemigroup, Order, semigroups};
use gapcount::{Count, Format, Merger, Settings, Shard};
use std::collections::BTreeMap;

/// The number of points that lie below some gap.
fn conductor(s: &GeneralizedSemigroup) -> usize {
    let mut below = std::collections::BTreeSet::new();
    let mut pending: Vec<Vec<u64>> = s.gaps().map(<[u64]>::to_vec).collect();
    while let Some(point) = pending.pop() {
        for axis in (0..point.len()).filter(|&axis| point[axis] > 0 && !below.contains(&point)) {
            pending.push([&point[..axis], &[point[axis] - 1], &point[axis + 1..]].concat());
        }
        below.insert(point);
    }
    below.len()
}

#[test]
fn every_invariant_is_that_of_the_semigroup_alone() {
    const BY: &str = "[e, t, rank, c, wilf_number, len(special_gaps), ordinary, \
                      sum(x[0] for x in generators), multiplicity[-1], sum(frobenius)]";
    for (dimension, genus) in [(1, 9), (2, 6), (3, 4), (5, 3)] {
        for order in [Order::Lex, Order::Graded, Order::Relaxed] {
            let mut expected = BTreeMap::<String, u128>::new();
            for s in semigroups(dimension, genus, order).unwrap() {
                let (e, c) = (s.embedding_dimension() as i64, conductor(&s) as i64);
                let values = [
                    e,
                    s.type_() as i64,
                    s.rank() as i64,
                    c,
                    e * (c - genus as i64) - dimension as i64 * c,
                    s.special_gaps().count() as i64,
                    s.is_ordinary(order).into(),
                    s.generators().map(|x| x[0] as i64).sum(),
                    s.multiplicity(order)[dimension - 1] as i64,
                    s.frobenius(order).unwrap().iter().sum::<u64>() as i64,
                ];
                *expected.entry(values.map(|value| value.to_string()).join(" ")).or_default() += 1;
            }
            let count = Count::of_genus(genus as u32).dimension(dimension as u32).order(order);
            let answer = count.by(BY).run().unwrap();
            let rows = answer.rows().iter().map(|row| (row.value(0).to_string(), row.count));
            assert_eq!(rows.collect::<BTreeMap<_, _>>(), expected, "{dimension} {order:?}");
        }
    }
}

#[test]
fn in_one_dimension_the_answers_are_the_numerical_ones() {
    let question = "--genus 1..11 --where 't > 1' --by 'e, c' --mean wilf_number --format csv";
    let rows = |text: String| text.split_once('\n').unwrap().1.to_owned();
    let [one, numerical] =
        ["--dimension 1", ""].map(|own| printed(&format!("count {own} {question}")));
    assert_eq!(rows(one), rows(numerical));
}

#[test]
fn shards_hold_each_semigroup_once() {
    let sorted = |text: String| {
        let mut lines: Vec<_> = text.lines().map(String::from).collect();
        lines.sort();
        lines
    };
    let list = "list --dimension 2 --genus 7 --format gaps";
    let shards = (0..5).map(|index| printed(&format!("{list} --shard {index}/5")));
    assert_eq!(sorted(shards.collect()), sorted(printed(&format!("gns {list}"))));

    let count = Count::of_genus(1..=7).dimension(2).filter("t > 1").min("wilf_number");
    let mut merger = Merger::default();
    for index in 0..4 {
        let part = count.run_shard(Shard::new(index, 4).unwrap(), &Settings::new()).unwrap();
        merger.read("part", &part.to_string()).unwrap();
    }
    let [merged, whole] =
        [merger.answer(), count.run()].map(|own| own.unwrap().render(Format::Csv));
    assert_eq!(merged, whole);
}

#[test]
fn what_has_no_meaning_there_is_refused() {
    assert_refused("count --dimension 2 --genus 5 --where arf", "arf");
    assert_refused("count --dimension 2 --genus 5 --sample 10", "--sample");
    assert_refused("count --dimension 17 --genus 2 --by e", "16");
}
