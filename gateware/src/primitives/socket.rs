//! A place for a block that is chosen when the design is made.

use super::only_written;
use crate::ports::{ModulePort, listed};
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// Holds a block with some or all of the ports of `P`, or nothing. Outputs that it lacks are zero,
/// and so cost no cells. `#[hdl_gen]` code sees `P`; the Verilog gets the block. `P` is either the
/// block with the most ports, or a [`port_list`](super::port_list) that the blocks share.
///
/// rust-hdl's own simulator cannot see through it. Only the Verilog is ever simulated.
#[derive(Default)]
pub struct Socket<P> {
    ports: P,
    block: Option<Box<dyn Block>>,
    fitted: Vec<ModulePort>,
}

impl<P: Block + Default> Socket<P> {
    /// # Panics
    /// If the block has a port, other than a pad, that `P` lacks.
    pub fn new(block: impl Block + 'static) -> Self {
        Self::leaving_open(block, &[])
    }

    /// The same for a block with further `outputs`, which go nowhere.
    pub fn leaving_open(block: impl Block + 'static, outputs: &[&str]) -> Self {
        let ports = P::default();
        let (offered, mut fitted) = (without_pads(&ports), without_pads(&block));
        fitted.retain(|port| !outputs.contains(&port.name.as_str()));
        let stray = fitted.iter().find(|port| !offered.contains(port));
        assert_eq!(stray, None, "the block does not fit its socket");
        Self { ports, block: Some(Box::new(block)), fitted }
    }

    pub fn or_empty(block: Option<impl Block + 'static>) -> Self {
        block.map_or_else(Self::default, Self::new)
    }
}

fn without_pads(block: &dyn Block) -> Vec<ModulePort> {
    listed(block).into_iter().filter(|port| !port.is_pad()).collect()
}

impl<P: Block> Socket<P> {
    fn is_tied(&self, port: &ModulePort) -> bool {
        !port.is_input && !self.fitted.contains(port)
    }
}

impl<P> Deref for Socket<P> {
    type Target = P;

    fn deref(&self) -> &P {
        &self.ports
    }
}

impl<P> DerefMut for Socket<P> {
    fn deref_mut(&mut self) -> &mut P {
        &mut self.ports
    }
}

impl<P: Block> Logic for Socket<P> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let tied = without_pads(&self.ports).into_iter().filter(|port| self.is_tied(port));
        let links = self.fitted.iter().map(|port| port.link_to("block"));
        Verilog::Combinatorial(links.chain(tied.map(|port| port.tie_low())).collect())
    }
}

only_written!([P: Block] Socket<P>, |this, name, probe| {
    probe.visit_start_scope(name, this);
    for port in without_pads(&this.ports) {
        if this.is_tied(&port) { port.declare_tied(probe) } else { port.declare(probe) }
    }
    this.block.iter().for_each(|block| block.accept("block", probe));
    probe.visit_end_scope(name, this);
});
