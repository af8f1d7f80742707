//! The `semigroup` command. Each subcommand has a file, with its `Args` and its `run`.

mod count;
mod eliahou;
mod estimate;
mod eval;
mod gns;
mod info;
mod list;
mod merge;
mod options;
mod output;
mod random;
mod running;
mod tree;

pub use {options::JobOptions, output::OutputOptions};

use clap::{CommandFactory, Parser, Subcommand};
use gapcount_core::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Count, list and examine numerical semigroups on this machine
#[derive(Parser)]
#[command(name = "semigroup", version, after_help = "Example:\n  semigroup count --genus 60")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Count(count::Args),
    Merge(merge::Args),
    Estimate(estimate::Args),
    List(list::Args),
    Random(random::Args),
    Info(info::Args),
    Eval(eval::Args),
    Tree(tree::Args),
    Eliahou(eliahou::Args),
    Gns(gns::Args),
}

/// The command's definition, for manual pages and shell completions.
pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let command = Arguments::parse_from(gapcount_core::api::count::arguments()).command;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    match run(command, &mut out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            note(format_args!("error: {error}"));
            ExitCode::from(if error.is_usage() { 2 } else { 1 })
        }
    }
}

fn run(command: Command, out: &mut (dyn Write + Send)) -> Result<(), Error> {
    match command {
        Command::Count(args) => count::run(args, out),
        Command::Merge(args) => merge::run(args, out),
        Command::Estimate(args) => estimate::run(args, out),
        Command::List(args) => list::run(args, out),
        Command::Random(args) => random::run(args, out),
        Command::Info(args) => info::run(args, out),
        Command::Eval(args) => eval::run(args, out),
        Command::Tree(args) => tree::run(args, out),
        Command::Eliahou(args) => eliahou::run(args, out),
        Command::Gns(args) => gns::run(args, out),
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn note(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
