//! APS6404L QSPI PSRAMs, each on its own six wires. The gateware's `PsramBus` draws their cycle.

use super::{
    AddOn, ClockNeeds, Device, FrameMemory, Held, Link, Net, Pad, RATE_SAFETY, ReadBackTimes, Row,
    Surroundings, WriteRates, memory_divider,
};
use crate::options::{Options, Request};
use crate::plan::{
    IDLE_TICKS, JITTER_NS, MOST_SELECT_NS, MOST_STORED_PIXELS, Margin, MemoryChips, MemoryPlan,
    Plan, Port, PsramChips, PsramLayout, PsramPlan, SHORTEST_HALF, SKEW_NS, Source, StoreMemory,
    StorePlan, Target,
};
use strum::VariantArray;
use tftgen_files::board::{self, Board};
use tftgen_files::choices::{Level, StoreDepth};
use tftgen_files::error::{Error, Result, refuse};

/// One chip's signals. Each chip is a device of its own, and all have the same bits in their words.
#[derive(Clone, Copy)]
pub struct Chip {
    pub data: Net,
    pub select: Net,
    pub clock: Net,
}

macro_rules! chips {
    ($($n:literal),*) => {[$({
        let [data, select, clock] = Net::in_word(concat!("psram", $n), [
            (Pad::RegisteredTwoWay, concat!("psram", $n, "_sio"), concat!("memory_", $n, "_data"), 4),
            (Pad::Select, concat!("psram", $n, "_ce"), concat!("memory_", $n, "_select_n"), 1),
            (Pad::DoubleRateOutput, concat!("psram", $n, "_sclk"), concat!("memory_", $n, "_clock"), 1),
        ]);
        Chip { data, select, clock }
    }),*]};
}
pub const CHIPS: [Chip; 4] = chips!(0, 1, 2, 3);

pub mod bits {
    pub use crate::devices::DRIVEN;
    pub const DATA: u64 = super::CHIPS[0].data.mask();
    pub const SELECT: u64 = super::CHIPS[0].select.mask();
    pub const CLOCK: u64 = super::CHIPS[0].clock.mask();
}

/// From AP Memory's datasheet, revision 2.3, for the standard grade.
const PART: &str = "APS6404L-3SQR";
const TO_BUY: &str =
    "PSRAM, on a SOIC-8 breakout: AP Memory APS6404L-3SQR-SN (without the 3 it is a 1.8 V part)";
const BYTES: u32 = 8 << 20;
const ACCESS_NS: f64 = 5.5;
const RELEASE_NS: f64 = 5.5;
/// 45 % of the period at 84 MHz.
const CLOCK_PULSE_NS: f64 = 5.4;
const SUPPLY_V: std::ops::RangeInclusive<f64> = 2.7..=3.6;

/// While its supply rises, the chip wants its select high and all else low. An FPGA that is not yet
/// configured pulls each pin up with as much as 128 µA, which leaves 0.28 V on 2.2 kΩ.
const PULL_UP: &str = "add 10 kOhm to pin 8";
const PULL_DOWN: &str = "add 2.2 kOhm to pin 4";

/// Out and back along 10 cm of wire, and its load on both drivers.
const WIRES_NS: f64 = 4.0;
/// System clocks per cycle of the chips' clock.
const MOST_DIVIDER: u32 = 4;
/// Where the bridge keeps the pixels that it reads ahead.
const READER_BLOCK_RAMS: u32 = 2;
const MOST_STRIDE_PX: u32 = 2048;

pub(super) struct Psram;

/// From the register that lowers the chip's clock to the one that takes its answer, less the chip.
pub fn round_trip_ns(board: &Board) -> f64 {
    board.fpga.device.pad_delays().round_trip_ns() + WIRES_NS
}

fn most_clock_hz(request: Request) -> f64 {
    let wired_hz = 1e9 / (round_trip_ns(request.board) + ACCESS_NS + JITTER_NS);
    request.options.psram_clock_hz.map_or(wired_hz, |asked_hz| asked_hz.min(wired_hz))
}

impl Device for Psram {
    fn rows(&self, request: Request, _: &Source, _: &mut Vec<String>) -> Result<Vec<Row>> {
        let Some(count) = request.options.psram else { return Ok(Vec::new()) };
        let Request { panel, board, .. } = request;
        if !SUPPLY_V.contains(&board.fpga.io_v) {
            refuse!(
                "{}: --psram needs pins of {} to {} V, and {} has {} V",
                panel.origin,
                SUPPLY_V.start(),
                SUPPLY_V.end(),
                board.name,
                board.fpga.io_v
            );
        }
        let supply =
            format!("{} V; 1 uF and 100 nF ceramic to pin 4, right at the chip", board.fpga.io_v);
        let clock_note = format!(
            "{PULL_DOWN}; keep all six wires under 10 cm and alike; for longer ones lower --psram-clock"
        );
        let rows_of = |chip: &Chip| {
            let connector = chip.select.device;
            let wire = |name, net, note| Row::on_header(connector, name, net, note);
            let rows = [
                wire("CE", chip.select, PULL_UP),
                wire("SIO1", chip.data.at(1), PULL_DOWN),
                wire("SIO2", chip.data.at(2), PULL_DOWN),
                Row::fixed(connector, "VSS", Target::Ground, "its own wire, along the six signals"),
                wire("SIO0", chip.data.at(0), PULL_DOWN),
                wire("SCLK", chip.clock, &clock_note),
                wire("SIO3", chip.data.at(3), PULL_DOWN),
                Row::fixed(connector, "VDD", Target::Supply, &supply),
            ];
            (1..).zip(rows).map(|(pin, row): (u32, Row)| Row { pin: pin.to_string(), ..row })
        };
        Ok(CHIPS[..count.count() as usize].iter().flat_map(rows_of).collect())
    }

    fn fit(&self, board: &Board, rows: &mut [Row]) -> Result<Vec<Held>> {
        let carried = &board.fittings.psrams;
        let is_used = |chip: &&Chip| rows.iter().any(|row| row.role == Some(chip.select));
        let used = CHIPS.iter().filter(is_used).count();
        if !carried.is_empty() && used > carried.len() {
            refuse!("--psram {used} needs more chips than the {} on {}", carried.len(), board.name);
        }
        for (chip, spec) in CHIPS.iter().zip(carried) {
            for row in rows.iter_mut().filter(|row| row.connector == chip.select.device) {
                let data = (0..).map(|line| chip.data.at(line)).zip(&spec.data);
                let mut balls =
                    data.chain([(chip.select, &spec.select), (chip.clock, &spec.clock)]);
                if let Some((net, ball)) = balls.find(|&(net, _)| row.role == Some(net)) {
                    let header = "on-board".to_owned();
                    row.link = Link::Fixed(Target::Fpga { net, header, ball: ball.clone() });
                }
                (row.note, row.is_fitted) = ("wired on the board".to_owned(), true);
            }
        }
        let idle = carried.iter().enumerate().skip(used).flat_map(|(number, spec)| {
            let chip = format!("psram{number}, which is not used");
            [
                (spec.select.clone(), Level::High, format!("deselects {chip}")),
                (spec.clock.clone(), Level::Low, format!("the clock of {chip}")),
            ]
        });
        Ok(idle.collect())
    }

    fn margins(&self, plan: &Plan) -> Result<Vec<Margin>> {
        let Some(psram) = plan.store().and_then(|store| store.memory_plan.psram) else {
            return Ok(Vec::new());
        };
        let tick_ns = 1e9 / psram.clock_hz;
        // A divided clock changes only at the system clock's rise, so its duty is exact.
        let half = if psram.divider == 1 { SHORTEST_HALF } else { 0.5 };
        let margin =
            |name, ticks: f64, least_ns| Margin::skewed("psram", name, ticks * tick_ns, least_ns);
        let longest_select_ns = (f64::from(psram.longest_select_ticks()) * tick_ns).ceil();
        Ok(vec![
            margin("clock high and low", half, CLOCK_PULSE_NS).losing(0.0),
            margin("data setup and hold", half, 2.0),
            margin("select setup", half, 2.5),
            margin("select hold", half, 3.0),
            margin("select idle", IDLE_TICKS.into(), 18.0),
            margin("reset time", PsramPlan::RESET_TICKS.into(), 50.0),
            margin("read data", 1.0, ACCESS_NS).losing(round_trip_ns(&plan.board)),
            margin("bus turnaround", 1.0, RELEASE_NS).losing(SKEW_NS + WIRES_NS),
            Margin {
                is_most: true,
                ..Margin::skewed("psram", "longest select", MOST_SELECT_NS, longest_select_ns)
            },
        ])
    }
}

impl FrameMemory for Psram {
    fn add_ons(&self, options: &Options) -> Vec<AddOn> {
        let add_on = |&chips: &PsramChips| AddOn {
            memory: StoreMemory::Psram,
            flag: "--psram",
            chips: chips.count(),
            header_pins: 6 * chips.count(),
            is_asked: options.psram == Some(chips),
            options: Options { psram: Some(chips), ..options.clone() },
        };
        PsramChips::VARIANTS.iter().map(add_on).collect()
    }

    fn bytes(&self, _: &Board) -> u32 {
        BYTES
    }

    fn first_plan(&self, _: StoreDepth, _: u32) -> MemoryPlan {
        // Scan-out reads a line buffer, which has a port to itself.
        MemoryPlan { pixel_clocks: 1, ..MemoryPlan::default() }
    }

    fn limit_clock(&self, request: Request, _: &StorePlan, needs: &mut ClockNeeds) {
        needs.memory_most_hz = most_clock_hz(request);
        needs.at_most(needs.memory_most_hz * f64::from(MOST_DIVIDER), "this --psram-clock");
        // Every clock that scan-out leaves buys write rate.
        needs.spare_hz_wanted = needs.memory_most_hz;
    }

    /// Takes the deepest colour that the chips have the time for.
    fn complete(
        &self,
        request: Request,
        around: Surroundings,
        store: &mut StorePlan,
    ) -> Result<()> {
        let (Some(chips), Port::Rgb(rgb)) = (request.options.psram, around.port) else {
            return Ok(());
        };
        let layout = PsramLayout {
            chips: chips.count(),
            width_px: store.width_px,
            height_px: store.stored_rows(),
        };
        let what = format!("{}: --psram {chips}", request.panel.origin);
        if request.board.fpga.device == board::Device::Hx1k {
            refuse!("{what} needs more logic cells than the hx1k of {} has", request.board.name);
        }
        if layout.stride_px() > MOST_STRIDE_PX
            || layout.stride_px() * store.height_px > MOST_STORED_PIXELS
        {
            refuse!(
                "{what} addresses up to 1024x1024 or 2048x512 pixels, and not {}x{}; a larger --scale would fit",
                layout.width_px,
                store.height_px
            );
        }
        let system_hz = around.clock.system_hz;
        let divider = memory_divider(system_hz, most_clock_hz(request));
        let free_blocks = around.free_block_rams.saturating_sub(READER_BLOCK_RAMS);
        let timed = |depth: StoreDepth| {
            let blocks = layout.block_rams(depth);
            if blocks > free_blocks {
                return Err(format!("needs {blocks} block RAMs, and {free_blocks} are free"));
            }
            PsramPlan::schedule(layout, depth, system_hz, divider, rgb).map(|psram| (depth, psram))
        };
        let timed = match request.options.store_depth {
            Some(depth) => timed(depth),
            None => timed(StoreDepth::Rgb565).or_else(|_| timed(StoreDepth::Rgb332)),
        };
        let (depth, psram) = timed.map_err(|problem| Error::new(format!("{what} {problem}")))?;
        store.depth = depth;
        store.memory_plan = MemoryPlan {
            stride_px: Some(layout.stride_px()),
            chips: Some(MemoryChips {
                count: layout.chips,
                part: PART,
                clock_hz: psram.clock_hz,
                to_buy: request.board.fittings.psrams.is_empty().then_some(TO_BUY),
            }),
            psram: Some(psram),
            ..store.memory_plan
        };
        Ok(())
    }

    fn clearing_ms(&self, _: &Plan, store: &StorePlan) -> f64 {
        store.psram_plan().clearing_ms() / RATE_SAFETY
    }

    fn write_rates(&self, plan: &Plan, store: &StorePlan) -> WriteRates {
        let psram = store.psram_plan();
        let (along_rows, any_order) = psram.write_rates();
        WriteRates {
            along_rows: along_rows.min(plan.clock.system_hz) * RATE_SAFETY,
            any_order: any_order * RATE_SAFETY,
            // That can steer nearly every pixel into one of the four chips.
            exception: (psram.layout.chips == 4).then_some("a new MADCTL every few pixels"),
        }
    }

    fn read_back_times(&self, _: &Plan, store: &StorePlan) -> ReadBackTimes {
        let psram = store.psram_plan();
        let (delay_clocks, abandoned_clocks) = psram.read_back_clocks();
        ReadBackTimes {
            delay_clocks: delay_clocks.into(),
            abandoned_clocks: abandoned_clocks.into(),
            cycle_clocks: psram.read_cycle_clocks(),
            // Each read takes time from scan-out, whether the host wants its pixel or not.
            most_ahead: 2,
            // Enough for a host to go on reading during one of scan-out's chunks.
            ahead_in_spare_time: 32,
        }
    }
}
