//! An output that can change in the middle of a clock.

use rust_hdl::prelude::*;

/// The two inputs of a double-rate output register.
#[derive(LogicInterface, Default)]
pub struct DdrOut {
    /// Taken at the rising edge, and driven while the clock is high.
    pub high_half: Signal<Out, Bit>,
    /// Taken at the falling edge, and driven while the clock is low.
    pub low_half: Signal<Out, Bit>,
    /// `low_half` a clock early, for other FPGAs, whose cells take both halves at the rising edge.
    pub early_low_half: Signal<Out, Bit>,
}

/// Lines up the two halves of a clock with outputs that go through plain output registers.
#[derive(LogicBlock, Default)]
pub struct HalfClocks {
    /// The pin's level for the first half of the next clock.
    pub first_half: Signal<In, Bit>,
    /// Its level for the second half.
    pub second_half: Signal<In, Bit>,
    /// The two halves, each in time for the edge at which the I/O cell takes it.
    pub pin: DdrOut,
    /// The falling edge that takes it comes after the rising edge that takes the first half.
    delayed: DFF<Bit>,
}

impl Logic for HalfClocks {
    #[hdl_gen]
    fn update(&mut self) {
        self.delayed.d.next = self.second_half.val();
        self.pin.high_half.next = self.first_half.val();
        self.pin.early_low_half.next = self.second_half.val();
        self.pin.low_half.next = self.delayed.q.val();
    }
}
