use super::design::{DesignArgs, warn};
use super::print;
use crate::{SimOptions, simulate};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder for the frames and the report
    #[arg(long, value_name = "DIR", default_value = "out/sim")]
    out: PathBuf,
    /// How many frames to write, once the panel is lit
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    frames: u32,
    /// Also write the pins' waveforms, as waves.vcd
    #[arg(long)]
    vcd: bool,
    /// A file of bus writes for the host to make first
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Build, and simulate the bitstream itself, wired as wiring.csv says
    #[arg(long)]
    bitstream: bool,
    /// With --bitstream: take top.bin and wiring.csv from this folder, and build nothing
    #[arg(long, value_name = "DIR", requires = "bitstream")]
    built: Option<PathBuf>,
    #[command(flatten)]
    design: DesignArgs,
}

pub fn run(args: Args) -> Result<()> {
    let Args { out, frames, vcd, replay, bitstream, built, design } = args;
    let (plan, design) = design.design()?;
    warn(&plan);
    let report =
        simulate(&plan, &design, &SimOptions { frames, vcd, replay, bitstream, built }, &out)?;
    let lit_ms = report.json()["measured"]["lit_ms"].as_f64().unwrap_or(0.0);
    let more = if frames > 1 { format!(" and {} more", frames - 1) } else { String::new() };
    print(format!(
        "{}{more}: lit after {lit_ms:.0} ms, with no violations\n",
        out.join("frame-000.png").display()
    ))
}
