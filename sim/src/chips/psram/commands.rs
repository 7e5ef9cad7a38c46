//! What an APS6404L makes of the nibbles that it is sent.

use crate::time::Femtos;
use crate::violation::Violations;

const BYTES: usize = 8 << 20;
const PAGE_BYTES: usize = 1024;
const ADDRESS_NIBBLES: u32 = 6;
const READ_WAIT_CLOCKS: u32 = 6;

/// How far a select has come. Each count is of the clocks that the stage has had.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Command(u32),
    Address {
        is_read: bool,
        clocks: u32,
    },
    Wait(u32),
    Reading(u32),
    Writing(u32),
    /// The command has no more to it, or is not understood.
    Complete,
}

/// It has the commands that work at the full clock, and reports any other.
pub(super) struct Commands {
    /// Each byte's difference from the noise that it starts as.
    changes: Vec<u8>,
    noise_seed: u32,
    is_quad: bool,
    was_reset: bool,
    may_reset: bool,
    stage: Stage,
    gathered: u32,
    address: usize,
}

impl Commands {
    pub fn new(noise_seed: u32, is_quad: bool) -> Self {
        Self {
            changes: vec![0; BYTES],
            noise_seed,
            is_quad,
            was_reset: false,
            may_reset: false,
            stage: Stage::Command(0),
            gathered: 0,
            address: 0,
        }
    }

    fn noise(&self, address: usize) -> u8 {
        ((address as u32 ^ self.noise_seed << 23).wrapping_mul(2_654_435_761) >> 24) as u8
    }

    /// The next rise of the clock takes a nibble, or a bit.
    pub fn is_listening(&self) -> bool {
        matches!(self.stage, Stage::Command(_) | Stage::Address { .. } | Stage::Writing(_))
    }

    /// The nibble that a fall of the clock now puts out.
    pub fn answer(&self) -> Option<u8> {
        let Stage::Reading(nibbles) = self.stage else { return None };
        let address = (self.address + nibbles as usize / 2) % BYTES;
        let byte = self.changes[address] ^ self.noise(address);
        Some(if nibbles % 2 == 0 { byte >> 4 } else { byte & 0xF })
    }

    /// The clock rises.
    pub fn take(&mut self, now: Femtos, nibble: u8, violations: &mut Violations) {
        let bits = if self.is_quad { 4 } else { 1 };
        if self.is_listening() {
            self.gathered = self.gathered << bits | u32::from(nibble) & ((1 << bits) - 1);
        }
        self.stage = match self.stage {
            Stage::Command(clocks) if (clocks + 1) * bits < 8 => Stage::Command(clocks + 1),
            Stage::Command(_) => self.begin(now, violations),
            Stage::Address { is_read, clocks } if clocks + 1 < ADDRESS_NIBBLES => {
                Stage::Address { is_read, clocks: clocks + 1 }
            }
            Stage::Address { is_read, .. } => {
                self.address = self.gathered as usize % BYTES;
                if is_read { Stage::Wait(0) } else { Stage::Writing(0) }
            }
            Stage::Wait(clocks) if clocks + 1 < READ_WAIT_CLOCKS => Stage::Wait(clocks + 1),
            Stage::Wait(_) => Stage::Reading(0),
            Stage::Reading(nibbles) => Stage::Reading(nibbles + 1),
            Stage::Writing(nibbles) => {
                let address = (self.address + nibbles as usize / 2) % BYTES;
                if nibbles % 2 == 1 {
                    self.changes[address] = self.gathered as u8 ^ self.noise(address);
                }
                Stage::Writing(nibbles + 1)
            }
            Stage::Complete => Stage::Complete,
        };
    }

    fn begin(&mut self, now: Femtos, violations: &mut Violations) -> Stage {
        let command = self.gathered as u8;
        if !self.was_reset && !matches!(command, 0x66 | 0x99) {
            violations.add_at("PSRAM reset", now, "a command comes before the first reset");
        }
        match (command, self.is_quad) {
            (0x02 | 0x38 | 0xEB, true) => {
                self.may_reset = false;
                Stage::Address { is_read: command == 0xEB, clocks: 0 }
            }
            (0x66 | 0x99, _) | (0x35, false) | (0xF5, true) => Stage::Complete,
            _ => {
                let mode = if self.is_quad { "QPI" } else { "SPI" };
                violations.add_at("PSRAM command", now, &format!("{command:02X} in {mode} mode"));
                Stage::Complete
            }
        }
    }

    /// The select ends. Tells whether that resets the chip.
    pub fn end(&mut self, now: Femtos, violations: &mut Violations) -> bool {
        match std::mem::replace(&mut self.stage, Stage::Command(0)) {
            Stage::Writing(nibbles) if nibbles % 2 == 1 => {
                violations.add_at("PSRAM write", now, "it ends in the middle of a byte");
            }
            Stage::Reading(nibbles) | Stage::Writing(nibbles)
                if self.address % PAGE_BYTES + nibbles as usize / 2 > 2 * PAGE_BYTES =>
            {
                violations.add_at("PSRAM page", now, "a burst crosses two page boundaries");
            }
            Stage::Complete => {
                let command = self.gathered as u8;
                let resets =
                    std::mem::replace(&mut self.may_reset, command == 0x66) && command == 0x99;
                self.is_quad = (self.is_quad || command == 0x35) && command != 0xF5 && !resets;
                self.was_reset |= resets;
                return resets;
            }
            _ => {}
        }
        false
    }
}
