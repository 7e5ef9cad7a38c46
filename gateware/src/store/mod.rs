//! The frame store: the host writes into it, and the panel is refreshed from it.

mod access;
mod block_ram;
mod fetcher;
mod lanes;
mod pacer;
mod psram;
mod scan_out;
mod spram;
mod sram;
mod sram_bus;
mod word_writer;

pub use psram::PsramBus;

use crate::host::ViewIn;
use crate::primitives::{Socket, port_list};
use crate::stream::{AnswersOut, ChipsOut, PixelsOut};
use access::{AccessOut, Addresser, MemoryPorts};
use block_ram::BlockRamStore;
use psram::PsramStore;
use rust_hdl::prelude::*;
use scan_out::ScanOut;
use spram::SpramStore;
use sram::SramStore;
use tftgen_constraints::internal::{StoreMemory, StorePlan};

port_list! {
    /// The ports of a source that the host draws into.
    store_ports: crate::stream::source_ports {
        /// High while the memory holds no picture yet, so that the panel stays dark.
        pub is_clearing: Signal<Out, Bit>,
        /// How the memory's chips are doing now.
        pub chips: crate::stream::ChipsOut,
        /// The pixels to store.
        pub writes: crate::stream::PixelWriteIn,
        /// High once `writes` are being taken.
        pub takes_writes: Signal<Out, Bit>,
        /// The places that the host wants to read.
        pub read_backs: crate::stream::ReadBackIn,
        /// The pixels at those places.
        pub read_back_data: crate::stream::AnswersOut,
        /// How to show the store. It is taken as each frame starts.
        pub view: crate::host::ViewIn,
        /// Pulses as `view` is taken.
        pub frame_starts: Signal<Out, Bit>,
    }
}

store_ports! {
    #[derive(LogicBlock, Default)]
    pub struct FrameStore {
        addresser: Addresser,
        scan_out: ScanOut,
        memory: Socket<MemoryPorts>,
    }
}

impl FrameStore {
    pub fn new(
        plan: &StorePlan,
        picture_size_px: (u32, u32),
        is_portrait: bool,
        preload: &[u16],
    ) -> Self {
        Self {
            addresser: Addresser::new(plan),
            scan_out: ScanOut::new(plan, picture_size_px, is_portrait),
            memory: match plan.memory {
                StoreMemory::BlockRam => Socket::new(BlockRamStore::new(plan, preload)),
                StoreMemory::Spram => Socket::new(SpramStore::new(plan)),
                StoreMemory::Sram => Socket::new(SramStore::new(plan)),
                StoreMemory::Psram => Socket::new(PsramStore::new(plan, is_portrait)),
            },
            ..Self::default()
        }
    }
}

impl Logic for FrameStore {
    #[hdl_gen]
    fn update(&mut self) {
        // Read-backs queue up behind the pixel writes.
        self.addresser.is_read_back.next = self.read_backs.valid.val() && !self.writes.valid.val();
        self.addresser.place.valid.next = self.writes.valid.val() || self.read_backs.valid.val();
        self.addresser.place.x.next = self.writes.x.val();
        self.addresser.place.y.next = self.writes.y.val();
        self.addresser.place.color.next = self.writes.color.val();
        if self.addresser.is_read_back.val() {
            self.addresser.place.x.next = self.read_backs.x.val();
            self.addresser.place.y.next = self.read_backs.y.val();
        }
        self.writes.ready.next = self.addresser.place.ready.val();
        self.read_backs.ready.next = self.addresser.place.ready.val() && !self.writes.valid.val();
        AnswersOut::link(&mut self.read_back_data, &mut self.memory.read_back_data);

        ViewIn::link(&mut self.view, &mut self.scan_out.view);
        PixelsOut::link(&mut self.pixels, &mut self.scan_out.pixels);
        self.scan_out.frame_request.next = self.frame_request.val();
        self.memory.frame_starts.next = self.scan_out.frame_starts.val();
        ViewIn::link(&mut self.view, &mut self.memory.view);
        self.frame_starts.next = self.scan_out.frame_starts.val();
        ChipsOut::link(&mut self.chips, &mut self.memory.status);
        self.is_clearing.next = self.memory.is_clearing.val();
        self.takes_writes.next = !self.memory.is_clearing.val();
        AccessOut::join(&mut self.addresser.access, &mut self.memory.writes);
        AccessOut::join(&mut self.scan_out.reads, &mut self.memory.reads);
        AnswersOut::join(&mut self.memory.answers, &mut self.scan_out.answers);
    }
}
