//! What the two back ends with 16-bit words share: pixels within words, and the clearing sweep.

use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::StorePlan;

/// Finds a pixel in memory. At 8 bits, an even pixel is the low byte of its word.
#[derive(LogicBlock, Default)]
pub struct Lanes {
    /// The pixel's number in the store.
    pub address: Signal<In, Bits<22>>,
    /// The pixel, in the low bits.
    pub color: Signal<In, Bits<16>>,
    /// The word that holds it. All outputs follow in the same clock.
    pub word_address: Signal<Out, Bits<20>>,
    /// The bytes that the pixel fills.
    pub bytes: Signal<Out, Bits<2>>,
    /// The word to write: at 8 bits, the pixel in both bytes.
    pub word: Signal<Out, Bits<16>>,
    is_packed: Setting<Bit>,
}

impl Lanes {
    pub fn new(plan: &StorePlan) -> Self {
        Self { is_packed: flag(plan.depth == StoreDepth::Rgb332), ..Self::default() }
    }
}

impl Logic for Lanes {
    #[hdl_gen]
    fn update(&mut self) {
        self.word_address.next = self.address.val().get_bits::<20>(0);
        self.bytes.next = 3.into();
        self.word.next = self.color.val();
        if self.is_packed.val() {
            self.word_address.next = self.address.val().get_bits::<20>(1);
            self.bytes.next = 1.into();
            if self.address.val().get_bit(0) {
                self.bytes.next = 2.into();
            }
            self.word.next = (self.color.val() << 8) | (self.color.val() & 0xFF);
        }
    }
}

/// Steps through every word once after a reset.
#[derive(LogicBlock, Default)]
pub struct Sweep {
    /// While high, the sweep waits at the first word.
    pub reset: Signal<In, Bit>,
    /// `address` is cleared at this clock edge.
    pub steps: Signal<In, Bit>,
    /// High until the last word has been cleared.
    pub is_clearing: Signal<Out, Bit>,
    /// The word to clear next, while `is_clearing` is high.
    pub address: Signal<Out, Bits<20>>,
    count: DFF<Bits<20>>,
    count_mask: Setting<Bits<20>>,
    last: Setting<Bits<20>>,
    is_done: DFF<Bit>,
}

impl Sweep {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            count_mask: mask(plan.stored_words() - 1),
            last: constant(plan.stored_words() - 1),
            ..Self::default()
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        if self.steps.val() && !self.is_done.q.val() {
            self.count.d.next = (self.count.q.val() + 1) & self.count_mask.val();
            self.is_done.d.next = self.count.q.val() == self.last.val();
        }
        if self.reset.val() {
            self.count.d.next = 0.into();
            self.is_done.d.next = false;
        }
        self.is_clearing.next = !self.is_done.q.val();
        self.address.next = self.count.q.val();
    }
}
