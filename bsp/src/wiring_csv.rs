//! `wiring.csv`.

use anyhow::{Context, Result, bail};
use std::path::Path;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Ball, Target, Wire};

const COLUMNS: [&str; 6] = ["connector", "pin", "signal", "header", "ball", "note"];

/// The `header` and `ball` columns.
pub fn destination(target: &Target) -> (&str, String) {
    match target {
        Target::Fpga { header, ball, .. } => (header, ball.to_string()),
        Target::Ground => ("GND", String::new()),
        Target::Supply => ("VCC", String::new()),
        Target::NotConnected => ("NC", String::new()),
        Target::External => ("external", String::new()),
    }
}

/// A spreadsheet would run a cell that starts like a formula.
fn inert(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

pub fn wiring_csv(plan: &Plan) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for wire in &plan.wires {
        let (header, ball) = destination(&wire.target);
        writer.write_record(
            [&wire.connector, &wire.pin, &wire.signal, header, &ball, &wire.note].map(inert),
        )?;
    }
    Ok(writer.into_inner()?)
}

/// The plan's wires, each leading where the file says and not where the plan does.
pub fn read_wiring_csv(path: &Path, plan: &Plan) -> Result<Vec<Wire>> {
    let name = path.display();
    let rows = read_rows(path)?;
    let rewire = |wire: &Wire| {
        let Some(net) = wire.role else { return Ok(wire.clone()) };
        let Some([.., header, ball, _]) = row_of(wire, &rows) else {
            bail!("{name} has no row for {}", key(wire).join(" "));
        };
        let target = match (Ball::parse(ball), header.as_str()) {
            (Some(ball), _) => Target::Fpga { net, header: header.clone(), ball },
            (None, "GND") => Target::Ground,
            (None, "VCC") => Target::Supply,
            (None, _) => Target::NotConnected,
        };
        Ok(Wire { target, ..wire.clone() })
    };
    plan.wires.iter().map(rewire).collect()
}

/// How many wires end on another ball than in an earlier table. Those that it lacks are new, not moved.
pub fn moved_wires(earlier_table: &Path, plan: &Plan) -> usize {
    let rows = read_rows(earlier_table).unwrap_or_default();
    let has_moved = |wire: &&Wire| {
        row_of(wire, &rows).is_some_and(|[.., ball, _]| *ball != destination(&wire.target).1)
    };
    plan.wires.iter().filter(has_moved).count()
}

fn read_rows(path: &Path) -> Result<Vec<[String; 6]>> {
    (csv::Reader::from_path(path).and_then(|mut reader| reader.deserialize().collect()))
        .with_context(|| format!("cannot read {}", path.display()))
}

fn key(wire: &Wire) -> [String; 3] {
    [&wire.connector, &wire.pin, &wire.signal].map(|text| inert(text))
}

fn row_of<'a>(wire: &Wire, rows: &'a [[String; 6]]) -> Option<&'a [String; 6]> {
    let key = key(wire);
    rows.iter().find(|row| row[..3] == key)
}
