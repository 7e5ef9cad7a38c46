use super::{choice, print};
use crate::progress::note;
use anyhow::Result;
use std::path::PathBuf;
use tftgen_constraints::internal::parse_clock_hz;
use tftgen_constraints::{Board, Depth, ImportOptions, Imported, Options, Panel, Plan};

#[derive(clap::Args)]
pub struct Args {
    /// A Linux or Zephyr device tree as text, or a file with an X11 modeline
    file: PathBuf,
    /// Which of several timings: its name, label or number [default: the native one, or the first]
    #[arg(long, value_name = "NAME")]
    timing: Option<String>,
    /// The pixel clock, where the file has none or a wrong one
    #[arg(long, value_parser = parse_clock_hz)]
    clock: Option<f64>,
    /// The bits per pixel that the panel has [default: 24]
    #[arg(long, value_parser = choice::<Depth>())]
    depth: Option<Depth>,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = ImportOptions::default();
    (options.timing, options.clock_hz, options.depth) = (args.timing, args.clock, args.depth);
    let imported = Imported::load(&args.file, &options)?;
    imported.notes.iter().for_each(|text| note(&format!("note: {text}")));
    let panel = Panel::parse(&args.file.display().to_string(), imported.toml.as_bytes())?;
    if let Err(refusal) = Plan::solve(&panel, &Board::load(Board::DEFAULT)?, &Options::default()) {
        note(&format!("warning: `check` will refuse this panel as it stands: {refusal}"));
    }
    print(imported.toml)
}
