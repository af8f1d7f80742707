//! How sets of points are printed.

use gapcount_core::model::generalized::{GeneralizedSemigroup, Written};
use gapcount_core::{Error, LineFormat, output::report::ListWriter};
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

/// One semigroup a line.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Listing {
    /// What each semigroup's line holds: generators, such as (0,1),(2,0); gaps; jsonl, with both;
    /// or gap, a file for GAP's numericalsgps
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    format: LineFormat,
}

impl Listing {
    pub fn write(
        &self,
        out: &mut dyn Write,
        semigroups: impl Iterator<Item = Result<GeneralizedSemigroup, Error>>,
    ) -> Result<(), Error> {
        let mut writer = ListWriter::new(self.format, out);
        let mut line = Vec::new();
        for semigroup in semigroups {
            line.clear();
            self.spell(&mut line, &semigroup?)?;
            writer.write_line(&line)?;
        }
        Ok(writer.finish()?)
    }

    fn spell(&self, out: &mut dyn Write, semigroup: &GeneralizedSemigroup) -> io::Result<()> {
        match self.format {
            LineFormat::Generators => write_text(out, semigroup.generators()),
            LineFormat::Gaps => {
                write!(out, "gaps: ")?;
                write_text(out, semigroup.gaps())
            }
            LineFormat::Jsonl => {
                write!(out, "{{\"generators\":")?;
                write_json(out, semigroup.generators())?;
                write!(out, ",\"gaps\":")?;
                write_json(out, semigroup.gaps())?;
                write!(out, "}}")
            }
            LineFormat::Gap => {
                write!(out, "AffineSemigroup(\"generators\",")?;
                write_json(out, semigroup.generators())?;
                write!(out, ")")
            }
        }
    }
}
