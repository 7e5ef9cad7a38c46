//! The part that every source shares: the walk over the picture.

use crate::primitives::{Setting, constant, flag, mask};
use crate::stream::PixelsOut;
use rust_hdl::prelude::*;

/// Walks a picture once for each request, and sends the colour that it is given for each place.
#[derive(LogicBlock, Default)]
pub struct Scan {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Ends the frame that is under way.
    pub reset: Signal<In, Bit>,
    /// Starts from the top left.
    pub frame_request: Signal<In, Bit>,
    /// The picture.
    pub pixels: PixelsOut,
    /// The column that is being sent.
    pub x: Signal<Out, Bits<12>>,
    /// The row that is being sent.
    pub y: Signal<Out, Bits<12>>,
    /// The colour at `x`, `y`, in the same clock: red in the top byte.
    pub color: Signal<In, Bits<24>>,
    /// The pixel is taken at this clock edge.
    pub moves: Signal<Out, Bit>,
    /// `x` is the last column.
    pub at_right: Signal<Out, Bit>,
    /// `y` is the last row.
    pub at_bottom: Signal<Out, Bit>,
    column: DFF<Bits<12>>,
    row: DFF<Bits<12>>,
    running: DFF<Bit>,
    is_first: DFF<Bit>,
    is_last_column: DFF<Bit>,
    is_last_row: DFF<Bit>,
    column_mask: Setting<Bits<12>>,
    row_mask: Setting<Bits<12>>,
    before_last_column: Setting<Bits<12>>,
    before_last_row: Setting<Bits<12>>,
    has_one_column: Setting<Bit>,
    has_one_row: Setting<Bit>,
}

impl Scan {
    /// # Panics
    /// If a side is outside 1 to 4096.
    pub fn new(width_px: u32, height_px: u32) -> Self {
        assert!(
            [width_px, height_px].iter().all(|side| (1..=4096).contains(side)),
            "not a picture's size"
        );
        Self {
            column_mask: mask(width_px - 1),
            row_mask: mask(height_px - 1),
            before_last_column: constant(width_px.saturating_sub(2)),
            before_last_row: constant(height_px.saturating_sub(2)),
            has_one_column: flag(width_px == 1),
            has_one_row: flag(height_px == 1),
            ..Self::default()
        }
    }
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        // This block is public, so it is wired in full for rust-hdl's own Verilog writer too.
        dff_setup!(self, clock, column, row, running, is_first, is_last_column, is_last_row);
        self.moves.next = self.running.q.val() && self.pixels.ready.val();
        if self.moves.val() {
            self.is_first.d.next = false;
            self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
            self.is_last_column.d.next = self.column.q.val() == self.before_last_column.val();
            if self.is_last_column.q.val() {
                self.column.d.next = 0.into();
                self.is_last_column.d.next = self.has_one_column.val();
                self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
                self.is_last_row.d.next = self.row.q.val() == self.before_last_row.val();
                self.running.d.next = !self.is_last_row.q.val();
            }
        }
        if self.frame_request.val() {
            self.running.d.next = true;
            self.is_first.d.next = true;
            self.column.d.next = 0.into();
            self.row.d.next = 0.into();
            self.is_last_column.d.next = self.has_one_column.val();
            self.is_last_row.d.next = self.has_one_row.val();
        }
        if self.reset.val() {
            self.running.d.next = false;
        }
        self.x.next = self.column.q.val();
        self.y.next = self.row.q.val();
        self.at_right.next = self.is_last_column.q.val();
        self.at_bottom.next = self.is_last_row.q.val();
        self.pixels.valid.next = self.running.q.val();
        self.pixels.frame_start.next = self.is_first.q.val();
        self.pixels.line_end.next = self.is_last_column.q.val();
        self.pixels.data.next = self.color.val();
    }
}
