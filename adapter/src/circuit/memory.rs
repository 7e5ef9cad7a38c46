//! The design's PSRAMs, each close to a plug, and what the adapter's other files say of them.

use super::{Circuit, PULL_DOWN_OHMS, resistor};
use crate::layout::{GROUND, SUPPLY};
use crate::library::part;
use crate::shape::point;
use anyhow::Result;
use tftgen_constraints::internal::Net;
use tftgen_constraints::internal::psram::{CHIPS, Chip};

/// That is about 4 pF, which leaves room in the chip's 15 pF for the FPGA board's own tracks.
const MOST_PSRAM_TRACK_MM: f64 = 40.0;
/// It deselects the chip while the FPGA starts.
const PULL_UP_OHMS: f64 = 10e3;
const SUPPLY_MA: f64 = 7.0;

impl Circuit {
    fn psrams(&self) -> Vec<Chip> {
        let pads = self.plan.pads();
        CHIPS.into_iter().filter(|chip| pads.iter().any(|(net, _)| *net == chip.select)).collect()
    }

    pub(super) fn is_for_memory(&self, net: Net) -> bool {
        self.psrams().iter().any(|chip| chip.select.device == net.device)
    }

    /// What the memory is called, and the most current that it takes, in mA.
    pub fn memory_load(&self) -> Option<(&'static str, f64)> {
        let chips = self.psrams().len();
        (chips > 0).then_some(("PSRAM", SUPPLY_MA * chips as f64))
    }

    /// How to leave the router more room, if the memory can.
    pub fn smaller_memory(&self) -> Option<&'static str> {
        (self.psrams().len() > 1).then_some("take fewer chips with --psram")
    }

    /// The chips' tables in the board file. `ball` gives a signal's ball as a TOML string.
    pub fn memory_tables(&self, ball: impl Fn(Net) -> String) -> String {
        let table = |chip: Chip| {
            let [select, clock] = [chip.select, chip.clock].map(&ball);
            let data = [0, 1, 2, 3].map(|line| ball(chip.data.at(line))).join(", ");
            format!("\n[[psram]]\nce = {select}\nsclk = {clock}\nsio = [{data}]\n")
        };
        self.psrams().into_iter().map(table).collect()
    }

    /// The first two go by the lower plugs' pins, which the panel does not use.
    pub(super) fn add_memory(&mut self, lower_x: f64, upper_x: f64) -> Result<()> {
        let (lower_y, upper_y) = (14.0, self.layout.carrier.high().y - 17.0);
        let places = [
            (lower_x + 8.0, lower_y),
            (lower_x - 8.0, lower_y),
            (upper_x - 8.0, upper_y),
            (upper_x + 8.0, upper_y),
        ];
        let sections = ["PSRAM 0", "PSRAM 1", "PSRAM 2", "PSRAM 3"];
        for ((chip, (x, y)), section) in self.psrams().into_iter().zip(places).zip(sections) {
            self.layout.section = section;
            let mut memory = part("psram").wired(&[("VSS", GROUND), ("VDD", SUPPLY)]);
            let data = (0..4).map(|line| (format!("SIO{line}"), chip.data.at(line)));
            for (pin, role) in
                data.chain([("/CE".to_owned(), chip.select), ("SCLK".to_owned(), chip.clock)])
            {
                memory = memory.wired(&[(&pin, &self.signal(role, &role.port()))]);
                let last = self.layout.signals.len() - 1;
                self.layout.signals[last].most_mm = Some(MOST_PSRAM_TRACK_MM);
            }
            let memory = self.layout.put_near(memory, point(x, y))?.clone();
            let (at, select) = (memory.at, memory.pads[0].net.clone());
            self.layout
                .put_near(part("capacitor_100n").between(GROUND, SUPPLY), at + point(2.0, 3.4))?;
            self.layout
                .put_near(part("capacitor_1u").between(GROUND, SUPPLY), at + point(1.8, 4.8))?;
            self.layout.put_near(
                resistor(PULL_UP_OHMS, &select, SUPPLY).turned(1),
                at + point(-2.2, 3.8),
            )?;
            // The datasheet wants the clock and the data low while the supply rises.
            for pad in memory.pads.iter().filter(|pad| pad.function.starts_with('S')) {
                let is_left = pad.area.centre.x < 0.0;
                let pull_down =
                    resistor(PULL_DOWN_OHMS, &pad.net, GROUND).turned(if is_left { 2 } else { 0 });
                let beside = point(if is_left { -4.8 } else { 4.8 }, pad.area.centre.y);
                self.layout.put_near(pull_down, at + beside)?;
            }
        }
        Ok(())
    }
}
