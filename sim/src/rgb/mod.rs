//! A virtual RGB panel. It enforces every limit of the panel file, and rebuilds the picture.

mod driver_chip;
mod edges;
mod intervals;
mod power;
mod raster;
mod screen;
mod spi;

pub use raster::Measured;

use crate::backlight::Backlight;
use crate::time::{Femtos, US, to_hz};
use crate::violation::Violations;
use driver_chip::DriverChip;
use edges::{Edge, Edges};
use image::RgbImage;
use power::Power;
use raster::Raster;
use screen::Screen;
use tftgen_constraints::internal::RgbSpec;
use tftgen_constraints::internal::rgb_panel::bits;
use tftgen_constraints::{Depth, Panel};

pub struct RgbPanel {
    /// While this is there, every whole frame that is shown lit is added to it.
    pub recording: Option<Vec<RgbImage>>,
    levels: u64,
    edges: Edges,
    raster: Raster,
    power: Power,
    chip: Option<DriverChip>,
    screen: Screen,
    least_refresh_hz: f64,
    /// When the frame under way began, and whether it was lit then.
    frame_began: Option<(Femtos, bool)>,
    refresh_hz: Option<f64>,
    wanted_since: Option<Femtos>,
    frame: Option<RgbImage>,
}

impl RgbPanel {
    pub fn new(panel: &Panel, spec: &RgbSpec, wired: Depth) -> Self {
        let screen = Screen::new(panel, &spec.line, wired);
        Self {
            recording: None,
            levels: 0,
            edges: Edges::new(spec),
            raster: Raster::new(panel, spec, screen.line_clocks()),
            power: Power::new(panel, spec),
            chip: spec.spi.as_ref().map(|spi| DriverChip::new(panel, spi, &spec.power)),
            screen,
            least_refresh_hz: spec.min_refresh_hz,
            frame_began: None,
            refresh_hz: None,
            wanted_since: None,
            frame: None,
        }
    }

    #[inline]
    pub fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        let changed = levels ^ self.levels;
        if changed == 0 {
            return;
        }
        self.levels = levels;
        match self.edges.observe(now, levels, changed, violations) {
            Edge::None => {}
            Edge::Sample if self.raster.sample(levels, violations) => {
                self.begin_frame(now, violations)
            }
            Edge::Sample => {}
            Edge::AfterPause => self.clock_stopped(now, violations),
        }
        if changed & (bits::ENABLE | bits::BACKLIGHT) != 0 {
            self.power.observe(now, levels, changed, violations);
        }
        if changed & driver_chip::PINS != 0
            && let Some(chip) = &mut self.chip
        {
            chip.observe(now, levels, changed, violations);
            if !self.edges.is_running() {
                chip.check_asleep(now, violations);
            }
        }
    }

    pub fn poll(&mut self, now: Femtos, violations: &mut Violations) {
        if self.edges.has_stopped(now) {
            self.clock_stopped(now, violations);
        }
        self.power.check_scan(now, violations);
    }

    pub(crate) fn tie_backlight_on(&mut self) {
        self.levels |= bits::BACKLIGHT;
        self.power.backlight.tie_on();
    }

    /// The virtual PLL changes its duty, which lengthens one cycle as no real one would.
    pub(crate) fn excuse_cycle(&mut self) {
        self.edges.excuse_cycle();
    }

    fn clock_stopped(&mut self, now: Femtos, violations: &mut Violations) {
        self.power.clock_stopped(now, violations);
        self.chip.iter().for_each(|chip| chip.check_asleep(now, violations));
        self.raster.unlock();
        self.frame_began = None;
    }

    #[cold]
    fn begin_frame(&mut self, now: Femtos, violations: &mut Violations) {
        self.chip.iter_mut().for_each(DriverChip::frame_begins);
        let is_lit = self.power.frame_begins(now, self.levels, violations)
            && self.chip.as_ref().is_none_or(DriverChip::is_showing);
        if let Some((began, was_lit)) = self.frame_began.replace((now, is_lit)) {
            let refresh_hz = *self.refresh_hz.insert(to_hz(now - began));
            // The virtual PLL loses a little time with each change of its duty.
            if refresh_hz < self.least_refresh_hz * (1.0 - 1e-4) {
                let least_hz = self.least_refresh_hz;
                violations.add("refresh", || {
                    format!(
                        "{refresh_hz:.1} Hz, datasheet {least_hz} or more, frame {}",
                        self.raster.frame() - 1
                    )
                });
            }
            if let Some(frames) = self.recording.as_mut().filter(|_| was_lit && is_lit) {
                frames.push(self.screen.picture(self.raster.samples()));
            }
            // The slack lets one request follow another without missing a frame.
            if was_lit && is_lit && self.wanted_since.is_some_and(|since| since <= began + 2 * US) {
                let picture = self.screen.picture(self.raster.samples());
                if !self.power.is_still_starting(&picture) {
                    (self.wanted_since, self.frame) = (None, Some(picture));
                }
            }
        }
        self.raster.begin_picture(self.levels);
    }

    pub fn backlight(&self) -> &Backlight {
        &self.power.backlight
    }

    /// The chip that is set up over SPI, if the panel has one.
    pub fn driver_chip(&self) -> Option<&DriverChip> {
        self.chip.as_ref()
    }

    pub fn want_frame(&mut self, now: Femtos) {
        (self.wanted_since, self.frame) = (Some(now), None);
        self.power.expect_picture();
    }

    pub fn take_frame(&mut self) -> Option<RgbImage> {
        self.frame.take()
    }

    /// Whether the frame under way is one that was asked for.
    pub fn is_capturing(&self) -> bool {
        self.wanted_since.is_some() && self.frame_began.is_some_and(|(_, was_lit)| was_lit)
    }

    /// Whether its clock runs.
    pub fn is_clocked(&self) -> bool {
        self.edges.is_running()
    }

    pub fn pixel_clock_hz(&self) -> Option<f64> {
        self.edges.clock_hz()
    }

    pub fn refresh_hz(&self) -> Option<f64> {
        self.refresh_hz
    }

    /// The intervals that were counted last.
    pub fn measured(&self) -> Measured {
        self.raster.measured
    }
}
