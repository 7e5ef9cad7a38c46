//! Lists the stored pixels that a frame shows, in order.

use crate::host::ViewIn;
use crate::primitives::{Setting, constant, flag, mask};
use crate::scan::Scan;
use crate::stream::PixelWriteOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::StorePlan;

/// Counts `scale` steps over and over.
#[derive(LogicBlock, Default)]
pub struct Repeater {
    /// The count goes back to its start at this clock edge.
    pub restart: Signal<In, Bit>,
    /// It goes up by one at this clock edge.
    pub step: Signal<In, Bit>,
    /// The next step is the last of the `scale`.
    pub is_last: Signal<Out, Bit>,
    count: DFF<Bits<5>>,
    count_mask: Setting<Bits<5>>,
    last: Setting<Bits<5>>,
}

impl Repeater {
    pub fn new(scale: u32) -> Self {
        Self { count_mask: mask(scale - 1), last: constant(scale - 1), ..Self::default() }
    }
}

impl Logic for Repeater {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_last.next = self.count.q.val() == self.last.val();
        if self.restart.val() || (self.step.val() && (self.count.q.val() == self.last.val())) {
            self.count.d.next = 0.into();
        } else if self.step.val() {
            self.count.d.next = (self.count.q.val() + 1) & self.count_mask.val();
        }
    }
}

/// Walks each stored row once for every panel line that shows it, and applies the flips and the scroll.
#[derive(LogicBlock, Default)]
pub struct Fetcher {
    /// While high, the frame under way is dropped.
    pub reset: Signal<In, Bit>,
    /// A pulse starts a frame.
    pub start: Signal<In, Bit>,
    /// How to show that frame. It is taken with `start`.
    pub view: ViewIn,
    /// The column and row of each pixel to read. The colour is not used.
    pub places: PixelWriteOut,
    scan: Scan,
    repeater: Repeater,
    row: DFF<Bits<12>>,
    row_mask: Setting<Bits<12>>,
    /// The view's, for a whole frame. A portrait frame has no flips.
    flips: DFF<Bits<2>>,
    first_row: DFF<Bits<12>>,
    last_row: Setting<Bits<12>>,
    last_column: Setting<Bits<12>>,
    /// The column, or in a portrait frame the row.
    unscrolled: Signal<Local, Bits<12>>,
    /// A portrait frame's rows, which scroll, are the store's columns.
    is_portrait: Setting<Bit>,
    scroller: Scroller,
    /// What does not scroll, one and two steps late.
    valid: DFF<Bits<2>>,
    across: DFF<Bits<24>>,
}

impl Fetcher {
    pub fn new(plan: &StorePlan, is_portrait: bool) -> Self {
        let rows = if is_portrait { plan.width_px } else { plan.height_px };
        Self {
            scan: Scan::new(plan.width_px, plan.height_px * plan.scale),
            repeater: Repeater::new(plan.scale),
            row_mask: mask(plan.height_px - 1),
            last_row: constant(plan.height_px - 1),
            last_column: constant(plan.width_px - 1),
            is_portrait: flag(is_portrait),
            scroller: Scroller {
                row_mask: mask(rows - 1),
                sum_mask: mask(2 * rows - 1),
                result_mask: mask(if is_portrait { rows } else { plan.stored_rows() } - 1),
                ..Scroller::default()
            },
            ..Self::default()
        }
    }
}

impl Logic for Fetcher {
    #[hdl_gen]
    fn update(&mut self) {
        self.scan.frame_request.next = self.start.val();
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.places.ready.val();
        self.repeater.restart.next = self.start.val();
        self.repeater.step.next = self.scan.moves.val() && self.scan.at_right.val();
        if self.start.val() {
            self.flips.d.next = self.view.flips.val();
            self.first_row.d.next = self.view.first_row.val();
            self.row.d.next = 0.into();
            if self.view.flips.val().get_bit(0) {
                self.row.d.next = self.last_row.val();
            }
        } else if self.repeater.step.val() && self.repeater.is_last.val() {
            self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
            if self.flips.q.val().get_bit(0) {
                self.row.d.next = (self.row.q.val() - 1) & self.row_mask.val();
            }
        }
        self.unscrolled.next = self.scan.x.val();
        if self.is_portrait.val() {
            self.unscrolled.next = self.first_row.q.val() + self.row.q.val();
        } else if self.flips.q.val().get_bit(1) {
            self.unscrolled.next = self.last_column.val() - self.scan.x.val();
        }

        ViewIn::link(&mut self.view, &mut self.scroller.view);
        self.scroller.start.next = self.start.val();
        self.scroller.step.next = self.places.ready.val();
        self.scroller.row.next = self.row.q.val();
        self.scroller.first_row.next = self.first_row.q.val();
        self.places.x.next = self.across.q.val().get_bits::<12>(12);
        self.places.y.next = self.scroller.stored_row.val();
        if self.is_portrait.val() {
            self.scroller.row.next = self.scan.x.val();
            self.scroller.first_row.next = 0.into();
            self.places.x.next = self.scroller.stored_row.val();
            self.places.y.next = self.across.q.val().get_bits::<12>(12);
        }
        if self.places.ready.val() {
            self.valid.d.next = (self.valid.q.val() << 1) + self.scan.pixels.valid.val();
            self.across.d.next =
                (self.across.q.val() << 12) | bit_cast::<24, 12>(self.unscrolled.val());
        }
        self.places.valid.next = self.valid.q.val().get_bit(1);
        self.places.color.next = 0.into();
    }
}

/// Finds the stored row that a row of the screen shows, in two steps.
#[derive(LogicBlock, Default)]
struct Scroller {
    /// Takes `view`, for a whole frame.
    pub start: Signal<In, Bit>,
    /// The scroll area and its offset, with `start`.
    pub view: ViewIn,
    /// The two steps move on at clock edges where this is high.
    pub step: Signal<In, Bit>,
    /// A row of the screen.
    pub row: Signal<In, Bits<12>>,
    /// With `row`: the store's row at which the frame begins.
    pub first_row: Signal<In, Bits<12>>,
    /// The row of the store that it shows, two steps later.
    pub stored_row: Signal<Out, Bits<12>>,
    row_mask: Setting<Bits<12>>,
    sum_mask: Setting<Bits<12>>,
    result_mask: Setting<Bits<12>>,
    top: DFF<Bits<12>>,
    area_end: DFF<Bits<12>>,
    /// What is added to the area's rows before `wrap_row`, and to those from it on.
    forward: DFF<Bits<12>>,
    backward: DFF<Bits<12>>,
    wrap_row: DFF<Bits<12>>,
    held_row: DFF<Bits<12>>,
    is_in_area: DFF<Bit>,
    wraps: DFF<Bit>,
    offset: Signal<Local, Bits<12>>,
    result: DFF<Bits<12>>,
}

impl Logic for Scroller {
    #[hdl_gen]
    fn update(&mut self) {
        if self.start.val() {
            self.top.d.next = self.view.scroll_top.val() & self.sum_mask.val();
            self.area_end.d.next = self.view.scroll_end.val() & self.sum_mask.val();
            self.forward.d.next = self.view.scroll_by.val() & self.row_mask.val();
            self.wrap_row.d.next =
                (self.view.scroll_end.val() - self.view.scroll_by.val()) & self.sum_mask.val();
        }
        self.backward.d.next = (self.top.q.val() - self.wrap_row.q.val()) & self.result_mask.val();
        self.offset.next = 0.into();
        if self.is_in_area.q.val() && self.wraps.q.val() {
            self.offset.next = self.backward.q.val();
        } else if self.is_in_area.q.val() {
            self.offset.next = self.forward.q.val();
        }
        if self.step.val() {
            self.held_row.d.next = self.first_row.val() + self.row.val();
            self.is_in_area.d.next =
                (self.row.val() >= self.top.q.val()) && (self.row.val() < self.area_end.q.val());
            self.wraps.d.next = self.row.val() >= self.wrap_row.q.val();
            self.result.d.next =
                (self.held_row.q.val() + self.offset.val()) & self.result_mask.val();
        }
        self.stored_row.next = self.result.q.val();
    }
}
