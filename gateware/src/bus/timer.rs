//! Waits whole milliseconds.

use crate::primitives::{Setting, constant, mask};
use rust_hdl::prelude::*;

/// A millisecond is counted this much long, for the oscillator's error.
const SAFETY: f64 = 1.001;

#[derive(LogicBlock, Default)]
pub struct Timer {
    /// Takes `wait_ms`. The wait runs from the last clock in which this is high.
    pub start: Signal<In, Bit>,
    /// How long to wait, with `start`.
    pub wait_ms: Signal<In, Bits<16>>,
    /// Rises when the wait is over, and stays high for a millisecond.
    pub is_over: Signal<Out, Bit>,
    clocks: DFF<Bits<18>>,
    clocks_mask: Setting<Bits<18>>,
    clocks_per_ms: Setting<Bits<18>>,
    ms_ends: DFF<Bit>,
    ms_left: DFF<Bits<16>>,
    ran_out: DFF<Bit>,
}

impl Timer {
    pub fn new(system_hz: f64) -> Self {
        let clocks_per_ms = (system_hz * SAFETY / 1e3).ceil() as u32;
        Self {
            clocks_mask: mask(clocks_per_ms),
            clocks_per_ms: constant(clocks_per_ms),
            ..Self::default()
        }
    }
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        self.clocks.d.next = (self.clocks.q.val() + 1) & self.clocks_mask.val();
        self.ms_ends.d.next = self.clocks.q.val() == self.clocks_per_ms.val();
        self.ran_out.d.next = self.ms_left.q.val() == 0;
        if self.ms_ends.q.val() {
            self.clocks.d.next = 0.into();
            self.ms_left.d.next = self.ms_left.q.val() - 1;
        }
        if self.start.val() {
            self.clocks.d.next = 0.into();
            self.ms_ends.d.next = false;
            self.ms_left.d.next = self.wait_ms.val();
            self.ran_out.d.next = false;
        }
        self.is_over.next = self.ran_out.q.val();
    }
}
