//! Walks the host's window.

use super::opcodes::Command;
use super::parser::ParsedIn;
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

/// Writes and reads share one position, which wraps at the window's end. In a read, `column` and
/// `row` run ahead of it, so that the next command finds it where the host stopped.
#[derive(LogicBlock, Default)]
pub struct Window {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// From bit 2: rows from last to first, columns likewise, and down the columns first.
    pub order: Signal<In, Bits<3>>,
    /// The host's columns are the frame's rows, and its rows the columns.
    pub is_turned: Signal<In, Bit>,
    /// With `advance`, puts the position in the corner.
    pub rewinds: Signal<In, Bit>,
    /// The position moves on one pixel at this clock edge.
    pub moves: Signal<In, Bit>,
    /// High in a read. While low, `column` and `row` are the position, a step late.
    pub is_ahead: Signal<In, Bit>,
    /// In a read, moves `column` and `row` on without the position. Never in two clocks running.
    pub leads: Signal<In, Bit>,
    /// The column in the host's frame, which may be off the screen.
    pub column: Signal<Out, Bits<16>>,
    /// The row, likewise.
    pub row: Signal<Out, Bits<16>>,
    /// The position is the corner of a window that is exactly the whole frame.
    pub at_frame_start: Signal<Out, Bit>,
    /// The position is the window's last.
    pub at_end: Signal<Out, Bit>,
    columns: Axis,
    rows: Axis,
    goes_down: Signal<Local, Bit>,
}

impl Window {
    pub fn new(width_px: u32, height_px: u32) -> Self {
        let axis = |size_px: u32, turned_px: u32| Axis {
            last_of_frame: constant(size_px - 1),
            last_if_turned: constant(turned_px - 1),
            ..Axis::default()
        };
        Self {
            columns: axis(width_px, height_px),
            rows: axis(height_px, width_px),
            ..Self::default()
        }
    }
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        ParsedIn::link(&mut self.parsed, &mut self.columns.parsed);
        ParsedIn::link(&mut self.parsed, &mut self.rows.parsed);
        self.columns.is_named.next = self.parsed.command.val() == Command::Columns;
        self.rows.is_named.next = self.parsed.command.val() == Command::Rows;
        self.columns.rewinds.next = self.rewinds.val();
        self.rows.rewinds.next = self.rewinds.val();
        self.columns.is_ahead.next = self.is_ahead.val();
        self.rows.is_ahead.next = self.is_ahead.val();
        self.columns.is_turned.next = self.is_turned.val();
        self.rows.is_turned.next = self.is_turned.val();
        self.columns.reverses.next = self.order.val().get_bit(1);
        self.rows.reverses.next = self.order.val().get_bit(2);

        self.goes_down.next = self.order.val().get_bit(0);
        self.columns.moves.next =
            self.moves.val() && (!self.goes_down.val() || self.rows.at_end.val());
        self.rows.moves.next =
            self.moves.val() && (self.goes_down.val() || self.columns.at_end.val());
        self.columns.leads.next =
            self.leads.val() && (!self.goes_down.val() || self.rows.leads_at_end.val());
        self.rows.leads.next =
            self.leads.val() && (self.goes_down.val() || self.columns.leads_at_end.val());
        self.column.next = self.columns.place.val();
        self.row.next = self.rows.place.val();
        self.at_frame_start.next =
            self.columns.at_frame_start.val() && self.rows.at_frame_start.val();
        self.at_end.next = self.columns.at_end.val() && self.rows.at_end.val();
    }
}

/// The columns or the rows.
#[derive(LogicBlock, Default)]
struct Axis {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The command in force sets this axis.
    pub is_named: Signal<In, Bit>,
    /// With `advance`, puts the position at the window's first column or row.
    pub rewinds: Signal<In, Bit>,
    /// The position moves on at this clock edge, and wraps after the last.
    pub moves: Signal<In, Bit>,
    /// The position is the window's last.
    pub at_end: Signal<Out, Bit>,
    /// This axis runs along the frame's other side.
    pub is_turned: Signal<In, Bit>,
    /// The position is 0, and the window spans exactly the frame.
    pub at_frame_start: Signal<Out, Bit>,
    /// High in a read, in which `place` runs ahead of the position.
    pub is_ahead: Signal<In, Bit>,
    /// In a read, `place` moves on at this clock edge.
    pub leads: Signal<In, Bit>,
    /// `place` is the window's last, a clock late.
    pub leads_at_end: Signal<Out, Bit>,
    /// `place` runs from the window's last to its first.
    pub reverses: Signal<In, Bit>,
    /// The column or row: the position a step late, or in a read the one to fetch.
    pub place: Signal<Out, Bits<16>>,
    first: DFF<Bits<16>>,
    last: DFF<Bits<16>>,
    last_of_frame: Setting<Bits<16>>,
    last_if_turned: Setting<Bits<16>>,
    spans_frame: DFF<Bit>,
    count: DFF<Bits<16>>,
    /// Known a step ahead, which keeps the comparators out of the counters' loop.
    is_last: DFF<Bit>,
    following: DFF<Bits<17>>,
    lead: DFF<Bits<16>>,
    lead_is_last: DFF<Bit>,
    first_plus_last: DFF<Bits<16>>,
}

impl Logic for Axis {
    #[hdl_gen]
    fn update(&mut self) {
        // Each end counts as soon as it is whole: some drivers send only the first, as an ILI9341 allows.
        if self.parsed.advance.val() && self.parsed.has_data.val() && self.is_named.val() {
            if self.parsed.number.val() == 2 {
                self.first.d.next = self.parsed.bytes.val().get_bits::<16>(0);
            }
            if self.parsed.number.val() == 4 {
                self.last.d.next = self.parsed.bytes.val().get_bits::<16>(0);
            }
        }
        if self.parsed.restarts.val() {
            self.first.d.next = 0.into();
            self.last.d.next = self.last_of_frame.val();
        }
        if !(self.moves.val() || (self.parsed.advance.val() && self.rewinds.val())) {
            // The window may change under a write that then continues.
            self.following.d.next = bit_cast::<17, 16>(self.count.q.val()) + 1;
            self.is_last.d.next = self.count.q.val() >= self.last.q.val();
        } else if self.rewinds.val() || self.is_last.q.val() {
            self.count.d.next = self.first.q.val();
            self.following.d.next = bit_cast::<17, 16>(self.first.q.val()) + 1;
            self.is_last.d.next = self.first.q.val() >= self.last.q.val();
        } else {
            self.count.d.next = self.following.q.val().get_bits::<16>(0);
            self.following.d.next = self.following.q.val() + 1;
            self.is_last.d.next = self.following.q.val() >= bit_cast::<17, 16>(self.last.q.val());
        }
        self.at_end.next = self.is_last.q.val();

        self.spans_frame.d.next = self.last.q.val() == self.last_of_frame.val();
        if self.is_turned.val() {
            self.spans_frame.d.next = self.last.q.val() == self.last_if_turned.val();
        }
        self.spans_frame.d.next = self.spans_frame.d.val() && !self.first.q.val().any();
        self.at_frame_start.next = self.spans_frame.q.val() && !self.count.q.val().any();

        if !self.is_ahead.val() {
            if self.parsed.advance.val() {
                self.lead.d.next = self.count.q.val();
            }
        } else if self.leads.val() {
            self.lead.d.next = self.lead.q.val() + 1;
            if self.lead_is_last.q.val() {
                self.lead.d.next = self.first.q.val();
            }
        }
        self.lead_is_last.d.next = self.lead.q.val() >= self.last.q.val();
        self.leads_at_end.next = self.lead_is_last.q.val();

        if self.parsed.advance.val() {
            self.first_plus_last.d.next = self.first.q.val() + self.last.q.val();
        }
        self.place.next = self.lead.q.val();
        if self.reverses.val() {
            self.place.next = self.first_plus_last.q.val() - self.lead.q.val();
        }
    }
}
