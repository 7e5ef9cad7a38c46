//! Scales 8-bit values to levels. For n-bit codes the level is `v * 128 * (2^n - 1) / 255`, which is
//! `v << (n - 1)` less a small correction.

use super::{FRACTION_BITS, LevelsOut};
use crate::primitives::{Lookup, Rom, Setting, Socket, constant, mask, port_list};
use crate::stream::PixelsIn;
use rust_hdl::prelude::*;
use tftgen_constraints::Dither;
use tftgen_constraints::internal::PipelinePlan;

fn top_level(code_bits: u32) -> u32 {
    ((1 << code_bits) - 1) << FRACTION_BITS
}

port_list! {
    /// The ports of each way to scale a channel.
    scale_ports {
        /// The registers step only at clock edges where this is high.
        pub enable: Signal<In, Bit>,
        /// The channel's value, where 255 is full scale.
        pub value: Signal<In, Bits<8>>,
        /// Its code with seven fraction bits, one or two enabled clocks later.
        pub level: Signal<Out, Bits<15>>,
    }
}

/// Scales three channels, each as cheaply as its dither allows.
#[derive(LogicBlock, Default)]
pub struct Scaler {
    /// RGB888.
    pub pixels: PixelsIn,
    /// The three levels of each pixel, one or two steps later.
    pub levels: LevelsOut,
    channels: [Socket<NearestScale>; 3],
    first_bit: [Setting<Bits<5>>; 3],
    level: Signal<Local, Bits<15>>,
    /// The stream's flags, one and two clocks late.
    valid: DFF<Bits<2>>,
    frame_start: DFF<Bits<2>>,
    line_end: DFF<Bits<2>>,
    /// The channels' latency, less one.
    tap: Setting<Bits<1>>,
}

impl Scaler {
    pub fn new(plan: &PipelinePlan) -> Self {
        let channel = |index: usize| {
            let code_bits = plan.depth.channel_bits()[index];
            match (&plan.table, plan.dither) {
                (Some(table), dither) => {
                    Socket::new(TableScale::new(code_bits, &table[index], dither))
                }
                (None, Dither::None) => Socket::new(NearestScale::new(code_bits)),
                (None, Dither::Diffusion) => Socket::new(FineScale::new(code_bits)),
                (None, _) => Socket::new(CoarseScale::new(code_bits)),
            }
        };
        let takes_two_clocks = plan.table.is_none() && plan.dither == Dither::None;
        Self {
            channels: [0, 1, 2].map(channel),
            first_bit: [16u32, 8, 0].map(constant),
            tap: constant(takes_two_clocks),
            ..Self::default()
        }
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        self.pixels.ready.next = self.levels.ready.val();
        self.levels.data.next = 0.into();
        for channel in 0..3 {
            self.channels[channel].enable.next = self.levels.ready.val();
            self.channels[channel].value.next =
                self.pixels.data.val().get_bits::<8>(self.first_bit[channel].val().index());
            self.level.next = self.channels[channel].level.val();
            self.levels.data.next =
                (self.levels.data.val() << 15) | bit_cast::<45, 15>(self.level.val());
        }
        if self.levels.ready.val() {
            self.valid.d.next = (self.valid.q.val() << 1) + self.pixels.valid.val();
            self.frame_start.d.next =
                (self.frame_start.q.val() << 1) + self.pixels.frame_start.val();
            self.line_end.d.next = (self.line_end.q.val() << 1) + self.pixels.line_end.val();
        }
        self.levels.valid.next = self.valid.q.val().get_bit(self.tap.val().index());
        self.levels.frame_start.next = self.frame_start.q.val().get_bit(self.tap.val().index());
        self.levels.line_end.next = self.line_end.q.val().get_bit(self.tap.val().index());
    }
}

scale_ports! {
    /// Takes the correction from the value's top five bits, in one clock. It is within 1/32 of a code.
    #[derive(LogicBlock, Default)]
    struct CoarseScale {
        /// By the top four bits. The fifth enters as the subtraction's borrow, which costs no table.
        correction: Lookup,
        shift: Setting<Bits<3>>,
        level_mask: Setting<Bits<15>>,
        /// The difference, above a bit that makes the borrow.
        difference: Signal<Local, Bits<14>>,
        result: DFF<Bits<15>>,
    }
}

impl CoarseScale {
    fn new(code_bits: u32) -> Self {
        // In 32nds of a code; the last two fraction bits stay zero.
        let shift = code_bits - 3;
        let at_white = (255 << shift) - top_level(code_bits) / 4;
        let correction = |sixteenth: u32| match sixteenth {
            0 => 0,
            15 => at_white - 1,
            // Rounded down, because the borrow adds a half on average.
            _ => at_white * (32 * sixteenth + 15) / 510,
        };
        Self {
            correction: Lookup::new(correction),
            shift: constant(shift),
            level_mask: mask(top_level(code_bits)),
            ..Self::default()
        }
    }
}

impl Logic for CoarseScale {
    #[hdl_gen]
    fn update(&mut self) {
        self.correction.index.next = bit_cast::<6, 4>(self.value.val().get_bits::<4>(4));
        self.difference.next = ((bit_cast::<14, 8>(self.value.val()) << self.shift.val()) << 1)
            - ((bit_cast::<14, 8>(self.correction.value.val()) << 1)
                | bit_cast::<14, 1>(self.value.val().get_bits::<1>(3)));
        if self.enable.val() {
            self.result.d.next = (bit_cast::<15, 13>(self.difference.val().get_bits::<13>(1)) << 2)
                & self.level_mask.val();
        }
        self.level.next = self.result.q.val();
    }
}

scale_ports! {
    /// Works the correction out as `v * (256 - 2^n) / 512`, rounded, in one clock.
    #[derive(LogicBlock, Default)]
    struct FineScale {
        code_bits: Setting<Bits<4>>,
        level_mask: Setting<Bits<15>>,
        shifted: Signal<Local, Bits<16>>,
        product: Signal<Local, Bits<16>>,
        result: DFF<Bits<15>>,
    }
}

impl FineScale {
    fn new(code_bits: u32) -> Self {
        Self {
            code_bits: constant(code_bits),
            level_mask: mask(top_level(code_bits)),
            ..Self::default()
        }
    }
}

impl Logic for FineScale {
    #[hdl_gen]
    fn update(&mut self) {
        self.shifted.next = bit_cast::<16, 8>(self.value.val()) << self.code_bits.val();
        self.product.next = ((bit_cast::<16, 8>(self.value.val()) << 8) + 256) - self.shifted.val();
        if self.enable.val() {
            self.result.d.next = (self.shifted.val().get_bits::<15>(1)
                - bit_cast::<15, 7>(self.product.val().get_bits::<7>(9)))
                & self.level_mask.val();
        }
        self.level.next = self.result.q.val();
    }
}

scale_ports! {
    /// Gives exactly the nearest code, with no fraction, in two clocks.
    #[derive(LogicBlock, Default)]
    pub struct NearestScale {
        code_bits: Setting<Bits<4>>,
        product_mask: Setting<Bits<16>>,
        /// `v * (2^n - 1) + 128`. Adding its own top byte makes dividing by 256 divide by 255.
        product: DFF<Bits<16>>,
        corrected: Signal<Local, Bits<16>>,
        code: DFF<Bits<8>>,
    }
}

impl NearestScale {
    pub fn new(code_bits: u32) -> Self {
        Self {
            code_bits: constant(code_bits),
            product_mask: mask(255 << code_bits),
            ..Self::default()
        }
    }
}

impl Logic for NearestScale {
    #[hdl_gen]
    fn update(&mut self) {
        self.corrected.next =
            (self.product.q.val() + (self.product.q.val() >> 8)) & self.product_mask.val();
        if self.enable.val() {
            self.product.d.next = (((bit_cast::<16, 8>(self.value.val()) << self.code_bits.val())
                + 128)
                - bit_cast::<16, 8>(self.value.val()))
                & self.product_mask.val();
            self.code.d.next = self.corrected.val().get_bits::<8>(8);
        }
        self.level.next = bit_cast::<15, 8>(self.code.q.val()) << 7;
    }
}

scale_ports! {
    /// Reads the level from a block RAM, in one clock: gamma, white balance and scaling at once.
    #[derive(LogicBlock, Default)]
    struct TableScale {
        levels: Rom<Bits<15>, 8>,
    }
}

impl TableScale {
    fn new(code_bits: u32, shares: &[f64; 256], dither: Dither) -> Self {
        // The nearest code is rounded later, and rounding twice would miss it now and then.
        let half = if dither == Dither::None { 0.0 } else { 0.5 };
        let levels =
            shares.map(|share| bits((share * f64::from(top_level(code_bits)) + half) as u64));
        Self { levels: Rom::new(code_bits + FRACTION_BITS, levels.to_vec()), ..Self::default() }
    }
}

impl Logic for TableScale {
    #[hdl_gen]
    fn update(&mut self) {
        self.levels.read_enable.next = self.enable.val();
        self.levels.read_address.next = self.value.val();
        self.level.next = self.levels.read_data.val();
    }
}
