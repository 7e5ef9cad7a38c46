//! One chip, with its share of every buffer.

use super::bus::{PsramBus, PsramPins};
use super::read_back::{OpenReadIn, ProgressOut};
use super::rows::FetchIn;
use super::write_queue::{ChipWritesIn, WriteQueue};
use crate::primitives::{Ram, Setting, constant, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::PsramPlan;

/// From the end of a chip's work until the bridge, hearing of that, has a read-back at its bus.
const READ_AHEAD_CLOCKS: u32 = 8;

/// Who may use the chip's bus.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum User {
    Nobody,
    ScanOut,
    ReadBack,
    Write,
}

/// Gives the bus to the first of these that wants it, even in the middle of another's burst:
///
/// 1. scan-out, if some of its columns are overdue;
/// 2. the host's read-back;
/// 3. scan-out, if some of its columns are due;
/// 4. the host's writes.
#[derive(LogicBlock, Default)]
pub struct Lane {
    /// Empties the queue. The chip is woken afterwards.
    pub reset: Signal<In, Bit>,
    /// This chip's writes, as [`WriteQueue`] takes them.
    pub writes: ChipWritesIn,
    /// Some of them are still queued.
    pub has_writes: Signal<Out, Bit>,
    /// A read-back that the bridge asks for now will find no write and no column waiting.
    pub has_spare_time: Signal<Out, Bit>,
    /// The read-back that is under way, from this chip or another.
    pub read: OpenReadIn,
    /// How far this chip has got with it.
    pub progress: ProgressOut,
    /// The row that scan-out needs next.
    pub fetch: FetchIn,
    /// This chip's share of that row is in the line buffer.
    pub has_fetched: Signal<Out, Bit>,
    /// A place in the line buffer, to be read at this clock edge.
    pub shown_place: Signal<In, Bits<12>>,
    /// The pixel there, a clock after `shown_place`.
    pub shown: Signal<Out, Bits<16>>,
    /// The chip's pins.
    pub pins: PsramPins,
    number: Setting<Bits<2>>,
    queue: WriteQueue,
    bus: PsramBus,
    /// Two rows, interleaved: the column above the row's slot.
    line_buffer: Ram<Bits<16>, 12>,
    /// Columns of the row that the bus has taken, and that it has answered.
    asked: DFF<Bits<12>>,
    answered: DFF<Bits<12>>,
    count_mask: Setting<Bits<12>>,
    columns: Setting<Bits<12>>,
    is_due: Signal<Local, Bit>,
    is_overdue: DFF<Bit>,
    /// The bits that are set in a count of more columns than the bus reads while a read-back comes.
    busy_mask: Setting<Bits<12>>,
    is_nearly_idle: DFF<Bit>,
    is_read_from: Signal<Local, Bit>,
    is_read_next: DFF<Bit>,
    has_read_back: Signal<Local, Bit>,
    searches: Signal<Local, Bit>,
    /// Whose pixel is offered to the bus, whose was a tick ago, and whose it took last.
    user: Signal<Local, User>,
    offered: DFF<User>,
    taken: DFF<User>,
}

impl Lane {
    pub fn new(plan: &PsramPlan, depth: StoreDepth, number: u32) -> Self {
        let columns = plan.layout.columns();
        let last_columns = (READ_AHEAD_CLOCKS / (plan.pixel_ticks * plan.divider)).max(1);
        Self {
            number: constant(number),
            queue: WriteQueue::new(plan, depth),
            bus: PsramBus::new(plan, depth),
            line_buffer: Ram::new(plan.layout.line_buffer_pixels(), depth.bits()),
            count_mask: mask(columns),
            columns: constant(columns),
            busy_mask: constant((2 * columns.next_power_of_two()).saturating_sub(last_columns)),
            ..Self::default()
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        ChipWritesIn::link(&mut self.writes, &mut self.queue.arrivals);
        PsramPins::link(&mut self.pins, &mut self.bus.pins);
        self.has_writes.next = self.queue.has_writes.val();

        self.is_due.next = self.asked.q.val() != self.fetch.columns_due.val();
        self.is_overdue.d.next = self.asked.q.val() < self.fetch.columns_overdue.val();
        self.is_read_from.next = self.read.chip.val() == self.number.val();
        self.searches.next = self.is_read_from.val() && self.read.searches.val();
        self.is_read_next.d.next =
            self.read.next_wants_bus.val() && (self.read.next_chip.val() == self.number.val());
        self.has_read_back.next =
            (self.is_read_from.val() && self.read.wants_bus.val()) || self.is_read_next.q.val();
        self.is_nearly_idle.d.next = !self.queue.has_writes.val()
            && !((self.fetch.columns_due.val() - self.asked.q.val()) & self.busy_mask.val()).any();
        self.has_spare_time.next = self.is_nearly_idle.q.val();
        self.user.next = User::Nobody;
        self.bus.offers.follows.next = false;
        if (self.has_read_back.val() || (self.is_read_from.val() && self.read.keeps_bus.val()))
            && !(self.is_due.val() && self.is_overdue.q.val())
        {
            if self.has_read_back.val() {
                self.user.next = User::ReadBack;
            }
        } else if self.is_due.val() {
            self.user.next = User::ScanOut;
            self.bus.offers.follows.next = self.taken.q.val() == User::ScanOut;
        } else if self.queue.oldest.valid.val() && !self.searches.val() {
            self.user.next = User::Write;
            self.bus.offers.follows.next =
                (self.taken.q.val() == User::Write) && self.queue.oldest_follows.val();
        }
        self.bus.offers.valid.next = self.user.val() != User::Nobody;
        if self.bus.offers.ticks.val() {
            self.offered.d.next = self.user.val();
        }

        self.bus.offers.is_read.next = self.offered.q.val() != User::Write;
        self.bus.offers.address.next = self.queue.oldest.address.val();
        if self.offered.q.val() == User::ScanOut {
            self.bus.offers.address.next =
                self.fetch.row_address.val() | bit_cast::<22, 12>(self.asked.q.val());
        } else if self.offered.q.val() == User::ReadBack {
            self.bus.offers.address.next = self.read.bus_address.val();
        }
        self.bus.offers.color.next = self.queue.oldest.color.val();
        self.queue.oldest.ready.next =
            self.bus.offers.is_taken.val() && (self.offered.q.val() == User::Write);
        if self.bus.offers.is_taken.val() {
            self.taken.d.next = self.offered.q.val();
            if self.offered.q.val() == User::ScanOut {
                self.asked.d.next = (self.asked.q.val() + 1) & self.count_mask.val();
            }
        }

        // A write that has been offered may still be taken, and a search would hide it.
        self.queue.searches.next = self.searches.val() && (self.offered.q.val() != User::Write);
        self.queue.sought.next = self.read.address.val();
        self.progress.is_taken.next =
            self.bus.offers.is_taken.val() && (self.offered.q.val() == User::ReadBack);
        self.progress.has_answer.next =
            self.bus.has_answer.val() && (self.taken.q.val() == User::ReadBack);
        self.progress.has_match.next = self.queue.has_match.val();
        self.progress.is_searched.next = self.queue.is_searched.val();
        self.progress.color.next = self.bus.answer.val();
        if self.queue.has_match.val() {
            self.progress.color.next = self.queue.oldest.color.val();
        }

        self.line_buffer.write_enable.next =
            self.bus.has_answer.val() && (self.taken.q.val() == User::ScanOut);
        self.line_buffer.write_address.next =
            (self.answered.q.val() << 1) | bit_cast::<12, 1>(self.fetch.slot.val());
        self.line_buffer.write_data.next = self.bus.answer.val();
        if self.line_buffer.write_enable.val() {
            self.answered.d.next = (self.answered.q.val() + 1) & self.count_mask.val();
        }
        if self.fetch.ends.val() {
            self.asked.d.next = 0.into();
            self.answered.d.next = 0.into();
        }
        self.has_fetched.next = self.answered.q.val() == self.columns.val();
        self.line_buffer.read_enable.next = true;
        self.line_buffer.read_address.next = self.shown_place.val();
        self.shown.next = self.line_buffer.read_data.val();
    }
}
