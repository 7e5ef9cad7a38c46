//! Answers scan-out from the line buffer.

use super::layout::Locator;
use super::notice::Notice;
use crate::scan::Scan;
use crate::store::access::AccessIn;
use crate::stream::AnswersOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{PsramPlan, StorePlan};

/// A line's reads may come in any order. After the last of them, its slot is free again.
#[derive(LogicBlock, Default)]
pub struct LineReader {
    /// While high, reads are answered at once, so that those under way drain.
    pub reset: Signal<In, Bit>,
    /// Pulses as scan-out starts a frame.
    pub frame_starts: Signal<In, Bit>,
    /// Scan-out's reads. They wait until their row is in the line buffer.
    pub reads: AccessIn,
    /// Their pixels, two clocks later.
    pub answers: AnswersOut,
    /// A bit for each of the line buffer's two rows that is ready to be read.
    pub full_slots: Signal<In, Bits<2>>,
    /// A slot's bit pulses with the last read of its row.
    pub freed_slots: Signal<Out, Bits<2>>,
    /// Where in the line buffers the pixel of `reads` lies, in the same clock.
    pub place: Signal<Out, Bits<12>>,
    /// The chip that has that pixel, a clock after `place`.
    pub chip: Signal<Out, Bits<2>>,
    /// Its colour, a clock after `place`.
    pub color: Signal<In, Bits<16>>,
    /// A bit for each chip that failed its test. If any has, the picture is a notice that says so.
    pub failed_chips: Signal<In, Bits<4>>,
    /// Scan-out inverts the picture, so the notice is inverted beforehand.
    pub is_inverted: Signal<In, Bit>,
    /// Counts the reads.
    scan: Scan,
    locator: Locator,
    notice: Notice,
    slot: DFF<Bits<1>>,
    has_row: DFF<Bit>,
    held_chip: DFF<Bits<2>>,
    reading: DFF<Bits<2>>,
    answer: DFF<Bits<16>>,
}

impl LineReader {
    pub fn new(store: &StorePlan, plan: &PsramPlan) -> Self {
        Self {
            scan: Scan::new(store.width_px, store.height_px * store.scale),
            locator: Locator::new(&plan.layout),
            notice: Notice::new(store),
            ..Self::default()
        }
    }
}

impl Logic for LineReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.reads.ready.next = self.has_row.q.val();
        self.scan.frame_request.next = self.frame_starts.val();
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.reads.valid.val() && self.has_row.q.val();
        self.has_row.d.next = self.full_slots.val().get_bit(self.slot.q.val().index());
        self.freed_slots.next = 0.into();
        if self.scan.moves.val() && self.scan.at_right.val() {
            self.has_row.d.next = false;
            self.freed_slots.next = bits::<2>(1) << self.slot.q.val();
            self.slot.d.next = self.slot.q.val() ^ 1;
        }
        // Reads that are under way drain during a reset.
        if self.reset.val() {
            self.has_row.d.next = true;
            self.slot.d.next = 0.into();
        }

        self.locator.address.next = self.reads.address.val();
        self.place.next = (self.locator.column.val() << 1) | bit_cast::<12, 1>(self.slot.q.val());
        self.held_chip.d.next = self.locator.chip.val();
        self.chip.next = self.held_chip.q.val();
        self.notice.x.next = self.scan.x.val();
        self.notice.y.next = self.scan.y.val();
        self.notice.failed_chips.next = self.failed_chips.val();
        self.answer.d.next = self.color.val();
        if (self.failed_chips.val() != 0) && self.is_inverted.val() {
            self.answer.d.next = !self.notice.color.val();
        } else if self.failed_chips.val() != 0 {
            self.answer.d.next = self.notice.color.val();
        }
        self.reading.d.next = (self.reading.q.val() << 1) + self.scan.moves.val();
        self.answers.valid.next = self.reading.q.val().get_bit(1);
        self.answers.color.next = self.answer.q.val();
    }
}
