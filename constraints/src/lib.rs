//! What a design must obey, and the solver that turns a request into a [`Plan`].
//!
//! ```
//! use tftgen_constraints::{Board, Depth, Options, Panel, Plan};
//!
//! let mut options = Options::default();
//! options.depth = Some(Depth::Rgb666);
//! let plan = Plan::solve(&Panel::load("umsh-8253md")?, &Board::load("alchitry-cu")?, &options)?;
//! assert!((plan.pixel_clock_hz() / 9e6 - 1.0).abs() < 0.006);
//! # Ok::<(), tftgen_constraints::Error>(())
//! ```

mod devices;
mod options;
mod plan;
mod project;
mod solve;

pub use options::Options;
pub use plan::{Axis, ConsoleFont, Plan, PsramChips, Timing};
pub use project::Project;
pub use tftgen_files::board::Board;
pub use tftgen_files::choices::{
    BusMode, Controller, Depth, Dither, Host, HostPort, HostSignal, Level, Memory, Pattern,
    Rotation, SampleEdge, StoreDepth, SyncMode,
};
pub use tftgen_files::error::{Error, Result};
pub use tftgen_files::panel::Panel;
pub use tftgen_import::{ImportOptions, Imported};

/// Shared with tftgen's other crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::devices::*;
    pub use crate::options::{Arity, BAUD_LIMITS, DEFAULT_BAUD, DesignOption};
    pub use crate::plan::*;
    pub use crate::solve::{CONFIGURATION_MS, HOST_CYCLE_NS, HOST_SETUP_HOLD_NS};
    pub use strum::{VariantArray, VariantNames};
    pub use tftgen_files::board::{Device, *};
    pub use tftgen_files::input::quantity::{parse_clock_hz, show_hz};
    pub use tftgen_files::panel::*;
    pub use tftgen_files::replay::{
        ReplayAnswer, ReplayReader, ReplayStep, load_numbered_replay, load_replay, parse_replay,
    };
    pub use tftgen_netlist::video::{AreaOrigin, Marks, RESET_CLOCKS, Role, Video};
    pub use tftgen_netlist::{SourceOptions, USER_MODULE, UserVerilog};
}
