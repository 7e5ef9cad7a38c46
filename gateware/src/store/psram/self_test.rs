//! Tests the chips after a reset, and then clears them.

use crate::primitives::{Lookup, Setting, constant, mask};
use crate::scan::Scan;
use crate::store::access::AccessOut;
use crate::stream::AnswersIn;
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::PsramPlan;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Writing,
    /// Until the writes have left their queues, a read would be answered from there.
    Landing,
    Reading,
    Checking,
    Clearing,
    Draining,
    Done,
}

/// The test is 32 pixels of the first row, so at least eight in each chip. They walk a one and then
/// a zero over the data lines, and turn all four lines over within each byte.
#[derive(LogicBlock, Default)]
pub struct SelfTest {
    /// When it falls, the test starts afresh.
    pub reset: Signal<In, Bit>,
    /// The test's writes and read-backs, and then the writes that clear the store.
    pub accesses: AccessOut,
    /// The answers to those read-backs.
    pub read_back_data: AnswersIn,
    /// High while some of the writes are still queued.
    pub has_writes: Signal<In, Bit>,
    /// High once the chips have been tested and cleared.
    pub is_done: Signal<Out, Bit>,
    /// A bit for each chip that gave a wrong pixel. It is final with `is_done`.
    pub failed_chips: Signal<Out, Bits<4>>,
    step: DFF<Step>,
    done: DFF<Bit>,
    sent: DFF<Bits<5>>,
    checked: DFF<Bits<6>>,
    /// For what is sent, and for what is checked.
    patterns: [Pattern; 2],
    color_mask: Setting<Bits<16>>,
    chip_mask: Setting<Bits<2>>,
    is_wrong: DFF<Bit>,
    wrong_chip: DFF<Bits<2>>,
    failed: DFF<Bits<4>>,
    sweep: Scan,
    x_bits: Setting<Bits<4>>,
}

impl SelfTest {
    pub fn new(plan: &PsramPlan, depth: StoreDepth) -> Self {
        let layout = &plan.layout;
        Self {
            patterns: [(); 2].map(|()| Pattern::new(layout.chips)),
            color_mask: mask((1 << depth.bits()) - 1),
            chip_mask: mask(layout.chips - 1),
            sweep: Scan::new(layout.width_px, layout.height_px),
            x_bits: constant(layout.stride_px().ilog2()),
            ..Self::default()
        }
    }
}

impl Logic for SelfTest {
    #[hdl_gen]
    fn update(&mut self) {
        self.patterns[0].index.next = self.sent.q.val();
        self.patterns[1].index.next = self.checked.q.val().get_bits::<5>(0);
        self.sweep.frame_request.next = self.step.q.val() == Step::Checking;
        self.sweep.color.next = 0.into();
        self.sweep.pixels.ready.next = self.accesses.ready.val();

        self.accesses.is_read_back.next = self.step.q.val() == Step::Reading;
        // Not from `is_read_back`, through which Verilator would see a false loop and run slower.
        self.accesses.valid.next =
            (self.step.q.val() == Step::Writing) || (self.step.q.val() == Step::Reading);
        self.accesses.address.next = bit_cast::<22, 5>(self.sent.q.val());
        self.accesses.color.next = self.patterns[0].color.val();
        if self.accesses.valid.val() && self.accesses.ready.val() {
            self.sent.d.next = self.sent.q.val() + 1;
        }
        match self.step.q.val() {
            Step::Writing => {
                if self.accesses.ready.val() && (self.sent.q.val() == 31) {
                    self.step.d.next = Step::Landing;
                }
            }
            Step::Landing => {
                if !self.has_writes.val() {
                    self.step.d.next = Step::Reading;
                }
            }
            Step::Reading => {
                if self.accesses.ready.val() && (self.sent.q.val() == 31) {
                    self.step.d.next = Step::Checking;
                }
            }
            Step::Checking => {
                if self.checked.q.val().get_bit(5) {
                    self.step.d.next = Step::Clearing;
                }
            }
            Step::Clearing => {
                self.accesses.valid.next = self.sweep.pixels.valid.val();
                self.accesses.address.next = (bit_cast::<22, 12>(self.sweep.y.val())
                    << self.x_bits.val())
                    | bit_cast::<22, 12>(self.sweep.x.val());
                self.accesses.color.next = 0.into();
                if !self.sweep.pixels.valid.val() {
                    self.step.d.next = Step::Draining;
                }
            }
            Step::Draining => {
                if !self.has_writes.val() {
                    self.step.d.next = Step::Done;
                }
            }
            _ => self.done.d.next = true,
        }

        self.is_wrong.d.next = false;
        self.wrong_chip.d.next = self.checked.q.val().get_bits::<2>(0) & self.chip_mask.val();
        if self.read_back_data.valid.val() && !self.checked.q.val().get_bit(5) {
            self.checked.d.next = self.checked.q.val() + 1;
            self.is_wrong.d.next = (self.read_back_data.color.val() & self.color_mask.val())
                != (self.patterns[1].color.val() & self.color_mask.val());
        }
        if self.is_wrong.q.val() {
            self.failed.d.next = self.failed.q.val() | (bits::<4>(1) << self.wrong_chip.q.val());
        }
        if self.reset.val() {
            self.step.d.next = Step::Writing;
            self.done.d.next = false;
            self.sent.d.next = 0.into();
            self.checked.d.next = 0.into();
            self.failed.d.next = 0.into();
        }
        self.is_done.next = self.done.q.val();
        self.failed_chips.next = self.failed.q.val();
    }
}

/// The colour of each pixel of the test.
#[derive(LogicBlock, Default)]
struct Pattern {
    /// Which of the 32 pixels.
    pub index: Signal<In, Bits<5>>,
    /// Its colour, in the same clock.
    pub color: Signal<Out, Bits<16>>,
    bytes: Lookup,
    high_byte: Signal<Local, Bits<8>>,
}

impl Pattern {
    fn new(chips: u32) -> Self {
        const BYTES: [u32; 8] = [0x1E, 0x2D, 0x4B, 0x87, 0xE1, 0xD2, 0xB4, 0x78];
        Self { bytes: Lookup::new(|index| BYTES[(index / chips) as usize % 8]), ..Self::default() }
    }
}

impl Logic for Pattern {
    #[hdl_gen]
    fn update(&mut self) {
        self.bytes.index.next = bit_cast::<6, 5>(self.index.val());
        self.high_byte.next = !self.bytes.value.val();
        self.color.next = (bit_cast::<16, 8>(self.high_byte.val()) << 8)
            | bit_cast::<16, 8>(self.bytes.value.val());
    }
}
