//! rust-hdl blocks that drive TFT panels. They hold no vendor cells.
//!
//! A [`Design`] is a source of pixels, the pixel pipeline and a panel's port. To show a picture of
//! your own, write a source around [`Scan`], which walks the picture and asks for each colour:
//!
//! ```
//! use rust_hdl::prelude::*;
//! use tftgen_constraints::{Board, Options, Panel, Plan};
//! use tftgen_gateware::{Design, PixelsOut, Scan, to_verilog};
//!
//! #[derive(LogicBlock, Default)]
//! struct Chessboard {
//!     pub clock: Signal<In, Clock>,
//!     pub reset: Signal<In, Bit>,
//!     pub frame_request: Signal<In, Bit>,
//!     pub pixels: PixelsOut,
//!     scan: Scan,
//! }
//!
//! impl Logic for Chessboard {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         PixelsOut::link(&mut self.pixels, &mut self.scan.pixels);
//!         self.scan.frame_request.next = self.frame_request.val();
//!         self.scan.color.next = 0.into();
//!         if self.scan.x.val().get_bit(4) != self.scan.y.val().get_bit(4) {
//!             self.scan.color.next = 0xFFFFFF.into();
//!         }
//!     }
//! }
//!
//! let panel = Panel::load("umsh-8253md")?;
//! let plan = Plan::solve(&panel, &Board::load("alchitry-cu")?, &Options::default())?;
//! let source = Chessboard { scan: Scan::new(panel.width_px, panel.height_px), ..Default::default() };
//! assert!(to_verilog(&source, "chessboard").contains("module chessboard("));
//! let design = Design::with_source(&plan, source);
//! # Ok::<(), tftgen_constraints::Error>(())
//! ```
//!
//! A part such as `scan` gets its parent's `clock` and `reset`, unless the parent drives them itself.
//! A `DFF` keeps its value in each clock that does not set its `d`, so it needs no `dff_setup!`.
//!
//! The `tftgen` crate simulates and builds a `Design`. Do not use rust-hdl's own simulator on these
//! blocks: it and the Verilog disagree on the width of arithmetic, and only the Verilog is tested.

mod backlight;
mod bus;
mod cdc;
mod console;
mod design;
mod driven;
mod export;
mod flash;
mod host;
mod panel_ports;
mod pipeline;
mod ports;
mod primitives;
mod rgb;
mod scan;
mod source;
mod status;
mod store;
mod stream;
mod supervisor;
mod timing;
mod top;
mod verilog;
mod whole_design;
mod write_switch;

pub use design::Design;
pub use scan::Scan;
pub use stream::{PixelsIn, PixelsOut, StreamIn, StreamOut};
pub use timing::{FixedTiming, RasterIn, RasterOut};
pub use verilog::to_verilog;

/// Shared with tftgen's other crates and its test benches. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::backlight::Pwm;
    pub use crate::bus::BusMaster;
    pub use crate::cdc::StrobeFifo;
    pub use crate::export::{BLOCKS, export, export_with_read_back};
    pub use crate::flash::Bc1Decoder;
    pub use crate::host::HostBridge;
    pub use crate::pipeline::Pipeline;
    pub use crate::ports::ports_of;
    pub use crate::rgb::RgbPort;
    pub use crate::source::{SourcePorts, SourcePreview, pattern};
    pub use crate::store::*;
    pub use crate::supervisor::Supervisor;
    pub use crate::timing::ProgrammableTiming;
    pub use crate::whole_design::export_design;
}
