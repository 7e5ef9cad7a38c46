//! Chooses the parts, wires them and places them.
//!
//! ```text
//! +--------------------------------------+
//! | touch   JP   panel's socket   boost  |
//! |             series resistors    USB-C|
//! |             level shifters           |
//! +---------------------------+          |
//! |           plugs, below    |  host's  |
//! | over the  memory          |  header  |
//! | FPGA board                |          |
//! +---------------------------+----------+
//! ```
//!
//! The board never overhangs on the left, where the FPGA board's USB cable is.

mod backlight;
mod blocks;
mod headers;
mod memory;
mod panel;

use crate::cable::Cable;
use crate::layout::{GROUND, Layout, SUPPLY, Signal};
use crate::library::part;
use crate::part::Part;
use crate::shape::{Point, Rect, point};
use crate::stacking::Stacking;
use crate::supplies::Supplies;
use anyhow::{Result, ensure};
use tftgen_constraints::internal::{Net, Target};
use tftgen_constraints::{Options, Plan};
use tftgen_files::board::{Availability, HeaderPin};
use tftgen_files::input::fields::same_name;

pub use headers::HeaderRow;

/// Each is open until the user has made the meter test.
pub const SUPPLY_JUMPER: &str = "JP1";
pub const BACKLIGHT_JUMPER: &str = "JP2";
pub const GROUND_JUMPER: &str = "JP3";

const PULL_DOWNS: &str = "Pull-downs: dark while the FPGA starts";
/// It holds a line low against an unconfigured FPGA's pull-up of 128 uA.
const PULL_DOWN_OHMS: f64 = 2200.0;
/// It keeps the overshoot at the end of 150 mm of cable near 0.1 V.
const SERIES_OHMS: f64 = 47.0;

pub struct Circuit {
    /// The design, solved for the FPGA board alone.
    pub plan: Plan,
    pub cable: Cable,
    pub supplies: Supplies,
    pub layout: Layout,
    pub host_pins: Vec<HeaderRow>,
    pub touch_pins: Vec<HeaderRow>,
    /// What each of the layout's signals is to the design.
    roles: Vec<Net>,
    /// The pins that the router may choose from.
    free_pins: Vec<HeaderPin>,
    /// The pins that the user chose.
    chosen_pins: Vec<HeaderPin>,
}

impl Circuit {
    pub fn new(plan: Plan, options: &Options, cable: Cable, stacking: &Stacking) -> Result<Self> {
        let has_pad = |pin: &HeaderPin| {
            let mut pads = stacking.plugs.iter().flat_map(|plug| &plug.pads);
            pads.any(|pad| same_name(&pad.function, &pin.name))
        };
        let chosen = options.pins.iter().filter_map(|(_, name)| plan.board.header(name).cloned());
        let chosen_pins: Vec<HeaderPin> = chosen.collect();
        for pin in &chosen_pins {
            ensure!(
                has_pad(pin),
                "--pin: header pin {} is on none of the adapter's plugs",
                pin.name
            );
        }
        let is_free = |pin: &&HeaderPin| {
            pin.availability == Availability::Free
                && !pin.is_output_only
                && has_pad(pin)
                && !chosen_pins.contains(pin)
        };
        let free_pins = plan.board.headers.iter().filter(is_free).cloned().collect();
        let mut circuit = Self {
            supplies: Supplies::of(&plan)?,
            plan,
            cable,
            layout: Layout {
                carrier: stacking.outline,
                holes: stacking.holes.clone(),
                ..Layout::default()
            },
            host_pins: Vec::new(),
            touch_pins: Vec::new(),
            roles: Vec::new(),
            free_pins,
            chosen_pins,
        };
        circuit.populate(stacking)?;
        let (needed, available) =
            (circuit.roles.len(), circuit.free_pins.len() + circuit.chosen_pins.len());
        ensure!(
            needed <= available,
            "the design needs {needed} pins, and the adapter's plugs reach {available}"
        );
        Ok(circuit)
    }

    /// Fixed things come first, and then those that can move aside.
    fn populate(&mut self, stacking: &Stacking) -> Result<()> {
        let carrier = stacking.outline.high();
        let [lower_x, upper_x] =
            [false, true].map(|is_upper| self.middle_of_pins(stacking, is_upper));
        let socket_x = upper_x.max(26.0);
        let room_above = if self.supplies.has_shifters { 34.0 } else { 25.0 };
        let corner = point((carrier.x + 17.0).max(socket_x + 42.0), carrier.y + room_above);
        self.layout.outline = Rect::between(Point::default(), corner);
        let socket = self.add_socket(socket_x);
        self.add_plugs(stacking);
        self.add_backlight_blocks();
        self.add_panel_lines(&socket)?;
        self.add_host_header()?;
        self.add_memory(lower_x, upper_x)?;
        self.add_panel_supply(&socket)?;
        self.add_backlight_parts(&socket)?;
        self.add_touch_header(&socket)?;
        self.add_plane_capacitors(stacking)
    }

    /// The middle of the free pins in the upper or lower half of the FPGA board, in whole mm.
    fn middle_of_pins(&self, stacking: &Stacking, is_upper: bool) -> f64 {
        let centre = stacking.outline.centre;
        let plugs = stacking.plugs.iter().filter(|plug| (plug.at.y > centre.y) == is_upper);
        let places = plugs.flat_map(|plug| {
            let free = plug
                .pads
                .iter()
                .filter(|pad| self.free_pins.iter().any(|pin| same_name(&pin.name, &pad.function)));
            free.map(|pad| plug.place_of(pad.area.centre).x)
        });
        mean(places).unwrap_or(centre.x).round()
    }

    fn add_plugs(&mut self, stacking: &Stacking) {
        self.layout.section = "Plugs to the FPGA board";
        for plug in &stacking.plugs {
            self.layout.channels.push(plug.area_of(plug.courtyard).grown(1.5));
            self.layout.put(plug.clone(), plug.at);
        }
    }

    /// A signal that changes sides changes its reference plane too, so its return needs a capacitor nearby.
    fn add_plane_capacitors(&mut self, stacking: &Stacking) -> Result<()> {
        self.layout.section = "Decoupling of the 3.3 V plane";
        let supply_pin = stacking.plugs.iter().find_map(|plug| plug.place_of_net(SUPPLY));
        self.decouple("capacitor_4u7", SUPPLY, supply_pin.unwrap_or_default())?;
        for plug in &stacking.plugs {
            let beyond_end = point(plug.courtyard.half.x + 2.0, 0.0);
            for target in [plug.at - beyond_end, plug.at + beyond_end] {
                self.layout
                    .put_near(part("capacitor_100n").between(SUPPLY, GROUND).turned(1), target)?;
            }
        }
        Ok(())
    }

    fn decouple(&mut self, capacitor: &str, net: &str, target: Point) -> Result<()> {
        self.layout.put_near(part(capacitor).between(net, GROUND), target).map(drop)
    }

    /// The net that brings `role` from the FPGA. The first call names it.
    fn signal(&mut self, role: Net, name: &str) -> String {
        if let Some(index) = self.roles.iter().position(|known| *known == role) {
            return self.layout.signals[index].net.clone();
        }
        let mut net = format!("FPGA_{}", net_name(name));
        if self.layout.signals.iter().any(|signal| signal.net == net) {
            net = format!("{net}.{}", self.roles.len());
        }
        let chosen = self.plan.wires.iter().find_map(|wire| match &wire.target {
            Target::Fpga { net, ball, .. } if *net == role => {
                self.chosen_pins.iter().find(|pin| pin.ball == *ball)
            }
            _ => None,
        });
        let pins = chosen.map_or(self.free_pins.clone(), |pin| vec![pin.clone()]);
        self.roles.push(role);
        self.layout.signals.push(Signal { net: net.clone(), pins, most_mm: None });
        net
    }

    /// J1, which is the first part to be placed.
    pub fn socket(&self) -> &Part {
        &self.layout.parts[0]
    }

    /// The layout's signal for `role`, if the adapter carries it.
    pub fn signal_of(&self, role: Net) -> Option<&Signal> {
        Some(&self.layout.signals[self.roles.iter().position(|known| *known == role)?])
    }
}

fn resistor(ohms: f64, first: &str, second: &str) -> Part {
    part("resistor").ohms(ohms).between(first, second)
}

fn jumper(reference: &str, first: &str, second: &str) -> Part {
    Part { reference: reference.to_owned(), ..part("jumper").between(first, second) }
}

/// What is left of a user's name once it can mean nothing special to KiCad or a board house.
fn net_name(name: &str) -> String {
    let letters = name.trim_start_matches('/').chars().take(16);
    letters.map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' }).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then_some(sum / count)
}
