//! A DCS controller with a frame store, as `docs/bridge.md` defines it.

use super::rescale;
use image::{Rgb, RgbImage};
use tftgen_constraints::Plan;

pub struct ReferenceBridge {
    is_wide: bool,
    is_portrait: bool,
    madctl_mask: u8,
    /// The host's frame at MADCTL 00.
    size_px: [u32; 2],
    panel_px: [u32; 2],
    scale: u32,
    stored_bits: [u32; 3],
    stored: Vec<[u32; 3]>,
    cursor: [u32; 2],
    command: u8,
    bytes: Vec<u8>,
    settings: Settings,
}

struct Settings {
    madctl: u8,
    pixel_bits: u32,
    window: [(u32, u32); 2],
    is_inverted: bool,
    /// The top and the height of the scroll area.
    scroll_area: (u32, u32),
    scroll_start: Option<u32>,
}

impl Settings {
    fn after_reset([width_px, height_px]: [u32; 2]) -> Self {
        Self {
            madctl: 0,
            pixel_bits: 18,
            window: [(0, width_px - 1), (0, height_px - 1)],
            is_inverted: false,
            scroll_area: (0, height_px),
            scroll_start: None,
        }
    }
}

impl ReferenceBridge {
    pub fn new(plan: &Plan) -> Self {
        let host = plan.host.as_ref().unwrap();
        let size_px = [host.width_px, host.height_px];
        Self {
            is_wide: host.host.bus().is_some_and(|bus| bus.data_bits() == 16),
            is_portrait: host.portrait,
            madctl_mask: host.madctl_mask,
            size_px,
            panel_px: [plan.panel.width_px, plan.panel.height_px],
            scale: plan.store().map_or(1, |store| store.scale),
            stored_bits: plan.store().map_or([5, 6, 5], |store| store.depth.channel_bits()),
            stored: vec![[0; 3]; (size_px[0] * size_px[1]) as usize],
            cursor: [0; 2],
            command: 0,
            bytes: Vec::new(),
            settings: Settings::after_reset(size_px),
        }
    }

    pub fn write(&mut self, is_data: bool, word: u16) {
        if !is_data {
            self.begin(word as u8);
        } else if matches!(self.command, 0x2C | 0x3C) {
            word.to_be_bytes()[usize::from(!self.is_wide)..]
                .iter()
                .for_each(|&byte| self.pixel_byte(byte));
        } else {
            self.parameter(word as u8);
        }
    }

    fn begin(&mut self, command: u8) {
        self.command = command;
        self.bytes.clear();
        match command {
            0x01 => self.settings = Settings::after_reset(self.size_px),
            0x13 => self.settings.scroll_start = None,
            0x20 | 0x21 => self.settings.is_inverted = command == 0x21,
            0x2C => self.cursor = self.settings.window.map(|(first, _)| first),
            _ => {}
        }
    }

    fn parameter(&mut self, byte: u8) {
        self.bytes.push(byte);
        let number =
            |at: usize| u32::from(u16::from_be_bytes([self.bytes[at], self.bytes[at + 1]]));
        match (self.command, self.bytes.len()) {
            (0x2A, 4) => self.settings.window[0] = (number(0), number(2)),
            (0x2B, 4) => self.settings.window[1] = (number(0), number(2)),
            (0x33, 6) => self.settings.scroll_area = (number(0), number(2)),
            (0x37, 2) => self.settings.scroll_start = Some(number(0)),
            (0x36, 1) => self.settings.madctl = byte,
            (0x3A, 1) if byte & 7 >= 5 => {
                self.settings.pixel_bits = [16, 18, 24][usize::from(byte & 7) - 5]
            }
            _ => {}
        }
    }

    fn pixel_byte(&mut self, byte: u8) {
        self.bytes.push(byte);
        let bytes: Vec<u32> = self.bytes.iter().map(|&byte| byte.into()).collect();
        let (codes, bits) = match (self.settings.pixel_bits, &bytes[..]) {
            (16, &[high, low]) => ([high >> 3, (high & 7) << 3 | low >> 5, low & 31], [5, 6, 5]),
            (18, &[red, green, blue]) => ([red >> 2, green >> 2, blue >> 2], [6; 3]),
            (24, &[red, green, blue]) => ([red, green, blue], [8; 3]),
            _ => return,
        };
        self.bytes.clear();
        let madctl = self.settings.madctl ^ self.madctl_mask;
        let from = if madctl & 0x08 != 0 { [2, 1, 0] } else { [0, 1, 2] };
        let color = [0, 1, 2].map(|c| rescale(codes[from[c]], bits[from[c]], self.stored_bits[c]));
        let [width_px, height_px] = self.size_px;
        let [x, y] =
            if madctl & 0x20 != 0 { [self.cursor[1], self.cursor[0]] } else { self.cursor };
        if x < width_px && y < height_px {
            let x = if madctl & 0x40 != 0 { width_px - 1 - x } else { x };
            let y = if madctl & 0x80 != 0 { height_px - 1 - y } else { y };
            self.stored[(y * width_px + x) as usize] = color;
        }
        for (place, (first, last)) in self.cursor.iter_mut().zip(self.settings.window) {
            if *place < last {
                *place += 1;
                break;
            }
            *place = first;
        }
    }

    /// What a panel shows that has at least the store's bits.
    pub fn picture(&self) -> RgbImage {
        let [width_px, height_px] = self.size_px;
        let (top, rows) = self.settings.scroll_area;
        let start = self
            .settings
            .scroll_start
            .filter(|start| top + rows <= height_px && (top..top + rows).contains(start));
        RgbImage::from_fn(self.panel_px[0], self.panel_px[1], |x, y| {
            let (x, y) = (x / self.scale, y / self.scale);
            let (column, row) =
                if self.is_portrait { ((width_px - 1).wrapping_sub(y), x) } else { (x, y) };
            if column >= width_px || row >= height_px {
                return Rgb([0; 3]);
            }
            let row = match start {
                Some(start) if (top..top + rows).contains(&row) => {
                    top + (row - top + start - top) % rows
                }
                _ => row,
            };
            let codes = self.stored[(row * width_px + column) as usize];
            Rgb([0, 1, 2].map(|c| {
                rescale(codes[c], self.stored_bits[c], 8) as u8
                    ^ if self.settings.is_inverted { 255 } else { 0 }
            }))
        })
    }
}
