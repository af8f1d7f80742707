use super::*;
use staircase::Staircases;

const ORDERS: [Order; 3] = [Order::Lex, Order::Graded, Order::Relaxed];

/// Counts a job from the nodes at which `goes_deeper` first says no, whatever their cost.
fn count_from_cut<M: RankCounter>(
    search: &ByRank<M>,
    mut goes_deeper: impl FnMut(usize) -> bool,
) -> Tally {
    let mut kernel = search.kernel(Simd::best());
    let (mut stack, mut children) = (vec![(0, search.root())], Vec::new());
    while let Some((depth, node)) = stack.pop() {
        if !search.is_light(&node) || goes_deeper(depth) {
            search.children(&node, &mut children);
        }
        if children.is_empty() {
            search.count(&mut kernel, &node);
        }
        assert!(children.is_sorted_by(|left, right| left.0 < right.0));
        stack.extend(children.drain(..).map(|(_, child)| (depth + 1, child)));
    }
    search.drain(&mut kernel).unwrap()
}

fn check_every_cut<M: RankCounter>(dimension: u32, genus: usize, order: Order, expected: &Tally) {
    let search = ByRank::<M>::new(dimension, genus, order);
    let mut random = fastrand::Rng::with_seed(genus as u64);
    let case = format!("dimension {dimension}, genus {genus}, {order:?}");
    assert_eq!(&count_from_cut(&search, |_| false), expected, "{case}, by the kernel");
    assert_eq!(&count_from_cut(&search, |_| true), expected, "{case}, by the tree alone");
    assert_eq!(&count_from_cut(&search, |_| random.u8(..4) > 0), expected, "{case}, by both");
    assert!(crate::job::JobKind::admits(&search, expected));
}

#[test]
fn every_method_gives_the_same_counts_under_every_order_wherever_it_is_cut() {
    for (dimension, genus) in [(1, 0), (1, 1), (3, 1), (3, 2), (1, 16), (2, 9), (3, 7), (6, 5)] {
        let oracle = ByRank::<tree::GenusTree>::new(dimension, genus, Order::Lex);
        let expected = count_from_cut(&oracle, |_| false);
        for order in ORDERS {
            check_every_cut::<Staircases>(dimension, genus, order, &expected);
            check_every_cut::<tree::GenusTree>(dimension, genus, order, &expected);
            check_every_cut::<ordinarization::Ordinarization>(dimension, genus, order, &expected);
        }
    }
}

#[test]
fn the_kernel_agrees_with_the_tree_of_decisions_on_larger_jobs() {
    for ((dimension, genus), order) in [(2, 16), (4, 11), (9, 9)].into_iter().zip(ORDERS) {
        let search = ByRank::<Staircases>::new(dimension, genus, order);
        assert_eq!(count_from_cut(&search, |_| true), count_from_cut(&search, |_| false));
    }
}

#[test]
fn the_size_of_a_universe_is_known_in_advance() {
    for (dimension, genus) in [(1, 1), (2, 21), (3, 13), (7, 7)] {
        let universe = Universe::new(dimension, genus, Order::Graded);
        assert_eq!(universe.len() as u64, Universe::size(dimension, genus));
    }
}

#[test]
fn the_limits_are_the_documented_ones() {
    let limits =
        [1, 2, 3, 4, 5, 6, 8, 10, 16, 17, 100, 1000, 1_000_000, u32::MAX].map(greatest_genus);
    assert_eq!(limits, [60, 60, 57, 48, 43, 39, 35, 32, 17, 16, 16, 11, 5, 3]);
}
