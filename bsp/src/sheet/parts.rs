//! What to buy for a design. Each part number is one example of many that would do.

use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Backlight, BacklightKind, Direction, Target, Wire};

/// Words of a row's note, and the part that they ask for. A list that is counted from the notes
/// cannot disagree with the table.
const ASKED_FOR: [(&str, &str); 5] = [
    ("2.2 kOhm to", "2.2 kOhm resistor: Yageo MFR-25FBF52-2K2"),
    ("10 kOhm to", "10 kOhm resistor: Yageo MFR-25FBF52-10K"),
    ("Ohm in series", "47 Ohm resistor: Yageo MFR-25FBF52-47R"),
    ("1 uF", "1 uF ceramic capacitor: TDK FG18X7R1E105KRT06"),
    ("100 nF", "100 nF ceramic capacitor: Vishay K104K15X7RF5TL2"),
];
/// The lines of one level shifter, which all go the same way.
const SHIFTER_LINES: usize = 8;

/// Each part, with how many the design takes.
pub fn list(plan: &Plan) -> Vec<(usize, String)> {
    let (panel, board) = (&plan.panel, &plan.board);
    let loose: Vec<&Wire> = plan.wires.iter().filter(|wire| !wire.is_fitted).collect();
    let count =
        |is_counted: &dyn Fn(&Wire) -> bool| loose.iter().filter(|wire| is_counted(wire)).count();
    let mut parts: Vec<(usize, String)> =
        board.parts.iter().map(|part| (1, part.clone())).collect();
    if parts.is_empty() {
        parts.push((1, format!("the board {}", board.name)));
    }
    let described = if panel.description.is_empty() { "" } else { ": " };
    parts.push((1, format!("the panel {}{described}{}", panel.name, panel.description)));
    let cable = loose.iter().filter(|wire| wire.connector == "panel");
    if let Some(pins) = cable.filter_map(|wire| wire.pin.parse::<u32>().ok()).max() {
        let example = if pins == 40 {
            " For 0.5 mm, its connector may be an Omron XF2M-4015-1A."
        } else {
            ""
        };
        let breakout =
            format!("plain breakout for a {pins}-pin flat cable, with no other parts on it");
        parts.push((1, format!("{breakout}. Measure the cable's pitch first.{example}")));
    }
    if let Some(backlight) = &panel.backlight
        && count(&|wire| wire.connector == backlight.connector) > 0
    {
        parts.extend(for_backlight(backlight));
    }
    if panel.electrical.max_input_v < board.fpga.io_v {
        let shifted = |direction| {
            count(&|wire| {
                matches!(wire.target, Target::Fpga { net, .. } if wire.role == Some(net) && net.direction() == direction)
                    && wire.connector == "panel"
            })
        };
        let chips =
            [Direction::FromFpga, Direction::Both].map(|way| shifted(way).div_ceil(SHIFTER_LINES));
        parts.push((
            chips.iter().sum(),
            "level shifter for 8 lines: Texas Instruments SN74LVC8T245PWR".to_owned(),
        ));
    }
    let supply_v = panel.electrical.supply_v;
    if supply_v < board.fpga.io_v && count(&|wire| wire.connector == "panel") > 0 {
        let example = if supply_v == 2.8 { ": Texas Instruments TLV75528PDBVR" } else { "" };
        parts.push((1, format!("{supply_v} V regulator for the panel{example}")));
    }
    if let Some(chips) = plan.store().and_then(|store| store.memory_plan.chips) {
        parts.extend(chips.to_buy.map(|part| (chips.count as usize, part.to_owned())));
    }
    for (words, part) in ASKED_FOR {
        parts.push((count(&|wire| wire.note.contains(words)), part.to_owned()));
    }
    let wires = count(&|wire| !matches!(wire.target, Target::NotConnected | Target::External));
    parts.push((wires, "short wire to the board".to_owned()));
    parts.retain(|(count, _)| *count > 0);
    parts
}

fn for_backlight(backlight: &Backlight) -> Vec<(usize, String)> {
    let Backlight { current_ma, voltage_v, .. } = backlight;
    let buffers = usize::from(backlight.pwm_v == Some(5.0));
    match backlight.kind {
        BacklightKind::String => vec![(
            1,
            format!(
                "LED driver with a dimming input, for a constant {current_ma} mA at {voltage_v} V: a module with Texas Instruments' TPS61169DCKR"
            ),
        )],
        BacklightKind::Leds => vec![
            (
                backlight.feed_pins.len(),
                format!("resistor that limits an LED of {voltage_v} V to {current_ma} mA"),
            ),
            (1, "transistor under the LEDs' cathode: Alpha & Omega AO3400A".to_owned()),
        ],
        BacklightKind::Module => vec![
            (1, format!("{voltage_v} V supply of {current_ma} mA or more, for the backlight")),
            (
                buffers,
                "buffer from 3.3 V to 5 V, for the dimming input: Nexperia 74AHCT1G125GW"
                    .to_owned(),
            ),
        ],
        BacklightKind::External => Vec::new(),
    }
}
