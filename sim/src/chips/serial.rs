//! The receiving side of a PC's serial port.

use crate::device::Device;
use crate::time::Femtos;
use crate::violation::Violations;
use std::collections::VecDeque;
use tftgen_constraints::internal::serial_host::bits::SERIAL_OUT;

#[derive(Default)]
pub struct SerialListener {
    /// The times at which the line changed, until they are decoded.
    edges: VecDeque<Femtos>,
    is_low: bool,
}

impl Device for SerialListener {
    fn observe(&mut self, now: Femtos, levels: u64, _: &mut Violations) {
        if (levels & SERIAL_OUT == 0) != self.is_low {
            self.is_low = !self.is_low;
            self.edges.push_back(now);
        }
    }
}

impl SerialListener {
    /// The bytes that have come whole since the last call, and whether each had its stop bit.
    pub fn take_bytes(&mut self, now: Femtos, bit_time: Femtos) -> (Vec<u8>, bool) {
        let (mut bytes, mut are_stopped) = (Vec::new(), true);
        while let Some(&start) =
            self.edges.front().filter(|&&start| start + 19 * bit_time / 2 <= now)
        {
            let edges_before = |bit: Femtos| {
                self.edges.partition_point(|&edge| edge <= start + bit * bit_time + bit_time / 2)
            };
            bytes.push((0..8).map(|bit| u8::from(edges_before(bit + 1) % 2 == 0) << bit).sum());
            let taken = edges_before(9);
            are_stopped &= taken % 2 == 0;
            self.edges.drain(..taken);
        }
        (bytes, are_stopped)
    }
}
