//! Pictures of the tree.

use crate::background::compute;
use crate::convert::{Outcome, choice, refusal};
use crate::numerical::Semigroup;
use gapcount::Picture;
use pyo3::prelude::*;

#[pyfunction]
pub fn draw(
    root: &Bound<Semigroup>,
    genus: Option<u32>,
    levels: Option<u32>,
    label: &str,
    unleaved: bool,
    format: &str,
) -> Outcome<String> {
    let picture = match (genus, levels) {
        (Some(genus), None) => Picture::to_genus(genus),
        (None, Some(levels)) => Picture::of_levels(levels),
        _ => return Err(refusal("give one of genus and levels")),
    };
    let picture = picture.root(root.get().0.clone()).label(choice("label", label)?);
    let picture = if unleaved { picture.unleaved() } else { picture };
    let medium = choice("format", format)?;
    compute(root.py(), false, move || Ok(picture.render(medium)?))
}
