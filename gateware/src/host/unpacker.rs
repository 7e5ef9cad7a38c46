//! Gathers pixels from the host's words.

use super::parser::{Command, ParsedIn};
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;

/// RGB565 is a word or two bytes. Deeper pixels are three bytes, which a 16-bit bus packs across
/// its words. Each command starts a new pixel.
#[derive(LogicBlock, Default)]
pub struct Unpacker {
    pub clock: Signal<In, Clock>,
    pub parsed: ParsedIn,
    /// COLMOD's low bits: 1 for 16 bits, 2 for 18 and 3 for 24.
    pub format: Signal<In, Bits<2>>,
    /// One step later: a write began at the window's corner, or a pixel is whole.
    pub rewinds: Signal<Out, Bit>,
    pub has_pixel: Signal<Out, Bit>,
    /// With the top bits of each channel repeated below it.
    pub color: Signal<Out, Bits<24>>,
    is_wide: Setting<Bit>,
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
    pub fn new(is_wide: bool) -> Self {
        Self { is_wide: flag(is_wide), ..Self::default() }
    }
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, earlier, rewound, gathered, result);
        self.sent.next = self.parsed.bytes.val().get_bits::<24>(0);
        self.phase_wraps.next = self.phase.q.val() == 2;
        self.is_whole.next = self.phase.q.val() == 2;
        if self.is_wide.val() {
            self.is_whole.next = self.phase.q.val() != 0;
            self.sent.next = (bit_cast::<24, 16>(self.earlier.q.val()) << 16)
                | bit_cast::<24, 16>(self.parsed.word.val());
            if self.phase.q.val() == 1 {
                self.sent.next = (bit_cast::<24, 16>(self.earlier.q.val()) << 8)
                    | bit_cast::<24, 8>(self.parsed.word.val().get_bits::<8>(8));
            }
        }
        if self.format.val() == 1 {
            self.is_whole.next = self.is_wide.val() || (self.phase.q.val() != 0);
            self.phase_wraps.next = self.is_whole.val();
        }

        if self.parsed.advance.val() {
            self.rewound.d.next =
                self.parsed.starts.val() && (self.parsed.command.val() == Command::WriteStart);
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
            match self.format.val().index() {
                1 => {
                    self.result.d.next = ((self.sent.val() & 0xF800) << 8)
                        | ((self.sent.val() & 0xE000) << 3)
                        | ((self.sent.val() & 0x07E0) << 5)
                        | ((self.sent.val() & 0x0600) >> 1)
                        | ((self.sent.val() & 0x001F) << 3)
                        | ((self.sent.val() & 0x001C) >> 2);
                }
                2 => {
                    self.result.d.next =
                        (self.sent.val() & 0xFCFCFC) | ((self.sent.val() & 0xC0C0C0) >> 6)
                }
                _ => self.result.d.next = self.sent.val(),
            }
        }
        self.rewinds.next = self.rewound.q.val();
        self.has_pixel.next = self.gathered.q.val();
        self.color.next = self.result.q.val();
    }
}
