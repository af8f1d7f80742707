//! Between the wire's messages and the scheduler's types. Nothing from a worker is believed until
//! it has passed through here.

use anyhow::{Context, Result, anyhow, ensure};
use gapcount::cluster::{Job, Tally, WeightedTask, check_tiling};
use gapcount_proto::wire::{self, outcome::Kind};
use gapcount_proto::{MAX_CAPACITY, MAX_PANIC_BYTES, MAX_PIECES, MAX_THREADS, parse_name};

use crate::failure::JobFailure;
use crate::records::{Machine, Ticket};
use crate::scheduler::{Counted, Introduction, Lease, Orders, Outcome};

/// A year: far more than any slice, and small enough that sums of them fit.
pub const MAX_MICROSECONDS: u64 = 366 * 86_400 * 1_000_000;

/// Tasks held for another run mean nothing in this one.
pub fn introduction(hello: wire::Hello, run: &str) -> Result<Introduction> {
    ensure!((1..=MAX_THREADS).contains(&hello.threads), "a worker has 1 to {MAX_THREADS} threads");
    ensure!(hello.holding.len() <= 8 * MAX_CAPACITY as usize, "it holds too many tasks");
    let holding = hello.holding.iter().filter(|_| hello.run == run);
    Ok(Introduction {
        machine: machine(&hello.host, &hello.build, &hello.simd)?,
        threads: hello.threads,
        holding: holding.map(ticket).collect::<Result<_>>()?,
        is_arbiter: false,
    })
}

pub fn machine(host: &str, build: &str, simd: &str) -> Result<Machine> {
    let name = |text: &str| parse_name(text).map_err(|error| anyhow!(error));
    Ok(Machine { host: name(host)?.into(), build: name(build)?, simd: name(simd)? })
}

fn ticket(ticket: &wire::Ticket) -> Result<Ticket> {
    Ok(Ticket { task: ticket.task.parse()?, checks: ticket.checks, round: ticket.round })
}

fn part(piece: &wire::Piece) -> Result<WeightedTask> {
    ensure!((0.0..=1.0).contains(&piece.weight), "a weight is from 0 to 1");
    Ok(WeightedTask { task: piece.task.parse()?, share: piece.weight })
}

pub fn outcome(job: &Job, outcome: wire::Outcome) -> Result<(Ticket, Outcome)> {
    let ticket = ticket(&outcome.ticket.context("an outcome names no task")?)?;
    let outcome = match outcome.kind.context("an outcome is empty")? {
        Kind::Counted(counted) => Outcome::Counted(slice(job, &ticket, &counted)?),
        Kind::Failed(failed) => {
            let witness =
                failed.witness.into_iter().map(u16::try_from).collect::<Result<_, _>>()?;
            let unreal = "it reports an error on a semigroup that gives none; suspect its machine";
            Outcome::Failed(JobFailure::confirm(job, witness).context(unreal)?)
        }
        Kind::Returned(_) => Outcome::Returned,
        Kind::Panicked(message) => Outcome::Panicked(one_line(&message)?),
        Kind::PastLimit(cause) => Outcome::Failed(JobFailure::past_limit(one_line(&cause)?)),
    };
    Ok((ticket, outcome))
}

fn one_line(message: &str) -> Result<String> {
    ensure!(message.len() <= MAX_PANIC_BYTES, "a failure's message is too long");
    Ok(message.replace(char::is_control, " "))
}

fn slice(job: &Job, ticket: &Ticket, slice: &wire::Counted) -> Result<Counted> {
    let wire::Counted { cpu_microseconds, wall_microseconds, .. } = *slice;
    ensure!(
        cpu_microseconds.max(wall_microseconds) <= MAX_MICROSECONDS,
        "a slice took over a year"
    );
    ensure!(slice.rest.len() <= MAX_PIECES, "a rest has more than {MAX_PIECES} pieces");
    let counted = part(slice.counted.as_ref().context("a result names no range")?)?;
    let rest: Vec<WeightedTask> = slice.rest.iter().map(part).collect::<Result<_>>()?;
    check_tiling(&ticket.task, rest.iter().chain([&counted]).map(|part| &part.task))?;
    let tally = Tally::from_bytes(&slice.tally)?;
    ensure!(job.admits(&tally), "a result holds counts that this job cannot have");
    Ok(Counted { counted, tally, rest, cpu_microseconds, wall_microseconds })
}

pub fn orders(orders: Orders) -> wire::Orders {
    let lease = |Lease { ticket, slice, pieces, isolate }| wire::Lease {
        ticket: Some(wire::Ticket {
            task: ticket.task.to_string(),
            checks: ticket.checks,
            round: ticket.round,
        }),
        slice_milliseconds: slice.as_millis() as u32,
        pieces,
        isolate,
    };
    wire::Orders {
        acknowledged: 0,
        leases: orders.leases.into_iter().map(lease).collect(),
        recalls: orders.recalls.into_iter().map(lease).collect(),
    }
}
