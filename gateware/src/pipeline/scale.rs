//! Scales 8-bit values to levels. For n-bit codes the level is `v * 32 * (2^n - 1) / 255`, which is
//! `v << (n - 3)` less a small correction.

use super::{FRACTION_BITS, LevelsOut};
use crate::primitives::{Lookup, Memory, MemoryKind, Setting, Socket, constant, mask};
use crate::stream::PixelsIn;
use rust_hdl::prelude::*;
use tftgen_constraints::Dither;
use tftgen_constraints::internal::PipelinePlan;

fn top_level(code_bits: u32) -> u32 {
    ((1 << code_bits) - 1) << FRACTION_BITS
}

#[derive(LogicInterface, Default)]
struct ScalePorts {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub level: Signal<Out, Bits<13>>,
}

/// Scales three channels, each as cheaply as its dither allows.
#[derive(LogicBlock, Default)]
pub struct Scaler {
    pub clock: Signal<In, Clock>,
    pub pixels: PixelsIn,
    pub levels: LevelsOut,
    channels: [Socket<ScalePorts>; 3],
    first_bit: [Setting<Bits<5>>; 3],
    level: Signal<Local, Bits<13>>,
    /// The stream's flags, one and two clocks late.
    valid: DFF<Bits<2>>,
    frame_start: DFF<Bits<2>>,
    line_end: DFF<Bits<2>>,
    /// The channels' latency, less one.
    tap: Setting<Bits<1>>,
}

impl Scaler {
    pub fn new(plan: &PipelinePlan) -> Self {
        let rounding =
            if plan.dither == Dither::None { Rounding::ForNearestCode } else { Rounding::Unbiased };
        let is_fine =
            plan.table.is_none() && matches!(plan.dither, Dither::None | Dither::Diffusion);
        let channel = |index: usize| {
            let code_bits = plan.depth.channel_bits()[index];
            match &plan.table {
                Some(table) => Socket::new(TableScale::new(code_bits, &table[index], rounding)),
                None if is_fine => Socket::new(FineScale::new(code_bits, rounding)),
                None => Socket::new(CoarseScale::new(code_bits)),
            }
        };
        Self {
            channels: [0, 1, 2].map(channel),
            first_bit: [16u32, 8, 0].map(constant),
            tap: constant(is_fine),
            ..Self::default()
        }
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, frame_start, line_end);
        self.pixels.ready.next = self.levels.ready.val();
        self.levels.data.next = 0.into();
        for channel in 0..3 {
            self.channels[channel].clock.next = self.clock.val();
            self.channels[channel].enable.next = self.levels.ready.val();
            self.channels[channel].value.next =
                self.pixels.data.val().get_bits::<8>(self.first_bit[channel].val().index());
            self.level.next = self.channels[channel].level.val();
            self.levels.data.next =
                (self.levels.data.val() << 13) | bit_cast::<39, 13>(self.level.val());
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

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    /// Adding half a code and dropping the fraction gives exactly the nearest code.
    ForNearestCode,
    /// The level is right on average.
    Unbiased,
}

/// Takes the correction from the value's top five bits, in one clock. It is within 1/32 of a code.
#[derive(LogicBlock, Default)]
struct CoarseScale {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub level: Signal<Out, Bits<13>>,
    /// By the top four bits. The fifth enters as the subtraction's borrow, which costs no table.
    correction: Lookup,
    shift: Setting<Bits<3>>,
    level_mask: Setting<Bits<13>>,
    /// The difference, above a bit that makes the borrow.
    difference: Signal<Local, Bits<14>>,
    result: DFF<Bits<13>>,
}

impl CoarseScale {
    fn new(code_bits: u32) -> Self {
        let shift = code_bits + FRACTION_BITS - 8;
        let at_white = (255 << shift) - top_level(code_bits);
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
        dff_setup!(self, clock, result);
        self.correction.index.next = bit_cast::<6, 4>(self.value.val().get_bits::<4>(4));
        self.difference.next = ((bit_cast::<14, 8>(self.value.val()) << self.shift.val()) << 1)
            - ((bit_cast::<14, 8>(self.correction.value.val()) << 1)
                | bit_cast::<14, 1>(self.value.val().get_bits::<1>(3)));
        if self.enable.val() {
            self.result.d.next = self.difference.val().get_bits::<13>(1) & self.level_mask.val();
        }
        self.level.next = self.result.q.val();
    }
}

/// Works the correction out as `(v * (256 - 2^n) + bias) / 2048`, in two clocks.
#[derive(LogicBlock, Default)]
pub struct FineScale {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub level: Signal<Out, Bits<13>>,
    code_bits: Setting<Bits<4>>,
    bias: Setting<Bits<17>>,
    level_mask: Setting<Bits<13>>,
    product: Signal<Local, Bits<17>>,
    shifted: Signal<Local, Bits<16>>,
    correction: DFF<Bits<6>>,
    delayed: DFF<Bits<8>>,
    result: DFF<Bits<13>>,
}

impl FineScale {
    pub fn new(code_bits: u32, rounding: Rounding) -> Self {
        let full_scale = (1 << code_bits) - 1;
        let level = |value: u32, bias| {
            (value << code_bits >> 3).checked_sub((value * (255 - full_scale) + bias) >> 11)
        };
        let gives_nearest = |&bias: &u32| {
            (0..256).all(|v| {
                level(v, bias)
                    .is_some_and(|level| (level + 16) >> 5 == (v * full_scale + 127) / 255)
            })
        };
        let bias = match rounding {
            Rounding::Unbiased => 1024,
            Rounding::ForNearestCode => (0..2048)
                .step_by(32)
                .find(gives_nearest)
                .expect("some bias is exact at every depth"),
        };
        Self {
            code_bits: constant(code_bits),
            bias: constant(bias),
            level_mask: mask(top_level(code_bits)),
            ..Self::default()
        }
    }
}

impl Logic for FineScale {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, correction, delayed, result);
        self.product.next = ((bit_cast::<17, 8>(self.value.val()) << 8) + self.bias.val())
            - (bit_cast::<17, 8>(self.value.val()) << self.code_bits.val());
        self.shifted.next = bit_cast::<16, 8>(self.delayed.q.val()) << self.code_bits.val();
        if self.enable.val() {
            self.correction.d.next = self.product.val().get_bits::<6>(11);
            self.delayed.d.next = self.value.val();
            self.result.d.next = (self.shifted.val().get_bits::<13>(3)
                - bit_cast::<13, 6>(self.correction.q.val()))
                & self.level_mask.val();
        }
        self.level.next = self.result.q.val();
    }
}

/// Reads the level from a block RAM, in one clock: gamma, white balance and scaling at once.
#[derive(LogicBlock, Default)]
struct TableScale {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub level: Signal<Out, Bits<13>>,
    table: Memory<Bits<13>, 8>,
}

impl TableScale {
    fn new(code_bits: u32, shares: &[f64; 256], rounding: Rounding) -> Self {
        let half = if rounding == Rounding::Unbiased { 0.5 } else { 0.0 };
        let levels =
            shares.map(|share| bits((share * f64::from(top_level(code_bits)) + half) as u64));
        let table =
            Memory::new(MemoryKind::BlockRam, 256, code_bits + FRACTION_BITS, levels.to_vec());
        Self { table, ..Self::default() }
    }
}

impl Logic for TableScale {
    #[hdl_gen]
    fn update(&mut self) {
        self.table.write_clock.next = self.clock.val();
        self.table.write_enable.next = false;
        self.table.write_address.next = 0.into();
        self.table.write_data.next = 0.into();
        self.table.read_clock.next = self.clock.val();
        self.table.read_enable.next = self.enable.val();
        self.table.read_address.next = self.value.val();
        self.level.next = self.table.read_data.val();
    }
}
