//! Cuts ranges that were counted elsewhere out of a job's open tasks.

use std::collections::{BTreeSet, HashMap};

use gapcount::cluster::{Tally, Task, check_tiling};

use crate::records::{Batch, Machine, OpenTask, Stored, TaskResult, Ticket, divide};

pub struct CountedRange {
    pub task: Task,
    pub tally: Tally,
    pub machine: Machine,
    pub cpu_microseconds: u64,
}

/// The places of the items that overlap `task`. They are in order, and do not overlap each other.
fn touching<T>(items: &[T], range: impl Fn(&T) -> &Task, task: &Task) -> std::ops::Range<usize> {
    let overlaps = |item: &T| range(item).common(task).is_some();
    let start = items.partition_point(|item| range(item) < task && !overlaps(item));
    start..start + items[start..].iter().take_while(|item| overlaps(item)).count()
}

/// The batch that stores every range of which nothing is counted yet. `ranges` are in order.
pub fn fit_ranges(stored: &Stored, ranges: Vec<CountedRange>) -> Batch {
    let mut open: Vec<_> = stored.tasks.iter().filter(|task| task.ticket.is_first()).collect();
    open.sort_unstable_by_key(|task| &task.ticket.task);
    let (mut taken, mut touched) = (Vec::<CountedRange>::new(), BTreeSet::new());
    for range in ranges {
        let places = touching(&open, |task| &task.ticket.task, &range.task);
        let common = |task: &&OpenTask| task.ticket.task.common(&range.task);
        let cover: Vec<_> = open[places.clone()].iter().filter_map(common).collect();
        let is_free = taken.last().is_none_or(|last| last.task.common(&range.task).is_none());
        if is_free && check_tiling(&range.task, &cover).is_ok() {
            taken.push(range);
            touched.extend(places);
        }
    }

    let (mut batch, mut shares) = (Batch::default(), vec![0; taken.len()]);
    for task in touched.into_iter().map(|place| open[place]) {
        let ranges_in = |task: &Task| touching(&taken, |range| &range.task, task);
        let whole = &task.ticket.task;
        let pieces = whole.cut_by(taken[ranges_in(whole)].iter().map(|range| &range.task));
        // Nothing tells how the work lies within one task.
        for (share, piece) in divide(task.share, &vec![1.0; pieces.len()]).into_iter().zip(pieces) {
            match ranges_in(&piece).next() {
                Some(place) => shares[place] += share,
                None => {
                    let id = stored.last_task + 1 + batch.opened.len() as u64;
                    let ticket = Ticket::first(piece);
                    batch.opened.push(OpenTask { id, ticket, share, set_aside: None });
                }
            }
        }
        batch.closed.push(task.clone());
    }

    let mut machines: HashMap<_, _> =
        stored.machines.iter().map(|(id, machine)| (machine.clone(), *id)).collect();
    for ((range, share), id) in taken.into_iter().zip(shares).zip(stored.last_result + 1..) {
        let machine = *machines.entry(range.machine).or_insert_with_key(|machine| {
            batch.machines.push((machine.new_id(), machine.clone()));
            machine.new_id()
        });
        batch.imported.push(id);
        batch.results.push(TaskResult {
            id,
            ticket: Ticket::first(range.task),
            share,
            tally: range.tally,
            machine,
            cpu_microseconds: range.cpu_microseconds,
            wall_microseconds: range.cpu_microseconds,
            confirms: false,
            is_bound: true,
        });
    }
    batch
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against sets of leaves, on a line of twelve with some counted already.
    #[test]
    fn just_the_uncounted_ranges_are_taken_and_no_leaf_or_share_is_lost() {
        let task = |from: usize, to: usize| format!("{from}-{to}").parse::<Task>().unwrap();
        let leaves = |range: &Task| -> Vec<usize> {
            (0..12).filter(|&leaf| task(leaf, leaf + 1).common(range).is_some()).collect()
        };
        let machine = Machine { host: "node".into(), build: "1".into(), simd: "avx2".into() };
        let (mut random, mut results) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..1000 {
            let cuts: Vec<_> =
                (0..=12).filter(|cut| cut % 12 == 0 || random.u8(..3) == 0).collect();
            let open = |(ends, id): (&[usize], u64)| {
                let ticket = Ticket::first(task(ends[0], ends[1]));
                OpenTask { id, ticket, share: 1000 + id, set_aside: None }
            };
            let tasks = cuts.windows(2).zip(1..).map(open).filter(|_| random.u8(..4) > 0).collect();
            let stored = Stored { tasks, last_task: 12, ..Stored::default() };
            let mut ranges: Vec<_> =
                (0..4).map(|_| (random.usize(..12), random.usize(1..6))).collect();
            ranges.sort_unstable();
            let ranges: Vec<_> =
                ranges.iter().map(|&(from, size)| task(from, 12.min(from + size))).collect();

            let before: Vec<_> =
                stored.tasks.iter().flat_map(|open| leaves(&open.ticket.task)).collect();
            let (mut free, mut expected) = (before.clone(), ranges.clone());
            expected.retain(|range| {
                let is_free = leaves(range).iter().all(|leaf| free.contains(leaf));
                free.retain(|leaf| !is_free || !leaves(range).contains(leaf));
                is_free
            });
            let counted = |task| CountedRange {
                task,
                tally: Tally::default(),
                machine: machine.clone(),
                cpu_microseconds: 1,
            };
            let batch = fit_ranges(&stored, ranges.into_iter().map(counted).collect());
            assert!(batch.results.iter().map(|result| &result.ticket.task).eq(&expected));

            let stays = |open: &&OpenTask| batch.closed.iter().all(|closed| closed.id != open.id);
            let after: Vec<_> = stored.tasks.iter().filter(stays).chain(&batch.opened).collect();
            let mut left: Vec<_> =
                after.iter().flat_map(|open| leaves(&open.ticket.task)).collect();
            left.sort_unstable();
            assert_eq!(left, free);
            let shares = after.iter().map(|open| open.share);
            let total: u64 = shares.chain(batch.results.iter().map(|result| result.share)).sum();
            assert_eq!(total, stored.tasks.iter().map(|open| open.share).sum::<u64>());
            results += batch.results.len();
        }
        assert!(results > 1000);
    }
}
