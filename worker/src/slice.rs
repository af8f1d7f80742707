//! One stretch of work on one task, in the form in which it is sent.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use gapcount::cluster::{Failure, Job, Runner, Simd, Task, WeightedTask};
use gapcount_proto::wire::{self, outcome::Kind};
use gapcount_proto::{MAX_PANIC_BYTES, MAX_PIECES, large_tally};
use rustix::time::{ClockId, clock_gettime};

use crate::settings::Hook;

/// [`run_slice`], with a panic as one more outcome. `runner` is kept from one call to the next.
pub fn attempt_slice(
    job: &Job,
    simd: Simd,
    runner: &mut Option<Runner>,
    task: &Task,
    stop: impl FnMut() -> bool,
    pieces: impl FnOnce() -> u32,
    hook: Option<Hook>,
) -> Kind {
    let attempt = catch_unwind(AssertUnwindSafe(|| {
        run_slice(job, runner.get_or_insert_with(|| job.runner(simd)), task, stop, pieces, hook)
    }));
    if !matches!(attempt, Ok(Kind::Counted(_))) {
        // Its queues may hold part of the failed task.
        *runner = None;
    }
    attempt.unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Kind::Panicked(shortened(message))
    })
}

fn shortened(message: &str) -> String {
    message[..message.floor_char_boundary(MAX_PANIC_BYTES)].to_owned()
}

/// Counts `task` until `stop` says yes, and divides the rest into `pieces`.
pub fn run_slice(
    job: &Job,
    runner: &mut Runner,
    task: &Task,
    stop: impl FnMut() -> bool,
    pieces: impl FnOnce() -> u32,
    hook: Option<Hook>,
) -> Kind {
    let cpu_time = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default();
    let (began, cpu_before) = (Instant::now(), cpu_time());
    let mut slice = match runner.run(task, stop) {
        Ok(slice) => slice,
        // A sum has overflowed, as it would on any host.
        Err(Failure { error, witness }) if witness.is_empty() => {
            return Kind::PastLimit(shortened(&error.to_string()));
        }
        Err(Failure { witness, .. }) => {
            return Kind::Failed(wire::Failed {
                witness: witness.into_iter().map(u32::from).collect(),
            });
        }
    };
    if let Some(hook) = hook {
        hook(task, &mut slice);
    }
    let tally = slice.tally.to_bytes();
    if let Err(cause) = large_tally::check_size(tally.len()) {
        return Kind::PastLimit(cause);
    }
    let rest_weight = slice.rest.as_ref().map_or(0.0, |rest| rest.share.clamp(0.0, 1.0));
    let count = (pieces() as usize).min(MAX_PIECES);
    let rest = slice.rest.map(|rest| job.split(&rest.task, count)).unwrap_or_default();
    let piece = |task: Task, weight| wire::Piece { task: task.to_string(), weight };
    Kind::Counted(wire::Counted {
        counted: Some(piece(slice.counted, 1.0 - rest_weight)),
        tally,
        rest: rest
            .into_iter()
            .map(|WeightedTask { task, share }| piece(task, share * rest_weight))
            .collect(),
        cpu_microseconds: cpu_time().saturating_sub(cpu_before).as_micros() as u64,
        wall_microseconds: began.elapsed().as_micros() as u64,
    })
}
