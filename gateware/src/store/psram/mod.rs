//! The frame store in one, two or four QSPI PSRAMs, each on its own pins.
//!
//! ```text
//! host, self-test -+-> write queue -----+-> bus -+-> read-backs -> host
//!                  `-> read-backs ------|        `-> line buffer -> line reader -> scan-out
//!                      row fetcher -----'
//! ```
//!
//! Each chip has a write queue, a bus and a line buffer of its own, which make a `Lane`.
//! `PsramPlan` shares out the chips' time, and gives the reason why scan-out is never late.

mod bus;
mod chips;
mod lane;
mod layout;
mod line_reader;
mod notice;
mod read_back;
mod rows;
mod self_test;
mod wake;
mod write_queue;

pub use bus::PsramBus;

use super::access::{AccessIn, buffered_memory_ports};
use crate::host::ViewIn;
use crate::stream::AnswersOut;
use chips::Chips;
use line_reader::LineReader;
use rows::{FetchOut, RowFetcher};
use rust_hdl::prelude::*;
use self_test::SelfTest;
use tftgen_constraints::internal::StorePlan;

buffered_memory_ports! {
    /// After a reset it wakes, tests and clears the chips.
    #[derive(LogicBlock, Default)]
    pub struct PsramStore {
        self_test: SelfTest,
        chips: Chips,
        rows: RowFetcher,
        reader: LineReader,
    }
}

impl PsramStore {
    pub fn new(store: &StorePlan, is_portrait: bool) -> Self {
        let plan = store.psram_plan();
        Self {
            self_test: SelfTest::new(plan, store.depth),
            chips: Chips::new(plan, store.depth),
            rows: RowFetcher::new(store, plan, is_portrait),
            reader: LineReader::new(store, plan),
            ..Self::default()
        }
    }
}

impl Logic for PsramStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_clearing.next = !self.self_test.is_done.val();
        self.status.failed.next = self.self_test.failed_chips.val();

        self.chips.accesses.valid.next = self.self_test.accesses.valid.val();
        self.chips.accesses.is_read_back.next = self.self_test.accesses.is_read_back.val();
        self.chips.accesses.address.next = self.self_test.accesses.address.val();
        self.chips.accesses.color.next = self.self_test.accesses.color.val();
        if self.self_test.is_done.val() {
            self.chips.accesses.valid.next = self.writes.valid.val();
            self.chips.accesses.is_read_back.next = self.writes.is_read_back.val();
            self.chips.accesses.address.next = self.writes.address.val();
            self.chips.accesses.color.next = self.writes.color.val();
        }
        self.self_test.accesses.ready.next = self.chips.accesses.ready.val();
        self.writes.ready.next = self.chips.accesses.ready.val() && self.self_test.is_done.val();
        self.self_test.has_writes.next = self.chips.busy_chips.val().any();
        self.status.busy.next = self.chips.busy_chips.val();
        self.status.have_spare_time.next = self.chips.has_spare_time.val();
        AnswersOut::join(&mut self.chips.read_back_data, &mut self.self_test.read_back_data);
        self.read_back_data.valid.next =
            self.chips.read_back_data.valid.val() && self.self_test.is_done.val();
        self.read_back_data.color.next = self.chips.read_back_data.color.val();

        ViewIn::link(&mut self.view, &mut self.rows.view);
        self.rows.frame_starts.next = self.frame_starts.val();
        self.rows.skips.next = self.is_clearing.val();
        FetchOut::join(&mut self.rows.fetch, &mut self.chips.fetch);
        self.rows.is_fetched.next = self.chips.is_fetched.val();

        AccessIn::link(&mut self.reads, &mut self.reader.reads);
        AnswersOut::link(&mut self.answers, &mut self.reader.answers);
        self.reader.frame_starts.next = self.frame_starts.val();
        self.reader.full_slots.next = self.rows.full_slots.val();
        self.rows.freed_slots.next = self.reader.freed_slots.val();
        self.chips.shown_place.next = self.reader.place.val();
        self.chips.shown_chip.next = self.reader.chip.val();
        self.reader.color.next = self.chips.shown.val();
        self.reader.failed_chips.next = self.self_test.failed_chips.val();
        self.reader.is_inverted.next = self.view.inverted.val();
    }
}
