//! A job's keywords. They are the command's options, and are parsed as those are.

use crate::convert::{Outcome, refusal};
use clap::{Arg, ArgAction, Args, Command, FromArgMatches};
use gapcount::Span;
use gapcount::cluster::{CountOptions, MatchOptions, TableOptions};
use std::{any::TypeId, ffi::OsString, path::PathBuf};

/// A keyword's name, the type of its value, and its group, as `gapcount._options` reads them.
pub type Keyword = (String, &'static str, Option<&'static str>);

fn command<Options: Args>() -> Command {
    Options::augment_args(Command::new("gapcount").no_binary_name(true).disable_help_flag(true))
}

pub fn keywords() -> Vec<Keyword> {
    let groups = [("match", command::<MatchOptions>()), ("table", command::<TableOptions>())];
    let keyword = |option: &Arg| {
        let holds =
            |group: &Command| group.get_arguments().any(|own| own.get_id() == option.get_id());
        let group = groups.iter().find(|(_, group)| holds(group)).map(|(name, _)| *name);
        Some((option.get_long()?.replace('-', "_"), value_type(option), group))
    };
    command::<CountOptions>().get_arguments().filter_map(keyword).collect()
}

fn value_type(option: &Arg) -> &'static str {
    let parsed = option.get_value_parser().type_id();
    let is_list = option.get_value_names().is_some_and(|names| names == ["EXPRS"]);
    match option.get_action() {
        ArgAction::SetTrue => "flag",
        _ if is_list => "columns",
        ArgAction::Append if parsed == TypeId::of::<PathBuf>() => "paths",
        ArgAction::Append if option.get_value_delimiter().is_some() => "fields",
        ArgAction::Append => "texts",
        _ if parsed == TypeId::of::<PathBuf>() => "path",
        _ if parsed == TypeId::of::<Span>() => "span",
        _ if parsed == TypeId::of::<u32>() => "whole",
        _ if parsed == TypeId::of::<u64>() => "wide",
        _ if parsed == TypeId::of::<i32>() => "signed",
        _ => "text",
    }
}

/// Reads words such as `--genus=20`. An error has the command's message, on one line.
pub fn parse(words: Vec<OsString>) -> Outcome<CountOptions> {
    let matches = command::<CountOptions>().try_get_matches_from(words);
    matches.and_then(|matches| CountOptions::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        let words: Vec<_> = message.trim_start_matches("error:").split_whitespace().collect();
        refusal(words.join(" "))
    })
}
