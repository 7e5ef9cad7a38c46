//! The arguments that describe a design, and how they combine with `tftgen.toml`.

use super::{choice, wrong_usage};
use crate::picture;
use crate::progress::note;
use anyhow::Result;
use std::path::{Path, PathBuf};
use tftgen_constraints::internal::{parse_clock_hz, parse_hex_byte};
use tftgen_constraints::*;
use tftgen_gateware::Design;

pub const PROJECT_FILE: &str = "tftgen.toml";

#[derive(clap::Args)]
pub struct DesignArgs {
    /// A built-in panel's name, or a panel file [default: the one in tftgen.toml]
    pub panel: Option<String>,
    /// The project file, instead of ./tftgen.toml
    #[arg(long, value_name = "FILE")]
    project: Option<PathBuf>,
    #[command(flatten)]
    pub options: OptionArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Design")]
pub struct OptionArgs {
    /// A built-in board's name, or a board file [default: alchitry-cu]
    #[arg(long)]
    pub board: Option<String>,
    /// The test picture [default: card]
    #[arg(long, ignore_case = true, value_parser = choice::<Pattern>())]
    pattern: Option<Pattern>,
    /// A PNG, JPEG or BMP to preload into the frame store
    #[arg(long, value_name = "PICTURE")]
    image: Option<PathBuf>,
    /// Let a microcontroller or a PC draw
    #[arg(long, ignore_case = true, value_parser = choice::<Host>())]
    pub host: Option<Host>,
    /// An MCU-bus panel's mode [default: 8080-16]
    #[arg(long, ignore_case = true, value_parser = choice::<BusMode>())]
    bus: Option<BusMode>,
    /// Bits driven to the panel [default: all that it has]
    #[arg(long, value_parser = choice::<Depth>())]
    depth: Option<Depth>,
    /// How levels between two codes are shown [default: ordered where bits are dropped]
    #[arg(long, ignore_case = true, value_parser = choice::<Dither>())]
    dither: Option<Dither>,
    /// The pixel clock wanted, such as "9 MHz" [default: the panel's typical one]
    #[arg(long, value_parser = parse_clock_hz)]
    clock: Option<f64>,
    /// The edge on which the panel samples, instead of its file's
    #[arg(long, ignore_case = true, value_parser = choice::<SampleEdge>())]
    sample_edge: Option<SampleEdge>,
    /// SYNC or DE mode, instead of the panel file's
    #[arg(long, ignore_case = true, value_parser = choice::<SyncMode>())]
    sync_mode: Option<SyncMode>,
    /// The backlight's duty cycle at power-up [default: 100]
    #[arg(long, value_name = "PERCENT")]
    backlight: Option<u32>,
    /// Exchange red and blue
    #[arg(long)]
    swap_red_blue: bool,
    /// Invert the colours
    #[arg(long)]
    invert: bool,
    /// Turn the picture clockwise on an MCU-bus panel
    #[arg(long, value_name = "DEGREES", value_parser = choice::<Rotation>())]
    rotate: Option<Rotation>,
    /// Use an MCU-bus panel's high-speed write mode (unconfirmed on hardware)
    #[arg(long)]
    fast_write: bool,
    /// The frame store's memory [default: the board's largest]
    #[arg(long, ignore_case = true, value_parser = choice::<Memory>())]
    store: Option<Memory>,
    /// Panel pixels per stored pixel, each way
    #[arg(long, value_name = "N")]
    scale: Option<u32>,
    /// Bits per stored pixel
    #[arg(long, value_parser = choice::<StoreDepth>())]
    store_depth: Option<StoreDepth>,
    /// Host signals to leave out, with commas between
    #[arg(long, value_name = "SIGNALS", ignore_case = true, value_delimiter = ',', value_parser = choice::<HostSignal>())]
    host_without: Vec<HostSignal>,
    /// XORed into MADCTL; 48 suits the Arduino libraries
    #[arg(long, value_name = "HEX", value_parser = parse_hex_byte)]
    madctl_mask: Option<u8>,
    /// Show the host a portrait frame, laid on the landscape panel
    #[arg(long)]
    portrait: bool,
    /// The serial port's speed [default: 3000000]
    #[arg(long)]
    baud: Option<u32>,
    /// Let the host change the timing at run time
    #[arg(long)]
    tunable: bool,
    /// Put a signal on a header pin of your choice, as in CLK=A2
    #[arg(long, value_name = "SIGNAL=PIN", value_parser = parse_pin)]
    pin: Vec<(String, String)>,
}

fn parse_pin(text: &str) -> Result<(String, String), &'static str> {
    let (signal, header) = text.split_once('=').ok_or("write it like CLK=A2")?;
    Ok((signal.trim().to_owned(), header.trim().to_owned()))
}

impl OptionArgs {
    /// `base`, with whatever the command line gives in its place.
    pub fn over(&self, mut base: Options) -> Options {
        // A source on the command line replaces the project's.
        if self.pattern.is_some() {
            base.image = None;
        } else if self.image.is_some() || self.host.is_some() {
            base.pattern = None;
        }
        // Another kind of host leaves the project's settings for the old kind behind.
        match self.host {
            Some(Host::Serial) => base.host_without.clear(),
            Some(_) => base.baud = None,
            None => {}
        }
        base.pattern = self.pattern.or(base.pattern);
        base.image = self.image.clone().or(base.image);
        base.host = self.host.or(base.host);
        base.bus = self.bus.or(base.bus);
        base.depth = self.depth.or(base.depth);
        base.dither = self.dither.or(base.dither);
        base.clock_hz = self.clock.or(base.clock_hz);
        base.sample_edge = self.sample_edge.or(base.sample_edge);
        base.sync_mode = self.sync_mode.or(base.sync_mode);
        base.backlight_percent = self.backlight.or(base.backlight_percent);
        base.swap_red_blue |= self.swap_red_blue;
        base.invert |= self.invert;
        base.rotate = self.rotate.or(base.rotate);
        base.fast_write |= self.fast_write;
        base.store = self.store.or(base.store);
        base.scale = self.scale.or(base.scale);
        base.store_depth = self.store_depth.or(base.store_depth);
        base.host_without.extend(&self.host_without);
        base.madctl_mask = self.madctl_mask.or(base.madctl_mask);
        base.portrait |= self.portrait;
        base.baud = self.baud.or(base.baud);
        base.tunable |= self.tunable;
        base.pins.retain(|(signal, _)| {
            !self.pin.iter().any(|(given, _)| given.eq_ignore_ascii_case(signal))
        });
        base.pins.extend(self.pin.iter().cloned());
        base
    }
}

impl DesignArgs {
    pub fn plan(&self) -> Result<Plan> {
        Ok(self.solve()?.0)
    }

    /// The plan, and its gateware with any picture preloaded.
    pub fn design(&self) -> Result<(Plan, Design)> {
        let (plan, options) = self.solve()?;
        let mut preload = Vec::new();
        if let (Some(store), Some(path)) = (plan.store(), &options.image) {
            let (fitted, bits) = (
                picture::fit(&picture::load(path)?, store.width_px, store.height_px),
                store.depth.channel_bits(),
            );
            let codes = picture::reduce(&fitted, bits, options.dither != Some(Dither::None));
            preload = codes.into_iter().map(|codes| picture::pack(codes, bits)).collect();
        }
        let design = Design::with_preload(&plan, &preload);
        Ok((plan, design))
    }

    fn solve(&self) -> Result<(Plan, Options)> {
        let project = self.project()?;
        let Some(panel) = self.panel.as_ref().or(project.panel.as_ref()) else {
            wrong_usage(
                "give a PANEL (`tftgen panels` lists them), or name one in tftgen.toml (`tftgen init` writes it)",
            );
        };
        let board =
            self.options.board.as_deref().or(project.board.as_deref()).unwrap_or(Board::DEFAULT);
        let options = self.options.over(project.options.clone());
        Ok((Plan::solve(&Panel::load(panel)?, &Board::load(board)?, &options)?, options))
    }

    /// The project that is named, or else this folder's unless it is for another panel.
    fn project(&self) -> Result<Project> {
        if let Some(path) = &self.project {
            return Ok(Project::load(path)?);
        }
        if !Path::new(PROJECT_FILE).exists() {
            return Ok(Project::default());
        }
        let project = Project::load(Path::new(PROJECT_FILE))?;
        let is_same = |a: &str, b: &str| {
            a.eq_ignore_ascii_case(b)
                || std::fs::canonicalize(a)
                    .is_ok_and(|a| std::fs::canonicalize(b).is_ok_and(|b| a == b))
        };
        match (&self.panel, &project.panel) {
            (Some(given), Some(own)) if !is_same(given, own) => {
                note(&format!("note: {PROJECT_FILE} is for {own}, so it is not used"));
                Ok(Project::default())
            }
            _ => Ok(project),
        }
    }
}

pub fn warn(plan: &Plan) {
    plan.warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
}
