use super::{design::DesignArgs, print};
use crate::{explain::explain, picture, report::Report};
use anyhow::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    design: DesignArgs,
}

pub fn run(args: Args) -> Result<()> {
    let plan = args.design.plan()?;
    if let Some(image) = plan.store().and_then(|store| store.image.as_ref()) {
        picture::load(image)?;
    }
    print(if args.json { Report::of(&plan).to_string() } else { explain(&plan) })
}
