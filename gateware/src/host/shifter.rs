//! The parts of the SPI port that run on SCK. They use its rising edge, so it may rest at either level.

use super::opcodes::{Command, Opcodes};
use crate::primitives::{ClearedDff, Setting, constant, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::latency;

/// Counts bits, and tells the host's writes from its reads.
///
/// After a read command every byte with D/C high is a read. Linux keeps D/C low instead, so that
/// is a read too: until CS rises, D/C rises, or a one-byte answer is over.
#[derive(LogicBlock, Default)]
pub struct Shifter {
    /// SCK. The other ports belong to its rising edge.
    pub clock: Signal<In, Clock>,
    /// Drops the byte that is under way. It needs no clock.
    pub clear: Signal<In, Bit>,
    /// MOSI.
    pub bit_in: Signal<In, Bit>,
    /// D/C, which counts with a byte's last bit.
    pub is_data: Signal<In, Bit>,
    /// The last eight bits of MOSI, the latest lowest.
    pub last_bits: Signal<Out, Bits<8>>,
    /// The next edge is not the first of a byte.
    pub is_in_byte: Signal<Out, Bit>,
    /// `last_bits` is a command.
    pub follows_command: Signal<Out, Bit>,
    /// The next edge is the last of a write, or else an early one of a read. That leaves
    /// [`latency::SPI_TURN_BITS`] to fetch the next byte.
    pub has_word: Signal<Out, Bit>,
    /// With `has_word`: it is a write, and not a read.
    pub is_write: Signal<Out, Bit>,
    has_chip_select: Setting<Bit>,
    answers: Setting<Bit>,
    /// `has_word` rises in a read as `count` leaves this.
    read_count: Setting<Bits<3>>,
    bits: DFF<Bits<8>>,
    count: ClearedDff<Bits<3>>,
    in_byte: ClearedDff<Bit>,
    pushes: ClearedDff<Bit>,
    was_data: DFF<Bit>,
    was_command: DFF<Bit>,
    opcodes: Opcodes,
    /// The command in force is a read with an answer of one byte, or of more.
    has_short_answer: DFF<Bit>,
    has_long_answer: DFF<Bit>,
    /// CS and D/C have been low since that command, and its answer is not over.
    stays_low: ClearedDff<Bit>,
    is_reading: Signal<Local, Bit>,
    /// Bytes with D/C low count as reads, and not as commands.
    is_low_read: Signal<Local, Bit>,
}

impl Shifter {
    pub fn new(has_chip_select: bool, answers: bool) -> Self {
        Self {
            has_chip_select: flag(has_chip_select),
            answers: flag(answers),
            read_count: constant(7 - latency::SPI_TURN_BITS),
            ..Self::default()
        }
    }
}

impl Logic for Shifter {
    #[hdl_gen]
    fn update(&mut self) {
        self.count.clear.next = self.clear.val();
        self.in_byte.clear.next = self.clear.val();
        self.pushes.clear.next = self.clear.val();
        self.stays_low.clear.next = self.clear.val();
        self.bits.d.next = (self.bits.q.val() << 1) | bit_cast::<8, 1>(self.bit_in.val().into());
        self.count.d.next = self.count.q.val() + 1;
        self.in_byte.d.next = self.count.q.val() != 7;
        self.was_data.d.next = self.is_data.val();

        self.opcodes.opcode.next = self.bits.q.val();
        if self.was_command.q.val() {
            self.has_short_answer.d.next = self.opcodes.has_short_answer.val();
            self.has_long_answer.d.next = self.opcodes.has_long_answer.val();
        }
        self.is_reading.next = self.has_short_answer.q.val() || self.has_long_answer.q.val();
        self.is_low_read.next =
            self.has_chip_select.val() && self.is_reading.val() && self.stays_low.q.val();

        self.was_command.d.next = false;
        if self.count.q.val() == 7 {
            self.was_command.d.next = !self.is_data.val() && !self.is_low_read.val();
            self.stays_low.d.next =
                !self.is_data.val() && (!self.is_low_read.val() || self.has_long_answer.q.val());
        }
        self.pushes.d.next = (self.count.q.val() == 6) && !self.is_low_read.val();
        if (self.count.q.val() == self.read_count.val()) && self.answers.val() {
            self.pushes.d.next =
                self.is_low_read.val() || (self.is_reading.val() && self.was_data.q.val());
        }

        self.last_bits.next = self.bits.q.val();
        self.is_in_byte.next = self.in_byte.q.val();
        self.follows_command.next = self.was_command.q.val();
        self.has_word.next = self.pushes.q.val();
        self.is_write.next = self.count.q.val().get_bit(2);
    }
}

/// Drives MISO, which changes as SCK falls. A byte's first bit follows `reply` until it is sampled,
/// so a pause before the byte gives the answer time to come.
#[derive(LogicBlock, Default)]
pub struct Answerer {
    /// SCK.
    pub clock: Signal<In, Clock>,
    /// While high, the byte under way is dropped. It needs no clock.
    pub clear: Signal<In, Bit>,
    /// The next rising edge is not the first of a byte.
    pub is_in_byte: Signal<In, Bit>,
    /// `last_bits` is a command.
    pub follows_command: Signal<In, Bit>,
    /// The last eight bits of MOSI, the latest lowest.
    pub last_bits: Signal<In, Bits<8>>,
    /// The next byte to send. It comes from the system clock, and is steady when a byte begins.
    pub reply: Signal<In, Bits<8>>,
    /// The first byte of the answers to 0A, 0B, 0C and D3, from the top. It is as steady.
    pub first_replies: Signal<In, Bits<32>>,
    /// MISO, valid at each rising edge of SCK.
    pub bit_out: Signal<Out, Bit>,
    /// Those four have no dummy to wait in, so a command is decoded a bit early: once as if its last
    /// bit were 0, and once as if it were 1.
    if_even: Opcodes,
    if_odd: Opcodes,
    may_be_power_mode: DFF<Bit>,
    may_be_pixel_format: DFF<Bit>,
    may_be_address_mode: DFF<Bit>,
    may_be_id: DFF<Bit>,
    next_byte: Signal<Local, Bits<8>>,
    bits: DFF<Bits<8>>,
    is_past_first_bit: ClearedDff<Bit>,
    later_bit: ClearedDff<Bit>,
}

impl Answerer {
    pub fn new() -> Self {
        Self {
            is_past_first_bit: ClearedDff::on_falling_edge(),
            later_bit: ClearedDff::on_falling_edge(),
            ..Self::default()
        }
    }
}

impl Logic for Answerer {
    #[hdl_gen]
    fn update(&mut self) {
        self.if_even.opcode.next = self.last_bits.val() << 1;
        self.if_odd.opcode.next = (self.last_bits.val() << 1) | 1;
        self.may_be_power_mode.d.next = self.if_even.command.val() == Command::ReadPowerMode;
        self.may_be_pixel_format.d.next = self.if_even.command.val() == Command::ReadPixelFormat;
        self.may_be_address_mode.d.next = self.if_odd.command.val() == Command::ReadAddressMode;
        self.may_be_id.d.next = self.if_odd.command.val() == Command::ReadId;
        self.next_byte.next = self.reply.val();
        if self.follows_command.val() {
            if self.last_bits.val().get_bit(0) {
                if self.may_be_address_mode.q.val() {
                    self.next_byte.next = self.first_replies.val().get_bits::<8>(16);
                } else if self.may_be_id.q.val() {
                    self.next_byte.next = self.first_replies.val().get_bits::<8>(0);
                }
            } else if self.may_be_power_mode.q.val() {
                self.next_byte.next = self.first_replies.val().get_bits::<8>(24);
            } else if self.may_be_pixel_format.q.val() {
                self.next_byte.next = self.first_replies.val().get_bits::<8>(8);
            }
        }

        self.bits.d.next = self.next_byte.val();
        self.bit_out.next = self.next_byte.val().get_bit(7);
        if self.is_in_byte.val() {
            self.bits.d.next = self.bits.q.val() << 1;
            self.bit_out.next = self.bits.q.val().get_bit(7);
        }
        self.is_past_first_bit.clear.next = self.clear.val();
        self.is_past_first_bit.d.next = self.is_in_byte.val();
        self.later_bit.clear.next = false;
        self.later_bit.d.next = self.bits.q.val().get_bit(6);
        if self.is_past_first_bit.q.val() {
            self.bit_out.next = self.later_bit.q.val();
        }
    }
}
