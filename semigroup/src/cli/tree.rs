//! `semigroup tree`.

use super::info::Source;
use gapcount_core::{Error, Labels, Medium, Picture, job::whole_number};
use std::io::Write;

/// Draw the tree of semigroups, or the part below a given one
#[derive(clap::Args)]
#[command(after_help = "A picture holds at most 1500 semigroups: the whole tree to genus 12.

Examples:
  semigroup tree --genus 5 > tree.svg
  semigroup tree --genus 6 --unleaved --label gaps --format tikz > tree.tex
  semigroup tree --generators 4,7,9,10 --levels 3 --label seeds > seeds.svg")]
pub(super) struct Args {
    /// Draw down to genus G
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    #[arg(required_unless_present = "levels", conflicts_with = "levels")]
    genus: Option<u32>,
    /// Draw N generations below the root
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole_number)]
    levels: Option<u32>,
    /// The kind of picture
    #[arg(long, value_enum, default_value_t)]
    format: Medium,
    /// What stands for a semigroup
    #[arg(long, value_enum, default_value_t)]
    label: Labels,
    /// Mark the branches that reach the last genus, and fade the others
    #[arg(long)]
    unleaved: bool,
    #[command(flatten, next_help_heading = "Root (N if none is given)")]
    root: Source,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let picture = match args.genus {
        Some(genus) => Picture::to_genus(genus),
        None => Picture::of_levels(args.levels.unwrap_or(0)),
    };
    let picture = args.root.semigroup()?.into_iter().fold(picture.label(args.label), Picture::root);
    let picture = if args.unleaved { picture.unleaved() } else { picture };
    Ok(out.write_all(picture.render(args.format)?.as_bytes())?)
}
