//! The part of the tree that a picture shows.

use super::label::{Label, Labels};
use super::style::Style;
use crate::{Error, model::numerical::NumericalSemigroup};

const MAX_NODES: usize = 1500;

/// One semigroup, as it is drawn.
pub(super) struct Vertex {
    pub(super) parent: Option<usize>,
    pub(super) level: usize,
    pub(super) label: Label,
    pub(super) style: Style,
}

pub(super) struct Tree {
    /// Level by level, with siblings together in the order of the generators removed.
    pub(super) nodes: Vec<Vertex>,
    pub(super) root_genus: u64,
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
            vec![Vertex { parent: None, level: 0, label: Label::new(root, labels)?, style }];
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
                nodes.push(Vertex {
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

    /// Each parent with a child, as indices.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().enumerate().filter_map(|(child, node)| Some((node.parent?, child)))
    }

    /// The styles that occur, faded ones first so that they lie beneath.
    pub(super) fn styles(&self) -> impl Iterator<Item = Style> {
        let occurs = |style: &Style| self.nodes.iter().any(|node| node.style == *style);
        [Style::Faded, Style::Plain, Style::Marked].into_iter().filter(occurs)
    }
}
