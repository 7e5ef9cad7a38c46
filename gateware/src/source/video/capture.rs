//! Follows a design's raster as a monitor would, and picks out the pixels to keep.

use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{Marks, Video};

/// Once a picture has begun it is taken whole, even if the design starts its frame again. So what
/// comes out is always whole frames.
#[derive(LogicBlock, Default)]
pub struct Capture {
    /// High while the design is in reset.
    pub reset: Signal<In, Bit>,
    /// Gives up the picture that is under way.
    pub abandon: Signal<In, Bit>,
    /// The design's outputs below are those of one of its clocks, which ends at this edge.
    pub step: Signal<In, Bit>,
    /// At the design's own polarity, with `step`.
    pub hsync: Signal<In, Bit>,
    /// Likewise.
    pub vsync: Signal<In, Bit>,
    /// Likewise.
    pub de: Signal<In, Bit>,
    /// Red, green and blue, packed into the low bits, with `step`.
    pub color: Signal<In, Bits<24>>,
    /// `pixel` is one to keep. It comes two clocks after its step.
    pub is_pixel: Signal<Out, Bit>,
    /// Its colour, or black outside DE.
    pub pixel: Signal<Out, Bits<24>>,
    /// That pixel is the last of its line.
    pub ends_line: Signal<Out, Bit>,

    // The first stage only registers the outputs, which often end a long path.
    stepped: DFF<Bit>,
    in_line_mark: DFF<Bit>,
    in_vsync: DFF<Bit>,
    is_blank: DFF<Bit>,
    sampled: DFF<Bits<24>>,
    are_low: [Setting<Bit>; 3],
    has_de: Setting<Bit>,
    is_marked_by_de: Setting<Bit>,

    // The second stage knows where in the raster its colour is.
    was_in_line_mark: DFF<Bit>,
    was_in_vsync: DFF<Bit>,
    begins_line: Signal<Local, Bit>,
    begins_frame: Signal<Local, Bit>,
    is_placed: DFF<Bit>,
    placed: DFF<Bits<24>>,
    /// Clocks since the line's mark, and marks since the frame's. Each stops once it is past use.
    column: DFF<Bits<16>>,
    row: DFF<Bits<12>>,
    unsettled_frames: DFF<Bits<8>>,
    first_unsettled_frames: Setting<Bits<8>>,
    unsettled_mask: Setting<Bits<8>>,
    left: Setting<Bits<16>>,
    last_column: Setting<Bits<16>>,
    before_gap: Setting<Bits<16>>,
    column_mask: Setting<Bits<16>>,
    top: Setting<Bits<12>>,
    last_row: Setting<Bits<12>>,
    row_mask: Setting<Bits<12>>,

    at_left: Signal<Local, Bit>,
    lines: Picker,
    pixels: Picker,
}

impl Capture {
    pub fn new(video: &Video) -> Self {
        let Video { raster, area, placement, .. } = video;
        let is_marked_by_de = raster.marks == Marks::De;
        let last_column = if is_marked_by_de { raster.gap_clocks() } else { area.left_clocks + 1 };
        Self {
            are_low: raster.are_high.map(|is_high| flag(is_high == Some(false))),
            has_de: flag(raster.are_high[2].is_some()),
            is_marked_by_de: flag(is_marked_by_de),
            first_unsettled_frames: constant(raster.unsettled_frames),
            unsettled_mask: mask(raster.unsettled_frames),
            left: constant(area.left_clocks),
            last_column: constant(last_column),
            before_gap: constant(last_column - 1),
            column_mask: mask(last_column),
            top: constant(area.top_marks),
            last_row: constant(area.top_marks + 1),
            row_mask: mask(area.top_marks + 1),
            lines: Picker::new(placement.kept_px.1, placement.reduction),
            pixels: Picker::new(placement.kept_px.0, placement.reduction * area.clocks_per_pixel),
            ..Self::default()
        }
    }
}

impl Logic for Capture {
    #[hdl_gen]
    fn update(&mut self) {
        self.stepped.d.next = self.step.val() && !self.reset.val();
        self.in_line_mark.d.next = self.hsync.val() ^ self.are_low[0].val();
        if self.is_marked_by_de.val() {
            self.in_line_mark.d.next = self.de.val() ^ self.are_low[2].val();
        }
        self.in_vsync.d.next = self.vsync.val() ^ self.are_low[1].val();
        self.is_blank.d.next = self.has_de.val() && (self.de.val() == self.are_low[2].val());
        self.sampled.d.next = self.color.val();

        self.begins_line.next = self.in_line_mark.q.val() && !self.was_in_line_mark.q.val();
        self.begins_frame.next = self.in_vsync.q.val() && !self.was_in_vsync.q.val();
        if self.is_marked_by_de.val() {
            self.begins_frame.next =
                (self.column.q.val() == self.before_gap.val()) && !self.begins_line.val();
        }
        self.is_placed.d.next = self.stepped.q.val();
        self.placed.d.next = self.sampled.q.val();
        if self.is_blank.q.val() {
            self.placed.d.next = 0.into();
        }
        if self.stepped.q.val() {
            self.was_in_line_mark.d.next = self.in_line_mark.q.val();
            self.was_in_vsync.d.next = self.in_vsync.q.val();
            if self.begins_line.val() {
                self.column.d.next = 0.into();
            } else if self.column.q.val() != self.last_column.val() {
                self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
            }
            if self.begins_frame.val()
                && ((self.unsettled_frames.q.val() & self.unsettled_mask.val()) != 0)
            {
                self.unsettled_frames.d.next = self.unsettled_frames.q.val() - 1;
            } else if self.begins_frame.val() {
                self.row.d.next = 0.into();
            } else if self.begins_line.val() && (self.row.q.val() != self.last_row.val()) {
                self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
            }
        }
        // A pulse that is under way when the reset ends is no mark.
        if self.reset.val() {
            self.was_in_line_mark.d.next = true;
            self.was_in_vsync.d.next = true;
            self.column.d.next = self.last_column.val();
            self.row.d.next = self.last_row.val();
            self.unsettled_frames.d.next = self.first_unsettled_frames.val();
        }

        self.at_left.next = self.is_placed.q.val() && (self.column.q.val() == self.left.val());
        self.lines.reset.next = self.reset.val() || self.abandon.val();
        self.lines.offered.next = self.at_left.val();
        self.lines.may_begin.next = self.row.q.val() == self.top.val();
        self.pixels.reset.next = self.reset.val() || self.abandon.val();
        self.pixels.offered.next = self.is_placed.q.val();
        self.pixels.may_begin.next = self.lines.picks.val();
        self.is_pixel.next = self.pixels.picks.val();
        self.pixel.next = self.placed.q.val();
        self.ends_line.next = self.pixels.picks.val() && self.pixels.is_last.val();
    }
}

/// Picks a fixed number of things, lines or pixels, at a fixed spacing from the first.
#[derive(LogicBlock, Default)]
struct Picker {
    /// Ends the picking that is under way.
    pub reset: Signal<In, Bit>,
    /// A thing goes by at this edge.
    pub offered: Signal<In, Bit>,
    /// It is the first, unless picking is under way.
    pub may_begin: Signal<In, Bit>,
    /// It is picked.
    pub picks: Signal<Out, Bit>,
    /// The next to be picked is the last.
    pub is_last: Signal<Out, Bit>,
    is_under_way: DFF<Bit>,
    picked: DFF<Bits<14>>,
    to_skip: DFF<Bits<14>>,
    last: Setting<Bits<14>>,
    picked_mask: Setting<Bits<14>>,
    skipped: Setting<Bits<14>>,
    skipped_mask: Setting<Bits<14>>,
}

impl Picker {
    fn new(count: u32, spacing: u32) -> Self {
        Self {
            last: constant(count - 1),
            picked_mask: mask(count - 1),
            skipped: constant(spacing - 1),
            skipped_mask: mask(spacing - 1),
            ..Self::default()
        }
    }
}

impl Logic for Picker {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_last.next = self.picked.q.val() == self.last.val();
        self.picks.next = self.offered.val() && self.may_begin.val();
        if self.is_under_way.q.val() {
            self.picks.next =
                self.offered.val() && ((self.to_skip.q.val() & self.skipped_mask.val()) == 0);
        }
        if self.picks.val() {
            self.to_skip.d.next = self.skipped.val();
            self.is_under_way.d.next = !self.is_last.val();
            self.picked.d.next = (self.picked.q.val() + 1) & self.picked_mask.val();
        } else if self.offered.val() {
            self.to_skip.d.next = self.to_skip.q.val() - 1;
        }
        if self.reset.val() || (self.picks.val() && self.is_last.val()) {
            self.is_under_way.d.next = false;
            self.picked.d.next = 0.into();
        }
    }
}
