//! Sources of pixels that need no memory.

mod card;
mod patterns;
mod scan;
mod slope;

pub use scan::Scan;

use crate::primitives::Socket;
use crate::stream::PixelsOut;
use rust_hdl::prelude::*;
use tftgen_constraints::Pattern;

/// The ports of every source.
#[derive(LogicInterface, Default)]
pub struct SourcePorts {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub frame_request: Signal<In, Bit>,
    pub pixels: PixelsOut,
}

/// A test pattern, or black.
pub fn pattern(pattern: Option<Pattern>, width_px: u32, height_px: u32) -> Socket<SourcePorts> {
    match pattern {
        Some(Pattern::Card) => Socket::new(card::Card::new(width_px, height_px)),
        plain => Socket::new(patterns::PlainPattern::new(plain, width_px, height_px)),
    }
}
