//! A virtual MCU-bus panel: the bus's timing in front of a controller with its own RAM.

mod answers;
mod dcs;
mod hd66773r;
mod port;
mod screen;

use crate::backlight::Backlight;
use crate::time::Femtos;
use crate::violation::Violations;
use answers::Answers;
use anyhow::{Result, bail};
use image::RgbImage;
use port::{BusPort, Event};
use screen::Screen;
use tftgen_constraints::internal::bus_panel::bits::BACKLIGHT;
use tftgen_constraints::internal::{BusSpec, Controller as Kind};
use tftgen_constraints::{BusMode, Panel};

/// A controller's command set. It is given whole commands and parameters.
trait Controller {
    fn reset(&mut self);
    fn command(&mut self, word: u16, now: Femtos, violations: &mut Violations);
    fn data(&mut self, word: u16, screen: &mut Screen, now: Femtos, violations: &mut Violations);
    /// Whether the next data is a pixel.
    fn takes_pixels(&self) -> bool;
    /// Whether a pixel may come at the high-speed rate.
    fn is_fast(&self) -> bool;
    /// What the screen shows, if the display is properly on.
    fn picture(&self, screen: &Screen) -> Option<RgbImage>;
}

pub struct BusPanel {
    levels: u64,
    port: BusPort,
    controller: Box<dyn Controller>,
    answers: Answers,
    screen: Screen,
    backlight: Backlight,
    register_bits: u8,
    /// The first half of a word on an 8-bit bus, and whether it was data.
    high_byte: Option<(u16, bool)>,
    low_byte_to_read: Option<u16>,
    wants_frame: bool,
    frame: Option<RgbImage>,
    /// When the window was last filled, and the time before.
    filled: [Option<Femtos>; 2],
}

impl BusPanel {
    pub fn new(panel: &Panel, spec: &BusSpec) -> Result<Self> {
        let controller: Box<dyn Controller> = match spec.controller {
            Some(Kind::Hd66773r) => Box::new(hd66773r::Hd66773r::new()),
            Some(Kind::Dcs) => Box::new(dcs::Dcs::new(&spec.ram)),
            None => bail!(
                "{}: `sim` needs `bus.controller`, which is hd66773r or dcs; `build` works without it",
                panel.origin
            ),
        };
        Ok(Self {
            levels: 0,
            port: BusPort::new(spec),
            controller,
            answers: Answers::new(spec),
            screen: Screen::new(panel, &spec.ram),
            backlight: Backlight::new(panel.electrical.backlight_pwm_hz),
            register_bits: spec.register_bits,
            high_byte: None,
            low_byte_to_read: None,
            wants_frame: false,
            frame: None,
            filled: [None; 2],
        })
    }

    /// Swaps the controller for a compatible one that has another ID.
    pub fn fit_clone(&mut self, id: u16) {
        self.answers.replace_all(id);
    }

    /// What it puts on the data lines.
    pub fn drives(&self, now: Femtos) -> u64 {
        self.port.drives(now)
    }

    #[inline]
    pub fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        let changed = levels ^ self.levels;
        if changed != 0 {
            self.levels = levels;
            self.change(now, changed, violations);
        }
    }

    pub(crate) fn tie_backlight_on(&mut self) {
        self.levels |= BACKLIGHT;
        self.backlight.tie_on();
    }

    fn change(&mut self, now: Femtos, changed: u64, violations: &mut Violations) {
        let was_lit = self.backlight.is_lit(now);
        if changed & BACKLIGHT != 0 {
            self.backlight.toggle(now, violations);
        }
        let is_fast = self.controller.is_fast() && self.controller.takes_pixels();
        match self.port.observe(now, self.levels, changed, is_fast, violations) {
            Some(Event::Reset) => {
                self.controller.reset();
                self.answers.reset();
                (self.high_byte, self.low_byte_to_read, self.filled) = (None, None, [None; 2]);
            }
            Some(Event::Write(mode, is_data, word)) => {
                self.write(mode, is_data, word, now, violations)
            }
            Some(Event::Read(mode)) => {
                let answer = self.read(mode);
                self.port.answer(answer);
            }
            None => {}
        }
        if !was_lit && self.backlight.is_high && self.picture().is_none() {
            violations.add_at("backlight order", now, "the backlight comes on before the display");
        }
    }

    fn write(
        &mut self,
        mode: BusMode,
        is_data: bool,
        mut word: u16,
        now: Femtos,
        violations: &mut Violations,
    ) {
        let is_pixel = is_data && self.controller.takes_pixels();
        let earlier = self.high_byte.take();
        if earlier.is_some_and(|(_, was_data)| was_data != is_data) {
            violations.add_at("byte pairs", now, "RS changes between the two bytes of a word");
        }
        if mode.data_bits() == 8 && (is_pixel || self.register_bits == 16) {
            let Some((high_byte, _)) = earlier.filter(|(_, was_data)| *was_data == is_data) else {
                self.high_byte = Some((word, is_data));
                return;
            };
            word |= high_byte << 8;
        }
        if is_data {
            self.controller.data(word, &mut self.screen, now, violations);
        } else {
            self.controller.command(word, now, violations);
            self.answers.command(word);
        }
        if std::mem::take(&mut self.screen.is_window_filled) {
            self.filled = [Some(now), self.filled[0]];
            if self.wants_frame && self.backlight.is_lit(now) {
                self.frame = self.picture();
            }
        }
    }

    fn read(&mut self, mode: BusMode) -> u16 {
        if let Some(low_byte) = self.low_byte_to_read.take() {
            return low_byte;
        }
        let word = self.answers.read();
        if mode.data_bits() < self.register_bits {
            self.low_byte_to_read = Some(word & 0xFF);
            return word >> 8;
        }
        word
    }

    /// What the screen shows now, lit or not, if the display is properly on.
    pub fn picture(&self) -> Option<RgbImage> {
        self.controller.picture(&self.screen)
    }

    pub fn backlight(&self) -> &Backlight {
        &self.backlight
    }

    pub fn want_frame(&mut self) {
        (self.wants_frame, self.frame) = (true, None);
    }

    pub fn take_frame(&mut self) -> Option<RgbImage> {
        self.wants_frame &= self.frame.is_none();
        self.frame.take()
    }

    /// The time between the last two fillings of the window.
    pub fn frame_time(&self) -> Option<Femtos> {
        Some(self.filled[0]? - self.filled[1]?)
    }
}
