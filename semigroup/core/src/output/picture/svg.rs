//! The tree as SVG.

use super::label::{CELL, FONT_SIZE, Label, cells};
use super::layout::{CLEARANCE, Layout};
use super::style::{GRID, LINE};
use super::tree::Tree;
use std::io::{self, Write};

/// From the middle of a digit down to its baseline.
const BASELINE: f64 = 0.3 * FONT_SIZE;

pub(super) fn write(tree: &Tree, layout: &Layout, out: &mut dyn Write) -> io::Result<()> {
    let Layout { width, height, columns, y, .. } = layout;
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}pt\" height=\"{height:.0}pt\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-size=\"{FONT_SIZE}\" \
         font-family=\"'Times New Roman', Times, 'Liberation Serif', serif\">"
    )?;
    writeln!(out, "<title>A tree of numerical semigroups</title>")?;
    writeln!(out, "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>")?;
    for ((left, _), genus) in columns.iter().zip(tree.root_genus..) {
        let baseline = layout.heading_y + BASELINE;
        writeln!(
            out,
            "<text x=\"{left:.1}\" y=\"{baseline:.1}\" fill=\"#{LINE}\"><tspan font-style=\"italic\">g</tspan> = {genus}</text>"
        )?;
    }
    for style in tree.styles() {
        let (colour, thickness) = style.line();
        writeln!(out, "<g fill=\"none\" stroke=\"#{colour}\" stroke-width=\"{thickness}\">")?;
        for (parent, child) in tree.edges().filter(|&(_, child)| tree.nodes[child].style == style) {
            let node = &tree.nodes[parent];
            let start = columns[node.level].0 + node.label.width() + CLEARANCE;
            let ([leave, bend, arrive], from, to) = (layout.bend(node.level), y[parent], y[child]);
            writeln!(
                out,
                "<path d=\"M{start:.1} {from:.1}H{leave:.1}C{bend:.1} {from:.1} {bend:.1} {to:.1} {arrive:.1} {to:.1}\"/>"
            )?;
        }
        writeln!(out, "</g>")?;
    }
    for (node, middle) in tree.nodes.iter().zip(y) {
        let (left, ink, class) = (columns[node.level].0, node.style.ink(), node.style.name());
        match &node.label {
            // The length is set so that a wider font cannot run into the edges.
            Label::Text(text) => writeln!(
                out,
                "<text class=\"{class}\" x=\"{left:.1}\" y=\"{:.1}\" fill=\"#{ink}\" textLength=\"{:.1}\">{}</text>",
                middle + BASELINE,
                node.label.width(),
                text.plain
            )?,
            Label::Seeds(rows) => {
                writeln!(
                    out,
                    "<g class=\"{class}\" fill=\"#{ink}\" stroke=\"#{GRID}\" stroke-width=\"0.4\">"
                )?;
                for (column, row, is_seed) in cells(rows) {
                    let (x, y) = (left + CELL * column, middle + CELL * (row - 0.5));
                    let fill = if is_seed { "" } else { " fill=\"white\"" };
                    writeln!(
                        out,
                        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{CELL}\" height=\"{CELL}\"{fill}/>"
                    )?;
                }
                writeln!(out, "</g>")?;
            }
        }
    }
    writeln!(out, "</svg>")
}
