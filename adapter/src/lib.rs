//! Designs the circuit board between an FPGA board and a panel.
//!
//! `circuit` chooses and places the parts, `route` joins them and chooses the FPGA's pins, `write` makes the
//! files, and [`Kicad`] judges and plots the result.
//!
//! This crate serves the `tftgen` command. It may change in any release.
#![doc(hidden)]

mod cable;
mod circuit;
mod kicad;
mod layout;
mod library;
mod part;
mod print;
mod route;
mod shape;
mod stacking;
mod supplies;
mod write;

pub use cable::parse_pitch_mm;
pub use kicad::Kicad;

use anyhow::{Context, Result, anyhow};
use cable::Cable;
use circuit::Circuit;
use stacking::Stacking;
use tftgen_constraints::{Board, Options, Panel, Plan};

/// What the user says about the panel's cable.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// Whether pin 1 is at the other end of the socket.
    pub is_mirrored: bool,
    /// It outranks the panel file's.
    pub pitch_mm: Option<f64>,
}

/// A routed board.
pub struct Adapter {
    circuit: Circuit,
    /// Four hex digits that follow from the wiring. They are printed on the board, and stand in its board file.
    mark: String,
    /// What to know about the plugs before ordering.
    pub plug_note: String,
}

/// A file's name and contents.
pub type File = (&'static str, Vec<u8>);

impl Adapter {
    pub fn design(
        panel: &Panel,
        board: &Board,
        options: &Options,
        choices: &Choices,
        progress: &dyn Fn(&str),
    ) -> Result<Self> {
        let stacking = Stacking::of(board)?;
        let plan = Plan::solve(panel, board, options)?;
        let mut circuit = Circuit::new(plan, options, Cable::of(panel, choices)?, &stacking)?;
        print::name_parts(&mut circuit.layout);
        route::route(&mut circuit.layout, progress)
            .map_err(|error| anyhow!("{error:#}. {}", what_to_drop(&circuit, options)))?;
        let mark =
            format!("{:04X}", checksum(write::board_file::wiring(&circuit).as_bytes()) >> 48);
        print::add_legend(&mut circuit, &mark);
        route::stitch(&mut circuit.layout);
        Ok(Self { circuit, mark, plug_note: stacking.note })
    }

    /// The same design on the board that `board.toml` describes.
    pub fn plan(&self, options: &Options) -> Result<Plan> {
        let mut options = options.clone();
        options.pins.clear();
        let board = Board::parse("board.toml", write::board_file::board_file(self)?.as_bytes())?;
        Plan::solve(&self.circuit.plan.panel, &board, &options)
            .context("the design does not fit its own adapter")
    }

    /// The files that need no KiCad.
    pub fn project_files(&self) -> Result<Vec<File>> {
        let Circuit { layout, plan, .. } = &self.circuit;
        let title = format!("Adapter {} for {} on {}", self.mark, plan.panel.name, plan.board.name);
        let texts = [
            ("adapter.kicad_pro", write::pcb::project()),
            ("adapter.kicad_pcb", write::pcb::board(layout, &title)),
            ("adapter.kicad_sch", write::schematic::schematic(layout, &title)),
            ("adapter.svg", write::drawing::drawing(&self.circuit)),
            ("README.md", write::guide::guide(self)),
            ("board.toml", write::board_file::board_file(self)?),
        ];
        Ok(texts.map(|(name, text)| (name, text.into_bytes())).into())
    }

    /// What an assembly house needs beside the Gerber files.
    pub fn assembly_files(&self) -> Result<Vec<File>> {
        let layout = &self.circuit.layout;
        Ok(vec![
            ("bom.csv", write::assembly::bill_of_materials(layout)?),
            ("placement.csv", write::assembly::placement(layout)?),
        ])
    }

    /// Its size and contents, on one line.
    pub fn summary(&self) -> String {
        let layout = &self.circuit.layout;
        let (size, parts) =
            (layout.outline.high(), layout.parts.iter().filter(|part| part.is_fitted()).count());
        format!(
            "adapter {}, {} x {} mm, {parts} parts, {} signals",
            self.mark,
            size.x,
            size.y,
            layout.signals.len()
        )
    }

    /// The most track on any of the memory's nets.
    pub fn longest_memory_net_mm(&self) -> Option<f64> {
        let layout = &self.circuit.layout;
        let nets = layout.signals.iter().filter(|signal| signal.most_mm.is_some());
        nets.map(|signal| layout.length_mm(&signal.net)).reduce(f64::max)
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
pub fn checksum(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

fn what_to_drop(circuit: &Circuit, options: &Options) -> String {
    let plan = &circuit.plan;
    let ways = [
        (!options.pins.is_empty()).then_some("drop --pin, so that the router may choose the pins"),
        circuit.smaller_memory(),
        (circuit.host_pins.len() > 10).then_some("take a host with fewer pins, such as --host spi"),
        (plan.depth().channel_bits()[0] > 5).then_some("drive fewer colour bits, with --depth 16"),
        Some("try the cable the other way round, with or without --mirror"),
    ];
    let ways: Vec<&str> = ways.into_iter().flatten().collect();
    format!("To make room, {}", ways.join("; or "))
}
