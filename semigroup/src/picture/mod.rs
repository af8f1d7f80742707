//! Pictures of the tree. It grows from left to right, a column for each genus, since labels are
//! wide and the last generation is long.

mod dot;
mod label;
mod layout;
mod svg;
mod tikz;

pub(crate) use label::Labels;

use crate::{Error, numerical::NumericalSemigroup};
use label::Label;
use layout::Layout;
use std::io::Write;

const MAX_NODES: usize = 1500;

/// Colours as `RRGGBB`. They differ in darkness too, for print in grey.
const INK: &str = "000000";
const LINE: &str = "555555";
const MARKED: &str = "1F4E9C";
const FADED: &str = "999999";
const GRID: &str = "BBBBBB";

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(crate) enum Format {
    /// A drawing for browsers and editors
    #[default]
    Svg,
    /// A graph for Graphviz to lay out
    Dot,
    /// A tikzpicture to \input in LaTeX
    Tikz,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Plain,
    /// On a branch that reaches the last genus.
    Marked,
    Faded,
}

impl Style {
    fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Marked => "unleaved",
            Self::Faded => "faded",
        }
    }

    fn ink(self) -> &'static str {
        if self == Self::Faded { FADED } else { INK }
    }

    /// The colour, and the width in points, of the edge that leads to a node.
    fn line(self) -> (&'static str, f64) {
        match self {
            Self::Plain => (LINE, 0.5),
            Self::Marked => (MARKED, 1.1),
            Self::Faded => (FADED, 0.4),
        }
    }
}

struct Node {
    parent: Option<usize>,
    level: usize,
    label: Label,
    style: Style,
}

pub(crate) struct Tree {
    /// Level by level, with siblings together in the order of the generators removed.
    nodes: Vec<Node>,
    root_genus: u64,
}

impl Tree {
    /// `root` and `levels` generations of its descendants.
    pub fn grow(
        root: &NumericalSemigroup,
        levels: u64,
        labels: Labels,
        unleaved: bool,
    ) -> Result<Self, Error> {
        let style = if unleaved { Style::Faded } else { Style::Plain };
        let mut nodes =
            vec![Node { parent: None, level: 0, label: Label::new(root, labels)?, style }];
        let mut semigroups = vec![root.clone()];
        let mut next = 0;
        while let Some(level) =
            nodes.get(next).map(|node| node.level + 1).filter(|&level| level as u64 <= levels)
        {
            let parent = semigroups[next].clone();
            if nodes.len() + parent.right_generators().len() > MAX_NODES {
                return Err(Error::usage(format!(
                    "this tree has more than {MAX_NODES} semigroups, too many to draw; stop at --genus {}, or give a root",
                    parent.genus()
                )));
            }
            for child in parent.children() {
                nodes.push(Node {
                    parent: Some(next),
                    level,
                    label: Label::new(&child, labels)?,
                    style,
                });
                semigroups.push(child);
            }
            next += 1;
        }
        for index in (0..nodes.len()).rev().filter(|_| unleaved) {
            if nodes[index].level as u64 == levels || nodes[index].style == Style::Marked {
                let parent = nodes[index].parent.unwrap_or(index);
                (nodes[index].style, nodes[parent].style) = (Style::Marked, Style::Marked);
            }
        }
        Ok(Self { nodes, root_genus: root.genus() })
    }

    pub fn draw(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        match format {
            Format::Svg => Ok(svg::write(self, &Layout::new(self), out)?),
            Format::Dot => Ok(dot::write(self, out)?),
            Format::Tikz => tikz::write(self, &Layout::new(self), out),
        }
    }

    /// Each parent with a child, as indices.
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().enumerate().filter_map(|(child, node)| Some((node.parent?, child)))
    }

    /// The styles that occur, faded ones first so that they lie beneath.
    fn styles(&self) -> impl Iterator<Item = Style> {
        let occurs = |style: &Style| self.nodes.iter().any(|node| node.style == *style);
        [Style::Faded, Style::Plain, Style::Marked].into_iter().filter(occurs)
    }
}
