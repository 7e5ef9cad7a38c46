//! Finds the clocks of a line that begin a pixel on the screen.

use crate::primitives::{Setting, constant, flag, mask};
use crate::timing::RasterIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::RgbPlan;

/// Leaves out the columns that a bar-shaped panel clocks but lacks, and all but the first clock of a
/// serial pixel. With neither, it is only two wires.
#[derive(LogicBlock, Default)]
pub struct Columns {
    /// High in the last system clock of each of the panel's clocks.
    pub tick: Signal<In, Bit>,
    /// Where the scan is. It counts at `tick`.
    pub raster: RasterIn,
    /// This clock of the panel begins a pixel that is on the screen.
    pub begins_pixel: Signal<Out, Bit>,
    /// That pixel is the top left one.
    pub begins_frame: Signal<Out, Bit>,
    /// Clocks since DE began, and since the pixel did.
    clocks: DFF<Bits<12>>,
    part: DFF<Bits<2>>,
    is_on_screen: DFF<Bit>,
    /// The frame has begun, in hidden columns.
    awaits_screen: DFF<Bit>,
    clocks_mask: Setting<Bits<12>>,
    before_screen: Setting<Bits<12>>,
    last_of_screen: Setting<Bits<12>>,
    last_part: Setting<Bits<2>>,
    hides_left: Setting<Bit>,
    hides_any: Setting<Bit>,
    is_serial: Setting<Bit>,
}

impl Columns {
    pub fn new(plan: &RgbPlan) -> Self {
        let (active, parts) = (plan.timing.horizontal.active, plan.line.clocks_per_pixel());
        let [left, right] = [plan.line.hidden_left_px, plan.line.hidden_right_px];
        Self {
            clocks_mask: mask(active - 1),
            before_screen: constant((left * parts).saturating_sub(1)),
            last_of_screen: constant(active - right * parts - 1),
            last_part: constant(parts - 1),
            hides_left: flag(left > 0),
            hides_any: flag(left + right > 0),
            is_serial: flag(parts > 1),
            ..Self::default()
        }
    }
}

impl Logic for Columns {
    #[hdl_gen]
    fn update(&mut self) {
        self.begins_pixel.next = self.raster.visible.val()
            && (self.is_on_screen.q.val() || !self.hides_any.val())
            && ((self.part.q.val() == 0) || !self.is_serial.val());
        self.begins_frame.next = self.raster.frame_start.val();
        if self.hides_left.val() {
            self.begins_frame.next = self.awaits_screen.q.val() && self.is_on_screen.q.val();
        }
        if self.tick.val() {
            self.awaits_screen.d.next = self.raster.frame_start.val()
                || (self.awaits_screen.q.val() && !self.is_on_screen.q.val());
            self.clocks.d.next = (self.clocks.q.val() + 1) & self.clocks_mask.val();
            self.part.d.next = self.part.q.val() + 1;
            if self.part.q.val() == self.last_part.val() {
                self.part.d.next = 0.into();
            }
            if self.clocks.q.val() == self.before_screen.val() {
                self.is_on_screen.d.next = true;
            }
            if self.clocks.q.val() == self.last_of_screen.val() {
                self.is_on_screen.d.next = false;
            }
            if !self.raster.visible.val() {
                self.clocks.d.next = 0.into();
                self.part.d.next = 0.into();
                self.is_on_screen.d.next = !self.hides_left.val();
            }
        }
    }
}
