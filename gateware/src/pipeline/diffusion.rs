//! Sierra Lite error diffusion: half of each error goes right, a quarter below, a quarter below left.

use super::scale::Scaler;
use super::stage_ports;
use crate::primitives::{Ram, Setting, constant, mask};
use crate::stream::PixelsIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::PipelinePlan;

/// A frame starts with half a code in each of the three errors, so that dropping bits rounds.
const NEUTRAL_ERRORS: u32 = (16 << 10) | (16 << 5) | 16;

stage_ports! {
    /// Treats the picture as one long line wound into rows. Errors cross the side edges instead of
    /// being lost, and no edge needs logic of its own.
    ///
    /// A line must take at least five clocks, so that its errors are stored before they are read.
    #[derive(LogicBlock, Default)]
    pub struct Diffusion {
        scaler: Scaler,
        /// The errors of the line above, red on top. Each is a fraction of five bits.
        errors: Ram<Bits<15>, 13>,
        column_mask: Setting<Bits<13>>,
        neutral: Setting<Bits<15>>,
        /// The column after that of the pixel at the input; its errors are read for that pixel.
        read_column: Signal<Local, Bits<13>>,
        last_read_column: DFF<Bits<13>>,
        write_column: DFF<Bits<13>>,
        in_top_line: DFF<Bit>,
        /// The stream's flags, one to three clocks late.
        valid: DFF<Bits<3>>,
        frame_start: DFF<Bits<3>>,
        line_end: DFF<Bits<3>>,
        has_no_line_above: DFF<Bit>,
        above_right: Signal<Local, Bits<15>>,
        code: Signal<Local, Bits<8>>,
        error: Signal<Local, Bits<5>>,
        channels: [DiffusionChannel; 3],
        first_level_bit: [Setting<Bits<5>>; 3],
        first_error_bit: [Setting<Bits<4>>; 3],
    }
}

impl Diffusion {
    pub fn new(plan: &PipelinePlan, width_px: u32) -> Self {
        Self {
            scaler: Scaler::new(plan),
            errors: Ram::new(width_px, 15),
            column_mask: mask(width_px - 1),
            neutral: constant(NEUTRAL_ERRORS),
            channels: plan.depth.channel_bits().map(|bits| DiffusionChannel {
                spare_bits: constant(8 - bits),
                sum_mask: constant((128u32 << bits) - 1),
                ..Default::default()
            }),
            first_level_bit: [30u32, 15, 0].map(constant),
            first_error_bit: [10u32, 5, 0].map(constant),
            ..Self::default()
        }
    }
}

impl Logic for Diffusion {
    #[hdl_gen]
    fn update(&mut self) {
        PixelsIn::link(&mut self.pixels_in, &mut self.scaler.pixels);
        self.scaler.levels.ready.next = self.pixels_out.ready.val();

        self.read_column.next = (self.last_read_column.q.val() + 1) & self.column_mask.val();
        if self.pixels_in.line_end.val() {
            self.read_column.next = 0.into();
        } else if self.pixels_in.frame_start.val() {
            self.read_column.next = 1.into();
        }
        self.errors.read_enable.next = self.pixels_out.ready.val();
        self.errors.read_address.next = self.read_column.val();
        self.above_right.next = self.errors.read_data.val();
        if self.has_no_line_above.q.val() {
            self.above_right.next = self.neutral.val();
        }

        self.pixels_out.data.next = 0.into();
        self.errors.write_data.next = 0.into();
        for channel in 0..3 {
            self.channels[channel].enable.next = self.pixels_out.ready.val();
            self.channels[channel].valid.next = self.valid.q.val().get_bits::<2>(0);
            self.channels[channel].frame_start.next = self.frame_start.q.val().get_bits::<2>(0);
            self.channels[channel].level.next = self
                .scaler
                .levels
                .data
                .val()
                .get_bits::<15>(self.first_level_bit[channel].val().index());
            self.channels[channel].above_right.next =
                self.above_right.val().get_bits::<5>(self.first_error_bit[channel].val().index());
            self.code.next = self.channels[channel].code.val();
            self.error.next = self.channels[channel].error.val();
            self.pixels_out.data.next =
                (self.pixels_out.data.val() << 8) | bit_cast::<24, 8>(self.code.val());
            self.errors.write_data.next =
                (self.errors.write_data.val() << 5) | bit_cast::<15, 5>(self.error.val());
        }
        self.errors.write_enable.next = self.valid.q.val().get_bit(2);
        self.errors.write_address.next = self.write_column.q.val();
        self.pixels_out.valid.next = self.valid.q.val().get_bit(2);
        self.pixels_out.frame_start.next = self.frame_start.q.val().get_bit(2);
        self.pixels_out.line_end.next = self.line_end.q.val().get_bit(2);

        if self.pixels_out.ready.val() {
            self.valid.d.next = (self.valid.q.val() << 1) + self.pixels_in.valid.val();
            self.frame_start.d.next =
                (self.frame_start.q.val() << 1) + self.pixels_in.frame_start.val();
            self.line_end.d.next = (self.line_end.q.val() << 1) + self.pixels_in.line_end.val();
            if self.pixels_in.valid.val() {
                self.last_read_column.d.next = self.read_column.val();
                self.in_top_line.d.next = (self.in_top_line.q.val()
                    || self.pixels_in.frame_start.val())
                    && !self.pixels_in.line_end.val();
                self.has_no_line_above.d.next =
                    self.in_top_line.d.val() || self.pixels_in.frame_start.val();
            }
            if self.valid.q.val().get_bit(2) {
                self.write_column.d.next = (self.write_column.q.val() + 1) & self.column_mask.val();
            }
            if (self.valid.q.val().get_bit(2) && self.line_end.q.val().get_bit(2))
                || (self.valid.q.val().get_bit(1) && self.frame_start.q.val().get_bit(1))
            {
                self.write_column.d.next = 0.into();
            }
        }
    }
}

/// Errors have two bits fewer than levels, so a quarter of one loses nothing.
#[derive(LogicBlock, Default)]
struct DiffusionChannel {
    /// The registers step only at clock edges where this is high.
    pub enable: Signal<In, Bit>,
    /// A pixel entered one step ago (bit 0), and two steps ago (bit 1).
    pub valid: Signal<In, Bits<2>>,
    /// That pixel is the top left one, likewise.
    pub frame_start: Signal<In, Bits<2>>,
    /// The level of the pixel that entered one step ago.
    pub level: Signal<In, Bits<15>>,
    /// The error of the pixel above and to the right of that one.
    pub above_right: Signal<In, Bits<5>>,
    /// The code of the pixel that entered three steps ago, in the top bits.
    pub code: Signal<Out, Bits<8>>,
    /// What that code leaves of its level, in 32nds of a code.
    pub error: Signal<Out, Bits<5>>,
    spare_bits: Setting<Bits<3>>,
    sum_mask: Setting<Bits<15>>,
    last_above_right: DFF<Bits<5>>,
    from_above: Signal<Local, Bits<6>>,
    with_above: DFF<Bits<15>>,
    from_left: Signal<Local, Bits<7>>,
    /// The code, the error, and two bits left over that go right as they are.
    sum: DFF<Bits<15>>,
}

impl Logic for DiffusionChannel {
    #[hdl_gen]
    fn update(&mut self) {
        self.error.next = self.sum.q.val().get_bits::<5>(2);
        self.code.next = self.sum.q.val().get_bits::<8>(7) << self.spare_bits.val();
        self.from_above.next = bit_cast::<6, 5>(self.last_above_right.q.val())
            + bit_cast::<6, 5>(self.above_right.val());
        if self.frame_start.val().get_bit(0) {
            self.from_above.next = 32.into();
        }
        self.from_left.next = (bit_cast::<7, 5>(self.error.val()) << 1)
            + bit_cast::<7, 2>(self.sum.q.val().get_bits::<2>(0));
        if self.frame_start.val().get_bit(1) {
            self.from_left.next = 32.into();
        }
        if self.enable.val() {
            self.with_above.d.next =
                (self.level.val() + bit_cast::<15, 6>(self.from_above.val())) & self.sum_mask.val();
            if self.valid.val().get_bit(0) {
                self.last_above_right.d.next = self.above_right.val();
            }
            if self.valid.val().get_bit(1) {
                self.sum.d.next = (self.with_above.q.val()
                    + bit_cast::<15, 7>(self.from_left.val()))
                    & self.sum_mask.val();
            }
        }
    }
}
