//! How sets of points are printed.

use crate::gns::{GeneralizedSemigroup, Written};
use std::io::{self, Write};

/// Writes `(2,0),(3,0)`, which `gns info` reads.
pub(super) fn write_text<'a>(
    out: &mut dyn Write,
    points: impl Iterator<Item = &'a [u64]>,
) -> io::Result<()> {
    for (index, point) in points.enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, Written(point))?;
    }
    Ok(())
}

/// Writes `[[2,0],[3,0]]`, which is JSON and GAP alike.
pub(super) fn write_json<'a>(
    out: &mut dyn Write,
    points: impl Iterator<Item = &'a [u64]>,
) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &points.collect::<Vec<_>>())?)
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// The minimal generators: (0,1),(2,0),...
    #[default]
    #[value(alias = "generators")]
    Text,
    /// The gaps: `gaps: (1,0),(1,1),...`
    Gaps,
    /// An object with `generators` and `gaps`
    Json,
}

/// One semigroup a line.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Lines {
    /// What each semigroup's line holds
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Lines {
    pub fn write(&self, out: &mut dyn Write, semigroup: &GeneralizedSemigroup) -> io::Result<()> {
        match self.format {
            Format::Text => write_text(out, semigroup.generators())?,
            Format::Gaps => {
                write!(out, "gaps: ")?;
                write_text(out, semigroup.gaps())?;
            }
            Format::Json => {
                write!(out, "{{\"generators\":")?;
                write_json(out, semigroup.generators())?;
                write!(out, ",\"gaps\":")?;
                write_json(out, semigroup.gaps())?;
                write!(out, "}}")?;
            }
        }
        writeln!(out)
    }
}
