//! `board.toml`: the FPGA board's own file, with the adapter's fixed wiring in place of its headers.

use crate::Adapter;
use crate::circuit::Circuit;
use anyhow::{Context, Result};
use std::path::Path;
use tftgen_constraints::internal::{Net, Target};
use tftgen_files::board::Board;
use tftgen_files::input::fields::same_name;
use tftgen_files::input::{limits, text::TextFile};
use tftgen_files::panel::{PanelPin, PinUse};
use toml_edit::{DocumentMut, Value};

/// The keys that are about the bare board's headers.
const REPLACED: [&str; 8] = [
    "name",
    "description",
    "parts",
    "warnings",
    "geometry",
    "alchitry_cu_support",
    "power",
    "headers",
];

fn string(text: &str) -> String {
    Value::from(text).to_string()
}

pub fn board_file(adapter: &Adapter) -> Result<String> {
    let circuit = &adapter.circuit;
    let (board, panel) = (&circuit.plan.board, &circuit.plan.panel);
    let description = format!("{}, with adapter {} for {}", board.name, adapter.mark, panel.name);
    Ok(format!(
        "# Made by `tftgen adapter`. It is right only for the circuit board that has {} printed \
         on it.\n\
         name = {}\n\
         description = {}\n\
         parts = [{}, {}]\n\
         {}{}",
        adapter.mark,
        string(&format!("adapter-{}", adapter.mark)),
        string(&description),
        string(board.parts.first().unwrap_or(&board.name)),
        string(&format!("the adapter marked {}", adapter.mark)),
        kept_text(board)?.trim_start(),
        wiring(circuit)
    ))
}

fn kept_text(board: &Board) -> Result<String> {
    let text = match Board::built_in_text(&board.origin) {
        Some(text) => text.to_owned(),
        None => TextFile::read(Path::new(&board.origin), limits::TOML_BYTES)?.text,
    };
    let mut document: DocumentMut =
        text.parse().with_context(|| format!("cannot read {}", board.origin))?;
    document.retain(|key, _| !REPLACED.iter().any(|replaced| same_name(replaced, key)));
    Ok(document.to_string())
}

/// The tables that say which ball reaches what.
pub fn wiring(circuit: &Circuit) -> String {
    let panel = &circuit.plan.panel;
    let mut text = format!(
        "\n[socket]\ndescription = \"socket J1\"\nsupply_v = {}\n",
        panel.electrical.supply_v
    );
    if circuit.supplies.has_shifters {
        text += &format!("signal_v = {}\n", panel.electrical.supply_v);
    }
    let pwm = panel.interface.backlight();
    if circuit.has_led_driver() && !panel.has_pin(pwm) {
        text += &format!("backlight = {}\n", ball(circuit, pwm));
    }
    text += "steps = [\n  \"Make the meter test in the adapter's README.md before you close its \
         jumpers.\",\n  \"With all power off, push the panel's cable into J1, with its pin 1 at \
         the printed 1.\",\n";
    if circuit.has_power_entry() {
        text += "  \"Give the backlight 5 V at the adapter's own USB-C socket.\",\n";
    }
    text += "]\npins = [\n";
    let connectors = ["panel", &circuit.supplies.backlight.connector];
    for pin in panel.pins.iter().filter(|pin| connectors.contains(&&*pin.connector)) {
        text += &socket_pin(circuit, pin);
    }
    text += "]\n";
    text += &circuit.memory_tables(|role| ball(circuit, role));
    if !circuit.host_pins.is_empty() {
        let grounds = circuit.host_pins.iter().filter(|row| row.signal.is_none());
        let grounds: Vec<String> = grounds.map(|row| string(&row.place)).collect();
        text += &format!("\n[power]\nground = [{}]\n\n[headers]\n", grounds.join(", "));
    }
    for row in &circuit.host_pins {
        if let Some((role, name)) = &row.signal {
            text += &format!(
                "{} = {{ ball = {}, signal = {} }}\n",
                string(&row.place),
                ball(circuit, *role),
                string(name)
            );
        }
    }
    text
}

fn ball(circuit: &Circuit, role: Net) -> String {
    let signal = circuit.signal_of(role).expect("the circuit carries each signal of its plan");
    string(&signal.pins[0].ball.to_string())
}

fn socket_pin(circuit: &Circuit, pin: &PanelPin) -> String {
    let Some(number) = pin.number else { return String::new() };
    let is_pwm = pin.used_as == PinUse::Signal(circuit.plan.panel.interface.backlight());
    let to = match circuit.target_of(pin) {
        Target::Fpga { net, .. } if is_pwm && circuit.supplies.backlight.pwm_v.is_some() => {
            format!("{}, note = \"through the adapter's 5 V buffer\"", ball(circuit, net))
        }
        Target::Fpga { net, .. } => ball(circuit, net),
        Target::Ground => string("GND"),
        Target::Supply => string("VCC"),
        Target::NotConnected => string("NC"),
        Target::External => format!("\"external\", name = {}", string(&pin.name)),
    };
    let connector = if pin.connector == "panel" {
        String::new()
    } else {
        format!("connector = {}, ", string(&pin.connector))
    };
    format!("  {{ {connector}pin = {number}, to = {to} }},\n")
}
