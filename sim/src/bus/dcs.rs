//! A controller with the MIPI display command set, such as the ILI9341.

use super::Controller;
use super::screen::{Screen, View};
use crate::time::{Femtos, MS};
use crate::violation::Violations;
use image::RgbImage;
use tftgen_constraints::internal::RamLayout;

/// The pause that DCS asks for after sleep-out and after a software reset.
const SETTLING: Femtos = 5 * MS;

pub struct Dcs {
    layout: RamLayout,
    command: u8,
    parameters: Vec<u8>,
    settling_since: Option<Femtos>,
    is_awake: bool,
    is_on: bool,
    is_inverted: bool,
    address_mode: u8,
    pixel_format: u8,
    /// The first and last column, and row.
    window: [(u32, u32); 2],
    address: [u32; 2],
}

impl Dcs {
    pub fn new(layout: &RamLayout) -> Self {
        Self {
            layout: *layout,
            command: 0,
            parameters: Vec::new(),
            settling_since: None,
            is_awake: false,
            is_on: false,
            is_inverted: false,
            address_mode: 0,
            pixel_format: 0x66,
            window: [(0, layout.width_px - 1), (0, layout.height_px - 1)],
            address: [0; 2],
        }
    }

    fn write_pixel(
        &mut self,
        color: u16,
        screen: &mut Screen,
        now: Femtos,
        violations: &mut Violations,
    ) {
        if self.pixel_format & 7 != 5 {
            violations.add_at(
                "pixel format",
                now,
                "RGB565 pixels come, and COLMOD is not set to 16 bits",
            );
        }
        let is_set = |bit: u8| self.address_mode >> bit & 1 == 1;
        let [mut x, mut y] = self.address;
        if is_set(5) {
            (x, y) = (y, x);
        }
        let mirror = |place: u32, size_px: u32, bit| {
            if is_set(bit) { (size_px - 1).wrapping_sub(place) } else { place }
        };
        screen.write(
            mirror(x, self.layout.width_px, 6),
            mirror(y, self.layout.height_px, 7),
            color,
            now,
            violations,
        );
        screen.is_window_filled = (0..2).all(|axis| {
            let wraps = self.address[axis] >= self.window[axis].1;
            self.address[axis] = if wraps { self.window[axis].0 } else { self.address[axis] + 1 };
            wraps
        });
    }
}

impl Controller for Dcs {
    fn reset(&mut self) {
        *self = Self::new(&self.layout);
    }

    fn command(&mut self, word: u16, now: Femtos, violations: &mut Violations) {
        if let Some(since) = self.settling_since.take() {
            violations.require("pause after wake-up", since, now, SETTLING);
        }
        match word as u8 {
            0x01 => self.reset(),
            0x10 | 0x11 => self.is_awake = word & 1 == 1,
            0x20 | 0x21 => self.is_inverted = word & 1 == 1,
            0x28 | 0x29 => self.is_on = word & 1 == 1,
            0x2C => self.address = self.window.map(|(first, _)| first),
            _ => {}
        }
        self.command = word as u8;
        self.parameters.clear();
        self.settling_since = matches!(self.command, 0x01 | 0x11).then_some(now);
    }

    fn data(&mut self, word: u16, screen: &mut Screen, now: Femtos, violations: &mut Violations) {
        if self.takes_pixels() {
            return self.write_pixel(word, screen, now, violations);
        }
        self.parameters.push(word as u8);
        match (self.command, &self.parameters[..]) {
            (0x36, &[mode]) => self.address_mode = mode,
            (0x3A, &[format]) => self.pixel_format = format,
            (0x2A | 0x2B, &[a, b, c, d]) => {
                self.window[usize::from(self.command & 1)] =
                    (u16::from_be_bytes([a, b]).into(), u16::from_be_bytes([c, d]).into());
            }
            _ => {}
        }
    }

    fn takes_pixels(&self) -> bool {
        matches!(self.command, 0x2C | 0x3C)
    }

    fn is_fast(&self) -> bool {
        false
    }

    fn picture(&self, screen: &Screen) -> Option<RgbImage> {
        let view = View {
            swaps_red_blue: self.address_mode & 8 != 0,
            inverts: self.is_inverted,
            ..View::default()
        };
        (self.is_awake && self.is_on).then(|| screen.picture(&view))
    }
}
