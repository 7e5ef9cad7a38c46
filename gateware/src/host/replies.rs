//! What the host reads of the bridge's state. Zeros follow each answer.

use super::opcodes::Command;
use super::parser::ParsedIn;
use super::registers::StateIn;
use super::reply_place::ReplyPlace;
use crate::primitives::{Setting, constant, flag};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::HostPlan;

/// The layout of command 9D's answer.
const INFO_VERSION: u8 = 1;

#[derive(LogicBlock, Default)]
pub struct Replies {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The controller's registers, as they are now.
    pub state: StateIn,
    /// High once the host's pixels are being taken.
    pub is_ready: Signal<In, Bit>,
    /// A bit for each memory chip that failed its test.
    pub failed_chips: Signal<In, Bits<4>>,
    /// The line that the panel is scanning. It is taken as each command arrives.
    pub line: Signal<In, Bits<12>>,
    /// The parameters of the last 9C that was accepted, the first on top.
    pub timing: Signal<In, Bits<104>>,
    /// What the host's next read gives, from two clocks after its command or the last read.
    pub reply: Signal<Out, Bits<8>>,
    /// The first byte of the answers to 0A, 0B, 0C and D3, from the top, at all times.
    pub first_replies: Signal<Out, Bits<32>>,
    is_ssd1963: Setting<Bit>,
    is_spi: Setting<Bit>,
    place: ReplyPlace,
    first_bit: Signal<Local, Bits<7>>,
    /// The whole answer, with the dummy byte on top.
    answer: Signal<Local, Bits<128>>,
    /// Held, so that its two bytes belong together.
    held_line: DFF<Bits<12>>,
    power_mode: Signal<Local, Bits<8>>,
    awake_bits: Setting<Bits<8>>,
    /// Command 09's answer.
    status: Signal<Local, Bits<32>>,
    id: Setting<Bits<40>>,
    info: Setting<Bits<128>>,
    result: DFF<Bits<8>>,
}

impl Replies {
    pub fn new(plan: &HostPlan, depth: StoreDepth, is_tunable: bool) -> Self {
        let [width, height] =
            [plan.width_px, plan.height_px].map(|size_px| (size_px as u16).to_be_bytes());
        let flags = u8::from(is_tunable) << 2 | u8::from(plan.is_tear_free()) << 3;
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
        let (id, awake_bits) = if plan.is_ssd1963() {
            (0x01_57_61_01_FFu64, 0x10u8)
        } else {
            (0x00_93_41_00_00, 0x90)
        };
        Self {
            is_ssd1963: flag(plan.is_ssd1963()),
            is_spi: flag(plan.spi.is_some()),
            place: ReplyPlace::new(plan),
            awake_bits: constant(awake_bits),
            id: constant(id),
            info: Setting::new(u128::from_be_bytes(info).to_bits()),
            ..Self::default()
        }
    }
}

impl Logic for Replies {
    #[hdl_gen]
    fn update(&mut self) {
        ParsedIn::link(&mut self.parsed, &mut self.place.parsed);
        if self.parsed.is_new.val() {
            self.held_line.d.next = self.line.val();
        }

        self.power_mode.next = 0.into();
        if self.state.awake.val() {
            self.power_mode.next = self.awake_bits.val();
        }
        if !self.state.scrolling.val() {
            self.power_mode.next = self.power_mode.val() | 0x08;
        }
        if self.state.display_on.val() {
            self.power_mode.next = self.power_mode.val() | 0x04;
        }
        self.status.next = (bit_cast::<32, 1>(self.state.awake.val().into()) << 31)
            | (bit_cast::<32, 6>(self.state.address_mode.val().get_bits::<6>(2)) << 25)
            | (bit_cast::<32, 3>(self.state.pixel_format.val().get_bits::<3>(0)) << 20)
            | (bit_cast::<32, 2>(self.power_mode.val().get_bits::<2>(3)) << 16)
            | (bit_cast::<32, 1>(self.state.scrolling.val().into()) << 15)
            | (bit_cast::<32, 1>(self.state.inverted.val().into()) << 13)
            | (bit_cast::<32, 1>(self.state.display_on.val().into()) << 10)
            | (bit_cast::<32, 1>(self.state.tear_on.val().into()) << 9)
            | (bit_cast::<32, 1>(self.state.tear_lines.val().into()) << 5);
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
            Command::ReadId => self.answer.next = bit_cast::<128, 40>(self.id.val()) << 80,
            Command::ReadStatus => {
                self.answer.next = 0.into();
                if self.place.is_picked.val() {
                    self.answer.next = bit_cast::<128, 32>(self.status.val()) << 88;
                } else if self.is_spi.val() {
                    // After one dummy clock.
                    self.answer.next = bit_cast::<128, 32>(self.status.val()) << 87;
                }
            }
            Command::ReadTiming => self.answer.next = bit_cast::<128, 104>(self.timing.val()) << 16,
            Command::ReadInfo => {
                self.answer.next = self.info.val()
                    | (bit_cast::<128, 4>(self.failed_chips.val()) << 92)
                    | (bit_cast::<128, 1>(self.is_ready.val().into()) << 88)
                    | (bit_cast::<128, 1>(self.state.overflowed.val().into()) << 89);
            }
            _ => self.answer.next = 0.into(),
        }
        self.first_bit.next = bit_cast::<7, 4>(self.place.bytes_left.val()) << 3;
        self.result.d.next = self.answer.val().get_bits::<8>(self.first_bit.val().index());
        self.reply.next = self.result.q.val();

        self.first_replies.next = (bit_cast::<32, 8>(self.power_mode.val()) << 24)
            | (bit_cast::<32, 8>(self.state.address_mode.val()) << 16);
        if !self.is_ssd1963.val() {
            self.first_replies.next =
                self.first_replies.val() | (bit_cast::<32, 8>(self.state.pixel_format.val()) << 8);
        }
        if self.place.pick.val() == 2 {
            self.first_replies.next =
                self.first_replies.val() | bit_cast::<32, 8>(self.id.val().get_bits::<8>(24));
        } else if self.place.pick.val() == 3 {
            self.first_replies.next =
                self.first_replies.val() | bit_cast::<32, 8>(self.id.val().get_bits::<8>(16));
        }
    }
}
