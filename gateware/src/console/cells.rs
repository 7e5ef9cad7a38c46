//! The character store.

use super::rows::Row;
use crate::primitives::{Ram, Setting, constant};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::ConsolePlan;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Cell {
    pub glyph: Bits<8>,
    pub foreground: Bits<4>,
    pub background: Bits<4>,
}

/// Cells to write in one row.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Span {
    /// This one always is.
    pub column: Bits<7>,
    pub has_all_before: Bit,
    pub cells_after: Bits<8>,
}

/// A fill passes over a whole row, at a clock a column. In a blank row it also gives the cells
/// outside the span the row's colour.
#[derive(LogicBlock, Default)]
pub struct Cells {
    /// A pulse starts a fill. `row`, `span` and `filling` must hold until it ends.
    pub fills: Signal<In, Bit>,
    /// The row to write in.
    pub row: Signal<In, Row>,
    /// Which of its cells to write.
    pub span: Signal<In, Span>,
    /// What to write into each of them.
    pub filling: Signal<In, Cell>,
    /// High during a fill. The last cell is written in the clock after it falls.
    pub is_busy: Signal<Out, Bit>,
    /// The renderer reads a cell at each clock edge where this is high.
    pub shown_enable: Signal<In, Bit>,
    /// Where that cell's row is stored, with `shown_enable`.
    pub shown_slot: Signal<In, Bits<6>>,
    /// Its column, with `shown_enable`.
    pub shown_column: Signal<In, Bits<7>>,
    /// The cell, from that edge until the next read.
    pub shown: Signal<Out, Cell>,
    memory: Ram<Cell, 13>,
    passes: DFF<Bit>,
    column: DFF<Bits<7>>,
    is_after: DFF<Bit>,
    cells_left: DFF<Bits<8>>,
    is_in_span: Signal<Local, Bit>,
    writes: DFF<Bit>,
    address: DFF<Bits<13>>,
    written: DFF<Cell>,
    last_column: Setting<Bits<7>>,
    column_bits: Setting<Bits<13>>,
}

impl Cells {
    pub fn new(plan: &ConsolePlan) -> Self {
        let cell_bits = Cell::BITS as u32;
        Self {
            memory: Ram::new(plan.stored_cells(), cell_bits),
            last_column: constant(plan.columns - 1),
            column_bits: constant(plan.columns.next_power_of_two().ilog2()),
            ..Self::default()
        }
    }
}

impl Logic for Cells {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_busy.next = self.passes.q.val();
        self.is_in_span.next = self.span.val().has_all_before;
        if self.column.q.val() == self.span.val().column {
            self.is_in_span.next = true;
            self.is_after.d.next = true;
        }
        if !self.is_after.q.val() {
            self.cells_left.d.next = self.span.val().cells_after;
        } else {
            self.is_in_span.next = self.cells_left.q.val().any();
            if self.cells_left.q.val().any() {
                self.cells_left.d.next = self.cells_left.q.val() - 1;
            }
        }
        self.column.d.next = self.column.q.val() + 1;
        self.passes.d.next = self.column.q.val() != self.last_column.val();
        if !self.passes.q.val() {
            self.passes.d.next = self.fills.val();
            self.column.d.next = 0.into();
            self.is_after.d.next = false;
        }

        self.writes.d.next =
            self.passes.q.val() && (self.is_in_span.val() || self.row.val().is_blank);
        self.address.d.next = (bit_cast::<13, 6>(self.row.val().slot) << self.column_bits.val())
            | bit_cast::<13, 7>(self.column.q.val());
        self.written.d.next = self.filling.val();
        if !self.is_in_span.val() {
            self.written.d.next.glyph = 0x20.into();
            self.written.d.next.background = self.row.val().background;
        }
        self.memory.write_enable.next = self.writes.q.val();
        self.memory.write_address.next = self.address.q.val();
        self.memory.write_data.next = self.written.q.val();

        self.memory.read_enable.next = self.shown_enable.val();
        self.memory.read_address.next = (bit_cast::<13, 6>(self.shown_slot.val())
            << self.column_bits.val())
            | bit_cast::<13, 7>(self.shown_column.val());
        self.shown.next = self.memory.read_data.val();
    }
}
