//! `panels` and `boards`.

use super::print;
use anyhow::{Context, Result};
use tftgen_constraints::{Board, Panel};

#[derive(clap::Args)]
pub struct Args {
    /// Print this one's file, to copy and change
    name: Option<String>,
}

pub fn panels(args: Args) -> Result<()> {
    show(args, &Panel::built_in(), Panel::built_in_text, |name| Ok(Panel::load(name)?.description))
}

pub fn boards(args: Args) -> Result<()> {
    show(args, &Board::built_in(), Board::built_in_text, |name| Ok(Board::load(name)?.description))
}

fn show(
    args: Args,
    names: &[&str],
    text: fn(&str) -> Option<&'static str>,
    description: fn(&str) -> Result<String>,
) -> Result<()> {
    match args.name {
        Some(name) => print(
            text(&name).with_context(|| format!("`{name}` is not one of {}", names.join(", ")))?,
        ),
        None => {
            names.iter().try_for_each(|name| print(format!("{name:<22}{}\n", description(name)?)))
        }
    }
}
