//! `coordinator export --tasks`: every stored result, raw, with who counted it.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use gapcount::cluster::{csv_cell, job_name};
use serde_json::{Map, Value, json};

use super::output::CANNOT_PRINT;
use crate::records::{Machine, TaskResult};
use crate::store::{Database, Fatal, JobRow};

const COLUMNS: [&str; 10] =
    ["result", "task", "round", "checks", "job", "host", "build", "simd", "cpu_seconds", "counts"];

pub async fn export(database: &mut Database, row: &JobRow, is_json: bool) -> Result<()> {
    let machines: HashMap<_, _> = database.machines().await?.into_iter().collect();
    let job = job_name(&row.options);
    let has_term = |term| row.options.split(' ').any(|word| word == term);
    let more = [
        ("sums", row.job().map_or(has_term("--mean"), |job| job.has_sums())),
        ("minima", row.job().is_ok_and(|job| job.has_extremes())),
        ("finds", has_term("--keep")),
        ("partial", !row.is_finished),
    ];
    let more = more.into_iter().filter_map(|(name, is_there)| is_there.then_some(name));
    let columns: Vec<_> = COLUMNS.into_iter().chain(more).collect();

    let mut out = BufWriter::new(io::stdout());
    if !is_json {
        writeln!(out, "{}", columns.join(",")).context(CANNOT_PRINT)?;
    }
    let write = |result: Result<TaskResult>| {
        let result = result?;
        let missing = || Fatal::damage("a result's machine is missing");
        let mut values =
            values(&job, &result, machines.get(&result.machine).with_context(missing)?);
        let cells = columns.iter().map(|&name| (name.to_owned(), values[name].take()));
        let line = match is_json {
            true => Value::Object(cells.collect()).to_string(),
            false => cells.map(|(_, value)| cell_of(&value)).collect::<Vec<_>>().join(","),
        };
        writeln!(out, "{line}").context(CANNOT_PRINT)
    };
    database.results(row, 0, write).await?;
    out.flush().context(CANNOT_PRINT)
}

fn dotted(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(".")
}

fn by_key<'a>(entries: impl Iterator<Item = (&'a [i64], impl ToString)>) -> Map<String, Value> {
    entries.map(|(key, number)| (dotted(key), number.to_string().into())).collect()
}

fn values(job: &str, result: &TaskResult, machine: &Machine) -> Value {
    json!({
        "result": result.id,
        "task": result.ticket.task.to_string(),
        "round": result.ticket.round,
        "checks": result.ticket.checks,
        "job": job,
        "host": &*machine.host,
        "build": machine.build,
        "simd": machine.simd,
        "cpu_seconds": result.cpu_microseconds as f64 / 1e6,
        "counts": by_key(result.tally.iter()),
        "sums": by_key(result.tally.sums()),
        "minima": by_key(result.tally.minima().map(|(key, least)| (key, format!("{}@{}", least.value, dotted(&least.witness))))),
        "finds": result.tally.finds().map(dotted).collect::<Vec<_>>(),
        "partial": true,
    })
}

fn cell_of(value: &Value) -> String {
    let words = |words: Vec<String>| words.join(" ");
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let text = match value {
        Value::Object(entries) => {
            words(entries.iter().map(|(key, number)| format!("{key}:{}", plain(number))).collect())
        }
        Value::Array(items) => words(items.iter().map(plain).collect()),
        other => plain(other),
    };
    csv_cell(&text)
}
