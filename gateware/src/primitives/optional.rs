//! Parts that a design may lack, and that then cost it nothing.

use super::stands_for;
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// A block that is left out of the Verilog when absent.
///
/// `#[hdl_gen]` has no `if let` but unrolls loops, so it is wired inside
/// `for _present in 0..self.part.count()`.
#[derive(Default)]
pub struct Optional<B> {
    block: B,
    is_present: bool,
}

pub fn optional<B: Default>(block: Option<B>) -> Optional<B> {
    Optional { is_present: block.is_some(), block: block.unwrap_or_default() }
}

/// A group of ports that exists `count` times: once or not at all.
pub fn ports_for<P: Default>(count: usize) -> Vec<P> {
    (0..count).map(|_| P::default()).collect()
}

impl<B> Optional<B> {
    pub fn count(&self) -> usize {
        self.is_present.into()
    }
}

impl<B> Deref for Optional<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Optional<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

stands_for!([B: Block] Optional<B>, |this| this.is_present.then_some(&this.block));
