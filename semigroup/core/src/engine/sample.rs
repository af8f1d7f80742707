//! Finds where a task's work lies without doing it.
//!
//! Subtrees differ in size by many orders of magnitude, so neither counting nodes nor one random
//! descent says much. Here a population of nodes goes down the tree together, a level at a time.
//! When it grows too large, a cheap node survives with a chance in proportion to its guessed cost
//! and then stands in for those that were dropped. That keeps the expected total right however
//! poor the guesses near the root are.
//!
//! Only basic arithmetic is used, so the result is the same on every machine.

use super::{Path, Task, Tree, task::Overlap};

/// About how many may be held at a time, unless more points are asked for. It bounds the memory.
const MOST_PARTICLES: f64 = 131_072.0;

/// A light node that stands for `cost` nanoseconds of the work around it.
pub(super) struct SamplePoint {
    pub path: Path,
    pub cost: f64,
}

/// One node of the population.
struct Particle<Node> {
    path: Path,
    node: Node,
    /// How many nodes like this one it stands for.
    weight: f64,
    cost: f64,
    inside: bool,
    childless: bool,
}

/// Systematic resampling: passes on one particle for each `quantum` of cost, in order.
struct Resampler {
    quantum: f64,
    filled: f64,
}

impl Resampler {
    /// The factor by which a surviving particle's weight grows.
    fn pass(&mut self, cost: f64) -> Option<f64> {
        if cost >= self.quantum {
            return Some(1.0);
        }
        self.filled += cost / self.quantum;
        (self.filled >= 1.0).then(|| {
            self.filled -= 1.0;
            self.quantum / cost
        })
    }
}

/// About `size` points of `task`, in order. A small task's light nodes are opened to get that many.
pub(super) fn sample<T: Tree>(tree: &T, task: &Task, size: usize) -> Vec<SamplePoint> {
    draw(tree, task, size, true)
}

/// At most about `size` of the very nodes that a walk of the job counts. A node's guess is not the
/// sum of its children's, so only these can be compared with timed walks.
pub(super) fn sample_as_walked<T: Tree>(tree: &T, size: usize) -> Vec<SamplePoint> {
    draw(tree, &Task::whole(), size, false)
}

fn draw<T: Tree>(tree: &T, task: &Task, size: usize, open_light: bool) -> Vec<SamplePoint> {
    let size = (size / T::POINT_COST).max(128);
    let (path, node) = (Path::new(), tree.root());
    let root = Particle { path, node, weight: 1.0, cost: 0.0, inside: false, childless: false };
    let mut particles = vec![root];
    let mut quantum = 0.0;
    let finer = (MOST_PARTICLES / size as f64).clamp(1.25, 8.0);
    for level in 0.. {
        let offset = |turn: usize| spread(2 * level + turn);
        // A first, finer resampling keeps a level's children from filling the memory.
        let mut fine = Resampler { quantum: quantum / finer, filled: offset(1) };
        let coarsest = if open_light { quantum } else { f64::INFINITY };
        if !descend(tree, task, &mut particles, coarsest, &mut fine) {
            break;
        }
        let inside = particles.iter().filter(|particle| particle.inside);
        quantum = inside.map(|particle| particle.weight * particle.cost).sum::<f64>() / size as f64;
        let mut resampler = Resampler { quantum, filled: offset(2) };
        particles.retain_mut(|particle| {
            !particle.inside
                || resampler
                    .pass(particle.weight * particle.cost)
                    .map(|f| particle.weight *= f)
                    .is_some()
        });
        particles.shrink_to_fit();
    }
    let points = particles.into_iter().filter(|particle| task.holds(&particle.path));
    points.map(|p| SamplePoint { path: p.path, cost: p.weight * p.cost }).collect()
}

/// Replaces the particles that are still too coarse by their children. False if there were none.
fn descend<T: Tree>(
    tree: &T,
    task: &Task,
    particles: &mut Vec<Particle<T::Node>>,
    coarsest: f64,
    resampler: &mut Resampler,
) -> bool {
    let mut moved = false;
    let mut children = Vec::new();
    for mut parent in std::mem::take(particles) {
        let fine_enough = parent.inside && parent.cost <= coarsest && tree.is_light(&parent.node);
        if !fine_enough && !parent.childless {
            tree.children(&parent.node, &mut children);
            parent.childless = children.is_empty();
        }
        if children.is_empty() {
            particles.push(parent);
            continue;
        }
        moved = true;
        for (step, node) in children.drain(..) {
            parent.path.push(step);
            let overlap = if parent.inside { Overlap::Inside } else { task.overlap(&parent.path) };
            let cost = tree.cost(&node).max(1.0);
            let factor = match overlap {
                Overlap::Inside => resampler.pass(parent.weight * cost),
                Overlap::Partial => Some(1.0),
                Overlap::Outside => None,
            };
            if let Some(factor) = factor {
                let (path, weight) = (parent.path.clone(), parent.weight * factor);
                let inside = overlap == Overlap::Inside;
                particles.push(Particle { path, node, weight, cost, inside, childless: false });
            }
            parent.path.pop();
        }
    }
    moved
}

/// Numbers from 0 to 1 that cover it evenly however few are taken: multiples of the golden ratio.
pub(super) fn spread(index: usize) -> f64 {
    (index as f64 * 0.618_033_988_749_895).fract()
}

pub(super) fn total_cost(points: &[SamplePoint]) -> f64 {
    points.iter().map(|point| point.cost).sum()
}
