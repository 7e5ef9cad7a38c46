//! How a frame lies in the PSRAMs, and how their time is shared between scan-out and the host.
//!
//! # Why scan-out is never late
//!
//! It is enough that each row is fetched within a line's time of its start. A row falls *due* in
//! equal chunks, and writes use the bus only while nothing is due. The host's reads may also cut
//! into a chunk, but not while a column is *overdue*. Take the last time in a row that the host
//! gets a chip's bus:
//!
//! - If nothing was due, the chunks that remain start at their pace, and at most one job late.
//!   [`PsramPlan::schedule`] refuses a line that is too short for that.
//! - Otherwise nothing was overdue. Columns fall overdue no faster than the bus can read them, and
//!   the last does so early enough for that job and for the start of a new burst.
//!
//! Neither case depends on what the host sends, or how fast.

use crate::plan::{RgbPlan, StorePlan};
use tftgen_files::choices::{StoreDepth, choice};
use tftgen_files::input::quantity::show_hz;

/// From the APS6404L's datasheet: its time to start, and the longest that it may stay selected.
pub(crate) const POWER_UP_NS: f64 = 150e3;
pub(crate) const MOST_SELECT_NS: f64 = 8e3;

/// After a read the select stays low for a tick. After any burst it is high for two.
const HOLD_TICKS: u32 = 1;
pub(crate) const IDLE_TICKS: u32 = 2;
/// The ticks of a burst besides its pixels.
const WRITE_OVERHEAD_TICKS: u32 = PsramPlan::HEADER_TICKS + IDLE_TICKS;
const READ_OVERHEAD_TICKS: u32 = WRITE_OVERHEAD_TICKS + PsramPlan::WAIT_TICKS + HOLD_TICKS;
/// The longest that the bus keeps anyone waiting: a lone read of 16 bits, and the tick of its offer.
const LONGEST_JOB_TICKS: u32 = READ_OVERHEAD_TICKS + 4 + 1;
/// The wake-up commands, and 32 lone writes and reads.
const SELF_TEST_TICKS: u32 = 1600;
/// From the request for a frame to its first read, and from a row's last answer to the panel.
const PIPELINE_CLOCKS: u32 = 48;
/// A read-back's way from the bridge to the bus, and its answer's way back.
const READ_BACK_PIPELINE_CLOCKS: u32 = 7;
/// From the last tick of one read-back until the next is offered to a bus.
const HANDOVER_TICKS: u32 = 4;
/// What waits in a queue while a host writes the same few pixels over and over.
const REPEATED_WRITES: u32 = 12;
/// The gateware's count of overdue columns starts at most this far below zero.
const MOST_SPARE_COLUMNS: u32 = 2047;
/// Room for a clock that is off its frequency.
const SELECT_SHARE: f64 = 0.95;
const MOST_BURST_PIXELS: u32 = 256;
const QUEUED_PIXELS: u32 = 1024;

choice! {
    /// How many QSPI PSRAMs hold the frame store.
    #[non_exhaustive]
    PsramChips { One = "1", Two = "2", Four = "4" }
}

impl PsramChips {
    #[doc(hidden)]
    pub fn count(self) -> u32 {
        1 << self as u32
    }
}

/// Where the pixels lie in the chips.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PsramLayout {
    pub chips: u32,
    pub width_px: u32,
    /// The rows of all the store's frames.
    pub height_px: u32,
}

impl PsramLayout {
    /// From one row to the next. It leaves room for the self-test's 32 pixels.
    pub fn stride_px(&self) -> u32 {
        self.width_px.next_power_of_two().max(32)
    }

    /// The pixels of a row in each chip.
    pub fn columns(&self) -> u32 {
        self.width_px.div_ceil(self.chips)
    }

    pub fn column_bits(&self) -> u32 {
        (self.stride_px() / self.chips).ilog2()
    }

    /// Of a pixel within its chip.
    pub fn address_bits(&self) -> u32 {
        self.column_bits() + self.height_px.next_power_of_two().ilog2()
    }

    /// The length of each chip's queue.
    pub fn queue_pixels(&self) -> u32 {
        QUEUED_PIXELS / self.chips
    }

    /// Each chip's share of two rows.
    pub fn line_buffer_pixels(&self) -> u32 {
        2 * self.columns()
    }

    /// For each chip: its queue's addresses and colours, and its line buffer.
    pub(crate) fn block_rams(&self, depth: StoreDepth) -> u32 {
        let blocks = |words: u32, bits: u32| {
            let of_shape = |wide: u32| words.div_ceil(4096 / wide) * bits.div_ceil(wide);
            [2, 4, 8, 16].map(of_shape).into_iter().min().unwrap_or_default()
        };
        let queue = blocks(self.queue_pixels(), self.address_bits() + 1)
            + blocks(self.queue_pixels(), depth.bits());
        self.chips * (queue + blocks(self.line_buffer_pixels(), depth.bits()))
    }
}

/// How the chips are run. A tick is a cycle of their clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PsramPlan {
    pub layout: PsramLayout,
    /// System clocks per tick: 1, 2 or 4.
    pub divider: u32,
    pub clock_hz: f64,
    pub power_up_ticks: u32,
    pub pixel_ticks: u32,
    /// The most in one select.
    pub burst_pixels: u32,
    /// Scan-out reads this many from each chip at a time, and this often.
    pub chunk_pixels: u32,
    pub pace_clocks: u32,
    /// From the start of a row until its last column is overdue.
    pub deadline_clocks: u32,
    /// The panel's shortest line.
    pub line_clocks: u32,
}

impl StorePlan {
    /// # Panics
    /// If the store is in another memory.
    pub fn psram_plan(&self) -> &PsramPlan {
        self.memory_plan.psram.as_ref().expect("the store is in PSRAM")
    }
}

impl PsramPlan {
    /// The commands of the chip's four-line mode, QPI.
    pub const WRITE_OPCODE: u8 = 0x38;
    pub const READ_OPCODE: u8 = 0xEB;
    /// A burst's command and address.
    pub const HEADER_TICKS: u32 = 8;
    /// From a read's address to its first pixel.
    pub const WAIT_TICKS: u32 = 6;
    /// The pause after each command of the wake-up.
    pub const RESET_TICKS: u32 = 6;
    /// Overdue columns are counted in these parts of one.
    pub const FRACTION_BITS: u32 = 12;

    /// Or why scan-out would not keep up, in words that follow the option's name.
    pub(crate) fn schedule(
        layout: PsramLayout,
        depth: StoreDepth,
        system_hz: f64,
        divider: u32,
        rgb: &RgbPlan,
    ) -> Result<Self, String> {
        let clock_hz = system_hz / f64::from(divider);
        let ticks_in = |time_ns: f64| time_ns * clock_hz / 1e9;
        let pixel_ticks = depth.bits() / 4;
        let select_ticks = ticks_in(MOST_SELECT_NS * SELECT_SHARE) as u32;
        let burst_pixels = (select_ticks.saturating_sub(READ_OVERHEAD_TICKS) / pixel_ticks)
            .clamp(1, MOST_BURST_PIXELS);
        let line_px = (rgb.tuning.as_ref())
            .map_or(rgb.timing.horizontal.total(), |bounds| *bounds.line_clocks.start());
        let mut plan = Self {
            layout,
            divider,
            clock_hz,
            power_up_ticks: ticks_in(POWER_UP_NS / SELECT_SHARE) as u32,
            pixel_ticks,
            burst_pixels,
            chunk_pixels: layout.columns().div_ceil(layout.columns().div_ceil(burst_pixels)),
            pace_clocks: 0,
            deadline_clocks: 0,
            line_clocks: line_px * rgb.divider,
        };
        // A frame is asked for one line ahead, and its first row must be whole by then.
        let turn_clocks = (plan.chunk_ticks() + LONGEST_JOB_TICKS) * divider;
        let least_line_clocks = plan.chunks() * turn_clocks + PIPELINE_CLOCKS + rgb.divider;
        if plan.line_clocks < least_line_clocks {
            let line =
                if rgb.tuning.is_some() { "the shortest line of --tunable" } else { "a line" };
            return Err(format!(
                "needs {} clocks of {} to read a row of {} pixels at {depth} bits, and {line} lasts {}",
                least_line_clocks.div_ceil(divider),
                show_hz(clock_hz),
                layout.width_px,
                plan.line_clocks / divider
            ));
        }
        // The gateware takes two ticks to act on an overdue column.
        let last_cut_in_clocks = (LONGEST_JOB_TICKS + READ_OVERHEAD_TICKS + 2) * divider;
        let most_clocks = (layout.columns() + MOST_SPARE_COLUMNS) * pixel_ticks * divider;
        plan.deadline_clocks = (plan.line_clocks - PIPELINE_CLOCKS - rgb.divider)
            .saturating_sub(last_cut_in_clocks)
            .min(most_clocks);
        plan.pace_clocks = turn_clocks.max(plan.shared_clocks() / plan.chunks());
        Ok(plan)
    }

    /// The count of overdue columns as a row starts, and what each clock adds to it.
    pub fn overdue_start_and_step(&self) -> (i64, i64) {
        let column = 1 << Self::FRACTION_BITS;
        let column_ticks = f64::from(self.pixel_ticks)
            + f64::from(READ_OVERHEAD_TICKS) / f64::from(self.burst_pixels);
        let step = (column as f64 / column_ticks / f64::from(self.divider)) as i64;
        // One column more makes up for the fraction that the gateware drops.
        let end = i64::from(self.layout.columns() + 1) * column;
        (end - step * i64::from(self.deadline_clocks), step)
    }

    /// A lone read in the middle of scan-out's burst, which then has to start again.
    fn cut_in_ticks(&self) -> u32 {
        2 * READ_OVERHEAD_TICKS + self.pixel_ticks
    }

    fn lone_write_ticks(&self) -> u32 {
        WRITE_OVERHEAD_TICKS + self.pixel_ticks
    }

    /// The time over which a row is spread. What it leaves before the deadline is kept for reads:
    /// two of them may come at once, just as another job has put off the start of a chunk.
    fn shared_clocks(&self) -> u32 {
        let lone_read_ticks = READ_OVERHEAD_TICKS + self.pixel_ticks;
        let kept_ticks = lone_read_ticks + READ_OVERHEAD_TICKS + self.cut_in_ticks();
        self.deadline_clocks.saturating_sub(kept_ticks * self.divider)
    }

    pub(crate) fn longest_select_ticks(&self) -> u32 {
        READ_OVERHEAD_TICKS - IDLE_TICKS + self.burst_pixels * self.pixel_ticks
    }

    fn chunks(&self) -> u32 {
        self.layout.columns().div_ceil(self.chunk_pixels)
    }

    fn chunk_ticks(&self) -> u32 {
        READ_OVERHEAD_TICKS + self.chunk_pixels * self.pixel_ticks
    }

    fn scan_ticks(&self) -> u32 {
        self.chunks() * READ_OVERHEAD_TICKS + self.layout.columns() * self.pixel_ticks
    }

    fn line_ticks(&self) -> f64 {
        f64::from(self.line_clocks) / f64::from(self.divider)
    }

    /// The most that any window gives to one chip, once its queue has merged the writes to three
    /// addresses or fewer.
    fn worst_share(&self) -> f64 {
        match self.layout.chips {
            1 => 1.0,
            2 => 4.0 / 7.0,
            _ => 1.0 / 3.0,
        }
    }

    /// The share of a line that scan-out leaves to the host.
    fn spare_share(&self) -> f64 {
        1.0 - f64::from(self.scan_ticks()) / self.line_ticks()
    }

    /// Reads may cut into one chip's scan-out this often without making a column overdue. None if
    /// the line has no time for that.
    fn cut_in_clocks(&self) -> Option<f64> {
        let pixel_clocks = self.layout.columns() * self.pixel_ticks * self.divider;
        let mut share = 1.0 - f64::from(pixel_clocks) / f64::from(self.shared_clocks().max(1));
        // Between reads that are far apart, scan-out's bursts also end at their own limit.
        let burst_ticks = f64::from(self.burst_pixels * self.pixel_ticks);
        if share * burst_ticks < f64::from(self.cut_in_ticks()) {
            share -= f64::from(READ_OVERHEAD_TICKS) / burst_ticks;
        }
        let clocks = f64::from(self.cut_in_ticks() * self.divider) / share;
        (share > 0.0).then_some(clocks.min(self.line_clocks.into()))
    }

    /// The most writes in a queue, from a host that keeps to the rate for any order. They gather
    /// during a chunk, and for the time at the end of the row that scan-out keeps in hand.
    fn waiting_writes(&self) -> u32 {
        let in_hand_ticks = (self.line_clocks - self.chunks() * self.pace_clocks) / self.divider;
        let ticks = self.spare_share() * f64::from(self.chunk_ticks())
            + (1.0 - self.spare_share()) * f64::from(in_hand_ticks);
        // Only several chips have a rate that counts on repeated writes being merged.
        let repeated = if self.layout.chips > 1 { REPEATED_WRITES } else { 0 };
        (ticks as u32).div_ceil(self.lone_write_ticks()) + repeated
    }

    /// From a read-back to its answer, and what one that is still under way adds to that.
    pub(crate) fn read_back_clocks(&self) -> (u32, u32) {
        // With no time to cut in, a read waits for the end of a row, and may just miss one.
        let wait_clocks = match self.cut_in_clocks() {
            Some(_) => LONGEST_JOB_TICKS * self.divider,
            None => 2 * self.line_clocks,
        };
        let read_clocks = (READ_OVERHEAD_TICKS - HOLD_TICKS + self.pixel_ticks) * self.divider;
        let search_clocks = self.waiting_writes() + 2 * self.divider;
        let first_clocks = (wait_clocks + read_clocks).max(search_clocks);
        // A chip keeps its bus from one read to the next, so with one chip only the first waits.
        let next_clocks = match (self.layout.chips, self.cut_in_clocks()) {
            (1, Some(_)) => read_clocks.max(search_clocks),
            _ => first_clocks,
        };
        (first_clocks + READ_BACK_PIPELINE_CLOCKS, next_clocks + HANDOVER_TICKS * self.divider)
    }

    /// For each pixel of a host that reads whole windows, one after the other. The bridge fetches
    /// two pixels more than the host reads, so the smallest windows cost most.
    pub(crate) fn read_cycle_clocks(&self) -> f64 {
        let delay_clocks = f64::from(self.read_back_clocks().0);
        match (self.cut_in_clocks(), self.layout.chips) {
            (None, _) => delay_clocks,
            // A window of two pixels takes four reads.
            (Some(clocks), 1) => clocks.max((4.0 * clocks - delay_clocks) / 2.0),
            // One chip gets three reads for a window of three, and five if it is read through twice.
            (Some(clocks), _) => (clocks * 5.0 / 6.0).max((3.0 * clocks - delay_clocks) / 3.0),
        }
    }

    /// From a reset until the chips are awake, tested and black. Scan-out leaves them alone till then.
    pub(crate) fn clearing_ms(&self) -> f64 {
        let (layout, columns) = (self.layout, self.layout.columns());
        let bursts = columns.div_ceil(self.burst_pixels) + 1;
        let row_ticks = (columns * self.pixel_ticks + bursts * WRITE_OVERHEAD_TICKS)
            .max(layout.width_px.div_ceil(self.divider));
        let ticks = self.power_up_ticks + SELF_TEST_TICKS + row_ticks * layout.height_px;
        f64::from(ticks) * 1e3 / self.clock_hz
    }

    /// Pixels a second while visible lines are scanned out: along rows, and in any order.
    pub(crate) fn write_rates(&self) -> (f64, f64) {
        // A burst ends at each of scan-out's, at its own limit, and at the end of a row.
        let spare_ticks =
            self.line_ticks() - f64::from(self.scan_ticks() + self.chunks() * WRITE_OVERHEAD_TICKS);
        let ends_per_pixel =
            1.0 / f64::from(self.burst_pixels) + 1.0 / f64::from(self.layout.columns());
        let pixel_ticks =
            f64::from(self.pixel_ticks) + ends_per_pixel * f64::from(WRITE_OVERHEAD_TICKS);
        let lines_hz = self.clock_hz / self.line_ticks();
        let along_rows = spare_ticks / pixel_ticks * f64::from(self.layout.chips) * lines_hz;
        let lone_writes_hz =
            self.clock_hz * self.spare_share() / f64::from(self.lone_write_ticks());
        let any_order = lone_writes_hz / self.worst_share();
        (along_rows.max(any_order), any_order)
    }
}
