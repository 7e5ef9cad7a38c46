//! A virtual microcontroller or PC at the FPGA's host pins.

mod own_pace;
mod replay;
mod spi;

pub use spi::SpiHabits;

use own_pace::OwnPace;

use crate::board::Rig;
use crate::chips::SerialListener;
use crate::framing;
use crate::replay_reads::ReplayReads;
use crate::time::{Femtos, US, from_ns, period_of};
use tftgen_constraints::internal::parallel_host::bits::{
    DATA, DRIVEN, IS_DATA, READ, RESET, SELECT, WRITE,
};
use tftgen_constraints::internal::serial_host::bits::SERIAL_IN;
use tftgen_constraints::internal::spi_host;
use tftgen_constraints::internal::{
    CONFIGURATION_MS, HOST_CYCLE_NS, HOST_SETUP_HOLD_NS, HostClock, HostPlan, ROUND_TRIP_NS,
};
use tftgen_constraints::{BusMode, HostSignal};

/// An ILI9341's ID read: the strobe, how long before its end the host looks, and the rest before the next.
const READ_ACTIVE_NS: f64 = 45.0;
const READ_SETUP_NS: f64 = 5.0;
const READ_IDLE_NS: f64 = 90.0;
const SELECT_SETUP_NS: f64 = 5.0;

/// A parallel host's write cycle, or the time of an SPI byte.
#[derive(Clone, Copy)]
pub struct HostTiming {
    pub cycle_ns: f64,
    /// Data, D/C and CS are right for just this long on each side of the strobe's edge.
    pub setup_hold_ns: f64,
}

impl HostTiming {
    /// The fastest that the bridge promises to take.
    pub const FASTEST: Self = Self { cycle_ns: HOST_CYCLE_NS, setup_hold_ns: HOST_SETUP_HOLD_NS };
}

/// How soon a host reads after the end of a command, and how fast.
#[derive(Clone, Copy, Default)]
pub struct ReadPacing {
    /// Where no dummy read gives the answer time.
    pub answer_delay_ns: f64,
    pub pixel_delay_ns: f64,
    /// Of a pixel's reads, and of every SPI read.
    pub cycle_ns: f64,
}

pub struct VirtualHost {
    pub rig: Rig,
    pub timing: HostTiming,
    pub pacing: ReadPacing,
    pub baud: f64,
    /// With neither of these, it is on the serial port.
    bus: Option<BusMode>,
    pub spi: Option<SpiHabits>,
    has_chip_select: bool,
    has_dummy_read: bool,
    can_read: bool,
    /// When the last write took effect at the pins.
    strobed_at: Femtos,
    /// The last command, when it ended, and the reads since.
    opcode: u8,
    commanded_at: Femtos,
    reads: u32,
    replay_reads: ReplayReads,
    own_pace: Box<OwnPace>,
    /// How often it has paused before a read, and for how long at most.
    pauses: u64,
    longest_pause: Femtos,
    /// What CS has taken of the first SPI bit's time.
    deselected_for: Femtos,
    /// A console takes bytes with no framing.
    sends_text: bool,
}

impl VirtualHost {
    /// It keeps the firmware's clocks if `plan` has them. Otherwise it goes as fast as is safe for
    /// any traffic, and pauses before a read for as long as that needs.
    pub fn new(mut rig: Rig, plan: &HostPlan) -> Self {
        let bus = plan.host.bus();
        if bus.is_some_and(BusMode::is_6800) {
            rig.drive_host(WRITE, 0);
        }
        let spi_cycle_ns = plan.spi.map(|spi| 8e9 / spi.read_hz);
        let pacing = ReadPacing {
            answer_delay_ns: plan.answer_delay_ns,
            pixel_delay_ns: plan.read_back.map_or(0.0, |reads| reads.delay_ns),
            cycle_ns: (spi_cycle_ns.or(plan.read_back.map(|reads| reads.cycle_ns)))
                .unwrap_or(READ_ACTIVE_NS + READ_IDLE_NS),
        };
        let spi_byte_ns = plan.spi.map(|spi| 8e9 / spi.write_hz);
        let safe_cycle_ns = spi_byte_ns.or(plan.write_cycle_ns()).unwrap_or(HOST_CYCLE_NS);
        let clocks_per_word = if plan.spi.is_some() { 8.0 } else { 1.0 };
        let word_ns = |clock: &HostClock| clocks_per_word * 1e9 / clock.hz;
        let cycle_ns = plan.write_clock.as_ref().map_or(safe_cycle_ns, word_ns);
        let unpaused = |clock| ReadPacing { cycle_ns: word_ns(clock), ..ReadPacing::default() };
        Self {
            timing: HostTiming { cycle_ns, ..HostTiming::FASTEST },
            pacing: plan.read_clock.as_ref().map_or(pacing, unpaused),
            own_pace: Box::new(OwnPace::of(plan)),
            bus,
            spi: plan.spi.map(|_| SpiHabits::default()),
            has_chip_select: plan.has(HostSignal::ChipSelect),
            has_dummy_read: !plan.is_ssd1963(),
            can_read: plan.has(HostSignal::Read),
            sends_text: false,
            ..Self::of_console(rig, plan.baud)
        }
    }

    pub fn of_console(rig: Rig, baud: u32) -> Self {
        Self {
            rig,
            timing: HostTiming::FASTEST,
            pacing: ReadPacing::default(),
            baud: baud.into(),
            bus: None,
            spi: None,
            has_chip_select: false,
            has_dummy_read: false,
            can_read: false,
            strobed_at: 0,
            opcode: 0,
            commanded_at: 0,
            reads: 0,
            replay_reads: ReplayReads::default(),
            own_pace: Box::default(),
            pauses: 0,
            longest_pause: 0,
            deselected_for: 0,
            sends_text: true,
        }
    }

    /// Waits until the time after power-up that `plan` states. The rig starts already configured.
    pub fn wait_for_bridge(&mut self, plan: &HostPlan) {
        let ready = from_ns((f64::from(plan.ready_ms) - CONFIGURATION_MS) * 1e6);
        self.rig.run_for(ready.saturating_sub(self.rig.now()));
    }

    /// The width of a write.
    pub fn data_bits(&self) -> u8 {
        self.bus.map_or(8, BusMode::data_bits)
    }

    pub fn write(&mut self, is_data: bool, word: u16) {
        match (self.bus, self.spi) {
            (Some(bus), _) => self.strobe(bus, u64::from(word) | if is_data { IS_DATA } else { 0 }),
            (None, Some(habits)) => self.write_spi(habits, is_data, word as u8),
            (None, None) if self.sends_text => self.send_serial(&[word as u8]),
            (None, None) => {
                let mut stream = Vec::new();
                if is_data {
                    framing::push_data(&mut stream, word as u8)
                } else {
                    framing::push_command(&mut stream, word as u8)
                }
                self.send_serial(&stream);
                self.strobed_at = self.rig.now();
            }
        }
        if !is_data {
            (self.opcode, self.commanded_at, self.reads) = (word as u8, self.strobed_at, 0);
        }
    }

    pub fn command(&mut self, opcode: u8, parameters: &[u8]) {
        self.write(false, opcode.into());
        parameters.iter().for_each(|&byte| self.write(true, byte.into()));
    }

    /// A write to another device on the same bus.
    pub fn write_elsewhere(&mut self, word: u16) {
        if let Some(bus) = self.bus {
            self.strobe(bus, u64::from(word) | SELECT);
        }
    }

    /// Outside the setup and hold window every line has the wrong level.
    fn strobe(&mut self, bus: BusMode, levels: u64) {
        let lines = DATA | IS_DATA | SELECT;
        let half_cycle = from_ns(self.timing.cycle_ns / 2.0);
        let window = from_ns(self.timing.setup_hold_ns).min(half_cycle);
        let active = if bus.is_6800() { WRITE } else { 0 };
        if bus.is_6800() {
            self.rig.drive_host(READ, 0);
        }
        for (mask, levels, wait) in [
            (WRITE, active, half_cycle - window),
            (lines, levels, window),
            (WRITE, !active, window),
            (lines, !levels | SELECT, half_cycle - window),
        ] {
            self.rig.drive_host(mask, levels);
            if mask == WRITE {
                self.strobed_at = self.rig.now();
            }
            self.rig.run_for(wait);
            if self.rig.host_levels() & DRIVEN != 0 {
                self.rig.violations.add_at(
                    "host contention",
                    self.rig.now(),
                    "the FPGA drives the data lines during a write",
                );
            }
        }
    }

    /// One read, as soon as the pacing allows, or None if nothing answers.
    pub fn read(&mut self) -> Option<u16> {
        let reads_pixels = matches!(self.opcode, 0x2E | 0x3E);
        let is_dummy = self.has_dummy_read && self.reads == 0;
        let delay_ns = match (reads_pixels, is_dummy) {
            (true, false) => self.pacing.pixel_delay_ns,
            (false, _) if self.spi.is_some() || !self.has_dummy_read => self.pacing.answer_delay_ns,
            _ => 0.0,
        };
        let pause = (self.commanded_at + from_ns(delay_ns)).saturating_sub(self.rig.now());
        self.pauses += u64::from(pause > 0);
        self.longest_pause = self.longest_pause.max(pause);
        self.rig.run_for(pause);
        self.reads = self.reads.saturating_add(1);
        if let Some(habits) = self.spi {
            return self.read_spi(habits);
        }
        let Some(bus) = self.bus else {
            self.send_serial(&framing::READ);
            self.rig.run_for(12 * period_of(self.baud));
            return self.receive_serial().pop().map(u16::from);
        };
        let (strobe, active) = if bus.is_6800() { (WRITE, WRITE) } else { (READ, 0) };
        let cycle_ns = self.pacing.cycle_ns;
        let (active_ns, idle_ns) = match (&self.own_pace.read, reads_pixels) {
            (Some(_), _) => (cycle_ns / 2.0, cycle_ns / 2.0 - SELECT_SETUP_NS),
            (None, true) => (READ_ACTIVE_NS, cycle_ns - READ_ACTIVE_NS - SELECT_SETUP_NS),
            (None, false) => (READ_ACTIVE_NS, READ_IDLE_NS),
        };
        let look_ns = (active_ns - READ_SETUP_NS - ROUND_TRIP_NS).max(0.0);
        self.rig.drive_host(READ | IS_DATA | SELECT, READ | IS_DATA);
        self.rig.run_for(from_ns(SELECT_SETUP_NS));
        self.rig.drive_host(strobe, active);
        self.rig.run_for(from_ns(look_ns));
        let levels = self.rig.host_levels();
        self.rig.run_for(from_ns(active_ns - look_ns));
        self.rig.drive_host(strobe, !active);
        self.rig.run_for(from_ns(idle_ns.max(0.0)));
        self.rig.drive_host(SELECT, SELECT);
        (levels & DRIVEN != 0).then_some((levels & DATA) as u16)
    }

    /// Pulses the reset line for the 10 µs that controllers ask.
    pub fn pulse_reset(&mut self) {
        let reset = if self.spi.is_some() { spi_host::bits::RESET } else { RESET };
        for level in [0, reset] {
            self.rig.drive_host(reset, level);
            self.rig.run_for(10 * US);
        }
    }

    /// Sends raw bytes back to back.
    pub fn send_serial(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            for bit in 0..10 {
                let is_high = (u16::from(byte) << 1 | 0x200) >> bit & 1 == 1;
                self.rig.drive_host(SERIAL_IN, if is_high { SERIAL_IN } else { 0 });
                self.rig.run_for(period_of(self.baud));
            }
        }
    }

    /// The bytes that have come whole since the last call.
    pub fn receive_serial(&mut self) -> Vec<u8> {
        let (bit_time, now) = (period_of(self.baud), self.rig.now());
        let Some(listener) = self.rig.device::<SerialListener>() else { return Vec::new() };
        let (bytes, are_stopped) = listener.take_bytes(now, bit_time);
        if !are_stopped {
            let problem = "the FPGA's line is low where the stop bit belongs";
            self.rig.violations.add_at("serial stop bit", now, problem);
        }
        bytes
    }
}
