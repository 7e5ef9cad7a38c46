//! Turns UTF-8 into one code for each character.

use super::font::{FIRST_BOX_GLYPH, MISSING_GLYPH};
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

/// What the bytes of a character have shown it to be so far.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Page {
    /// Not in the font.
    Other,
    /// After C2: U+0080 to U+00BF.
    LowLatin,
    /// After C3: U+00C0 to U+00FF.
    HighLatin,
    /// After E2.
    Symbols,
    /// After E2 94: U+2500 to U+253F.
    Boxes,
}

/// A code is ASCII, or the number of a glyph. A character that is cut short, or that the font lacks,
/// gives one [`MISSING_GLYPH`]. A C1 control gives ESC and the letter that stands for it.
#[derive(LogicBlock, Default)]
pub struct Utf8Decoder {
    /// After it, the first code waits for `is_done`.
    pub reset: Signal<In, Bit>,
    /// Pulses with each `data`. One byte can wait while a code is worked on.
    pub has_byte: Signal<In, Bit>,
    /// A byte from the serial port, with `has_byte`.
    pub data: Signal<In, Bits<8>>,
    /// Pulses with each `code`, which then holds until `is_done` pulses.
    pub has_code: Signal<Out, Bit>,
    /// The character, from `has_code` until `is_done`.
    pub code: Signal<Out, Bits<8>>,
    /// Pulses when the last code's action is done, so that the next may come.
    pub is_done: Signal<In, Bit>,
    is_waiting: DFF<Bit>,
    waiting: DFF<Bits<8>>,
    is_continuation: Signal<Local, Bit>,
    bytes_left: DFF<Bits<2>>,
    page: DFF<Page>,
    decoded: DFF<Bits<8>>,
    sends: DFF<Bit>,
    is_busy: DFF<Bit>,
    missing: Setting<Bits<8>>,
    first_box: Setting<Bits<8>>,
}

impl Utf8Decoder {
    pub fn new() -> Self {
        Self {
            missing: constant(MISSING_GLYPH),
            first_box: constant(FIRST_BOX_GLYPH),
            ..Self::default()
        }
    }
}

impl Logic for Utf8Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_continuation.next = self.waiting.q.val().get_bits::<2>(6) == 0b10;
        self.sends.d.next = false;
        if self.is_waiting.q.val() && !self.is_busy.q.val() {
            self.is_waiting.d.next = false;
            self.bytes_left.d.next = 0.into();
            self.page.d.next = Page::Other;
            self.decoded.d.next = self.missing.val();
            self.sends.d.next = true;
            if self.bytes_left.q.val() == 0 {
                if !self.waiting.q.val().get_bit(7) {
                    self.decoded.d.next = self.waiting.q.val();
                    // DEL is padding, wherever it comes.
                    self.sends.d.next = self.waiting.q.val() != 0x7F;
                } else if self.waiting.q.val().get_bits::<3>(5) == 0b110 {
                    self.bytes_left.d.next = 1.into();
                    self.sends.d.next = false;
                } else if self.waiting.q.val().get_bits::<4>(4) == 0b1110 {
                    self.bytes_left.d.next = 2.into();
                    self.sends.d.next = false;
                } else if self.waiting.q.val().get_bits::<5>(3) == 0b1_1110 {
                    self.bytes_left.d.next = 3.into();
                    self.sends.d.next = false;
                }
                if self.waiting.q.val() == 0xC2 {
                    self.page.d.next = Page::LowLatin;
                } else if self.waiting.q.val() == 0xC3 {
                    self.page.d.next = Page::HighLatin;
                } else if self.waiting.q.val() == 0xE2 {
                    self.page.d.next = Page::Symbols;
                }
            } else if !self.is_continuation.val() {
                // The byte that cut the character short is looked at again.
                self.is_waiting.d.next = true;
            } else if self.bytes_left.q.val() != 1 {
                self.bytes_left.d.next = self.bytes_left.q.val() - 1;
                self.sends.d.next = false;
                if (self.page.q.val() == Page::Symbols) && (self.waiting.q.val() == 0x94) {
                    self.page.d.next = Page::Boxes;
                }
            } else if self.page.q.val() == Page::Boxes {
                self.decoded.d.next = self.first_box.val() | ((self.waiting.q.val() >> 1) & 0x1F);
            } else if self.page.q.val() == Page::HighLatin {
                self.decoded.d.next = self.waiting.q.val() | 0x40;
            } else if (self.page.q.val() == Page::LowLatin) && self.waiting.q.val().get_bit(5) {
                self.decoded.d.next = self.waiting.q.val();
            } else if self.page.q.val() == Page::LowLatin {
                self.decoded.d.next = 0x1B.into();
                self.waiting.d.next = self.waiting.q.val() ^ 0xC0;
                self.is_waiting.d.next = true;
            }
            self.is_busy.d.next = self.sends.d.val();
        }
        if self.is_done.val() {
            self.is_busy.d.next = false;
        }
        if self.has_byte.val() {
            self.is_waiting.d.next = true;
            self.waiting.d.next = self.data.val();
        }
        if self.reset.val() {
            self.is_waiting.d.next = false;
            self.bytes_left.d.next = 0.into();
            self.is_busy.d.next = true;
        }
        self.has_code.next = self.sends.q.val();
        self.code.next = self.decoded.q.val();
    }
}
