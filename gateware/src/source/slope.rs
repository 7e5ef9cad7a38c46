//! A straight line, without a divider.

use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

/// After `n` steps, its value is exactly `(rise * n + bias) / run`, rounded down.
#[derive(LogicBlock, Default)]
pub struct Slope {
    /// Goes back to `n` = 0.
    pub restart: Signal<In, Bit>,
    /// `n` goes up by one at this clock edge.
    pub step: Signal<In, Bit>,
    /// The line's height at the present `n`.
    pub value: Signal<Out, Bits<8>>,
    sum: DFF<Bits<32>>,
    start: Setting<Bits<32>>,
    increment: Setting<Bits<32>>,
    sum_mask: Setting<Bits<32>>,
    fraction_bits: Setting<Bits<5>>,
}

impl Slope {
    /// Uses the fewest fraction bits that are exact for every `n` below `steps`.
    pub fn new(rise: u32, bias: u32, run: u32, steps: u32) -> Self {
        let exact = |n: i64| (i64::from(rise) * n + i64::from(bias)) / i64::from(run);
        let fit = |fraction_bits: u32, increment: i64| {
            let offsets =
                (0..i64::from(steps)).map(|n| (exact(n) << fraction_bits) - increment * n);
            let (least_start, lowest) = (offsets.clone().max()?, offsets.min()?);
            (least_start - lowest < 1 << fraction_bits).then_some((
                fraction_bits,
                increment,
                least_start,
            ))
        };
        let (fraction_bits, increment, start) = (0..=24)
            .find_map(|bits| {
                let below = (i64::from(rise) << bits) / i64::from(run);
                fit(bits, below).or_else(|| fit(bits, below + 1))
            })
            .expect("24 fraction bits are exact for 2048 steps");
        let whole_bits = exact(i64::from(steps) - 1).max(1).ilog2() + 1;
        Self {
            start: constant(start as u64),
            increment: constant(increment as u64),
            sum_mask: constant((1u64 << (whole_bits + fraction_bits)) - 1),
            fraction_bits: constant(fraction_bits),
            ..Self::default()
        }
    }
}

impl Logic for Slope {
    #[hdl_gen]
    fn update(&mut self) {
        if self.restart.val() {
            self.sum.d.next = self.start.val();
        } else if self.step.val() {
            self.sum.d.next = (self.sum.q.val() + self.increment.val()) & self.sum_mask.val();
        }
        self.value.next = self.sum.q.val().get_bits::<8>(self.fraction_bits.val().index());
    }
}
