//! Full-size pictures, read from the flash again for each frame.

use super::bc1::Bc1Decoder;
use super::block_rows::BlockRows;
use super::reader::{FlashReader, FlashWordsOut};
use crate::primitives::{Setting, constant, flag, mask};
use crate::stream::{PixelsOut, StreamOut, source_ports};
use rust_hdl::prelude::*;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{FlashTiming, SlidesPlan};

source_ports! {
    #[derive(LogicBlock, Default)]
    pub struct Slides {
        /// The show waits at its first picture while the panel is dark.
        pub is_lit: Signal<In, Bit>,
        carousel: Carousel,
        reader: FlashReader,
        rows: BlockRows,
        decoder: Bc1Decoder,
    }
}

impl Slides {
    pub fn new(plan: &Plan, slides: &SlidesPlan) -> Self {
        Self {
            carousel: Carousel::new(slides, slides.frames_each(plan.refresh_hz())),
            reader: FlashReader::new(&FlashTiming::of(plan)),
            rows: BlockRows::new(slides.width_px, slides.height_px),
            ..Self::default()
        }
    }
}

impl Logic for Slides {
    #[hdl_gen]
    fn update(&mut self) {
        self.carousel.is_lit.next = self.is_lit.val();
        self.carousel.next_frame.next = self.rows.wants_picture.val();
        self.reader.restart.next = self.rows.wants_picture.val();
        self.reader.address.next = self.carousel.address.val();
        FlashWordsOut::join(&mut self.reader.words, &mut self.rows.words);
        self.rows.frame_request.next = self.frame_request.val();
        StreamOut::<34>::join(&mut self.rows.coded, &mut self.decoder.coded);
        PixelsOut::link(&mut self.pixels, &mut self.decoder.pixels);
    }
}

/// Tells which picture each frame is read from.
#[derive(LogicBlock, Default)]
struct Carousel {
    /// While low, the show stays at its first picture.
    pub is_lit: Signal<In, Bit>,
    /// Pulses before each frame is read.
    pub next_frame: Signal<In, Bit>,
    /// Where that frame's picture begins in the flash. It changes only with `next_frame`.
    pub address: Signal<Out, Bits<24>>,
    turns: Setting<Bit>,
    frames: DFF<Bits<32>>,
    frames_mask: Setting<Bits<32>>,
    last_frame: Setting<Bits<32>>,
    is_last_frame: DFF<Bit>,
    /// Pictures begin at whole sectors of 4 KiB.
    sector: DFF<Bits<12>>,
    first_sector: Setting<Bits<12>>,
    last_sector: Setting<Bits<12>>,
    sectors_each: Setting<Bits<12>>,
}

impl Carousel {
    fn new(plan: &SlidesPlan, frames_each: u32) -> Self {
        let sectors = |bytes: u32| constant(bytes / SlidesPlan::SECTOR_BYTES);
        Self {
            turns: flag(plan.images.len() > 1),
            frames_mask: mask(frames_each - 1),
            last_frame: constant(frames_each - 1),
            first_sector: sectors(plan.address_of(0)),
            last_sector: sectors(plan.address_of(plan.images.len() - 1)),
            sectors_each: sectors(plan.stride_bytes()),
            ..Self::default()
        }
    }
}

impl Logic for Carousel {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_last_frame.d.next = self.frames.q.val() == self.last_frame.val();
        if self.next_frame.val() {
            self.frames.d.next = (self.frames.q.val() + 1) & self.frames_mask.val();
            if self.is_last_frame.q.val() || !self.is_lit.val() {
                self.frames.d.next = 0.into();
                self.sector.d.next = self.sector.q.val() + self.sectors_each.val();
                if (self.sector.q.val() == self.last_sector.val()) || !self.is_lit.val() {
                    self.sector.d.next = self.first_sector.val();
                }
            }
        }
        self.address.next = bit_cast::<24, 12>(self.first_sector.val()) << 12;
        if self.turns.val() {
            self.address.next = bit_cast::<24, 12>(self.sector.q.val()) << 12;
        }
    }
}
