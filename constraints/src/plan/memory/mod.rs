//! The memories that can hold the frame store, and what the plan keeps of each.

mod psram;

pub use psram::*;

use tftgen_files::choices::{Memory, choice};

choice! {
    /// The frame store's memory. The released `Memory` cannot grow, and this list can.
    StoreMemory { BlockRam = "block-ram", Sram = "sram", Spram = "spram", Psram = "psram" }
}

impl From<Memory> for StoreMemory {
    fn from(memory: Memory) -> Self {
        match memory {
            Memory::BlockRam => Self::BlockRam,
            Memory::Sram => Self::Sram,
            Memory::Spram => Self::Spram,
        }
    }
}

/// How a memory is used. Its `FrameMemory` fills this in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MemoryPlan {
    /// The clocks that each stored pixel takes: scan-out's read, and as long again for the host if
    /// the two share a port.
    pub pixel_clocks: u32,
    /// The clocks that scan-out leaves free after each read.
    pub rest_clocks: u32,
    /// From one row's address to the next one's, if that is more than a row's width.
    pub stride_px: Option<u32>,
    pub chips: Option<MemoryChips>,
    pub psram: Option<PsramPlan>,
}

/// Memory chips that the user adds to the board, as `check` tells of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MemoryChips {
    pub count: u32,
    pub part: &'static str,
    pub clock_hz: f64,
    /// Their line in the parts list, unless the board carries them.
    pub to_buy: Option<&'static str>,
}
