//! Cuts tasks into parts, and says what share of the work each part is.

use super::sample::{SamplePoint, sample, total_cost};
use super::{Path, Task, Tree};

/// A piece of a task.
#[derive(Debug, Clone, PartialEq)]
pub struct WeightedTask {
    pub task: Task,
    /// Its estimated share of that task's work. The shares of all the pieces add up to 1.
    pub share: f64,
}

impl WeightedTask {
    /// The tasks, with equal shares.
    pub(crate) fn evenly(tasks: &[Task]) -> Vec<Self> {
        let share = 1.0 / tasks.len() as f64;
        tasks.iter().map(|task| Self { task: task.clone(), share }).collect()
    }
}

/// Neighbouring (m, u, F) subtrees of one class are planned as one task until together they reach
/// this share of the job: most are far too small to be worth a row each.
const LEAST_SHARE: f64 = 1.0 / 4096.0;
/// And until they hold this many points. With fewer, the heaviest tasks would be the most
/// overestimated ones, and progress would run ahead of the work.
const LEAST_POINTS: f64 = 32.0;
const FEWEST_POINTS: usize = 256;
/// Progress is still reported in steps of this size.
const JOINED_SHARE: f64 = 1.0 / 64.0;
/// The share that is spread evenly, so that a part that no point fell into still has some.
const EVEN_SHARE: f64 = 1e-3;

/// The first tasks of a job, heaviest first. None reaches across two nodes of depth 2.
pub(super) fn plan<T: Tree>(tree: &T) -> Vec<WeightedTask> {
    let whole = Task::whole();
    let rough = sample(tree, &whole, FEWEST_POINTS);
    // A point takes some tens of microseconds, so this spends a small part of the job's time.
    let points = match (total_cost(&rough) / 2e6).min(131_072.0) as usize {
        ..=FEWEST_POINTS => rough,
        size => sample(tree, &whole, size),
    };
    let least_cost = LEAST_SHARE.max(LEAST_POINTS / points.len() as f64) * total_cost(&points);

    let mut cuts: Vec<Path> = classes(tree).skip(1).collect();
    let mut gathered = 0.0;
    let subtree = |point: &SamplePoint| point.path[..point.path.len().min(3)].to_vec();
    for group in points.chunk_by(|a, b| subtree(a) == subtree(b)) {
        gathered += total_cost(group);
        if gathered >= least_cost {
            cuts.push(subtree(&group[0]));
            gathered = total_cost(group);
        }
    }
    cuts.sort_unstable();
    let mut parts = weigh(whole.cut(cuts), &points);
    parts.sort_by(|a, b| b.share.total_cmp(&a.share));
    parts
}

/// The same plan with its small neighbouring parts joined, heaviest first. One process has no use
/// for a part for each class, and each part ends by turning its terms into a tally.
pub(crate) fn joined(mut parts: Vec<WeightedTask>) -> Vec<WeightedTask> {
    parts.sort_by(|a, b| a.task.cmp(&b.task));
    parts.dedup_by(|later, earlier| {
        let share = earlier.share + later.share;
        let both = earlier.task.join(&later.task).filter(|_| share <= JOINED_SHARE);
        both.map(|task| *earlier = WeightedTask { task, share }).is_some()
    });
    parts.sort_by(|a, b| b.share.total_cmp(&a.share));
    parts
}

/// The paths of the nodes at depth 2, in order.
pub(super) fn classes<T: Tree>(tree: &T) -> impl Iterator<Item = Path> {
    let children = |node: &T::Node| {
        let mut children = Vec::new();
        tree.children(node, &mut children);
        children.into_iter()
    };
    children(&tree.root())
        .flat_map(move |(first, node)| children(&node).map(move |(second, _)| vec![first, second]))
}

/// At most `count` parts of about equal work, in order.
pub(super) fn split<T: Tree>(tree: &T, task: &Task, count: usize) -> Vec<WeightedTask> {
    if count <= 1 {
        return vec![WeightedTask { task: task.clone(), share: 1.0 }];
    }
    let points = sample(tree, task, (8 * count).clamp(128, 1 << 19));
    let cost_of_part = total_cost(&points) / count as f64;
    let mut cuts = Vec::new();
    let (mut passed, mut part) = (0.0, 0);
    for point in &points {
        let middle = ((passed + point.cost / 2.0) / cost_of_part) as usize;
        if middle.min(count - 1) > part && passed > 0.0 {
            cuts.push(point.path.clone());
            part = middle;
        }
        passed += point.cost;
    }
    weigh(task.cut(cuts), &points)
}

/// The front of `task` up to where a walk stopped, and the rest with its share of the work.
pub(super) fn cut_at<T: Tree>(
    tree: &T,
    task: &Task,
    stop: Option<Path>,
) -> (Task, Option<WeightedTask>) {
    let Some(stop) = stop else { return (task.clone(), None) };
    let parts = weigh(task.cut([stop]), &sample(tree, task, 256));
    let [front, rest] = parts.try_into().expect("a walk stops inside its task");
    (front.task, Some(rest))
}

/// The tasks of each of `count` shards, in order. Each takes pieces from all over the tree, so
/// that errors in the guessed work cancel. A small tree leaves some shards with none.
pub(crate) fn shards<T: Tree>(tree: &T, count: usize) -> Vec<Vec<Task>> {
    let pieces_each = if count == 1 { 1 } else { (16_384 / count).clamp(4, 16) };
    let mut shards = vec![Vec::new(); count];
    for (index, piece) in split(tree, &Task::whole(), count * pieces_each).into_iter().enumerate() {
        shards[index % count].push(piece.task);
    }
    shards
}

/// `pieces` and `points` are in order and cover the same task.
fn weigh(pieces: Vec<Task>, mut points: &[SamplePoint]) -> Vec<WeightedTask> {
    let total = total_cost(points);
    let even = 1.0 / pieces.len() as f64;
    let mut weigh_next = |task: Task| {
        let (own, later) = points.split_at(points.partition_point(|p| task.holds(&p.path)));
        points = later;
        let sampled = if total > 0.0 { total_cost(own) / total } else { even };
        WeightedTask { task, share: (1.0 - EVEN_SHARE) * sampled + EVEN_SHARE * even }
    };
    pieces.into_iter().map(&mut weigh_next).collect()
}
