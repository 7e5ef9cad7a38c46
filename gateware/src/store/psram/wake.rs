//! What a PSRAM needs after power-up.

use crate::primitives::{Lookup, Setting, constant};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::PsramPlan;

const RESET_ENABLE: u32 = 0x66;
const RESET: u32 = 0x99;
const ENTER_QPI: u32 = 0x35;
/// Beside a nibble in the script: the chip is selected.
const SELECTED: u32 = 0x10;
/// The count at which the wait ends and the script begins.
const SCRIPT_START: u32 = 1 << 14;

/// Waits, resets the chip and puts it into QPI. Reconfiguring the FPGA leaves a chip in QPI, so the
/// reset is sent in that form first. A chip in SPI sees only two bits of that, and ignores them.
#[derive(LogicBlock, Default)]
pub struct Waker {
    /// A cycle of the chip's clock ends at this edge.
    pub ticks: Signal<In, Bit>,
    /// With `ticks`, starts the wait and the commands afresh.
    pub reset: Signal<In, Bit>,
    /// The chip is to be selected and clocked in this tick.
    pub selects: Signal<Out, Bit>,
    /// What the data lines are to carry in this tick. It is zero unless `selects` is high.
    pub nibble: Signal<Out, Bits<4>>,
    /// High once the chip is in QPI and may be used.
    pub is_awake: Signal<Out, Bit>,
    first_count: Setting<Bits<15>>,
    count: DFF<Bits<15>>,
    script: Lookup,
    step: DFF<Bits<5>>,
}

impl Waker {
    pub fn new(plan: &PsramPlan) -> Self {
        let quad = |command: u32| vec![command >> 4, command & 0xF];
        let serial = |command: u32| (0..8).rev().map(|bit| command >> bit & 1).collect();
        let commands: [Vec<u32>; 5] = [
            quad(RESET_ENABLE),
            quad(RESET),
            serial(RESET_ENABLE),
            serial(RESET),
            serial(ENTER_QPI),
        ];
        let pause = [0; PsramPlan::RESET_TICKS as usize];
        let script: Vec<u32> = (commands.iter())
            .flat_map(|nibbles| nibbles.iter().map(|nibble| nibble | SELECTED).chain(pause))
            .collect();
        Self {
            first_count: constant(SCRIPT_START - plan.power_up_ticks),
            script: Lookup::new(|index| script.get(index as usize).copied().unwrap_or(0)),
            ..Self::default()
        }
    }
}

impl Logic for Waker {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_awake.next = self.count.q.val().get_bit(14) && self.count.q.val().get_bit(6);
        self.script.index.next = self.count.q.val().get_bits::<6>(0);
        // This repeats `is_awake`, through which Verilator would see a false loop and run slower.
        if self.ticks.val() {
            self.step.d.next = 0.into();
            if self.reset.val() {
                self.count.d.next = self.first_count.val();
            } else if !(self.count.q.val().get_bit(14) && self.count.q.val().get_bit(6)) {
                self.count.d.next = self.count.q.val() + 1;
                if self.count.q.val().get_bit(14) {
                    self.step.d.next = self.script.value.val().get_bits::<5>(0);
                }
            }
        }
        self.selects.next = self.step.q.val().get_bit(4);
        self.nibble.next = self.step.q.val().get_bits::<4>(0);
    }
}
