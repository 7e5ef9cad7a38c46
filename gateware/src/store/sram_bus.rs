//! The pins of an asynchronous SRAM. An access takes a slot of two clocks:
//!
//! ```text
//! clock    |   first   |   last    |
//! address  X=======================X
//! /WE      ------\___________/------   of a write
//! data     ------------<===========>   of a write
//! /OE      ------\_________________/   of a read; the data is taken at the end
//! ```
//!
//! So reads and writes may follow each other in any order, and the data lines rest in between.
//! Where half a clock is too little setup for the data, a write gets a third clock in the middle.

use crate::primitives::{DdrOut, HalfClocks, Setting, flag};
use rust_hdl::prelude::*;

/// Each goes through its I/O cell's register, in both directions.
#[derive(LogicInterface, Default)]
pub struct SramPins {
    /// The word's address, for the whole of a slot.
    pub address: Signal<Out, Bits<20>>,
    /// The word of a write, while `data_enable` is high.
    pub data_out: Signal<Out, Bits<16>>,
    /// High from the second clock of a write to its end.
    pub data_enable: Signal<Out, Bit>,
    /// The data lines, a clock late.
    pub data_in: Signal<In, Bits<16>>,
    /// /WE, which falls and rises in the middle of a clock.
    pub write_n: DdrOut,
    /// /OE, low from the middle of a read's first clock to its end.
    pub output_enable_n: DdrOut,
}

#[derive(LogicBlock, Default)]
pub struct SramBus {
    /// A slot begins at this clock edge, with these inputs. A read's word is on `pins.data_in`
    /// in the fourth clock after it.
    pub slot_begins: Signal<Out, Bit>,
    /// With `slot_begins`: the slot is a read.
    pub reads: Signal<In, Bit>,
    /// With `slot_begins`: the slot is a write.
    pub writes: Signal<In, Bit>,
    /// With `slot_begins`: the word's address.
    pub address: Signal<In, Bits<20>>,
    /// With `slot_begins`: what a write stores.
    pub word: Signal<In, Bits<16>>,
    /// The SRAM's pins.
    pub pins: SramPins,
    has_long_writes: Setting<Bit>,
    in_first_clock: DFF<Bit>,
    in_last_clock: DFF<Bit>,
    reading: DFF<Bit>,
    writing: DFF<Bit>,
    held_address: DFF<Bits<20>>,
    held_word: DFF<Bits<16>>,
    write_n: HalfClocks,
    output_enable_n: HalfClocks,
}

impl SramBus {
    pub fn new(has_long_writes: bool) -> Self {
        Self { has_long_writes: flag(has_long_writes), ..Self::default() }
    }
}

impl Logic for SramBus {
    #[hdl_gen]
    fn update(&mut self) {
        self.in_first_clock.d.next = self.in_last_clock.q.val();
        self.in_last_clock.d.next = !(self.in_last_clock.q.val()
            || (self.in_first_clock.q.val() && self.writing.q.val() && self.has_long_writes.val()));
        self.slot_begins.next = self.in_last_clock.q.val();
        if self.in_last_clock.q.val() {
            self.reading.d.next = self.reads.val();
            self.writing.d.next = self.writes.val();
            self.held_address.d.next = self.address.val();
            self.held_word.d.next = self.word.val();
        }
        self.write_n.first_half.next = !self.writing.q.val() || self.in_first_clock.q.val();
        self.write_n.second_half.next = !self.writing.q.val() || self.in_last_clock.q.val();
        self.output_enable_n.first_half.next = !self.reading.q.val() || self.in_first_clock.q.val();
        self.output_enable_n.second_half.next = !self.reading.q.val();
        self.pins.address.next = self.held_address.q.val();
        self.pins.data_out.next = self.held_word.q.val();
        self.pins.data_enable.next = self.writing.q.val() && !self.in_first_clock.q.val();
        DdrOut::link(&mut self.pins.write_n, &mut self.write_n.pin);
        DdrOut::link(&mut self.pins.output_enable_n, &mut self.output_enable_n.pin);
    }
}
