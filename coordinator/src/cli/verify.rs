//! `coordinator verify`.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Result, bail, ensure};
use gapcount::Settings;
use gapcount::cluster::{Job, Simd, WeightedTask, default_threads, job_name};

use super::output::print;
use ring::digest::{Digest, SHA256, digest};

use super::choice::{JobChoice, StoredJobOptions};
use super::source::SourceOptions;
use crate::confirmation::Confirmations;
use crate::display::percent;
use crate::proof::{Proof, prove};
use crate::records::{Machine, MachineId, TaskResult, fraction};

/// Prove from the stored rows alone that a result is complete, and check it
///
/// The results must tile the job with no hole or overlap, match their checksums, add up to the
/// stored total, and agree with every published value. With no job named, this takes the one
/// started last. It exits 0 only for a finished job that passes.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  coordinator verify\n  coordinator verify --genus 78 --recount 100"
)]
pub struct Arguments {
    #[command(flatten)]
    job: StoredJobOptions,
    #[command(flatten)]
    source: SourceOptions,
    /// Also count N results again on this machine, drawn at random, or `all`
    #[arg(long, value_name = "N", default_value = "0", value_parser = parse_sample_size)]
    recount: usize,
    /// The threads for that [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The instruction set for that: auto, avx512, avx512bw, avx2, neon or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
    /// Say which route the stored job takes, and why, and do nothing else
    #[arg(long)]
    explain: bool,
}

fn parse_sample_size(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().or(Err("give a whole number, or all")) }
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let (source, choice) = (arguments.source.source()?, JobChoice::new(&arguments.job)?);
    if arguments.explain {
        return print(&source.explain(&choice).await?);
    }
    let (mut sample, mut seen) = (Vec::new(), 0);
    // Reservoir sampling: each result is as likely as any other to be in the sample at the end.
    let draw = |result: TaskResult| {
        seen += 1;
        if sample.len() < arguments.recount {
            sample.push(Drawn::new(result));
        } else if let Some(place) = sample.get_mut(fastrand::usize(..seen)) {
            *place = Drawn::new(result);
        }
    };
    let (job, proof, failure, hosts, machines, findings, barred) = source
        .read(&choice, async |database, row| {
            let job = row.job()?;
            let proof = prove(database, &row, &job, draw).await?;
            let failure = database.failure(&row, &job, &proof.sums).await?;
            let hosts = match proof.problems.is_empty() {
                true => database.confirmations(&row).await?,
                false => Confirmations::default(),
            };
            let (machines, findings) = (database.machines().await?, database.findings(&row).await?);
            let barred = match proof.problems.is_empty() {
                true => database.barred_contributors(&row).await?,
                false => BTreeSet::new(),
            };
            Ok((job, proof, failure, hosts, machines, findings, barred))
        })
        .await?;

    let line = |label: &str, value: &str| print(&format!("{label:14} {value}\n"));
    let Proof { sums, tasks_open, spot_check, mut problems } = proof;
    line("job", &job.id())?;
    if problems.is_empty() {
        let open =
            if tasks_open > 0 { format!(" and {tasks_open} open tasks") } else { String::new() };
        line(
            "tiling",
            &format!("{} results{open} cover the job with no hole or overlap", sums.tasks_done),
        )?;
        line("sums", "every result matches its checksum, and they add up to the stored sums")?;
        let checked = percent(fraction(sums.share_checked));
        line("double checks", &format!("{} passed, on {checked} of the work", sums.checks_passed))?;
        describe(&hosts).iter().try_for_each(|(label, text)| line(label, text))?;
        findings.iter().try_for_each(|finding| line("finding", &finding.to_string()))?;
    }
    if problems.is_empty() && tasks_open == 0 {
        let comparison = job.compare_published(&sums.tally)?;
        let (matched, differ) = (comparison.matched, comparison.mismatches.len());
        line("published", &format!("{matched} values match, {differ} differ"))?;
        comparison.disputed.iter().try_for_each(|remark| line("remark", remark))?;
        problems.extend(comparison.mismatches.into_iter().take(10));
    }
    if problems.is_empty() {
        problems.extend(spot_check.run(&job, arguments.simd));
    }
    if !sample.is_empty() {
        let wrong = recount(&job, &sample, &machines.into_iter().collect(), &arguments)?;
        line(
            "recount",
            &format!("{} results counted again, {} differ", sample.len(), wrong.len()),
        )?;
        problems.extend(wrong);
    }
    // Counting everything again here answers the doubt.
    if arguments.recount < seen {
        problems.extend(barred.iter().map(|host| {
            format!(
                "{host} has counted in this job, and gave a wrong count in another; `verify \
                 --recount all` checks its results, and `start --redo {host}` replaces them"
            )
        }));
    }

    problems.iter().try_for_each(|problem| line("PROBLEM", problem))?;
    if let Some(first) = problems.first() {
        bail!("the stored result cannot be trusted: {first}");
    }
    if let Some(failure) = failure {
        bail!("the job can have no result: {}", failure.cause);
    }
    ensure!(
        tasks_open == 0,
        "the job is not finished; resume it with `coordinator start {}`",
        job_name(&job.id())
    );
    let total = job.total(&sums.tally)?;
    line(
        "verified",
        &if job.is_sampled() { format!("{total} of the draws match") } else { total.to_string() },
    )
}

/// A labelled line for each host, and a plain word if no host's work was confirmed at all.
fn describe(hosts: &Confirmations) -> Vec<(&'static str, String)> {
    let mut lines = Vec::new();
    for (host, record) in hosts.0.iter().filter(|(_, record)| record.results > 0) {
        let confirmed = match record.confirmed {
            0 => "NONE confirmed by another host".to_owned(),
            count => {
                let part = percent(record.share_confirmed as f64 / record.share.max(1) as f64);
                format!("another host confirmed {count}, {part} of its work")
            }
        };
        let (results, share) = (record.results, percent(fraction(record.share)));
        lines.push(("host", format!("{host}: {results} results, {share} of the job; {confirmed}")));
    }
    if !lines.is_empty() && hosts.0.values().all(|record| record.confirmed == 0) {
        let caution = "no second host has confirmed anything, so a steady fault would go unseen; \
            run `coordinator verify --recount N` on another machine";
        lines.push(("caution", caution.to_owned()));
    }
    lines
}

/// A result without its tally, since all of a job's may not fit in memory.
struct Drawn {
    result: TaskResult,
    digest: Digest,
}

impl Drawn {
    fn new(mut result: TaskResult) -> Self {
        let digest = digest(&SHA256, &std::mem::take(&mut result.tally).to_bytes());
        Self { result, digest }
    }
}

/// A sentence for each result that comes out otherwise.
fn recount(
    job: &Job,
    sample: &[Drawn],
    machines: &HashMap<MachineId, Machine>,
    arguments: &Arguments,
) -> Result<Vec<String>> {
    let threads = arguments.threads.map_or_else(default_threads, usize::from);
    let mut wrong = Vec::new();
    for Drawn { result, digest: stored } in sample {
        let TaskResult { id, ticket, machine, cpu_microseconds, .. } = result;
        let parts = vec![WeightedTask { task: ticket.task.clone(), share: 1.0 }];
        // A tiny task is not worth starting threads for.
        let threads = threads.min(1 + (cpu_microseconds / 50_000) as usize);
        let tally =
            job.count_parts(parts, &Settings::new().simd(arguments.simd).threads(threads))?;
        if digest(&SHA256, &tally.to_bytes()).as_ref() != stored.as_ref() {
            let host = machines.get(machine).map_or("an unknown host", |machine| &machine.host);
            wrong.push(format!(
                "result {id}, of {} from {host}, differs from its recount",
                ticket.task
            ));
        }
    }
    Ok(wrong)
}
