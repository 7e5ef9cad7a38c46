//! RGB timing controllers.

mod fixed;
mod programmable;

pub use fixed::FixedTiming;
pub use programmable::{ModeIn, ModeOut, ProgrammableTiming, WRAP_LEAD_CLOCKS};

use crate::primitives::bundle;
use rust_hdl::prelude::*;

bundle! {
    /// Where the raster is. Each signal lasts whole pixels.
    ///
    /// A line begins with its HS pulse, and VS changes as HS begins.
    RasterOut("RasterOut") -> RasterIn("RasterIn") {
        /// HS, at the panel's polarity.
        hsync: Bit,
        /// VS, at the panel's polarity.
        vsync: Bit,
        /// DE, at the panel's polarity.
        de: Bit,
        /// High in visible pixels.
        visible: Bit,
        /// High in the lines that have visible pixels.
        visible_line: Bit,
        /// High in the line before the first visible one, up to a pixel late: the time to ask for a frame.
        lead_in_line: Bit,
        /// High in the first pixel of each HS pulse.
        line_start: Bit,
        /// High in the top left visible pixel.
        frame_start: Bit,
    }
}
