//! Solves the wiring table: where each pin of each device goes.

mod fitted;
mod headers;
mod notes;
mod power;
mod seating;
mod shortage;
mod socket;

pub(super) use notes::append;
pub(super) use seating::seat;

use super::Request;
use crate::devices::{DEVICES, Link, Net, Row};
use crate::plan::{Source, Target, Wire};
use tftgen_files::error::Result;

pub(super) fn solve(
    request: Request,
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<Wire>> {
    warnings.extend(notes::about_levels(request));
    let mut device_warnings = Vec::new();
    let rows = rows(request, source, &mut device_warnings)?;
    let pins = headers::assign(request, &signals(&rows), warnings)?
        .ok_or_else(|| shortage::explain(request, source, signals(&rows).len()))?;
    warnings.extend(device_warnings);
    let on_header = |net: Net| {
        let (_, pin) = pins.iter().find(|(assigned, _)| *assigned == net)?;
        Some(Target::Fpga { net, header: pin.name.clone(), ball: pin.ball.clone() })
    };
    let wire = |row: Row| {
        let Row { connector, pin, signal, role, link, note, is_fitted } = row;
        let target = match link {
            Link::Own(net) | Link::Repeat(net) => on_header(net).unwrap_or(Target::NotConnected),
            Link::Fixed(target) => target,
        };
        Wire { connector, pin, signal, role, target, note, is_fitted, power_pin: None }
    };
    let mut wires: Vec<Wire> = rows.into_iter().map(wire).collect();
    wires.sort_by_key(|wire| wire.connector == "board");
    notes::add_resistors(request, &mut wires);
    power::connect(request, &mut wires);
    Ok(wires)
}

/// What the design's devices need, whatever the board has wired.
fn device_rows(request: Request, source: &Source, warnings: &mut Vec<String>) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for device in DEVICES {
        rows.extend(device.rows(request, source, warnings)?);
    }
    Ok(rows)
}

/// The same, with the balls of the socket and the chips that the board carries.
fn rows(request: Request, source: &Source, warnings: &mut Vec<String>) -> Result<Vec<Row>> {
    let mut rows = device_rows(request, source, warnings)?;
    fitted::connect(request, &mut rows, warnings)?;
    Ok(rows)
}

/// The signals that need a header pin, each with its name.
fn signals(rows: &[Row]) -> Vec<(&str, Net)> {
    let own = rows.iter().filter_map(|row| match row.link {
        Link::Own(net) => Some((row.signal.as_str(), net)),
        _ => None,
    });
    own.collect()
}
