use super::{build::DEFAULT_FOLDER, print};
use crate::progress::Steps;
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder that `build` wrote
    #[arg(default_value = DEFAULT_FOLDER)]
    dir: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let steps = Steps::new();
    steps.begin("programming");
    let tool = tftgen_bsp::flash(&args.dir)?;
    drop(steps);
    print(format!("{} is on the board, by {tool}\n", args.dir.join("top.bin").display()))
}
