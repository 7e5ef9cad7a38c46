//! The frame store in block RAM. Reads and writes have a port each, so only a read-back ever waits.

use super::access::memory_ports;
use crate::primitives::Ram;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::StorePlan;

memory_ports! {
    /// The bitstream fills it, so it needs no clearing.
    #[derive(LogicBlock, Default)]
    pub struct BlockRamStore {
        memory: Ram<Bits<16>, 22>,
        reading: DFF<Bits<2>>,
        reading_back: DFF<Bits<2>>,
        takes_read_back: Signal<Local, Bit>,
        /// The blocks' outputs pass a wide multiplexer, so they get a register of their own.
        color: DFF<Bits<16>>,
    }
}

impl BlockRamStore {
    pub fn new(plan: &StorePlan, preload: &[u16]) -> Self {
        let preload = preload.iter().map(|color| color.to_bits()).collect();
        Self {
            memory: Ram::new(plan.stored_pixels(), plan.depth.bits()).preloaded(preload),
            ..Self::default()
        }
    }
}

impl Logic for BlockRamStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_clearing.next = false;
        self.writes.ready.next = !(self.writes.is_read_back.val() && self.reads.valid.val());
        self.memory.write_enable.next = self.writes.valid.val() && !self.writes.is_read_back.val();
        self.memory.write_address.next = self.writes.address.val();
        self.memory.write_data.next = self.writes.color.val();
        self.reads.ready.next = true;
        self.memory.read_enable.next = true;
        self.memory.read_address.next = self.reads.address.val();
        self.takes_read_back.next = self.writes.is_read_back.val() && !self.reads.valid.val();
        if self.takes_read_back.val() {
            self.memory.read_address.next = self.writes.address.val();
        }
        self.reading_back.d.next =
            (self.reading_back.q.val() << 1) | bit_cast::<2, 1>(self.takes_read_back.val().into());
        self.reading.d.next = (self.reading.q.val() << 1) + self.reads.valid.val();
        self.color.d.next = self.memory.read_data.val();
        self.answers.valid.next = self.reading.q.val().get_bit(1);
        self.answers.color.next = self.color.q.val();
        self.read_back_data.valid.next = self.reading_back.q.val().get_bit(1);
        self.read_back_data.color.next = self.color.q.val();
    }
}
