//! The virtual chips beside the panel, and which of them a design has.

mod flash;
mod psram;
mod serial;
mod sram;

pub use flash::VirtualFlash;
pub use psram::VirtualPsram;
pub(crate) use serial::SerialListener;
pub use sram::VirtualSram;

use crate::device::Device;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{self as pins, Net, serial_host};

/// The devices that `plan` has beside its panel, each with the name of its word.
pub(crate) fn fitted(plan: &Plan) -> Vec<(&'static str, Box<dyn Device>)> {
    let has = |net: Net| plan.wires.iter().any(|wire| wire.role == Some(net));
    let mut devices: Vec<(&'static str, Box<dyn Device>)> = Vec::new();
    if let Some(spec) = plan.board.fittings.sram.as_ref().filter(|_| has(pins::sram::WRITE)) {
        devices.push((pins::sram::DEVICE, Box::new(VirtualSram::new(spec))));
    }
    if has(serial_host::SERIAL_OUT) {
        devices.push((serial_host::DEVICE, Box::new(SerialListener::default())));
    }
    if let Some(spec) = plan.board.fittings.flash.as_ref().filter(|_| has(pins::flash::SELECT)) {
        devices.push((pins::flash::DEVICE, Box::new(VirtualFlash::new(&plan.board, spec))));
    }
    for (number, chip) in (0..).zip(pins::psram::CHIPS).filter(|(_, chip)| has(chip.select)) {
        let device = VirtualPsram::new(number, pins::psram::round_trip_ns(&plan.board));
        devices.push((chip.select.device, Box::new(device)));
    }
    devices
}
