//! The folder's `README.md`: what to measure, order, solder and test, in that order.

use crate::Adapter;
use crate::circuit::{BACKLIGHT_JUMPER, Circuit, GROUND_JUMPER, HeaderRow, SUPPLY_JUMPER};
use tftgen_files::panel::{BacklightKind, Panel};

/// A user's text, which must not pass for Markdown or HTML.
fn plain(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

pub fn guide(adapter: &Adapter) -> String {
    let circuit = &adapter.circuit;
    let (panel, board) = (plain(&circuit.plan.panel.name), plain(&circuit.plan.board.name));
    let opening = format!(
        "# Adapter {} for {panel} on {board}\n\n\
         **No board has been made from tftgen's files yet.** This one has been checked only by \
         programs. A cable that lies the wrong way round can destroy the panel and the FPGA, so \
         take these steps in their order.\n",
        adapter.mark
    );
    [
        opening,
        drawing(circuit),
        meter_test(circuit),
        order(adapter),
        power_up(adapter),
        currents(circuit),
        headers(circuit),
    ]
    .join("\n")
}

fn drawing(circuit: &Circuit) -> String {
    let cable = &circuit.cable;
    let (count, pitch_mm) = (cable.pins.len(), cable.pitch_mm);
    let face = match &*cable.socket.contacts {
        "both" => {
            "J1 touches both faces of a cable 0.3 mm thick. So a cable that is turned over \
             still conducts, with its pins reversed."
        }
        "top" => {
            "J1 takes a cable 0.3 mm thick, and touches only its upper face, so the contacts \
             must face up."
        }
        _ => "J1 is a row of pads to solder the cable to, so its contacts must face down.",
    };
    let other_way = if cable.is_mirrored { "without" } else { "with" };
    format!(
        "## 1. Lay the cable on the 1:1 drawing\n\n\
         Print [adapter.svg](adapter.svg) at 100 %, and check its 50 mm scale with a ruler. Lay \
         the end of the panel's cable on the outline above the board. A panel that has a socket \
         of its own needs a flat cable: plug that in first.\n\n\
         - The cable must have {count} contacts, {pitch_mm} mm apart: {:.1} mm from the middle \
         of the first to the middle of the last. If the pitch differs, run `tftgen adapter` \
         again with `--fpc-pitch MM`.\n\
         - {face}\n\
         - The panel's pin 1 must lie on the red line, with the panel facing the way that you \
         want. If it lies at the other end, run `tftgen adapter` again {other_way} `--mirror`.\n",
        pitch_mm * (count - 1) as f64
    )
}

fn meter_test(circuit: &Circuit) -> String {
    let cable = &circuit.cable;
    let test = match cable.test_pins {
        Some((pin, partner)) => format!(
            "Set a meter to beep on continuity. Pins {pin} and {partner} are both ground, so \
             they should beep. Counted from the wrong end the same places are pins {} and {}, \
             which stay silent. If neither end beeps, this panel does not join its grounds: \
             find pin 1 from the maker's drawing, and do not rely on the beep in step 4.",
            cable.opposite(pin),
            cable.opposite(partner)
        ),
        None => {
            "This panel has no two ground pins by which a meter could tell its ends apart. Find \
             pin 1 from the mark on the cable and from the maker's drawing."
                .to_owned()
        }
    };
    format!("## 2. Find pin 1 with the meter test\n\n{test}\n")
}

fn order(adapter: &Adapter) -> String {
    let size = adapter.circuit.layout.outline.high();
    format!(
        "## 3. Order it\n\n\
         Send `gerbers.zip` to a board house, and ask for {} x {} mm, four layers, 1.6 mm \
         thick, with a flat finish such as ENIG. The least gap is 0.127 mm, and the least drill \
         0.3 mm. If that file is missing, KiCad was not installed or found a fault.\n\n\
         The plugs on the back are too fine for most hands, so have both sides assembled from \
         `bom.csv` and `placement.csv`. In the house's preview, check that each chip's pin 1 \
         and each diode's cathode is at its printed dot, and that the sockets open outwards. \
         The jumpers must stay open. Stock and prices were not checked.\n\n\
         {}\n",
        size.x,
        size.y,
        plain(&adapter.plug_note)
    )
}

fn power_up(adapter: &Adapter) -> String {
    let circuit = &adapter.circuit;
    let (panel, backlight) = (&circuit.plan.panel, &circuit.supplies.backlight);
    let name = if Panel::built_in_text(&panel.origin).is_some() { &panel.origin } else { "PANEL" };
    let mut jumpers = vec![SUPPLY_JUMPER];
    let mut steps = vec![
        format!(
            "Before the adapter is on, run `tftgen build {name} --board board.toml` in this \
             folder, and then `tftgen flash`. Another bitstream may drive the wrong pins. Keep \
             `board.toml`: it alone knows this board's pins."
        ),
        format!(
            "With the power off and no panel, press the adapter on the FPGA board so that the \
             holes line up. Power that board, and measure {} V between ground and one pad of \
             {SUPPLY_JUMPER}.",
            panel.electrical.supply_v
        ),
    ];
    if circuit.has_power_entry() {
        jumpers.push(BACKLIGHT_JUMPER);
        steps.push(format!(
            "Plug a USB charger into the adapter's own socket, and measure 5 V on one pad of \
             {BACKLIGHT_JUMPER}."
        ));
    }
    steps.push(
        "Take all power off. Connect the panel's cable to J1, with its pin 1 at the printed 1."
            .to_owned(),
    );
    if backlight.connector != "panel" {
        steps.push(
            "Solder the backlight's own cable, or a socket for it, to the holes marked LEDs, \
             pin for pin."
                .to_owned(),
        );
    }
    if circuit.cable.test_pins.is_some() {
        jumpers.push(GROUND_JUMPER);
        steps.push(format!(
            "**Make the meter test across the two pads of {GROUND_JUMPER}. It must beep.** If \
             it is silent, the cable is reversed or not seated: do not go on."
        ));
    }
    steps.push(format!(
        "Check that no pad of {} beeps to ground. A short chirp is only a capacitor.",
        jumpers[..1 + usize::from(circuit.has_power_entry())].join(" or ")
    ));
    steps.push(format!(
        "Close {} with a blob of solder. Until then, do not power the board with the panel in.",
        jumpers.join(", ")
    ));
    steps.push(
        "Power up. The panel shows the test card. Never plug or unplug it with power on."
            .to_owned(),
    );
    let steps: String =
        (1..).zip(steps).map(|(number, step)| format!("{number}. {step}\n")).collect();
    format!("## 4. Test it, and then solder the jumpers\n\n{steps}")
}

fn currents(circuit: &Circuit) -> String {
    let supplies = &circuit.supplies;
    let (load, memory_ma) = match circuit.memory_load() {
        Some((name, memory_ma)) => (format!("the panel's logic and the {name}"), memory_ma),
        None => ("the panel's logic".to_owned(), 0.0),
    };
    let logic = match circuit.plan.panel.electrical.supply_ma {
        Some(panel_ma) => format!("{:.0} mA", (panel_ma + memory_ma).ceil()),
        None => format!("{memory_ma} mA, and the panel's own, which its file does not give"),
    };
    let mut text = format!(
        "## Current from each supply\n\n\
         | Supply | Feeds | At most |\n\
         |---|---|---|\n\
         | The FPGA board's 3.3 V | {load} | {logic} |\n"
    );
    let (led_ma, volts, ohms) =
        (supplies.led_ma, supplies.backlight.voltage_v, (supplies.ohms * 100.0).round() / 100.0);
    let backlight = match supplies.backlight.kind {
        BacklightKind::String => {
            format!("the LED string, with {led_ma:.0} mA at {volts} V, set by {ohms} ohms")
        }
        BacklightKind::Leds => {
            format!("the LEDs, with {led_ma:.0} mA each at {volts} V, set by {ohms} ohms")
        }
        BacklightKind::Module => "the panel's own LED driver".to_owned(),
        BacklightKind::External => return text + "\nThe adapter does not feed the backlight.\n",
    };
    text += &format!(
        "| The adapter's USB-C socket, 5 V | {backlight} | {:.0} mA |\n",
        supplies.input_ma.ceil()
    );
    text + "\n\
         The FPGA board's own current is not counted. A computer's USB 2 port gives only 500 \
         mA, so use a charger for the backlight.\n"
}

fn headers(circuit: &Circuit) -> String {
    let table = |title: &str, rows: &[HeaderRow]| {
        let lines: String =
            rows.iter().map(|row| format!("| {} | {} |\n", row.place, plain(&row.label))).collect();
        if rows.is_empty() {
            lines
        } else {
            format!("## {title}\n\n| Pin | Printed name |\n|---|---|\n{lines}\n")
        }
    };
    table("The header marked HOST, which takes 3.3 V signals and never 5 V", &circuit.host_pins)
        + &table("The header marked PANEL, which leads straight to the cable", &circuit.touch_pins)
}
