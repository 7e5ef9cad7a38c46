//! The timing controller whose mode can change while it runs.

use super::RasterOut;
use crate::primitives::bundle;
use rust_hdl::prelude::*;

/// The comparators take this long, so the end of a line is looked for this much early.
pub const WRAP_LEAD_CLOCKS: u32 = 2;

bundle! {
    /// A mode, as distances from the start of the sync pulse. They never fall from one to the next;
    /// the pulse and the visible part are at least 1, and a line is at least 4 clocks.
    ModeOut("ModeOut") -> ModeIn("ModeIn") {
        /// The clocks of the HS pulse.
        h_sync_end: Bits<12>,
        /// Those and the back porch.
        h_back_end: Bits<12>,
        /// Those and the visible pixels.
        h_active_end: Bits<12>,
        /// The line's length less [`WRAP_LEAD_CLOCKS`].
        h_wrap: Bits<12>,
        /// The lines of the VS pulse.
        v_sync_end: Bits<12>,
        /// Those and the back porch.
        v_back_end: Bits<12>,
        /// Those and the visible lines.
        v_active_end: Bits<12>,
        /// The lines of the whole frame.
        v_total: Bits<12>,
        /// The active level of HS in bit 0, of VS in bit 1 and of DE in bit 2.
        active_levels: Bits<3>,
    }
}

/// Counts out a raster, and takes the whole of `mode` just before each VS pulse begins.
#[derive(LogicBlock, Default)]
pub struct ProgrammableTiming {
    /// The pixel clock, or a multiple of it.
    pub clock: Signal<In, Clock>,
    /// Hold it for six pixels at power-up. The first frame's VS pulse runs on from it.
    pub reset: Signal<In, Bit>,
    /// Moves on one pixel.
    pub enable: Signal<In, Bit>,
    /// The timing. All of it is taken three pixels before each VS pulse.
    pub mode: ModeIn,
    /// Syncs, DE and strobes.
    pub raster: RasterOut,
    /// Both count from 1, and run ahead of the outputs by the comparators' delay.
    clocks: DFF<Bits<12>>,
    lines: DFF<Bits<12>>,
    /// The ends of the sync pulse, the back porch, the visible part and the whole.
    h_marks: [Mark; 4],
    v_marks: [Mark; 4],
    line_wraps: DFF<Bit>,
    frame_wraps: DFF<Bit>,
    /// `line_wraps`, one and two pixels later: by then the other marks have caught up.
    line_wrapped: DFF<Bits<2>>,
    frame_wrapped: DFF<Bits<2>>,
    next_levels: DFF<Bits<3>>,
    levels: DFF<Bits<3>>,
    in_hsync: DFF<Bit>,
    in_vsync: DFF<Bit>,
    visible: DFF<Bit>,
    visible_line: DFF<Bit>,
    top_line: DFF<Bit>,
    line_start: DFF<Bit>,
    frame_start: DFF<Bit>,
}

impl Logic for ProgrammableTiming {
    #[hdl_gen]
    fn update(&mut self) {
        for part in 0..4 {
            self.h_marks[part].enable.next = self.enable.val();
            self.h_marks[part].load.next = self.frame_wraps.q.val();
            self.h_marks[part].count.next = self.clocks.q.val();
            self.v_marks[part].enable.next = self.enable.val();
            self.v_marks[part].load.next = self.frame_wraps.q.val();
            self.v_marks[part].count.next = self.lines.q.val();
        }
        self.h_marks[0].next_mark.next = self.mode.h_sync_end.val();
        self.h_marks[1].next_mark.next = self.mode.h_back_end.val();
        self.h_marks[2].next_mark.next = self.mode.h_active_end.val();
        self.h_marks[3].next_mark.next = self.mode.h_wrap.val();
        self.v_marks[0].next_mark.next = self.mode.v_sync_end.val();
        self.v_marks[1].next_mark.next = self.mode.v_back_end.val();
        self.v_marks[2].next_mark.next = self.mode.v_active_end.val();
        self.v_marks[3].next_mark.next = self.mode.v_total.val();

        if self.enable.val() {
            self.line_wraps.d.next = self.h_marks[3].matched.val() || self.reset.val();
            self.frame_wraps.d.next = (self.h_marks[3].matched.val()
                && self.v_marks[3].reached.val())
                || self.reset.val();
            self.line_wrapped.d.next = (self.line_wrapped.q.val() << 1) + self.line_wraps.q.val();
            self.frame_wrapped.d.next =
                (self.frame_wrapped.q.val() << 1) + self.frame_wraps.q.val();
            self.clocks.d.next = self.clocks.q.val() + 1;
            if self.line_wraps.q.val() {
                self.clocks.d.next = 1.into();
                self.lines.d.next = self.lines.q.val() + 1;
                if self.frame_wraps.q.val() {
                    self.lines.d.next = 1.into();
                }
            }
            if self.frame_wraps.q.val() {
                self.next_levels.d.next = self.mode.active_levels.val();
            }

            self.line_start.d.next = self.line_wrapped.q.val().get_bit(1);
            self.in_hsync.d.next = self.in_hsync.q.val() && !self.h_marks[0].reached.val();
            self.frame_start.d.next = self.h_marks[1].reached.val() && self.top_line.q.val();
            self.visible.d.next = (self.h_marks[1].reached.val() && self.visible_line.q.val())
                || (self.visible.q.val() && !self.h_marks[2].reached.val());
            // The vertical marks are as late as the rest, so they still tell of the line that ends.
            if self.line_wrapped.q.val().get_bit(1) {
                self.in_hsync.d.next = true;
                self.visible.d.next = false;
                self.in_vsync.d.next = self.in_vsync.q.val() && !self.v_marks[0].reached.val();
                self.top_line.d.next = self.v_marks[1].reached.val();
                self.visible_line.d.next = self.v_marks[1].reached.val()
                    || (self.visible_line.q.val() && !self.v_marks[2].reached.val());
            }
            if self.frame_wrapped.q.val().get_bit(1) {
                self.in_vsync.d.next = true;
                self.top_line.d.next = false;
                self.visible_line.d.next = false;
                self.levels.d.next = self.next_levels.q.val();
            }
        }

        self.raster.hsync.next = self.in_hsync.q.val() == self.levels.q.val().get_bit(0);
        self.raster.vsync.next = self.in_vsync.q.val() == self.levels.q.val().get_bit(1);
        self.raster.de.next = self.visible.q.val() == self.levels.q.val().get_bit(2);
        self.raster.visible.next = self.visible.q.val();
        self.raster.visible_line.next = self.visible_line.q.val();
        self.raster.lead_in_line.next = self.v_marks[1].reached.val();
        self.raster.line_start.next = self.line_start.q.val();
        self.raster.frame_start.next = self.frame_start.q.val();
    }
}

/// One setting, and a comparator that is cut in two for speed.
#[derive(LogicBlock, Default)]
struct Mark {
    /// The registers step only at clock edges where this is high.
    pub enable: Signal<In, Bit>,
    /// With `enable`, takes `next_mark`.
    pub load: Signal<In, Bit>,
    /// The count to look for, with `load`.
    pub next_mark: Signal<In, Bits<12>>,
    /// The counter that is compared with it.
    pub count: Signal<In, Bits<12>>,
    /// `count` was at the mark one step ago.
    pub matched: Signal<Out, Bit>,
    /// `count` was at the mark two steps ago.
    pub reached: Signal<Out, Bit>,
    mark: DFF<Bits<12>>,
    differs: Signal<Local, Bits<12>>,
    /// Two bits of each side fill one four-input table.
    pairs_match: DFF<Bits<6>>,
    all_matched: DFF<Bit>,
}

impl Logic for Mark {
    #[hdl_gen]
    fn update(&mut self) {
        self.differs.next = self.count.val() ^ self.mark.q.val();
        self.matched.next = self.pairs_match.q.val().all();
        self.reached.next = self.all_matched.q.val();
        if self.enable.val() {
            self.pairs_match.d.next =
                !(self.differs.val().get_bits::<6>(0) | self.differs.val().get_bits::<6>(6));
            self.all_matched.d.next = self.matched.val();
            if self.load.val() {
                self.mark.d.next = self.next_mark.val();
            }
        }
    }
}
