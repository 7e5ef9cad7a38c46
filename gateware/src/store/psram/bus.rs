//! The pins of one APS6404L. Time passes in ticks, the cycles of the chip's clock:
//!
//! ```text
//! write   | 38 | address | pixel | pixel ... | idle |
//! read    | EB | address | wait  | pixel | pixel ... | hold | idle |
//! ticks     2       6        6    4, or 2 at 8 bits     1      2
//! ```
//!
//! The clock rises in the middle of a tick. So what is sent has half a tick of setup and of hold,
//! and the chip's answer has a whole tick, from one fall to the next, to reach the pad's register.

use super::wake::Waker;
use crate::primitives::{DdrOut, HalfClocks, Setting, bundle, constant, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::PsramPlan;

/// Each goes through its I/O cell's register, in both directions.
#[derive(LogicInterface, Default)]
pub struct PsramPins {
    /// /CE, low for the whole of a burst.
    pub select_n: Signal<Out, Bit>,
    /// The chip's clock, which pulses only while it is selected.
    pub clock: DdrOut,
    /// The nibble of this tick, while `data_enable` is high.
    pub data_out: Signal<Out, Bits<4>>,
    /// Low from a read's wait until a tick after its end, while the chip may drive the lines.
    pub data_enable: Signal<Out, Bit>,
    /// The data lines, a clock late.
    pub data_in: Signal<In, Bits<4>>,
}

bundle! {
    /// Pixels to write or read. The bus hears of one in a tick, and takes it in the next.
    OffersOut("OffersOut") -> OffersIn("OffersIn") {
        /// A pixel is offered in this tick.
        valid: Bit,
        /// With `valid`: it is of the same kind as the pixel taken last, and lies right after it.
        follows: Bit,
        /// The pixel that was offered a tick ago is to be read, and not written.
        is_read: Bit,
        /// That pixel's address in the chip, counted in pixels.
        address: Bits<22>,
        /// That pixel's colour, if it is written.
        color: Bits<16>,
    } back {
        /// A tick ends at this clock edge.
        ticks: Bit,
        /// That pixel is taken at this clock edge.
        is_taken: Bit,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Header,
    Wait,
    Data,
    /// The datasheet advises a longer select after a read.
    Hold,
}

/// Joins pixels that follow each other into a burst, and ends it before the chip misses a refresh.
#[derive(LogicBlock, Default)]
pub struct PsramBus {
    /// Ends the burst after its present pixel. The chip is woken afterwards.
    pub reset: Signal<In, Bit>,
    /// The pixels to write or read.
    pub offers: OffersIn,
    /// A pixel has been read. The last of a burst comes no later than the next burst is taken.
    pub has_answer: Signal<Out, Bit>,
    /// That pixel, while `has_answer` is high.
    pub answer: Signal<Out, Bits<16>>,
    /// The chip's pins.
    pub pins: PsramPins,
    waker: Waker,
    /// The system clocks of a tick.
    beat: DFF<Bits<2>>,
    last_beat: Setting<Bits<2>>,
    is_packed: Setting<Bit>,
    last_nibble: Setting<Bits<3>>,
    most_joins: Setting<Bits<8>>,
    write_opcode: Setting<Bits<8>>,
    read_opcode: Setting<Bits<8>>,
    last_header_tick: Setting<Bits<3>>,
    last_wait_tick: Setting<Bits<3>>,
    phase: DFF<Phase>,
    /// Ticks left in this phase; in `Data`, in this pixel.
    ticks_left: DFF<Bits<3>>,
    joins_left: DFF<Bits<8>>,
    /// The offered pixel is taken in this tick: into a new burst, or into this one.
    starts: DFF<Bit>,
    joins: DFF<Bit>,
    is_read: DFF<Bit>,
    command: Signal<Local, Bits<8>>,
    byte_address: Signal<Local, Bits<24>>,
    nibbles: Signal<Local, Bits<16>>,
    /// What is still to be sent, from the top.
    outgoing: DFF<Bits<48>>,
    is_released: Signal<Local, Bit>,
    was_released: DFF<Bit>,
    is_clocked: Signal<Local, Bit>,
    chip_clock: HalfClocks,
    /// A nibble's and a pixel's way through the output and input registers.
    nibble_due: DFF<Bits<2>>,
    pixel_due: DFF<Bits<3>>,
    incoming: DFF<Bits<16>>,
}

impl PsramBus {
    pub fn new(plan: &PsramPlan, depth: StoreDepth) -> Self {
        Self {
            waker: Waker::new(plan),
            last_beat: constant(plan.divider - 1),
            is_packed: flag(depth == StoreDepth::Rgb332),
            last_nibble: constant(depth.bits() / 4 - 1),
            most_joins: constant(plan.burst_pixels - 1),
            write_opcode: constant(PsramPlan::WRITE_OPCODE),
            read_opcode: constant(PsramPlan::READ_OPCODE),
            last_header_tick: constant(PsramPlan::HEADER_TICKS - 1),
            last_wait_tick: constant(PsramPlan::WAIT_TICKS - 1),
            ..Self::default()
        }
    }
}

impl Logic for PsramBus {
    #[hdl_gen]
    fn update(&mut self) {
        self.beat.d.next = (self.beat.q.val() + 1) & self.last_beat.val();
        self.offers.ticks.next = (self.beat.q.val() & self.last_beat.val()) == self.last_beat.val();
        self.offers.is_taken.next =
            self.offers.ticks.val() && (self.starts.q.val() || self.joins.q.val());
        self.waker.ticks.next = self.offers.ticks.val();
        self.waker.reset.next =
            self.reset.val() || (!self.waker.is_awake.val() && (self.phase.q.val() != Phase::Idle));
        self.command.next = self.write_opcode.val();
        if self.offers.is_read.val() {
            self.command.next = self.read_opcode.val();
        }
        self.byte_address.next = bit_cast::<24, 22>(self.offers.address.val()) << 1;
        self.nibbles.next = self.offers.color.val();
        if self.is_packed.val() {
            self.byte_address.next = bit_cast::<24, 22>(self.offers.address.val());
            self.nibbles.next = self.offers.color.val() << 8;
        }
        self.is_released.next = self.is_read.q.val()
            && (self.phase.q.val() != Phase::Idle)
            && (self.phase.q.val() != Phase::Header);
        self.nibble_due.d.next = self.nibble_due.q.val() << 1;
        self.pixel_due.d.next = self.pixel_due.q.val() << 1;

        if self.offers.ticks.val() {
            self.was_released.d.next = self.is_released.val();
            self.ticks_left.d.next = self.ticks_left.q.val() - 1;
            if self.ticks_left.q.val() == 0 {
                self.ticks_left.d.next = self.last_nibble.val();
            }
            self.starts.d.next = false;
            self.joins.d.next = false;
            match self.phase.q.val() {
                Phase::Idle => {
                    self.starts.d.next = self.offers.valid.val()
                        && self.waker.is_awake.val()
                        && !self.starts.q.val();
                    self.is_read.d.next = self.offers.is_read.val();
                    self.ticks_left.d.next = self.last_header_tick.val();
                    self.joins_left.d.next = self.most_joins.val();
                    if self.starts.q.val() {
                        self.phase.d.next = Phase::Header;
                    }
                }
                Phase::Header => {
                    if (self.ticks_left.q.val() == 0) && self.is_read.q.val() {
                        self.phase.d.next = Phase::Wait;
                        self.ticks_left.d.next = self.last_wait_tick.val();
                    } else if self.ticks_left.q.val() == 0 {
                        self.phase.d.next = Phase::Data;
                    }
                }
                Phase::Wait => {
                    if self.ticks_left.q.val() == 0 {
                        self.phase.d.next = Phase::Data;
                    }
                }
                Phase::Data => {
                    self.joins.d.next = (self.ticks_left.q.val() == 1)
                        && (self.joins_left.q.val() != 0)
                        && self.offers.valid.val()
                        && self.offers.follows.val();
                    self.nibble_due.d.next = self.nibble_due.d.val() | 1;
                    if (self.ticks_left.q.val() == 0) && self.is_read.q.val() {
                        self.pixel_due.d.next = self.pixel_due.d.val() | 1;
                    }
                    if self.joins.q.val() {
                        self.joins_left.d.next = self.joins_left.q.val() - 1;
                    } else if (self.ticks_left.q.val() == 0) && self.is_read.q.val() {
                        self.phase.d.next = Phase::Hold;
                    } else if self.ticks_left.q.val() == 0 {
                        self.phase.d.next = Phase::Idle;
                    }
                }
                _ => self.phase.d.next = Phase::Idle,
            }

            self.outgoing.d.next = self.outgoing.q.val() << 4;
            if self.starts.q.val() {
                self.outgoing.d.next = (bit_cast::<48, 8>(self.command.val()) << 40)
                    | (bit_cast::<48, 24>(self.byte_address.val()) << 16)
                    | bit_cast::<48, 16>(self.nibbles.val());
            } else if self.joins.q.val() {
                self.outgoing.d.next = (bit_cast::<48, 16>(self.nibbles.val()) << 32)
                    | bit_cast::<48, 32>(self.outgoing.d.val().get_bits::<32>(0));
            }
            if self.reset.val() {
                self.starts.d.next = false;
                self.joins.d.next = false;
            }
        }

        self.is_clocked.next = self.waker.selects.val()
            || ((self.phase.q.val() != Phase::Idle) && (self.phase.q.val() != Phase::Hold));
        self.chip_clock.first_half.next =
            self.is_clocked.val() && (self.beat.q.val() > (self.last_beat.val() >> 1));
        self.chip_clock.second_half.next = self.chip_clock.first_half.val();
        if self.last_beat.val() == 0 {
            self.chip_clock.first_half.next = false;
            self.chip_clock.second_half.next = self.is_clocked.val();
        }
        DdrOut::link(&mut self.pins.clock, &mut self.chip_clock.pin);
        self.pins.select_n.next = !self.waker.selects.val() && (self.phase.q.val() == Phase::Idle);
        self.pins.data_out.next = self.outgoing.q.val().get_bits::<4>(44) | self.waker.nibble.val();
        self.pins.data_enable.next = !self.is_released.val() && !self.was_released.q.val();

        if self.nibble_due.q.val().get_bit(1) {
            self.incoming.d.next =
                (self.incoming.q.val() << 4) | bit_cast::<16, 4>(self.pins.data_in.val());
        }
        self.has_answer.next = self.pixel_due.q.val().get_bit(2);
        self.answer.next = self.incoming.q.val();
    }
}
