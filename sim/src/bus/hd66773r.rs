//! The HD66773R's registers and address counter.

use super::Controller;
use super::screen::{Screen, View};
use crate::time::Femtos;
use crate::violation::Violations;
use image::RgbImage;

const OSCILLATOR: usize = 0x00;
const DRIVER_OUTPUT: usize = 0x01;
const POWER_1: usize = 0x03;
const ENTRY_MODE: usize = 0x05;
const DISPLAY: usize = 0x07;
const POWER_4: usize = 0x0D;
const POWER_5: usize = 0x0E;
const COLUMN_WINDOW: usize = 0x16;
const ROW_WINDOW: usize = 0x17;
const RAM_ADDRESS: usize = 0x21;
const RAM_DATA: usize = 0x22;
/// High-speed mode takes whole groups of this many pixels, from a column that is a multiple of it.
const GROUP_PX: u32 = 4;

pub struct Hd66773r {
    registers: [u16; 256],
    index: usize,
    /// Column and row.
    address: [u32; 2],
    pixels_in_burst: u32,
}

impl Hd66773r {
    pub fn new() -> Self {
        let mut registers = [0; 256];
        (registers[DRIVER_OUTPUT], registers[ENTRY_MODE]) = (0x0015, 0x0030);
        (registers[COLUMN_WINDOW], registers[ROW_WINDOW]) = (0x8300, 0xAF00);
        Self { registers, index: 0, address: [0; 2], pixels_in_burst: 0 }
    }

    fn bit(&self, register: usize, bit: u32) -> bool {
        self.registers[register] >> bit & 1 == 1
    }

    /// The oscillator runs, the amplifiers (AP) are on, nothing sleeps, and PON and VCOMG are set.
    fn is_powered(&self) -> bool {
        let power = self.registers[POWER_1];
        self.bit(OSCILLATOR, 0)
            && power & 0x1C != 0
            && power & 3 == 0
            && self.bit(POWER_4, 4)
            && self.bit(POWER_5, 13)
    }

    /// The first and last column (axis 0) or row (axis 1).
    fn window(&self, axis: usize) -> (u32, u32) {
        let [last, first] = self.registers[COLUMN_WINDOW + axis].to_be_bytes();
        (first.into(), last.into())
    }

    /// Steps along one axis, and tells whether it wrapped.
    fn step(&mut self, axis: usize) -> bool {
        let (first, last) = self.window(axis);
        let (from, to, by) = if self.bit(ENTRY_MODE, 4 + axis as u32) {
            (first, last, 1)
        } else {
            (last, first, -1)
        };
        let wraps = self.address[axis] == to;
        self.address[axis] = if wraps { from } else { self.address[axis].wrapping_add_signed(by) };
        wraps
    }

    fn write_pixel(
        &mut self,
        color: u16,
        screen: &mut Screen,
        now: Femtos,
        violations: &mut Violations,
    ) {
        let [column, row] = self.address;
        if (0..2)
            .any(|axis| !(self.window(axis).0..=self.window(axis).1).contains(&self.address[axis]))
        {
            violations.add_at(
                "RAM window",
                now,
                &format!("column {column}, row {row} is outside the window"),
            );
        }
        let group_start = if self.bit(ENTRY_MODE, 4) { 0 } else { GROUP_PX - 1 };
        if self.is_fast()
            && self.pixels_in_burst == 0
            && (column % GROUP_PX != group_start || self.bit(ENTRY_MODE, 3))
        {
            violations.add_at(
                "high-speed groups",
                now,
                &format!("a burst starts in column {column}, or runs down a column"),
            );
        }
        self.pixels_in_burst += 1;
        screen.write(column, row, color, now, violations);
        let first_axis = usize::from(self.bit(ENTRY_MODE, 3));
        screen.is_window_filled = self.step(first_axis) && self.step(1 - first_axis);
    }
}

impl Controller for Hd66773r {
    fn reset(&mut self) {
        *self = Self::new();
    }

    fn command(&mut self, word: u16, now: Femtos, violations: &mut Violations) {
        if !std::mem::take(&mut self.pixels_in_burst).is_multiple_of(GROUP_PX) && self.is_fast() {
            violations.add_at("high-speed groups", now, "a burst ends inside a group");
        }
        self.index = usize::from(word & 0x7F);
    }

    fn data(&mut self, word: u16, screen: &mut Screen, now: Femtos, violations: &mut Violations) {
        match self.index {
            RAM_DATA => return self.write_pixel(word, screen, now, violations),
            RAM_ADDRESS => self.address = [u32::from(word & 0xFF), u32::from(word >> 8)],
            index => self.registers[index] = word,
        }
        if self.registers[DISPLAY] & 3 != 0 && !self.is_powered() {
            violations.add_at(
                "display power",
                now,
                "the display is on without its oscillator and supplies",
            );
        }
    }

    fn takes_pixels(&self) -> bool {
        self.index == RAM_DATA
    }

    fn is_fast(&self) -> bool {
        self.bit(ENTRY_MODE, 9)
    }

    /// The LCD is taken to be wired as other modules' is: upright with SS, BGR and REV set.
    fn picture(&self, screen: &Screen) -> Option<RgbImage> {
        let view = View {
            mirrors_columns: !self.bit(DRIVER_OUTPUT, 8),
            mirrors_rows: self.bit(DRIVER_OUTPUT, 9),
            swaps_red_blue: !self.bit(ENTRY_MODE, 12),
            inverts: !self.bit(DISPLAY, 2),
        };
        let driven_lines = 8 * (u32::from(self.registers[DRIVER_OUTPUT] & 31) + 1);
        let is_on = self.is_powered() && self.registers[DISPLAY] & 0x33 == 0x33;
        is_on.then(|| screen.picture(&view)).filter(|picture| driven_lines >= picture.height())
    }
}
