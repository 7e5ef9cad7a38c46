//! What the host's commands set.

use super::opcodes::Command;
use super::parser::ParsedIn;
use super::scroll::ScrollCheck;
use crate::primitives::{Setting, bundle, constant, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

/// How a pixel crosses the bus.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Format {
    /// Red, green and blue, each in the low byte of a word of its own.
    LowBytes,
    Rgb565,
    /// Three bytes, which a 16-bit bus packs across its words.
    Rgb666,
    Rgb888,
}

bundle! {
    /// The state of a DCS controller.
    StateOut("StateOut") -> StateIn("StateIn") {
        /// The controller is out of sleep (command 11, and not 10).
        awake: Bit,
        /// The display is on (command 29, and not 28).
        display_on: Bit,
        /// The backlight's level, where 255 is full.
        brightness: Bits<8>,
        /// MADCTL, as the host wrote it.
        address_mode: Bits<8>,
        /// Its bits 7 to 5, after the mask: MY, MX, MV.
        orientation: Bits<3>,
        /// The host sends blue first.
        is_bgr: Bit,
        /// COLMOD, whose low bits are always 5, 6 or 7. Or an SSD1963's F0: 0, 2 or 3.
        pixel_format: Bits<8>,
        /// What `pixel_format` means on the bus.
        format: Format,
        /// Colours are shown inverted (command 21, and not 20).
        inverted: Bit,
        /// A scroll start is in force (command 37, until 13).
        scrolling: Bit,
        /// The TE pin is in use (command 35, and not 34).
        tear_on: Bit,
        /// TE also marks the horizontal blanking.
        tear_lines: Bit,
        /// The line in which TE is high, or 0 for the vertical blanking (command 44).
        tear_line: Bits<16>,
        /// Writes have been lost since the last reset.
        overflowed: Bit,
    }
}

bundle! {
    /// How the frame store is to be shown. Rows are those of the host's frame at MADCTL 00.
    ViewOut("ViewOut") -> ViewIn("ViewIn") {
        /// Every colour is shown inverted.
        inverted: Bit,
        /// The first row of the scroll area.
        scroll_top: Bits<12>,
        /// The row after its last.
        scroll_end: Bits<12>,
        /// How many rows the area has moved up; less than its height.
        scroll_by: Bits<12>,
        /// The picture is shown mirrored: left to right by bit 1, and top to bottom by bit 0.
        flips: Bits<2>,
        /// The store's row at which the frame to show begins. It is 0 without `--tear-free`.
        first_row: Bits<12>,
    }
}

/// A command takes effect with its last parameter, so a short one changes nothing.
#[derive(LogicBlock, Default)]
pub struct Registers {
    /// The FPGA's own reset.
    pub reset: Signal<In, Bit>,
    /// Pulses when some of the host's writes were lost.
    pub overflow: Signal<In, Bit>,
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The registers. Each changes in the clock after its command's last parameter.
    pub state: StateOut,
    /// The panel is to be lit: the controller is awake, and shows the host's picture or the splash screen.
    pub is_on: Signal<Out, Bit>,
    /// The frame to show. It goes straight to `view`.
    pub first_row: Signal<In, Bits<12>>,
    /// How to show the store. A new scroll area or start takes two clocks more.
    pub view: ViewOut,
    awake: DFF<Bit>,
    /// What the host reads. Linux skips its whole start-up script if this is set, so only 29 sets it.
    display_on: DFF<Bit>,
    /// The splash screen is lit all the same, until the host resets the bridge or sends 28.
    shows_splash: DFF<Bit>,
    inverted: DFF<Bit>,
    brightness: DFF<Bits<8>>,
    address_mode: DFF<Bits<8>>,
    pixel_format: DFF<Bits<8>>,
    tear_on: DFF<Bit>,
    tear_lines: DFF<Bit>,
    tear_line: DFF<Bits<16>>,
    overflowed: DFF<Bit>,
    scrolling: DFF<Bit>,
    scroll_top: DFF<Bits<16>>,
    scroll_rows: DFF<Bits<16>>,
    scroll_start: DFF<Bits<16>>,
    scroll: ScrollCheck,
    last_byte: Signal<Local, Bits<8>>,
    masked_mode: Signal<Local, Bits<8>>,
    address_mask: Setting<Bits<8>>,
    is_ssd1963: Setting<Bit>,
    first_format: Setting<Bits<8>>,
    frame_rows: Setting<Bits<16>>,
    starts_on: Setting<Bit>,
    first_brightness: Setting<Bits<8>>,
}

impl Registers {
    /// With `starts_on` the panel is lit from power-up, for a splash screen.
    pub fn new(plan: &HostPlan, starts_on: bool, brightness: u8) -> Self {
        Self {
            scroll: ScrollCheck::new(plan.height_px),
            address_mask: constant(plan.madctl_mask),
            is_ssd1963: flag(plan.is_ssd1963()),
            first_format: constant(if plan.is_ssd1963() { 0u8 } else { 0x66 }),
            frame_rows: constant(plan.height_px),
            starts_on: flag(starts_on),
            first_brightness: constant(brightness),
            ..Self::default()
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        self.last_byte.next = self.parsed.bytes.val().get_bits::<8>(0);
        if self.overflow.val() {
            self.overflowed.d.next = true;
        }
        if self.parsed.advance.val() && self.parsed.starts.val() {
            match self.parsed.command.val() {
                Command::SleepIn => self.awake.d.next = false,
                Command::SleepOut => self.awake.d.next = true,
                Command::NormalMode => self.scrolling.d.next = false,
                Command::InvertOff => self.inverted.d.next = false,
                Command::InvertOn => self.inverted.d.next = true,
                Command::DisplayOff => {
                    self.display_on.d.next = false;
                    self.shows_splash.d.next = false;
                }
                Command::DisplayOn => self.display_on.d.next = true,
                Command::TearOff => self.tear_on.d.next = false,
                // Some libraries leave out its parameter.
                Command::TearOn => self.tear_on.d.next = true,
                _ => {}
            }
        }
        if self.parsed.advance.val() && self.parsed.has_data.val() {
            if self.parsed.number.val() == 1 {
                match self.parsed.command.val() {
                    Command::AddressMode => self.address_mode.d.next = self.last_byte.val(),
                    Command::TearOn => self.tear_lines.d.next = self.last_byte.val().get_bit(0),
                    _ => {}
                }
            }
            if (self.parsed.number.val() == 1)
                && (self.parsed.command.val() == Command::PixelFormat)
            {
                if self.is_ssd1963.val() {
                    if !self.last_byte.val().get_bit(2)
                        && (self.last_byte.val().get_bits::<2>(0) != 1)
                    {
                        self.pixel_format.d.next = self.last_byte.val() & 0x03;
                    }
                } else if self.last_byte.val().get_bit(2)
                    && self.last_byte.val().get_bits::<2>(0).any()
                {
                    self.pixel_format.d.next = self.last_byte.val() & 0x77;
                }
            }
            if self.parsed.command.val() == Command::Brightness {
                if !self.is_ssd1963.val() {
                    if self.parsed.number.val() == 1 {
                        self.brightness.d.next = self.last_byte.val();
                    }
                } else if self.parsed.number.val() == 2 {
                    self.brightness.d.next = self.last_byte.val();
                } else if (self.parsed.number.val() == 3) && !self.last_byte.val().get_bit(0) {
                    // The PWM's enable bit.
                    self.brightness.d.next = 0.into();
                }
            }
            if (self.parsed.number.val() == 2) && (self.parsed.command.val() == Command::TearLine) {
                self.tear_line.d.next = self.parsed.bytes.val().get_bits::<16>(0);
            }
            if (self.parsed.number.val() == 2)
                && (self.parsed.command.val() == Command::ScrollStart)
            {
                self.scroll_start.d.next = self.parsed.bytes.val().get_bits::<16>(0);
                self.scrolling.d.next = true;
            }
            if (self.parsed.number.val() == 6) && (self.parsed.command.val() == Command::ScrollArea)
            {
                self.scroll_top.d.next = self.parsed.bytes.val().get_bits::<16>(32);
                self.scroll_rows.d.next = self.parsed.bytes.val().get_bits::<16>(16);
            }
        }
        if self.parsed.restarts.val() {
            self.awake.d.next = (self.reset.val() && self.starts_on.val()) || self.is_ssd1963.val();
            self.display_on.d.next = false;
            self.shows_splash.d.next = self.reset.val() && self.starts_on.val();
            self.inverted.d.next = false;
            self.brightness.d.next = self.first_brightness.val();
            self.address_mode.d.next = 0.into();
            self.pixel_format.d.next = self.first_format.val();
            self.tear_on.d.next = false;
            self.tear_lines.d.next = false;
            self.tear_line.d.next = 0.into();
            self.overflowed.d.next = false;
            self.scrolling.d.next = false;
            self.scroll_top.d.next = 0.into();
            self.scroll_rows.d.next = self.frame_rows.val();
            self.scroll_start.d.next = 0.into();
        }

        self.is_on.next =
            self.awake.q.val() && (self.display_on.q.val() || self.shows_splash.q.val());
        self.state.awake.next = self.awake.q.val();
        self.state.display_on.next = self.display_on.q.val();
        self.state.brightness.next = self.brightness.q.val();
        self.state.address_mode.next = self.address_mode.q.val();
        self.masked_mode.next = self.address_mode.q.val() ^ self.address_mask.val();
        self.state.orientation.next = self.masked_mode.val().get_bits::<3>(5);
        // An SSD1963's libraries send red first, whether they set that bit or not.
        self.state.is_bgr.next = self.masked_mode.val().get_bit(3) && !self.is_ssd1963.val();
        self.state.pixel_format.next = self.pixel_format.q.val();
        if self.is_ssd1963.val() {
            self.state.format.next = Format::LowBytes;
            if self.pixel_format.q.val().get_bit(0) {
                self.state.format.next = Format::Rgb565;
            } else if self.pixel_format.q.val().get_bit(1) {
                self.state.format.next = Format::Rgb888;
            }
        } else {
            self.state.format.next = Format::Rgb888;
            if !self.pixel_format.q.val().get_bit(1) {
                self.state.format.next = Format::Rgb565;
            } else if !self.pixel_format.q.val().get_bit(0) {
                self.state.format.next = Format::Rgb666;
            }
        }
        self.state.inverted.next = self.inverted.q.val();
        self.state.scrolling.next = self.scrolling.q.val();
        self.state.tear_on.next = self.tear_on.q.val();
        self.state.tear_lines.next = self.tear_lines.q.val();
        self.state.tear_line.next = self.tear_line.q.val();
        self.state.overflowed.next = self.overflowed.q.val();

        self.view.first_row.next = self.first_row.val();
        self.view.inverted.next = self.inverted.q.val();
        self.view.flips.next = 0.into();
        if self.is_ssd1963.val() {
            self.view.flips.next = self.masked_mode.val().get_bits::<2>(0);
        }
        self.scroll.scrolling.next = self.scrolling.q.val();
        self.scroll.top.next = self.scroll_top.q.val();
        self.scroll.rows.next = self.scroll_rows.q.val();
        self.scroll.start.next = self.scroll_start.q.val();
        self.view.scroll_top.next = self.scroll.area_top.val();
        self.view.scroll_end.next = self.scroll.area_end.val();
        self.view.scroll_by.next = self.scroll.moved_by.val();
    }
}
