//! How long the bridge's steps take, in system clocks. The solver's read times are sums of these.
//!
//! The gateware takes from here what it counts out. The others are the lengths of its pipelines, and
//! the bridge's test bench measures each of those in the Verilog.

/// From the end of a command to its answer, through the port and the decoder.
pub const ANSWER_CLOCKS: u32 = 6;
/// The same for a pixel, apart from the memory's own delay.
pub const PIXEL_CLOCKS: u32 = 13;
/// From the end of a parallel read to the next one's data.
pub const TURN_CLOCKS: u32 = 5;
/// The SPI port tells of a read this many bits before the next byte begins.
pub const SPI_TURN_BITS: u32 = 6;
/// From then until that byte is there.
pub const SPI_TURN_CLOCKS: u32 = 6;
/// From one read-back to the next, at the soonest.
pub const ASK_CLOCKS: u32 = 4;
/// From the read of a pixel until another can take its place, apart from the memory's own delay.
pub const REFILL_CLOCKS: u32 = 11;
