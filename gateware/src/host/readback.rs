//! What the host reads: a dummy byte, the answer, then zeros.

use super::parser::{Command, ParsedIn};
use super::registers::StateIn;
use crate::primitives::Setting;
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::HostPlan;

/// The layout of command 9D's answer.
const INFO_VERSION: u8 = 1;

#[derive(LogicBlock, Default)]
pub struct Readback {
    pub clock: Signal<In, Clock>,
    pub parsed: ParsedIn,
    pub state: StateIn,
    /// Pixels can be taken.
    pub is_ready: Signal<In, Bit>,
    pub line: Signal<In, Bits<12>>,
    /// The parameters of the last 9C that was accepted, the first on top.
    pub timing: Signal<In, Bits<104>>,
    pub was_read: Signal<In, Bit>,
    pub reply: Signal<Out, Bits<8>>,
    /// Counts down from the dummy byte at 15, and sticks at 0.
    bytes_left: DFF<Bits<4>>,
    first_bit: Signal<Local, Bits<7>>,
    /// The whole answer, with the dummy byte on top.
    answer: Signal<Local, Bits<128>>,
    /// Held, so that its two bytes belong together.
    held_line: DFF<Bits<12>>,
    power_mode: Signal<Local, Bits<8>>,
    info: Setting<Bits<128>>,
    result: DFF<Bits<8>>,
}

impl Readback {
    pub fn new(plan: &HostPlan, depth: StoreDepth, is_tunable: bool) -> Self {
        let [width, height] =
            [plan.width_px, plan.height_px].map(|size_px| (size_px as u16).to_be_bytes());
        let flags = u8::from(is_tunable) << 2;
        let info = [
            0,
            b'T',
            b'G',
            INFO_VERSION,
            flags,
            width[0],
            width[1],
            height[0],
            height[1],
            depth.bits() as u8,
            plan.madctl_mask,
            0,
            0,
            0,
            0,
            0,
        ];
        Self { info: Setting::new(u128::from_be_bytes(info).to_bits()), ..Self::default() }
    }
}

impl Logic for Readback {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bytes_left, held_line, result);
        if self.was_read.val() && (self.bytes_left.q.val() != 0) {
            self.bytes_left.d.next = self.bytes_left.q.val() - 1;
        }
        // A quick dummy read may end just as its command gets here.
        if self.parsed.starts.val() {
            self.held_line.d.next = self.line.val();
            self.bytes_left.d.next = 15.into();
            if self.was_read.val() {
                self.bytes_left.d.next = 14.into();
            }
        }

        self.power_mode.next = 0.into();
        if self.state.awake.val() {
            self.power_mode.next = 0x90.into();
        }
        if !self.state.scrolling.val() {
            self.power_mode.next = self.power_mode.val() | 0x08;
        }
        if self.state.display_on.val() {
            self.power_mode.next = self.power_mode.val() | 0x04;
        }
        match self.parsed.command.val() {
            Command::ReadPowerMode => {
                self.answer.next = bit_cast::<128, 8>(self.power_mode.val()) << 112
            }
            Command::ReadAddressMode => {
                self.answer.next = bit_cast::<128, 8>(self.state.address_mode.val()) << 112
            }
            Command::ReadPixelFormat => {
                self.answer.next = bit_cast::<128, 8>(self.state.pixel_format.val()) << 112
            }
            Command::ReadLine => {
                self.answer.next = bit_cast::<128, 12>(self.held_line.q.val()) << 104
            }
            Command::ReadId => self.answer.next = bits::<128>(0x009341) << 96,
            Command::ReadTiming => self.answer.next = bit_cast::<128, 104>(self.timing.val()) << 16,
            Command::ReadInfo => {
                self.answer.next = self.info.val()
                    | (bit_cast::<128, 1>(self.is_ready.val().into()) << 88)
                    | (bit_cast::<128, 1>(self.state.overflowed.val().into()) << 89);
            }
            _ => self.answer.next = 0.into(),
        }
        self.first_bit.next = bit_cast::<7, 4>(self.bytes_left.q.val()) << 3;
        self.result.d.next = self.answer.val().get_bits::<8>(self.first_bit.val().index());
        self.reply.next = self.result.q.val();
    }
}
