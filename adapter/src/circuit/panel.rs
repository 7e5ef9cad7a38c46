//! The panel's socket, the lines that lead to it, and its logic supply.

use super::backlight::BUFFERED_PWM;
use super::{Circuit, GROUND_JUMPER, PULL_DOWN_OHMS, SERIES_OHMS, SUPPLY_JUMPER};
use super::{jumper, mean, net_name, resistor};
use crate::layout::{GROUND, SUPPLY};
use crate::library::part;
use crate::part::Part;
use crate::shape::{Point, Rect, point};
use anyhow::Result;
use tftgen_constraints::internal::{Direction, Net, Port, Target, bus_panel, rgb_panel};
use tftgen_files::panel::{PanelPin, PinUse};

/// The panel's side of the supply jumper.
const PANEL_SUPPLY: &str = "PANEL_VCC";
/// The panel's side of the ground jumper.
const TEST_GROUND: &str = "PANEL_GND_TEST";
const REGULATED: &str = "VCC_REGULATED";

const RESISTOR_PITCH_MM: f64 = 1.0;
/// From the board's top edge down to the row of series resistors.
const RESISTOR_DROP_MM: f64 = 18.0;
const SHIFTER_PITCH_MM: f64 = 12.0;
const SHIFTER_CHANNELS: usize = 8;

/// A signal on its way from the FPGA to the socket.
struct Line {
    role: Net,
    /// Its net at the FPGA, at the input of its series resistor, and at the socket.
    at_fpga: String,
    at_resistor: String,
    at_socket: String,
    /// Where the socket has it.
    x: f64,
}

impl Circuit {
    /// Places J1 at the top edge, with its opening outwards, and gives a copy of it.
    pub(super) fn add_socket(&mut self, x: f64) -> Part {
        self.layout.section = "Panel's connector";
        self.layout.power_nets.extend([PANEL_SUPPLY, TEST_GROUND, REGULATED].map(str::to_owned));
        let (pins, cable) = (self.cable.pins.clone(), &self.cable);
        let mut socket = cable.socket.part(cable.pitch_mm, pins.len(), cable.is_mirrored).turned(2);
        for (index, pin) in pins.iter().enumerate() {
            socket.pads[index].function = pin.name.clone();
            socket.pads[index].net = self.net_at_socket(pin, index + 1);
        }
        // Its pads lie on the router's grid.
        let first_x = socket.pads[0].area.centre.x;
        let x = x + first_x - (first_x * 10.0).round() / 10.0;
        let y = self.layout.outline.high().y - 0.3 + socket.courtyard.low().y;
        let socket = self.layout.put(socket, point(x, y)).clone();
        for number in [1, pins.len()] {
            let pad = socket.place_of(socket.pads[number - 1].area.centre);
            let below = point(pad.x, socket.area_of(socket.courtyard).low().y - 1.0);
            self.layout.print_near(&number.to_string(), below);
        }
        socket
    }

    fn net_at_socket(&self, pin: &PanelPin, number: usize) -> String {
        let own_net =
            |pin: &PanelPin| format!("P{}_{}", pin.number.unwrap_or(0), net_name(&pin.name));
        match (pin.used_as, self.target_of(pin)) {
            _ if self.cable.test_pins.is_some_and(|(test, _)| test == number) => {
                TEST_GROUND.to_owned()
            }
            (PinUse::External, _) => self.backlight_net(pin).unwrap_or_else(|| own_net(pin)),
            (_, Target::Ground) => GROUND.to_owned(),
            (_, Target::Supply) => PANEL_SUPPLY.to_owned(),
            (_, Target::Fpga { net, .. }) => {
                // A spare low bit of a colour shares the net of the bit that it repeats.
                let owner = self.cable.pins.iter().find(|pin| pin.used_as == PinUse::Signal(net));
                own_net(owner.unwrap_or(pin))
            }
            _ => String::new(),
        }
    }

    /// What the design connects one of the panel's pins to.
    pub fn target_of(&self, pin: &PanelPin) -> Target {
        let number = pin.number.unwrap_or(0).to_string();
        let wire = self
            .plan
            .wires
            .iter()
            .find(|wire| wire.connector == pin.connector && wire.pin == number);
        wire.map_or(Target::NotConnected, |wire| wire.target.clone())
    }

    /// Adds a row of series resistors in the socket's order, so that no track above it crosses another.
    pub(super) fn add_panel_lines(&mut self, socket: &Part) -> Result<()> {
        let lines = self.lines(socket);
        let middle_x = mean(lines.iter().map(|line| line.x)).unwrap_or(socket.at.x).round();
        let row = point(middle_x, self.layout.outline.high().y - RESISTOR_DROP_MM);
        let half_row = (lines.len() - 1) as f64 * RESISTOR_PITCH_MM / 2.0;
        self.layout.section = "Series resistors";
        for (index, line) in lines.iter().enumerate() {
            let series = resistor(SERIES_OHMS, &line.at_resistor, &line.at_socket).turned(1);
            self.layout.put(series, row + point(index as f64 * RESISTOR_PITCH_MM - half_row, 0.0));
        }
        let [left, right] = [&lines[0], &lines[lines.len() - 1]].map(|line| line.x);
        let (top, bottom) = (socket.at.y, row.y - 3.5);
        self.layout.channels.extend([
            Rect::between(point(left - 0.5, top), point(right + 0.5, row.y)),
            Rect::between(
                point(row.x - half_row - 0.5, row.y + 5.0),
                point(row.x + half_row + 0.5, bottom),
            ),
        ]);
        if self.supplies.has_shifters {
            self.add_shifters(&lines, row - point(0.0, 8.6))?;
        }
        self.layout.section = super::PULL_DOWNS;
        let enable = self.signal_of(rgb_panel::ENABLE).map(|signal| signal.net.clone());
        enable.map_or(Ok(()), |net| self.pull_down(&net))
    }

    pub(super) fn pull_down(&mut self, net: &str) -> Result<()> {
        let input = self.layout.parts.iter().find_map(|part| part.place_of_net(net));
        let target = input.unwrap_or_default() - point(0.0, 2.0);
        self.layout.put_near(resistor(PULL_DOWN_OHMS, net, GROUND), target).map(drop)
    }

    /// From left to right.
    fn lines(&mut self, socket: &Part) -> Vec<Line> {
        let mut lines = Vec::new();
        for (pin, pad) in self.cable.pins.clone().iter().zip(&socket.pads) {
            let Target::Fpga { net: role, .. } = self.target_of(pin) else { continue };
            if pin.used_as != PinUse::Signal(role) {
                continue;
            }
            let at_fpga = self.signal(role, &pin.name);
            let at_resistor = if role == self.plan.panel.interface.backlight()
                && self.supplies.backlight.pwm_v.is_some()
            {
                BUFFERED_PWM.to_owned()
            } else if self.supplies.has_shifters {
                format!("{}_SHIFTED", pad.net)
            } else {
                at_fpga.clone()
            };
            let x = socket.place_of(pad.area.centre).x;
            lines.push(Line { role, at_fpga, at_resistor, at_socket: pad.net.clone(), x });
        }
        lines.sort_by(|a, b| a.x.total_cmp(&b.x));
        lines
    }

    /// A shifter passes A to B while DIR is high, and DIR belongs to side A. So on an 8080 bus the FPGA is
    /// on side A of the data shifters, and /RD turns them. On a 6800 bus the panel is, and R/W turns them.
    fn add_shifters(&mut self, lines: &[Line], middle: Point) -> Result<()> {
        self.layout.section = "Level shifters";
        let read = lines.iter().find(|line| line.role == bus_panel::READ);
        let is_6800 = matches!(&self.plan.port, Port::Bus(bus) if bus.mode.is_6800());
        let (two_way, one_way): (Vec<&Line>, Vec<&Line>) = (lines.iter())
            .filter(|line| line.at_resistor != BUFFERED_PWM)
            .partition(|line| read.is_some() && line.role.direction() == Direction::Both);
        let mut groups: Vec<(&[&Line], Option<&Line>)> = Vec::new();
        groups.extend(two_way.chunks(SHIFTER_CHANNELS).map(|group| (group, read)));
        groups.extend(one_way.chunks(SHIFTER_CHANNELS).map(|group| (group, None)));
        groups.sort_by_key(|(group, _)| (group[group.len() / 2].x * 100.0) as i64);
        let mut placed = Vec::new();
        for (index, &(group, read)) in groups.iter().enumerate() {
            let shifter = match read {
                Some(read) if is_6800 => shifter(group, &read.at_resistor, false),
                Some(read) => shifter(group, &read.at_fpga, true),
                None => shifter(group, SUPPLY, true),
            };
            let offset = (index as f64 - (groups.len() - 1) as f64 / 2.0) * SHIFTER_PITCH_MM;
            placed.push(self.layout.put_near(shifter, middle + point(offset, 0.0))?.clone());
        }
        for shifter in placed {
            for supply in shifter.pads.iter().filter(|pad| ["1", "24"].contains(&&*pad.name)) {
                let capacitor = part("capacitor_100n").between(&supply.net, GROUND);
                let target = shifter.place_of(supply.area.centre + point(0.0, 1.4));
                self.layout.put_near(
                    capacitor.turned(if target.y > shifter.at.y { 3 } else { 1 }),
                    target,
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn add_panel_supply(&mut self, socket: &Part) -> Result<()> {
        self.layout.section = "Panel's logic supply";
        let supply_pin = self.cable.pins.iter().position(|pin| pin.used_as == PinUse::Supply);
        let pad = socket.place_of(socket.pads[supply_pin.unwrap_or(0)].area.centre);
        self.decouple("capacitor_100n", PANEL_SUPPLY, pad - point(0.0, 2.0))?;
        self.decouple("capacitor_4u7", PANEL_SUPPLY, pad - point(0.0, 2.0))?;
        let source = if self.supplies.regulated_v.is_some() { REGULATED } else { SUPPLY };
        let beside = self.add_jumper(jumper(SUPPLY_JUMPER, source, PANEL_SUPPLY), socket, pad)?;
        if let Some(volts) = self.supplies.regulated_v {
            let regulator = part("regulator")
                .valued(&format!("TLV755{:.0}", volts * 10.0), &format!("{:.0}", volts * 10.0))
                .wired(&[("IN", SUPPLY), ("EN", SUPPLY), ("GND", GROUND), ("OUT", REGULATED)]);
            let at = self.layout.put_near(regulator, beside - point(0.0, 9.0))?.at;
            self.decouple("capacitor_1u", SUPPLY, at + point(-1.8, 3.0))?;
            self.decouple("capacitor_1u", REGULATED, at + point(1.8, 3.0))?;
        }
        if let Some(pad) = socket.place_of_net(TEST_GROUND) {
            self.add_jumper(jumper(GROUND_JUMPER, GROUND, TEST_GROUND), socket, pad)?;
        }
        Ok(())
    }

    /// Puts a jumper and its name beside the end of the socket that is nearer to `pad`.
    fn add_jumper(&mut self, jumper: Part, socket: &Part, pad: Point) -> Result<Point> {
        let side = (pad.x - socket.at.x).signum();
        let target = socket.at + point(side * (socket.courtyard.half.x + 3.0), -1.0);
        let jumper = jumper.turned(if side > 0.0 { 2 } else { 0 });
        let with_name =
            Rect::between(jumper.courtyard.low(), jumper.courtyard.high() + point(0.0, 2.0));
        let (at, name) =
            (self.layout.room_for(&jumper, with_name, target)?, jumper.reference.clone());
        self.layout.put(jumper, at);
        self.layout.print_near(&name, at + point(0.0, 2.6));
        Ok(at)
    }
}

/// Turned so that the FPGA's side faces down. Unused inputs are grounded.
fn shifter(lines: &[&Line], direction: &str, is_fpga_on_a: bool) -> Part {
    let (fpga, panel, turns) = if is_fpga_on_a { ("A", "B", 1) } else { ("B", "A", 3) };
    let mut shifter = part("shifter").turned(turns).wired(&[
        (&format!("VCC{fpga}"), SUPPLY),
        (&format!("VCC{panel}"), PANEL_SUPPLY),
        ("DIR", direction),
        ("/OE", GROUND),
        ("GND", GROUND),
    ]);
    for index in 0..SHIFTER_CHANNELS {
        let channel = if is_fpga_on_a { index + 1 } else { SHIFTER_CHANNELS - index };
        let (input, output) =
            lines.get(index).map_or((GROUND, ""), |line| (&line.at_fpga, &line.at_resistor));
        shifter = shifter
            .wired(&[(&format!("{fpga}{channel}"), input), (&format!("{panel}{channel}"), output)]);
    }
    shifter
}
