//! Cells and clock rates on an HX8K.

use super::{heading, verdict};
use rust_hdl::prelude::*;
use tftgen_bsp::Sources;
use tftgen_constraints::Depth;
use tftgen_gateware::internal::{ProgrammableTiming, export};
use tftgen_gateware::{Design, RasterOut, to_verilog};
use tftgen_tests::designs::{RGB_PANELS, built_in};

const SEEDS: u32 = 5;
/// A mode of 96 bits and three polarities has more inputs than the package has pins.
const SHIFTED_BITS: u64 = 99;

/// The programmable controller behind a shift register, which is the second copy of its settings.
#[derive(LogicBlock, Default)]
struct ShiftedTiming {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub enable: Signal<In, Bit>,
    pub shifts: Signal<In, Bit>,
    pub setting: Signal<In, Bit>,
    pub raster: RasterOut,
    offered: DFF<Bits<99>>,
    timing: ProgrammableTiming,
}

impl Logic for ShiftedTiming {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, offered);
        clock!(self, clock, timing);
        if self.shifts.val() {
            self.offered.d.next =
                (self.offered.q.val() << 1) | bit_cast::<99, 1>(self.setting.val().into());
        }
        self.timing.reset.next = self.reset.val();
        self.timing.enable.next = self.enable.val();
        self.timing.mode.h_sync_end.next = self.offered.q.val().get_bits::<12>(0);
        self.timing.mode.h_back_end.next = self.offered.q.val().get_bits::<12>(12);
        self.timing.mode.h_active_end.next = self.offered.q.val().get_bits::<12>(24);
        self.timing.mode.h_wrap.next = self.offered.q.val().get_bits::<12>(36);
        self.timing.mode.v_sync_end.next = self.offered.q.val().get_bits::<12>(48);
        self.timing.mode.v_back_end.next = self.offered.q.val().get_bits::<12>(60);
        self.timing.mode.v_active_end.next = self.offered.q.val().get_bits::<12>(72);
        self.timing.mode.v_total.next = self.offered.q.val().get_bits::<12>(84);
        self.timing.mode.active_levels.next = self.offered.q.val().get_bits::<3>(96);
        RasterOut::link(&mut self.raster, &mut self.timing.raster);
    }
}

pub fn print() {
    let block =
        |name, options| export(&built_in("amson-640x480", options), name, Depth::Rgb888).unwrap();
    let shifted = to_verilog(&ShiftedTiming::default(), "tftgen_timing");
    let rows = [
        (
            "fixed timing, with x and y",
            block("timing", ""),
            "tftgen_timing",
            0,
            "68 cells, 234 MHz",
            68,
            234.0,
        ),
        (
            "programmable timing",
            shifted,
            "tftgen_timing",
            SHIFTED_BITS,
            "220 cells, 141 MHz",
            220,
            200.0,
        ),
        (
            "ordered dither",
            block("dither", "dither = 'ordered'"),
            "tftgen_dither",
            0,
            "106 cells, 275 MHz, 3 steps off",
            150,
            200.0,
        ),
        (
            "error diffusion, three channels",
            block("dither", "dither = 'diffusion'"),
            "tftgen_dither",
            0,
            "786 cells, 70 M grey pixels a second",
            450,
            75.0,
        ),
    ];
    heading(&["Block", "Cells", "MHz", "Best other core", "Target", ""]);
    for (name, verilog, module, uncounted, peer, most_cells, least_mhz) in rows {
        let runs =
            tftgen_bsp::measure(&verilog, module, tempfile::tempdir().unwrap().path(), SEEDS)
                .unwrap();
        let mut speeds_mhz: Vec<f64> =
            runs.iter().map(|run| run.clocks[0].reached_hz / 1e6).collect();
        speeds_mhz.sort_by(f64::total_cmp);
        let (cells, mhz) = (runs[0].logic_cells - uncounted, speeds_mhz[speeds_mhz.len() / 2]);
        println!(
            "| {name} | {cells} | {mhz:.0} | {peer} | {most_cells} cells, {least_mhz} MHz | {} |",
            verdict(cells <= most_cells && mhz >= least_mhz)
        );
    }
    for panel in RGB_PANELS {
        let plan = built_in(panel, "");
        let sources = Sources::new(&plan, &Design::new(&plan)).unwrap();
        let routed =
            tftgen_bsp::build(&plan, &sources, tempfile::tempdir().unwrap().path(), &|_| ())
                .unwrap();
        let (cells, mhz, least_mhz) = (
            routed.logic_cells,
            routed.clocks[0].reached_hz / 1e6,
            1.25 * routed.clocks[0].needed_hz / 1e6,
        );
        println!(
            "| whole `card` design, {panel} | {cells} | {mhz:.0} | | 600 cells, {least_mhz:.1} MHz | {} |",
            verdict(cells <= 600 && mhz >= least_mhz)
        );
    }
}
