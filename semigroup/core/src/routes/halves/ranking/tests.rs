//! The numbering is a bijection, which is what makes a uniform number a uniform semigroup.

use super::*;
use crate::routes::walk::tree::Walk;
use std::collections::BTreeSet;

fn check(selection: PlainSelection) {
    let walk = match (selection.genus, selection.frobenius) {
        (Some(genus), Some(frobenius)) => Walk::of_genus(genus).unwrap().with_frobenius(frobenius),
        (Some(genus), None) => Walk::of_genus(genus),
        (None, frobenius) => Walk::of_frobenius(frobenius.unwrap()),
    };
    let walk = walk.unwrap();
    let walk = selection.multiplicity.map_or(walk, |m| walk.with_multiplicity(m));
    let listed =
        walk.iter().filter(|s| !selection.irreducible || 2 * s.genus() <= s.conductor() + 1);
    let listed: BTreeSet<Vec<u64>> = listed.map(|s| s.gaps().collect()).collect();

    let settings = Settings::new().threads(2);
    let ranking = Ranking::count(selection, |_, _, _| true, &settings).unwrap();
    assert_eq!(ranking.total(), listed.len() as u128, "{selection:?}");
    let found = ranking.find(&(0..ranking.total()).collect::<Vec<_>>(), &settings).unwrap();
    let gaps = |gaps: &BitSet<4>| gaps.into_elements(256).map(|gap| gap as u64).collect();
    assert!(found.iter().map(gaps).collect::<BTreeSet<Vec<u64>>>() == listed, "{selection:?}");
    // A number means the same when it is sought alone.
    for rank in (0..found.len()).step_by(found.len() / 5 + 1) {
        assert_eq!(ranking.find(&[rank as u128], &settings).unwrap(), [found[rank]]);
    }
}

#[test]
fn the_numbers_stand_for_each_semigroup_once() {
    for irreducible in [false, true] {
        let none = PlainSelection { irreducible, ..PlainSelection::default() };
        (0..=17).for_each(|genus| check(PlainSelection { genus: Some(genus), ..none }));
        (1..=26).for_each(|frobenius| check(PlainSelection { frobenius: Some(frobenius), ..none }));
    }
}

#[test]
fn so_they_do_in_classes_of_many_pieces_or_wide_words() {
    for (genus, frobenius, multiplicity) in [
        (Some(40), Some(77), Some(14)),
        (Some(43), Some(83), Some(22)),
        (None, Some(141), Some(4)),
        (Some(128), None, Some(4)),
        (Some(128), Some(255), Some(7)),
        (Some(128), Some(130), Some(127)),
    ] {
        check(PlainSelection { genus, frobenius, multiplicity, irreducible: false });
    }
}
