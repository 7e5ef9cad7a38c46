//! Everything at the FPGA's pins. A device's file has its signals, its wiring and its timing.

pub mod board;
pub mod bus_panel;
mod clock_needs;
pub mod flash;
pub mod host_ready;
mod memory;
mod on_chip;
pub mod parallel_host;
pub mod psram;
pub mod rgb_panel;
mod row;
pub mod serial_host;
pub mod source_pins;
pub mod spi_host;
pub mod sram;

pub(crate) use clock_needs::{ClockNeeds, memory_divider};
pub(crate) use memory::{AddOn, FrameMemory, RATE_SAFETY, ReadBackTimes, Surroundings, WriteRates};
pub(crate) use row::{Held, Link, Row};
pub use tftgen_files::net::{DRIVEN, Direction, Net, Pad};

use crate::options::Request;
use crate::plan::{Margin, MemoryPlan, Plan, Source, StoreMemory};
use tftgen_files::board::Board;
use tftgen_files::choices::StoreDepth;
use tftgen_files::error::Result;
use tftgen_files::signals;

/// Default pins are given out in this order. People have soldered those, so a new device goes last.
pub(crate) const DEVICES: &[&dyn Device] = &[
    &rgb_panel::RgbPanel,
    &bus_panel::BusPanel,
    &parallel_host::ParallelHost,
    &spi_host::SpiHost,
    &board::Controls,
    &serial_host::SerialHost,
    &sram::Sram,
    &flash::Flash,
    &host_ready::HostReady,
    &source_pins::SourcePins,
    &psram::Psram,
    &spi_host::TearPin,
];

/// Each method gives nothing for a design that lacks the device.
pub(crate) trait Device {
    /// Its rows of the wiring table.
    fn rows(
        &self,
        request: Request,
        source: &Source,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Row>>;

    /// Joins its rows to the balls of a board that carries the device, which the user would
    /// otherwise wire. Gives the balls of any such device that the design leaves idle.
    fn fit(&self, _board: &Board, _rows: &mut [Row]) -> Result<Vec<Held>> {
        Ok(Vec::new())
    }

    /// Its times at the pins, against its datasheet.
    fn margins(&self, _plan: &Plan) -> Result<Vec<Margin>> {
        Ok(Vec::new())
    }
}

impl StoreMemory {
    /// How it is used, as far as that is known before the clock is picked.
    pub fn first_plan(self, depth: StoreDepth, scale: u32) -> MemoryPlan {
        self.device().first_plan(depth, scale)
    }

    pub(crate) fn device(self) -> &'static dyn FrameMemory {
        match self {
            Self::BlockRam => &on_chip::BlockRam,
            Self::Spram => &on_chip::Spram,
            Self::Sram => &sram::Sram,
            Self::Psram => &psram::Psram,
        }
    }
}
