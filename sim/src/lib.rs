//! The Verilator harness, and virtual panels, hosts and memories that see only pins and time.
//!
//! It does not depend on the gateware, so the judge shares no arithmetic with what it judges.
//! This crate serves the `tftgen` crate, which has the functions to call. It may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod backlight;
mod board;
mod bridge_runner;
mod bus;
mod chips;
mod device;
mod host;
mod panel;
mod picture;
mod preview;
mod replay_reads;
mod rgb;
mod source_runner;
pub mod time;
mod violation;
mod window;

use tftgen_model as model;
use tftgen_serial::framing;

pub use board::{Chip, Rig};
pub use bridge_runner::BridgeRunner;
pub use bus::BusPanel;
pub use chips::*;
pub use device::{Delayed, Device};
pub use host::{HostTiming, ReadPacing, SpiHabits, VirtualHost};
pub use model::{Model, ModelSource, Port, Runtime};
pub use panel::VirtualPanel;
pub use picture::widen;
pub use preview::PipelineRunner;
pub use replay_reads::ReplayReads;
pub use rgb::{Measured, RgbPanel};
pub use source_runner::SourceRunner;
pub use violation::{Violation, Violations};
pub use window::{Keys, Status, Window};
