//! Sends the buffer's lines to the panel: enlarged, and in the middle of a black frame.

use super::buffer::LinesIn;
use crate::primitives::{Setting, constant, flag, mask};
use crate::scan::Scan;
use crate::stream::PixelsOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::VideoPlan;

/// It finishes each frame that it begins, however late, so the buffer's next line is then the top
/// one. It waits for a line only between rows, where an RGB panel has the time.
#[derive(LogicBlock, Default)]
pub struct Placer {
    /// Drops the frame that is under way.
    pub reset: Signal<In, Bit>,
    /// Asks for one frame. It is ignored while a frame is under way.
    pub frame_request: Signal<In, Bit>,
    /// Low makes the rest of the frame black, and leaves the buffer alone.
    pub has_picture: Signal<In, Bit>,
    /// The line buffer.
    pub lines: LinesIn,
    /// The frame that was asked for.
    pub pixels: PixelsOut,
    scan: Scan,
    columns: Span,
    rows: Span,
    is_requested: DFF<Bit>,
    /// Clocks until the next frame may begin.
    rest: DFF<Bits<22>>,
    frame_rest: Setting<Bits<22>>,
    rest_mask: Setting<Bits<22>>,
    /// Like the other counts here, `rest` is masked as it is read, so that a model drops one that is not needed.
    rests: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    shows_picture: DFF<Bit>,
    in_picture_row: Signal<Local, Bit>,
    is_offered: Signal<Local, Bit>,
    /// Repeats the scan's handshake, to avoid a false combinational loop that slows Verilator.
    moves: Signal<Local, Bit>,
    // These arrive with the buffer's pixel.
    valid: DFF<Bit>,
    frame_start: DFF<Bit>,
    line_end: DFF<Bit>,
    is_inside: DFF<Bit>,
}

impl Placer {
    pub fn new(plan: &VideoPlan) -> Self {
        let placement = &plan.video.placement;
        let (panel_px, border_px, shown_px) =
            (placement.panel_px, placement.border_px, placement.shown_px());
        Self {
            scan: Scan::new(panel_px.0, panel_px.1),
            columns: Span::new(border_px.0, shown_px.0, panel_px.0, placement.enlargement),
            rows: Span::new(border_px.1, shown_px.1, panel_px.1, placement.enlargement),
            frame_rest: constant(plan.least_frame_clocks),
            rest_mask: mask(plan.least_frame_clocks),
            ..Self::default()
        }
    }
}

impl Logic for Placer {
    #[hdl_gen]
    fn update(&mut self) {
        self.rests.next = (self.rest.q.val() & self.rest_mask.val()) != 0;
        self.begins.next = self.is_requested.q.val() && !self.rests.val();
        self.is_requested.d.next = (self.is_requested.q.val() || self.frame_request.val())
            && !(self.begins.val() || self.scan.pixels.valid.val() || self.reset.val());
        if self.begins.val() {
            self.rest.d.next = self.frame_rest.val();
        } else if self.rests.val() {
            self.rest.d.next = self.rest.q.val() - 1;
        }
        self.shows_picture.d.next =
            self.has_picture.val() && (self.shows_picture.q.val() || self.begins.val());

        self.in_picture_row.next =
            self.rows.is_inside.val() && self.shows_picture.q.val() && self.has_picture.val();
        self.is_offered.next = self.scan.pixels.valid.val()
            && (self.lines.has_line.val() || !self.in_picture_row.val());
        self.moves.next = self.is_offered.val() && self.pixels.ready.val();
        self.scan.frame_request.next = self.begins.val();
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.moves.val();
        self.columns.place.next = self.scan.x.val();
        self.columns.moves.next = self.moves.val();
        self.rows.place.next = self.scan.y.val();
        self.rows.moves.next = self.moves.val() && self.scan.at_right.val();

        self.lines.read.next = self.pixels.ready.val();
        self.lines.advance.next =
            self.moves.val() && self.in_picture_row.val() && self.columns.ends_pixel.val();
        self.lines.rewind.next =
            self.moves.val() && self.in_picture_row.val() && self.scan.at_right.val();
        self.lines.frees.next = self.lines.rewind.val() && self.rows.ends_pixel.val();

        if self.pixels.ready.val() {
            self.valid.d.next = self.is_offered.val();
            self.frame_start.d.next = self.scan.pixels.frame_start.val();
            self.line_end.d.next = self.scan.at_right.val();
            self.is_inside.d.next = self.in_picture_row.val() && self.columns.is_inside.val();
        }
        self.pixels.valid.next = self.valid.q.val();
        self.pixels.frame_start.next = self.frame_start.q.val();
        self.pixels.line_end.next = self.line_end.q.val();
        self.pixels.data.next = 0.into();
        if self.is_inside.q.val() {
            self.pixels.data.next = self.lines.pixel.val();
        }
    }
}

/// The part of one of the panel's axes that the picture covers.
#[derive(LogicBlock, Default)]
struct Span {
    /// Goes to place 0.
    pub reset: Signal<In, Bit>,
    /// The panel's column or row.
    pub place: Signal<In, Bits<12>>,
    /// It goes on to the next at this edge, or from the last to 0.
    pub moves: Signal<In, Bit>,
    /// `place` is within the picture.
    pub is_inside: Signal<Out, Bit>,
    /// It is, and it is the last that shows its pixel of the picture.
    pub ends_pixel: Signal<Out, Bit>,
    covered: DFF<Bit>,
    repeats: DFF<Bits<12>>,
    is_last_repeat: Signal<Local, Bit>,
    starts_inside: Setting<Bit>,
    before_first: Setting<Bits<12>>,
    last: Setting<Bits<12>>,
    last_repeat: Setting<Bits<12>>,
    repeats_mask: Setting<Bits<12>>,
}

impl Span {
    fn new(first: u32, length: u32, total: u32, enlargement: u32) -> Self {
        Self {
            starts_inside: flag(first == 0),
            before_first: constant((first + total - 1) % total),
            last: constant(first + length - 1),
            last_repeat: constant(enlargement - 1),
            repeats_mask: mask(enlargement - 1),
            ..Self::default()
        }
    }
}

impl Logic for Span {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_inside.next = self.covered.q.val();
        self.is_last_repeat.next =
            (self.repeats.q.val() & self.repeats_mask.val()) == self.last_repeat.val();
        self.ends_pixel.next = self.covered.q.val() && self.is_last_repeat.val();
        if self.moves.val() {
            self.covered.d.next = (self.place.val() == self.before_first.val())
                || (self.covered.q.val() && (self.place.val() != self.last.val()));
            self.repeats.d.next = self.repeats.q.val() + 1;
            if self.is_last_repeat.val() || !self.covered.q.val() {
                self.repeats.d.next = 0.into();
            }
        }
        if self.reset.val() {
            self.covered.d.next = self.starts_inside.val();
            self.repeats.d.next = 0.into();
        }
    }
}
