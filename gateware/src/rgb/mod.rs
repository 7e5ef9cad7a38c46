//! The port of an RGB panel: clock, raster, power order and pixels.

mod columns;
mod drivers;
mod pixel_clock;
mod power;
mod serializer;
mod sink;

use crate::bus::SpiSetup;
use crate::panel_ports::panel_ports;
use crate::primitives::Socket;
use crate::stream::PixelsIn;
use crate::timing::{FixedTiming, ModeIn, ProgrammableTiming, RasterOut};
use columns::Columns;
use drivers::Drivers;
use power::PowerSequencer;
use rust_hdl::prelude::*;
use serializer::Serializer;
use sink::PixelSink;
use tftgen_constraints::internal::RgbPlan;

panel_ports! {
    /// The raster runs whether or not the panel is on. It takes no `writes`, and reads no ID.
    #[derive(LogicBlock, Default)]
    pub struct RgbPort {
        timing: Socket<ProgrammableTiming>,
        columns: Columns,
        sink: PixelSink,
        serializer: Serializer,
        power: PowerSequencer,
        setup: Socket<SpiSetup>,
        drivers: Drivers,
        was_visible_line: DFF<Bit>,
    }
}

impl RgbPort {
    pub fn new(plan: &RgbPlan) -> Self {
        Self {
            timing: match plan.tuning {
                Some(_) => Socket::new(ProgrammableTiming::default()),
                None => Socket::leaving_open(FixedTiming::new(&plan.timing), &["x", "y"]),
            },
            power: PowerSequencer::new(&plan.power, plan.has_standby),
            columns: Columns::new(plan),
            serializer: Serializer::new(&plan.line),
            setup: Socket::or_empty(plan.spi.as_ref().map(SpiSetup::new)),
            drivers: Drivers::new(plan),
            ..Self::default()
        }
    }
}

impl Logic for RgbPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.timing.enable.next = self.drivers.tick.val();
        ModeIn::link(&mut self.mode, &mut self.timing.mode);
        RasterOut::join(&mut self.timing.raster, &mut self.columns.raster);
        RasterOut::join(&mut self.timing.raster, &mut self.serializer.raster);
        RasterOut::join(&mut self.timing.raster, &mut self.drivers.raster);
        self.beam.line_begins.next =
            self.drivers.tick.val() && self.columns.raster.line_start.val();
        self.beam.visible.next = self.columns.raster.visible.val();
        self.beam.visible_line.next = self.columns.raster.visible_line.val();

        self.columns.tick.next = self.drivers.tick.val();
        self.sink.lead_in_line.next = self.columns.raster.lead_in_line.val();
        self.sink.begins_pixel.next = self.columns.begins_pixel.val();
        self.sink.begins_frame.next = self.columns.begins_frame.val();
        PixelsIn::link(&mut self.pixels, &mut self.sink.pixels);
        self.sink.tick.next = self.drivers.tick.val();
        self.frame_request.next = self.sink.frame_request.val();
        self.underrun.next = self.sink.underrun.val();
        self.serializer.tick.next = self.drivers.tick.val();
        self.serializer.shows.next = self.sink.shows.val();
        self.serializer.pixel.next = self.pixels.data.val();

        self.was_visible_line.d.next = self.columns.raster.visible_line.val();
        self.power.run.next = self.run.val() && !self.is_blanked.val();
        // The power order stands still while a script plays.
        self.power.frame_ends.next = self.was_visible_line.q.val()
            && !self.columns.raster.visible_line.val()
            && !self.setup.is_busy.val();
        self.setup.run.next = self.power.is_enabled.val();
        self.writes.ready.next = false;
        self.takes_writes.next = false;
        self.wrong_id.next = false;
        self.is_off.next = self.power.is_off.val();
        self.is_lit.next = self.power.is_lit.val();

        self.drivers.is_clocked.next = self.power.is_clocked.val();
        self.drivers.is_enabled.next = self.power.is_enabled.val();
        self.drivers.shows.next = self.serializer.sends.val() && self.power.shows.val();
        self.drivers.pixel.next = self.serializer.data.val();
    }
}
