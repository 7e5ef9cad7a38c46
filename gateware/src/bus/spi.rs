//! The SPI master that sets up an RGB panel's driver chip.

use super::master::CyclesIn;
use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::SpiPlan;

/// Each goes through its I/O cell's register.
#[derive(LogicInterface, Default)]
pub struct SetupPins {
    /// The driver chip's /RESET.
    pub reset_n: Signal<Out, Bit>,
    /// CS, low for the whole of each word.
    pub chip_select_n: Signal<Out, Bit>,
    /// SCL, which rests low. The chip samples as it rises.
    pub serial_clock: Signal<Out, Bit>,
    /// SDA, which changes as SCL falls.
    pub serial_data: Signal<Out, Bit>,
    /// D/C: high for a parameter, all through the word.
    pub register_select: Signal<Out, Bit>,
}

/// Writes a word for each cycle, top bit first, between a fall and a rise of CS. All its times are
/// whole steps, and a step is half a period of SCL:
///
/// ```text
/// CS  --\___________ ... ___________/-------
/// SCL ______/---\___ ... ___/---\___________
/// SDA   X first X     ...X  last X
/// ```
///
/// It has no reset, so a word that has begun is always whole.
#[derive(LogicBlock, Default)]
pub struct SpiMaster {
    /// The words to write. It makes no reads.
    pub cycles: CyclesIn,
    /// The level for the chip's /RESET pin, which is passed straight on.
    pub panel_reset_n: Signal<In, Bit>,
    /// The FPGA's pins to the driver chip.
    pub setup_pads: SetupPins,
    clocks: DFF<Bits<14>>,
    step_ends: DFF<Bit>,
    clocks_mask: Setting<Bits<14>>,
    last_clock: Setting<Bits<14>>,
    /// Steps of the word, with the present one. Zero between words.
    steps_left: DFF<Bits<5>>,
    word_steps: Setting<Bits<5>>,
    unsent: DFF<Bits<9>>,
    is_data: DFF<Bit>,
    is_selected: DFF<Bit>,
    is_clock_high: DFF<Bit>,
    sends_data_bit: Setting<Bit>,
}

impl SpiMaster {
    pub fn new(plan: &SpiPlan) -> Self {
        Self {
            clocks_mask: mask(plan.step_clocks - 1),
            last_clock: constant(plan.step_clocks - 2),
            word_steps: constant(plan.word_steps() - 1),
            sends_data_bit: flag(plan.word_bits == 9),
            ..Self::default()
        }
    }
}

impl Logic for SpiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.clocks.d.next = (self.clocks.q.val() + 1) & self.clocks_mask.val();
        self.step_ends.d.next = self.clocks.q.val() == self.last_clock.val();
        if self.step_ends.q.val() {
            self.clocks.d.next = 0.into();
            if self.steps_left.q.val().any() {
                self.steps_left.d.next = self.steps_left.q.val() - 1;
                self.is_selected.d.next = self.steps_left.q.val() != 1;
                self.is_clock_high.d.next = !self.is_clock_high.q.val() && self.is_selected.d.val();
                if self.is_clock_high.q.val() {
                    self.unsent.d.next = self.unsent.q.val() << 1;
                }
            } else if self.cycles.valid.val() {
                self.steps_left.d.next = self.word_steps.val();
                self.is_selected.d.next = true;
                self.is_data.d.next = self.cycles.is_data.val();
                self.unsent.d.next = bit_cast::<9, 16>(self.cycles.word.val()) << 1;
                if self.sends_data_bit.val() {
                    self.unsent.d.next = bit_cast::<9, 16>(self.cycles.word.val())
                        .replace_bit(8, self.cycles.is_data.val());
                }
            }
        }
        self.cycles.idle.next = self.steps_left.q.val() == 0;
        self.cycles.ready.next = self.step_ends.q.val() && (self.steps_left.q.val() == 0);
        self.cycles.answered.next = false;
        self.cycles.answer.next = 0.into();
        self.setup_pads.reset_n.next = self.panel_reset_n.val();
        self.setup_pads.chip_select_n.next = !self.is_selected.q.val();
        self.setup_pads.serial_clock.next = self.is_clock_high.q.val();
        self.setup_pads.serial_data.next = self.unsent.q.val().get_bit(8);
        self.setup_pads.register_select.next = self.is_data.q.val();
    }
}
