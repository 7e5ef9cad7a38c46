//! The bring-up card, on which each kind of mistake looks different.

use super::{patterns::BarColor, slope::Slope};
use crate::primitives::{Setting, constant};
use crate::scan::Scan;
use crate::stream::{PixelsOut, source_ports};
use rust_hdl::prelude::*;

source_ports! {
    /// Eight bands inside a white border: the corner mark and a grey ramp, colour bars (two bands),
    /// a red, a green and a blue ramp, one-pixel stripes, and a moving block.
    #[derive(LogicBlock, Default)]
    pub struct Card {
        scan: Scan,
        /// 0 to 255 across the picture.
        across: Slope,
        band: Slope,
        bar: BarColor,
        frames: DFF<Bits<8>>,
        at_left: DFF<Bit>,
        at_top: DFF<Bit>,
        /// A black line runs just inside the border, so that the border stands out from every band.
        right_gap: Setting<Bits<12>>,
        bottom_gap: Setting<Bits<12>>,
        ramp: Signal<Local, Bits<24>>,
        past_block: Signal<Local, Bits<8>>,
        is_white: Signal<Local, Bit>,
    }
}

impl Card {
    pub fn new(width_px: u32, height_px: u32) -> Self {
        Self {
            scan: Scan::new(width_px, height_px),
            across: Slope::new(256, 0, width_px, width_px),
            band: Slope::new(8, 0, height_px, height_px),
            right_gap: constant(width_px - 2),
            bottom_gap: constant(height_px - 2),
            ..Self::default()
        }
    }
}

impl Logic for Card {
    #[hdl_gen]
    fn update(&mut self) {
        PixelsOut::link(&mut self.pixels, &mut self.scan.pixels);
        self.scan.frame_request.next = self.frame_request.val();
        self.band.restart.next = self.frame_request.val();
        self.band.step.next = self.scan.moves.val() && self.scan.at_right.val();
        self.across.restart.next = self.frame_request.val() || self.band.step.val();
        self.across.step.next = self.scan.moves.val();
        if self.frame_request.val() {
            self.frames.d.next = self.frames.q.val() + 1;
            self.at_left.d.next = true;
            self.at_top.d.next = true;
        } else if self.scan.moves.val() {
            self.at_left.d.next = self.scan.at_right.val();
            self.at_top.d.next = self.at_top.q.val() && !self.scan.at_right.val();
        }

        self.ramp.next = bit_cast::<24, 8>(self.across.value.val());
        self.bar.index.next = self.across.value.val().get_bits::<3>(5);
        self.past_block.next = self.across.value.val() - self.frames.q.val();
        self.is_white.next = false;
        self.scan.color.next = 0.into();
        match self.band.value.val().get_bits::<3>(0).index() {
            0 => {
                self.scan.color.next =
                    (self.ramp.val() << 16) | (self.ramp.val() << 8) | self.ramp.val();
                // The corner mark is orange, so that exchanged red and blue show too.
                if self.across.value.val().get_bits::<4>(4) == 0 {
                    self.scan.color.next = 0xFF8000.into();
                }
            }
            3 => self.scan.color.next = self.ramp.val() << 16,
            4 => self.scan.color.next = self.ramp.val() << 8,
            5 => self.scan.color.next = self.ramp.val(),
            6 => {
                self.is_white.next = self.scan.x.val().get_bit(0);
                if self.across.value.val().get_bit(7) {
                    self.is_white.next = self.scan.y.val().get_bit(0);
                }
            }
            7 => self.is_white.next = self.past_block.val().get_bits::<4>(4) == 0,
            _ => self.scan.color.next = self.bar.color.val(),
        }
        if (self.scan.x.val() == 1)
            || (self.scan.y.val() == 1)
            || (self.scan.x.val() == self.right_gap.val())
            || (self.scan.y.val() == self.bottom_gap.val())
        {
            self.scan.color.next = 0.into();
            self.is_white.next = false;
        }
        if self.is_white.val()
            || self.at_left.q.val()
            || self.at_top.q.val()
            || self.scan.at_right.val()
            || self.scan.at_bottom.val()
        {
            self.scan.color.next = 0xFFFFFF.into();
        }
    }
}
