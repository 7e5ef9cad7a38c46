//! The backlight's PWM.

use crate::primitives::{Setting, constant, mask};
use rust_hdl::prelude::*;

/// On for `brightness` of every 255 steps. A new brightness waits for the next period.
#[derive(LogicBlock, Default)]
pub struct Pwm {
    /// From 0 (off) to 255 (always on). It is taken at the end of each period.
    pub brightness: Signal<In, Bits<8>>,
    /// The PWM signal, straight from a register.
    pub is_on: Signal<Out, Bit>,
    clocks: DFF<Bits<12>>,
    clocks_mask: Setting<Bits<12>>,
    last_clock: Setting<Bits<12>>,
    step: DFF<Bits<8>>,
    held_brightness: DFF<Bits<8>>,
    result: DFF<Bit>,
}

impl Pwm {
    /// Runs at `least_hz` or faster.
    pub fn new(system_hz: f64, least_hz: f64) -> Self {
        let last_clock = ((system_hz / least_hz / 255.0) as u32).clamp(1, 4096) - 1;
        Self { clocks_mask: mask(last_clock), last_clock: constant(last_clock), ..Self::default() }
    }
}

impl Logic for Pwm {
    #[hdl_gen]
    fn update(&mut self) {
        self.clocks.d.next = (self.clocks.q.val() + 1) & self.clocks_mask.val();
        if self.clocks.q.val() == self.last_clock.val() {
            self.clocks.d.next = 0.into();
            self.step.d.next = self.step.q.val() + 1;
            if self.step.q.val() == 254 {
                self.step.d.next = 0.into();
                self.held_brightness.d.next = self.brightness.val();
            }
        }
        self.result.d.next = self.step.q.val() < self.held_brightness.q.val();
        self.is_on.next = self.result.q.val();
    }
}
