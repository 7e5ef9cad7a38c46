//! A controller's RAM, and the part of it that is on the screen.

use crate::picture::widen;
use crate::time::Femtos;
use crate::violation::Violations;
use image::RgbImage;
use tftgen_constraints::Panel;
use tftgen_constraints::internal::RamLayout;

pub struct Screen {
    /// Set by the controller when its address counter wraps round the window.
    pub is_window_filled: bool,
    layout: RamLayout,
    width_px: u32,
    height_px: u32,
    ram: Vec<u16>,
}

/// How the controller is set to show its RAM.
#[derive(Default)]
pub struct View {
    pub mirrors_columns: bool,
    pub mirrors_rows: bool,
    pub swaps_red_blue: bool,
    pub inverts: bool,
}

impl Screen {
    /// The RAM starts as noise.
    pub fn new(panel: &Panel, layout: &RamLayout) -> Self {
        let ram = (0..layout.width_px * layout.height_px)
            .map(|index| (index.wrapping_mul(2_654_435_761) >> 11) as u16)
            .collect();
        Self {
            is_window_filled: false,
            layout: *layout,
            width_px: panel.width_px,
            height_px: panel.height_px,
            ram,
        }
    }

    pub fn write(
        &mut self,
        column: u32,
        row: u32,
        color: u16,
        now: Femtos,
        violations: &mut Violations,
    ) {
        let RamLayout { width_px, left_px, top_px, .. } = self.layout;
        if column.wrapping_sub(left_px) < self.width_px && row.wrapping_sub(top_px) < self.height_px
        {
            self.ram[(row * width_px + column) as usize] = color;
        } else {
            violations.add_at(
                "RAM margin",
                now,
                &format!("column {column}, row {row} is written and is off the panel"),
            );
        }
    }

    pub fn picture(&self, view: &View) -> RgbImage {
        let pixel = |index: u32| {
            let (x, y) = (index % self.width_px, index / self.width_px);
            let column =
                self.layout.left_px + if view.mirrors_columns { self.width_px - 1 - x } else { x };
            let row =
                self.layout.top_px + if view.mirrors_rows { self.height_px - 1 - y } else { y };
            let word = u32::from(self.ram[(row * self.layout.width_px + column) as usize])
                ^ if view.inverts { 0xFFFF } else { 0 };
            let (high, green, low) = (word >> 11, word >> 5 & 63, word & 31);
            let (red, blue) = if view.swaps_red_blue { (low, high) } else { (high, low) };
            red << 19 | green << 10 | blue << 3
        };
        widen(
            &(0..self.width_px * self.height_px).map(pixel).collect::<Vec<u32>>(),
            self.width_px,
            [5, 6, 5],
        )
    }
}
