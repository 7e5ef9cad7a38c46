//! Unbounded proofs by induction, with Yosys and z3, on the Verilog that ships. The harnesses are in
//! `tests/proofs`. Each proof must also fail from power-up when a fault is planted: at the block's
//! ports, by the harness's macro `FAULT`, or in the plan that the block is made from.

use rust_hdl::prelude::Block;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::{BusPlan, CycleClocks, Port, PsramPlan};
use tftgen_gateware::internal::{BusMaster, ProgrammableTiming, PsramBus, StrobeFifo};
use tftgen_gateware::to_verilog;
use tftgen_tests::designs::built_in;
use tftgen_tools::{SMTBMC, YOSYS, Z3};

struct Proof {
    harness: String,
    verilog: String,
    has_two_clocks: bool,
    /// The steps that induction looks back.
    depth: u32,
}

impl Proof {
    fn new(harness: String, block: &dyn Block, depth: u32) -> Self {
        Self { harness, verilog: to_verilog(block, "dut"), has_two_clocks: false, depth }
    }

    /// Runs each check in `modes` with that planted fault, or none for 0, and tells whether it passed.
    fn check(&self, fault: u32, modes: &[&[&str]]) -> Vec<bool> {
        Z3.find().unwrap();
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("dut.v"), &self.verilog).unwrap();
        std::fs::write(
            folder.path().join("proof.sv"),
            format!("`define FAULT {fault}\n{}", self.harness),
        )
        .unwrap();
        let clocking = if self.has_two_clocks { "clk2fflogic" } else { "async2sync" };
        let script = format!(
            "read_verilog dut.v; read_verilog -formal -sv proof.sv; hierarchy -top proof; proc; memory_collect; memory_map; \
             flatten; check -assert; opt -keepdc -fast; {clocking}; dffunmap; opt_clean; write_smt2 -wires proof.smt2"
        );
        YOSYS.run(folder.path(), ["-q", "-p", &script]).unwrap();
        let run = |mode: &&[&str]| {
            let log = SMTBMC
                .attempt(
                    folder.path(),
                    [&["-s", "z3", "--unroll", "--noprogress"], *mode, &["proof.smt2"]].concat(),
                )
                .unwrap()
                .log();
            println!("{}", log.lines().rev().take(4).collect::<Vec<_>>().join("\n"));
            assert!(
                log.contains("Status: PASSED") || log.contains("Assert failed"),
                "the solver gave no verdict"
            );
            log.contains("Status: PASSED")
        };
        modes.iter().map(run).collect()
    }

    fn holds(&self) {
        let depth = self.depth.to_string();
        // `--presat` fails if the assumptions cannot be met, which would prove anything.
        assert_eq!(
            self.check(0, &[&["--presat", "-t", &depth], &["-i", "--noincr", "-t", &depth]]),
            [true, true]
        );
    }

    /// Whether any run of so many steps from power-up breaks an assertion.
    fn fails(&self, fault: u32, steps: u32) -> bool {
        self.check(fault, &[&["-t", &steps.to_string()]]) == [false]
    }
}

#[test]
fn programmable_timing_is_exact_and_never_mixes_modes() {
    let proof = Proof::new(
        include_str!("../proofs/timing.sv").to_owned(),
        &ProgrammableTiming::default(),
        13,
    );
    proof.holds();
    assert!(proof.fails(1, 40) && proof.fails(2, 40));
}

#[test]
fn the_fifo_never_loses_repeats_or_reorders_a_word() {
    let proof = Proof {
        has_two_clocks: true,
        ..Proof::new(include_str!("../proofs/fifo.sv").to_owned(), &StrobeFifo::new(18), 4)
    };
    proof.holds();
    assert!(proof.fails(1, 40) && proof.fails(2, 40));
}

#[test]
fn the_bus_master_keeps_its_counts_and_frees_the_bus_for_reads() {
    for options in ["bus = '8080-16'; fast_write = true", "bus = '6800-8'"] {
        let Port::Bus(bus) = built_in("umsh-7511md", options).port else { unreachable!() };
        let mut harness = format!("`define IS_6800 {}\n", u8::from(bus.mode.is_6800()));
        for (kind, cycle) in [("WRITE", bus.write), ("READ", bus.read), ("PIXEL", bus.pixel)] {
            harness += &format!(
                "`define {kind}_SETUP {}\n`define {kind}_STROBE {}\n`define {kind}_HOLD {}\n",
                cycle.setup, cycle.strobe, cycle.hold
            );
        }
        harness += include_str!("../proofs/bus_master.sv");
        let proof = |bus: &BusPlan| Proof::new(harness.clone(), &BusMaster::new(bus, true), 3);
        proof(&bus).holds();
        assert!(proof(&bus).fails(1, 40));
        // No fault of the harness's has this number, so only the claims at the pins are checked.
        let write = CycleClocks { strobe: bus.write.strobe - 1, ..bus.write };
        assert!(proof(&BusPlan { write, ..bus.clone() }).fails(2, 40));
    }
}

fn psram_proof(psram: &PsramPlan, select_ticks: u32, power_up_ticks: u32, mode: &str) -> Proof {
    let macros = [
        ("MOST_SELECT_TICKS", select_ticks),
        ("POWER_UP_TICKS", power_up_ticks),
        ("FIRST_COUNT", (1 << 14) - psram.power_up_ticks),
        ("BURST_PIXELS", psram.burst_pixels),
        ("PIXEL_TICKS", psram.pixel_ticks),
        (mode, 1),
    ];
    let macros = macros.map(|(name, value)| format!("`define {name} {value}\n")).concat();
    let harness = macros + include_str!("../proofs/psram_bus.sv");
    let depth = if psram.pixel_ticks == 2 { StoreDepth::Rgb332 } else { StoreDepth::Rgb565 };
    Proof::new(harness, &PsramBus::new(psram, depth), 12 * psram.divider)
}

#[test]
fn no_psram_select_outlasts_tcem_and_the_data_lines_never_have_two_drivers() {
    let [psram, slower] = ["psram = 4", "psram = 2; psram_clock = '35 MHz'"].map(|options| {
        *built_in("umsh-9392md", &format!("host = '8080-8'; {options}"))
            .store()
            .unwrap()
            .psram_plan()
    });
    for psram in [psram, slower] {
        let ticks_in = |datasheet_us: f64| psram.clock_hz * datasheet_us / 1e6;
        psram_proof(&psram, ticks_in(8.0) as u32, ticks_in(150.0).ceil() as u32, "ALL_RUNS")
            .holds();
    }

    let hasty = PsramPlan { power_up_ticks: 2, burst_pixels: 2, ..psram };
    let proof = |psram| psram_proof(&psram, 23, 2, "ONE_RUN");
    assert!(!proof(hasty).fails(0, 100));
    assert!(proof(hasty).fails(1, 100));
    assert!(proof(PsramPlan { burst_pixels: 3, ..hasty }).fails(0, 100));
}
