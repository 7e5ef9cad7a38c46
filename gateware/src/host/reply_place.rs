//! Which byte of an answer the host reads next.

use super::opcodes::Command;
use super::parser::ParsedIn;
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

/// An answer begins with a dummy byte, which an SSD1963 leaves out, and SPI too for some commands.
#[derive(LogicBlock, Default)]
pub struct ReplyPlace {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// Counts down from the dummy byte at 15, and sticks at 0.
    pub bytes_left: Signal<Out, Bits<4>>,
    /// The byte that D9 has picked for the next read, from 1. With 0 the answer comes whole.
    pub pick: Signal<Out, Bits<4>>,
    /// The command in force came with a pick.
    pub is_picked: Signal<Out, Bit>,
    is_ssd1963: Setting<Bit>,
    is_spi: Setting<Bit>,
    index: DFF<Bits<4>>,
    had_index: DFF<Bit>,
    lacks_dummy: Signal<Local, Bit>,
    first_count: Signal<Local, Bits<4>>,
    count: DFF<Bits<4>>,
}

impl ReplyPlace {
    pub fn new(plan: &HostPlan) -> Self {
        let is_spi = flag(plan.spi.is_some());
        Self { is_ssd1963: flag(plan.is_ssd1963()), is_spi, ..Self::default() }
    }
}

impl Logic for ReplyPlace {
    #[hdl_gen]
    fn update(&mut self) {
        if self.parsed.was_read.val() || self.parsed.restarts.val() {
            self.index.d.next = 0.into();
        } else if self.is_spi.val()
            && self.parsed.has_data.val()
            && (self.parsed.number.val() == 1)
            && (self.parsed.command.val() == Command::ReadIndex)
        {
            self.index.d.next = self.parsed.word.val().get_bits::<4>(0);
        }

        self.lacks_dummy.next = self.is_ssd1963.val();
        match self.parsed.command.val() {
            // tftgen's own commands are the same for both controllers.
            Command::ReadInfo => self.lacks_dummy.next = false,
            Command::ReadTiming => self.lacks_dummy.next = false,
            Command::ReadStatus => {
                self.lacks_dummy.next = self.is_spi.val() && !self.index.q.val().any()
            }
            _ => {}
        }
        if self.is_spi.val()
            && ((self.parsed.command.val() == Command::ReadPowerMode)
                || (self.parsed.command.val() == Command::ReadAddressMode)
                || (self.parsed.command.val() == Command::ReadPixelFormat))
        {
            self.lacks_dummy.next = true;
        }
        self.first_count.next = !self.index.q.val();
        if self.lacks_dummy.val() {
            self.first_count.next = 14.into();
        }

        if self.parsed.was_read.val() && self.count.q.val().any() {
            self.count.d.next = self.count.q.val() - 1;
        }
        if self.parsed.is_new.val() {
            self.had_index.d.next = self.index.q.val().any();
            self.count.d.next = self.first_count.val();
            // A quick dummy read may end just as its command gets here.
            if self.parsed.was_read.val() && self.first_count.val().any() {
                self.count.d.next = self.first_count.val() - 1;
            }
        }
        self.bytes_left.next = self.count.q.val();
        self.pick.next = self.index.q.val();
        self.is_picked.next = self.had_index.q.val();
    }
}
