use super::print;
use anyhow::{Context, Result};
use tftgen_constraints::Board;

#[derive(clap::Args)]
pub struct Args {
    /// Print this board's file, to copy and change
    name: Option<String>,
}

pub fn run(args: Args) -> Result<()> {
    match args.name {
        Some(name) => {
            print(Board::built_in_text(&name).with_context(|| {
                format!("`{name}` is not one of {}", Board::built_in().join(", "))
            })?)
        }
        None => Board::built_in()
            .into_iter()
            .try_for_each(|name| print(format!("{name:<22}{}\n", Board::load(name)?.description))),
    }
}
