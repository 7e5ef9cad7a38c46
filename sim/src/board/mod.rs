//! A board on the bench: the FPGA, its PLL, and the virtual devices at its pins.

mod connector;
mod harness;
mod pll;
mod poll_hook;
mod waves;

pub use harness::Chip;

use crate::chips::fitted;
use crate::device::Device;
use crate::model::{Model, Port};
use crate::panel::VirtualPanel;
use crate::time::{Femtos, US};
use crate::violation::Violations;
use crate::window::Keys;
use anyhow::Result;
use connector::{Connector, device_names};
use image::RgbImage;
use poll_hook::PollHook;
use std::any::Any;
use std::fs::File;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Fittings, Net, Target, Wire, board, bus_panel, rgb_panel};
use waves::{TRACED, Waves};

/// The PLL's lock time, from Lattice's datasheet, doubled.
const LOCK_TIME: Femtos = 100 * US;
/// How often devices are told the time, so that they notice a pin that has stopped.
const POLL_TIME: Femtos = 50 * US;

pub struct Rig {
    pub panel: VirtualPanel,
    pub violations: Violations,
    model: Model,
    clock: Port,
    locked: Port,
    connectors: Vec<Connector>,
    panel_pins: Connector,
    devices: Vec<(Connector, Box<dyn Device>)>,
    fittings: Fittings,
    now: Femtos,
    pll: pll::Clock,
    system_hz: f64,
    waves: Option<Waves>,
    poll_hook: Option<PollHook>,
    awaits_frame: bool,
    /// Whether the poll hook wants the frames too, and the last of them.
    copies_frames: bool,
    copied_frame: Option<RgbImage>,
}

impl Rig {
    /// Powers up `chip`, wired as `wires` say, and runs until the PLL has locked.
    /// `on_compile` is called first if the model is not in the cache.
    pub fn new(
        chip: &Chip,
        plan: &Plan,
        wires: &[Wire],
        mut panel: VirtualPanel,
        on_compile: &dyn Fn(),
    ) -> Result<Self> {
        if plan.is_backlight_always_on() {
            panel.tie_backlight_on();
        }
        let mut violations = Violations::default();
        let source = chip.on_board(plan, wires, &mut violations)?;
        if !source.is_cached() {
            on_compile();
        }
        let model = Model::load(&source)?;
        let fittings = &plan.board.fittings;
        let connector = |device| Connector::new(device, wires, &model);
        let devices = fitted(plan).into_iter().map(|(name, device)| (connector(name), device));
        let mut rig = Self {
            panel,
            violations,
            clock: model.port("pll_clock"),
            locked: model.port("pll_locked"),
            connectors: device_names(wires).into_iter().map(connector).collect(),
            panel_pins: connector("panel"),
            devices: devices.collect(),
            model,
            fittings: fittings.clone(),
            now: 0,
            pll: pll::Clock::default(),
            system_hz: 0.0,
            waves: None,
            poll_hook: None,
            awaits_frame: false,
            copies_frames: false,
            copied_frame: None,
        };
        // Every input of the host's has a pull-up, as have those of the user's Verilog.
        rig.drive_host(u64::MAX, u64::MAX);
        rig.press(Keys::default());
        let setting = rig.model.get(rig.model.port("pll_setting"));
        rig.system_hz = pll::output_hz(setting, fittings.oscillator_hz, &mut rig.violations)?;
        rig.set_clock_hz(rig.system_hz);
        rig.show_first_levels(wires);
        rig.run_for(LOCK_TIME);
        rig.set_locked(true);
        Ok(rig)
    }

    pub fn now(&self) -> Femtos {
        self.now
    }

    /// The frequency that the PLL's dividers give.
    pub fn system_hz(&self) -> f64 {
        self.system_hz
    }

    /// Lets the PLL drift, as it may without lock.
    pub fn set_clock_hz(&mut self, hz: f64) {
        self.pll.set_hz(hz);
    }

    pub fn set_locked(&mut self, is_locked: bool) {
        self.model.set(self.locked, is_locked.into());
    }

    pub fn set_button(&mut self, is_pressed: bool) {
        let is_high = is_pressed == self.fittings.button_active.is_high();
        let button = if is_high { board::bits::BUTTON } else { 0 };
        // The oscillator stays high, which shows that it reaches the PLL.
        self.drive(board::DEVICE, u64::MAX, button | board::bits::OSCILLATOR);
    }

    pub fn is_led_on(&self, led: Net) -> bool {
        (self.levels(led.device) & led.mask() != 0) == self.fittings.leds_active.is_high()
    }

    /// The first virtual device of this kind.
    pub fn device<D: Device>(&mut self) -> Option<&mut D> {
        self.devices
            .iter_mut()
            .find_map(|(_, device)| (device.as_mut() as &mut dyn Any).downcast_mut())
    }

    /// The levels that the FPGA gives a device.
    pub fn levels(&self, device: &str) -> u64 {
        self.connector(device).map_or(0, |pins| self.model.get(pins.levels))
    }

    /// Sets a device's pins in `mask`, now.
    pub fn drive(&mut self, device: &str, mask: u64, levels: u64) {
        let Some(Connector { drives, .. }) = self.connector(device) else { return };
        self.model.set(drives, (self.model.get(drives) & !mask) | (levels & mask));
        self.model.eval();
        self.record();
    }

    pub fn host_levels(&self) -> u64 {
        self.levels("host")
    }

    pub fn drive_host(&mut self, mask: u64, levels: u64) {
        self.drive("host", mask, levels);
    }

    /// Starts a VCD of the pins.
    pub fn record_waves(&mut self, file: File, wires: &[Wire]) -> Result<()> {
        self.waves = Some(Waves::create(file, wires)?);
        Ok(())
    }

    pub fn finish_waves(&mut self) -> Result<()> {
        Ok(self.waves.take().map_or(Ok(()), Waves::finish)?)
    }

    pub fn run_for(&mut self, duration: Femtos) {
        let end = self.now + duration;
        while self.now < end {
            let poll = (self.now / POLL_TIME + 1) * POLL_TIME;
            self.run_until(end.min(poll));
            if self.now == poll {
                self.panel.poll(self.now, &mut self.violations);
                for (_, device) in &mut self.devices {
                    device.poll(self.now, &mut self.violations);
                }
                if poll.is_multiple_of(pll::DUTY_TIME) {
                    self.change_duty();
                }
                self.run_hook();
            }
        }
    }

    /// Runs until the panel has shown a whole frame, lit, that began after this call or the last.
    pub fn next_frame(&mut self, patience: Femtos) -> Option<RgbImage> {
        let deadline = self.now + patience;
        self.panel.want_frame(self.now);
        self.awaits_frame = true;
        let mut frame = None;
        while frame.is_none() && self.now < deadline {
            self.run_for(2 * US);
            frame = self.panel.take_frame();
        }
        self.awaits_frame = false;
        self.copied_frame = frame.as_ref().filter(|_| self.copies_frames).cloned();
        frame
    }

    /// Clocks the bare model with no device looking, to measure what the devices cost.
    pub fn free_run(&mut self, duration: Femtos) -> Result<()> {
        self.model.free_run(self.clock, duration / self.pll.period() * 2)
    }

    /// Shows each device its pins as they are before the first clock edge.
    fn show_first_levels(&mut self, wires: &[Wire]) {
        for (pins, device) in &mut self.devices {
            device.configured(self.model.get(pins.levels), &mut self.violations);
        }
        let levels = self.model.get(self.panel_pins.levels);
        let mut selects = [bus_panel::SELECT, rgb_panel::SPI_SELECT].into_iter();
        let is_driven = |net: Net| {
            wires
                .iter()
                .any(|wire| wire.role == Some(net) && matches!(wire.target, Target::Fpga { .. }))
        };
        if selects.any(|select| is_driven(select) && levels & select.mask() == 0) {
            self.violations.add_at("panel select", 0, "it is low before the design runs");
        }
    }

    fn change_duty(&mut self) {
        self.pll.exchange_halves();
        if let VirtualPanel::Rgb(panel) = &mut self.panel {
            panel.excuse_cycle();
        }
    }

    fn connector(&self, device: &str) -> Option<Connector> {
        self.connectors.iter().find(|pins| pins.device == device).copied()
    }

    fn run_until(&mut self, end: Femtos) {
        while self.pll.next_edge <= end {
            self.now = self.pll.toggle();
            let Self { now, model, violations, .. } = self;
            if let Some(levels) = self.panel.drives(*now) {
                model.set(self.panel_pins.drives, levels);
            }
            for (pins, device) in &mut self.devices {
                if let Some(levels) = device.drives(*now) {
                    model.set(pins.drives, levels);
                }
            }
            model.set(self.clock, self.pll.is_high.into());
            model.eval();
            self.panel.observe(*now, model.get(self.panel_pins.levels), violations);
            for (pins, device) in &mut self.devices {
                device.observe(*now, model.get(pins.levels), violations);
            }
            self.record();
        }
        self.now = end;
    }

    #[inline]
    fn record(&mut self) {
        if self.waves.is_some() {
            self.record_levels();
        }
    }

    fn record_levels(&mut self) {
        let levels =
            TRACED.map(|name| self.connector(name).map_or(0, |pins| pins.on_wires(&self.model)));
        if let Some(waves) = &mut self.waves {
            waves.record(self.now, levels, [self.panel.traced_pins(self.awaits_frame), u64::MAX]);
        }
    }
}
