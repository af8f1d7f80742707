//! Runs tasks on the threads of this process.

use super::{
    AnyCountedTree, Settings, Tally, Task, Tree, WeightedTask, plan, pool::Pool,
    traversal::traverse,
};
use crate::Error;
use cpu_time::ThreadTime;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A part runs at least this long before it is split, since a split takes time too.
const LEAST_SLICE: Duration = Duration::from_millis(20);
/// And at most this long, so that progress is reported.
const LONGEST_SLICE: Duration = Duration::from_secs(5);
const PARTS_PER_SPLIT: usize = 4;
/// A caller's own test may be slow, and then even a light node is too much for one thread.
const FIRST_PARTS_PER_THREAD: usize = 16;

/// The sum of the tallies of `parts`.
pub(crate) fn count_parts(
    tree: Arc<dyn AnyCountedTree>,
    parts: Vec<WeightedTask>,
    settings: &Settings,
) -> Result<Tally, Error> {
    let total = Mutex::new(Tally::default());
    count_slices(tree.clone(), parts, settings, &|_, tally, _| {
        let mut total = total.lock().unwrap_or_else(PoisonError::into_inner);
        total.merge(tally)?;
        tree.check_size(&total)
    })?;
    Ok(total.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// The tally and the CPU time of each of `tasks`, which are in order.
pub(crate) fn count_each(
    tree: Arc<dyn AnyCountedTree>,
    tasks: &[Task],
    settings: &Settings,
) -> Result<Vec<(Tally, Duration)>, Error> {
    let results = Mutex::new(vec![(Tally::default(), Duration::ZERO); tasks.len()]);
    count_slices(tree.clone(), WeightedTask::evenly(tasks), settings, &|counted, tally, time| {
        let place = tasks.partition_point(|task| task.start() <= counted.start()) - 1;
        let (sum, total_time) = &mut results.lock().unwrap_or_else(PoisonError::into_inner)[place];
        *total_time += time;
        sum.merge(tally)?;
        tree.check_size(sum)
    })?;
    Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// Takes a counted range, with its tally and its CPU time.
type CollectSlice<'a> = dyn Fn(&Task, &Tally, Duration) -> Result<(), Error> + Sync + 'a;

/// Counts `parts`, in ranges that each lie within one of them.
fn count_slices(
    tree: Arc<dyn AnyCountedTree>,
    parts: Vec<WeightedTask>,
    settings: &Settings,
    collect: &CollectSlice,
) -> Result<(), Error> {
    let start = || tree.clone().runner(settings.simd);
    let outcome = share_out(parts, settings, start, |runner, task, stop| {
        let began = ThreadTime::now();
        let slice = runner.run(task, stop)?;
        collect(&slice.counted, &slice.tally, began.elapsed())?;
        Ok(divide(slice.rest, |rest| tree.split(rest, PARTS_PER_SPLIT)))
    });
    outcome.map(drop)
}

/// Calls `visit` on the light nodes of `tasks`, in no fixed order, until it breaks. Each thread
/// has a value of its own from `start`, and those are the result.
pub(crate) fn visit_nodes<T: Tree, Value: Send>(
    tree: &T,
    tasks: &[Task],
    settings: &Settings,
    start: impl Fn() -> Value + Sync,
    visit: impl Fn(&mut Value, &T::Node) -> ControlFlow<()> + Sync,
) -> Result<Vec<Value>, Error> {
    let pieces = match settings.thread_count() {
        1 => 1,
        threads => (threads * FIRST_PARTS_PER_THREAD).div_ceil(tasks.len().max(1)),
    };
    let parts = WeightedTask::evenly(tasks).into_iter();
    let parts = parts.flat_map(|part| divide(Some(part), |task| plan::split(tree, task, pieces)));
    let is_over = AtomicBool::new(false);
    share_out(parts.collect(), settings, start, |value, task, stop| {
        let reached = traverse(tree, task, &mut || is_over.load(Relaxed) || stop(), &mut |node| {
            if is_over.load(Relaxed) || visit(value, node).is_break() {
                is_over.store(true, Relaxed);
            }
        });
        let (_, rest) = plan::cut_at(tree, task, reached.filter(|_| !is_over.load(Relaxed)));
        Ok(divide(rest, |rest| plan::split(tree, rest, PARTS_PER_SPLIT)))
    })
}

/// The pieces of a part, each with its share of what the part is a share of.
fn divide(
    part: Option<WeightedTask>,
    split: impl Fn(&Task) -> Vec<WeightedTask>,
) -> Vec<WeightedTask> {
    let Some(WeightedTask { task, share }) = part else { return Vec::new() };
    split(&task)
        .into_iter()
        .map(|piece| WeightedTask { share: piece.share * share, ..piece })
        .collect()
}

/// Gives each thread a value from `start`, and parts to `run` until none is left or one fails.
/// `run` works until it is told to stop, and returns what is left of its task.
fn share_out<Value: Send>(
    parts: Vec<WeightedTask>,
    settings: &Settings,
    start: impl Fn() -> Value + Sync,
    run: impl Fn(&mut Value, &Task, &mut dyn FnMut() -> bool) -> Result<Vec<WeightedTask>, Error> + Sync,
) -> Result<Vec<Value>, Error> {
    let done = Mutex::new(0.0);
    Pool::run(parts, settings, |pool| {
        let mut value = start();
        while let Some(part) = pool.take() {
            settings.check_cancelled()?;
            let began = Instant::now();
            let mut calls = 0u32;
            let mut rest = run(&mut value, &part.task, &mut || {
                calls = calls.wrapping_add(1);
                settings.is_cancelled()
                    || match pool.needs_tasks() {
                        true => began.elapsed() > LEAST_SLICE,
                        false => calls.is_multiple_of(64) && began.elapsed() > LONGEST_SLICE,
                    }
            })?;
            rest.iter_mut().for_each(|piece| piece.share *= part.share);
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += (part.share - rest.iter().map(|piece| piece.share).sum::<f64>()).max(0.0);
            settings.report(*done);
            pool.finish(rest);
        }
        Ok(value)
    })
}
