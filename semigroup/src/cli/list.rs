use crate::Error;
use std::io::Write;

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: Args, _: &mut dyn Write) -> Result<(), Error> {
    Err(Error::usage("this command is not built yet"))
}
