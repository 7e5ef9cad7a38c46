//! Writes an imported mode as a commented panel file.

use super::{ImportOptions, Mode, ModeAxis};
use crate::choices::{Depth, Level, SampleEdge};
use crate::error::{Result, refuse};
use crate::input::text::{excerpt, printable};
use crate::input::{limits, quantity::show_hz};
use crate::panel::{Figure, Panel};
use std::fmt::Display;
use std::path::Path;

/// Up to this clock there is time to hold the data across both edges.
const EITHER_EDGE_MOST_HZ: u32 = 15_000_000;

pub(super) fn write(
    file: &str,
    timing: &str,
    mut mode: Mode,
    options: &ImportOptions,
    notes: &mut Vec<String>,
) -> Result<String> {
    for (axis, name, limits) in [
        (&mut mode.horizontal, "width", limits::WIDTH_PX),
        (&mut mode.vertical, "height", limits::HEIGHT_PX),
    ] {
        if !limits.contains(&axis.active) {
            refuse!(
                "{file}: the {name} of `{timing}` is {}, outside {} to {}",
                axis.active,
                limits.start(),
                limits.end()
            );
        }
        if total(axis) > u64::from(limits::TOTAL) {
            refuse!(
                "{file}: the {name} of `{timing}` with its blanking is {}; the limit is {}",
                total(axis),
                limits::TOTAL
            );
        }
        if axis.sync.typ == Some(0) {
            notes
                .push(format!("assumed a sync pulse of 1 across the {name}, where the file has 0"));
            axis.sync = Figure { typ: Some(1), ..Figure::default() };
            axis.back = Figure {
                typ: axis.back.typ.map(|back| back.saturating_sub(1)),
                ..Figure::default()
            };
        }
    }
    let asked_hz =
        options.clock_hz.map(|hz| Figure { typ: Some(hz.round() as u32), ..Figure::default() });
    let clock = asked_hz.or(mode.clock_hz).unwrap_or_default();
    let clock_hz = clock.typ.unwrap_or(0);
    if !limits::CLOCK_HZ.contains(&f64::from(clock_hz)) {
        refuse!(
            "{file}: the clock of `{timing}` is {}, and must be {} to {}; give the datasheet's with --clock \
             (60 frames a second need {})",
            if clock.typ.is_some() { show_hz(f64::from(clock_hz)) } else { "missing".to_owned() },
            show_hz(*limits::CLOCK_HZ.start()),
            show_hz(*limits::CLOCK_HZ.end()),
            show_hz((60 * total(&mode.horizontal) * total(&mode.vertical)) as f64),
        );
    }
    let usual_edge =
        if clock_hz <= EITHER_EDGE_MOST_HZ { SampleEdge::Either } else { SampleEdge::Rising };
    let depth = assumed(notes, "depth", options.depth, Depth::Rgb888, " bits; --depth sets it");
    let hsync = assumed(notes, "hsync_active", mode.hsync_active, Level::Low, "");
    let vsync = assumed(notes, "vsync_active", mode.vsync_active, Level::Low, "");
    let de = assumed(notes, "de_active", mode.de_active, Level::High, "");
    let edge = assumed(notes, "sample_edge", mode.sample_edge, usual_edge, "");
    notes.push(
        "assumed signals without FPC pin numbers: add a `pins` list to wire by number".to_owned(),
    );
    notes.push(
        "assumed a 3.3 V panel with the usual power order, and no setup or hold limits".to_owned(),
    );
    let path = Path::new(file);
    let quoted = |text: &str| toml_edit::Value::from(printable(text)).to_string();
    let name = quoted(&excerpt(&path.file_stem().unwrap_or_default().to_string_lossy()));
    let (width, height) = (mode.horizontal.active, mode.vertical.active);
    let description = quoted(&format!("{width}x{height} RGB panel, imported from timing {timing}"));
    // A bound of zero stands for none.
    let clock = Figure { min: clock.min.filter(|&hz| hz > 0), ..clock };
    let clock = figure(&clock, |hz| format!("\"{} MHz\"", f64::from(hz) / 1e6));
    let (horizontal, vertical) = (axis(&mode.horizontal), axis(&mode.vertical));
    let toml = format!(
        r#"# Made by `tftgen import`. Check each line marked "assumed" against the datasheet.
format = 1
name = {name}
description = {description}
width = {width}
height = {height}
{depth}

# With no `pins` list, the wiring table names the signals and gives no FPC numbers.
# pins = [
#   {{ pin = "5-12", signal = "R0-R7" }},
#   {{ pin = 30, signal = "CLK" }},
# ]

[rgb]
clock = {clock}
{hsync}
{vsync}
{de}
# The edge on which the panel samples: "rising", "falling" or "either".
{edge}
# setup_ns = 10
# hold_ns = 10

[rgb.horizontal] # clocks
{horizontal}

[rgb.vertical] # lines
{vertical}
"#
    );
    Panel::parse(&format!("{file} (as imported)"), toml.as_bytes())?;
    Ok(toml)
}

/// The line that sets `key`, marked and noted if the value is only the usual one.
fn assumed<T: Display>(
    notes: &mut Vec<String>,
    key: &str,
    given: Option<T>,
    usual: T,
    remark: &str,
) -> String {
    let line = |value: T| match value.to_string() {
        text if text.parse::<u32>().is_ok() => format!("{key} = {text}"),
        text => format!("{key} = \"{text}\""),
    };
    given.map(line).unwrap_or_else(|| {
        let line = line(usual);
        notes.push(format!("assumed {line}{remark}"));
        line + " # assumed"
    })
}

fn total(axis: &ModeAxis) -> u64 {
    let parts = [Some(axis.active), axis.front.typ, axis.sync.typ, axis.back.typ];
    parts.into_iter().flatten().map(u64::from).sum()
}

fn axis(axis: &ModeAxis) -> String {
    let rows = [
        ("front_porch", &axis.front),
        ("sync_pulse", &axis.sync),
        ("back_porch_without_sync", &axis.back),
    ];
    rows.map(|(key, value)| format!("{key} = {}", figure(value, |count| count.to_string())))
        .join("\n")
}

fn figure(figure: &Figure<u32>, show: impl Fn(u32) -> String) -> String {
    match *figure {
        Figure { min: None, typ: Some(typ), max: None } => show(typ),
        Figure { min, typ, max } => {
            let parts = [("min", min), ("typ", typ), ("max", max)];
            let given: Vec<String> = parts
                .iter()
                .filter_map(|(key, value)| Some(format!("{key} = {}", show((*value)?))))
                .collect();
            format!("{{ {} }}", given.join(", "))
        }
    }
}
