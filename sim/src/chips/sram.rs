//! A virtual asynchronous SRAM.

use crate::device::Device;
use crate::time::{Femtos, from_ns};
use crate::violation::Violations;
use tftgen_constraints::internal::sram::ADDRESS;
use tftgen_constraints::internal::sram::bits::{DATA, DRIVEN, READ, SELECT, WRITE};
use tftgen_constraints::internal::{ROUND_TRIP_NS, SKEW_NS, SramSpec};

/// It has the times of a K6R4016V1D-10, scaled to the board's access time. The simulation has no
/// delays, so each is lengthened by the allowance for pads and wires.
pub struct VirtualSram {
    words: Vec<u16>,
    access: Femtos,
    output_enable: Femtos,
    release: Femtos,
    write_pulse: Femtos,
    data_setup: Femtos,
    skew: Femtos,
    levels: u64,
    address_changed: Femtos,
    data_changed: Femtos,
    read_began: Femtos,
    read_ended: Option<Femtos>,
    /// None until the pins have first been idle: they start low, before the design runs.
    write_began: Option<Femtos>,
    write_ended: Option<Femtos>,
}

impl VirtualSram {
    /// It starts as noise.
    pub fn new(spec: &SramSpec) -> Self {
        let time = |of_10_ns: f64, allowance_ns: f64| {
            from_ns(of_10_ns * spec.access_ns / 10.0 + allowance_ns)
        };
        Self {
            words: (0..1u32 << spec.address.len())
                .map(|index| (index.wrapping_mul(2_654_435_761) >> 9) as u16 | 1)
                .collect(),
            access: time(10.0, ROUND_TRIP_NS),
            output_enable: time(5.0, ROUND_TRIP_NS),
            release: time(5.0, SKEW_NS),
            write_pulse: time(7.0, SKEW_NS),
            data_setup: time(5.0, SKEW_NS),
            skew: time(0.0, SKEW_NS),
            levels: 0,
            address_changed: 0,
            data_changed: 0,
            read_began: 0,
            read_ended: None,
            write_began: None,
            write_ended: None,
        }
    }

    fn address(&self, levels: u64) -> usize {
        (levels >> ADDRESS.bit()) as usize & (self.words.len() - 1)
    }

    fn is_reading(levels: u64) -> bool {
        levels & (SELECT | READ | WRITE) == WRITE
    }
}

impl Device for VirtualSram {
    /// The addressed word once it is due. Before that, its opposite.
    fn drives(&mut self, now: Femtos) -> Option<u64> {
        let word = self.words[self.address(self.levels)];
        let is_due = now - self.address_changed >= self.access
            && now - self.read_began >= self.output_enable;
        Some(u64::from(if Self::is_reading(self.levels) && is_due { word } else { !word }))
    }

    fn observe(&mut self, now: Femtos, levels: u64, violations: &mut Violations) {
        let before = std::mem::replace(&mut self.levels, levels);
        let changed = levels ^ before;
        if changed == 0 {
            return;
        }
        let [was_writing, is_writing] =
            [before, levels].map(|levels| levels & (SELECT | WRITE) == 0);
        if let (true, false, Some(began)) = (was_writing, is_writing, self.write_began) {
            violations.require("SRAM write pulse", began, now, self.write_pulse);
            violations.require(
                "SRAM data setup",
                if before & DRIVEN != 0 { self.data_changed } else { now },
                now,
                self.data_setup,
            );
            let address = self.address(before);
            self.words[address] = (before & DATA) as u16;
            self.write_ended = Some(now);
        }
        if self.address(changed) != 0 {
            self.address_changed = now;
            let ended = if was_writing && self.write_began.is_some() {
                Some(now)
            } else {
                self.write_ended
            };
            if let Some(ended) = ended {
                violations.require("SRAM address hold", ended, now, self.skew);
            }
        }
        if changed & (DATA | DRIVEN) != 0 {
            self.data_changed = now;
            if let Some(ended) = self.write_ended {
                violations.require("SRAM data hold", ended, now, self.skew);
            }
        }
        if is_writing && !was_writing {
            violations.require("SRAM address setup", self.address_changed, now, self.skew);
            self.write_began = Some(now);
        }
        match [before, levels].map(Self::is_reading) {
            [false, true] => self.read_began = now,
            [true, false] => self.read_ended = Some(now),
            _ => {}
        }
        let is_releasing = self.read_ended.is_some_and(|ended| now - ended < self.release);
        let began_too_soon =
            self.read_began == now && Self::is_reading(levels) && before & DRIVEN != 0;
        if began_too_soon || (levels & DRIVEN != 0 && (Self::is_reading(levels) || is_releasing)) {
            violations.add_at(
                "SRAM contention",
                now,
                "the FPGA and the SRAM both drive the data lines",
            );
        }
    }
}
