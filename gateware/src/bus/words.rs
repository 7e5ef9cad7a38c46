//! Turns the pixel stream into the RGB565 words of one frame.

use crate::primitives::{Setting, bundle, constant, mask};
use crate::stream::PixelsIn;
use rust_hdl::prelude::*;

bundle! {
    WordsOut("WordsOut") -> WordsIn("WordsIn") {
        /// The other signals hold a pixel. It moves at a clock edge where `ready` is high too.
        valid: Bit,
        /// The pixel, as RGB565.
        word: Bits<16>,
        /// The frame's last word.
        is_last: Bit,
    } back {
        /// The receiver takes what is there.
        ready: Bit,
    }
}

/// Holds one word. It refills in the clock after the word is taken, well within a bus cycle, and so
/// the bus's handshake never reaches back through the pipeline.
#[derive(LogicBlock, Default)]
pub struct FrameWords {
    /// A pulse drops everything until the first pixel of a frame.
    pub frame_request: Signal<In, Bit>,
    /// The pipeline's pixels, with each code in the top bits of its byte.
    pub pixels: PixelsIn,
    /// The same pixels, a clock later.
    pub words: WordsOut,
    has_begun: DFF<Bit>,
    has_word: DFF<Bit>,
    word: DFF<Bits<16>>,
    is_last: DFF<Bit>,
    row: DFF<Bits<12>>,
    row_mask: Setting<Bits<12>>,
    last_row: Setting<Bits<12>>,
}

impl FrameWords {
    pub fn new(height_px: u32) -> Self {
        Self { row_mask: mask(height_px - 1), last_row: constant(height_px - 1), ..Self::default() }
    }
}

impl Logic for FrameWords {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixels.ready.next = !self.has_word.q.val() || !self.pixels.valid.val();
        if self.words.ready.val() {
            self.has_word.d.next = false;
        }
        if self.pixels.valid.val()
            && !self.has_word.q.val()
            && (self.has_begun.q.val() || self.pixels.frame_start.val())
        {
            self.has_begun.d.next = true;
            self.has_word.d.next = true;
            self.word.d.next = (bit_cast::<16, 5>(self.pixels.data.val().get_bits::<5>(19)) << 11)
                | (bit_cast::<16, 6>(self.pixels.data.val().get_bits::<6>(10)) << 5)
                | bit_cast::<16, 5>(self.pixels.data.val().get_bits::<5>(3));
            self.is_last.d.next =
                self.pixels.line_end.val() && (self.row.q.val() == self.last_row.val());
            if self.pixels.line_end.val() {
                self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
            }
        }
        if self.frame_request.val() {
            self.has_begun.d.next = false;
            self.has_word.d.next = false;
            self.row.d.next = 0.into();
        }
        self.words.valid.next = self.has_word.q.val();
        self.words.word.next = self.word.q.val();
        self.words.is_last.next = self.is_last.q.val();
    }
}
