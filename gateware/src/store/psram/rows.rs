//! Fetches the rows that a frame shows into the line buffer, ahead of scan-out.

use crate::host::ViewIn;
use crate::primitives::{Setting, bundle, constant, mask};
use crate::store::fetcher::Fetcher;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{PsramPlan, StorePlan};

bundle! {
    /// The row that every chip is to read. It lies at the same addresses in each.
    FetchOut("FetchOut") -> FetchIn("FetchIn") {
        /// The address of the row's first pixel in each chip. It holds until `ends`.
        row_address: Bits<22>,
        /// How many of its columns are to be read before any of the host's writes.
        columns_due: Bits<12>,
        /// How many must be read before anything else, or the row would be late.
        columns_overdue: Bits<12>,
        /// Which of the line buffer's two rows it goes to.
        slot: Bits<1>,
        /// The next row begins at this clock edge, with no columns due.
        ends: Bit,
    }
}

/// A row falls due in equal bursts, spread over a line's time, so that no write waits for a whole row.
/// Its columns fall overdue at the last moment from which the bus can still read the rest in time.
#[derive(LogicBlock, Default)]
pub struct RowFetcher {
    /// While high, the frame under way is dropped and the line buffer is emptied.
    pub reset: Signal<In, Bit>,
    /// Pulses as scan-out starts a frame.
    pub frame_starts: Signal<In, Bit>,
    /// How that frame is shown. It is taken with `frame_starts`.
    pub view: ViewIn,
    /// Rows are passed on unread, which leaves the chips to the queues.
    pub skips: Signal<In, Bit>,
    /// The row that the chips are to read now.
    pub fetch: FetchOut,
    /// Every chip has read its share.
    pub is_fetched: Signal<In, Bit>,
    /// The slots that hold a row.
    pub full_slots: Signal<Out, Bits<2>>,
    /// Scan-out is done with these.
    pub freed_slots: Signal<In, Bits<2>>,
    /// Walks a frame that is one pixel wide.
    rows: Fetcher,
    column_bits: Setting<Bits<4>>,
    columns: Setting<Bits<12>>,
    count_mask: Setting<Bits<12>>,
    chunk_pixels: Setting<Bits<12>>,
    last_chunk_start: Setting<Bits<12>>,
    columns_due: DFF<Bits<12>>,
    pace_clocks: Setting<Bits<20>>,
    pace_mask: Setting<Bits<20>>,
    clocks_left: DFF<Bits<20>>,
    /// The next burst may fall due, and it does.
    has_waited: DFF<Bit>,
    advances: DFF<Bit>,
    /// Overdue columns with their fraction, in two's complement: a row starts with time to spare.
    overdue: DFF<Bits<25>>,
    overdue_start: Setting<Bits<25>>,
    overdue_step: Setting<Bits<25>>,
    fraction_bits: Setting<Bits<4>>,
    whole_overdue: Signal<Local, Bits<25>>,
    has_row: Signal<Local, Bit>,
    ends: DFF<Bit>,
    slot: DFF<Bits<1>>,
    full: DFF<Bits<2>>,
}

impl RowFetcher {
    pub fn new(store: &StorePlan, plan: &PsramPlan, is_portrait: bool) -> Self {
        let columns = plan.layout.columns();
        let (overdue_start, overdue_step) = plan.overdue_start_and_step();
        let in_25_bits = |count: i64| constant(count.rem_euclid(1 << 25) as u64);
        Self {
            rows: Fetcher::new(&StorePlan { width_px: 1, ..store.clone() }, is_portrait),
            column_bits: constant(plan.layout.column_bits()),
            columns: constant(columns),
            count_mask: mask(columns),
            chunk_pixels: constant(plan.chunk_pixels),
            last_chunk_start: constant((columns - 1) / plan.chunk_pixels * plan.chunk_pixels),
            // The flags take two of the clocks.
            pace_clocks: constant(plan.pace_clocks - 2),
            pace_mask: mask(plan.pace_clocks),
            overdue_start: in_25_bits(overdue_start),
            overdue_step: in_25_bits(overdue_step),
            fraction_bits: constant(PsramPlan::FRACTION_BITS),
            ..Self::default()
        }
    }
}

impl Logic for RowFetcher {
    #[hdl_gen]
    fn update(&mut self) {
        ViewIn::link(&mut self.view, &mut self.rows.view);
        self.rows.start.next = self.frame_starts.val();
        self.rows.places.ready.next =
            self.ends.q.val() || self.reset.val() || !self.rows.places.valid.val();
        self.has_row.next = self.rows.places.valid.val()
            && !self.full.q.val().get_bit(self.slot.q.val().index())
            && !self.ends.q.val();

        self.clocks_left.d.next = (self.clocks_left.q.val() - 1) & self.pace_mask.val();
        if self.clocks_left.q.val() == 1 {
            self.has_waited.d.next = true;
        }
        self.advances.d.next = self.has_row.val()
            && self.has_waited.q.val()
            && !self.advances.q.val()
            && !self.skips.val()
            && (self.columns_due.q.val() != self.columns.val());
        if self.advances.q.val() {
            self.has_waited.d.next = false;
            self.clocks_left.d.next = self.pace_clocks.val();
            self.columns_due.d.next =
                (self.columns_due.q.val() + self.chunk_pixels.val()) & self.count_mask.val();
            if self.columns_due.q.val() == self.last_chunk_start.val() {
                self.columns_due.d.next = self.columns.val();
            }
        }

        self.overdue.d.next = self.overdue_start.val();
        if self.columns_due.q.val().any() {
            self.overdue.d.next = self.overdue.q.val() + self.overdue_step.val();
        }
        self.whole_overdue.next = self.overdue.q.val() >> self.fraction_bits.val();
        self.fetch.columns_overdue.next = self.whole_overdue.val().get_bits::<12>(0);
        if self.overdue.q.val().get_bit(24) {
            self.fetch.columns_overdue.next = 0.into();
        }

        self.ends.d.next = self.has_row.val() && (self.is_fetched.val() || self.skips.val());
        self.full.d.next = self.full.q.val() & !self.freed_slots.val();
        if self.ends.q.val() {
            self.columns_due.d.next = 0.into();
            self.slot.d.next = self.slot.q.val() ^ 1;
            self.full.d.next = self.full.d.val() | (bits::<2>(1) << self.slot.q.val());
        }
        if self.reset.val() {
            self.columns_due.d.next = 0.into();
            self.slot.d.next = 0.into();
            self.full.d.next = 0.into();
            self.has_waited.d.next = true;
        }
        self.fetch.row_address.next =
            bit_cast::<22, 12>(self.rows.places.y.val()) << self.column_bits.val();
        self.fetch.columns_due.next = self.columns_due.q.val();
        self.fetch.slot.next = self.slot.q.val();
        self.fetch.ends.next = self.ends.q.val() || self.reset.val();
        self.full_slots.next = self.full.q.val();
    }
}
