//! The port of an MCU-bus panel, and the SPI set-up of an RGB panel, which shares its sequencer.

mod master;
mod program;
mod sequencer;
mod setup;
mod spi;
mod timer;
mod words;

pub use master::BusMaster;
pub use setup::SpiSetup;

use crate::panel_ports::panel_ports;
use crate::primitives::{Setting, constant};
use crate::stream::{PixelWriteIn, PixelsIn};
use master::CyclesOut;
use rust_hdl::prelude::*;
use sequencer::Sequencer;
use tftgen_constraints::internal::{BusPlan, RamLayout};
use words::{FrameWords, WordsOut};

/// Each goes through its I/O cell's register. The data lines have the panel's own numbers.
#[derive(LogicInterface, Default)]
pub struct PanelBusPins {
    /// /RESET, low from power-up until the start script lets it go.
    pub reset_n: Signal<Out, Bit>,
    /// /CS, low for the whole of each cycle.
    pub chip_select_n: Signal<Out, Bit>,
    /// RS: low for a command and high for data, for the whole cycle.
    pub register_select: Signal<Out, Bit>,
    /// /WR, or E.
    pub write: Signal<Out, Bit>,
    /// /RD, or R/W.
    pub read: Signal<Out, Bit>,
    /// The word of a write, for its whole cycle.
    pub data_out: Signal<Out, Bits<16>>,
    /// High while `data_out` is to be driven onto the data lines.
    pub data_enable: Signal<Out, Bit>,
    /// The data lines, a clock late.
    pub data_in: Signal<In, Bits<16>>,
}

panel_ports! {
    /// `run` plays the start or the stop script. The panel scans itself, so there is no `beam`.
    #[derive(LogicBlock, Default)]
    pub struct BusPort {
        /// The FPGA's pins to the panel.
        pub bus_pads: PanelBusPins,
        lowest_line: Setting<Bits<4>>,
        words: FrameWords,
        sequencer: Sequencer,
        master: BusMaster,
        requests: DFF<Bit>,
    }
}

impl BusPort {
    pub fn new(plan: &BusPlan, ram: &RamLayout, system_hz: f64, height_px: u32) -> Self {
        Self {
            lowest_line: constant(plan.lowest_line),
            words: FrameWords::new(height_px),
            sequencer: Sequencer::for_bus(plan, ram, system_hz),
            master: BusMaster::new(plan, true),
            ..Self::default()
        }
    }
}

impl Logic for BusPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.sequencer.run.next = self.run.val();
        self.is_off.next = self.sequencer.is_off.val();
        // The panel stays up while the host sleeps, as its RAM is the only copy of the picture.
        self.is_lit.next = self.sequencer.is_lit.val() && !self.is_blanked.val();
        self.takes_writes.next = self.sequencer.is_lit.val();
        self.wrong_id.next = self.sequencer.wrong_id.val();
        self.underrun.next = false;
        self.beam.line_begins.next = false;
        self.beam.visible.next = false;
        self.beam.visible_line.next = false;
        self.requests.d.next = self.sequencer.frame_request.val();
        self.frame_request.next = self.requests.q.val();
        // Through a reset this drains a frame that was cut off.
        self.words.frame_request.next = self.sequencer.frame_request.val() || self.reset.val();
        PixelsIn::link(&mut self.pixels, &mut self.words.pixels);
        WordsOut::join(&mut self.words.words, &mut self.sequencer.frame);
        PixelWriteIn::link(&mut self.writes, &mut self.sequencer.writes);
        CyclesOut::join(&mut self.sequencer.cycles, &mut self.master.cycles);

        self.bus_pads.reset_n.next = self.sequencer.panel_reset_n.val();
        self.bus_pads.chip_select_n.next = self.master.pins.chip_select_n.val();
        self.bus_pads.register_select.next = self.master.pins.register_select.val();
        self.bus_pads.write.next = self.master.pins.write.val();
        self.bus_pads.read.next = self.master.pins.read.val();
        self.bus_pads.data_enable.next = self.master.pins.data_enable.val();
        self.bus_pads.data_out.next = self.master.pins.data_out.val() << self.lowest_line.val();
        self.master.pins.data_in.next = self.bus_pads.data_in.val() >> self.lowest_line.val();
    }
}
