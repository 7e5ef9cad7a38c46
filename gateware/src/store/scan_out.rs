//! Reads the frame store ahead of the panel, and enlarges it.

use super::access::{AccessOut, Addresser};
use super::fetcher::{Fetcher, Repeater};
use super::pacer::Pacer;
use crate::host::ViewIn;
use crate::primitives::{Queue, Setting, constant, flag};
use crate::scan::Scan;
use crate::stream::{AnswersIn, PixelWriteOut, PixelsOut};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::StorePlan;

#[derive(LogicBlock, Default)]
pub struct ScanOut {
    /// Drops the frame that is under way. Hold it until the memory has answered.
    pub reset: Signal<In, Bit>,
    /// A pulse asks for a frame. It is ignored while one is under way.
    pub frame_request: Signal<In, Bit>,
    /// `view` is taken at this clock edge.
    pub frame_starts: Signal<Out, Bit>,
    /// How to show the frame, with `frame_starts`.
    pub view: ViewIn,
    /// The reads of the memory, at most eight ahead of `pixels`.
    pub reads: AccessOut,
    /// The memory's answers to them.
    pub answers: AnswersIn,
    /// The enlarged picture, in the store's own format, packed into the low bits.
    pub pixels: PixelsOut,
    starts: DFF<Bit>,
    fetcher: Fetcher,
    addresser: Addresser,
    /// Pixels read and not yet used up. The queue has room for them all.
    ahead: DFF<Bits<4>>,
    has_room: Signal<Local, Bit>,
    took_read: Signal<Local, Bit>,
    /// The clocks after a read. They keep the host's turn free even while the queue fills.
    resting: DFF<Bits<3>>,
    rest_mask: Setting<Bits<3>>,
    popped: DFF<Bit>,
    queue: Queue,
    pacer: Pacer,
    has_pixel: Signal<Local, Bit>,
    scan: Scan,
    repeater: Repeater,
    margin: Margin,
    inverted: DFF<Bit>,
}

impl ScanOut {
    pub fn new(plan: &StorePlan, (width_px, height_px): (u32, u32), is_portrait: bool) -> Self {
        let (shown_width_px, shown_height_px) =
            (plan.width_px * plan.scale, plan.height_px * plan.scale);
        Self {
            fetcher: Fetcher::new(plan, is_portrait),
            addresser: Addresser::new(plan),
            rest_mask: constant((1u8 << plan.rest_clocks()) - 1),
            queue: Queue::new(plan.depth.bits()),
            pacer: Pacer::new(plan),
            scan: Scan::new(width_px, height_px),
            repeater: Repeater::new(plan.scale),
            margin: Margin {
                exists: flag((shown_width_px, shown_height_px) != (width_px, height_px)),
                last_column: constant(shown_width_px - 1),
                last_row: constant(shown_height_px - 1),
                ..Margin::default()
            },
            ..Self::default()
        }
    }
}

impl Logic for ScanOut {
    #[hdl_gen]
    fn update(&mut self) {
        self.starts.d.next = self.frame_request.val() && !self.scan.pixels.valid.val();
        self.frame_starts.next = self.starts.q.val();
        self.fetcher.start.next = self.starts.q.val();
        self.scan.frame_request.next = self.starts.q.val();
        ViewIn::link(&mut self.view, &mut self.fetcher.view);
        PixelWriteOut::join(&mut self.fetcher.places, &mut self.addresser.place);
        self.addresser.is_read_back.next = false;

        self.has_room.next = !self.ahead.q.val().get_bit(3) && !self.resting.q.val().get_bit(0);
        self.reads.valid.next = self.addresser.access.valid.val() && self.has_room.val();
        self.reads.address.next = self.addresser.access.address.val();
        self.reads.color.next = 0.into();
        self.reads.is_read_back.next = false;
        self.addresser.access.ready.next = self.reads.ready.val() && self.has_room.val();
        self.took_read.next = self.reads.valid.val() && self.reads.ready.val();
        self.resting.d.next = (self.resting.q.val() >> 1) & self.rest_mask.val();
        if self.took_read.val() {
            self.resting.d.next = self.rest_mask.val();
        }
        if self.took_read.val() && !self.popped.q.val() {
            self.ahead.d.next = self.ahead.q.val() + 1;
        } else if self.popped.q.val() && !self.took_read.val() {
            self.ahead.d.next = self.ahead.q.val() - 1;
        }
        if self.reset.val() {
            self.ahead.d.next = 0.into();
        }
        self.queue.push.next = self.answers.valid.val();
        self.queue.data_in.next = self.answers.color.val();

        self.margin.start.next = self.starts.q.val();
        self.margin.moves.next = self.scan.moves.val();
        self.margin.at_right.next = self.scan.at_right.val();
        self.margin.x.next = self.scan.x.val();
        self.margin.y.next = self.scan.y.val();
        self.scan.color.next = 0.into();
        self.pacer.frame_starts.next = self.starts.q.val();
        self.pacer.is_ahead.next = self.ahead.q.val().get_bit(3);
        self.pacer.pixel_moves.next = self.scan.moves.val();
        self.has_pixel.next =
            self.pacer.may_send.val() && (self.queue.valid.val() || !self.margin.is_inside.val());
        self.scan.pixels.ready.next = self.pixels.ready.val() && self.has_pixel.val();
        self.repeater.step.next = self.scan.moves.val();
        self.repeater.restart.next =
            self.starts.q.val() || (self.scan.moves.val() && self.scan.at_right.val());
        self.queue.pop.next =
            self.scan.moves.val() && self.margin.is_inside.val() && self.repeater.is_last.val();
        self.popped.d.next = self.queue.pop.val();
        if self.starts.q.val() {
            self.inverted.d.next = self.view.inverted.val();
        }

        self.pixels.valid.next = self.scan.pixels.valid.val() && self.has_pixel.val();
        self.pixels.frame_start.next = self.scan.pixels.frame_start.val();
        self.pixels.line_end.next = self.scan.pixels.line_end.val();
        self.pixels.data.next = 0.into();
        if self.margin.is_inside.val() && self.inverted.q.val() {
            self.pixels.data.next = bit_cast::<24, 16>(!self.queue.data_out.val());
        } else if self.margin.is_inside.val() {
            self.pixels.data.next = bit_cast::<24, 16>(self.queue.data_out.val());
        }
    }
}

/// Where the scale does not divide the panel's size, the last columns and rows are black.
#[derive(LogicBlock, Default)]
struct Margin {
    /// Pulses as a frame starts.
    pub start: Signal<In, Bit>,
    /// The scan moves on one pixel at this clock edge.
    pub moves: Signal<In, Bit>,
    /// The scan is at the panel's last column.
    pub at_right: Signal<In, Bit>,
    /// The scan's column.
    pub x: Signal<In, Bits<12>>,
    /// The scan's row.
    pub y: Signal<In, Bits<12>>,
    /// That pixel shows the store, and is not in the margin.
    pub is_inside: Signal<Out, Bit>,
    exists: Setting<Bit>,
    last_column: Setting<Bits<12>>,
    last_row: Setting<Bits<12>>,
    is_past_right: DFF<Bit>,
    is_past_bottom: DFF<Bit>,
}

impl Logic for Margin {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_inside.next =
            !self.exists.val() || !(self.is_past_right.q.val() || self.is_past_bottom.q.val());
        if self.start.val() {
            self.is_past_right.d.next = false;
            self.is_past_bottom.d.next = false;
        } else if self.moves.val() && self.at_right.val() {
            self.is_past_right.d.next = false;
            self.is_past_bottom.d.next =
                self.is_past_bottom.q.val() || (self.y.val() == self.last_row.val());
        } else if self.moves.val() && (self.x.val() == self.last_column.val()) {
            self.is_past_right.d.next = true;
        }
    }
}
