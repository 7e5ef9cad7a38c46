//! An output that can change in the middle of a clock.

use rust_hdl::prelude::*;

/// The two inputs of a double-rate output register.
#[derive(LogicInterface, Default)]
pub struct DdrOut {
    /// Taken at the rising edge, and driven while the clock is high.
    pub high_half: Signal<Out, Bit>,
    /// Taken at the falling edge, and driven while the clock is low.
    pub low_half: Signal<Out, Bit>,
}

/// Lines up the two halves of a clock with outputs that go through plain output registers.
#[derive(LogicBlock, Default)]
pub struct HalfClocks {
    pub clock: Signal<In, Clock>,
    pub first_half: Signal<In, Bit>,
    pub second_half: Signal<In, Bit>,
    pub pin: DdrOut,
    /// The falling edge that takes it comes after the rising edge that takes the first half.
    delayed: DFF<Bit>,
}

impl Logic for HalfClocks {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, delayed);
        self.delayed.d.next = self.second_half.val();
        self.pin.high_half.next = self.first_half.val();
        self.pin.low_half.next = self.delayed.q.val();
    }
}
