//! Passes pictures through a Verilated pixel pipeline.

use crate::model::{Model, Port};
use anyhow::{Result, ensure};

/// The shortest line, in clocks, that the pipeline's line buffer keeps up with.
const LEAST_LINE_CLOCKS: usize = 5;
/// No pipeline is deeper.
const MOST_LATENCY: usize = 16;

pub struct PipelineRunner {
    model: Model,
    clock: Port,
    /// Valid, frame start, line end and data.
    inputs: [Port; 4],
    valid_out: Port,
    data_out: Port,
}

impl PipelineRunner {
    /// `model` has the ports of `tftgen_dither`.
    pub fn new(mut model: Model) -> Self {
        model.set(model.port("pixels_out_ready"), 1);
        Self {
            clock: model.port("clock"),
            inputs: ["valid", "frame_start", "line_end", "data"]
                .map(|name| model.port(&format!("pixels_in_{name}"))),
            valid_out: model.port("pixels_out_valid"),
            data_out: model.port("pixels_out_data"),
            model,
        }
    }

    /// Sends one frame, and gives what comes out. `on_line` is called after each line.
    pub fn frame(
        &mut self,
        pixels: &[u32],
        width_px: usize,
        on_line: &dyn Fn(),
    ) -> Result<Vec<u32>> {
        let mut result = Vec::with_capacity(pixels.len());
        for (y, line) in pixels.chunks(width_px).enumerate() {
            for (x, &pixel) in line.iter().enumerate() {
                self.tick(
                    [1, u64::from(x == 0 && y == 0), u64::from(x + 1 == width_px), pixel.into()],
                    &mut result,
                );
                if width_px < LEAST_LINE_CLOCKS {
                    (1..LEAST_LINE_CLOCKS).for_each(|_| self.tick([0; 4], &mut result));
                }
            }
            on_line();
        }
        (0..MOST_LATENCY).for_each(|_| self.tick([0; 4], &mut result));
        ensure!(
            result.len() == pixels.len(),
            "the pipeline gave {} pixels for {}",
            result.len(),
            pixels.len()
        );
        Ok(result)
    }

    fn tick(&mut self, inputs: [u64; 4], result: &mut Vec<u32>) {
        for (port, value) in self.inputs.into_iter().zip(inputs) {
            self.model.set(port, value);
        }
        for level in [0, 1] {
            self.model.set(self.clock, level);
            self.model.eval();
        }
        if self.model.get(self.valid_out) == 1 {
            result.push(self.model.get(self.data_out) as u32);
        }
    }
}
