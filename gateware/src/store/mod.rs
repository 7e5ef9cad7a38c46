//! The frame store: the host plots into it, and the panel is refreshed from it.

mod access;
mod block_ram;
mod fetcher;
mod lanes;
mod scan_out;
mod spram;
mod sram;
mod sram_bus;
mod word_writer;

pub use sram_bus::SramPins;

use crate::host::ViewIn;
use crate::primitives::{Optional, optional, ports_for};
use crate::stream::{PixelsOut, PlotIn};
use access::{AccessOut, Addresser, AnswersOut};
use block_ram::BlockRamStore;
use rust_hdl::prelude::*;
use scan_out::ScanOut;
use spram::SpramStore;
use sram::SramStore;
use tftgen_constraints::Memory;
use tftgen_constraints::internal::StorePlan;

#[derive(LogicBlock, Default)]
pub struct FrameStore {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The memory still holds noise.
    pub is_clearing: Signal<Out, Bit>,
    pub plot: PlotIn,
    pub view: ViewIn,
    pub frame_request: Signal<In, Bit>,
    pub pixels: PixelsOut,
    /// Present if the store is in SRAM.
    pub pins: Vec<SramPins>,
    addresser: Addresser,
    scan_out: ScanOut,
    /// One of these three is present.
    block_ram: Optional<BlockRamStore>,
    spram: Optional<SpramStore>,
    sram: Optional<SramStore>,
}

impl FrameStore {
    pub fn new(
        plan: &StorePlan,
        picture_size_px: (u32, u32),
        is_portrait: bool,
        preload: &[u16],
    ) -> Self {
        Self {
            pins: ports_for(usize::from(plan.memory == Memory::Sram)),
            addresser: Addresser::new(plan),
            scan_out: ScanOut::new(plan, picture_size_px, is_portrait),
            block_ram: optional(
                (plan.memory == Memory::BlockRam).then(|| BlockRamStore::new(plan, preload)),
            ),
            spram: optional((plan.memory == Memory::Spram).then(|| SpramStore::new(plan))),
            sram: optional((plan.memory == Memory::Sram).then(|| SramStore::new(plan))),
            ..Self::default()
        }
    }
}

impl Logic for FrameStore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, addresser, scan_out);
        PlotIn::link(&mut self.plot, &mut self.addresser.place);
        ViewIn::link(&mut self.view, &mut self.scan_out.view);
        PixelsOut::link(&mut self.pixels, &mut self.scan_out.pixels);
        self.scan_out.reset.next = self.reset.val();
        self.scan_out.frame_request.next = self.frame_request.val();
        for _present in 0..self.block_ram.count() {
            self.block_ram.clock.next = self.clock.val();
            self.is_clearing.next = false;
            AccessOut::join(&mut self.addresser.access, &mut self.block_ram.writes);
            AccessOut::join(&mut self.scan_out.reads, &mut self.block_ram.reads);
            AnswersOut::join(&mut self.block_ram.answers, &mut self.scan_out.answers);
        }
        for _present in 0..self.spram.count() {
            self.spram.clock.next = self.clock.val();
            self.spram.reset.next = self.reset.val();
            self.is_clearing.next = self.spram.is_clearing.val();
            AccessOut::join(&mut self.addresser.access, &mut self.spram.writes);
            AccessOut::join(&mut self.scan_out.reads, &mut self.spram.reads);
            AnswersOut::join(&mut self.spram.answers, &mut self.scan_out.answers);
        }
        for _present in 0..self.sram.count() {
            self.sram.clock.next = self.clock.val();
            self.sram.reset.next = self.reset.val();
            self.is_clearing.next = self.sram.is_clearing.val();
            AccessOut::join(&mut self.addresser.access, &mut self.sram.writes);
            AccessOut::join(&mut self.scan_out.reads, &mut self.sram.reads);
            AnswersOut::join(&mut self.sram.answers, &mut self.scan_out.answers);
            SramPins::link(&mut self.pins[0], &mut self.sram.pins);
        }
    }
}
