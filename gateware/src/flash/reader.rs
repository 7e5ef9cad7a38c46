//! Reads the configuration flash from an address on, two bits a clock.

use crate::primitives::{DdrOut, HalfClocks, Setting, bundle, constant, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::FlashTiming;

const WAKE_UP: u8 = 0xAB;
const READ_DUAL_OUTPUT: u64 = 0x3B;
/// The last of the eight dummy clocks is left to `Read`: the first two bits follow its fall.
const DUMMY_BITS: u32 = 7;
const COMMAND_BITS: u32 = 8 + 24 + DUMMY_BITS;
/// Commands go out slowly, with the pulse in the second clock, so their timing has a whole clock of margin.
const CLOCKS_PER_BIT: u32 = 4;

/// Each goes through its I/O cell's register.
#[derive(LogicInterface, Default)]
pub struct FlashPins {
    /// SCK. It pulses only while the flash is selected.
    pub clock: DdrOut,
    /// /CS, low for a whole command and its answer.
    pub select_n: Signal<Out, Bit>,
    /// The command's bits, while `io0_enable` is high.
    pub io0_out: Signal<Out, Bit>,
    /// High while the FPGA drives IO0: until halfway through the dummy clocks.
    pub io0_enable: Signal<Out, Bit>,
    /// The lower bit of each pair that is read.
    pub io0_in: Signal<In, Bit>,
    /// Always low, as IO1 is only ever read.
    pub io1_out: Signal<Out, Bit>,
    /// Always low.
    pub io1_enable: Signal<Out, Bit>,
    /// The upper bit of each pair that is read.
    pub io1_in: Signal<In, Bit>,
}

bundle! {
    /// The flash's bytes in twos, the first in the low byte. They come at least four clocks apart.
    FlashWordsOut("FlashWordsOut") -> FlashWordsIn("FlashWordsIn") {
        /// `word` is there. It moves at a clock edge where `ready` is high too.
        valid: Bit,
        /// The next two bytes.
        word: Bits<16>,
    } back {
        /// The receiver takes what is there.
        ready: Bit,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Rest,
    WakeUp,
    Waking,
    Command,
    Read,
}

/// Each read begins by waking the flash. The FPGA sends it to sleep after loading, and so may a
/// programmer that is still on the lines.
#[derive(LogicBlock, Default)]
pub struct FlashReader {
    /// Ends the read that is under way. The next begins when this falls.
    pub restart: Signal<In, Bit>,
    /// The address of the first byte. It must hold from `restart` to the first word.
    pub address: Signal<In, Bits<24>>,
    /// The flash's contents from there on, for as long as they are taken.
    pub words: FlashWordsOut,
    /// The FPGA's pins to its configuration flash.
    pub flash_pads: FlashPins,
    phase: DFF<Phase>,
    clocks_left: DFF<Bits<16>>,
    clocks_mask: Setting<Bits<16>>,
    rest_clocks: Setting<Bits<16>>,
    wake_up_clocks: Setting<Bits<16>>,
    waking_clocks: Setting<Bits<16>>,
    command_clocks: Setting<Bits<16>>,
    wake_up: Setting<Bits<64>>,
    read_command: Setting<Bits<64>>,
    message: Signal<Local, Bits<64>>,
    bits_left: Signal<Local, Bits<6>>,
    sends: Signal<Local, Bit>,
    fetches: Signal<Local, Bit>,
    selects: DFF<Bit>,
    pulses: DFF<Bit>,
    drives: DFF<Bit>,
    sent_bit: DFF<Bit>,
    halves: HalfClocks,
    /// Follows each fetch through `pulses`, the output register, the flash and the input register.
    in_flight: DFF<Bits<4>>,
    gatherer: Gatherer,
}

impl FlashReader {
    pub fn new(timing: &FlashTiming) -> Self {
        let command_clocks = COMMAND_BITS * CLOCKS_PER_BIT;
        Self {
            clocks_mask: mask(timing.wake_clocks.max(command_clocks)),
            rest_clocks: constant(FlashTiming::REST_CLOCKS - 1),
            wake_up_clocks: constant(8 * CLOCKS_PER_BIT - 1),
            waking_clocks: constant(timing.wake_clocks - 1),
            command_clocks: constant(command_clocks - 1),
            wake_up: constant(WAKE_UP),
            read_command: constant(READ_DUAL_OUTPUT << (24 + DUMMY_BITS)),
            ..Self::default()
        }
    }
}

impl Logic for FlashReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.clocks_left.d.next = (self.clocks_left.q.val() - 1) & self.clocks_mask.val();
        if !self.clocks_left.q.val().any() {
            match self.phase.q.val() {
                Phase::Rest => {
                    self.phase.d.next = Phase::WakeUp;
                    self.clocks_left.d.next = self.wake_up_clocks.val();
                }
                Phase::WakeUp => {
                    self.phase.d.next = Phase::Waking;
                    self.clocks_left.d.next = self.waking_clocks.val();
                }
                Phase::Waking => {
                    self.phase.d.next = Phase::Command;
                    self.clocks_left.d.next = self.command_clocks.val();
                }
                _ => self.phase.d.next = Phase::Read,
            }
        }

        self.sends.next =
            (self.phase.q.val() == Phase::WakeUp) || (self.phase.q.val() == Phase::Command);
        self.bits_left.next = self.clocks_left.q.val().get_bits::<6>(2);
        self.message.next = self.read_command.val() | (bit_cast::<64, 24>(self.address.val()) << 7);
        // The FPGA stops driving IO0 halfway through the dummy clocks.
        self.drives.d.next =
            (self.phase.q.val() == Phase::Command) && self.bits_left.val().get_bits::<4>(2).any();
        if self.phase.q.val() == Phase::WakeUp {
            self.message.next = self.wake_up.val();
            self.drives.d.next = true;
        }
        self.sent_bit.d.next = self.message.val().get_bit(self.bits_left.val().index());
        self.selects.d.next = self.sends.val() || (self.phase.q.val() == Phase::Read);

        // The flash's clock may stop at any time, so it does while a word is not taken.
        self.fetches.next = (self.phase.q.val() == Phase::Read)
            && (self.words.ready.val() || !self.words.valid.val());
        self.pulses.d.next = self.fetches.val()
            || (self.sends.val() && (self.clocks_left.q.val().get_bits::<2>(0) == 2));
        self.in_flight.d.next = (self.in_flight.q.val() << 1) + self.fetches.val();
        // The clock stops at once, and the select a clock later.
        if self.restart.val() {
            self.phase.d.next = Phase::Rest;
            self.clocks_left.d.next = self.rest_clocks.val();
            self.pulses.d.next = false;
            self.in_flight.d.next = 0.into();
        }

        // The flash's clock falls as ours rises, so its answer has a whole period to come back.
        self.halves.first_half.next = false;
        self.halves.second_half.next = self.pulses.q.val();
        DdrOut::link(&mut self.flash_pads.clock, &mut self.halves.pin);
        self.flash_pads.select_n.next = !self.selects.q.val();
        self.flash_pads.io0_out.next = self.sent_bit.q.val();
        self.flash_pads.io0_enable.next = self.drives.q.val();
        self.flash_pads.io1_out.next = false;
        self.flash_pads.io1_enable.next = false;
        self.gatherer.restart.next = self.restart.val();
        self.gatherer.has_pair.next = self.in_flight.q.val().get_bit(3);
        self.gatherer.pair.next = bit_cast::<2, 1>(self.flash_pads.io0_in.val().into());
        if self.flash_pads.io1_in.val() {
            self.gatherer.pair.next = bit_cast::<2, 1>(self.flash_pads.io0_in.val().into()) | 2;
        }
        FlashWordsOut::link(&mut self.words, &mut self.gatherer.words);
    }
}

/// Makes a word of eight pairs of bits. It has room for those in flight while a word waits.
#[derive(LogicBlock, Default)]
struct Gatherer {
    /// While high, the word under way is dropped.
    pub restart: Signal<In, Bit>,
    /// `pair` is taken at this clock edge.
    pub has_pair: Signal<In, Bit>,
    /// The next two bits, with `has_pair`.
    pub pair: Signal<In, Bits<2>>,
    /// Each word, from the clock after its last pair.
    pub words: FlashWordsOut,
    pairs: DFF<Bits<3>>,
    gathered: DFF<Bits<16>>,
    has_word: DFF<Bit>,
    word: DFF<Bits<16>>,
}

impl Logic for Gatherer {
    #[hdl_gen]
    fn update(&mut self) {
        if self.words.ready.val() {
            self.has_word.d.next = false;
        }
        if self.has_pair.val() {
            self.pairs.d.next = self.pairs.q.val() + 1;
            self.gathered.d.next =
                (self.gathered.q.val() << 2) | bit_cast::<16, 2>(self.pair.val());
            if self.pairs.q.val() == 7 {
                self.has_word.d.next = true;
                self.word.d.next = (self.gathered.d.val() << 8) | (self.gathered.d.val() >> 8);
            }
        }
        if self.restart.val() {
            self.pairs.d.next = 0.into();
            self.has_word.d.next = false;
        }
        self.words.valid.next = self.has_word.q.val();
        self.words.word.next = self.word.q.val();
    }
}
