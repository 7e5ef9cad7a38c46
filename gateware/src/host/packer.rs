//! Spreads stored pixels over the host's reads.

use super::registers::{Format, StateIn};
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::HostPlan;

/// An ILI9341 gives a dummy, and then three bytes a pixel in every format. An SSD1963 gives no
/// dummy, and the format that it takes.
#[derive(LogicBlock, Default)]
pub struct Packer {
    /// The controller's registers, as they are now.
    pub state: StateIn,
    /// The command in force is a read of pixels.
    pub is_on: Signal<In, Bit>,
    /// Pulses with each command.
    pub starts: Signal<In, Bit>,
    /// The pixel that the host reads next, in the store's format.
    pub stored: Signal<In, Bits<16>>,
    /// Pulses when `stored` is used up, and must become the next pixel.
    pub takes: Signal<Out, Bit>,
    /// Pulses when the host has read `reply`.
    pub was_read: Signal<In, Bit>,
    /// What the host's next read gives, a clock after `stored`. It is zero outside a read.
    pub reply: Signal<Out, Bits<16>>,
    /// The last byte of a pixel was read, a clock ago.
    pub passes: Signal<Out, Bit>,
    is_wide: Setting<Bit>,
    is_ssd1963: Setting<Bit>,
    is_rgb332: Setting<Bit>,
    /// With the top bits of each channel repeated below it, so that it rounds back to itself.
    color: Signal<Local, Bits<24>>,
    /// What the host gets of it, the first byte on top.
    bytes: Signal<Local, Bits<24>>,
    is_rgb565: Signal<Local, Bit>,
    /// The dummy read is over, so reads give pixels.
    is_giving: DFF<Bit>,
    /// Reads of this pixel, or of this pair of pixels, that have come before.
    phase: DFF<Bits<2>>,
    is_last_phase: Signal<Local, Bit>,
    /// This read is the last that needs `stored`.
    empties: Signal<Local, Bit>,
    /// This read has the last byte of a pixel.
    ends_pixel: Signal<Local, Bit>,
    /// The last byte of the first pixel of a pair.
    left_over: DFF<Bits<8>>,
    word: DFF<Bits<16>>,
    passed: DFF<Bit>,
}

impl Packer {
    pub fn new(plan: &HostPlan, depth: StoreDepth) -> Self {
        Self {
            is_wide: flag(plan.data_bits() == 16),
            is_ssd1963: flag(plan.is_ssd1963()),
            is_rgb332: flag(depth == StoreDepth::Rgb332),
            ..Self::default()
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        self.color.next = bit_cast::<24, 16>(self.stored.val());
        if self.is_rgb332.val() {
            self.color.next = ((self.color.val() & 0xE0) << 16)
                | ((self.color.val() & 0x1C) << 11)
                | ((self.color.val() & 0x03) << 6);
            self.color.next = self.color.val()
                | ((self.color.val() & 0xE0E000) >> 3)
                | ((self.color.val() & 0xC0C0C0) >> 6)
                | ((self.color.val() & 0x0000C0) >> 2)
                | ((self.color.val() & 0x0000C0) >> 4);
        } else {
            self.color.next = ((self.color.val() & 0xF800) << 8)
                | ((self.color.val() & 0x07E0) << 5)
                | ((self.color.val() & 0x001F) << 3);
            self.color.next = self.color.val()
                | ((self.color.val() & 0xE000E0) >> 5)
                | ((self.color.val() & 0x00C000) >> 6);
        }

        self.bytes.next = self.color.val();
        if self.state.is_bgr.val() {
            self.bytes.next = ((self.color.val() & 0xFF) << 16)
                | (self.color.val() & 0xFF00)
                | (self.color.val() >> 16);
        }
        self.is_rgb565.next = self.is_ssd1963.val() && (self.state.format.val() == Format::Rgb565);
        if self.is_rgb565.val() {
            self.bytes.next = (self.bytes.val() & 0xF80000)
                | ((self.bytes.val() & 0x00FC00) << 3)
                | ((self.bytes.val() & 0x0000F8) << 5);
        } else if self.is_ssd1963.val() {
            // TFT_eSPI lets the low bits of blue into green.
            self.bytes.next = self.bytes.val() & 0xF8FCF8;
        } else if self.state.format.val() != Format::Rgb888 {
            self.bytes.next = self.bytes.val() & 0xFCFCFC;
        }

        self.is_last_phase.next = self.phase.q.val().get_bit(1);
        if self.is_wide.val() && (self.state.format.val() != Format::LowBytes) {
            self.word.d.next = self.bytes.val().get_bits::<16>(8);
            if self.phase.q.val().get_bit(0) {
                self.word.d.next = (bit_cast::<16, 8>(self.left_over.q.val()) << 8)
                    | bit_cast::<16, 8>(self.bytes.val().get_bits::<8>(16));
            } else if self.phase.q.val().get_bit(1) {
                self.word.d.next = self.bytes.val().get_bits::<16>(0);
            }
            self.is_last_phase.next = self.is_last_phase.val() || self.is_rgb565.val();
            self.empties.next = !self.phase.q.val().get_bit(0);
            self.ends_pixel.next = self.phase.q.val().get_bit(0) || self.is_last_phase.val();
        } else {
            self.word.d.next = bit_cast::<16, 8>(self.bytes.val().get_bits::<8>(16));
            if self.phase.q.val().get_bit(0) {
                self.word.d.next = bit_cast::<16, 8>(self.bytes.val().get_bits::<8>(8));
                self.is_last_phase.next = self.is_rgb565.val();
            } else if self.phase.q.val().get_bit(1) {
                self.word.d.next = bit_cast::<16, 8>(self.bytes.val().get_bits::<8>(0));
            }
            self.empties.next = self.is_last_phase.val();
            self.ends_pixel.next = self.is_last_phase.val();
        }
        if !self.is_giving.q.val() {
            self.word.d.next = 0.into();
        }
        self.reply.next = self.word.q.val();

        self.takes.next = false;
        self.passed.d.next = false;
        if self.starts.val() || !self.is_on.val() {
            // A quick dummy read may end just as its command gets here.
            self.is_giving.d.next =
                self.is_on.val() && (self.is_ssd1963.val() || self.was_read.val());
            self.phase.d.next = 0.into();
        } else if self.was_read.val() {
            self.is_giving.d.next = true;
            if self.is_giving.q.val() {
                self.takes.next = self.empties.val();
                self.passed.d.next = self.ends_pixel.val();
                self.left_over.d.next = self.bytes.val().get_bits::<8>(0);
                self.phase.d.next = self.phase.q.val() + 1;
                if self.is_last_phase.val() {
                    self.phase.d.next = 0.into();
                }
            }
        }
        self.passes.next = self.passed.q.val();
    }
}
