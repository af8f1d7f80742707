//! The closed forms and the kernels, against the definitions.

use super::algorithm::FirstMembers;
use super::offspring::Offspring;
use super::seeds::SeedStreams;
use super::{ClassicAlgorithm, ClassicKernel, Rgd, Seeds, Unleaved, rgd};
use crate::engine::Tally;
use crate::engine::bits::bit;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::engine::simd::{Isa, Simd, Vectorized};
use crate::job::{Breakdown, PlainSelection};
use crate::routes::walk::classic::bounds::WalkBounds;
use crate::routes::walk::tree::{prefix::Prefix, size};

/// A semigroup as its list of gaps, with everything taken from the definitions.
#[derive(Clone)]
struct GapList(Vec<usize>);

impl GapList {
    fn from_members(left: &[usize], conductor: usize) -> Self {
        Self((1..conductor).filter(|x| !left.contains(x)).collect())
    }

    fn conductor(&self) -> usize {
        self.0.last().map_or(0, |frobenius| frobenius + 1)
    }

    fn has(&self, x: usize) -> bool {
        self.0.binary_search(&x).is_err()
    }

    fn left(&self) -> Vec<usize> {
        (0..self.conductor()).filter(|&x| self.has(x)).collect()
    }

    fn right_generators(&self) -> Vec<usize> {
        let is_sum = |x: usize| (1..x).any(|a| self.has(a) && self.has(x - a));
        (self.conductor().max(1)..2 * self.0.len() + 2).filter(|&x| !is_sum(x)).collect()
    }

    fn children(&self) -> Vec<Self> {
        self.right_generators().into_iter().map(|x| Self([&self.0[..], &[x]].concat())).collect()
    }

    /// How many descendants lie exactly `levels` down.
    fn descendants(&self, levels: usize) -> usize {
        match levels {
            0 => 1,
            _ => self.children().iter().map(|child| child.descendants(levels - 1)).sum(),
        }
    }

    fn streams(&self) -> SeedStreams {
        let (conductor, left) = (self.conductor(), self.left());
        let is_seed = |i: &usize| !left.iter().any(|a| left.contains(&(conductor + i - a)));
        let seeds = (0..conductor).filter(is_seed).map(bit).sum();
        SeedStreams { conductor, seeds, gaps: self.0.iter().copied().map(bit).sum() }
    }

    fn node(&self) -> Prefix {
        let mut node = Prefix::of_multiplicity((1..).find(|&x| self.has(x)).unwrap(), 258);
        for x in node.cursor..self.conductor() {
            match self.has(x) {
                false => node.remove(x),
                true if !node.monoid.contains(x) => node.keep(x),
                true => {}
            }
        }
        node
    }
}

/// Every semigroup of genus 1 to `genus`.
fn all_up_to(genus: usize) -> Vec<GapList> {
    let mut all = vec![GapList(vec![1])];
    let mut index = 0;
    while all[index].0.len() < genus {
        all.extend(all[index].children());
        index += 1;
    }
    all
}

fn with_three_left_elements(genus: usize) -> impl Iterator<Item = GapList> {
    all_up_to(genus).into_iter().filter(|semigroup| semigroup.left().len() >= 3)
}

fn digits(stream: u128, length: usize) -> String {
    (0..length).map(|i| if stream & bit(i) == 0 { '0' } else { '1' }).collect()
}

/// What the formulas give on `seeds`, which stand in for those of the semigroup.
fn generations(semigroup: &GapList, seeds: u128) -> [usize; 3] {
    struct Formulas(u128, u128, FirstMembers);
    impl Vectorized for Formulas {
        type Output = [u64; 3];
        #[inline(always)]
        fn run<I: Isa>(self) -> [u64; 3] {
            let mut offspring = Offspring::<I::U64>::new();
            offspring.add(in_first_lane(self.0), in_first_lane(self.1), self.2);
            offspring.generations()
        }
    }
    #[inline(always)]
    fn in_first_lane<L: Lanes64>(bits: u128) -> Stream<L, 2> {
        Stream([L::splat(bits as u64), L::splat((bits >> 64) as u64)]).keep(L::first(1))
    }
    let formulas = Formulas(seeds, !semigroup.streams().gaps, FirstMembers::of(&semigroup.node()));
    Simd::best().dispatch(formulas).map(|count| count as usize)
}

#[test]
fn the_closed_forms_give_the_streams_of_small_rank() {
    // From m = 43 on, some of the streams are longer than the word.
    for m in (2..20).chain([50, 100]) {
        for u in 1..=m {
            for v in 1..=if u == m { m } else { m - u } {
                let semigroup = GapList::from_members(&[m, m + u], m + u + v);
                assert_eq!(SeedStreams::of_small_rank(m, u, v), semigroup.streams(), "{m} {u} {v}");
            }
        }
    }
}

#[test]
fn streams_and_right_generators_pass_from_parent_to_child() {
    for semigroup in all_up_to(13) {
        assert_eq!(SeedStreams::of(&semigroup.node()), semigroup.streams(), "{:?}", semigroup.0);
        let generators = semigroup.right_generators().into_iter();
        let expected: u128 = generators.map(|x| bit(x - semigroup.conductor())).sum();
        assert_eq!(rgd::right_generators(&semigroup.node()), expected, "{:?}", semigroup.0);
    }
}

#[test]
fn the_formulas_count_three_generations_from_seeds_and_from_holes() {
    for semigroup in with_three_left_elements(12) {
        let expected = [1, 2, 3].map(|levels| semigroup.descendants(levels));
        let holes = !semigroup.node().monoid.wide_window(semigroup.conductor());
        assert_eq!(generations(&semigroup, semigroup.streams().seeds), expected);
        assert_eq!(generations(&semigroup, holes), expected);
    }
}

#[test]
fn the_worked_examples_of_the_seeds_paper_hold() {
    // Examples 1, 2, 5 and 10. The paper's gap stream starts at the integer 1.
    let semigroup = GapList::from_members(&[3, 6], 8);
    let streams = SeedStreams::of(&semigroup.node());
    assert_eq!(digits(streams.gaps >> 1, 8), "11011010");
    assert_eq!(digits(streams.seeds, 8), "10110111");
    assert_eq!(generations(&semigroup, streams.seeds), [2, 3, 3]);
    // Figure 7.
    let semigroup = GapList::from_members(&[8, 16, 18, 19, 24, 26, 27], 30);
    let seeds = SeedStreams::of(&semigroup.node()).seeds;
    assert_eq!(generations(&semigroup, seeds), [1, 2, 3].map(|n| semigroup.descendants(n)));
}

#[test]
fn the_seed_stream_is_the_table_of_seeds_row_after_row() {
    for semigroup in all_up_to(10) {
        let conductor = semigroup.conductor();
        let members: Vec<usize> = semigroup.left().into_iter().chain([conductor]).collect();
        let mut table = String::new();
        for row in members.windows(2) {
            // x is a seed of the order of a member if their sum is no sum of two between them.
            for x in conductor..conductor + row[1] - row[0] {
                let splits = |a: usize| semigroup.has(a) && semigroup.has(x + row[0] - a);
                table.push(if (row[0] + 1..x).any(splits) { '0' } else { '1' });
            }
        }
        assert_eq!(digits(SeedStreams::of(&semigroup.node()).seeds, conductor), table);
    }
}

#[test]
fn ordinary_and_pseudo_ordinary_semigroups_have_the_papers_offspring() {
    let walked = |semigroup: &GapList| {
        let next = |level: &Vec<Prefix>| Some(level.iter().flat_map(Prefix::children).collect());
        let levels = std::iter::successors(Some(vec![semigroup.node()]), next);
        let sizes: Vec<usize> = levels.skip(1).take(3).map(|level| level.len()).collect();
        assert_eq!(sizes, [1, 2, 3].map(|levels| semigroup.descendants(levels)));
        sizes
    };
    let triples = |n: usize| n * (n - 1) * n.saturating_sub(2) / 6;
    for m in 2..14 {
        // The walk meets the ordinary child under the next multiplicity, so only `GapList` has it.
        let ordinary = [1, 2, 3].map(|levels| GapList::from_members(&[], m).descendants(levels));
        let extra = if m < 4 { 1 } else { 3 };
        assert_eq!(ordinary, [m, m * (m - 1) / 2 + 3, triples(m) + 3 * m + extra]);
        for u in 2..=m {
            let strong = u - usize::from(m < 2 * u);
            let late = usize::from(u == m || 2 * u != m)
                + 2 * usize::from(u + 1 < m && 2 * u + 1 != m)
                + usize::from(u + 1 == m);
            assert_eq!(
                walked(&GapList::from_members(&[m], m + u)),
                [m - 1, (m - 1) * (m - 2) / 2 + strong, triples(m - 1) + strong * (m - 2) + late]
            );
        }
    }
}

fn bounds<M: ClassicAlgorithm>(genus: usize, by: Option<&str>) -> WalkBounds {
    let selection = PlainSelection { genus: Some(genus as u32), ..PlainSelection::default() };
    WalkBounds::new(
        selection,
        by.map(|by| by.parse::<Breakdown>().unwrap().invariants()).unwrap_or_default(),
        M::LAST_GENUS_ONLY,
    )
}

#[test]
fn counting_holes_is_the_rule_of_the_gcd_and_the_shrinking() {
    for semigroup in with_three_left_elements(10) {
        let left = semigroup.left();
        let gcd = left.iter().copied().fold(0, num_integer::gcd);
        let mut shrinking = vec![true];
        for x in 1..400 {
            let is_sum = |&a: &usize| a / gcd <= x && shrinking[x - a / gcd];
            shrinking.push(left[1..].iter().any(is_sum));
        }
        let genus_of_shrinking = shrinking.iter().filter(|&&is_member| !is_member).count();
        for levels in 0..5 {
            let genus = semigroup.0.len() + levels;
            let is_kept = bounds::<Unleaved>(genus, None).enters(&semigroup.node());
            assert_eq!(is_kept, gcd > 1 || genus_of_shrinking >= genus);
            assert_eq!(is_kept, semigroup.descendants(levels) > 0);
        }
    }
}

fn tally_by_recursion(bounds: &WalkBounds, node: &Prefix, tally: &mut Tally) {
    bounds.tally_own(node, tally);
    if node.genus < bounds.genus {
        node.children().for_each(|child| tally_by_recursion(bounds, &child, tally));
    }
}

/// A random node with descendants of the genus, a few thousand of them at most.
fn random_node(genus: usize, random: &mut fastrand::Rng) -> Prefix {
    let unleaved = bounds::<Unleaved>(genus, None);
    let mut node = Prefix::of_multiplicity(random.usize(2..genus - 4), 2 * genus + 2);
    let keep_chance = random.f64() * 0.7;
    while node.cursor != node.conductor
        || node.conductor - node.genus < 3
        || size::descendants(&node, 2 * genus, genus - node.genus) > 3000.0
    {
        let hole = node.holes(2 * genus).next().unwrap();
        let mut kept = node;
        kept.keep(hole);
        if unleaved.enters(&kept) && random.f64() < keep_chance {
            node = kept;
        } else {
            node.remove(hole);
        }
        if node.genus == genus {
            return random_node(genus, random);
        }
    }
    node
}

fn check_deep_subtrees<M: ClassicAlgorithm>() {
    let mut random = fastrand::Rng::with_seed(2023);
    for genus in [20, 63, 64, 65, 66, 80, 100, 127, 128] {
        let nodes: Vec<Prefix> = (0..60).map(|_| random_node(genus, &mut random)).collect();
        for by in [None, Some("frobenius"), Some("frobenius,embedding_dimension,type")] {
            let bounds = bounds::<M>(genus, by);
            let mut expected = Tally::default();
            nodes.iter().for_each(|node| tally_by_recursion(&bounds, node, &mut expected));
            assert!(expected.iter().any(|(key, _)| key[1] == genus as i64));
            for simd in Simd::available() {
                let mut counter = ClassicKernel::<M>::new(bounds, simd);
                nodes.iter().for_each(|node| counter.count_subtree(node, 0.0));
                assert!(counter.drain() == expected, "genus {genus}, by {by:?}, {simd}");
            }
        }
    }
}

#[test]
fn seeds_is_exact_on_deep_subtrees() {
    check_deep_subtrees::<Seeds>();
}

#[test]
fn unleaved_is_exact_on_deep_subtrees() {
    check_deep_subtrees::<Unleaved>();
}

#[test]
fn rgd_is_exact_on_deep_subtrees() {
    check_deep_subtrees::<Rgd>();
}
