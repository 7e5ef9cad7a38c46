//! A user's design that makes its own raster, as a source.
//!
//! ```text
//! design --> capture --> line buffer --> placer --> pixels
//!   ^------- held while full ---'
//! ```
//!
//! The design runs as fast as the system clock until the buffer is full, and then stands still. So
//! it makes one frame for each of the panel's, whatever the two rasters are.

mod buffer;
mod capture;
mod placer;

use super::user::{SourcePins, instance_of_user_module, user_pin_ports};
use crate::cdc::Synchronizer;
use crate::primitives::{Setting, constant, mask};
use crate::stream::{PixelsOut, source_ports};
use buffer::{LineBuffer, LinesOut};
use capture::Capture;
use placer::Placer;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{RESET_CLOCKS, UserVerilog, VideoPlan};

source_ports! {
    /// Its frames are black until the design has filled the buffer, and while it gives no lines.
    #[derive(LogicBlock, Default)]
    pub struct VideoSource {
        /// High from the reset until the design has given its first lines, or has failed to.
        pub is_clearing: Signal<Out, Bit>,
        /// Pulses when the design has stopped.
        pub underrun: Signal<Out, Bit>,
        /// The FPGA's pins for the design's other ports.
        pub source_pads: SourcePins,
        user: SteppedDesign,
        grounded: Synchronizer<Bits<24>>,
        two_way: Synchronizer<Bits<8>>,
        capture: Capture,
        buffer: LineBuffer,
        placer: Placer,
        steps: DFF<Bit>,
        /// The design's clocks since the reset, and from then on since its last line.
        waited: DFF<Bits<26>>,
        waited_mask: Setting<Bits<26>>,
        reset_bit: Setting<Bits<5>>,
        patience_bit: Setting<Bits<5>>,
        is_out_of_reset: DFF<Bit>,
        /// Pulses when the design has given no line for longer than it took to start.
        has_stopped: DFF<Bit>,
        /// The buffer has been full since then, so a frame can begin.
        is_primed: DFF<Bit>,
        has_started: DFF<Bit>,
    }
}

impl VideoSource {
    pub fn new(verilog: &UserVerilog, plan: &VideoPlan) -> Self {
        let raster = &plan.video.raster;
        let patience = (raster.settled_clocks + 2 * raster.frame_clocks + 2 * RESET_CLOCKS)
            .next_power_of_two();
        Self {
            user: SteppedDesign { _text: verilog.text.clone(), ..SteppedDesign::default() },
            capture: Capture::new(plan.video),
            buffer: LineBuffer::new(plan),
            placer: Placer::new(plan),
            waited_mask: mask(patience),
            reset_bit: constant(RESET_CLOCKS.ilog2()),
            patience_bit: constant(patience.ilog2()),
            ..Self::default()
        }
    }
}

impl Logic for VideoSource {
    #[hdl_gen]
    fn update(&mut self) {
        self.grounded.foreign.next = !self.source_pads.inputs.val();
        self.two_way.foreign.next = self.source_pads.two_way_in.val();
        self.user.inputs.next = self.grounded.settled.val();
        self.user.two_way_in.next = self.two_way.settled.val();
        self.source_pads.outputs.next = self.user.outputs.val();
        self.source_pads.two_way_out.next = self.user.two_way_out.val();
        self.source_pads.two_way_enable.next = self.user.two_way_enable.val();

        self.steps.d.next = !self.buffer.is_full.val() && !self.reset.val();
        self.user.step.next = self.steps.q.val();
        self.user.reset.next = !self.is_out_of_reset.q.val();
        self.capture.reset.next = !self.is_out_of_reset.q.val();
        self.capture.step.next = self.steps.q.val();
        self.capture.hsync.next = self.user.hsync.val();
        self.capture.vsync.next = self.user.vsync.val();
        self.capture.de.next = self.user.de.val();
        self.capture.color.next = self.user.color.val();
        self.capture.abandon.next = self.has_stopped.q.val();

        self.buffer.reset.next = self.reset.val() || self.has_stopped.q.val();
        self.buffer.write.next = self.capture.is_pixel.val();
        self.buffer.pixel.next = self.capture.pixel.val();
        self.buffer.line_is_written.next = self.capture.ends_line.val();
        LinesOut::join(&mut self.buffer.lines, &mut self.placer.lines);
        self.placer.frame_request.next = self.frame_request.val();
        self.placer.has_picture.next = self.is_primed.q.val();
        PixelsOut::link(&mut self.pixels, &mut self.placer.pixels);

        self.has_stopped.d.next = self.waited.q.val().get_bit(self.patience_bit.val().index());
        if self.steps.q.val() {
            self.waited.d.next = (self.waited.q.val() + 1) & self.waited_mask.val();
        }
        if self.waited.d.val().get_bit(self.reset_bit.val().index()) {
            self.is_out_of_reset.d.next = true;
        }
        if self.capture.ends_line.val() || self.has_stopped.q.val() || self.reset.val() {
            self.waited.d.next = 0.into();
        }
        if self.buffer.is_full.val() || self.has_stopped.q.val() {
            self.is_primed.d.next = !self.has_stopped.q.val();
            self.has_started.d.next = true;
        }
        if self.reset.val() {
            self.is_out_of_reset.d.next = false;
            self.is_primed.d.next = false;
            self.has_started.d.next = false;
        }
        self.is_clearing.next = !self.has_started.q.val();
        self.underrun.next = self.has_stopped.q.val();
    }
}

user_pin_ports! {
    /// The module that was made of the user's files.
    #[derive(LogicBlock, Default)]
    struct SteppedDesign {
        /// The system clock.
        pub clock: Signal<In, Clock>,
        /// At this edge it does what one cycle of its own clock did.
        pub step: Signal<In, Bit>,
        /// High for the design's first steps, whichever level its own port takes.
        pub reset: Signal<In, Bit>,
        /// At the design's own polarity; low if it has no such port.
        pub hsync: Signal<Out, Bit>,
        /// Likewise.
        pub vsync: Signal<Out, Bit>,
        /// Likewise.
        pub de: Signal<Out, Bit>,
        /// Red, green and blue, packed into the low bits.
        pub color: Signal<Out, Bits<24>>,
        _text: String,
    }
}

impl Logic for SteppedDesign {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        instance_of_user_module(self, &self._text)
    }
}
