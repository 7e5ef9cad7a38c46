//! The inward bridge: to a host, the FPGA is an ILI9341-class controller.

mod cursor;
mod decoder;
mod link;
mod painter;
mod parallel;
mod parser;
mod readback;
mod registers;
mod serial;
mod tear;
mod tuner;
mod uart;
mod unpacker;

pub use decoder::Wishes;
pub use parallel::HostPins;
pub use registers::{ViewIn, ViewOut};
pub use serial::SerialPins;

use crate::primitives::{Optional, optional, ports_for};
use crate::rgb::BeamIn;
use crate::stream::PlotOut;
use crate::timing::ModeOut;
use decoder::Decoder;
use link::LinkOut;
use parallel::ParallelPort;
use rust_hdl::prelude::*;
use serial::SerialPort;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::HostPlan;

/// A parallel or a serial port in front of the command decoder.
#[derive(LogicBlock, Default)]
pub struct HostBridge {
    pub clock: Signal<In, Clock>,
    /// Needed at power-up, for at least eight clocks.
    pub reset: Signal<In, Bit>,
    /// One of these two is present.
    pub pins: Vec<HostPins>,
    pub serial: Vec<SerialPins>,
    pub plot: PlotOut,
    pub view: ViewOut,
    pub wishes: Wishes,
    pub beam: BeamIn,
    /// Told to the host: plots are being taken.
    pub is_ready: Signal<In, Bit>,
    /// Present if the timing can be tuned.
    pub mode: Vec<ModeOut>,
    parallel_port: Optional<ParallelPort>,
    serial_port: Optional<SerialPort>,
    decoder: Decoder,
}

impl HostBridge {
    pub fn new(plan: &Plan, host: &HostPlan) -> Self {
        let bus = host.host.bus();
        let decoder = Decoder::new(plan, host);
        Self {
            pins: ports_for(usize::from(bus.is_some())),
            serial: ports_for(usize::from(bus.is_none())),
            mode: ports_for(decoder.mode.len()),
            parallel_port: optional(bus.map(|bus| ParallelPort::new(host, bus))),
            serial_port: optional(
                bus.is_none().then(|| SerialPort::new(plan.clock.system_hz, host.baud)),
            ),
            decoder,
            ..Self::default()
        }
    }
}

impl Logic for HostBridge {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, decoder);
        for _present in 0..self.parallel_port.count() {
            self.parallel_port.clock.next = self.clock.val();
            HostPins::link(&mut self.pins[0], &mut self.parallel_port.pins);
            LinkOut::join(&mut self.parallel_port.link, &mut self.decoder.link);
        }
        for _present in 0..self.serial_port.count() {
            self.serial_port.clock.next = self.clock.val();
            SerialPins::link(&mut self.serial[0], &mut self.serial_port.pins);
            LinkOut::join(&mut self.serial_port.link, &mut self.decoder.link);
        }
        for i in 0..self.mode.len() {
            ModeOut::link(&mut self.mode[i], &mut self.decoder.mode[i]);
        }
        self.decoder.reset.next = self.reset.val();
        self.decoder.is_ready.next = self.is_ready.val();
        PlotOut::link(&mut self.plot, &mut self.decoder.plot);
        ViewOut::link(&mut self.view, &mut self.decoder.view);
        Wishes::link(&mut self.wishes, &mut self.decoder.wishes);
        BeamIn::link(&mut self.beam, &mut self.decoder.beam);
    }
}
