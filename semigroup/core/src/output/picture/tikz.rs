//! The tree as a `tikzpicture`, which needs the package `tikz` and no library.

use super::label::{CELL, FONT_SIZE, Label, cells};
use super::layout::{CLEARANCE, Layout};
use super::style::{GRID, LINE};
use super::tree::Tree;
use crate::Error;
use std::io::Write;

/// TeX has no length above 16,383 points.
const MAX_LENGTH: f64 = 16_000.0;

pub(super) fn write(tree: &Tree, layout: &Layout, out: &mut dyn Write) -> Result<(), Error> {
    if layout.width.max(layout.height) > MAX_LENGTH {
        return Err(Error::usage(
            "this picture is larger than TeX can hold; draw fewer levels, or use --format svg",
        ));
    }
    let Layout { columns, y, .. } = layout;
    writeln!(
        out,
        "% Needs \\usepackage{{tikz}}. To fit a page, put it in \\resizebox{{\\linewidth}}{{!}}{{...}}."
    )?;
    writeln!(out, "\\begin{{tikzpicture}}[x=1pt, y=-1pt,")?;
    for style in tree.styles() {
        let (name, ink, (line, thickness)) = (style.name(), colour(style.ink()), style.line());
        writeln!(out, "  {name}/.style={{color={ink}}},")?;
        writeln!(out, "  {name} edge/.style={{draw={}, line width={thickness}pt}},", colour(line))?;
    }
    writeln!(out, "  heading/.style={{color={}}},", colour(LINE))?;
    writeln!(out, "  seed/.style={{draw={}, line width=0.4pt, fill}},", colour(GRID))?;
    writeln!(out, "  no seed/.style={{seed, fill=white}},")?;
    writeln!(
        out,
        "  every node/.style={{anchor=west, inner sep=0pt, font=\\fontsize{{{FONT_SIZE}}}{{12}}\\selectfont}}]"
    )?;
    for ((left, _), genus) in columns.iter().zip(tree.root_genus..) {
        writeln!(out, "\\node[heading] at ({left:.1},{:.1}) {{$g={genus}$}};", layout.heading_y)?;
    }
    for (index, (node, middle)) in tree.nodes.iter().zip(y).enumerate() {
        let (left, style) = (columns[node.level].0, node.style.name());
        match &node.label {
            Label::Text(text) => writeln!(
                out,
                "\\node[{style}] (n{index}) at ({left:.1},{middle:.1}) {{${}$}};",
                text.latex
            )?,
            Label::Seeds(rows) => {
                writeln!(
                    out,
                    "\\coordinate (n{index}) at ({:.1},{middle:.1});",
                    left + node.label.width()
                )?;
                for (kind, wanted) in [("seed", true), ("no seed", false)] {
                    write!(out, "\\path[{style}, {kind}]")?;
                    for (column, row, _) in cells(rows).filter(|&(.., is_seed)| is_seed == wanted) {
                        let (x, y) = (left + CELL * column, middle + CELL * (row - 0.5));
                        write!(out, " ({x:.1},{y:.1}) rectangle +({CELL},{CELL})")?;
                    }
                    writeln!(out, ";")?;
                }
            }
        }
    }
    for style in tree.styles() {
        for (parent, child) in tree.edges().filter(|&(_, child)| tree.nodes[child].style == style) {
            let ([leave, bend, arrive], from, to) =
                (layout.bend(tree.nodes[parent].level), y[parent], y[child]);
            writeln!(
                out,
                "\\path[{} edge] (n{parent}.east) ++({CLEARANCE},0) -- ({leave:.1},{from:.1}) \
                 .. controls ({bend:.1},{from:.1}) and ({bend:.1},{to:.1}) .. ({arrive:.1},{to:.1});",
                style.name()
            )?;
        }
    }
    Ok(writeln!(out, "\\end{{tikzpicture}}")?)
}

/// `RRGGBB` as a colour expression, so that the picture defines no names.
fn colour(hexadecimal: &str) -> String {
    let part = |at: usize| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap_or(0);
    format!("{{rgb,255:red,{};green,{};blue,{}}}", part(0), part(2), part(4))
}
