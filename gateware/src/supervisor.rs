//! Reset, the restart button and the heartbeat.

use crate::cdc::Synchronizer;
use crate::primitives::{Setting, constant, flag};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub struct Supervisor {
    /// The PLL's lock, unsynchronised.
    pub locked: Signal<In, Bit>,
    /// The button's pin, unsynchronised.
    pub button: Signal<In, Bit>,
    /// High once the panel has been switched off in its power order.
    pub panel_is_off: Signal<In, Bit>,
    /// High without lock and for 4096 clocks after it: block RAM reads zero for a while at first.
    pub reset: Signal<Out, Bit>,
    /// Low from a press until the panel is off and the button is up. So bounce does no harm.
    pub run: Signal<Out, Bit>,
    /// A square wave of about 1 Hz.
    pub heartbeat: Signal<Out, Bit>,
    lock: Synchronizer<Bit>,
    press: Synchronizer<Bit>,
    button_idle: Setting<Bit>,
    clocks: DFF<Bits<28>>,
    heartbeat_bit: Setting<Bits<5>>,
    clocks_mask: Setting<Bits<28>>,
    has_started: DFF<Bit>,
    /// A button that has never been up is taken for a missing one.
    was_released: DFF<Bit>,
    restarts: DFF<Bit>,
}

impl Supervisor {
    pub fn new(system_hz: f64, button_active_high: bool) -> Self {
        let heartbeat_bit = (system_hz / 2.0).log2().round() as u32;
        Self {
            button_idle: flag(!button_active_high),
            heartbeat_bit: constant(heartbeat_bit),
            clocks_mask: constant((2u32 << heartbeat_bit) - 1),
            ..Self::default()
        }
    }
}

impl Logic for Supervisor {
    #[hdl_gen]
    fn update(&mut self) {
        self.lock.foreign.next = self.locked.val();
        self.press.foreign.next = self.button.val() ^ self.button_idle.val();
        self.clocks.d.next = (self.clocks.q.val() + 1) & self.clocks_mask.val();
        if self.clocks.q.val().get_bit(12) {
            self.has_started.d.next = true;
        }
        if !self.lock.settled.val() {
            self.clocks.d.next = 0.into();
            self.has_started.d.next = false;
        }
        if self.press.settled.val() {
            self.restarts.d.next = self.was_released.q.val();
        } else {
            self.was_released.d.next = self.has_started.q.val();
            self.restarts.d.next = self.restarts.q.val() && !self.panel_is_off.val();
        }
        self.reset.next = !self.has_started.q.val();
        self.run.next = !self.restarts.q.val();
        self.heartbeat.next = self.clocks.q.val().get_bit(self.heartbeat_bit.val().index());
    }
}
