//! Divides the system clock into the pixel clock.

use crate::primitives::{DdrOut, HalfClocks, Setting, constant, flag, mask};
use rust_hdl::prelude::*;

/// Draws the pixel clock in half system clocks, so its duty is 50 % with an odd divider too.
#[derive(LogicBlock, Default)]
pub struct PixelClock {
    /// Low holds the pin low. Change it only with `tick`.
    pub runs: Signal<In, Bit>,
    /// The last system clock of each pixel.
    pub tick: Signal<Out, Bit>,
    /// The pixel clock, for a double-rate output.
    pub pin: DdrOut,
    phase: DFF<Bits<8>>,
    is_last_phase: DFF<Bit>,
    phase_mask: Setting<Bits<8>>,
    before_last_phase: Setting<Bits<8>>,
    is_undivided: Setting<Bit>,
    /// The pin's level in the first and in the second half of each phase.
    first_halves: Setting<Bits<256>>,
    second_halves: Setting<Bits<256>>,
    halves: HalfClocks,
}

impl PixelClock {
    /// The pin rises `rise_halves` half system clocks into each pixel.
    pub fn new(divider: u32, rise_halves: u32) -> Self {
        let waveform = |second: u32| {
            let is_high =
                |phase| (rise_halves..rise_halves + divider).contains(&(2 * phase + second));
            Setting::new((0..divider).fold(Bits::default(), |all, phase| {
                all.replace_bit(phase as usize, is_high(phase))
            }))
        };
        Self {
            phase_mask: mask(divider - 1),
            before_last_phase: constant(divider.saturating_sub(2)),
            is_undivided: flag(divider == 1),
            first_halves: waveform(0),
            second_halves: waveform(1),
            ..Self::default()
        }
    }
}

impl Logic for PixelClock {
    #[hdl_gen]
    fn update(&mut self) {
        self.tick.next = self.is_last_phase.q.val() || self.is_undivided.val();
        self.is_last_phase.d.next =
            (self.phase.q.val() == self.before_last_phase.val()) && !self.tick.val();
        self.phase.d.next = (self.phase.q.val() + 1) & self.phase_mask.val();
        if self.tick.val() {
            self.phase.d.next = 0.into();
        }
        self.halves.first_half.next =
            self.runs.val() && self.first_halves.val().get_bit(self.phase.q.val().index());
        self.halves.second_half.next =
            self.runs.val() && self.second_halves.val().get_bit(self.phase.q.val().index());
        DdrOut::link(&mut self.pin, &mut self.halves.pin);
    }
}
