//! Adapter boards: how long they take to route, what KiCad makes of them, and whether their bitstreams meet timing.

use super::{heading, verdict};
use std::time::Instant;
use tftgen_adapter::{Adapter, Choices, Kicad};
use tftgen_bsp::Sources;
use tftgen_constraints::{Board, Panel, Project};
use tftgen_gateware::Design;

/// Each panel, with the largest design that suits it.
const DESIGNS: [(&str, &str); 4] = [
    ("umsh-8253md", "host = 'spi'; psram = 1"),
    ("amson-640x480", "host = 'spi'; psram = 2"),
    ("umsh-9392md", "host = '8080-8'; psram = 4"),
    ("umsh-7511md", "host = 'spi'"),
];
const MOST_SECONDS: f64 = 60.0;
const MOST_PSRAM_MM: f64 = 40.0;

pub fn print() {
    let columns = [
        "Panel",
        "Design",
        "Board",
        "Routed in, s",
        "Longest PSRAM net, mm",
        "KiCad's errors",
        "Clock, MHz",
        "Closes at",
        "",
    ];
    heading(&columns);
    let kicad = Kicad::find().unwrap();
    for (name, design) in DESIGNS {
        for board in ["alchitry-cu-v2", "alchitry-cu"] {
            let options =
                Project::parse("bench", design.replace(';', "\n").as_bytes()).unwrap().options;
            let (panel, choices) =
                (Panel::load(name).unwrap(), Choices { is_mirrored: false, pitch_mm: Some(0.5) });
            let start = Instant::now();
            let adapter =
                Adapter::design(&panel, &Board::load(board).unwrap(), &options, &choices, &|_| ())
                    .unwrap();
            let (seconds, folder) = (start.elapsed().as_secs_f64(), tempfile::tempdir().unwrap());
            for (name, contents) in adapter.project_files().unwrap() {
                std::fs::write(folder.path().join(name), contents).unwrap();
            }
            let (errors, plan) =
                (kicad.check(folder.path()).unwrap().len(), adapter.plan(&options).unwrap());
            let sources = Sources::new(&plan, &Design::new(&plan)).unwrap();
            let routed = tftgen_bsp::build(&plan, &sources, folder.path(), &|_| ()).unwrap();
            let system = routed.clocks.iter().find(|clock| clock.name == "system").unwrap();
            let psram_mm = adapter.longest_memory_net_mm();
            let is_met = seconds < MOST_SECONDS
                && psram_mm.is_none_or(|mm| mm < MOST_PSRAM_MM)
                && errors == 0
                && routed.clocks.iter().all(|clock| clock.reached_hz >= clock.needed_hz);
            println!(
                "| {name} | {design} | {board} | {seconds:.1} | {} | {errors} | {:.1} | {:.1} | {} |",
                psram_mm.map_or(String::new(), |mm| format!("{mm:.0}")),
                system.needed_hz / 1e6,
                system.reached_hz / 1e6,
                verdict(is_met)
            );
        }
    }
}
