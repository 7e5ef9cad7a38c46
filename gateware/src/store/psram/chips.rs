//! All the chips, as one memory.

use super::bus::PsramPins;
use super::lane::Lane;
use super::layout::Locator;
use super::read_back::{OpenReadOut, ReadBacks};
use super::rows::FetchIn;
use crate::primitives::{Setting, constant};
use crate::store::access::AccessIn;
use crate::stream::AnswersOut;
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::PsramPlan;

/// Passes each write and each read-back to the chip that has its pixel.
#[derive(LogicBlock, Default)]
pub struct Chips {
    /// Drops whatever waits. The chips are woken afterwards.
    pub reset: Signal<In, Bit>,
    /// Writes and read-backs, by their address in the store.
    pub accesses: AccessIn,
    /// A bit for each chip that has writes in its queue. It rises four clocks after one is taken.
    pub busy_chips: Signal<Out, Bits<4>>,
    /// Nothing waits for any chip's bus, or will by the time that a further read-back gets there.
    pub has_spare_time: Signal<Out, Bit>,
    /// The pixels for the read-backs, in their order.
    pub read_back_data: AnswersOut,
    /// The row that scan-out needs next.
    pub fetch: FetchIn,
    /// Every chip's share of that row is in its line buffer.
    pub is_fetched: Signal<Out, Bit>,
    /// A place in the line buffers, to be read at this clock edge.
    pub shown_place: Signal<In, Bits<12>>,
    /// Whose line buffer is meant, a clock after `shown_place`.
    pub shown_chip: Signal<In, Bits<2>>,
    /// The pixel there, with `shown_chip`.
    pub shown: Signal<Out, Bits<16>>,
    /// Each chip's pins.
    pub memory_pads: Vec<PsramPins>,
    lanes: Vec<Lane>,
    numbers: Vec<Setting<Bits<2>>>,
    locator: Locator,
    has_room: DFF<Bit>,
    is_ready: Signal<Local, Bit>,
    /// The write that was taken a clock ago.
    has_write: DFF<Bit>,
    chip: DFF<Bits<2>>,
    address: DFF<Bits<22>>,
    color: DFF<Bits<16>>,
    reads: ReadBacks,
}

impl Chips {
    pub fn new(plan: &PsramPlan, depth: StoreDepth) -> Self {
        let chips = 0..plan.layout.chips;
        Self {
            memory_pads: chips.clone().map(|_| PsramPins::default()).collect(),
            lanes: chips.clone().map(|number| Lane::new(plan, depth, number)).collect(),
            numbers: chips.map(constant).collect(),
            locator: Locator::new(&plan.layout),
            ..Self::default()
        }
    }
}

impl Logic for Chips {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_ready.next = self.has_room.q.val()
            && !(self.accesses.is_read_back.val() && self.reads.is_full.val());
        self.accesses.ready.next = self.is_ready.val();
        self.locator.address.next = self.accesses.address.val();
        self.has_write.d.next =
            self.accesses.valid.val() && self.has_room.q.val() && !self.accesses.is_read_back.val();
        self.chip.d.next = self.locator.chip.val();
        self.address.d.next = self.locator.address_in_chip.val();
        self.color.d.next = self.accesses.color.val();
        self.reads.asks.next = self.accesses.is_read_back.val() && self.is_ready.val();
        self.reads.asked_chip.next = self.locator.chip.val();
        self.reads.asked_address.next = self.locator.address_in_chip.val();
        self.reads.is_written.next = self.has_write.d.val();
        AnswersOut::link(&mut self.read_back_data, &mut self.reads.answers);

        self.has_room.d.next = !self.reset.val();
        self.busy_chips.next = 0.into();
        self.has_spare_time.next = self.reads.are_all_taken.val();
        self.is_fetched.next = true;
        self.shown.next = 0.into();
        self.reads.progress.is_taken.next = false;
        self.reads.progress.has_answer.next = false;
        self.reads.progress.has_match.next = false;
        self.reads.progress.is_searched.next = false;
        self.reads.progress.color.next = 0.into();
        for i in 0..self.lanes.len() {
            PsramPins::link(&mut self.memory_pads[i], &mut self.lanes[i].pins);
            self.lanes[i].writes.valid.next =
                self.has_write.q.val() && (self.chip.q.val() == self.numbers[i].val());
            self.lanes[i].writes.address.next = self.address.q.val();
            self.lanes[i].writes.color.next = self.color.q.val();
            self.has_room.d.next = self.has_room.d.val() && self.lanes[i].writes.ready.val();
            if self.lanes[i].has_writes.val() {
                self.busy_chips.next =
                    self.busy_chips.val() | (bits::<4>(1) << self.numbers[i].val());
            }

            self.has_spare_time.next =
                self.has_spare_time.val() && self.lanes[i].has_spare_time.val();
            OpenReadOut::join(&mut self.reads.open, &mut self.lanes[i].read);
            if self.lanes[i].progress.is_taken.val() {
                self.reads.progress.is_taken.next = true;
            }
            if self.reads.open.chip.val() == self.numbers[i].val() {
                self.reads.progress.has_answer.next = self.lanes[i].progress.has_answer.val();
                self.reads.progress.has_match.next = self.lanes[i].progress.has_match.val();
                self.reads.progress.is_searched.next = self.lanes[i].progress.is_searched.val();
                self.reads.progress.color.next = self.lanes[i].progress.color.val();
            }

            FetchIn::link(&mut self.fetch, &mut self.lanes[i].fetch);
            self.is_fetched.next = self.is_fetched.val() && self.lanes[i].has_fetched.val();
            self.lanes[i].shown_place.next = self.shown_place.val();
            if self.shown_chip.val() == self.numbers[i].val() {
                self.shown.next = self.lanes[i].shown.val();
            }
        }
    }
}
