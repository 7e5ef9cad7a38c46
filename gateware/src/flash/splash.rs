//! Copies a first picture from the flash into the frame store.

use super::reader::FlashReader;
use crate::primitives::{Setting, constant, flag};
use crate::scan::Scan;
use crate::stream::PixelWriteOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{FlashTiming, SPLASH_CHECK_SEED};
use tftgen_constraints::{Plan, StoreDepth};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    Begin,
    Copy,
    Check,
}

/// A check word follows the picture, and the copy is repeated until that is right, since a programmer
/// may still be on the flash's lines. The host's first pixel write ends the copying, so that none of its
/// pixels is lost or covered.
#[derive(LogicBlock, Default)]
pub struct Splash {
    /// When it falls, the copying starts afresh.
    pub reset: Signal<In, Bit>,
    /// The copy waits while this is high.
    pub store_is_clearing: Signal<In, Bit>,
    /// High when the host has a pixel to write, which ends the copying for good.
    pub host_writes: Signal<In, Bit>,
    /// High while the store is to take these `writes`, and not the host's.
    pub is_copying: Signal<Out, Bit>,
    /// High until the picture has been copied once, so that the panel stays dark.
    pub is_first_copy: Signal<Out, Bit>,
    /// The picture's pixels, row by row.
    pub writes: PixelWriteOut,
    reader: FlashReader,
    address: Setting<Bits<24>>,
    scan: Scan,
    stage: DFF<Stage>,
    has_copied: DFF<Bit>,
    is_done: DFF<Bit>,
    /// The store took a pixel in the last clock. Using this keeps the store's `ready` off the slowest path.
    was_taken: DFF<Bit>,
    /// Two pixels share a word, the first in the low byte.
    is_packed: Setting<Bit>,
    is_high_byte: DFF<Bit>,
    is_last_pixel: Signal<Local, Bit>,
    check: DFF<Bits<16>>,
    check_seed: Setting<Bits<16>>,
}

impl Splash {
    pub fn of(plan: &Plan) -> Option<Self> {
        let store = plan.splash()?;
        Some(Self {
            reader: FlashReader::new(&FlashTiming::of(plan)),
            address: constant(plan.board.fpga.device.first_picture_address()),
            scan: Scan::new(store.width_px, store.height_px),
            is_packed: flag(store.depth == StoreDepth::Rgb332),
            check_seed: constant(SPLASH_CHECK_SEED),
            ..Self::default()
        })
    }
}

impl Logic for Splash {
    #[hdl_gen]
    fn update(&mut self) {
        self.reader.address.next = self.address.val();
        self.reader.restart.next = self.stage.q.val() == Stage::Begin;
        self.scan.reset.next = false;
        self.scan.frame_request.next = self.stage.q.val() == Stage::Begin;
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.was_taken.q.val();
        self.is_last_pixel.next = self.scan.at_right.val() && self.scan.at_bottom.val();

        self.writes.valid.next = (self.stage.q.val() == Stage::Copy)
            && self.reader.words.valid.val()
            && !self.was_taken.q.val();
        self.writes.x.next = self.scan.x.val();
        self.writes.y.next = self.scan.y.val();
        self.writes.color.next = self.reader.words.word.val();
        if self.is_high_byte.q.val() {
            self.writes.color.next = self.reader.words.word.val() >> 8;
        } else if self.is_packed.val() {
            self.writes.color.next = self.reader.words.word.val() & 0xFF;
        }
        self.was_taken.d.next = self.writes.valid.val() && self.writes.ready.val();
        self.reader.words.ready.next = self.was_taken.q.val()
            && (self.is_high_byte.q.val() || self.is_last_pixel.val() || !self.is_packed.val());
        if self.reader.words.ready.val() {
            self.check.d.next = ((self.check.q.val() << 1) | (self.check.q.val() >> 15))
                ^ self.reader.words.word.val();
        }

        match self.stage.q.val() {
            Stage::Copy => {
                if self.was_taken.q.val() {
                    self.is_high_byte.d.next = self.is_packed.val() && !self.is_high_byte.q.val();
                    if self.is_last_pixel.val() {
                        self.stage.d.next = Stage::Check;
                    }
                }
            }
            Stage::Check => {
                if self.reader.words.valid.val() {
                    self.stage.d.next = Stage::Begin;
                    self.has_copied.d.next = true;
                    if self.reader.words.word.val() == self.check.q.val() {
                        self.is_done.d.next = true;
                    }
                }
            }
            _ => {
                self.is_high_byte.d.next = false;
                self.check.d.next = self.check_seed.val();
                if !self.store_is_clearing.val() {
                    self.stage.d.next = Stage::Copy;
                }
            }
        }

        if self.host_writes.val() {
            self.is_done.d.next = true;
        }
        if self.is_done.q.val() {
            self.stage.d.next = Stage::Begin;
            self.has_copied.d.next = true;
        }
        if self.reset.val() {
            self.stage.d.next = Stage::Begin;
            self.has_copied.d.next = false;
            self.is_done.d.next = false;
        }
        self.is_copying.next = !self.is_done.q.val();
        self.is_first_copy.next = !self.has_copied.q.val();
    }
}
