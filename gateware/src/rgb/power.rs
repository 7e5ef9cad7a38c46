//! An RGB panel's power order.

use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::PowerOrder;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Power {
    Off,
    Clocked,
    Enabled,
    Lit,
}

/// Climbs to `Lit` or down to `Off`, a step at a frame's end. After each step it waits one frame
/// more than the panel asks, and only then may it change direction.
///
/// A panel with no standby pin is harmed by a stopped scan, so it is scanned black until it is lit.
#[derive(LogicBlock, Default)]
pub struct PowerSequencer {
    /// Goes to `Off` at once.
    pub reset: Signal<In, Bit>,
    /// High asks for the panel to be on. It counts with `frame_ends`.
    pub run: Signal<In, Bit>,
    /// Pulses after the last visible line of each frame.
    pub frame_ends: Signal<In, Bit>,
    /// Clock, syncs and straps are driven.
    pub is_clocked: Signal<Out, Bit>,
    /// DISP or STBYB is high.
    pub is_enabled: Signal<Out, Bit>,
    /// The backlight may be on.
    pub is_lit: Signal<Out, Bit>,
    /// The picture is sent, and not black.
    pub shows: Signal<Out, Bit>,
    /// The way down is complete.
    pub is_off: Signal<Out, Bit>,
    has_standby: Setting<Bit>,
    state: DFF<Power>,
    frames_left: DFF<Bits<8>>,
    frames_mask: Setting<Bits<8>>,
    before_enable: Setting<Bits<8>>,
    before_backlight: Setting<Bits<8>>,
    before_disable: Setting<Bits<8>>,
    before_stop: Setting<Bits<8>>,
}

impl PowerSequencer {
    pub fn new(order: &PowerOrder, has_standby: bool) -> Self {
        let waits = order.waits_frames();
        let [before_enable, before_backlight, before_disable, before_stop] = waits.map(constant);
        let frames_mask = mask(waits.into_iter().max().unwrap_or(0));
        Self {
            has_standby: flag(has_standby),
            frames_mask,
            before_enable,
            before_backlight,
            before_disable,
            before_stop,
            ..Self::default()
        }
    }
}

impl Logic for PowerSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_off.next = self.state.q.val() == Power::Off;
        self.is_clocked.next =
            (self.state.q.val() != Power::Off) || !(self.has_standby.val() || self.reset.val());
        self.shows.next = self.has_standby.val() || (self.state.q.val() == Power::Lit);
        self.is_enabled.next =
            (self.state.q.val() == Power::Enabled) || (self.state.q.val() == Power::Lit);
        self.is_lit.next = self.state.q.val() == Power::Lit;
        if self.frame_ends.val() && self.frames_left.q.val().any() {
            self.frames_left.d.next = (self.frames_left.q.val() - 1) & self.frames_mask.val();
        } else if self.frame_ends.val() && self.run.val() {
            match self.state.q.val() {
                Power::Off => {
                    self.state.d.next = Power::Clocked;
                    self.frames_left.d.next = self.before_enable.val();
                }
                Power::Clocked => {
                    self.state.d.next = Power::Enabled;
                    self.frames_left.d.next = self.before_backlight.val();
                }
                _ => self.state.d.next = Power::Lit,
            }
        } else if self.frame_ends.val() {
            match self.state.q.val() {
                Power::Lit => {
                    self.state.d.next = Power::Enabled;
                    self.frames_left.d.next = self.before_disable.val();
                }
                Power::Enabled => {
                    self.state.d.next = Power::Clocked;
                    self.frames_left.d.next = self.before_stop.val();
                }
                _ => self.state.d.next = Power::Off,
            }
        }
        if self.reset.val() {
            self.state.d.next = Power::Off;
            self.frames_left.d.next = 0.into();
        }
    }
}
