//! Pictures of the tree. It grows from left to right, a column for each genus, since labels are
//! wide and the last generation is long.

mod dot;
mod label;
mod layout;
mod style;
mod svg;
mod tikz;
mod tree;

pub use label::Labels;

use crate::{Error, model::numerical::NumericalSemigroup};
use layout::Layout;
use tree::Tree;

/// The language that a picture is written in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Medium {
    /// A drawing for browsers and editors
    #[default]
    Svg,
    /// A graph for Graphviz to lay out
    Dot,
    /// A tikzpicture to \input in LaTeX
    Tikz,
}

/// A picture of the tree of semigroups. Its methods are the options of `semigroup tree`.
///
/// ```
/// use gapcount::{Labels, Medium, Picture};
///
/// let dot = Picture::to_genus(3).label(Labels::Gaps).render(Medium::Dot)?;
/// assert_eq!(dot.matches("->").count(), 1 + 2 + 4);
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Picture {
    depth: Depth,
    root: Option<NumericalSemigroup>,
    labels: Labels,
    unleaved: bool,
}

#[derive(Debug, Clone, Copy)]
enum Depth {
    Genus(u32),
    Levels(u32),
}

impl Picture {
    /// The root and its descendants down to `genus`.
    pub fn to_genus(genus: u32) -> Self {
        Self::of(Depth::Genus(genus))
    }

    /// The root and `levels` generations of its descendants.
    pub fn of_levels(levels: u32) -> Self {
        Self::of(Depth::Levels(levels))
    }

    fn of(depth: Depth) -> Self {
        Self { depth, root: None, labels: Labels::default(), unleaved: false }
    }

    /// The root, which is N unless it is set.
    pub fn root(self, root: NumericalSemigroup) -> Self {
        Self { root: Some(root), ..self }
    }

    /// What stands for a semigroup.
    pub fn label(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// Marks the branches that reach the last genus, and fades the others.
    pub fn unleaved(self) -> Self {
        Self { unleaved: true, ..self }
    }

    /// The text of the picture's file.
    ///
    /// # Errors
    /// If the root lies below the last genus, or the picture would hold more than 1500 semigroups,
    /// or be too large for its labels or for TeX.
    pub fn render(&self, medium: Medium) -> Result<String, Error> {
        let whole = NumericalSemigroup::from_generators(&[1])?;
        let root = self.root.as_ref().unwrap_or(&whole);
        let levels = match self.depth {
            Depth::Genus(genus) => u64::from(genus).checked_sub(root.genus()).ok_or_else(|| {
                Error::usage(format!(
                    "the root has genus {}, which is above --genus {genus}; give a larger one, or --levels",
                    root.genus()
                ))
            })?,
            Depth::Levels(levels) => levels.into(),
        };
        let tree = Tree::grow(root, levels, self.labels, self.unleaved)?;
        let mut text = Vec::new();
        match medium {
            Medium::Svg => svg::write(&tree, &Layout::new(&tree), &mut text)?,
            Medium::Dot => dot::write(&tree, &mut text)?,
            Medium::Tikz => tikz::write(&tree, &Layout::new(&tree), &mut text)?,
        }
        Ok(String::from_utf8(text).expect("a picture is UTF-8"))
    }
}
