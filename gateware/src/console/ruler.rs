//! Counts the cells along one side of the picture.

use crate::primitives::{Setting, constant, flag};
use rust_hdl::prelude::*;

/// Follows a scan's `x` or `y`, so that nothing is divided by the size of a cell.
#[derive(LogicBlock, Default)]
pub struct Ruler {
    /// The scan's `x` or `y`.
    pub position: Signal<In, Bits<12>>,
    /// `position` goes up by one at this clock edge.
    pub steps: Signal<In, Bit>,
    /// It goes back to 0. This wins over `steps`.
    pub restarts: Signal<In, Bit>,
    /// Low in the margins.
    pub is_inside: Signal<Out, Bit>,
    /// The cell that `position` lies in. In the margins it is still a cell that exists.
    pub index: Signal<Out, Bits<7>>,
    /// The pixel within it.
    pub offset: Signal<Out, Bits<5>>,
    counts: DFF<Bit>,
    cells: DFF<Bits<7>>,
    pixels: DFF<Bits<5>>,
    has_margin: Setting<Bit>,
    margin_end: Setting<Bits<12>>,
    last_cell: Setting<Bits<7>>,
    last_pixel: Setting<Bits<5>>,
}

impl Ruler {
    pub fn new(margin_px: u32, cells: u32, cell_px: u32) -> Self {
        Self {
            has_margin: flag(margin_px > 0),
            margin_end: constant(margin_px.saturating_sub(1)),
            last_cell: constant(cells - 1),
            last_pixel: constant(cell_px - 1),
            ..Self::default()
        }
    }
}

impl Logic for Ruler {
    #[hdl_gen]
    fn update(&mut self) {
        if self.steps.val() {
            if !self.counts.q.val() {
                self.counts.d.next =
                    self.has_margin.val() && (self.position.val() == self.margin_end.val());
            } else if self.pixels.q.val() != self.last_pixel.val() {
                self.pixels.d.next = self.pixels.q.val() + 1;
            } else if self.cells.q.val() != self.last_cell.val() {
                self.pixels.d.next = 0.into();
                self.cells.d.next = self.cells.q.val() + 1;
            } else {
                self.counts.d.next = false;
            }
        }
        if self.restarts.val() {
            self.counts.d.next = !self.has_margin.val();
            self.cells.d.next = 0.into();
            self.pixels.d.next = 0.into();
        }
        self.is_inside.next = self.counts.q.val();
        self.index.next = self.cells.q.val();
        self.offset.next = self.pixels.q.val();
    }
}
