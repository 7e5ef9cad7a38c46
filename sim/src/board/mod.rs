//! A board on the bench: the FPGA, its PLL, and the virtual devices at its pins.

mod harness;
mod pll;
mod waves;

pub use harness::Chip;

use crate::model::{Model, Port};
use crate::panel::VirtualPanel;
use crate::pins::{self, Device};
use crate::sram::VirtualSram;
use crate::time::{Femtos, US, period_of};
use crate::violation::Violations;
use anyhow::Result;
use image::RgbImage;
use std::collections::VecDeque;
use std::fs::File;
use tftgen_constraints::internal::{Fittings, Led, Net, Wire};
use waves::Waves;

/// The PLL's lock time, from Lattice's datasheet, doubled.
const LOCK_TIME: Femtos = 100 * US;
/// How often devices are told the time, so that they notice a pin that has stopped.
const POLL_TIME: Femtos = 50 * US;

pub struct Rig {
    pub panel: VirtualPanel,
    pub sram: Option<VirtualSram>,
    pub violations: Violations,
    model: Model,
    clock: Port,
    locked: Port,
    levels: [Port; 4],
    drives: [Port; 4],
    fittings: Fittings,
    now: Femtos,
    next_edge: Femtos,
    half_period: Femtos,
    system_hz: f64,
    is_clock_high: bool,
    /// The times at which the serial output changed, until a host takes them.
    pub(crate) serial_edges: VecDeque<Femtos>,
    has_serial: bool,
    is_serial_high: bool,
    waves: Option<Waves>,
}

impl Rig {
    /// Powers up `chip`, wired as `wires` say, and runs until the PLL has locked.
    /// `on_compile` is called first if the model is not in the cache.
    pub fn new(
        chip: &Chip,
        wires: &[Wire],
        fittings: &Fittings,
        panel: VirtualPanel,
        on_compile: &dyn Fn(),
    ) -> Result<Self> {
        let mut violations = Violations::default();
        let source = chip.on_board(wires, &mut violations)?;
        if !source.is_cached() {
            on_compile();
        }
        let model = Model::load(&source)?;
        let has = |net| wires.iter().any(|wire| wire.role == Some(net));
        let ports =
            |kind| Device::ALL.map(|device| model.port(&format!("{}_{kind}", device.name())));
        let mut rig = Self {
            panel,
            sram: fittings.sram.as_ref().filter(|_| has(Net::SramWrite)).map(VirtualSram::new),
            violations,
            clock: model.port("pll_clock"),
            locked: model.port("pll_locked"),
            levels: ports("levels"),
            drives: ports("drives"),
            model,
            fittings: fittings.clone(),
            now: 0,
            next_edge: 0,
            half_period: 0,
            system_hz: 0.0,
            is_clock_high: false,
            serial_edges: VecDeque::new(),
            has_serial: has(Net::SerialOut),
            is_serial_high: true,
            waves: None,
        };
        // Every input of the host's has a pull-up.
        rig.model.set(rig.drives[Device::Host as usize], u64::MAX);
        rig.set_button(false);
        let setting = rig.model.get(rig.model.port("pll_setting"));
        rig.system_hz = pll::output_hz(setting, fittings.oscillator_hz, &mut rig.violations)?;
        rig.set_clock_hz(rig.system_hz);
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
        self.half_period = period_of(2.0 * hz);
    }

    pub fn set_locked(&mut self, is_locked: bool) {
        self.model.set(self.locked, is_locked.into());
    }

    pub fn set_button(&mut self, is_pressed: bool) {
        let button =
            if is_pressed == self.fittings.button_active.is_high() { pins::BUTTON } else { 0 };
        // The oscillator stays high, which shows that it reaches the PLL.
        self.model.set(self.drives[Device::Board as usize], button | pins::OSCILLATOR);
        self.model.eval();
    }

    pub fn is_led_on(&self, led: Led) -> bool {
        let is_high = self.levels_of(Device::Board) >> (pins::FIRST_LED + led as u32) & 1 == 1;
        is_high == self.fittings.leds_active.is_high()
    }

    /// The levels that the FPGA gives the host.
    pub fn host_levels(&self) -> u64 {
        self.levels_of(Device::Host)
    }

    /// Sets the host's pins in `mask`, now.
    pub fn drive_host(&mut self, mask: u64, levels: u64) {
        let port = self.drives[Device::Host as usize];
        self.model.set(port, (self.model.get(port) & !mask) | (levels & mask));
        self.model.eval();
        self.record();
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
            }
        }
    }

    /// Runs until the panel has shown a whole frame, lit, that began after this call or the last.
    pub fn next_frame(&mut self, patience: Femtos) -> Option<RgbImage> {
        let deadline = self.now + patience;
        self.panel.want_frame(self.now);
        while self.now < deadline {
            self.run_for(2 * US);
            if let Some(frame) = self.panel.take_frame() {
                return Some(frame);
            }
        }
        None
    }

    /// Clocks the bare model with no device looking, to measure what the devices cost.
    pub fn free_run(&mut self, duration: Femtos) -> Result<()> {
        self.model.free_run(self.clock, duration / self.half_period / 2 * 2)
    }

    fn levels_of(&self, device: Device) -> u64 {
        self.model.get(self.levels[device as usize])
    }

    fn run_until(&mut self, end: Femtos) {
        while self.next_edge <= end {
            self.now = self.next_edge;
            self.next_edge += self.half_period;
            self.is_clock_high = !self.is_clock_high;
            // The FPGA takes what a device drives only at rising edges.
            if self.is_clock_high {
                if let VirtualPanel::Bus(panel) = &self.panel {
                    self.model.set(self.drives[Device::Panel as usize], panel.drives(self.now));
                }
                if let Some(sram) = &self.sram {
                    self.model.set(self.drives[Device::Sram as usize], sram.drives(self.now));
                }
            }
            self.model.set(self.clock, self.is_clock_high.into());
            self.model.eval();
            self.panel.observe(self.now, self.levels_of(Device::Panel), &mut self.violations);
            if let Some(sram) = &mut self.sram {
                sram.observe(
                    self.now,
                    self.model.get(self.levels[Device::Sram as usize]),
                    &mut self.violations,
                );
            }
            if self.has_serial
                && (self.host_levels() & pins::SERIAL_OUT != 0) != self.is_serial_high
            {
                self.is_serial_high = !self.is_serial_high;
                self.serial_edges.push_back(self.now);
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
        let on_wires = |device: Device, from_fpga: u64| {
            let levels = self.levels_of(device);
            let from_fpga = from_fpga | if levels & pins::DRIVEN != 0 { pins::DATA } else { 0 };
            (levels & from_fpga) | (self.model.get(self.drives[device as usize]) & !from_fpga)
        };
        let (panel, shown) = match &self.panel {
            VirtualPanel::Bus(_) => (on_wires(Device::Panel, !pins::DATA), u64::MAX),
            VirtualPanel::Rgb(panel) if panel.is_capturing() => {
                (self.levels_of(Device::Panel), u64::MAX)
            }
            // The power-up's twenty frames of these would fill gigabytes.
            VirtualPanel::Rgb(_) => (self.levels_of(Device::Panel), !(pins::COLOR | pins::CLOCK)),
        };
        let host = on_wires(Device::Host, pins::TEAR | pins::SERIAL_OUT);
        if let Some(waves) = &mut self.waves {
            waves.record(self.now, [panel, host], [shown, u64::MAX]);
        }
    }
}
