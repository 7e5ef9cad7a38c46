//! Gathers pixels from the host's words.

use super::opcodes::Command;
use super::parser::ParsedIn;
use super::registers::Format;
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

/// RGB565 is a word or two bytes. Deeper pixels are three bytes, which a 16-bit bus packs across
/// its words. Each command starts a new pixel.
#[derive(LogicBlock, Default)]
pub struct Unpacker {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// How the host sends its pixels.
    pub format: Signal<In, Format>,
    /// One step after `parsed`: a write or a read began at the window's corner.
    pub rewinds: Signal<Out, Bit>,
    /// One step after `parsed`: a pixel is whole.
    pub has_pixel: Signal<Out, Bit>,
    /// That pixel as RGB888, with the top bits of each channel repeated below it.
    pub color: Signal<Out, Bits<24>>,
    is_wide: Setting<Bit>,
    /// An SSD1963's libraries widen RGB565 with zeros, which rounding would take for a darker colour.
    truncates: Setting<Bit>,
    /// Words of this pixel, or of this pair of pixels, that have come before.
    phase: DFF<Bits<2>>,
    earlier: DFF<Bits<16>>,
    sent: Signal<Local, Bits<24>>,
    is_whole: Signal<Local, Bit>,
    phase_wraps: Signal<Local, Bit>,
    rewound: DFF<Bit>,
    gathered: DFF<Bit>,
    result: DFF<Bits<24>>,
}

impl Unpacker {
    pub fn new(plan: &HostPlan) -> Self {
        let is_wide = flag(plan.data_bits() == 16);
        Self { is_wide, truncates: flag(plan.is_ssd1963()), ..Self::default() }
    }
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        self.sent.next = self.parsed.bytes.val().get_bits::<24>(0);
        self.phase_wraps.next = self.phase.q.val() == 2;
        self.is_whole.next = self.phase.q.val() == 2;
        if self.is_wide.val() && (self.format.val() != Format::LowBytes) {
            self.is_whole.next = self.phase.q.val() != 0;
            self.sent.next = (bit_cast::<24, 16>(self.earlier.q.val()) << 16)
                | bit_cast::<24, 16>(self.parsed.word.val());
            if self.phase.q.val() == 1 {
                self.sent.next = (bit_cast::<24, 16>(self.earlier.q.val()) << 8)
                    | bit_cast::<24, 8>(self.parsed.word.val().get_bits::<8>(8));
            }
        }
        if self.format.val() == Format::Rgb565 {
            self.is_whole.next = self.is_wide.val() || (self.phase.q.val() != 0);
            self.phase_wraps.next = self.is_whole.val();
        }

        if self.parsed.advance.val() {
            self.rewound.d.next = self.parsed.starts.val()
                && ((self.parsed.command.val() == Command::WriteStart)
                    || (self.parsed.command.val() == Command::ReadStart));
            self.gathered.d.next = self.parsed.has_data.val()
                && self.is_whole.val()
                && ((self.parsed.command.val() == Command::WriteStart)
                    || (self.parsed.command.val() == Command::WriteContinue));
            if self.parsed.has_data.val() {
                self.earlier.d.next = self.parsed.word.val();
                self.phase.d.next = self.phase.q.val() + 1;
            }
            if self.parsed.starts.val() || (self.parsed.has_data.val() && self.phase_wraps.val()) {
                self.phase.d.next = 0.into();
            }
            match self.format.val() {
                Format::Rgb565 => {
                    self.result.d.next = ((self.sent.val() & 0xF800) << 8)
                        | ((self.sent.val() & 0xE000) << 3)
                        | ((self.sent.val() & 0x07E0) << 5)
                        | ((self.sent.val() & 0x0600) >> 1)
                        | ((self.sent.val() & 0x001F) << 3)
                        | ((self.sent.val() & 0x001C) >> 2);
                }
                Format::Rgb666 => {
                    self.result.d.next =
                        (self.sent.val() & 0xFCFCFC) | ((self.sent.val() & 0xC0C0C0) >> 6)
                }
                _ => {
                    self.result.d.next = self.sent.val();
                    if self.truncates.val() {
                        self.result.d.next = (self.sent.val() & 0xF8FCF8)
                            | ((self.sent.val() & 0xE000E0) >> 5)
                            | ((self.sent.val() & 0x00C000) >> 6);
                    }
                }
            }
        }
        self.rewinds.next = self.rewound.q.val();
        self.has_pixel.next = self.gathered.q.val();
        self.color.next = self.result.q.val();
    }
}
