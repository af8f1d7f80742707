//! Which job a worker gets, or why it gets none.

use gapcount::cluster::TASK_FORMAT;
use gapcount_proto::PROTOCOL;
use gapcount_proto::wire::Hello;
use tonic::Status;

use crate::catalog::{Catalog, Role, RunningJob, stage};
use crate::messages::Dismissal;

pub enum Route {
    /// It is told which jobs run, and asks for each on another stream.
    Lineup,
    /// One of those streams.
    Turn(RunningJob),
    /// It leaves when this job ends.
    Only(RunningJob),
}

/// The first characters of a name that has not been checked, safe to print.
fn excerpt(text: &str) -> String {
    text.chars().take(100).filter(|character| !character.is_control()).collect()
}

pub fn route(catalog: &Catalog, hello: &Hello) -> Result<Route, Dismissal> {
    if (hello.protocol, hello.task_format) != (PROTOCOL, TASK_FORMAT) {
        return Err(Status::failed_precondition(format!(
            "the worker (release {}) has protocol {} and task format {}, but the coordinator \
             (release {}) has protocol {PROTOCOL} and task format {TASK_FORMAT}; install the \
             same release on both",
            excerpt(&hello.build),
            hello.protocol,
            hello.task_format,
            env!("CARGO_PKG_VERSION"),
        ))
        .into());
    }
    let is_wanted = |id: &String| hello.job == *id || hello.other_jobs.contains(id);
    let mut running = catalog.running();
    running.retain(|job| hello.job.is_empty() || is_wanted(&job.row.name()));
    // A worker that comes back has results for the job that it had.
    let found = running.into_iter().min_by_key(|job| job.row.run != hello.run);
    match (hello.is_turn, hello.job.is_empty(), found) {
        (_, true, _) if catalog.is_queue() => Ok(Route::Lineup),
        (true, false, Some(job)) if catalog.is_queue() => Ok(Route::Turn(job)),
        (true, false, _) => Err(Status::unavailable("that job does not run now").into()),
        (_, _, Some(job)) => Ok(Route::Only(job)),
        (_, true, None) => Err(Dismissal::Finish(String::new())),
        (_, false, None) => Err(why_not(catalog, &excerpt(&hello.job), is_wanted)),
    }
}

/// For a worker that takes only a job which does not run.
fn why_not(catalog: &Catalog, name: &str, is_wanted: impl Fn(&String) -> bool) -> Dismissal {
    let entries = catalog.entries().into_iter().filter(|entry| is_wanted(&entry.id));
    let refusal = |cause: &str| {
        Status::failed_precondition(format!("the worker is for the job {name}, but {cause}")).into()
    };
    match (entries.min_by_key(|entry| entry.stage != stage::DONE), catalog.role()) {
        (Some(entry), _) if entry.stage == stage::DONE => Dismissal::Finish(String::new()),
        (_, Role::OneJob(own)) => refusal(&format!("the coordinator runs {own}")),
        (None, _) => refusal("the queue has no such job; submit it first"),
        (Some(entry), _) if entry.stage == stage::FAILED => Dismissal::Finish(entry.failure),
        (Some(entry), _) => {
            catalog.want(&entry.id);
            Status::unavailable(format!("the job {} is {}", entry.id, entry.stage)).into()
        }
    }
}
