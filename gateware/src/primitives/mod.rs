//! Small parts that the blocks are built from.

mod bundle;
mod ddr;
mod lookup;
mod memory;
mod optional;
mod queue;
mod setting;
mod socket;

pub(crate) use bundle::bundle;
pub(crate) use ddr::{DdrOut, HalfClocks};
pub(crate) use lookup::Lookup;
pub(crate) use memory::{Memory, MemoryKind, SinglePortMemory};
pub(crate) use optional::{Optional, optional, ports_for};
pub(crate) use queue::{Queue, SkidBuffer};
pub(crate) use setting::{Setting, constant, flag, mask};
pub(crate) use socket::Socket;

/// Makes a wrapper appear in the Verilog as the block inside it, if there is one.
macro_rules! stands_for {
    ([$($generics:tt)*] $wrapper:ty, |$this:ident| $inner:expr) => {
        impl<$($generics)*> Logic for $wrapper {
            fn update(&mut self) {}
        }

        impl<$($generics)*> Block for $wrapper {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                let $this = self;
                if let Some(inner) = $inner {
                    inner.accept(name, probe);
                }
            }
        }
    };
}
use stands_for;
