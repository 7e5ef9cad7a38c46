//! Feeds the backlight, in the way that its kind needs.

use super::blocks::{self, ANODE, BACKLIGHT_5V, CATHODE};
use super::{Circuit, SERIES_OHMS, resistor};
use crate::layout::GROUND;
use crate::library::part;
use crate::part::Part;
use crate::shape::{Point, point};
use anyhow::Result;
use tftgen_files::panel::{BacklightKind, PanelPin, PinUse};

/// The dimming signal at 5 V.
pub const BUFFERED_PWM: &str = "PWM_5V";

impl Circuit {
    /// The net of one of the panel's pins, if the adapter feeds the backlight through it.
    pub(super) fn backlight_net(&self, pin: &PanelPin) -> Option<String> {
        let backlight = &self.supplies.backlight;
        let number = pin.number.filter(|_| pin.connector == backlight.connector)?;
        match backlight.kind {
            _ if backlight.cathode_pins.contains(&number) => Some(CATHODE.to_owned()),
            _ if !backlight.feed_pins.contains(&number) => None,
            BacklightKind::String => Some(ANODE.to_owned()),
            BacklightKind::Leds => Some(format!("{ANODE}{number}")),
            _ => Some(BACKLIGHT_5V.to_owned()),
        }
    }

    /// Whether a part on the adapter dims the LEDs.
    pub fn has_led_driver(&self) -> bool {
        matches!(self.supplies.backlight.kind, BacklightKind::String | BacklightKind::Leds)
    }

    pub fn has_power_entry(&self) -> bool {
        self.supplies.backlight.kind != BacklightKind::External
    }

    fn pwm(&mut self) -> String {
        self.signal(self.plan.panel.interface.backlight(), "BACKLIGHT_PWM")
    }

    pub(super) fn add_backlight_blocks(&mut self) {
        let nets: Vec<String> =
            self.plan.panel.pins.iter().filter_map(|pin| self.backlight_net(pin)).collect();
        self.layout.power_nets.extend(nets.into_iter().chain([BACKLIGHT_5V.to_owned()]));
        let pwm = self.pwm();
        match self.supplies.backlight.kind {
            BacklightKind::External => {}
            BacklightKind::String => {
                blocks::add_power_entry(&mut self.layout, Some((self.supplies.ohms, &pwm)))
            }
            _ => blocks::add_power_entry(&mut self.layout, None),
        }
    }

    /// Adds what lies between the fixed blocks and the panel.
    pub(super) fn add_backlight_parts(&mut self, socket: &Part) -> Result<()> {
        self.layout.section = "Backlight";
        let (backlight, pwm) = (self.supplies.backlight.clone(), self.pwm());
        let port = self.layout.ports.first().map_or(socket.at, |port| port.at);
        if backlight.connector != "panel" {
            self.add_backlight_pads(port - point(5.0, 6.0))?;
        }
        if backlight.kind == BacklightKind::Leds {
            self.add_led_switch(&pwm, port + point(0.0, 4.0))?;
        }
        if self.layout.nets().contains(&BUFFERED_PWM) {
            let nets = [
                ("A", &*pwm),
                ("Y", BUFFERED_PWM),
                ("VCC", BACKLIGHT_5V),
                ("/OE", GROUND),
                ("GND", GROUND),
            ];
            let at = self.layout.put_near(part("buffer").wired(&nets), port - point(7.0, 2.0))?.at;
            self.decouple("capacitor_100n", BACKLIGHT_5V, at + point(1.6, 2.4))?;
        }
        self.layout.section = super::PULL_DOWNS;
        self.pull_down(&pwm)
    }

    /// A resistor from 5 V to each anode, and a transistor under the cathodes.
    fn add_led_switch(&mut self, pwm: &str, target: Point) -> Result<()> {
        for (index, number) in self.supplies.backlight.feed_pins.clone().into_iter().enumerate() {
            let limiter = part("power_resistor").ohms(self.supplies.ohms);
            let place = target + point(0.0, 4.0 + 2.4 * index as f64);
            self.layout
                .put_near(limiter.between(&format!("{ANODE}{number}"), BACKLIGHT_5V), place)?;
        }
        let switch = part("switch").wired(&[("G", "LED_GATE"), ("S", GROUND), ("D", CATHODE)]);
        let at = self.layout.put_near(switch.turned(1), target - point(4.0, 0.0))?.at;
        self.layout
            .put_near(resistor(SERIES_OHMS, pwm, "LED_GATE").turned(1), at - point(1.0, 3.2))
            .map(drop)
    }

    /// Holes to solder the backlight's own cable into, since no datasheet names its plug.
    fn add_backlight_pads(&mut self, target: Point) -> Result<()> {
        let connector = &self.supplies.backlight.connector;
        let wired =
            self.plan.panel.pins.iter().filter(|pin| pin.connector == *connector).map(|pin| {
                let ground = (pin.used_as == PinUse::Ground).then(|| GROUND.to_owned());
                let net = self.backlight_net(pin).or(ground).unwrap_or_default();
                (format!("{} {}", pin.number.unwrap_or(0), pin.name), net)
            });
        let pins: Vec<(String, String)> = wired.collect();
        let bare = |header: Part| Part {
            value: "solder pads".to_owned(),
            number: String::new(),
            ..header
        };
        self.add_header("LEDs", &pins, 1, target, bare).map(drop)
    }
}
