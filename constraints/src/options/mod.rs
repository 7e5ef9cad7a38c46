//! What a user may ask of a design.
//!
//! Each option is declared once, here. Its flag, its help, its project key and its lines in the
//! `init` template come from that.

mod declared;
mod form;
mod need;
mod released;
mod request;

pub use declared::{Arity, DesignOption};
pub(crate) use form::quoted;
pub(crate) use need::refuse_options_without_effect;
pub(crate) use request::Request;

use crate::plan::{ConsoleFont, PsramChips};
use declared::options;
use form::{Choice, Count, File, Frequency, HexByte, Seconds, Signal, Switch, Text};
use need::*;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use tftgen_files::choices::*;
use tftgen_netlist::video::{Area, port_choice};
use tftgen_netlist::{MOST_SOURCE_LATENCY, SourceOptions};

/// The serial port's speed unless a design says otherwise.
pub const DEFAULT_BAUD: u32 = 3_000_000;
pub const BAUD_LIMITS: RangeInclusive<u32> = 9600..=12_000_000;
pub(crate) const MOST_SCALE: u32 = 32;
pub(crate) const SLIDE_SECONDS: RangeInclusive<f64> = 0.001..=86_400.0;

const PSRAM: Need = Need("--psram", |request| request.options.psram.is_some());

// Each is `field: type => key, form, example in a project file, where it applies;`.
options! {
    /// The test picture [default: card]
    pattern: Option<Pattern> => "pattern", Choice, "\"card\"", [NO_OTHER_SOURCE];
    /// A PNG, JPEG or BMP to show; several make a slide show
    image: Option<PathBuf>,
    /// The pictures that follow `image` in a slide show.
    more_images: Vec<PathBuf> => "image", File, "\"photo.jpg\"", [NO_CONSOLE, PIPELINE];
    /// How long each picture of a slide show stays [default: 5]
    slide_seconds: Option<f64> => "slide_seconds", Seconds(SLIDE_SECONDS), "2.5", [SLIDE_SHOW];
    /// Your own Verilog: a module `picture`, or a design that makes its own syncs; repeat it for more files
    source: Vec<PathBuf> => "source", File, "[\"picture.v\"]", [NO_HOST_OR_IMAGE];
    /// The enabled clocks from the source's x and y to its color [default: 0]
    source_latency: Option<u32> => "source_latency", Count(0..=MOST_SOURCE_LATENCY), "2", [SOURCE];
    /// The source's top module [default: `picture`, or else the one that no other uses]
    top: Option<String> => "top", Text("MODULE", |_| Ok(())), "\"tt_um_example\"", [SOURCE];
    /// Which of the source's ports is its clock, reset, reset_n, hsync, vsync, de, red, green or blue; repeat it for more [default: by their names]
    source_ports: Vec<String> => "source_port", Text("ROLE=PORT", |text| port_choice(text).map(drop)), "[\"red=rgb[5:4]\"]", [SOURCE];
    /// The source's picture: its size, and the clocks and lines from the start of its sync pulses [default: found by running it]
    source_area: Option<String> => "source_area", Text("WxH+X+Y", |text| text.parse::<Area>().map(drop)), "\"640x480+144+35\"", [SOURCE];
    /// Bits driven to the panel [default: all that it has]
    depth: Option<Depth> => "depth", Choice, "18", [];
    /// How levels between two codes are shown [default: ordered where bits are dropped]
    dither: Option<Dither> => "dither", Choice, "\"ordered\"", [PIPELINE_IF_DITHERED];
    /// The backlight's duty cycle at power-up, in percent [default: 100]
    backlight_percent: Option<u32> => "backlight", Count(1..=100), "100", [];
    /// Exchange red and blue
    swap_red_blue: bool => "swap_red_blue", Switch, "true", [PIPELINE];
    /// Invert the colours
    invert: bool => "invert", Switch, "true", [PIPELINE];

    /// The pixel clock wanted, such as "9 MHz" [default: the panel's typical one]
    clock_hz: Option<f64> => "clock", Frequency, "\"9 MHz\"", [RGB_PANEL];
    /// The edge on which an RGB panel samples, instead of its file's
    sample_edge: Option<SampleEdge> => "sample_edge", Choice, "\"rising\"", [RGB_PANEL];
    /// SYNC or DE mode, instead of the panel file's
    sync_mode: Option<SyncMode> => "sync_mode", Choice, "\"de\"", [RGB_PANEL];

    /// An MCU-bus panel's mode [default: 8080-16]
    bus: Option<BusMode> => "bus", Choice, "\"8080-16\"", [BUS_PANEL];
    /// Degrees to turn the picture clockwise on an MCU-bus panel
    rotate: Option<Rotation> => "rotate", Choice, "90", [BUS_PANEL, PIPELINE];
    /// Use an MCU-bus panel's high-speed write mode (unconfirmed on hardware)
    fast_write: bool => "fast_write", Switch, "true", [BUS_PANEL, PIPELINE];

    /// Let a microcontroller or a PC draw
    host: Option<Host>,
    /// The same, for the hosts that [`Host`] lacks. It counts only if `host` is `None`.
    host_port: Option<HostPort> => "host", Choice, "\"serial\"", [];
    /// What the bridge looks like to the host [default: ili9341]
    controller: Option<Controller> => "controller", Choice, "\"ssd1963\"", [NO_CONSOLE, HOST];
    /// Host signals to leave out, with commas between
    host_without: Vec<HostSignal> => "host_without", Signal, "[\"rd\", \"te\"]", [WIRED_HOST];
    /// Add the pin HOST_READY, which rises once the bridge takes commands
    host_ready: bool => "host_ready", Switch, "true", [NO_CONSOLE, HOST];
    /// How fast the firmware writes: its SCK, or its write strobes a second
    host_clock_hz: Option<f64> => "host_clock", Frequency, "\"27 MHz\"", [WIRED_HOST];
    /// How fast the firmware reads: its SCK, or its read strobes a second
    host_read_clock_hz: Option<f64> => "host_read_clock", Frequency, "\"8 MHz\"", [WIRED_HOST, HOST_THAT_READS];
    /// Add the pin HOST_TE to an SPI host; a parallel host has it already
    host_te: bool => "host_te", Switch, "true", [RGB_PANEL, SPI_HOST, TE_KEPT];
    /// XORed into MADCTL; hex 48 suits the Arduino libraries
    madctl_mask: Option<u8> => "madctl_mask", HexByte, "0x48", [NO_CONSOLE, HOST];
    /// Show the host a portrait frame, laid on the landscape panel
    portrait: bool => "portrait", Switch, "true", [NO_CONSOLE, HOST, ILI9341];
    /// The serial port's speed [default: 3000000, or 115200 for a console]
    baud: Option<u32> => "baud", Count(BAUD_LIMITS), "3000000", [SERIAL_HOST];
    /// Let the host change the timing at run time
    tunable: bool => "tunable", Switch, "true", [RGB_PANEL, NO_CONSOLE, HOST];

    /// Make --host serial a text terminal
    console: bool => "console", Switch, "true", [SERIAL_HOST];
    /// The pixels of a character [default: the largest that gives 80x24]
    console_font: Option<ConsoleFont> => "console_font", Choice, "\"8x16\"", [CONSOLE];
    /// Let a bare line feed start a new line, as logs expect
    console_newline: bool => "console_newline", Switch, "true", [CONSOLE];

    /// The frame store's memory [default: the board's largest]
    store: Option<Memory> => "store", Choice, "\"block-ram\"", [NO_CONSOLE, FRAME_STORE];
    /// Panel pixels per stored pixel, each way
    scale: Option<u32> => "scale", Count(1..=MOST_SCALE), "4", [NO_CONSOLE, FRAME_STORE];
    /// Bits per stored pixel
    store_depth: Option<StoreDepth> => "store_depth", Choice, "16", [NO_CONSOLE, FRAME_STORE];
    /// Keep three frames in the store, and show only whole ones
    tear_free: bool => "tear_free", Switch, "true", [RGB_PANEL, HOST, NO_CONSOLE];
    /// Keep the frame store in this many QSPI PSRAMs, each on its own six wires
    psram: Option<PsramChips> => "psram", Choice, "2", [RGB_PANEL, HOST, NO_CONSOLE];
    /// The most that their clock may be; lower it for long wires
    psram_clock_hz: Option<f64> => "psram_clock", Frequency, "\"40 MHz\"", [PSRAM];
}

impl Options {
    /// Takes out `--source`, and the options that go with it.
    #[doc(hidden)]
    pub fn take_source(&mut self) -> SourceOptions {
        SourceOptions {
            paths: std::mem::take(&mut self.source),
            top: self.top.take(),
            latency: self.source_latency.take().unwrap_or(0),
            ports: std::mem::take(&mut self.source_ports),
            area: self.source_area.take(),
        }
    }

    /// Drops a project's choices that those of the command line replace.
    #[doc(hidden)]
    pub fn give_way_to(&mut self, given: &Self) {
        if given.pattern.is_some() || given.images().len() == 1 {
            self.slide_seconds = None;
        }
        if given.pattern.is_some() {
            self.image = None;
        } else if given.image.is_some() || given.chosen_host().is_some() {
            self.pattern = None;
        }
        if !given.source.is_empty() {
            (self.pattern, self.source) = (None, Vec::new());
            (self.image, self.more_images, self.slide_seconds) = (None, Vec::new(), None);
        } else if given.pattern.is_some() || given.image.is_some() || given.chosen_host().is_some()
        {
            self.take_source();
        }
        if given.psram.is_some() {
            self.store = None;
        } else if given.store.is_some() {
            (self.psram, self.psram_clock_hz) = (None, None);
        }
        // Another kind of host leaves the settings for the old kind behind.
        self.host_te &= given.chosen_host().is_none_or(|host| host == HostPort::Spi);
        match given.chosen_host() {
            Some(HostPort::Serial) => {
                self.host_without.clear();
                (self.host_clock_hz, self.host_read_clock_hz) = (None, None);
            }
            Some(_) => {
                (self.baud, self.console_font) = (None, None);
                (self.console, self.console_newline) = (false, false);
            }
            None => {}
        }
    }
}
