//! Each kernel against the plain one, on nodes from every kind of class.

use super::classes::{Class, least_genus};
use super::kernel::ClassNode;
use super::subclass::Subclass;
use super::*;
use super::{
    joint::Partial, mixed::MixedKernel, plain::PlainKernel, tuned::TunedKernel,
    two_gaps::TwoGapsKernel,
};
use crate::engine::simd::Simd;

fn counted<K: ClassKernel>(kernel: &mut K, nodes: &[K::Node]) -> Vec<u128> {
    nodes.iter().for_each(|node| kernel.count(node));
    kernel.take_counts(nodes[0].class())
}

/// Goes down from the root, to children drawn by their cost, until the node is small.
fn random_node(
    random: &mut fastrand::Rng,
    class: Class,
    is_small: impl Fn(&Subclass) -> bool,
) -> Subclass {
    let mut node = Subclass::root(class);
    // Drawing by a lower power of the cost reaches the sparse and the dense lower halves too.
    let power = [1.0, 0.5, 0.1][random.usize(..3)];
    while !is_small(&node) {
        let mut children = Vec::new();
        node.children(|_, child| children.push((child, PlainKernel::cost(&child).powf(power))));
        let mut spot = random.f64() * children.iter().map(|(_, weight)| weight).sum::<f64>();
        let drawn = children.iter().find(|(_, weight)| {
            spot -= weight;
            spot <= 0.0
        });
        let Some(&(child, _)) = drawn else { break };
        node = child;
    }
    node
}

fn check_random_nodes(frobenius: std::ops::RangeInclusive<u32>, most_cost: f64, rounds: usize) {
    let mut random = fastrand::Rng::with_seed(u64::from(*frobenius.start()));
    let mut kernels: Vec<_> = Simd::available()
        .into_iter()
        .map(|s| {
            (
                s,
                TunedKernel::new(s),
                MixedKernel::new(s),
                TwoGapsKernel::new(s),
                JointKernel::new(s),
            )
        })
        .collect();
    let mut compared = 0;
    while compared < rounds {
        let frobenius = random.u32(frobenius.clone());
        let deepest = if random.bool() { frobenius / 6 } else { 2 };
        let multiplicity = random.u32(deepest.max(2)..=(frobenius + 1) / 3);
        if frobenius.is_multiple_of(multiplicity) {
            continue;
        }
        let genus = if frobenius > 240 { 128 } else { frobenius };
        let most_budget = (genus - least_genus(frobenius)).min([4, 20, 128][random.usize(..3)]);
        let class = Class { multiplicity, frobenius, budget: random.u32(..=most_budget) };
        let is_small = |node: &Subclass| {
            PlainKernel::cost(node) <= most_cost && cost::is_within(node, u32::MAX, most_cost)
        };
        let nodes = [(); 2].map(|()| random_node(&mut random, class, is_small));
        let plain = counted(&mut PlainKernel::default(), &nodes);
        assert!(plain.iter().any(|&count| count > 0));
        for (simd, tuned, mixed, two_gaps, joint) in &mut kernels {
            assert_eq!(counted(tuned, &nodes), plain, "{simd}: {nodes:?}");
            assert_eq!(counted(mixed, &nodes), plain, "{simd}: {nodes:?}");
            assert_eq!(counted(two_gaps, &nodes), plain, "{simd}: {nodes:?}");
            if nodes.iter().all(|node| {
                node.chosen + node.free == 0 && Partial::of(node).open_high() == node.open
            }) {
                assert_eq!(
                    counted(joint, &nodes.map(|node| Partial::of(&node))),
                    plain,
                    "{simd}: {nodes:?}"
                );
            }
        }
        compared += 1;
    }
}

#[test]
fn classes_within_one_window() {
    check_random_nodes(5..=80, 1e6, 400);
}

#[test]
fn classes_within_64_bits() {
    check_random_nodes(81..=128, 1e6, 400);
}

#[test]
fn classes_wider_than_64_bits() {
    check_random_nodes(129..=255, 5e5, 600);
}

#[test]
fn batches_of_many_blocks() {
    check_random_nodes(100..=200, 3e7, 20);
}

#[test]
fn the_widest_classes() {
    check_random_nodes(236..=255, 3e5, 200);
}

/// Only a node with many candidates has a long core, and it is too large for the plain version.
#[test]
fn large_nodes_have_the_same_count_by_two_gaps() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut listing = TunedKernel::new(Simd::best());
    let mut kernels: Vec<_> = Simd::available().into_iter().map(TwoGapsKernel::new).collect();
    let mut past_the_window = 0;
    while past_the_window < 40 {
        let frobenius = random.u32(100..=235);
        let multiplicity = random.u32(frobenius / 6..=(frobenius + 1) / 3);
        let class = Class { multiplicity, frobenius, budget: random.u32(..=10) };
        if frobenius.is_multiple_of(multiplicity) {
            continue;
        }
        let is_small = |node: &Subclass| cost::cautious_cost(node, tuned::window_base(class)) < 4e6;
        let node = random_node(&mut random, class, is_small);
        let expected = counted(&mut listing, &[node]);
        for kernel in &mut kernels {
            assert_eq!(counted(kernel, &[node]), expected, "{node:?}");
        }
        let undecided = (class.half() + 1).saturating_sub(node.candidates.trailing_zeros());
        past_the_window += u32::from(multiplicity > 36 && undecided > 18);
    }
}

#[test]
fn a_core_of_64_positions_is_counted() {
    // The first class leaves y = 65 to the joint search, and the second has its longest core.
    for (multiplicity, frobenius) in [(65, 196), (64, 193)] {
        let root = Subclass::root(Class { multiplicity, frobenius, budget: 1 });
        let expected = counted(&mut JointKernel::new(Simd::best()), &[Partial::of(&root)]);
        assert_eq!(
            counted(&mut TwoGapsKernel::new(Simd::best()), &[root]),
            expected,
            "F = {frobenius}"
        );
    }
}

/// With a budget of 1, the joint search takes its general steps.
#[test]
fn irreducible_counts_are_the_first_of_those_with_a_budget() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut joint = JointKernel::<joint::Double>::new(Simd::best());
    let mut compared = 0;
    while compared < 120 {
        let frobenius = random.u32(20..=500);
        let multiplicity = random.u32(3..=(frobenius + 1) / 3);
        if frobenius.is_multiple_of(multiplicity) {
            continue;
        }
        let mut node = Partial::root(Class { multiplicity, frobenius, budget: 0 });
        // Few members leave large graphs, which fall into parts.
        let one_in = random.u32(2..20);
        while JointKernel::cost(&node) > 6e4 {
            let mut children = Vec::new();
            node.children(|_, child| children.push(child));
            let Some(last) = children.len().checked_sub(1) else { break };
            node = children[if random.u32(..one_in) == 0 { last } else { 0 }];
        }
        let irreducible = counted(&mut joint, &[node]);
        node.class.budget = 1;
        assert_eq!(irreducible, counted(&mut joint, &[node])[..1], "{node:?}");
        compared += 1;
    }
}

#[test]
fn the_self_test_reaches_every_method() {
    let methods = plain_count::SELF_TESTS.map(|(genus, multiplicity, frobenius)| {
        let frobenius = frobenius.unwrap_or(2 * genus - 21);
        let budget = genus - least_genus(frobenius);
        mixed::KernelChoice::of(&Subclass::root(Class { multiplicity, frobenius, budget }))
    });
    for method in
        [mixed::KernelChoice::Joint, mixed::KernelChoice::TwoGaps, mixed::KernelChoice::Listing]
    {
        assert!(methods.contains(&method), "{method:?}");
    }
    let half = mixed::tangled_half();
    assert!(matches!(tuned::Sparseness::of(&half), Some(tuned::Sparseness::Tangled)));
    assert!(tuned::Busiest::new().accept(&half));
    assert!(Simd::available().into_iter().all(MixedKernel::passes_own_test));
}

#[test]
fn no_large_class_of_small_multiplicity_is_light() {
    for multiplicity in 8..=30 {
        let root = Subclass::root(Class { multiplicity, frobenius: 239, budget: 119 });
        assert!(
            !TunedKernel::is_light(&root) && !PlainKernel::is_light(&root),
            "m = {multiplicity}"
        );
        assert!(
            !MixedKernel::is_light(&root) && !TwoGapsKernel::is_light(&root),
            "m = {multiplicity}"
        );
    }
}

/// The plain version would take far too long on these, so three methods face each other.
#[test]
fn sparse_lower_halves_have_one_count_by_every_method() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut narrow, mut joint) = (TunedKernel::new(Simd::best()), JointKernel::new(Simd::best()));
    let mut busiest = tuned::Busiest::new();
    let (mut with_busiest, mut with_narrow) = (0, 0);
    while with_busiest < 200 || with_narrow < 200 {
        let frobenius = random.u32(70..=190);
        let multiplicity = random.u32(9..=frobenius / 3);
        if frobenius.is_multiple_of(multiplicity) {
            continue;
        }
        let budget = random.u32(15..=frobenius - least_genus(frobenius));
        let class = Class { multiplicity, frobenius, budget };
        let mut half = Subclass::root(class);
        for _ in 0..random.usize(2..9) {
            let next = random.choice(
                crate::engine::bits::positions(half.candidates).take(12).collect::<Vec<_>>(),
            );
            half = next.and_then(|next| half.with_generator(next)).unwrap_or(half);
        }
        half.candidates = 0;
        for _ in 0..random.usize(..3) {
            if let Some((_, chosen, left_out)) = half.decide_position() {
                half = chosen.filter(|_| random.bool()).unwrap_or(left_out);
            }
        }
        if tuned::Sparseness::of(&half).is_none() || TunedKernel::cost(&half) > 3e7 {
            continue;
        }
        joint.count_half(&half);
        let expected = joint.take_counts(class);
        for simd in Simd::available() {
            if busiest.accept(&half) {
                let mut counts = vec![0; expected.len()];
                busiest.count(simd, class);
                busiest.add_to(&mut counts);
                assert_eq!(counts, expected, "{simd}: {half:?}");
                with_busiest += 1;
            }
        }
        if with_narrow < 200 && TunedKernel::cost(&half) < 3e6 {
            assert_eq!(counted(&mut narrow, &[half]), expected, "{half:?}");
            with_narrow += 1;
        }
    }
}

#[test]
fn the_joint_search_is_the_same_in_either_word_and_over_any_children() {
    fn grandchildren<N: ClassNode>(
        node: N,
        depth: u32,
        found: &mut Vec<(Vec<u16>, N)>,
        path: &[u16],
    ) {
        let mut children = Vec::new();
        node.children(|step, child| children.push((step, child)));
        if depth == 0 || children.is_empty() {
            return found.push((path.to_vec(), node));
        }
        for (step, child) in children {
            grandchildren(child, depth - 1, found, &[path, &[step]].concat());
        }
    }
    let (mut narrow, mut wide) =
        (JointKernel::<u128>::new(Simd::best()), JointKernel::<joint::Double>::new(Simd::best()));
    for (multiplicity, frobenius, budget) in [(17, 64, 31), (21, 62, 6), (12, 83, 3), (33, 150, 0)]
    {
        let class = Class { multiplicity, frobenius, budget };
        let (mut narrow_nodes, mut wide_nodes) = (Vec::new(), Vec::new());
        grandchildren(Partial::<u128>::root(class), 6, &mut narrow_nodes, &[]);
        grandchildren(Partial::<joint::Double>::root(class), 6, &mut wide_nodes, &[]);
        let (paths, narrow_nodes): (Vec<_>, Vec<_>) = narrow_nodes.into_iter().unzip();
        let (wide_paths, wide_nodes): (Vec<_>, Vec<_>) = wide_nodes.into_iter().unzip();
        assert!(paths.len() > 8 && paths == wide_paths);
        let listed = counted(&mut TunedKernel::new(Simd::best()), &[Subclass::root(class)]);
        assert_eq!(counted(&mut narrow, &narrow_nodes), listed, "{class:?}");
        assert_eq!(counted(&mut wide, &wide_nodes), listed, "{class:?}");
    }
}
