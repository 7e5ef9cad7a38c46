//! A source and the pipeline with no panel, for `tftgen preview`.

use super::{SourcePorts, of_user};
use crate::pipeline::Pipeline;
use crate::primitives::Socket;
use crate::stream::PixelsOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{PipelinePlan, UserVerilog, VideoPlan};

/// It gives frame after frame, at a pixel a clock.
#[derive(LogicBlock, Default)]
pub struct SourcePreview {
    /// While high, the picture goes back to the top left of frame 0.
    pub reset: Signal<In, Bit>,
    /// `color` is the next pixel.
    pub valid: Signal<Out, Bit>,
    /// The pipeline's output, with each code in the top bits of its byte.
    pub color: Signal<Out, Bits<24>>,
    /// Registers `reset`, as Verilator would otherwise evaluate its logic again at both clock edges.
    is_running: DFF<Bit>,
    source: Socket<SourcePorts>,
    pipeline: Pipeline,
}

impl SourcePreview {
    pub fn new(verilog: &UserVerilog, plan: &PipelinePlan, size_px: (u32, u32)) -> Self {
        let video = verilog.video.as_ref();
        Self {
            source: of_user(verilog, video.map(VideoPlan::unhurried), size_px),
            pipeline: Pipeline::new(
                plan,
                video.map_or([8; 3], |video| video.channel_bits),
                size_px.0,
            ),
            ..Self::default()
        }
    }
}

impl Logic for SourcePreview {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_running.d.next = !self.reset.val();
        self.source.reset.next = !self.is_running.q.val();
        self.source.frame_request.next = !self.source.is_clearing.val();
        PixelsOut::join(&mut self.source.pixels, &mut self.pipeline.pixels_in);
        self.pipeline.pixels_out.ready.next = true;
        self.valid.next = self.pipeline.pixels_out.valid.val();
        self.color.next = self.pipeline.pixels_out.data.val();
    }
}
