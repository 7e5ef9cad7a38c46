//! A solved design. Only the solver makes one, so a `Plan` that exists is valid.

mod bus;
mod console;
mod host;
pub mod latency;
mod margin;
mod memory;
mod pictures;
mod pins;
mod rgb;
mod store;
mod video;

pub use bus::*;
pub use console::*;
pub use host::*;
pub use margin::*;
pub use memory::*;
pub use pictures::*;
pub use pins::*;
pub use rgb::*;
pub use store::*;
pub use video::*;

use tftgen_files::board::{Ball, Board};
use tftgen_files::choices::{Depth, Dither, Pattern};
use tftgen_files::net::Net;
use tftgen_files::panel::Panel;
use tftgen_netlist::UserVerilog;

/// Everything that the gateware, the board's top level and the wiring are made from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The panel that is driven.
    pub panel: Panel,
    /// The board that drives it.
    pub board: Board,
    /// What the user should know before power-up.
    pub warnings: Vec<String>,
    #[doc(hidden)]
    pub clock: ClockPlan,
    #[doc(hidden)]
    pub port: Port,
    #[doc(hidden)]
    pub source: Source,
    #[doc(hidden)]
    pub host: Option<HostPlan>,
    #[doc(hidden)]
    pub pipeline: PipelinePlan,
    /// The backlight's duty cycle at power-up, in 255ths.
    #[doc(hidden)]
    pub brightness: u8,
    /// Whether a frame store's picture is dithered as it is reduced.
    #[doc(hidden)]
    pub dithers_image: bool,
    #[doc(hidden)]
    pub wires: Vec<Wire>,
    #[doc(hidden)]
    pub margins: Vec<Margin>,
}

impl Plan {
    /// The width and height of the picture that enters the pipeline.
    pub fn picture_size_px(&self) -> (u32, u32) {
        match &self.port {
            Port::Bus(bus) if bus.rotation.is_sideways() => {
                (self.panel.height_px, self.panel.width_px)
            }
            _ => (self.panel.width_px, self.panel.height_px),
        }
    }

    /// Pixels a second at the panel's pins. For serial RGB it is the clock, of which a pixel takes several.
    pub fn pixel_clock_hz(&self) -> f64 {
        self.clock.system_hz
            / f64::from(match &self.port {
                Port::Rgb(rgb) => rgb.divider,
                Port::Bus(bus) => bus.clocks_per_pixel(),
            })
    }

    /// Pixels a second that the source gives along a line.
    #[doc(hidden)]
    pub fn pixel_rate_hz(&self) -> f64 {
        let Port::Rgb(rgb) = &self.port else { return self.pixel_clock_hz() };
        self.pixel_clock_hz() / f64::from(rgb.line.clocks_per_pixel())
    }

    /// Frames a second.
    pub fn refresh_hz(&self) -> f64 {
        let pixels = match &self.port {
            Port::Rgb(rgb) => rgb.timing.horizontal.total() * rgb.timing.vertical.total(),
            Port::Bus(_) => self.panel.width_px * self.panel.height_px,
        };
        self.video_refresh_hz().unwrap_or(self.pixel_clock_hz() / f64::from(pixels))
    }

    /// The bits per pixel that reach the panel.
    pub fn depth(&self) -> Depth {
        self.pipeline.depth
    }

    /// Each pin of the FPGA that is in use, once.
    #[doc(hidden)]
    pub fn pads(&self) -> Vec<(Net, &Ball)> {
        let mut pads = Vec::new();
        // A spare colour bit repeats another signal, and only in a socket on a pad of its own.
        for is_own in [true, false] {
            for wire in &self.wires {
                if let Target::Fpga { net, ball, .. } = &wire.target
                    && (wire.role == Some(*net)) == is_own
                    && !pads.contains(&(*net, ball))
                {
                    pads.push((*net, ball));
                }
            }
        }
        pads
    }

    /// Each signal that the user wires to a header, once, with its header pin.
    #[doc(hidden)]
    pub fn header_pins(&self) -> Vec<(&str, &str)> {
        let own_pins = self.wires.iter().filter_map(|wire| match &wire.target {
            Target::Fpga { net, header, .. } if wire.role == Some(*net) && !wire.is_fitted => {
                Some((wire.signal.as_str(), header.as_str()))
            }
            _ => None,
        });
        own_pins.collect()
    }

    /// Whether the board lights the backlight by itself.
    #[doc(hidden)]
    pub fn is_backlight_always_on(&self) -> bool {
        let backlight = Some(self.panel.interface.backlight());
        self.wires.iter().any(|wire| wire.role == backlight && wire.target == Target::Supply)
    }

    #[doc(hidden)]
    pub fn console(&self) -> Option<&ConsolePlan> {
        match &self.source {
            Source::Console(console) => Some(console),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn store(&self) -> Option<&StorePlan> {
        match &self.source {
            Source::Store(store) => Some(store),
            _ => None,
        }
    }
}

/// The PLL's setting, and the one clock that it gives the design.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockPlan {
    pub divr: u8,
    pub divf: u8,
    pub divq: u8,
    pub filter_range: u8,
    pub system_hz: f64,
}

impl ClockPlan {
    pub fn period_ns(&self) -> f64 {
        1e9 / self.system_hz
    }
}

#[derive(Clone, Debug)]
pub enum Port {
    Rgb(RgbPlan),
    Bus(BusPlan),
}

#[derive(Clone, Debug)]
pub enum Source {
    Pattern(Pattern),
    Store(StorePlan),
    Slides(SlidesPlan),
    /// The host's pixels go straight to the RAM of an MCU-bus panel.
    PanelRam,
    /// It reads the serial port itself, so the plan has no `host`.
    Console(ConsolePlan),
    Verilog(Box<UserVerilog>),
}

impl Source {
    pub fn is_stored_in(&self, memory: StoreMemory) -> bool {
        matches!(self, Self::Store(store) if store.memory == memory)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PipelinePlan {
    pub depth: Depth,
    pub dither: Dither,
    pub swap_red_blue: bool,
    pub invert: bool,
    /// For each channel and value, the level to show, from 0 to 1.
    pub table: Option<Box<[[f64; 256]; 3]>>,
}

impl PipelinePlan {
    /// Whether no bit is dropped, so that there is nothing to round or dither.
    pub fn is_exact(&self) -> bool {
        self.depth == Depth::Rgb888 && self.table.is_none()
    }
}
