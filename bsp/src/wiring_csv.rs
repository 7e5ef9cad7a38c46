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
    let rows: Vec<[String; 6]> = (csv::Reader::from_path(path)
        .and_then(|mut reader| reader.deserialize().collect()))
    .with_context(|| format!("cannot read {name}"))?;
    let rewire = |wire: &Wire| {
        let Some(net) = wire.role else { return Ok(wire.clone()) };
        let key = [&wire.connector, &wire.pin, &wire.signal].map(|text| inert(text));
        let Some([.., header, ball, _]) = rows.iter().find(|row| row[..3] == key) else {
            bail!("{name} has no row for {}", key.join(" "));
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
