use super::print;
use anyhow::{Context, Result};
use tftgen_constraints::Panel;

#[derive(clap::Args)]
pub struct Args {
    /// Print this panel's file, to copy and change
    name: Option<String>,
}

pub fn run(args: Args) -> Result<()> {
    match args.name {
        Some(name) => {
            print(Panel::built_in_text(&name).with_context(|| {
                format!("`{name}` is not one of {}", Panel::built_in().join(", "))
            })?)
        }
        None => Panel::built_in()
            .into_iter()
            .try_for_each(|name| print(format!("{name:<22}{}\n", Panel::load(name)?.description))),
    }
}
