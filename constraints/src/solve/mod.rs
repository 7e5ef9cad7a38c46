//! Turns a panel, a board and options into a [`Plan`], or says why it cannot.

mod bus;
mod clock;
mod host;
mod margins;
mod program;
mod raster;
mod rgb;
mod store;
mod wiring;

pub use host::{BAUD_LIMITS, HOST_CYCLE_NS, HOST_SETUP_HOLD_NS};
pub use margins::{ROUND_TRIP_NS, SKEW_NS};
pub(crate) use store::MOST_SCALE;

use crate::board::Board;
use crate::choices::{Depth, Dither, Pattern};
use crate::error::{Result, refuse};
use crate::options::Options;
use crate::panel::{ColorSpec, Interface, Panel};
use crate::plan::{PipelinePlan, Plan, Port, Source};

/// What each step of the solver is given.
#[derive(Clone, Copy)]
struct Request<'a> {
    panel: &'a Panel,
    board: &'a Board,
    options: &'a Options,
}

impl Request<'_> {
    /// Whether the host's pixels go straight to the panel's own RAM.
    fn is_plotted(&self) -> bool {
        self.options.host.is_some() && matches!(self.panel.interface, Interface::Bus(_))
    }
}

impl Plan {
    /// Picks the clock, the timing, the memory and the pins, or says which limit stands in the way.
    pub fn solve(panel: &Panel, board: &Board, options: &Options) -> Result<Self> {
        let request = Request { panel, board, options };
        refuse_options_without_effect(request)?;
        let mut warnings = Vec::new();
        let pipeline = pipeline(request, &mut warnings)?;
        let source = if request.is_plotted() {
            Source::PanelRam
        } else if options.host.is_some() || options.image.is_some() {
            Source::Store(store::solve(request, &pipeline, &mut warnings)?)
        } else {
            Source::Pattern(options.pattern.unwrap_or(Pattern::Card))
        };
        // Pins go first: where they run out, no other advice helps.
        let wires = wiring::solve(request, &source, &mut warnings)?;
        let needs = clock::Needs::of(request, &source, &pipeline);
        let (clock, port) =
            match &panel.interface {
                Interface::Rgb(spec) => rgb::solve(request, spec, &needs, &mut warnings)
                    .map(|(c, p)| (c, Port::Rgb(p)))?,
                Interface::Bus(spec) => bus::solve(request, spec, &needs, &mut warnings)
                    .map(|(c, p)| (c, Port::Bus(p)))?,
            };
        warnings.extend(panel.warnings.iter().chain(&board.warnings).cloned());
        let mut plan = Self {
            panel: panel.clone(),
            board: board.clone(),
            warnings,
            clock,
            port,
            source,
            host: None,
            pipeline,
            brightness: ((options.backlight_percent.unwrap_or(100) * 255 + 50) / 100) as u8,
            wires,
            margins: Vec::new(),
        };
        host::complete(&mut plan, options)?;
        margins::complete(&mut plan)?;
        Ok(plan)
    }
}

/// An option that would be ignored is a mistake that the user wants to hear of.
fn refuse_options_without_effect(request: Request) -> Result<()> {
    let Request { panel, options, .. } = request;
    let is_rgb = matches!(panel.interface, Interface::Rgb(_));
    let has_host = options.host.is_some();
    let is_parallel = options.host.is_some_and(|host| host.bus().is_some());
    let is_plotted = request.is_plotted();
    let has_store = (has_host || options.image.is_some()) && !is_plotted;
    if is_plotted && is_parallel {
        refuse!(
            "{} has its own MCU bus and RAM, so a parallel --host gains nothing: wire the \
             microcontroller straight to the panel, or use --host serial",
            panel.origin
        );
    }
    if let Some(percent @ (0 | 101..)) = options.backlight_percent {
        refuse!("--backlight {percent} is outside 1 to 100");
    }
    let rgb = (is_rgb, "an RGB panel");
    let bus = (!is_rgb, "an MCU-bus panel");
    let host = (has_host, "--host");
    let store = (has_store, "a frame store: --image, or --host with an RGB panel");
    let piped =
        (!is_plotted, "the pixel pipeline, and --host serial writes straight to this panel's RAM");
    let rules = [
        (
            "--pattern",
            options.pattern.is_some(),
            (!has_host && !has_store, "a design with no --image and no --host"),
        ),
        ("--clock", options.clock_hz.is_some(), rgb),
        ("--sample-edge", options.sample_edge.is_some(), rgb),
        ("--sync-mode", options.sync_mode.is_some(), rgb),
        ("--tunable", options.tunable, rgb),
        ("--bus", options.bus.is_some(), bus),
        ("--rotate", options.rotate.is_some(), bus),
        ("--fast-write", options.fast_write, bus),
        ("--tunable", options.tunable, host),
        ("--portrait", options.portrait, host),
        ("--madctl-mask", options.madctl_mask.is_some(), host),
        ("--host-without", !options.host_without.is_empty(), (is_parallel, "a parallel --host")),
        ("--baud", options.baud.is_some(), (has_host && !is_parallel, "--host serial")),
        ("--store", options.store.is_some(), store),
        ("--scale", options.scale.is_some(), store),
        ("--store-depth", options.store_depth.is_some(), store),
        ("--image", options.image.is_some(), piped),
        ("--rotate", options.rotate.is_some(), piped),
        ("--fast-write", options.fast_write, piped),
        ("--dither", options.dither.is_some_and(|dither| dither != Dither::None), piped),
        ("--invert", options.invert, piped),
        ("--swap-red-blue", options.swap_red_blue, piped),
    ];
    match rules.iter().find(|(_, is_given, (applies, _))| *is_given && !applies) {
        Some((flag, _, (_, need))) => refuse!("{}: {flag} needs {need}", panel.origin),
        None => Ok(()),
    }
}

fn pipeline(request: Request, warnings: &mut Vec<String>) -> Result<PipelinePlan> {
    let Request { panel, options, .. } = request;
    let depth = options.depth.unwrap_or(panel.depth);
    if depth > panel.depth {
        refuse!(
            "{}: --depth {depth} is more than the panel's `depth` of {}",
            panel.origin,
            panel.depth
        );
    }
    let mut color = panel.color;
    if request.is_plotted() && std::mem::take(&mut color) != ColorSpec::default() {
        warnings.push(
            "`color` has no effect: --host serial writes straight to this panel's RAM".to_owned(),
        );
    }
    let table = color.table();
    // A frame store holds at most RGB565, which every depth can show.
    let is_stored = options.host.is_some() || options.image.is_some();
    let drops_bits = table.is_some() || (depth != Depth::Rgb888 && !is_stored);
    let usual = if drops_bits { Dither::Ordered } else { Dither::None };
    let is_exact = depth == Depth::Rgb888 && table.is_none();
    if let Some(dither) = options.dither.filter(|&dither| is_exact && dither != Dither::None) {
        warnings.push(format!("--dither {dither} is left out: at 24 bits no bit is dropped"));
    }
    Ok(PipelinePlan {
        depth,
        dither: if is_exact { Dither::None } else { options.dither.unwrap_or(usual) },
        swap_red_blue: color.swap_red_blue ^ options.swap_red_blue,
        invert: color.invert ^ options.invert,
        table,
    })
}
