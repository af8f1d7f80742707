//! A program that uses what the manual and rustdoc show, with the types that they give.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gapcount::Error;
use gapcount::gns::{self, GeneralizedSemigroup, Order, Polynomial, Semigroups};
use gapcount::numerical::{Family, NumericalSemigroup, SeedTable, SemigroupError};
use gapcount::tree::{CompactSemigroup, Iter, Walk};

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + std::panic::UnwindSafe + 'static>() {}
    fn key<T: Eq + Hash>() {}
    fn shown<T: Eq + Display>() {}
    fn copied<T: Copy>() {}
    fn failure<T: std::error::Error + Eq + Into<Error>>() {}
    fn fused<T: FusedIterator<Item = Item>, Item>() {}

    plain::<(Error, SemigroupError, NumericalSemigroup, Family, SeedTable)>();
    plain::<(Walk, Iter, CompactSemigroup, GeneralizedSemigroup, Order, Polynomial, Semigroups)>();
    key::<(NumericalSemigroup, Family, CompactSemigroup, GeneralizedSemigroup, Order)>();
    shown::<NumericalSemigroup>();
    shown::<Family>();
    shown::<CompactSemigroup>();
    shown::<Polynomial>();
    copied::<(Walk, Family, Order)>();
    failure::<Error>();
    failure::<SemigroupError>();
    fused::<Iter, CompactSemigroup>();
    fused::<Semigroups, GeneralizedSemigroup>();
    assert!(!Error::from(std::io::Error::other("full")).is_usage());
}

#[test]
fn counts() -> Result<(), Error> {
    let by_genus: Vec<u128> = gapcount::count_by_genus(6u32)?;
    assert_eq!(by_genus, [1, 1, 2, 4, 7, 12, 23]);
    assert_eq!(gapcount::count_by_frobenius(9u32)?, 21u128);
    assert_eq!(gns::count_by_genus(2u32, 4u32)?, [1u128, 2, 7, 23, 71]);
    assert!(gapcount::count_by_genus(u32::MAX).unwrap_err().is_usage());
    assert!(gapcount::count_by_frobenius(0).unwrap_err().is_usage());

    let polynomial = Polynomial::count(2u32)?;
    let by_rank: &[u128] = polynomial.counts_by_rank();
    let coefficients: Vec<(i128, i128)> = polynomial.coefficients();
    let latex: String = polynomial.to_latex();
    assert_eq!(polynomial.evaluate(3u32), Some(15u128));
    assert_eq!(
        format!("{by_rank:?} {coefficients:?} {latex} {polynomial}"),
        "[0, 2, 3] [(0, 1), (1, 2), (3, 2)] \\frac{3}{2} d^{2} + \\frac{1}{2} d 3/2*d^2 + 1/2*d"
    );
    Ok(())
}

#[test]
fn one_semigroup() -> Result<(), SemigroupError> {
    let s = NumericalSemigroup::from_generators(&[4u64, 7, 9, 10])?;
    assert_eq!(s, NumericalSemigroup::from_gaps(&[1u64, 2, 3, 5, 6])?);
    assert_eq!(s, NumericalSemigroup::from_generators_and_tail(&[4u64], 7u64)?);
    assert_eq!(s, s.to_string().parse::<NumericalSemigroup>()?);
    let lists: [&[u64]; 4] =
        [s.minimal_generators(), s.left_generators(), s.right_generators(), s.apery_set()];
    assert_eq!(lists, [&[4, 7, 9, 10][..], &[4], &[7, 9, 10], &[0, 9, 10, 7]]);
    let numbers: [u64; 5] = [s.multiplicity(), s.conductor(), s.genus(), s.rank(), s.depth()];
    assert_eq!(numbers, [4, 7, 5, 2, 2]);
    assert_eq!((s.embedding_dimension(), s.frobenius()), (4usize, 6i64));
    assert_eq!([s.wilf_number(), s.eliahou_number()], [1i128, 1]);
    assert_eq!(s.gaps().clone().collect::<Vec<u64>>(), [1, 2, 3, 5, 6]);
    assert_eq!((s.pseudo_frobenius(), s.special_gaps()), (vec![3i64, 5, 6], vec![5u64, 6]));
    assert!(s.contains(8u64) && !s.is_symmetric() && !s.is_pseudo_symmetric());

    let children: Vec<NumericalSemigroup> = s.children().collect();
    assert_eq!(children[0].parent(), Some(s.clone()));
    let descendant: NumericalSemigroup = s.right_generators_descendant();
    let strong: Vec<u64> = s.strong_generators();
    let below: [u128; 3] = [s.child_count(), s.grandchild_count(), s.great_grandchild_count()];
    assert_eq!(
        format!("{s} {descendant} {strong:?} {below:?}"),
        "<4, 7, 9, 10> <4, 11, 13, 14> [7, 9] [3, 5, 7]"
    );

    let table: SeedTable = s.seed_table()?;
    let rows: Vec<&[bool]> = table.rows().clone().collect();
    let bits = |bits: &[bool]| bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
    let spelled: [String; 3] = [table.gap_bits(), table.seed_bits(), rows[0]].map(bits);
    assert_eq!(spelled.join(" "), "1110110 1011111 1011");
    assert_eq!(table, table.clone());
    Ok(())
}

#[test]
fn families_and_errors() -> Result<(), SemigroupError> {
    let first = Family::EliahouFromentin { m: 14u32, a: 22u32, b: 23u32 };
    let others =
        [Family::Delgado { p: 4u32, tau: 0u32, i: 0u32, j: 0u32 }, Family::Bef { t: 9u32 }];
    let names: [&'static str; 2] = others.map(|family| family.name());
    assert_eq!(names, ["Delgado", "BEF"]);
    let families: Vec<Family> = first.semigroup()?.families();
    assert!(families.contains(&first) && families.contains(&others[0]));

    let from = |generators| NumericalSemigroup::from_generators(generators).unwrap_err();
    assert_eq!(from(&[]), SemigroupError::NoGenerators);
    assert_eq!(from(&[4, 6]), SemigroupError::CommonDivisor(2u64));
    assert!(matches!(from(&[1 << 40, (1 << 40) + 1]), SemigroupError::TooLarge(String { .. })));
    assert_eq!(NumericalSemigroup::from_gaps(&[0]), Err(SemigroupError::ZeroGap));
    assert_eq!(NumericalSemigroup::from_gaps(&[2]), Err(SemigroupError::SumIsGap(1u64, 1u64)));
    let unread = "four".parse::<NumericalSemigroup>();
    assert!(matches!(unread, Err(SemigroupError::Invalid(String { .. }))));
    Ok(())
}

#[test]
fn walks() -> Result<(), Error> {
    let walk: Walk = Walk::of_genus(10u32)?.threads(2usize);
    let (all, seen): (Iter, _) = (walk.iter(), AtomicU64::new(0));
    walk.for_each(|s: &CompactSemigroup| _ = seen.fetch_add(s.genus(), Relaxed));
    assert_eq!((all.count(), seen.into_inner()), (204, 2040));
    assert_eq!(walk.fold(|| 0u32, |count: &mut u32, _| *count += 1, |a, b| a + b), 204);
    assert_eq!((&walk).into_iter().count(), walk.into_iter().count());
    let part = |index: usize| walk.shard(index, 3usize).map(|part| part.iter().count());
    assert_eq!(part(0)? + part(1)? + part(2)?, 204);
    assert_eq!(Walk::of_frobenius(9u32)?.iter().count(), 21);

    let narrow = Walk::of_genus(5)?.with_frobenius(6u32)?.with_multiplicity(4u32);
    let s: CompactSemigroup = narrow.find_any(|s| s.contains(4u64)).unwrap();
    let numbers: [u64; 5] =
        [s.genus(), s.multiplicity(), s.conductor(), s.embedding_dimension(), s.type_()];
    assert_eq!((numbers, [s.frobenius(), s.wilf_number()]), ([5, 4, 7, 4, 3], [6i64, 1]));
    assert_eq!(s.gaps().collect::<Vec<u64>>(), [1, 2, 3, 5, 6]);
    assert_eq!(s.pseudo_frobenius().collect::<Vec<i64>>(), [3, 5, 6]);
    let generators: Vec<u64> = s.minimal_generators().collect();
    assert_eq!(NumericalSemigroup::from(&s).minimal_generators(), generators);
    let order: Vec<String> = Walk::of_genus(3)?.iter().map(|s| s.to_string()).collect();
    assert_eq!(
        format!("{} {s}", order.join(";")),
        "<2, 7>;<3, 4>;<3, 5, 7>;<4, 5, 6, 7> <4, 7, 9, 10>"
    );
    Ok(())
}

#[test]
fn generalized_semigroups() -> Result<(), Error> {
    let s = GeneralizedSemigroup::from_gaps(2usize, &[[1u64, 0], [1, 1]])?;
    let generators: Vec<Vec<u64>> = s.generators().clone().map(<[u64]>::to_vec).collect();
    assert_eq!(s, GeneralizedSemigroup::from_generators(2, &generators)?);
    assert_eq!(s, GeneralizedSemigroup::from_generators_and_degree(2, &generators, 9u64)?);
    let sizes: [usize; 5] =
        [s.dimension(), s.genus(), s.rank(), s.gaps().clone().len(), s.generators().len()];
    assert_eq!(sizes, [2, 2, 2, 2, 4]);
    let points: Vec<&[u64]> = s.pseudo_frobenius().chain(s.special_gaps()).collect();
    assert_eq!(points, [[1, 1], [1, 1]]);
    assert!(s.contains(&[2u64, 0]) && !s.is_ordinary(Order::Lex));
    assert_eq!(s.multiplicity(Order::Graded), &[0u64, 1][..]);
    assert_eq!(s.frobenius(Order::Relaxed), Some(&[1u64, 1][..]));
    assert_eq!(s.ordinarization(Order::default())?.genus(), 2);
    assert!(s.to_svg().is_some_and(|picture: String| picture.contains("<svg")));
    assert_eq!(Order::Graded.compare(&[2u64, 0], &[0u64, 3]), Ordering::Less);

    let all: Semigroups = gns::semigroups(2usize, 3usize, Order::Lex)?;
    assert_eq!(all.count(), 23);
    let random = GeneralizedSemigroup::random(2usize, 4usize, 1u64)?;
    assert_eq!(
        format!("{:?}", random.gaps().collect::<Vec<_>>()),
        "[[0, 1], [0, 2], [1, 1], [2, 1]]"
    );
    Ok(())
}
