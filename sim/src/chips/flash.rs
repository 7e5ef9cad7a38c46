//! A virtual SPI flash, which knows the wake-up and the dual-output read.

use crate::device::Device;
use crate::time::{Femtos, from_ns, period_of};
use crate::violation::Violations;
use tftgen_constraints::Board;
use tftgen_constraints::internal::flash::bits::{CLOCK, DRIVEN, IO0, IO1, SELECT};
use tftgen_constraints::internal::flash::{PULSE_LOSS_NS, round_trip_ns};
use tftgen_constraints::internal::{FlashSpec, SKEW_NS};

const WAKE_UP: u32 = 0xAB;
const READ_DUAL_OUTPUT: u32 = 0x3B;
/// The clocks at which a read's command, address and dummy byte end.
const COMMAND_END: u32 = 8;
const ADDRESS_END: u32 = 32;
const DUMMY_END: u32 = 40;
const ERASED: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    /// It is not selected, or ignores the rest of this command.
    None,
    Listen,
    WakeUp,
    Read,
}

/// The simulation has no delays, so each time is lengthened by its allowance for pads and wires.
struct Limits {
    period: Femtos,
    pulse: Femtos,
    answer: Femtos,
    setup: Femtos,
    hold: Femtos,
    select: Femtos,
    deselect: Femtos,
    wake: Femtos,
}

pub struct VirtualFlash {
    limits: Limits,
    size_bytes: usize,
    contents: Vec<u8>,
    is_asleep: bool,
    job: Job,
    /// Since the select.
    clocks: u32,
    heard: u32,
    /// The two bits that it puts out, and when they are good at the FPGA's register.
    answer: Option<(u64, Femtos)>,
    levels: u64,
    selected: Femtos,
    deselected: Femtos,
    woken: Option<Femtos>,
    rose: Option<Femtos>,
    fell: Femtos,
    data_changed: Femtos,
    sampled: Option<Femtos>,
}

impl VirtualFlash {
    /// It starts erased, and in deep power-down as the FPGA leaves it.
    pub fn new(board: &Board, spec: &FlashSpec) -> Self {
        let skewed = |time_ns| from_ns(time_ns + SKEW_NS);
        Self {
            limits: Limits {
                period: period_of(spec.most_hz),
                pulse: from_ns(spec.pulse_ns + PULSE_LOSS_NS),
                answer: from_ns(spec.valid_ns + round_trip_ns(board)),
                setup: skewed(spec.setup_ns),
                hold: skewed(spec.hold_ns),
                select: skewed(spec.select_ns),
                deselect: skewed(spec.deselect_ns),
                wake: skewed(spec.wake_us * 1e3),
            },
            size_bytes: spec.bytes as usize,
            contents: Vec::new(),
            is_asleep: true,
            job: Job::None,
            clocks: 0,
            heard: 0,
            answer: None,
            levels: SELECT,
            selected: 0,
            deselected: 0,
            woken: None,
            rose: None,
            fell: 0,
            data_changed: 0,
            sampled: None,
        }
    }

    /// Does what a programmer does: cuts off any read, writes `contents` from address 0, and sends
    /// the flash to sleep.
    pub fn program(&mut self, contents: &[u8]) {
        self.contents = contents.to_vec();
        (self.is_asleep, self.job, self.answer) = (true, Job::None, None);
    }

    fn select(&mut self, now: Femtos, violations: &mut Violations) {
        violations.require("flash deselect", self.deselected, now, self.limits.deselect);
        if let Some(woken) = self.woken {
            violations.require("flash wake-up", woken, now, self.limits.wake);
        }
        (self.job, self.clocks, self.selected, self.rose) = (Job::Listen, 0, now, None);
    }

    fn deselect(&mut self, now: Femtos, violations: &mut Violations) {
        if let Some(rose) = self.rose.take() {
            violations.require("flash select hold", rose, now, self.limits.select);
        }
        if self.job == Job::WakeUp {
            (self.is_asleep, self.woken) = (false, Some(now));
        }
        (self.job, self.answer, self.deselected) = (Job::None, None, now);
    }

    fn rise(&mut self, now: Femtos, violations: &mut Violations) {
        match self.rose.replace(now) {
            Some(rose) => {
                violations.require("flash clock period", rose, now, self.limits.period);
                violations.require("flash clock low", self.fell, now, self.limits.pulse);
            }
            None => {
                violations.require("flash select setup", self.selected, now, self.limits.select)
            }
        }
        self.clocks += 1;
        if self.job == Job::Listen || (self.job == Job::Read && self.clocks <= ADDRESS_END) {
            let settled = if self.levels & DRIVEN == 0 { now } else { self.data_changed };
            violations.require("flash data setup", settled, now, self.limits.setup);
            self.heard = self.heard << 1 | u32::from(self.levels & IO0 != 0);
            self.sampled = Some(now);
        }
        if self.job == Job::Listen && self.clocks == COMMAND_END {
            self.job = match self.heard & 0xFF {
                WAKE_UP => Job::WakeUp,
                READ_DUAL_OUTPUT if !self.is_asleep => Job::Read,
                command => {
                    let why = if self.is_asleep { "in deep power-down" } else { "as unknown" };
                    violations.add_at(
                        "flash command",
                        now,
                        &format!("{command:02X} is ignored {why}"),
                    );
                    Job::None
                }
            };
        }
    }

    fn fall(&mut self, now: Femtos, violations: &mut Violations) {
        if let Some(rose) = self.rose {
            violations.require("flash clock high", rose, now, self.limits.pulse);
        }
        self.fell = now;
        if self.job == Job::Read && self.clocks >= DUMMY_END {
            let pairs = (self.clocks - DUMMY_END) as usize;
            let address = ((self.heard & 0xFF_FFFF) as usize + pairs / 4) % self.size_bytes;
            let pair = self.contents.get(address).unwrap_or(&ERASED) >> (6 - 2 * (pairs % 4));
            let levels = u64::from(pair >> 1 & 1) * IO1 + u64::from(pair & 1) * IO0;
            self.answer = Some((levels, now + self.limits.answer));
        }
    }
}

impl Device for VirtualFlash {
    fn configured(&mut self, levels: u64, violations: &mut Violations) {
        if levels & SELECT == 0 {
            violations.add_at("flash select", 0, "it is low before the design runs");
        }
    }

    fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        let changed = levels ^ std::mem::replace(&mut self.levels, levels);
        if changed & (IO0 | DRIVEN) != 0 {
            self.data_changed = now;
            if let Some(sampled) = self.sampled {
                violations.require("flash data hold", sampled, now, self.limits.hold);
            }
        }
        if changed & !levels & SELECT != 0 {
            self.select(now, violations);
        }
        // An edge of the clock counts if the select was low before it or is after it.
        if changed & CLOCK != 0 && self.job != Job::None {
            if levels & CLOCK != 0 {
                self.rise(now, violations)
            } else {
                self.fall(now, violations)
            }
        }
        if levels & DRIVEN != 0 && self.answer.is_some() {
            violations.add_at("flash contention", now, "the FPGA and the flash both drive data");
        }
        if changed & levels & SELECT != 0 {
            self.deselect(now, violations);
        }
    }

    /// The answer once it is due, and its opposite before that. Lines that nobody drives are noise.
    fn drives(&mut self, now: Femtos) -> Option<u64> {
        Some(match self.answer {
            Some((levels, due)) if now >= due => levels,
            Some((levels, _)) => !levels,
            None => now.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32,
        })
    }
}
