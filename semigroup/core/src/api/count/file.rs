//! Asks a question of the semigroups of a file, as they are read.

use super::tabulator::Tabulator;
use crate::engine::{Settings, Shard};
use crate::job::{Answer, CountOptions, ListOptions, Request};
use crate::model::input::{self, Each};
use crate::model::invariant::{LISTED, definition::Class};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{LineFormat, Lines, ListWriter};
use crate::{Error, error::refuse_if};
use std::io::Write;

pub(super) const EXPLANATION: &str =
    "route  file\nwhy    it asks each semigroup of the file, in order, on this machine\n";

fn open(options: &CountOptions) -> Result<Each, Error> {
    let file = &options.matching.file;
    let layout = input::Options { kind: file.holds, columns: file.columns.clone() };
    Each::open(file.file.as_deref().expect("a file is given"), &layout)
}

/// Hands the semigroup of a list to the table, and gives it back if it matches.
fn ask(
    list: input::List,
    table: &mut Tabulator,
    settings: &Settings,
) -> Result<Option<NumericalSemigroup>, Error> {
    settings.check_cancelled()?;
    let line = list.line;
    let asked = NumericalSemigroup::from_list(list)
        .map_err(Error::from)
        .and_then(|semigroup| Ok(table.add(&semigroup, Vec::new())?.then_some(semigroup)));
    asked.map_err(|error| input::on_line(line, error))
}

pub(super) fn count(options: &CountOptions, settings: &Settings) -> Result<Answer, Error> {
    let (request, view) = Request::of_file(options)?;
    let mut table = Tabulator::new(request, view, Vec::new())?;
    let (mut each, mut is_empty) = (open(options)?, true);
    while let Some(list) = each.next(|| Ok(()))? {
        ask(list, &mut table, settings)?;
        is_empty = false;
    }
    let mut answer = table.answer()?;
    answer.remarks.extend(is_empty.then(|| "there is no semigroup in the file".into()));
    Ok(answer)
}

pub(super) fn list(
    options: &CountOptions,
    ListOptions { format, first, shard }: ListOptions,
    settings: &Settings,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    refuse_if(shard != Shard::WHOLE, "--file has no shards; split the file, or leave --shard out")?;
    let (request, view) = Request::of_file(options)?;
    let mut table = Tabulator::new(request.into_list()?, view, Vec::new())?;
    let (mut each, mut writer) = (open(options)?, ListWriter::new(format, out));
    while writer.written < first
        && let Some(list) = each.next(|| Ok(writer.flush()?))?
    {
        let line = list.line;
        let Some(semigroup) = ask(list, &mut table, settings)? else { continue };
        if matches!(format, LineFormat::Gaps | LineFormat::Jsonl) {
            let within = LISTED.check("gaps", Class::of(&semigroup));
            within.map_err(|limit| input::on_line(line, Error::usage(limit.0)))?;
        }
        let mut lines = Lines::default();
        lines.push(format, &semigroup);
        writer.write(&lines, 1)?;
    }
    let written = writer.written;
    writer.finish()?;
    Ok(written)
}
