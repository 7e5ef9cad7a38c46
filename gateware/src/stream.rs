//! The interfaces at which stages meet.

use crate::primitives::{bundle, port_list};
use rust_hdl::prelude::*;

bundle! {
    /// Pixels in raster order. The rules:
    ///
    /// 1. A pixel moves at a clock edge where `valid` and `ready` are both high.
    /// 2. While `ready` is low, the sender holds all its signals.
    /// 3. A stage passes `ready` straight back, and all its registers step together when it is high.
    ///    So a pipeline needs no buffers, and a gap travels through it as a low `valid`.
    /// 4. The last receiver keeps `ready` high while `valid` is low, so that gaps drain. An RGB
    ///    panel has the time for one gap fewer in a row than a pixel has clocks.
    /// 5. A source sends one frame for each pulse of the `frame_request` that the panel's port gives
    ///    it, and nothing before the first.
    StreamOut<N>("StreamOut") -> StreamIn("StreamIn") {
        /// The other signals hold a pixel.
        valid: Bit,
        /// This is the top left pixel.
        frame_start: Bit,
        /// This is the last pixel of its line.
        line_end: Bit,
        /// The pixel: red in the top bits, then green, then blue.
        data: Bits<N>,
    } back {
        /// The receiver takes what is there.
        ready: Bit,
    }
}

/// The sending end of a stream of 24-bit pixels.
pub type PixelsOut = StreamOut<24>;
/// The receiving end of a stream of 24-bit pixels.
pub type PixelsIn = StreamIn<24>;

port_list! {
    /// The ports of every source of pixels.
    source_ports {
        /// The system clock.
        pub clock: Signal<In, Clock>,
        /// While high, the frame that is under way is dropped.
        pub reset: Signal<In, Bit>,
        /// A one-clock pulse from the panel's port asks for one frame.
        pub frame_request: Signal<In, Bit>,
        /// The frame that was asked for.
        pub pixels: crate::stream::PixelsOut,
    }
}

bundle! {
    /// Single pixels at any place. One moves at a clock edge where `valid` and `ready` are high.
    PixelWriteOut("PixelWriteOut") -> PixelWriteIn("PixelWriteIn") {
        /// The other signals hold a pixel.
        valid: Bit,
        /// Its column, which is always on the screen.
        x: Bits<12>,
        /// Its row. With `--tear-free` the store has three frames, one below the other.
        y: Bits<12>,
        /// RGB565, or RGB332 in the low byte.
        color: Bits<16>,
    } back {
        /// The receiver takes what is there.
        ready: Bit,
    }
}

bundle! {
    /// Places to read back. One moves at a clock edge where `valid` and `ready` are high. Its answer
    /// shows every pixel write that was taken before it. At most 32 wait for their answers.
    ReadBackOut("ReadBackOut") -> ReadBackIn("ReadBackIn") {
        /// The other signals hold a place.
        valid: Bit,
        /// Its column, which is always on the screen.
        x: Bits<12>,
        /// Its row, likewise.
        y: Bits<12>,
    } back {
        /// The receiver takes what is there.
        ready: Bit,
    }
}

bundle! {
    /// The pixels that were read, in order, after any delay. They cannot be held up.
    AnswersOut("AnswersOut") -> AnswersIn("AnswersIn") {
        /// High for one clock with each pixel.
        valid: Bit,
        /// RGB565, or RGB332 in the low byte. With RGB332 the high byte may hold anything.
        color: Bits<16>,
    }
}

bundle! {
    /// How the frame store's memory chips are doing. A memory with no test and no queues gives zeros.
    ChipsOut("ChipsOut") -> ChipsIn("ChipsIn") {
        /// A bit for each chip that failed its test, once the store is cleared.
        failed: Bits<4>,
        /// A bit for each chip with writes in its queue, which scan-out does not see yet.
        busy: Bits<4>,
        /// High while a further read-back would keep nothing waiting.
        have_spare_time: Bit,
    }
}

/// One step of a pipeline: it delays a stream by a clock, and gives each pixel new data.
#[derive(LogicBlock, Default)]
pub(crate) struct StreamRegister<const IN: usize, const OUT: usize> {
    /// The stream that goes in.
    pub before: StreamIn<IN>,
    /// What becomes of `before.data`, in the same clock.
    pub result: Signal<In, Bits<OUT>>,
    /// The same stream, one step later.
    pub after: StreamOut<OUT>,
    valid: DFF<Bit>,
    frame_start: DFF<Bit>,
    line_end: DFF<Bit>,
    data: DFF<Bits<OUT>>,
}

impl<const IN: usize, const OUT: usize> Logic for StreamRegister<IN, OUT> {
    #[hdl_gen]
    fn update(&mut self) {
        self.before.ready.next = self.after.ready.val();
        self.after.valid.next = self.valid.q.val();
        self.after.frame_start.next = self.frame_start.q.val();
        self.after.line_end.next = self.line_end.q.val();
        self.after.data.next = self.data.q.val();
        if self.after.ready.val() {
            self.valid.d.next = self.before.valid.val();
            self.frame_start.d.next = self.before.frame_start.val();
            self.line_end.d.next = self.before.line_end.val();
            self.data.d.next = self.result.val();
        }
    }
}
