//! What a user may ask of a design.

use crate::choices::*;
use std::path::PathBuf;

/// The serial port's speed unless a design says otherwise.
pub const DEFAULT_BAUD: u32 = 3_000_000;

/// The design options of the command line and of `tftgen.toml`. What is left out, the solver picks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The test picture of a design with no image and no host.
    pub pattern: Option<Pattern>,
    /// A picture to preload into the frame store.
    pub image: Option<PathBuf>,
    /// What draws on the panel.
    pub host: Option<Host>,
    /// The mode of an MCU-bus panel.
    pub bus: Option<BusMode>,
    /// Bits driven to the panel.
    pub depth: Option<Depth>,
    /// How levels between two codes are shown.
    pub dither: Option<Dither>,
    /// The pixel clock wanted, instead of the panel's typical one.
    pub clock_hz: Option<f64>,
    /// The sampling edge, instead of the panel file's.
    pub sample_edge: Option<SampleEdge>,
    /// SYNC or DE mode, instead of the panel file's.
    pub sync_mode: Option<SyncMode>,
    /// The backlight's duty cycle at power-up.
    pub backlight_percent: Option<u32>,
    /// Exchanges red and blue.
    pub swap_red_blue: bool,
    /// Inverts the colours.
    pub invert: bool,
    /// Turns the picture on an MCU-bus panel.
    pub rotate: Option<Rotation>,
    /// Uses an MCU-bus panel's high-speed write mode.
    pub fast_write: bool,
    /// The memory of the frame store.
    pub store: Option<Memory>,
    /// Panel pixels per stored pixel, each way.
    pub scale: Option<u32>,
    /// Bits per stored pixel.
    pub store_depth: Option<StoreDepth>,
    /// Host signals to leave out.
    pub host_without: Vec<HostSignal>,
    /// XORed into every MADCTL value that the host writes.
    pub madctl_mask: Option<u8>,
    /// Shows the host a frame that is turned a quarter on the panel.
    pub portrait: bool,
    /// The serial port's speed.
    pub baud: Option<u32>,
    /// Lets the host change porches, sync widths and polarities at run time.
    pub tunable: bool,
    /// The user's own pin choices: a signal of the wiring table, and a header pin.
    pub pins: Vec<(String, String)>,
    /// The project file, and the pins that it chose, for messages.
    pub(crate) origin: String,
    pub(crate) pins_in_file: Vec<(String, String)>,
}

/// Reads a byte written in hex, with or without `0x`.
pub fn parse_hex_byte(text: &str) -> crate::Result<u8> {
    let value = crate::replay::parse_hex(text.trim()).and_then(|word| u8::try_from(word).ok());
    value.ok_or_else(|| crate::Error::new(format!("\"{text}\" is not a hex byte from 00 to FF")))
}
