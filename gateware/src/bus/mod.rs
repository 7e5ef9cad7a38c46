//! The port of an MCU-bus panel.

mod master;
mod program;
mod sequencer;
mod timer;
mod words;

pub use master::{BusMaster, BusPins};

use crate::stream::{PixelsIn, PlotIn};
use master::CyclesOut;
use rust_hdl::prelude::*;
use sequencer::Sequencer;
use tftgen_constraints::internal::{BusPlan, RamLayout};
use words::{FrameWords, WordsOut};

#[derive(LogicBlock, Default)]
pub struct BusPort {
    pub clock: Signal<In, Clock>,
    /// Resets the panel at once.
    pub reset: Signal<In, Bit>,
    /// Plays the start or the stop script.
    pub run: Signal<In, Bit>,
    pub is_off: Signal<Out, Bit>,
    /// The backlight may be on.
    pub is_lit: Signal<Out, Bit>,
    /// Pulses when the panel gives another ID than its file.
    pub wrong_id: Signal<Out, Bit>,
    pub frame_request: Signal<Out, Bit>,
    pub pixels: PixelsIn,
    /// The host's pixels, in a design that passes them through.
    pub plot: PlotIn,
    /// Each goes through its I/O cell's register.
    pub pins: BusPins,
    pub panel_reset_n: Signal<Out, Bit>,
    words: FrameWords,
    sequencer: Sequencer,
    master: BusMaster,
    requests: DFF<Bit>,
}

impl BusPort {
    pub fn new(plan: &BusPlan, ram: &RamLayout, system_hz: f64, height_px: u32) -> Self {
        Self {
            words: FrameWords::new(height_px),
            sequencer: Sequencer::new(plan, ram, system_hz),
            master: BusMaster::new(plan, true),
            ..Self::default()
        }
    }
}

impl Logic for BusPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, requests);
        clock!(self, clock, words, sequencer, master);
        self.sequencer.reset.next = self.reset.val();
        self.sequencer.run.next = self.run.val();
        self.is_off.next = self.sequencer.is_off.val();
        self.is_lit.next = self.sequencer.is_lit.val();
        self.wrong_id.next = self.sequencer.wrong_id.val();
        self.panel_reset_n.next = self.sequencer.panel_reset_n.val();
        self.requests.d.next = self.sequencer.frame_request.val();
        self.frame_request.next = self.requests.q.val();
        // Through a reset this drains a frame that was cut off.
        self.words.frame_request.next = self.sequencer.frame_request.val() || self.reset.val();
        PixelsIn::link(&mut self.pixels, &mut self.words.pixels);
        WordsOut::join(&mut self.words.words, &mut self.sequencer.frame);
        PlotIn::link(&mut self.plot, &mut self.sequencer.plot);
        CyclesOut::join(&mut self.sequencer.cycles, &mut self.master.cycles);
        BusPins::link(&mut self.pins, &mut self.master.pins);
    }
}
