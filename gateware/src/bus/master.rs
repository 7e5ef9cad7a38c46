//! The 8080/6800 bus master.

use crate::primitives::{Setting, bundle, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{BusPlan, CycleClocks};

bundle! {
    /// Bus cycles to be made. One is taken at a clock edge where `valid` and `ready` are high.
    CyclesOut("CyclesOut") -> CyclesIn("CyclesIn") {
        /// The sender's other signals describe a cycle.
        valid: Bit,
        /// The cycle is a read, and not a write.
        is_read: Bit,
        /// RS is high.
        is_data: Bit,
        /// A write at the pixel rate, which is faster in high-speed mode.
        is_pixel: Bit,
        /// What a write puts on the data lines.
        word: Bits<16>,
    } back {
        /// The bus can begin a cycle at this clock edge.
        ready: Bit,
        /// No cycle is under way.
        idle: Bit,
        /// Pulses once for each read, with `answer`.
        answered: Bit,
        /// The word that was read, while `answered` is high.
        answer: Bits<16>,
    }
}

#[derive(LogicInterface, Default)]
pub struct BusPins {
    /// /CS, low for the whole of each cycle.
    pub chip_select_n: Signal<Out, Bit>,
    /// RS: low for a command and high for data, for the whole cycle.
    pub register_select: Signal<Out, Bit>,
    /// /WR, or E.
    pub write: Signal<Out, Bit>,
    /// /RD, or R/W.
    pub read: Signal<Out, Bit>,
    /// The word of a write, for its whole cycle.
    pub data_out: Signal<Out, Bits<16>>,
    /// Drives `data_out` onto the data lines.
    pub data_enable: Signal<Out, Bit>,
    /// The data lines. They are sampled as the strobe of a read ends.
    pub data_in: Signal<In, Bits<16>>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Setup,
    Strobe,
    Hold,
}

/// Makes cycles back to back. It has no reset, so a cycle that has begun is always whole.
#[derive(LogicBlock, Default)]
pub struct BusMaster {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// The cycles to make, and the answers to the reads among them.
    pub cycles: CyclesIn,
    /// The bus. Every output comes straight from a register.
    pub pins: BusPins,
    phase: DFF<Phase>,
    /// Clocks of this phase after the present one.
    clocks_left: DFF<Bits<8>>,
    phase_ends: DFF<Bit>,
    clocks_mask: Setting<Bits<8>>,
    /// Setup, strobe and hold, each less one.
    write_clocks: [Setting<Bits<8>>; 3],
    read_clocks: [Setting<Bits<8>>; 3],
    pixel_clocks: [Setting<Bits<8>>; 3],
    next_clocks: Signal<Local, Bits<8>>,
    is_free: Signal<Local, Bit>,
    selected: DFF<Bit>,
    strobing: DFF<Bit>,
    writing: DFF<Bit>,
    reading: DFF<Bit>,
    is_pixel: DFF<Bit>,
    is_data: DFF<Bit>,
    word: DFF<Bits<16>>,
    /// /WR and /RD have registers of their own, so that they cannot glitch.
    write_strobing: DFF<Bit>,
    read_strobing: DFF<Bit>,
    /// The last clock of a read strobe, and its echoes.
    read_ends: Signal<Local, Bits<3>>,
    read_ended: DFF<Bits<2>>,
    pad_registers: Setting<Bits<2>>,
    is_6800: Setting<Bit>,
}

impl BusMaster {
    /// With `has_pad_registers`, each pin is taken to have a register on its way out and in.
    pub fn new(plan: &BusPlan, has_pad_registers: bool) -> Self {
        let phases = |cycle: CycleClocks| [cycle.setup - 1, cycle.strobe - 1, cycle.hold - 1];
        let cycles = [plan.write, plan.read, plan.pixel].map(phases);
        let [write_clocks, read_clocks, pixel_clocks] = cycles.map(|cycle| cycle.map(constant));
        Self {
            clocks_mask: mask(cycles.into_iter().flatten().max().unwrap_or(0)),
            write_clocks,
            read_clocks,
            pixel_clocks,
            pad_registers: constant(if has_pad_registers { 2u32 } else { 0 }),
            is_6800: flag(plan.mode.is_6800()),
            ..Self::default()
        }
    }
}

impl Logic for BusMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_free.next = (self.phase.q.val() == Phase::Idle)
            || ((self.phase.q.val() == Phase::Hold) && self.phase_ends.q.val());
        self.next_clocks.next = (self.clocks_left.q.val() - 1) & self.clocks_mask.val();
        if self.is_free.val() {
            self.phase.d.next = Phase::Idle;
            self.selected.d.next = self.cycles.valid.val();
            self.next_clocks.next = self.write_clocks[0].val();
            if self.cycles.is_read.val() {
                self.next_clocks.next = self.read_clocks[0].val();
            } else if self.cycles.is_pixel.val() {
                self.next_clocks.next = self.pixel_clocks[0].val();
            }
            if self.cycles.valid.val() {
                self.phase.d.next = Phase::Setup;
                self.writing.d.next = !self.cycles.is_read.val();
                self.reading.d.next = self.cycles.is_read.val();
                self.is_pixel.d.next = self.cycles.is_pixel.val();
                self.is_data.d.next = self.cycles.is_data.val();
                self.word.d.next = self.cycles.word.val();
            }
        } else if self.phase_ends.q.val() && (self.phase.q.val() == Phase::Setup) {
            self.phase.d.next = Phase::Strobe;
            self.strobing.d.next = true;
            self.next_clocks.next = self.write_clocks[1].val();
            if self.reading.q.val() {
                self.next_clocks.next = self.read_clocks[1].val();
            } else if self.is_pixel.q.val() {
                self.next_clocks.next = self.pixel_clocks[1].val();
            }
        } else if self.phase_ends.q.val() {
            self.phase.d.next = Phase::Hold;
            self.strobing.d.next = false;
            self.next_clocks.next = self.write_clocks[2].val();
            if self.reading.q.val() {
                self.next_clocks.next = self.read_clocks[2].val();
            } else if self.is_pixel.q.val() {
                self.next_clocks.next = self.pixel_clocks[2].val();
            }
        }
        self.clocks_left.d.next = self.next_clocks.val();
        self.phase_ends.d.next = self.next_clocks.val() == 0;
        self.write_strobing.d.next = self.strobing.d.val() && self.writing.q.val();
        self.read_strobing.d.next = self.strobing.d.val() && self.reading.q.val();

        // Written out again: sharing `is_free` would make Verilator see a loop through the requests.
        self.cycles.idle.next = self.phase.q.val() == Phase::Idle;
        self.cycles.ready.next = (self.phase.q.val() == Phase::Idle)
            || ((self.phase.q.val() == Phase::Hold) && self.phase_ends.q.val());

        // The answer is what the pins held as the strobe ended there.
        self.read_ends.next = (bit_cast::<3, 2>(self.read_ended.q.val()) << 1)
            + (self.read_strobing.q.val() && self.phase_ends.q.val());
        self.read_ended.d.next = self.read_ends.val().get_bits::<2>(0);
        self.cycles.answered.next = self.read_ends.val().get_bit(self.pad_registers.val().index());
        self.cycles.answer.next = self.pins.data_in.val();

        self.pins.chip_select_n.next = !self.selected.q.val();
        self.pins.register_select.next = self.is_data.q.val();
        self.pins.data_out.next = self.word.q.val();
        self.pins.data_enable.next = self.writing.q.val();
        self.pins.write.next = !self.write_strobing.q.val();
        self.pins.read.next = !self.read_strobing.q.val();
        if self.is_6800.val() {
            self.pins.write.next = self.strobing.q.val();
            self.pins.read.next = self.reading.q.val();
        }
    }
}
