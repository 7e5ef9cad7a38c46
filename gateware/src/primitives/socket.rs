//! A place for a block that is chosen when the design is made.

use super::stands_for;
use crate::verilog::ports_of;
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// Holds any block that has the ports of `P`. `#[hdl_gen]` code sees `P`; the Verilog gets the block.
///
/// rust-hdl's own simulator cannot see through it. Only the Verilog is ever simulated.
#[derive(Default)]
pub struct Socket<P> {
    ports: P,
    block: Option<Box<dyn Block>>,
}

impl<P: Block + Default> Socket<P> {
    /// # Panics
    /// If the block's ports are not those of `P`.
    pub fn new(block: impl Block + 'static) -> Self {
        let ports = P::default();
        assert_eq!(ports_of(&block), ports_of(&ports), "the block does not fit its socket");
        Self { ports, block: Some(Box::new(block)) }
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

stands_for!([P] Socket<P>, |this| &this.block);
