//! Draws the text as a stream of pixels.

use super::font;
use super::ruler::Ruler;
use super::screen::TextIn;
use crate::primitives::{Lookup, Rom, SkidBuffer};
use crate::scan::Scan;
use crate::stream::source_ports;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::ConsolePlan;

/// The colours of a VGA text screen, in the order of their escape codes.
const PALETTE: [u32; 16] = [
    0x000000, 0xAA0000, 0x00AA00, 0xAA5500, 0x0000AA, 0xAA00AA, 0x00AAAA, 0xAAAAAA, //
    0x555555, 0xFF5555, 0x55FF55, 0xFFFF55, 0x5555FF, 0xFF55FF, 0x55FFFF, 0xFFFFFF,
];

/// A pixel on its way past the memories. Synthesis drops what a step has no more use for.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pixel {
    valid: Bit,
    frame_start: Bit,
    line_end: Bit,
    is_inside: Bit,
    is_cursor: Bit,
    column: Bits<7>,
    /// Within its cell.
    x: Bits<4>,
    y: Bits<5>,
    is_blank: Bit,
    foreground: Bits<4>,
    background: Bits<4>,
}

source_ports! {
    /// Looks up each pixel's row, then its cell, then a line of its glyph: one pixel a clock.
    #[derive(LogicBlock, Default)]
    pub struct Renderer {
        /// The screen's rows and cells, which it reads as it draws.
        pub text: TextIn,
        scan: Scan,
        across: Ruler,
        down: Ruler,
        at_row: DFF<Pixel>,
        at_cell: DFF<Pixel>,
        at_glyph: DFF<Pixel>,
        at_dots: DFF<Pixel>,
        font: Rom<Bits<16>, 13>,
        dots: DFF<Bits<16>>,
        color: Signal<Local, Bits<4>>,
        /// So that the panel's `ready` need not reach every block RAM within a clock.
        buffer: SkidBuffer<6>,
        /// Red, green and blue.
        palette: [Lookup; 3],
        level: Signal<Local, Bits<8>>,
    }
}

impl Renderer {
    pub fn new(plan: &ConsolePlan, (width_px, height_px): (u32, u32)) -> Self {
        let (cell_width_px, cell_height_px) = plan.font.cell_px();
        let lines: Vec<_> = font::lines(plan.font).map(ToBits::to_bits).collect();
        Self {
            scan: Scan::new(width_px, height_px),
            across: Ruler::new(plan.left_px, plan.columns, cell_width_px),
            down: Ruler::new(plan.top_px, plan.rows, cell_height_px),
            font: Rom::new(cell_width_px, lines),
            palette: [16, 8, 0].map(|shift| Lookup::new(|i| PALETTE[i as usize % 16] >> shift)),
            ..Self::default()
        }
    }
}

impl Logic for Renderer {
    #[hdl_gen]
    fn update(&mut self) {
        self.text.enable.next = self.buffer.ready_in.val();
        self.scan.frame_request.next = self.frame_request.val();
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.text.enable.val();
        self.down.position.next = self.scan.y.val();
        self.down.steps.next = self.scan.moves.val() && self.scan.at_right.val();
        self.down.restarts.next = self.frame_request.val();
        self.across.position.next = self.scan.x.val();
        self.across.steps.next = self.scan.moves.val();
        self.across.restarts.next = self.frame_request.val() || self.down.steps.val();

        self.text.row_index.next = self.down.index.val().get_bits::<6>(0);
        self.text.column.next = self.at_row.q.val().column;
        self.font.read_enable.next = self.text.enable.val();
        self.font.read_address.next = (bit_cast::<13, 5>(self.at_cell.q.val().y) << 8)
            | bit_cast::<13, 8>(self.text.character.val().glyph);

        if self.text.enable.val() {
            self.at_row.d.next.valid = self.scan.pixels.valid.val();
            self.at_row.d.next.frame_start = self.scan.pixels.frame_start.val();
            self.at_row.d.next.line_end = self.scan.pixels.line_end.val();
            self.at_row.d.next.is_inside = self.across.is_inside.val() && self.down.is_inside.val();
            self.at_row.d.next.is_cursor = self.text.shows_cursor.val()
                && (self.across.index.val() == self.text.cursor.val().column)
                && (self.text.row_index.val() == self.text.cursor.val().row);
            self.at_row.d.next.column = self.across.index.val();
            self.at_row.d.next.x = self.across.offset.val().get_bits::<4>(0);
            self.at_row.d.next.y = self.down.offset.val();

            self.at_cell.d.next = self.at_row.q.val();
            self.at_cell.d.next.is_blank = self.text.row.val().is_blank;
            self.at_cell.d.next.background = self.text.row.val().background;

            self.at_glyph.d.next = self.at_cell.q.val();
            self.at_glyph.d.next.foreground = self.text.character.val().foreground;
            if !self.at_cell.q.val().is_blank {
                self.at_glyph.d.next.background = self.text.character.val().background;
            }

            self.at_dots.d.next = self.at_glyph.q.val();
            self.dots.d.next = self.font.read_data.val();
        }

        self.color.next = self.at_dots.q.val().background;
        if !self.at_dots.q.val().is_blank
            && self.dots.q.val().get_bit(self.at_dots.q.val().x.index())
        {
            self.color.next = self.at_dots.q.val().foreground;
        }
        // The opposite colour shows on any background.
        if self.at_dots.q.val().is_cursor {
            self.color.next = self.color.val() ^ 7;
        }
        if !self.at_dots.q.val().is_inside {
            self.color.next = 0.into();
        }
        self.buffer.valid_in.next = self.at_dots.q.val().valid;
        self.buffer.data_in.next = bit_cast::<6, 4>(self.color.val())
            | (bit_cast::<6, 1>(self.at_dots.q.val().frame_start.into()) << 4)
            | (bit_cast::<6, 1>(self.at_dots.q.val().line_end.into()) << 5);
        self.buffer.ready_out.next = self.pixels.ready.val();

        self.pixels.valid.next = self.buffer.valid_out.val();
        self.pixels.frame_start.next = self.buffer.data_out.val().get_bit(4);
        self.pixels.line_end.next = self.buffer.data_out.val().get_bit(5);
        self.pixels.data.next = 0.into();
        for channel in 0..3 {
            self.palette[channel].index.next = self.buffer.data_out.val() & 0xF;
            self.level.next = self.palette[channel].value.val();
            self.pixels.data.next =
                (self.pixels.data.val() << 8) | bit_cast::<24, 8>(self.level.val());
        }
    }
}
