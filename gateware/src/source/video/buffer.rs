//! A ring of a few lines, between a design's raster and the panel's.

use crate::primitives::{Ram, Setting, bundle, constant, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::VideoPlan;

bundle! {
    /// The oldest line of the buffer, which can be read more than once.
    LinesOut("LinesOut") -> LinesIn("LinesIn") {
        /// A whole line is there.
        has_line: Bit,
        /// The pixel that was read.
        pixel: Bits<24>,
    } back {
        /// Reads the present pixel at this edge.
        read: Bit,
        /// Moves on to the next pixel.
        advance: Bit,
        /// Goes back to the start of the line.
        rewind: Bit,
        /// With `rewind`, lets go of the line, and goes to the start of the next.
        frees: Bit,
    }
}

#[derive(LogicBlock, Default)]
pub struct LineBuffer {
    /// Empties it.
    pub reset: Signal<In, Bit>,
    /// Adds `pixel` at this edge.
    pub write: Signal<In, Bit>,
    /// Its colour, with `write`.
    pub pixel: Signal<In, Bits<24>>,
    /// That pixel completes a line.
    pub line_is_written: Signal<In, Bit>,
    /// There is no room for another line.
    pub is_full: Signal<Out, Bit>,
    /// The reading side.
    pub lines: LinesOut,
    memory: Ram<Bits<24>, 16>,
    write_address: DFF<Bits<16>>,
    read_address: DFF<Bits<16>>,
    line_address: DFF<Bits<16>>,
    held_lines: DFF<Bits<8>>,
    address_mask: Setting<Bits<16>>,
    width: Setting<Bits<16>>,
    most_lines: Setting<Bits<8>>,
    lines_mask: Setting<Bits<8>>,
}

impl LineBuffer {
    pub fn new(plan: &VideoPlan) -> Self {
        let pixel_bits = plan.video.channel_bits.iter().sum();
        Self {
            memory: Ram::new(plan.buffer_px(), pixel_bits),
            address_mask: mask(plan.buffer_px() - 1),
            width: constant(plan.video.placement.kept_px.0),
            most_lines: constant(plan.buffer_lines),
            lines_mask: mask(plan.buffer_lines),
            ..Self::default()
        }
    }
}

impl Logic for LineBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        self.memory.write_enable.next = self.write.val();
        self.memory.write_address.next = self.write_address.q.val();
        self.memory.write_data.next = self.pixel.val();
        self.memory.read_enable.next = self.lines.read.val();
        self.memory.read_address.next = self.read_address.q.val();
        self.lines.pixel.next = self.memory.read_data.val();
        self.lines.has_line.next = self.held_lines.q.val().any();
        self.is_full.next = self.held_lines.q.val() == self.most_lines.val();

        if self.write.val() {
            self.write_address.d.next = (self.write_address.q.val() + 1) & self.address_mask.val();
        }
        if self.lines.frees.val() {
            self.line_address.d.next =
                (self.line_address.q.val() + self.width.val()) & self.address_mask.val();
        }
        if self.lines.rewind.val() {
            self.read_address.d.next = self.line_address.d.val();
        } else if self.lines.advance.val() {
            self.read_address.d.next = (self.read_address.q.val() + 1) & self.address_mask.val();
        }
        if self.line_is_written.val() && !self.lines.frees.val() {
            self.held_lines.d.next = (self.held_lines.q.val() + 1) & self.lines_mask.val();
        } else if self.lines.frees.val() && !self.line_is_written.val() {
            self.held_lines.d.next = (self.held_lines.q.val() - 1) & self.lines_mask.val();
        }
        if self.reset.val() {
            self.write_address.d.next = 0.into();
            self.read_address.d.next = 0.into();
            self.line_address.d.next = 0.into();
            self.held_lines.d.next = 0.into();
        }
    }
}
