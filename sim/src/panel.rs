//! Either kind of virtual panel.

use crate::backlight::Backlight;
use crate::bus::BusPanel;
use crate::rgb::RgbPanel;
use crate::time::Femtos;
use crate::violation::Violations;
use anyhow::Result;
use image::{Rgb, RgbImage};
use tftgen_constraints::internal::Interface;
use tftgen_constraints::{Depth, Panel};

pub enum VirtualPanel {
    Rgb(Box<RgbPanel>),
    Bus(Box<BusPanel>),
}

impl VirtualPanel {
    /// `wired` is the depth of the hook-up; the picture is made from those bits.
    pub fn new(panel: &Panel, wired: Depth) -> Result<Self> {
        Ok(match &panel.interface {
            Interface::Rgb(spec) => Self::Rgb(Box::new(RgbPanel::new(panel, spec, wired))),
            Interface::Bus(spec) => Self::Bus(Box::new(BusPanel::new(panel, spec)?)),
        })
    }

    /// Tells the panel its pins' levels, whether or not they have changed.
    #[inline]
    pub fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        match self {
            Self::Rgb(panel) => panel.observe(now, levels, violations),
            Self::Bus(panel) => panel.observe(now, levels, violations),
        }
    }

    pub fn poll(&mut self, now: Femtos, violations: &mut Violations) {
        if let Self::Rgb(panel) = self {
            panel.poll(now, violations);
        }
    }

    pub fn backlight(&self) -> &Backlight {
        match self {
            Self::Rgb(panel) => panel.backlight(),
            Self::Bus(panel) => panel.backlight(),
        }
    }

    /// Whether the backlight is on, at any duty.
    pub fn is_lit(&self, now: Femtos) -> bool {
        self.backlight().is_lit(now)
    }

    /// Asks for the next whole frame that is shown lit.
    pub fn want_frame(&mut self, now: Femtos) {
        match self {
            Self::Rgb(panel) => panel.want_frame(now),
            Self::Bus(panel) => panel.want_frame(),
        }
    }

    pub fn take_frame(&mut self) -> Option<RgbImage> {
        match self {
            Self::Rgb(panel) => panel.take_frame(),
            Self::Bus(panel) => panel.take_frame(),
        }
    }
}

/// Makes a picture of pixels that hold each channel's code in the top bits of its byte, widening
/// each code to the nearest 8-bit value.
pub fn widen(pixels: &[u32], width_px: u32, channel_bits: [u32; 3]) -> RgbImage {
    let tables = channel_bits.map(|bits| {
        let full_scale = f64::from((1u32 << bits) - 1);
        std::array::from_fn::<u8, 256, _>(|byte| {
            (f64::from(byte as u32 >> (8 - bits)) * 255.0 / full_scale).round() as u8
        })
    });
    let mut picture = RgbImage::new(width_px, pixels.len() as u32 / width_px);
    for (shown, pixel) in picture.pixels_mut().zip(pixels) {
        let [_, red, green, blue] = pixel.to_be_bytes().map(usize::from);
        *shown = Rgb([tables[0][red], tables[1][green], tables[2][blue]]);
    }
    picture
}
