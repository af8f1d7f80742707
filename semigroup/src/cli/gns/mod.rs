//! `semigroup gns`.

mod info;
mod list;
mod listing;
mod polynomial;
mod random;

use gapcount_core::Error;
use std::io::Write;

/// Generalized numerical semigroups, in N^d
#[derive(clap::Args)]
#[command(after_help = "Examples:
  semigroup gns info --gaps \"(1,0),(1,1)\"
  semigroup gns polynomial --genus 9
To count them in one dimension:
  semigroup count --dimension 3 --genus 15")]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Info(info::Args),
    List(list::Args),
    Random(random::Args),
    Polynomial(polynomial::Args),
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    match args.command {
        Command::Info(args) => info::run(args, out),
        Command::List(args) => list::run(args, out),
        Command::Random(args) => random::run(args, out),
        Command::Polynomial(args) => polynomial::run(args, out),
    }
}
