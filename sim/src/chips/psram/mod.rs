//! A virtual APS6404L-3SQR QSPI PSRAM of the standard grade, by revision 2.3 of its datasheet.

mod commands;

use crate::device::Device;
use crate::time::{Femtos, NS, US, from_ns, to_ms, to_ns};
use crate::violation::Violations;
use commands::Commands;
use tftgen_constraints::internal::SKEW_NS;
use tftgen_constraints::internal::psram::bits::{CLOCK, DATA, DRIVEN, SELECT};

const POWER_UP: Femtos = 150 * US;
const RESET_TIME: Femtos = 50 * NS;
const LONGEST_SELECT: Femtos = 8 * US;
const SELECT_IDLE: Femtos = 18 * NS;
const SELECT_SETUP: Femtos = 25 * NS / 10;
const SELECT_HOLD: Femtos = 3 * NS;
/// For linear bursts: 84 MHz.
const CLOCK_PERIOD: Femtos = 119 * NS / 10;
const CLOCK_PULSE: Femtos = CLOCK_PERIOD * 45 / 100;
const DATA_SETUP: Femtos = 2 * NS;
const DATA_HOLD: Femtos = 2 * NS;
const ACCESS: Femtos = 55 * NS / 10;
const OUTPUT_HOLD: Femtos = 15 * NS / 10;
const RELEASE: Femtos = 55 * NS / 10;

/// A nibble that the chip puts out, and when it is right at the FPGA's register.
#[derive(Clone, Copy, Default)]
struct Answer {
    nibble: u8,
    from: Femtos,
    until: Femtos,
}

/// The simulation has no delays, so each time is lengthened by the allowance for pads and wires.
///
/// It is the slowest and the fastest chip at once: an answer is right only from the latest that it
/// may come until the earliest that it may go, and else is its opposite.
pub struct VirtualPsram {
    commands: Commands,
    skew: Femtos,
    round_trip: Femtos,
    levels: u64,
    select_changed: Femtos,
    reset_ended: Option<Femtos>,
    clock_changed: Femtos,
    /// The last rise in this select, and the shortest period so far.
    clock_rose: Option<Femtos>,
    period: Femtos,
    data_changed: Femtos,
    data_taken: Option<Femtos>,
    /// The one before the latest, and the latest.
    answers: [Answer; 2],
    /// It may drive the data lines until then.
    drives_until: Femtos,
}

impl VirtualPsram {
    /// It starts as noise. Odd chips start in QPI, as they do when only the FPGA was restarted.
    pub fn new(number: u32, round_trip_ns: f64) -> Self {
        Self {
            commands: Commands::new(number, number % 2 == 1),
            skew: from_ns(SKEW_NS),
            round_trip: from_ns(round_trip_ns),
            levels: SELECT,
            select_changed: 0,
            reset_ended: None,
            clock_changed: 0,
            clock_rose: None,
            period: US,
            data_changed: 0,
            data_taken: None,
            answers: [Answer::default(); 2],
            drives_until: 0,
        }
    }

    fn select(&mut self, now: Femtos, violations: &mut Violations) {
        violations.require("PSRAM select idle", self.select_changed, now, SELECT_IDLE + self.skew);
        if let Some(ended) = self.reset_ended.take() {
            violations.require("PSRAM reset time", ended, now, RESET_TIME + self.skew);
        }
        (self.select_changed, self.clock_rose) = (now, None);
    }

    fn deselect(&mut self, now: Femtos, violations: &mut Violations) {
        self.check_select_time(now, violations);
        let is_answering = self.drives_until == Femtos::MAX;
        if let Some(rose) = self.clock_rose {
            let hold = if is_answering { ACCESS + self.period } else { SELECT_HOLD + self.skew };
            violations.require("PSRAM select hold", rose, now, hold);
        }
        if is_answering {
            self.answers[1].until = now;
            self.drives_until = now + RELEASE + self.skew;
        }
        self.reset_ended = self.commands.end(now, violations).then_some(now);
        self.select_changed = now;
    }

    fn check_select_time(&self, now: Femtos, violations: &mut Violations) {
        let time = now - self.select_changed;
        if time + self.skew > LONGEST_SELECT {
            violations.add("PSRAM select time", || {
                let (time, most) = (to_ns(time), to_ns(LONGEST_SELECT));
                format!("{time:.0} ns, datasheet {most} or less, at {:.6} ms", to_ms(now))
            });
        }
    }

    fn rise(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        match self.clock_rose.replace(now) {
            Some(rose) => {
                violations.require("PSRAM clock period", rose, now, CLOCK_PERIOD);
                self.period = self.period.min(now - rose);
            }
            None => {
                let setup = SELECT_SETUP + self.skew;
                violations.require("PSRAM select setup", self.select_changed, now, setup);
            }
        }
        if self.commands.is_listening() {
            let settled = if levels & DRIVEN != 0 { self.data_changed } else { now };
            violations.require("PSRAM data setup", settled, now, DATA_SETUP + self.skew);
            self.data_taken = Some(now);
        }
        self.commands.take(now, (levels & DATA) as u8, violations);
    }

    fn fall(&mut self, now: Femtos) {
        if let Some(nibble) = self.commands.answer() {
            let before = self.answers[1];
            self.answers = [
                Answer { until: before.until.min(now + OUTPUT_HOLD), ..before },
                Answer { nibble, from: now + ACCESS + self.round_trip, until: Femtos::MAX },
            ];
            self.drives_until = Femtos::MAX;
        }
    }
}

impl Device for VirtualPsram {
    fn configured(&mut self, levels: u64, violations: &mut Violations) {
        self.observe(0, levels, violations);
    }

    #[inline]
    fn drives(&mut self, now: Femtos) -> Option<u64> {
        let valid = self.answers.iter().find(|answer| (answer.from..=answer.until).contains(&now));
        Some(u64::from(valid.map_or(!self.answers[1].nibble, |answer| answer.nibble)) & DATA)
    }

    #[inline]
    fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        let before = std::mem::replace(&mut self.levels, levels);
        let changed = levels ^ before;
        if changed == 0 {
            return;
        }
        if now < POWER_UP && levels & (SELECT | CLOCK | DATA) != SELECT {
            let what = "for 150 us the select must be high, and all else low";
            violations.add_at("PSRAM power-up", now, what);
        }
        if changed & (DATA | DRIVEN) != 0 {
            self.data_changed = now;
            if let Some(taken) = self.data_taken.take() {
                violations.require("PSRAM data hold", taken, now, DATA_HOLD + self.skew);
            }
        }
        if changed & before & SELECT != 0 {
            self.select(now, violations);
        }
        if changed & CLOCK != 0 {
            if levels & before & SELECT == 0 {
                violations.require("PSRAM clock pulse", self.clock_changed, now, CLOCK_PULSE);
                if levels & CLOCK != 0 {
                    self.rise(now, levels, violations)
                } else {
                    self.fall(now)
                }
            }
            self.clock_changed = now;
        }
        if changed & levels & SELECT != 0 {
            self.deselect(now, violations);
        }
        if levels & DRIVEN != 0 && now < self.drives_until {
            let what = "the FPGA and the PSRAM both drive the data lines";
            violations.add_at("PSRAM contention", now, what);
        }
    }

    fn poll(&mut self, now: Femtos, violations: &mut Violations) {
        if self.levels & SELECT == 0 {
            self.check_select_time(now, violations);
        }
    }
}
