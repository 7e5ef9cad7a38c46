//! The table of rows, through which scrolling and erasing move no characters.

use crate::primitives::{Ram, Setting, constant};
use rust_hdl::prelude::*;

/// What a row of the screen shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Row {
    /// Where its cells are in the character store.
    pub slot: Bits<6>,
    /// Those cells are stale, and the row is all `background`.
    pub is_blank: Bit,
    pub background: Bits<4>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum RowJob {
    Nothing,
    /// The row that leaves the region comes in blank at its other end.
    ScrollUp,
    ScrollDown,
    /// The rows on that side of the cursor's.
    BlankAbove,
    BlankBelow,
    /// Also gives each row its own slot, so the table needs no first contents.
    BlankAll,
}

/// A job visits rows in turn, and takes two clocks for each: one to read it and one to write it.
#[derive(LogicBlock, Default)]
pub struct Rows {
    /// Starts a job. Give it for one clock, while `is_busy` is low.
    pub job: Signal<In, RowJob>,
    /// High from the clock after `job` until that is done.
    pub is_busy: Signal<Out, Bit>,
    /// The first row that scrolls, with `job`.
    pub region_top: Signal<In, Bits<6>>,
    /// The last row that scrolls, with `job`.
    pub region_bottom: Signal<In, Bits<6>>,
    /// The colour of the rows that become blank.
    pub background: Signal<In, Bits<4>>,
    /// The cursor's row on the screen. It must hold during a job.
    pub cursor_row: Signal<In, Bits<6>>,
    /// That row's entry, from the second clock in which the table is not busy.
    pub at_cursor: Signal<Out, Row>,
    /// Pulses when every cell of the cursor's row is up to date.
    pub was_written: Signal<In, Bit>,
    /// The renderer reads an entry at each clock edge where this is high.
    pub shown_enable: Signal<In, Bit>,
    /// Its row on the screen, with `shown_enable`.
    pub shown_index: Signal<In, Bits<6>>,
    /// The entry, from that edge until the next read.
    pub shown: Signal<Out, Row>,
    /// A block RAM has one read port, so there are two copies.
    own_copy: Ram<Row, 6>,
    shown_copy: Ram<Row, 6>,
    doing: DFF<RowJob>,
    index: DFF<Bits<6>>,
    final_index: DFF<Bits<6>>,
    has_read: DFF<Bit>,
    /// The first row of a job is only read: it is the cursor's, or it leaves the region.
    is_first: DFF<Bit>,
    scrolls: Signal<Local, Bit>,
    blanked: Signal<Local, Row>,
    carried: DFF<Row>,
    last_row: Setting<Bits<6>>,
}

impl Rows {
    pub fn new(rows: u32) -> Self {
        let copy = || Ram::new(64, Row::BITS as u32);
        Self {
            own_copy: copy(),
            shown_copy: copy(),
            last_row: constant(rows - 1),
            ..Self::default()
        }
    }
}

impl Logic for Rows {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_busy.next = self.doing.q.val() != RowJob::Nothing;
        self.scrolls.next =
            (self.doing.q.val() == RowJob::ScrollUp) || (self.doing.q.val() == RowJob::ScrollDown);
        self.at_cursor.next = self.own_copy.read_data.val();
        self.blanked.next.slot = self.at_cursor.val().slot;
        self.blanked.next.is_blank = self.is_busy.val();
        self.blanked.next.background = self.background.val();
        if self.doing.q.val() == RowJob::BlankAll {
            self.blanked.next.slot = self.index.q.val();
        }

        self.has_read.d.next = self.is_busy.val() && !self.has_read.q.val();
        if self.has_read.q.val() {
            self.is_first.d.next = false;
            self.carried.d.next = self.at_cursor.val();
            if (self.doing.q.val() == RowJob::ScrollUp)
                || (self.doing.q.val() == RowJob::BlankAbove)
            {
                self.index.d.next = self.index.q.val() - 1;
            } else {
                self.index.d.next = self.index.q.val() + 1;
            }
            if self.scrolls.val() && self.is_first.q.val() {
                self.carried.d.next = self.blanked.val();
                self.index.d.next = self.cursor_row.val();
            } else if self.index.q.val() == self.final_index.q.val() {
                self.doing.d.next = RowJob::Nothing;
            }
        }
        if !self.is_busy.val() {
            self.doing.d.next = self.job.val();
            self.is_first.d.next = self.job.val() != RowJob::BlankAll;
            self.index.d.next = self.cursor_row.val();
            self.final_index.d.next = self.last_row.val();
            // A scroll goes from the cursor, which is at one edge of the region, to the other edge.
            match self.job.val() {
                RowJob::ScrollUp => {
                    self.index.d.next = self.region_top.val();
                    self.final_index.d.next = self.region_top.val();
                }
                RowJob::ScrollDown => {
                    self.index.d.next = self.region_bottom.val();
                    self.final_index.d.next = self.region_bottom.val();
                }
                RowJob::BlankAbove => self.final_index.d.next = 0.into(),
                RowJob::BlankAll => self.index.d.next = 0.into(),
                _ => {}
            }
        }

        self.own_copy.read_address.next = self.cursor_row.val();
        if self.is_busy.val() {
            self.own_copy.read_address.next = self.index.q.val();
        }
        self.own_copy.write_enable.next =
            self.was_written.val() || (self.has_read.q.val() && !self.is_first.q.val());
        // Reading a word as it is written is undefined.
        self.own_copy.read_enable.next = !self.own_copy.write_enable.val();
        self.own_copy.write_address.next = self.own_copy.read_address.val();
        self.own_copy.write_data.next = self.blanked.val();
        if self.scrolls.val() {
            self.own_copy.write_data.next = self.carried.q.val();
        }

        self.shown_copy.write_enable.next = self.own_copy.write_enable.val();
        self.shown_copy.write_address.next = self.own_copy.write_address.val();
        self.shown_copy.write_data.next = self.own_copy.write_data.val();
        self.shown_copy.read_enable.next = self.shown_enable.val();
        self.shown_copy.read_address.next = self.shown_index.val();
        self.shown.next = self.shown_copy.read_data.val();
    }
}
