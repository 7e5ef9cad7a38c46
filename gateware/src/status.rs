//! The board's LEDs.

use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::Level;

/// At the board's polarity.
#[derive(LogicInterface, Default)]
pub struct LedPins {
    /// Lit while the PLL is locked and the design is out of reset.
    pub is_locked: Signal<Out, Bit>,
    /// Blinks about once a second.
    pub beats: Signal<Out, Bit>,
    /// Lit while any of the three below is.
    pub has_fault: Signal<Out, Bit>,
    /// Lit once a pixel has come too late, until the button is pressed.
    pub has_underrun: Signal<Out, Bit>,
    /// Lit once some of the host's writes are lost, until the host resets the bridge.
    pub has_overflow: Signal<Out, Bit>,
    /// Lit once the panel gave a wrong ID or a memory failed, until the button is pressed.
    pub has_wrong_id: Signal<Out, Bit>,
}

#[derive(LogicBlock, Default)]
pub struct StatusLeds {
    /// While high, the lock LED is dark and the faults are forgotten.
    pub reset: Signal<In, Bit>,
    /// Low while the button restarts the panel, which also forgets the faults.
    pub run: Signal<In, Bit>,
    /// The level for the blinking LED.
    pub heartbeat: Signal<In, Bit>,
    /// Pulses when a pixel came too late.
    pub underrun: Signal<In, Bit>,
    /// High for a clock or more when the panel gave a wrong ID, or a memory failed its test.
    pub wrong_id: Signal<In, Bit>,
    /// High while the bridge reports lost writes.
    pub overflowed: Signal<In, Bit>,
    /// The FPGA's pins to the board's LEDs.
    pub led_pads: LedPins,
    had_underrun: DFF<Bit>,
    had_wrong_id: DFF<Bit>,
    off: Setting<Bit>,
}

impl StatusLeds {
    pub fn new(active: Level) -> Self {
        Self { off: flag(!active.is_high()), ..Self::default() }
    }
}

impl Logic for StatusLeds {
    #[hdl_gen]
    fn update(&mut self) {
        self.had_underrun.d.next = self.had_underrun.q.val() || self.underrun.val();
        self.had_wrong_id.d.next = self.had_wrong_id.q.val() || self.wrong_id.val();
        if !self.run.val() || self.reset.val() {
            self.had_underrun.d.next = false;
            self.had_wrong_id.d.next = false;
        }
        self.led_pads.is_locked.next = self.reset.val() == self.off.val();
        self.led_pads.beats.next = self.heartbeat.val() ^ self.off.val();
        self.led_pads.has_underrun.next = self.had_underrun.q.val() ^ self.off.val();
        self.led_pads.has_overflow.next = self.overflowed.val() ^ self.off.val();
        self.led_pads.has_wrong_id.next = self.had_wrong_id.q.val() ^ self.off.val();
        self.led_pads.has_fault.next = self.off.val()
            ^ (self.had_underrun.q.val() || self.overflowed.val() || self.had_wrong_id.q.val());
    }
}
