//! Makes the picture from what the data pins held in the active clocks.

use crate::picture::widen;
use image::RgbImage;
use tftgen_constraints::internal::LineFormat;
use tftgen_constraints::{Depth, Panel};

pub struct Screen {
    line: LineFormat,
    width_px: usize,
    wired: Depth,
    /// The samples that make a pixel.
    parts: usize,
}

impl Screen {
    pub fn new(panel: &Panel, line: &LineFormat, wired: Depth) -> Self {
        let parts = line.serial.as_ref().map_or(1, |orders| orders[0].len());
        Self { line: line.clone(), width_px: panel.width_px as usize, wired, parts }
    }

    /// The samples that the driver takes in each line, for visible and hidden columns.
    pub fn line_clocks(&self) -> u32 {
        let hidden_px = self.line.hidden_left_px + self.line.hidden_right_px;
        (self.width_px as u32 + hidden_px) * self.parts as u32
    }

    pub fn picture(&self, samples: &[u32]) -> RgbImage {
        let mut pixels = Vec::new();
        for (row, line) in samples.chunks(self.line_clocks() as usize).enumerate() {
            let columns = line.chunks(self.parts).skip(self.line.hidden_left_px as usize);
            pixels.extend(columns.take(self.width_px).map(|parts| self.pixel(row, parts)));
        }
        widen(&pixels, self.width_px as u32, self.wired.channel_bits())
    }

    fn pixel(&self, row: usize, parts: &[u32]) -> u32 {
        let Some(orders) = &self.line.serial else { return parts[0] };
        let mut bytes = [0; 4];
        for (channel, sample) in orders[row % 2].iter().zip(parts) {
            if let Some(channel) = channel {
                bytes[1 + usize::from(*channel)] = *sample as u8;
            }
        }
        u32::from_be_bytes(bytes)
    }
}
