//! The dithers that add a threshold: none, ordered and temporal.

use super::scale::Scaler;
use super::{LevelsOut, stage_ports};
use crate::primitives::{Lookup, Setting, constant, flag};
use crate::stream::{PixelsIn, PixelsOut, StreamRegister};
use rust_hdl::prelude::*;
use tftgen_constraints::Dither;
use tftgen_constraints::internal::PipelinePlan;

/// The 8x8 Bayer matrix, halved to 32 thresholds.
fn bayer(x: u32, y: u32) -> u32 {
    (0..3).fold(0, |rank, bit| (rank << 2) | (((x ^ y) >> bit & 1) << 1) | (y >> bit & 1)) / 2
}

/// What frame `frame` XORs into every threshold. That only permutes them, so a flat patch keeps
/// its mean. The top bit changes fastest, where flicker shows least. The second sixteen frames
/// exchange neighbours, so each value falls once on an even frame and once on an odd one.
fn shuffle(frame: u32) -> u32 {
    let turn = (frame ^ (frame >> 4 & 1)) & 15;
    turn.reverse_bits() >> 27
}

stage_ports! {
    /// Adds one of 32 thresholds to each level, and drops the fraction.
    #[derive(LogicBlock, Default)]
    pub struct ThresholdDither {
        scaler: Scaler,
        thresholds: Thresholds,
        is_nearest: Setting<Bit>,
        first_bit: [Setting<Bits<5>>; 3],
        spare_bits: [Setting<Bits<3>>; 3],
        sum_mask: [Setting<Bits<15>>; 3],
        threshold: Signal<Local, Bits<15>>,
        sum: Signal<Local, Bits<15>>,
        code: Signal<Local, Bits<8>>,
        codes: Signal<Local, Bits<24>>,
        register: StreamRegister<45, 24>,
    }
}

impl ThresholdDither {
    pub fn new(plan: &PipelinePlan) -> Self {
        let code_bits = plan.depth.channel_bits();
        let is_temporal = plan.dither == Dither::Temporal;
        Self {
            scaler: Scaler::new(plan),
            thresholds: Thresholds {
                pattern: Lookup::new(|place| bayer(place & 7, place >> 3)),
                shuffle: Lookup::new(|frame| if is_temporal { shuffle(frame) } else { 0 }),
                ..Thresholds::default()
            },
            is_nearest: flag(plan.dither == Dither::None),
            first_bit: [30u32, 15, 0].map(constant),
            spare_bits: code_bits.map(|bits| constant(8 - bits)),
            sum_mask: code_bits.map(|bits| constant((128u32 << bits) - 1)),
            ..Self::default()
        }
    }
}

impl Logic for ThresholdDither {
    #[hdl_gen]
    fn update(&mut self) {
        PixelsIn::link(&mut self.pixels_in, &mut self.scaler.pixels);
        PixelsOut::link(&mut self.pixels_out, &mut self.register.after);
        LevelsOut::join(&mut self.scaler.levels, &mut self.register.before);
        self.thresholds.takes.next = self.register.before.ready.val() && self.pixels_in.valid.val();
        self.thresholds.frame_start.next = self.pixels_in.frame_start.val();
        self.thresholds.line_end.next = self.pixels_in.line_end.val();
        self.threshold.next = (bit_cast::<15, 5>(self.thresholds.threshold.val()) << 2) | 2;
        if self.is_nearest.val() {
            self.threshold.next = 64.into();
        }
        self.codes.next = 0.into();
        for channel in 0..3 {
            self.sum.next = (self
                .scaler
                .levels
                .data
                .val()
                .get_bits::<15>(self.first_bit[channel].val().index())
                + self.threshold.val())
                & self.sum_mask[channel].val();
            self.code.next = self.sum.val().get_bits::<8>(7) << self.spare_bits[channel].val();
            self.codes.next = (self.codes.val() << 8) | bit_cast::<24, 8>(self.code.val());
        }
        self.register.result.next = self.codes.val();
    }
}

/// The threshold of the pixel taken last, ready when a one-clock scaler has its level.
#[derive(LogicBlock, Default)]
struct Thresholds {
    /// A pixel is taken at this clock edge.
    pub takes: Signal<In, Bit>,
    /// With `takes`: it is the top left pixel.
    pub frame_start: Signal<In, Bit>,
    /// With `takes`: it is the last of its line.
    pub line_end: Signal<In, Bit>,
    /// Its threshold in 32nds of a code, until the next pixel is taken.
    pub threshold: Signal<Out, Bits<5>>,
    /// Where the next pixel is, unless it starts a frame.
    next_x: DFF<Bits<3>>,
    next_y: DFF<Bits<3>>,
    frames_begun: DFF<Bits<5>>,
    x: Signal<Local, Bits<3>>,
    y: Signal<Local, Bits<3>>,
    frame: Signal<Local, Bits<5>>,
    pattern: Lookup,
    shuffle: Lookup,
    result: DFF<Bits<5>>,
}

impl Logic for Thresholds {
    #[hdl_gen]
    fn update(&mut self) {
        self.x.next = self.next_x.q.val();
        self.y.next = self.next_y.q.val();
        self.frame.next = self.frames_begun.q.val();
        if self.frame_start.val() {
            self.x.next = 0.into();
            self.y.next = 0.into();
            self.frame.next = self.frames_begun.q.val() + 1;
        }
        self.pattern.index.next =
            (bit_cast::<6, 3>(self.y.val()) << 3) | bit_cast::<6, 3>(self.x.val());
        self.shuffle.index.next = bit_cast::<6, 5>(self.frame.val());
        if self.takes.val() {
            self.result.d.next = self.pattern.value.val().get_bits::<5>(0)
                ^ self.shuffle.value.val().get_bits::<5>(0);
            self.frames_begun.d.next = self.frame.val();
            self.next_x.d.next = self.x.val() + 1;
            self.next_y.d.next = self.y.val();
            if self.line_end.val() {
                self.next_x.d.next = 0.into();
                self.next_y.d.next = self.y.val() + 1;
            }
        }
        self.threshold.next = self.result.q.val();
    }
}
