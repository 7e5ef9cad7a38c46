//! The `tftgen` command, where it needs no model and no synthesis.

mod check;
mod console;
mod hosts;
mod options;
mod pairs;
mod programming;
mod refusals;
mod release;
mod sheet;
mod slides;
mod source;

use tftgen_fixtures::{Desk, refused};
