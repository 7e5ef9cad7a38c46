use super::{choice, print};
use crate::output::Output;
use crate::picture::{self, MOST_SIDE_PX};
use crate::progress::{Steps, line_bar};
use anyhow::{Result, ensure};
use std::path::PathBuf;
use tftgen_constraints::internal::{ColorSpec, PipelinePlan};
use tftgen_constraints::{Depth, Dither, Panel};
use tftgen_gateware::{internal::Pipeline, to_verilog};
use tftgen_sim::{Model, ModelSource, PipelineRunner, Runtime, widen};

#[derive(clap::Args)]
pub struct Args {
    /// A PNG, JPEG or BMP of up to 8192 pixels each way
    picture: PathBuf,
    /// Bits per pixel at the output
    #[arg(long, default_value = "18", value_parser = choice::<Depth>())]
    depth: Depth,
    /// How levels between two codes are shown
    #[arg(long, value_name = "MODE", default_value = "ordered", ignore_case = true, value_parser = choice::<Dither>())]
    dither: Dither,
    /// How many frames to write
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    frames: u32,
    /// Apply this panel's gamma and white balance
    #[arg(long)]
    panel: Option<String>,
    /// The folder for the frames
    #[arg(long, value_name = "DIR", default_value = "out/preview")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let picture = picture::load(&args.picture)?;
    let source = args.picture.canonicalize()?;
    let is_in_out = args.out.canonicalize().is_ok_and(|out| source.parent() == Some(&out));
    ensure!(
        !(is_in_out
            && source.file_name().is_some_and(|name| name.to_string_lossy().starts_with("frame-"))),
        "{} could be overwritten by the result: choose another --out",
        args.picture.display()
    );
    let color = match &args.panel {
        Some(panel) => Panel::load(panel)?.color,
        None => ColorSpec::default(),
    };
    let plan = PipelinePlan {
        depth: args.depth,
        dither: args.dither,
        swap_red_blue: color.swap_red_blue,
        invert: color.invert,
        table: color.table(),
    };
    let top = "tftgen_dither".to_owned();
    let source = ModelSource {
        verilog: to_verilog(&Pipeline::new(&plan, [8; 3], MOST_SIDE_PX), &top),
        top,
        runtime: Runtime::Bundled,
        is_netlist: false,
    };
    let steps = Steps::new();
    if !source.is_cached() {
        steps.begin("compiling the model (verilator)");
    }
    let mut pipeline = PipelineRunner::new(Model::load(&source)?);
    drop(steps);

    let pixels: Vec<u32> = picture
        .pixels()
        .map(|pixel| u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]]))
        .collect();
    let mut output = Output::new(&args.out)?;
    let bar = line_bar(u64::from(picture.height() * args.frames));
    for _ in 0..args.frames {
        let codes = pipeline.frame(&pixels, picture.width() as usize, &|| bar.inc(1))?;
        output.add_frame(&widen(&codes, picture.width(), args.depth.channel_bits()))?;
    }
    drop(bar);
    output.replace_frames()?;
    output.commit()?;
    let (width_px, height_px) = picture.dimensions();
    print(format!(
        "{}: {width_px}x{height_px} at {} bits, dither {}\n",
        args.out.join("frame-000.png").display(),
        args.depth,
        args.dither
    ))
}
