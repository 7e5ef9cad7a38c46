//! Sets up an RGB panel's driver chip over SPI.

use super::master::CyclesOut;
use super::sequencer::Sequencer;
use super::spi::SpiMaster;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::SpiPlan;

/// Plays the panel file's scripts. Most panels have none, and leave its socket empty.
#[derive(LogicBlock, Default)]
pub struct SpiSetup {
    /// While high, the driver chip is held in reset.
    pub reset: Signal<In, Bit>,
    /// Plays the start script as it rises, and the stop script as it falls.
    pub run: Signal<In, Bit>,
    /// High until the script that `run` asks for has ended.
    pub is_busy: Signal<Out, Bit>,
    sequencer: Sequencer,
    master: SpiMaster,
    was_on: DFF<Bit>,
    was_off: DFF<Bit>,
}

impl SpiSetup {
    pub fn new(plan: &SpiPlan) -> Self {
        Self {
            sequencer: Sequencer::new(&plan.program, plan.system_hz),
            master: SpiMaster::new(plan),
            ..Self::default()
        }
    }
}

impl Logic for SpiSetup {
    #[hdl_gen]
    fn update(&mut self) {
        self.sequencer.run.next = self.run.val();
        CyclesOut::join(&mut self.sequencer.cycles, &mut self.master.cycles);
        // Its program sends no pixels.
        self.sequencer.frame.valid.next = false;
        self.sequencer.frame.word.next = 0.into();
        self.sequencer.frame.is_last.next = false;
        self.sequencer.writes.valid.next = false;
        self.sequencer.writes.x.next = 0.into();
        self.sequencer.writes.y.next = 0.into();
        self.sequencer.writes.color.next = 0.into();

        self.was_on.d.next = self.sequencer.is_lit.val();
        self.was_off.d.next = self.sequencer.is_off.val();
        self.is_busy.next = !self.was_off.q.val();
        if self.run.val() {
            self.is_busy.next = !self.was_on.q.val();
        }
        self.master.panel_reset_n.next = self.sequencer.panel_reset_n.val();
    }
}
