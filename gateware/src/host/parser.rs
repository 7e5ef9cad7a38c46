//! Splits the host's writes into commands, parameters and pixel words, by D/C alone.

use super::opcodes::{Command, Opcodes};
use crate::primitives::bundle;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

bundle! {
    /// The host's latest write. It counts at a clock edge where `advance` is high.
    ParsedOut("ParsedOut") -> ParsedIn("ParsedIn") {
        /// The decoder's stages all step together on this.
        advance: Bit,
        /// The command that is in force.
        command: Command,
        /// The write was `command` itself.
        starts: Bit,
        /// The first clock of `starts`, with or without `advance`.
        is_new: Bit,
        /// The write was data.
        has_data: Bit,
        /// Which parameter it was, from 1. It sticks at 15, so that surplus ones match nothing.
        number: Bits<4>,
        /// The write itself.
        word: Bits<16>,
        /// The low bytes of the last six writes, the latest lowest.
        bytes: Bits<48>,
        /// High in any reset: the FPGA's, the host's line or its command. This needs no `advance`.
        restarts: Bit,
        /// Pulses when the host has read its reply. This needs no `advance`.
        was_read: Bit,
    }
}

#[derive(LogicBlock, Default)]
pub struct Parser {
    /// Ends the command in force.
    pub reset: Signal<In, Bit>,
    /// The host's write is taken at clock edges where this is high.
    pub advance: Signal<In, Bit>,
    /// `is_data` and `word` hold a write.
    pub valid: Signal<In, Bit>,
    /// D/C was high.
    pub is_data: Signal<In, Bit>,
    /// What was on the data lines.
    pub word: Signal<In, Bits<16>>,
    /// Pulses when the host has read its reply.
    pub was_read: Signal<In, Bit>,
    /// What that write was, a step later.
    pub parsed: ParsedOut,
    opcodes: Opcodes,
    command: DFF<Command>,
    starts: DFF<Bit>,
    is_new: DFF<Bit>,
    has_data: DFF<Bit>,
    number: DFF<Bits<4>>,
    high_byte: DFF<Bits<8>>,
    bytes: DFF<Bits<48>>,
}

impl Parser {
    pub fn new(plan: &HostPlan) -> Self {
        Self { opcodes: Opcodes::new(plan), ..Self::default() }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        self.opcodes.opcode.next = self.word.val().get_bits::<8>(0);
        self.is_new.d.next = self.advance.val() && self.valid.val() && !self.is_data.val();
        if self.advance.val() {
            self.starts.d.next = self.valid.val() && !self.is_data.val();
            self.has_data.d.next = self.valid.val() && self.is_data.val();
            if self.valid.val() {
                self.high_byte.d.next = self.word.val().get_bits::<8>(8);
                self.bytes.d.next =
                    (self.bytes.q.val() << 8) | bit_cast::<48, 8>(self.word.val().get_bits::<8>(0));
                if !self.is_data.val() {
                    self.command.d.next = self.opcodes.command.val();
                    self.number.d.next = 0.into();
                } else if self.number.q.val() != 15 {
                    self.number.d.next = self.number.q.val() + 1;
                }
            }
        }
        if self.reset.val() {
            self.command.d.next = Command::Ignored;
        }
        self.parsed.advance.next = self.advance.val();
        self.parsed.command.next = self.command.q.val();
        self.parsed.starts.next = self.starts.q.val();
        self.parsed.is_new.next = self.is_new.q.val();
        self.parsed.has_data.next = self.has_data.q.val();
        self.parsed.number.next = self.number.q.val();
        self.parsed.word.next = (bit_cast::<16, 8>(self.high_byte.q.val()) << 8)
            | bit_cast::<16, 8>(self.bytes.q.val().get_bits::<8>(0));
        self.parsed.bytes.next = self.bytes.q.val();
        self.parsed.restarts.next = self.reset.val()
            || (self.advance.val()
                && self.starts.q.val()
                && (self.command.q.val() == Command::Reset));
        self.parsed.was_read.next = self.was_read.val();
    }
}
