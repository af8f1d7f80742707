//! The library and the `semigroup` command, tested from outside. One binary links faster than many.

mod algebraic_names;
mod api;
mod commands;
mod counts;
mod eliahou;
mod gns;
mod info;
mod input;
mod layers;
mod list;
mod manual;
mod notations;
mod picture;
mod program;
mod questions;
mod records;
mod right_or_refused;
mod sample;
mod snapshots;
mod stored_parts;
mod tables;
mod transcript;
mod walks;
