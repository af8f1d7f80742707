//! Places the nodes, in points from the top left corner.
//!
//! Each subtree is pushed up against the outline of its elder siblings, and a parent sits midway
//! between its first and last child (Reingold and Tilford). So nothing overlaps or crosses.

use super::tree::Tree;

const MARGIN: f64 = 4.0;
const HEADING: f64 = 18.0;
/// Room for a heading such as `g = 12`.
const LEAST_COLUMN: f64 = 16.0;
const BETWEEN_COLUMNS: f64 = 30.0;
const BETWEEN_NODES: f64 = 5.0;
/// Between a label and its edges.
pub(super) const CLEARANCE: f64 = 2.0;

pub(super) struct Layout {
    /// The left and right side of each level's labels.
    pub columns: Vec<(f64, f64)>,
    /// The height at which each node's edges meet it.
    pub y: Vec<f64>,
    pub heading_y: f64,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    pub fn new(tree: &Tree) -> Self {
        let nodes = &tree.nodes;
        let mut columns = Vec::new();
        let mut left = MARGIN;
        for level in nodes.chunk_by(|first, second| first.level == second.level) {
            let right =
                left + level.iter().map(|node| node.label.width()).fold(LEAST_COLUMN, f64::max);
            columns.push((left, right));
            left = right + BETWEEN_COLUMNS;
        }
        let mut children = vec![Vec::new(); nodes.len()];
        tree.edges().for_each(|(parent, child)| children[parent].push(child));

        // From the leaves up, `y` is relative to the parent, and an outline to its subtree's root.
        let mut y = vec![0.0; nodes.len()];
        let mut outlines: Vec<Vec<(f64, f64)>> = vec![Vec::new(); nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            let mut family: Vec<(f64, f64)> = Vec::new();
            for &child in &children[index] {
                let outline = std::mem::take(&mut outlines[child]);
                let needs = family
                    .iter()
                    .zip(&outline)
                    .map(|((_, bottom), (top, _))| bottom + BETWEEN_NODES - top);
                y[child] = needs.fold(0.0, f64::max);
                for (level, (top, bottom)) in outline.into_iter().enumerate() {
                    match family.get_mut(level) {
                        Some(span) => span.1 = bottom + y[child],
                        None => family.push((top + y[child], bottom + y[child])),
                    }
                }
            }
            let middle = children[index].last().map_or(0.0, |&last| y[last] / 2.0);
            children[index].iter().for_each(|&child| y[child] -= middle);
            let (above, below) = node.label.extent();
            outlines[index].push((-above, below));
            outlines[index]
                .extend(family.iter().map(|(top, bottom)| (top - middle, bottom - middle)));
        }
        let (top, bottom) = outlines[0]
            .iter()
            .fold((0.0, 0.0), |(top, bottom), span| (span.0.min(top), span.1.max(bottom)));
        y[0] = MARGIN + HEADING - top;
        tree.edges().for_each(|(parent, child)| y[child] += y[parent]);
        let (width, height) = (left - BETWEEN_COLUMNS + LEAST_COLUMN, y[0] + bottom + MARGIN);
        Self { columns, y, heading_y: MARGIN + HEADING / 4.0, width, height }
    }

    /// Where the edges from a level leave its column, bend, and arrive. They bend only between
    /// columns, where there are no labels.
    pub fn bend(&self, level: usize) -> [f64; 3] {
        let (start, end) =
            (self.columns[level].1 + CLEARANCE, self.columns[level + 1].0 - CLEARANCE);
        [start, start.midpoint(end), end]
    }
}
