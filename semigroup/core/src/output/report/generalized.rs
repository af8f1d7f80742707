//! Generalized semigroups, one a line.

use super::line_format::LineFormat;
use crate::model::generalized::{GeneralizedSemigroup, Written};
use std::io::{self, Write};

/// Without its end.
pub(super) fn write_line(
    out: &mut dyn Write,
    format: LineFormat,
    semigroup: &GeneralizedSemigroup,
) -> io::Result<()> {
    match format {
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

/// Writes `(2,0),(3,0)`, which `gns info` reads.
fn write_text<'a>(out: &mut dyn Write, points: impl Iterator<Item = &'a [u64]>) -> io::Result<()> {
    for (index, point) in points.enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, Written(point))?;
    }
    Ok(())
}

/// Writes `[[2,0],[3,0]]`, which is JSON and GAP alike.
fn write_json<'a>(out: &mut dyn Write, points: impl Iterator<Item = &'a [u64]>) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &points.collect::<Vec<_>>())?)
}
