//! Splits the host's writes into commands, parameters and pixel words, by D/C alone.

use crate::primitives::bundle;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Command {
    /// Also NOP, and every read that gives zeros.
    Ignored,
    Reset,
    ReadPowerMode,
    ReadAddressMode,
    ReadPixelFormat,
    SleepIn,
    SleepOut,
    NormalMode,
    InvertOff,
    InvertOn,
    DisplayOff,
    DisplayOn,
    Columns,
    Rows,
    WriteStart,
    WriteContinue,
    ScrollArea,
    ScrollStart,
    TearOff,
    TearOn,
    TearLine,
    ReadLine,
    AddressMode,
    PixelFormat,
    Brightness,
    ReadId,
    SetTiming,
    ReadInfo,
    ReadTiming,
}

bundle! {
    /// The host's latest write. It counts at a clock edge where `advance` is high.
    ParsedOut("ParsedOut") -> ParsedIn("ParsedIn") {
        /// The decoder's stages all step together on this.
        advance: Bit,
        /// The command that is in force.
        command: Command,
        /// The write was `command` itself.
        starts: Bit,
        /// The write was data.
        has_data: Bit,
        /// Which parameter it was, from 1. It sticks at 15, so that surplus ones match nothing.
        number: Bits<4>,
        word: Bits<16>,
        /// The low bytes of the last six writes, the latest lowest.
        bytes: Bits<48>,
    }
}

#[derive(LogicBlock, Default)]
pub struct Parser {
    pub clock: Signal<In, Clock>,
    /// Ends the command in force.
    pub reset: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub is_data: Signal<In, Bit>,
    pub word: Signal<In, Bits<16>>,
    pub parsed: ParsedOut,
    opcodes: Opcodes,
    command: DFF<Command>,
    starts: DFF<Bit>,
    has_data: DFF<Bit>,
    number: DFF<Bits<4>>,
    high_byte: DFF<Bits<8>>,
    bytes: DFF<Bits<48>>,
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, command, starts, has_data, number, high_byte, bytes);
        self.opcodes.opcode.next = self.word.val().get_bits::<8>(0);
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
        self.parsed.has_data.next = self.has_data.q.val();
        self.parsed.number.next = self.number.q.val();
        self.parsed.word.next = (bit_cast::<16, 8>(self.high_byte.q.val()) << 8)
            | bit_cast::<16, 8>(self.bytes.q.val().get_bits::<8>(0));
        self.parsed.bytes.next = self.bytes.q.val();
    }
}

#[derive(LogicBlock, Default)]
struct Opcodes {
    pub opcode: Signal<In, Bits<8>>,
    pub command: Signal<Out, Command>,
}

impl Logic for Opcodes {
    // rust-hdl copies these patterns into the Verilog as they are written, so they are decimal.
    #[hdl_gen]
    fn update(&mut self) {
        match self.opcode.val().index() {
            1 => self.command.next = Command::Reset,            // 01
            10 => self.command.next = Command::ReadPowerMode,   // 0A
            11 => self.command.next = Command::ReadAddressMode, // 0B
            12 => self.command.next = Command::ReadPixelFormat, // 0C
            16 => self.command.next = Command::SleepIn,         // 10
            17 => self.command.next = Command::SleepOut,        // 11
            19 => self.command.next = Command::NormalMode,      // 13
            32 => self.command.next = Command::InvertOff,       // 20
            33 => self.command.next = Command::InvertOn,        // 21
            40 => self.command.next = Command::DisplayOff,      // 28
            41 => self.command.next = Command::DisplayOn,       // 29
            42 => self.command.next = Command::Columns,         // 2A
            43 => self.command.next = Command::Rows,            // 2B
            44 => self.command.next = Command::WriteStart,      // 2C
            51 => self.command.next = Command::ScrollArea,      // 33
            52 => self.command.next = Command::TearOff,         // 34
            53 => self.command.next = Command::TearOn,          // 35
            54 => self.command.next = Command::AddressMode,     // 36
            55 => self.command.next = Command::ScrollStart,     // 37
            58 => self.command.next = Command::PixelFormat,     // 3A
            60 => self.command.next = Command::WriteContinue,   // 3C
            68 => self.command.next = Command::TearLine,        // 44
            69 => self.command.next = Command::ReadLine,        // 45
            81 => self.command.next = Command::Brightness,      // 51
            156 => self.command.next = Command::SetTiming,      // 9C
            157 => self.command.next = Command::ReadInfo,       // 9D
            158 => self.command.next = Command::ReadTiming,     // 9E
            211 => self.command.next = Command::ReadId,         // D3
            _ => self.command.next = Command::Ignored,
        }
    }
}
