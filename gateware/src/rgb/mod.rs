//! The port of an RGB panel: clock, raster, power order and pixels.

mod drivers;
mod pixel_clock;
mod power;
mod sink;

pub use drivers::RgbPins;

use crate::primitives::{Optional, bundle, optional, ports_for};
use crate::stream::PixelsIn;
use crate::timing::{FixedTiming, ModeIn, ProgrammableTiming, RasterOut};
use drivers::Drivers;
use power::PowerSequencer;
use rust_hdl::prelude::*;
use sink::PixelSink;
use tftgen_constraints::internal::RgbPlan;

bundle! {
    /// Where the scan is, for a host that wants to avoid tearing.
    BeamOut("BeamOut") -> BeamIn("BeamIn") {
        /// Pulses for one clock as each HS pulse begins.
        line_begins: Bit,
        /// High in visible pixels.
        visible: Bit,
        /// High in the lines that have visible pixels.
        visible_line: Bit,
    }
}

#[derive(LogicBlock, Default)]
pub struct RgbPort {
    pub clock: Signal<In, Clock>,
    /// Switches the panel off at once.
    pub reset: Signal<In, Bit>,
    /// Switches the panel on or off, in its power order. The raster runs either way.
    pub run: Signal<In, Bit>,
    pub is_off: Signal<Out, Bit>,
    /// The backlight may be on.
    pub is_lit: Signal<Out, Bit>,
    pub frame_request: Signal<Out, Bit>,
    pub pixels: PixelsIn,
    /// Pulses when a pixel was not there in time.
    pub underrun: Signal<Out, Bit>,
    pub pins: RgbPins,
    pub beam: BeamOut,
    /// Present if the timing can be tuned.
    pub mode: Vec<ModeIn>,
    fixed: Optional<FixedTiming>,
    programmable: Optional<ProgrammableTiming>,
    sink: PixelSink,
    power: PowerSequencer,
    drivers: Drivers,
    was_visible_line: DFF<Bit>,
}

impl RgbPort {
    pub fn new(plan: &RgbPlan) -> Self {
        let is_tunable = plan.tuning.is_some();
        Self {
            mode: ports_for(usize::from(is_tunable)),
            fixed: optional((!is_tunable).then(|| FixedTiming::new(&plan.timing))),
            programmable: optional(is_tunable.then(ProgrammableTiming::default)),
            power: PowerSequencer::new(&plan.power),
            drivers: Drivers::new(plan),
            ..Self::default()
        }
    }
}

impl Logic for RgbPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_visible_line);
        clock!(self, clock, sink, power, drivers);
        for _present in 0..self.fixed.count() {
            self.fixed.clock.next = self.clock.val();
            self.fixed.reset.next = self.reset.val();
            self.fixed.enable.next = self.drivers.tick.val();
            RasterOut::join(&mut self.fixed.raster, &mut self.sink.raster);
            RasterOut::join(&mut self.fixed.raster, &mut self.drivers.raster);
        }
        for _present in 0..self.programmable.count() {
            self.programmable.clock.next = self.clock.val();
            self.programmable.reset.next = self.reset.val();
            self.programmable.enable.next = self.drivers.tick.val();
            ModeIn::link(&mut self.mode[0], &mut self.programmable.mode);
            RasterOut::join(&mut self.programmable.raster, &mut self.sink.raster);
            RasterOut::join(&mut self.programmable.raster, &mut self.drivers.raster);
        }
        self.beam.line_begins.next = self.drivers.tick.val() && self.sink.raster.line_start.val();
        self.beam.visible.next = self.sink.raster.visible.val();
        self.beam.visible_line.next = self.sink.raster.visible_line.val();

        PixelsIn::link(&mut self.pixels, &mut self.sink.pixels);
        self.sink.reset.next = self.reset.val();
        self.sink.tick.next = self.drivers.tick.val();
        self.frame_request.next = self.sink.frame_request.val();
        self.underrun.next = self.sink.underrun.val();

        self.was_visible_line.d.next = self.sink.raster.visible_line.val();
        self.power.reset.next = self.reset.val();
        self.power.run.next = self.run.val();
        self.power.frame_ends.next =
            self.was_visible_line.q.val() && !self.sink.raster.visible_line.val();
        self.is_off.next = !self.power.is_clocked.val();
        self.is_lit.next = self.power.is_lit.val();

        RgbPins::link(&mut self.pins, &mut self.drivers.pins);
        self.drivers.is_clocked.next = self.power.is_clocked.val();
        self.drivers.is_enabled.next = self.power.is_enabled.val();
        self.drivers.shows.next = self.sink.shows.val();
        self.drivers.pixel.next = self.pixels.data.val();
    }
}
