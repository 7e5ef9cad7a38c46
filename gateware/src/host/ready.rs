//! The pin that tells a host when the bridge has started.

use rust_hdl::prelude::*;

#[derive(LogicInterface, Default)]
pub struct ReadyPin {
    /// Low from power-up until the bridge takes pixels, and high from then on.
    pub is_over: Signal<Out, Bit>,
}

/// It rises once and never falls, so that it can hold a microcontroller in reset.
#[derive(LogicBlock, Default)]
pub struct HostReady {
    /// While high, `takes_writes` does not count.
    pub reset: Signal<In, Bit>,
    /// High once the host's pixels are being taken.
    pub takes_writes: Signal<In, Bit>,
    /// The FPGA's pin to the host.
    pub start_up_pads: ReadyPin,
    has_started: DFF<Bit>,
}

impl Logic for HostReady {
    #[hdl_gen]
    fn update(&mut self) {
        if self.takes_writes.val() && !self.reset.val() {
            self.has_started.d.next = true;
        }
        self.start_up_pads.is_over.next = self.has_started.q.val();
    }
}
