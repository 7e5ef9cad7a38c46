//! The serial port that a PC writes to. `docs/serial.md` gives the framing.

use super::link::link_ports;
use super::uart::{Receiver, Transmitter};
use rust_hdl::prelude::*;

#[derive(LogicInterface, Default)]
pub struct SerialPins {
    /// From the PC, straight from the pad. It rests high.
    pub receive: Signal<In, Bit>,
    /// To the PC. It rests high.
    pub transmit: Signal<Out, Bit>,
}

link_ports! {
    /// The byte C0 only ever marks a command, so the port recovers there from any lost byte.
    #[derive(LogicBlock, Default)]
    pub struct SerialPort {
        /// The FPGA's pins to the board's USB serial chip.
        pub serial_pads: SerialPins,
        receiver: Receiver,
        transmitter: Transmitter,
        next_is_command: DFF<Bit>,
        is_escaped: DFF<Bit>,
        is_literal: Signal<Local, Bit>,
        literal: Signal<Local, Bits<8>>,
        has_word: DFF<Bit>,
        is_data: DFF<Bit>,
        word: DFF<Bits<8>>,
        lost: DFF<Bit>,
        sends_reply: DFF<Bit>,
        sends_check: DFF<Bit>,
        /// CRC-8, polynomial 07, of every byte since the last check.
        check: DFF<Bits<8>>,
        remainder: Signal<Local, Bits<8>>,
    }
}

impl SerialPort {
    pub fn new(system_hz: f64, baud: u32) -> Self {
        Self {
            receiver: Receiver::new(system_hz, baud),
            transmitter: Transmitter::new(system_hz, baud),
            ..Self::default()
        }
    }
}

impl Logic for SerialPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.receiver.line.next = self.serial_pads.receive.val();
        self.serial_pads.transmit.next = self.transmitter.line.val();

        self.remainder.next = self.check.q.val() ^ self.receiver.data.val();
        for _bit in 0..8 {
            if self.remainder.val().get_bit(7) {
                self.remainder.next = (self.remainder.val() << 1) ^ 0x07;
            } else {
                self.remainder.next = self.remainder.val() << 1;
            }
        }

        self.is_literal.next = false;
        self.literal.next = self.receiver.data.val();
        self.sends_reply.d.next = false;
        self.sends_check.d.next = false;
        if self.receiver.has_byte.val() {
            self.check.d.next = self.remainder.val();
            self.is_escaped.d.next = self.receiver.data.val() == 0xDB;
            if self.receiver.data.val() == 0xC0 {
                self.next_is_command.d.next = true;
            } else if !self.is_escaped.q.val() {
                self.is_literal.next = self.receiver.data.val() != 0xDB;
            } else {
                self.is_literal.next =
                    (self.receiver.data.val() == 0xDC) || (self.receiver.data.val() == 0xDD);
                self.literal.next = 0xC0.into();
                if self.receiver.data.val().get_bit(0) {
                    self.literal.next = 0xDB.into();
                }
                self.sends_reply.d.next = self.receiver.data.val() == 0x52;
                self.sends_check.d.next = self.receiver.data.val() == 0x4B;
            }
        }

        self.has_word.d.next = self.has_word.q.val() && !self.link.ready.val();
        self.lost.d.next = self.is_literal.val() && self.has_word.d.val();
        if self.is_literal.val() {
            self.has_word.d.next = true;
            self.word.d.next = self.literal.val();
            self.is_data.d.next = !self.next_is_command.q.val();
            self.next_is_command.d.next = false;
        }
        self.link.valid.next = self.has_word.q.val();
        self.link.is_data.next = self.is_data.q.val();
        self.link.word.next = bit_cast::<16, 8>(self.word.q.val());
        self.link.overflow.next = self.lost.q.val();
        self.link.reset.next = false;

        self.link.was_read.next = self.sends_reply.q.val();
        self.transmitter.send.next = self.sends_reply.q.val() || self.sends_check.q.val();
        self.transmitter.data.next = self.link.reply.val().get_bits::<8>(0);
        if self.sends_check.q.val() {
            self.transmitter.data.next = self.check.q.val();
            self.check.d.next = 0.into();
        }
    }
}
