//! The frame store in an UltraPlus's single-port RAM: one read or one write each clock.

use super::access::memory_ports;
use super::lanes::{Lanes, Sweep};
use crate::primitives::SinglePortMemory;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::StorePlan;

memory_ports! {
    #[derive(LogicBlock, Default)]
    pub struct SpramStore {
        write_lanes: Lanes,
        read_lanes: Lanes,
        sweep: Sweep,
        memory: SinglePortMemory,
        /// A read waits here for a clock, so that a write knows from a register whether it may go.
        read_address: DFF<Bits<16>>,
        address: DFF<Bits<16>>,
        write_bytes: DFF<Bits<2>>,
        write_data: DFF<Bits<16>>,
        /// A bit for each clock of a read's way through those registers, the memory and `color`.
        reading: DFF<Bits<4>>,
        is_high_byte: DFF<Bits<3>>,
        /// A read-back takes a write's turn, and joins that way at its second step.
        reading_back: DFF<Bits<3>>,
        color: DFF<Bits<16>>,
    }
}

impl SpramStore {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            write_lanes: Lanes::new(plan),
            read_lanes: Lanes::new(plan),
            sweep: Sweep::new(plan),
            ..Self::default()
        }
    }
}

impl Logic for SpramStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_lanes.address.next = self.writes.address.val();
        self.write_lanes.color.next = self.writes.color.val();
        self.read_lanes.address.next = self.reads.address.val();
        self.read_lanes.color.next = 0.into();
        self.sweep.steps.next = !self.reading.q.val().get_bit(0);
        self.is_clearing.next = self.sweep.is_clearing.val();

        self.reads.ready.next = true;
        self.read_address.d.next = self.read_lanes.word_address.val().get_bits::<16>(0);
        self.reading.d.next = (self.reading.q.val() << 1) + self.reads.valid.val();
        self.is_high_byte.d.next = (self.is_high_byte.q.val() << 1)
            | bit_cast::<3, 1>((self.read_lanes.bytes.val() == 2).into());

        self.writes.ready.next = !self.reading.q.val().get_bit(0) && !self.sweep.is_clearing.val();
        self.write_data.d.next = self.write_lanes.word.val();
        self.write_bytes.d.next = 0.into();
        self.reading_back.d.next = self.reading_back.q.val() << 1;
        if self.reading.q.val().get_bit(0) {
            self.address.d.next = self.read_address.q.val();
        } else if self.sweep.is_clearing.val() {
            self.address.d.next = self.sweep.address.val().get_bits::<16>(0);
            self.write_data.d.next = 0.into();
            self.write_bytes.d.next = 3.into();
        } else {
            self.address.d.next = self.write_lanes.word_address.val().get_bits::<16>(0);
            if self.writes.is_read_back.val() {
                self.reading_back.d.next = self.reading_back.d.val() | 1;
                self.is_high_byte.d.next = (self.is_high_byte.d.val() & 0b101)
                    | (bit_cast::<3, 1>((self.write_lanes.bytes.val() == 2).into()) << 1);
            } else if self.writes.valid.val() {
                self.write_bytes.d.next = self.write_lanes.bytes.val();
            }
        }
        self.memory.address.next = self.address.q.val();
        self.memory.write_bytes.next = self.write_bytes.q.val();
        self.memory.write_data.next = self.write_data.q.val();

        self.color.d.next = self.memory.read_data.val();
        if self.is_high_byte.q.val().get_bit(2) {
            self.color.d.next = self.memory.read_data.val() >> 8;
        }
        self.answers.valid.next = self.reading.q.val().get_bit(3);
        self.answers.color.next = self.color.q.val();
        self.read_back_data.valid.next = self.reading_back.q.val().get_bit(2);
        self.read_back_data.color.next = self.color.q.val();
    }
}
