//! The host's reads, which do not wait for the writes before them.

use crate::primitives::bundle;
use crate::stream::AnswersOut;
use rust_hdl::prelude::*;

bundle! {
    /// The read-back that is under way. Every chip hears of it.
    OpenReadOut("OpenReadOut") -> OpenReadIn("OpenReadIn") {
        /// The chip that has the pixel. The others ignore all but what concerns the next.
        chip: Bits<2>,
        /// The pixel's place in that chip.
        address: Bits<22>,
        /// The chip's bus has yet to take the read.
        wants_bus: Bit,
        /// The next read-back is from the same chip, so its bus should start nothing else.
        keeps_bus: Bit,
        /// The chip's queue has yet to be searched for a newer colour.
        searches: Bit,
        /// The chip that has the next read-back's pixel.
        next_chip: Bits<2>,
        /// That chip's bus may take the next read-back already, as this one only awaits its answer.
        next_wants_bus: Bit,
        /// The place for whichever of the two a bus takes.
        bus_address: Bits<22>,
    }
}

bundle! {
    /// How far a chip has got with the read-back. Each flag is a pulse.
    ProgressOut("ProgressOut") -> ProgressIn("ProgressIn") {
        /// The bus takes the read, or the next one.
        is_taken: Bit,
        /// The chip has answered.
        has_answer: Bit,
        /// A queued write is to the same pixel.
        has_match: Bit,
        /// No match comes after this clock.
        is_searched: Bit,
        /// The write's colour with `has_match`, and else the chip's with `has_answer`.
        color: Bits<16>,
    }
}

/// Reads one pixel at a time from its chip, and meanwhile searches the writes that wait for that
/// chip. The newest of them to the same pixel outranks the chip's answer.
///
/// The next read-back may take its bus while this one awaits its answer, so that no tick is lost
/// between them. It is taken at least three clocks later. So it is under way, and its search has
/// begun, before its own answer comes and before its bus is free for a write.
///
/// The bridge reads ahead, so after a window of one pixel it asks for that pixel again. Such a
/// repeat gets the same answer, and costs the chip no time.
#[derive(LogicBlock, Default)]
pub struct ReadBacks {
    /// Drops the read-backs that have no answer yet.
    pub reset: Signal<In, Bit>,
    /// A read-back arrives at this clock edge. It may only while `is_full` is low.
    pub asks: Signal<In, Bit>,
    /// Its chip, with `asks`.
    pub asked_chip: Signal<In, Bits<2>>,
    /// Its place in that chip, with `asks`.
    pub asked_address: Signal<In, Bits<22>>,
    /// One read-back already waits behind the one under way.
    pub is_full: Signal<Out, Bit>,
    /// No read-back waits for a bus.
    pub are_all_taken: Signal<Out, Bit>,
    /// A write arrives at this clock edge, for any chip.
    pub is_written: Signal<In, Bit>,
    /// The read-back that is under way.
    pub open: OpenReadOut,
    /// What its chip tells of it.
    pub progress: ProgressIn,
    /// The pixels, in the order of asking.
    pub answers: AnswersOut,
    /// The read-back that arrived last.
    has_next: DFF<Bit>,
    next_chip: DFF<Bits<2>>,
    next_address: DFF<Bits<22>>,
    is_repeat: DFF<Bit>,
    is_next_taken: DFF<Bit>,
    /// No write has arrived since.
    is_unchanged: DFF<Bit>,
    is_open: DFF<Bit>,
    chip: DFF<Bits<2>>,
    address: DFF<Bits<22>>,
    wants_bus: DFF<Bit>,
    awaits_chip: DFF<Bit>,
    searches: DFF<Bit>,
    is_matched: DFF<Bit>,
    color: DFF<Bits<16>>,
    is_settled: Signal<Local, Bit>,
    needs_chip_next: Signal<Local, Bit>,
    next_needs_bus: Signal<Local, Bit>,
}

impl Logic for ReadBacks {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_settled.next = !self.awaits_chip.q.val() && !self.searches.q.val();
        self.needs_chip_next.next = self.has_next.q.val() && !self.is_repeat.q.val();
        self.is_full.next = self.has_next.q.val();
        self.answers.valid.next = self.is_open.q.val() && self.is_settled.val();
        self.answers.color.next = self.color.q.val();
        self.open.chip.next = self.chip.q.val();
        self.open.address.next = self.address.q.val();
        self.open.wants_bus.next = self.wants_bus.q.val();
        // Repeats `needs_chip_next`, through which Verilator would see a false loop and run slower.
        self.open.keeps_bus.next = self.has_next.q.val()
            && !self.is_repeat.q.val()
            && (self.next_chip.q.val() == self.chip.q.val());
        self.open.searches.next = self.searches.q.val();
        self.open.next_chip.next = self.next_chip.q.val();
        self.next_needs_bus.next =
            self.has_next.q.val() && !self.is_repeat.q.val() && !self.is_next_taken.q.val();
        self.open.next_wants_bus.next = self.next_needs_bus.val()
            && self.awaits_chip.q.val()
            && !self.wants_bus.q.val()
            && !self.searches.q.val();
        self.open.bus_address.next = self.next_address.q.val();
        if self.wants_bus.q.val() {
            self.open.bus_address.next = self.address.q.val();
        }
        self.are_all_taken.next = !self.wants_bus.q.val() && !self.next_needs_bus.val();

        self.is_next_taken.d.next =
            self.is_next_taken.q.val() || (self.progress.is_taken.val() && !self.wants_bus.q.val());
        self.wants_bus.d.next = self.wants_bus.q.val() && !self.progress.is_taken.val();
        self.awaits_chip.d.next = self.awaits_chip.q.val() && !self.progress.has_answer.val();
        self.searches.d.next = self.searches.q.val() && !self.progress.is_searched.val();
        self.is_matched.d.next = self.is_matched.q.val() || self.progress.has_match.val();
        if self.progress.has_match.val()
            || (self.progress.has_answer.val() && !self.is_matched.q.val())
        {
            self.color.d.next = self.progress.color.val();
        }
        if self.is_settled.val() {
            self.has_next.d.next = false;
            self.is_open.d.next = self.has_next.q.val();
            self.chip.d.next = self.next_chip.q.val();
            self.address.d.next = self.next_address.q.val();
            self.wants_bus.d.next = self.needs_chip_next.val() && !self.is_next_taken.d.val();
            self.is_next_taken.d.next = false;
            self.awaits_chip.d.next = self.needs_chip_next.val();
            self.searches.d.next = self.needs_chip_next.val();
            self.is_matched.d.next = false;
        }

        if self.asks.val() {
            self.has_next.d.next = true;
            self.next_chip.d.next = self.asked_chip.val();
            self.next_address.d.next = self.asked_address.val();
            self.is_repeat.d.next = self.is_unchanged.q.val()
                && (self.asked_chip.val() == self.next_chip.q.val())
                && (self.asked_address.val() == self.next_address.q.val());
            self.is_unchanged.d.next = true;
        }
        if self.is_written.val() || self.reset.val() {
            self.is_unchanged.d.next = false;
        }
        if self.reset.val() {
            self.has_next.d.next = false;
            self.is_open.d.next = false;
            self.wants_bus.d.next = false;
            self.awaits_chip.d.next = false;
            self.searches.d.next = false;
        }
    }
}
