//! `coordinator import`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use gapcount::cluster::{Job, SavedCount, SavedPart, Tally, Task};
use gapcount::cluster::{check_tiling, find_parts, read_part_file};
use gapcount_program::usage;
use gapcount_proto::large_tally;
use gapcount_proto::wire::{Imported, ImportedRange, JobEntry};

use super::output::{from_library, print};
use super::queue_access::QueueAccess;
use super::source::SourceOptions;
use crate::catalog::stage;
use crate::display::percent;

/// Store the parts that `semigroup count --shard` printed, and print their job's ID
///
/// The job joins the queue, where workers count what is missing and double-check what is there.
/// A range that is counted already is passed over, so parts can be imported as they come.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  coordinator import part-*.json")]
pub struct Arguments {
    /// Files with one part or many; other lines in them, such as a scheduler's, are passed over.
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let source = arguments.source.source()?;
    let mut parts = BTreeMap::<String, Vec<SavedPart>>::new();
    for file in &arguments.files {
        let keep = |part: SavedPart, _: &str| {
            Job::from_id(&part.job)?;
            parts.entry(part.job.clone()).or_default().push(part);
            Ok(())
        };
        let text = read_part_file(file).map_err(from_library)?;
        find_parts(&file.display().to_string(), &text, keep).map_err(from_library)?;
    }
    let jobs = parts.into_iter().map(|(job, parts)| ranges(&job, parts));
    let jobs: Vec<_> = jobs.collect::<Result<_>>()?;
    let import = async |queue: &mut QueueAccess| {
        for ranges in jobs.into_iter().filter(|ranges| !ranges.is_empty()) {
            let imported = queue.import(ranges).await?;
            tell(imported, queue.is_served())?;
        }
        Ok(())
    };
    QueueAccess::with(&source, true, import).await
}

fn ranges(job: &str, parts: Vec<SavedPart>) -> Result<Vec<ImportedRange>> {
    let by = parts.iter().find_map(|part| part.by.clone()).unwrap_or_default();
    let range = |origin: &[String; 3], count: &SavedCount| {
        let ([host, build, simd], tally) = (origin.clone(), count.tally.to_bytes());
        let (job, task, cpu_microseconds) =
            (job.to_owned(), count.tasks[0].to_string(), count.cpu_microseconds);
        large_tally::check_size(tally.len()).map_err(usage)?;
        Ok(ImportedRange {
            job,
            task,
            tally,
            cpu_microseconds,
            host,
            build,
            simd,
            is_tally_part: false,
            by: by.clone(),
        })
    };
    let (mut ranges, mut pooled) = (Vec::new(), Vec::new());
    for SavedPart { origin, counts, .. } in parts {
        match origin {
            Some(origin) => ranges.extend(counts.iter().map(|count| range(&origin, count))),
            None => pooled.extend(counts),
        }
    }
    if !pooled.is_empty() {
        ranges
            .push(range(&["unknown host", "0.1.0", "unknown"].map(str::to_owned), &join(pooled)?));
    }
    ranges.into_iter().collect()
}

/// A part of format 1 has one tally for ranges that lie apart, and a result is of one range.
fn join(mut counts: Vec<SavedCount>) -> Result<SavedCount> {
    counts.sort_by(|a, b| a.tasks.cmp(&b.tasks));
    counts.dedup_by(|a, b| (&a.tasks, &a.tally) == (&b.tasks, &b.tally));
    check_tiling(&Task::whole(), counts.iter().flat_map(|count| &count.tasks)).map_err(|_| {
        usage(
            "parts of format 1 do not say what each range holds, so they can only be imported all \
             together; `semigroup merge` says which are missing, and with --count-missing counts them",
        )
    })?;
    let mut tally = Tally::default();
    counts.iter().try_for_each(|count| tally.merge(&count.tally)).map_err(usage)?;
    Ok(SavedCount { tasks: vec![Task::whole()], tally, cpu_microseconds: 0 })
}

fn tell(Imported { job, taken, passed_over }: Imported, is_served: bool) -> Result<()> {
    let JobEntry { id, stage, fraction_done, .. } = job.unwrap_or_default();
    let next = match &*stage {
        stage::DONE if taken == 0 => "it is done".to_owned(),
        stage::DONE => {
            format!("it is done; for double checks, run `coordinator start {id} --double-check 5`")
        }
        stage::STOPPED | stage::FAILED => format!("`coordinator submit {id}` resumes it"),
        _ if is_served => "the queue's workers do the rest".to_owned(),
        _ => format!("`coordinator serve` or `coordinator start {id}` does the rest"),
    };
    tracing::info!(
        "{taken} ranges imported, and {passed_over} counted already; {} of {id} is counted, and {next}",
        percent(fraction_done)
    );
    print(&format!("{id}\n"))
}
