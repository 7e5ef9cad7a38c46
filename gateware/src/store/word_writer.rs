//! Turns pixel writes into writes of whole SRAM words.

use super::access::AccessIn;
use super::lanes::Lanes;
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::StorePlan;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Job {
    None,
    /// Half of the word must be read first, or a read-back wants it.
    Read,
    Reading,
    Write,
}

/// An 8-bit pixel waits a moment for its neighbour. If that comes, the word is whole and is just
/// written. If not, the word is read, changed and written back. A read-back takes the same way, so it
/// pushes the writes before it out.
#[derive(LogicBlock, Default)]
pub struct WordWriter {
    /// While high, the word on its way to the SRAM is dropped.
    pub reset: Signal<In, Bit>,
    /// The host's pixel writes and read-backs.
    pub writes: AccessIn,
    /// `writes` may move in this clock. It is low as a slot begins.
    pub may_take: Signal<In, Bit>,
    /// High while it waits for a slot to read `address`.
    pub wants_read: Signal<Out, Bit>,
    /// High while it waits for a slot to write `word` there.
    pub wants_write: Signal<Out, Bit>,
    /// With `wants_read`: the word is for the host, and not for this block.
    pub is_read_back: Signal<Out, Bit>,
    /// With `is_read_back`: the host's pixel is the word's high byte.
    pub wants_high_byte: Signal<Out, Bit>,
    /// The word's address, with `wants_read` or `wants_write`.
    pub address: Signal<Out, Bits<20>>,
    /// What to write, with `wants_write`.
    pub word: Signal<Out, Bits<16>>,
    /// What it wants begins at this clock edge.
    pub has_slot: Signal<In, Bit>,
    /// Pulses when the word that it read for itself has come.
    pub has_old_word: Signal<In, Bit>,
    /// That word, with `has_old_word`.
    pub old_word: Signal<In, Bits<16>>,
    lanes: Lanes,
    is_packed: Setting<Bit>,
    /// The pixel taken last, and whether it lies in the same word as the one before.
    new_address: DFF<Bits<20>>,
    new_word: DFF<Bits<16>>,
    new_bytes: DFF<Bits<2>>,
    new_is_read_back: DFF<Bit>,
    is_neighbour: DFF<Bit>,
    /// The word being gathered.
    open_address: DFF<Bits<20>>,
    open_word: DFF<Bits<16>>,
    open_bytes: DFF<Bits<2>>,
    open_is_read_back: DFF<Bit>,
    open_slots: DFF<Bits<5>>,
    joins: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
    /// The word on its way to the SRAM.
    job: DFF<Job>,
    job_address: DFF<Bits<20>>,
    job_word: DFF<Bits<16>>,
    job_is_read_back: DFF<Bit>,
    job_lacks_high_byte: DFF<Bit>,
}

impl WordWriter {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            lanes: Lanes::new(plan),
            is_packed: flag(plan.depth == StoreDepth::Rgb332),
            ..Self::default()
        }
    }
}

impl Logic for WordWriter {
    #[hdl_gen]
    fn update(&mut self) {
        self.lanes.address.next = self.writes.address.val();
        self.lanes.color.next = self.writes.color.val();
        self.writes.ready.next = self.may_take.val() && (self.job.q.val() == Job::None);
        self.joins.next = self.is_neighbour.q.val() && (self.open_bytes.q.val() != 0);
        self.closes.next = !self.joins.val()
            && (self.open_bytes.q.val() != 0)
            && ((self.new_bytes.q.val() != 0)
                || (self.open_bytes.q.val() == 3)
                || self.open_is_read_back.q.val()
                || self.open_slots.q.val().get_bit(4));

        if self.writes.ready.val() {
            self.new_bytes.d.next = 0.into();
            self.is_neighbour.d.next = false;
            if self.writes.valid.val() {
                self.new_address.d.next = self.lanes.word_address.val();
                self.new_word.d.next = self.lanes.word.val();
                self.new_bytes.d.next = self.lanes.bytes.val();
                self.new_is_read_back.d.next = self.writes.is_read_back.val();
                self.is_neighbour.d.next = self.is_packed.val()
                    && !(self.writes.is_read_back.val() || self.new_is_read_back.q.val())
                    && (self.lanes.word_address.val() == self.new_address.q.val());
            }

            self.open_slots.d.next = self.open_slots.q.val() + 1;
            if self.new_bytes.q.val() != 0 {
                self.open_slots.d.next = 0.into();
                self.open_address.d.next = self.new_address.q.val();
                self.open_is_read_back.d.next = self.new_is_read_back.q.val();
            }
            if self.new_bytes.q.val().get_bit(0) {
                self.open_word.d.next =
                    (self.open_word.d.val() & 0xFF00) | (self.new_word.q.val() & 0x00FF);
            }
            if self.new_bytes.q.val().get_bit(1) {
                self.open_word.d.next =
                    (self.open_word.d.val() & 0x00FF) | (self.new_word.q.val() & 0xFF00);
            }
            self.open_bytes.d.next = self.open_bytes.q.val() | self.new_bytes.q.val();

            self.job_address.d.next = self.open_address.q.val();
            self.job_word.d.next = self.open_word.q.val();
            self.job_is_read_back.d.next = self.open_is_read_back.q.val();
            self.job_lacks_high_byte.d.next = !self.open_bytes.q.val().get_bit(1);
            if self.closes.val() {
                self.open_bytes.d.next = self.new_bytes.q.val();
                self.job.d.next = Job::Write;
                if self.open_is_read_back.q.val()
                    || (self.is_packed.val() && (self.open_bytes.q.val() != 3))
                {
                    self.job.d.next = Job::Read;
                }
            }
        }

        self.wants_read.next = (self.is_packed.val() || self.job_is_read_back.q.val())
            && (self.job.q.val() == Job::Read);
        self.wants_write.next = self.job.q.val() == Job::Write;
        if self.has_slot.val() && (self.job.q.val() == Job::Read) {
            self.job.d.next = Job::Reading;
        }
        if self.has_slot.val()
            && ((self.job.q.val() == Job::Write) || self.job_is_read_back.q.val())
        {
            self.job.d.next = Job::None;
        }
        if self.has_old_word.val() && self.is_packed.val() {
            self.job.d.next = Job::Write;
            self.job_word.d.next =
                (self.job_word.q.val() & 0xFF00) | (self.old_word.val() & 0x00FF);
            if self.job_lacks_high_byte.q.val() {
                self.job_word.d.next =
                    (self.old_word.val() & 0xFF00) | (self.job_word.q.val() & 0x00FF);
            }
        }
        if self.reset.val() {
            self.job.d.next = Job::None;
        }
        self.is_read_back.next = self.job_is_read_back.q.val();
        self.wants_high_byte.next = self.is_packed.val() && !self.job_lacks_high_byte.q.val();
        self.address.next = self.job_address.q.val();
        self.word.next = self.job_word.q.val();
    }
}
