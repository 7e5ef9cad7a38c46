//! The last registers before an RGB panel's I/O cells.

use super::pixel_clock::PixelClock;
use crate::primitives::{DdrOut, Setting, constant, flag};
use crate::timing::RasterIn;
use rust_hdl::prelude::*;
use tftgen_constraints::SyncMode;
use tftgen_constraints::internal::RgbPlan;

/// Each goes through its I/O cell's register. All are low while the panel is off.
#[derive(LogicInterface, Default)]
pub struct RgbPins {
    /// The pixel clock. The other pins change once in each of its periods.
    pub pixel_clock: DdrOut,
    /// The red code, in the top bits. It is zero in the blanking.
    pub red: Signal<Out, Bits<8>>,
    /// The green code, likewise.
    pub green: Signal<Out, Bits<8>>,
    /// The blue code, likewise. On a serial RGB panel it carries each colour in turn.
    pub blue: Signal<Out, Bits<8>>,
    /// HS, at the panel's polarity.
    pub hsync: Signal<Out, Bit>,
    /// VS, at the panel's polarity.
    pub vsync: Signal<Out, Bit>,
    /// DE, at the panel's polarity. It stays idle if the panel runs on its syncs.
    pub de: Signal<Out, Bit>,
    /// DISP or STBYB.
    pub enable: Signal<Out, Bit>,
    /// Pins that hold a fixed level while the panel is clocked, such as its scan direction.
    pub straps: Signal<Out, Bits<8>>,
}

/// Changes every pin at the same point of the pixel clock, which starts and stops between pulses.
#[derive(LogicBlock, Default)]
pub struct Drivers {
    /// The last clock of each pixel. The inputs are taken then.
    pub tick: Signal<Out, Bit>,
    /// At `tick`: the clock, the syncs and the straps are to be driven.
    pub is_clocked: Signal<In, Bit>,
    /// At `tick`: DISP or STBYB is to be high.
    pub is_enabled: Signal<In, Bit>,
    /// Where the scan is. It counts at `tick`.
    pub raster: RasterIn,
    /// At `tick`: `pixel` is to be shown, and not black.
    pub shows: Signal<In, Bit>,
    /// What the data pins are to carry, with `shows`.
    pub pixel: Signal<In, Bits<24>>,
    /// The FPGA's pins to the panel.
    pub rgb_pads: RgbPins,
    pixel_clock: PixelClock,
    driving: DFF<Bit>,
    color: DFF<Bits<24>>,
    hsync: DFF<Bit>,
    vsync: DFF<Bit>,
    de: DFF<Bit>,
    enable: DFF<Bit>,
    uses_de: Setting<Bit>,
    de_idle: Setting<Bit>,
    straps: Setting<Bits<8>>,
}

impl Drivers {
    pub fn new(plan: &RgbPlan) -> Self {
        Self {
            pixel_clock: PixelClock::new(plan.divider, plan.clock_rise_halves()),
            uses_de: flag(plan.mode == SyncMode::De),
            de_idle: flag(!plan.timing.de_active.is_high()),
            straps: constant(plan.straps),
            ..Self::default()
        }
    }
}

impl Logic for Drivers {
    #[hdl_gen]
    fn update(&mut self) {
        self.tick.next = self.pixel_clock.tick.val();
        if self.pixel_clock.tick.val() {
            self.driving.d.next = self.is_clocked.val();
            self.enable.d.next = self.is_enabled.val();
            self.hsync.d.next = self.is_clocked.val() && self.raster.hsync.val();
            self.vsync.d.next = self.is_clocked.val() && self.raster.vsync.val();
            self.de.d.next = self.is_clocked.val() && self.de_idle.val();
            if self.uses_de.val() {
                self.de.d.next = self.is_clocked.val() && self.raster.de.val();
            }
            self.color.d.next = 0.into();
            if self.is_clocked.val() && self.shows.val() {
                self.color.d.next = self.pixel.val();
            }
        }
        self.pixel_clock.runs.next = self.driving.q.val();
        DdrOut::link(&mut self.rgb_pads.pixel_clock, &mut self.pixel_clock.pin);
        self.rgb_pads.red.next = self.color.q.val().get_bits::<8>(16);
        self.rgb_pads.green.next = self.color.q.val().get_bits::<8>(8);
        self.rgb_pads.blue.next = self.color.q.val().get_bits::<8>(0);
        self.rgb_pads.hsync.next = self.hsync.q.val();
        self.rgb_pads.vsync.next = self.vsync.q.val();
        self.rgb_pads.de.next = self.de.q.val();
        self.rgb_pads.enable.next = self.enable.q.val();
        self.rgb_pads.straps.next = 0.into();
        if self.driving.q.val() {
            self.rgb_pads.straps.next = self.straps.val();
        }
    }
}
