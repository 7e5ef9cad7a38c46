//! The labelled 2.54 mm headers: one for the host, and one for the panel's pins that tftgen does not drive.

use super::Circuit;
use crate::layout::{GROUND, Label};
use crate::library;
use crate::part::Part;
use crate::shape::{Point, Rect, point};
use anyhow::{Result, ensure};
use tftgen_constraints::internal::{Net, Target};
use tftgen_files::panel::PinUse;

/// Fifteen rows fit beside the FPGA board, and two pins are ground.
const MOST_HOST_SIGNALS: usize = 28;
const MOST_LABEL_LETTERS: usize = 8;

/// A pin of one of the adapter's headers.
#[derive(Clone)]
pub struct HeaderRow {
    /// Such as `J6.3`.
    pub place: String,
    /// What is printed beside it.
    pub label: String,
    /// What the design has on it, and the wiring table's name for that.
    pub signal: Option<(Net, String)>,
}

impl Circuit {
    /// It takes every signal that no part of the adapter uses: a host's, and those of the user's own Verilog.
    pub(super) fn add_host_header(&mut self) -> Result<()> {
        self.layout.section = "Host";
        let mut signals = Vec::new();
        for wire in self.plan.wires.clone() {
            let Target::Fpga { net, .. } = wire.target else { continue };
            let is_used_here = ["panel", "board"].contains(&&*wire.connector)
                || self.is_for_memory(net)
                || (net == self.plan.panel.interface.backlight() && self.has_led_driver());
            if !is_used_here {
                signals.push((wire.pin, self.signal(net, &wire.signal), (net, wire.signal)));
            }
        }
        ensure!(
            signals.len() <= MOST_HOST_SIGNALS,
            "the host and your own Verilog have {} pins, and the adapter's header takes {MOST_HOST_SIGNALS}",
            signals.len()
        );
        let pins = signals.iter().map(|(label, net, _)| (label.clone(), net.clone())).collect();
        let (carrier, corner) = (self.layout.carrier.high(), self.layout.outline.high());
        let target = point((carrier.x + corner.x) / 2.0, carrier.y / 2.0);
        self.host_pins = self.add_grounded_header("HOST 3.3V", pins, target)?;
        for (row, (_, _, signal)) in self.host_pins.iter_mut().skip(1).zip(signals) {
            row.signal = Some(signal);
        }
        Ok(())
    }

    pub(super) fn add_touch_header(&mut self, socket: &Part) -> Result<()> {
        self.layout.section = "Panel's other pins, such as a touch screen's";
        let pins: Vec<(String, String)> = (self.cable.pins.iter().zip(&socket.pads))
            .filter(|(pin, _)| pin.used_as == PinUse::External && self.backlight_net(pin).is_none())
            .map(|(pin, pad)| (pin.name.clone(), pad.net.clone()))
            .collect();
        // With a driver of the user's own, the LEDs' current passes here.
        self.layout.power_nets.extend(pins.iter().map(|(_, net)| net.clone()));
        let target = point(8.0, self.layout.carrier.high().y + 8.0);
        self.touch_pins = self.add_grounded_header("PANEL", pins, target)?;
        Ok(())
    }

    /// Two columns, with ground on the first pin and the last. There is no header for no pins.
    fn add_grounded_header(
        &mut self,
        title: &str,
        mut pins: Vec<(String, String)>,
        target: Point,
    ) -> Result<Vec<HeaderRow>> {
        if pins.is_empty() {
            return Ok(Vec::new());
        }
        let ground = (GROUND.to_owned(), GROUND.to_owned());
        pins.insert(0, ground.clone());
        pins.resize((pins.len() + 1).next_multiple_of(2), ground);
        self.add_header(title, &pins, 2, target, |header| header)
    }

    /// `pins` are labels and nets. Each label is printed beside its pin, and `title` above them.
    pub(super) fn add_header(
        &mut self,
        title: &str,
        pins: &[(String, String)],
        columns: usize,
        target: Point,
        finish: impl Fn(Part) -> Part,
    ) -> Result<Vec<HeaderRow>> {
        let mut header = finish(library::header(pins.len() / columns, columns));
        let half = header.courtyard.half;
        let mut labels = vec![Label {
            text: title.to_owned(),
            centre: point(0.0, half.y + 1.0),
            is_on_back: false,
        }];
        for (pad, (label, net)) in header.pads.iter_mut().zip(pins) {
            (pad.function, pad.net) = (label.clone(), net.clone());
            let text: String = label.chars().take(MOST_LABEL_LETTERS).collect();
            let side = if pad.area.centre.x < -0.1 { -1.0 } else { 1.0 };
            let centre =
                point(side * (half.x + 0.2 + Label::room_for(&text).half.x), pad.area.centre.y);
            labels.push(Label { text, centre, is_on_back: false });
        }
        let room = labels.iter().map(Label::area).fold(header.courtyard, Rect::union);
        let at = self.layout.room_for(&header, room, target)?;
        let reference = self.layout.put(header, at).reference.clone();
        let row = |(label, number): (&Label, usize)| HeaderRow {
            place: format!("{reference}.{number}"),
            label: label.text.clone(),
            signal: None,
        };
        let rows = labels[1..].iter().zip(1..).map(row).collect();
        self.layout
            .labels
            .extend(labels.into_iter().map(|label| Label { centre: label.centre + at, ..label }));
        Ok(rows)
    }
}
