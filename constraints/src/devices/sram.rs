//! A board's asynchronous SRAM. The gateware's `SramBus` draws its cycles.

use super::{
    ClockNeeds, Device, FrameMemory, Pad, RATE_SAFETY, ReadBackTimes, Request, Row, Surroundings,
    WriteRates, signals,
};
use crate::plan::{
    Margin, MemoryPlan, Plan, ROUND_TRIP_NS, SKEW_NS, Source, StoreMemory, StorePlan, half_clocks,
};
use tftgen_files::board::{Board, SramSpec};
use tftgen_files::choices::{Level, StoreDepth};
use tftgen_files::error::Result;

signals! { "sram":
    DATA[16] = Pad::RegisteredTwoWay, "sram_d", "memory_data";
    ADDRESS[20] = Pad::RegisteredOutput, "sram_a", "memory_address";
    SELECT = Pad::Tied(Level::Low), "sram_cs", "";
    READ = Pad::DoubleRateOutput, "sram_oe", "memory_output_enable_n";
    WRITE = Pad::DoubleRateOutput, "sram_we", "memory_write_n";
}

/// Its write times, as parts of its access time. They are a 10 ns K6R4016V1D's.
const WRITE_PULSE: f64 = 0.7;
const DATA_SETUP: f64 = 0.5;
const RELEASE: f64 = 0.5;
/// It is clocked to take this many pixels a second from the host, where it can be.
const WRITES_WANTED: f64 = 16.5e6;
/// A byte is changed by a read, its latency and a write, with scan-out in between.
const READ_MODIFY_WRITE_CLOCKS: f64 = 14.0;
/// A read-back passes the writer's three steps, waits a slot for scan-out, and is read.
const READ_BACK_CLOCKS: f64 = 14.0;

pub(super) struct Sram;

fn in_use<'a>(board: &'a Board, source: &Source) -> Option<&'a SramSpec> {
    board.fittings.sram.as_ref().filter(|_| source.is_stored_in(StoreMemory::Sram))
}

/// A read always takes two.
fn write_clocks(store: &StorePlan) -> u32 {
    if store.has_long_writes { 3 } else { 2 }
}

impl Device for Sram {
    fn rows(&self, request: Request, source: &Source, _: &mut Vec<String>) -> Result<Vec<Row>> {
        let Some(sram) = in_use(request.board, source) else { return Ok(Vec::new()) };
        let address = (0..).map(|line| ADDRESS.at(line)).zip(&sram.address);
        let data = (0..).map(|line| DATA.at(line)).zip(&sram.data);
        let controls = [(SELECT, &sram.select), (READ, &sram.output_enable), (WRITE, &sram.write)];
        Ok(Row::on_board(request.board, address.chain(data).chain(controls)))
    }

    fn margins(&self, plan: &Plan) -> Result<Vec<Margin>> {
        let Some(sram) = in_use(&plan.board, &plan.source) else { return Ok(Vec::new()) };
        let margin = |name, halves: u32, part: f64| {
            let provided_ns = half_clocks(halves) * plan.clock.period_ns();
            Margin::skewed("sram", name, provided_ns, sram.access_ns * part)
        };
        let write_halves = 2 * plan.store().map_or(0, write_clocks);
        Ok(vec![
            margin("address setup", 1, 0.0),
            margin("write pulse", write_halves - 2, WRITE_PULSE),
            margin("data setup", write_halves - 3, DATA_SETUP),
            margin("address and data hold", 1, 0.0),
            margin("bus turnaround", 2, RELEASE),
            margin("read data", 4, 1.0).losing(ROUND_TRIP_NS),
            margin("output enable", 3, 0.5).losing(ROUND_TRIP_NS),
        ])
    }
}

impl FrameMemory for Sram {
    fn bytes(&self, board: &Board) -> u32 {
        board.fittings.sram.as_ref().map_or(0, |sram| 2 << sram.address.len())
    }

    fn first_plan(&self, depth: StoreDepth, _: u32) -> MemoryPlan {
        let pixel_clocks = depth.bits() / 4;
        MemoryPlan { pixel_clocks, rest_clocks: pixel_clocks - 1, ..MemoryPlan::default() }
    }

    fn limit_clock(&self, request: Request, store: &StorePlan, needs: &mut ClockNeeds) {
        let Some(sram) = &request.board.fittings.sram else { return };
        // Every time of the cycle fits a clock that is a little longer than an access.
        needs.at_most(1e9 / (sram.access_ns + 2.0 * SKEW_NS), "the SRAM");
        let clocks_per_pixel = f64::from(store.depth.bits()) / 8.0;
        needs.scan_clocks_per_pixel = clocks_per_pixel / f64::from(store.scale);
        needs.spare_hz_wanted = clocks_per_pixel * WRITES_WANTED;
    }

    fn complete(
        &self,
        request: Request,
        around: Surroundings,
        store: &mut StorePlan,
    ) -> Result<()> {
        let Some(sram) = &request.board.fittings.sram else { return Ok(()) };
        // In two clocks, the data has half of one for its setup.
        let setup_ns = half_clocks(1) * around.clock.period_ns();
        store.has_long_writes =
            !Margin::skewed("sram", "", setup_ns, sram.access_ns * DATA_SETUP).is_met();
        // After a long write, scan-out has to catch up.
        if store.has_long_writes && store.depth == StoreDepth::Rgb332 {
            store.memory_plan.rest_clocks = 0;
        }
        Ok(())
    }

    fn clearing_ms(&self, plan: &Plan, store: &StorePlan) -> f64 {
        // Scan-out takes at most half of the time.
        f64::from(2 * write_clocks(store) * store.stored_words()) * plan.clock.period_ns() / 1e6
    }

    fn write_rates(&self, plan: &Plan, store: &StorePlan) -> WriteRates {
        let (system_hz, write_clocks) = (plan.clock.system_hz, f64::from(write_clocks(store)));
        let pixels_per_word = f64::from(16 / store.depth.bits());
        let reads_hz = plan.pixel_rate_hz() / f64::from(store.scale) / pixels_per_word;
        let spare_hz = (system_hz - 2.0 * reads_hz) / write_clocks * pixels_per_word;
        let (along_rows, any_order) = match store.depth {
            StoreDepth::Rgb565 => (spare_hz, spare_hz),
            // Neighbours share a word and need no read. A pair may wait a slot for scan-out.
            StoreDepth::Rgb332 => {
                (spare_hz.min(system_hz / 3.0), system_hz / READ_MODIFY_WRITE_CLOCKS)
            }
        };
        WriteRates::new(along_rows * RATE_SAFETY, any_order * RATE_SAFETY)
    }

    fn read_back_times(&self, _: &Plan, store: &StorePlan) -> ReadBackTimes {
        let waiting_writes_clocks = match store.depth {
            StoreDepth::Rgb565 => 8.0,
            StoreDepth::Rgb332 => 2.0 * READ_MODIFY_WRITE_CLOCKS,
        };
        ReadBackTimes::new(READ_BACK_CLOCKS + waiting_writes_clocks, 4.0)
    }
}
