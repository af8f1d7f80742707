//! A picture of a semigroup in the plane.

use super::GeneralizedSemigroup;
use crate::model::generalized::point::Written;
use std::fmt;

/// The distance between neighbouring points, in pixels.
const STEP: u64 = 24;
const MARGIN: u64 = 48;
const LEGEND_WIDTH: u64 = 170;
/// Larger pictures are scaled down to this many pixels.
const MAX_SIDE: u64 = 4000;

/// Each kind of point has its own shape, so that the picture survives printing in grey.
const MARKS: [(&str, &str, &str); 4] = [
    ("member", "other member", r##"<circle r="2" fill="#777"/>"##),
    (
        "generator",
        "minimal generator",
        r##"<rect x="-6" y="-6" width="12" height="12" fill="#0072b2"/>"##,
    ),
    ("gap", "gap", r##"<circle r="6" fill="#fff" stroke="#000" stroke-width="1.5"/>"##),
    (
        "special",
        "special gap",
        r##"<circle r="6" fill="#e69f00" stroke="#000" stroke-width="1.5"/>"##,
    ),
];

impl GeneralizedSemigroup {
    /// An SVG document that shows the gaps, the special gaps and the minimal generators, or `None`
    /// if the dimension is not 2.
    pub fn to_svg(&self) -> Option<String> {
        (self.dimension == 2).then(|| Picture::new(self).to_string())
    }
}

struct Picture<'a> {
    semigroup: &'a GeneralizedSemigroup,
    /// The greatest coordinates that are shown.
    right: u64,
    top: u64,
}

impl<'a> Picture<'a> {
    fn new(semigroup: &'a GeneralizedSemigroup) -> Self {
        let extent = |axis: usize| {
            let points = semigroup.gaps().chain(semigroup.generators());
            points.map(|point| point[axis] + 1).fold(3, u64::max)
        };
        Picture { semigroup, right: extent(0), top: extent(1) }
    }

    fn position(&self, x: u64, y: u64) -> (u64, u64) {
        (MARGIN + x * STEP, STEP + (self.top - y) * STEP)
    }

    fn write_grid(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // One patterned rectangle stands for all members, so the file grows with the gaps alone.
        let half = STEP / 2;
        let (left, top) = (MARGIN - half, STEP - half);
        let (width, height) = ((self.right + 1) * STEP, (self.top + 1) * STEP);
        writeln!(
            out,
            r##"<pattern id="members" x="{left}" y="{top}" width="{STEP}" height="{STEP}" patternUnits="userSpaceOnUse"><use xlink:href="#member" x="{half}" y="{half}"/></pattern>
<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="url(#members)"/>
<path d="M{left} {top}v{height}h{width}" fill="none" stroke="#777"/>"##
        )?;
        let spacing = if self.right.max(self.top) < 30 { 1 } else { 5 };
        for label in (0..=self.right).step_by(spacing) {
            let (x, y) = self.position(label, 0);
            writeln!(out, r#"<text x="{x}" y="{}" text-anchor="middle">{label}</text>"#, y + 28)?;
        }
        for label in (0..=self.top).step_by(spacing) {
            let (x, y) = self.position(0, label);
            writeln!(
                out,
                r#"<text x="{}" y="{}" text-anchor="end">{label}</text>"#,
                x - 16,
                y + 4
            )?;
        }
        Ok(())
    }

    fn write_point(&self, out: &mut fmt::Formatter<'_>, mark: &str, point: &[u64]) -> fmt::Result {
        let (x, y) = self.position(point[0], point[1]);
        let name = Written(point);
        writeln!(out, r##"<use xlink:href="#{mark}" x="{x}" y="{y}"><title>{name}</title></use>"##)
    }

    fn write_legend(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = MARGIN + (self.right + 2) * STEP;
        for (row, (mark, meaning, _)) in (1..).zip(MARKS.iter().rev()) {
            let y = row * STEP;
            writeln!(out, r##"<use xlink:href="#{mark}" x="{x}" y="{y}"/>"##)?;
            writeln!(out, r#"<text x="{}" y="{}">{meaning}</text>"#, x + 14, y + 4)?;
        }
        Ok(())
    }
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = MARGIN + (self.right + 1) * STEP + LEGEND_WIDTH;
        let height = STEP + self.top * STEP + MARGIN;
        let scaled = |side: u64| (side * MAX_SIDE).div_ceil(width.max(height).max(MAX_SIDE));
        writeln!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">
<title>A generalized numerical semigroup of genus {}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<defs>"##,
            scaled(width),
            scaled(height),
            self.semigroup.genus()
        )?;
        for (mark, _, shape) in MARKS {
            writeln!(out, r#"<g id="{mark}">{shape}</g>"#)?;
        }
        writeln!(out, "</defs>")?;
        self.write_grid(out)?;
        let special: Vec<_> = self.semigroup.special_gaps().collect();
        for gap in self.semigroup.gaps() {
            let mark = if special.binary_search(&gap).is_ok() { "special" } else { "gap" };
            self.write_point(out, mark, gap)?;
        }
        for generator in self.semigroup.generators() {
            self.write_point(out, "generator", generator)?;
        }
        self.write_legend(out)?;
        writeln!(out, "</svg>")
    }
}
