//! The tree as a graph for Graphviz.

use super::label::{FONT_SIZE, Label};
use super::style::GRID;
use super::tree::Tree;
use std::io::{self, Write};

pub(super) fn write(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph semigroups {{")?;
    writeln!(out, "  graph [rankdir=LR, ordering=out, nodesep=0.06, ranksep=0.45, splines=line];")?;
    writeln!(
        out,
        "  node [shape=box, penwidth=0, margin=0.02, width=0, height=0, fontname=Times, fontsize={FONT_SIZE}];"
    )?;
    writeln!(out, "  edge [dir=none, tailport=e, headport=w];")?;
    for (index, node) in tree.nodes.iter().enumerate() {
        let ink = node.style.ink();
        match &node.label {
            Label::Text(text) => {
                writeln!(out, "  n{index} [label=\"{}\", fontcolor=\"#{ink}\"];", text.plain)?
            }
            Label::Seeds(rows) => {
                let cell = |&is_seed: &bool| {
                    format!(
                        "<td width=\"6\" height=\"6\" bgcolor=\"#{}\"></td>",
                        if is_seed { ink } else { "FFFFFF" }
                    )
                };
                let rows: String = rows
                    .iter()
                    .map(|row| format!("<tr>{}</tr>", row.iter().map(cell).collect::<String>()))
                    .collect();
                let table = format!(
                    "border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"0\" color=\"#{GRID}\""
                );
                writeln!(out, "  n{index} [label=<<table {table}>{rows}</table>>];")?;
            }
        }
    }
    for (parent, child) in tree.edges() {
        let (colour, thickness) = tree.nodes[child].style.line();
        writeln!(out, "  n{parent} -> n{child} [color=\"#{colour}\", penwidth={thickness}];")?;
    }
    writeln!(out, "}}")
}
