//! The frame store in an external SRAM that has no byte enables.

use super::access::{AccessIn, memory_ports};
use super::lanes::{Lanes, Sweep};
use super::sram_bus::{SramBus, SramPins};
use super::word_writer::WordWriter;
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::StorePlan;

memory_ports! {
    /// Gives each slot to scan-out if that needs a new word, and else to the writer.
    #[derive(LogicBlock, Default)]
    pub struct SramStore {
        /// The FPGA's pins to the SRAM.
        pub memory_pads: SramPins,
        bus: SramBus,
        sweep: Sweep,
        writer: WordWriter,
        read_lanes: Lanes,
        read_address: DFF<Bits<20>>,
        is_packed: Setting<Bit>,
        /// A bit for each clock of a read's way to `color`. Only one of a word's two pixels goes to the SRAM.
        reading: DFF<Bits<7>>,
        fetching: DFF<Bits<5>>,
        /// The last read fetched its word, so the next may take the other pixel from it.
        has_other_pixel: DFF<Bit>,
        is_high_byte: DFF<Bits<6>>,
        /// The same for the writer's reads: to change a byte, or for a read-back.
        merging: DFF<Bits<4>>,
        reading_back: DFF<Bits<4>>,
        wants_high_byte: DFF<Bits<4>>,
        word: DFF<Bits<16>>,
        color: DFF<Bits<16>>,
        /// The last read needs a word, and its slot has not come.
        read_waits: Signal<Local, Bit>,
        is_writers_slot: Signal<Local, Bit>,
    }
}

impl SramStore {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            bus: SramBus::new(plan.has_long_writes),
            sweep: Sweep::new(plan),
            writer: WordWriter::new(plan),
            read_lanes: Lanes::new(plan),
            is_packed: flag(plan.depth == StoreDepth::Rgb332),
            ..Self::default()
        }
    }
}

impl Logic for SramStore {
    #[hdl_gen]
    fn update(&mut self) {
        SramPins::link(&mut self.memory_pads, &mut self.bus.pins);
        AccessIn::link(&mut self.writes, &mut self.writer.writes);

        self.read_lanes.address.next = self.reads.address.val();
        self.read_lanes.color.next = 0.into();
        self.read_waits.next = self.fetching.q.val().get_bit(0) && !self.bus.slot_begins.val();
        self.reads.ready.next = !self.read_waits.val();
        self.reading.d.next = self.reading.q.val() << 1;
        self.fetching.d.next = self.fetching.q.val() << 1;
        self.is_high_byte.d.next = (self.is_high_byte.q.val() << 1)
            | bit_cast::<6, 1>((self.read_lanes.bytes.val() == 2).into());
        if self.read_waits.val() {
            self.reading.d.next = (self.reading.d.val() & 0x7C) | 1;
            self.fetching.d.next = (self.fetching.d.val() & 0x1C) | 1;
            self.is_high_byte.d.next =
                (self.is_high_byte.d.val() & 0x3E) | (self.is_high_byte.q.val() & 1);
        } else if self.reads.valid.val() {
            self.read_address.d.next = self.read_lanes.word_address.val();
            self.reading.d.next = self.reading.d.val() | 1;
            self.has_other_pixel.d.next = false;
            if !self.has_other_pixel.q.val()
                || (self.read_lanes.word_address.val() != self.read_address.q.val())
            {
                self.fetching.d.next = self.fetching.d.val() | 1;
                self.has_other_pixel.d.next = self.is_packed.val();
            }
        }

        self.is_writers_slot.next = self.bus.slot_begins.val() && !self.fetching.q.val().get_bit(0);
        self.sweep.steps.next = self.is_writers_slot.val();
        self.is_clearing.next = self.sweep.is_clearing.val();
        self.writer.may_take.next = !self.bus.slot_begins.val();
        self.writer.has_slot.next = self.is_writers_slot.val() && !self.sweep.is_clearing.val();
        self.bus.reads.next = self.fetching.q.val().get_bit(0)
            || (self.writer.has_slot.val() && self.writer.wants_read.val());
        self.bus.writes.next = self.is_writers_slot.val()
            && (self.sweep.is_clearing.val() || self.writer.wants_write.val());
        self.bus.address.next = self.writer.address.val();
        self.bus.word.next = self.writer.word.val();
        if self.sweep.is_clearing.val() {
            self.bus.address.next = self.sweep.address.val();
            self.bus.word.next = 0.into();
        }
        if self.fetching.q.val().get_bit(0) {
            self.bus.address.next = self.read_address.q.val();
        }

        self.merging.d.next = (self.merging.q.val() << 1)
            | bit_cast::<4, 1>((self.writer.has_slot.val() && self.writer.wants_read.val()).into());
        self.reading_back.d.next = (self.reading_back.q.val() << 1)
            | bit_cast::<4, 1>(self.writer.is_read_back.val().into());
        self.wants_high_byte.d.next = (self.wants_high_byte.q.val() << 1)
            | bit_cast::<4, 1>(self.writer.wants_high_byte.val().into());
        self.writer.has_old_word.next =
            self.merging.q.val().get_bit(3) && !self.reading_back.q.val().get_bit(3);
        self.writer.old_word.next = self.memory_pads.data_in.val();
        self.read_back_data.valid.next =
            self.merging.q.val().get_bit(3) && self.reading_back.q.val().get_bit(3);
        self.read_back_data.color.next = self.writer.old_word.val();
        if self.wants_high_byte.q.val().get_bit(3) {
            self.read_back_data.color.next = self.writer.old_word.val() >> 8;
        }
        if self.fetching.q.val().get_bit(4) {
            self.word.d.next = self.memory_pads.data_in.val();
        }
        self.color.d.next = self.word.q.val();
        if self.is_high_byte.q.val().get_bit(5) {
            self.color.d.next = self.word.q.val() >> 8;
        }
        self.answers.valid.next = self.reading.q.val().get_bit(6);
        self.answers.color.next = self.color.q.val();
    }
}
