//! The `tftgen` command, where it needs no model and no synthesis.

mod check;
mod console;
mod hosts;
mod options;
mod pairs;
mod programming;
mod release;
mod sheet;
mod source;

use tftgen_fixtures::{Desk, refused};
