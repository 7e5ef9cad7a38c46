//! Spaces scan-out's pixels evenly.

use crate::primitives::{Setting, constant, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{StoreMemory, StorePlan};

/// Before a frame the pipeline fills as fast as pixels come, and keeps every gap between them. The
/// panel's port has the time to drop only so many gaps in a row, so a memory's uneven answers must
/// not reach the pipeline as they are.
#[derive(LogicBlock, Default)]
pub struct Pacer {
    /// Pulses as scan-out starts a frame.
    pub frame_starts: Signal<In, Bit>,
    /// Scan-out has read as far ahead as it can.
    pub is_ahead: Signal<In, Bit>,
    /// A pixel leaves scan-out at this clock edge.
    pub pixel_moves: Signal<In, Bit>,
    /// High while the next pixel may leave.
    pub may_send: Signal<Out, Bit>,
    /// An SRAM's reads wait for their slots, so a frame starts with some answers in hand.
    needs_head_start: Setting<Bit>,
    has_head_start: DFF<Bit>,
    pausing: DFF<Bits<3>>,
    pause_mask: Setting<Bits<3>>,
}

impl Pacer {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            needs_head_start: flag(plan.memory == StoreMemory::Sram),
            pause_mask: constant((1u8 << (plan.least_pixel_clocks() - 1)) - 1),
            ..Self::default()
        }
    }
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_head_start.d.next =
            (self.has_head_start.q.val() || self.is_ahead.val()) && !self.frame_starts.val();
        self.pausing.d.next = (self.pausing.q.val() >> 1) & self.pause_mask.val();
        if self.pixel_moves.val() {
            self.pausing.d.next = self.pause_mask.val();
        }
        self.may_send.next = (self.has_head_start.q.val() || !self.needs_head_start.val())
            && !self.pausing.q.val().get_bit(0);
    }
}
