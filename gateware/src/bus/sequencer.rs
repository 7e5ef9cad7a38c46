//! Plays the program that the solver compiles from a panel's scripts.

use super::master::CyclesOut;
use super::program::{ByteFrom, Opcode, Step};
use super::timer::Timer;
use super::words::WordsIn;
use crate::primitives::{Rom, Setting, constant, flag, mask};
use crate::stream::PixelWriteIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{BusPlan, Instruction, RamLayout};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// The memory reads the step, and then a register takes it.
    Fetch,
    Load,
    Begin,
    /// The step has begun and takes a while.
    Finish,
}

#[derive(LogicBlock, Default)]
pub struct Sequencer {
    /// Resets the panel at once, and starts over.
    pub reset: Signal<In, Bit>,
    /// Low plays the stop script after the present frame.
    pub run: Signal<In, Bit>,
    /// High once the stop script has ended and the bus is idle.
    pub is_off: Signal<Out, Bit>,
    /// High between the scripts, while the backlight may be on.
    pub is_lit: Signal<Out, Bit>,
    /// Pulses when a read gives another value than the script expects.
    pub wrong_id: Signal<Out, Bit>,
    /// The panel's /RESET, as the program last set it. It starts low.
    pub panel_reset_n: Signal<Out, Bit>,
    /// Pulses when the program begins to send a frame.
    pub frame_request: Signal<Out, Bit>,
    /// The words of that frame.
    pub frame: WordsIn,
    /// The host's pixels. One is taken whenever the program waits for one.
    pub writes: PixelWriteIn,
    /// The bus cycles that the program makes.
    pub cycles: CyclesOut,
    steps: Rom<Step, 12>,
    address: DFF<Bits<12>>,
    address_mask: Setting<Bits<12>>,
    step: DFF<Step>,
    stage: DFF<Stage>,
    is_done: Signal<Local, Bit>,
    jumps: Signal<Local, Bit>,
    out_of_reset: DFF<Bit>,
    lit: DFF<Bit>,
    mismatch: DFF<Bit>,
    data_mask: Setting<Bits<16>>,
    timer: Timer,
    /// The host's pixel, at its address in the panel's RAM.
    x: DFF<Bits<16>>,
    y: DFF<Bits<16>>,
    color: DFF<Bits<16>>,
    left: Setting<Bits<16>>,
    top: Setting<Bits<16>>,
    takes_host_pixels: Setting<Bit>,
    operands: [OperandSelect; 2],
    /// On an 8-bit bus a pixel is two cycles, high byte first.
    is_narrow: Setting<Bit>,
    sent_high_byte: DFF<Bit>,
    pixel: Signal<Local, Bits<16>>,
    pixel_ends: Signal<Local, Bit>,
}

impl Sequencer {
    /// For a program that only writes registers, waits and resets.
    pub fn new(program: &[Instruction], system_hz: f64) -> Self {
        Self {
            steps: Rom::new(Step::BITS as u32, program.iter().map(Step::from).collect()),
            address_mask: mask(program.len() as u32 - 1),
            timer: Timer::new(system_hz),
            ..Self::default()
        }
    }

    /// For one that also reads, and sends pixels.
    pub fn for_bus(plan: &BusPlan, ram: &RamLayout, system_hz: f64) -> Self {
        Self {
            data_mask: constant((1u32 << plan.mode.data_bits()) - 1),
            left: constant(ram.left_px),
            top: constant(ram.top_px),
            takes_host_pixels: flag(plan.program.contains(&Instruction::WritePixel)),
            is_narrow: flag(plan.mode.data_bits() == 8),
            ..Self::new(&plan.program, system_hz)
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        self.steps.read_enable.next = true;
        self.steps.read_address.next = self.address.q.val();
        self.step.d.next = self.steps.read_data.val();

        self.operands[0].from.next = self.step.q.val().low_from;
        self.operands[0].literal.next = bit_cast::<8, 16>(self.step.q.val().word);
        self.operands[1].from.next = self.step.q.val().high_from;
        self.operands[1].literal.next = bit_cast::<8, 16>(self.step.q.val().word >> 8);
        for byte in 0..2 {
            self.operands[byte].x.next = self.x.q.val();
            self.operands[byte].y.next = self.y.q.val();
        }
        self.pixel.next = self.frame.word.val();
        if self.step.q.val().opcode == Opcode::WritePixel {
            self.pixel.next = self.color.q.val();
        }
        self.pixel_ends.next =
            self.cycles.ready.val() && (self.sent_high_byte.q.val() || !self.is_narrow.val());

        self.cycles.valid.next = false;
        self.cycles.is_read.next = (self.step.q.val().opcode == Opcode::DummyRead)
            || (self.step.q.val().opcode == Opcode::CheckedRead);
        self.cycles.is_data.next = self.step.q.val().opcode != Opcode::Command;
        self.cycles.is_pixel.next = (self.step.q.val().opcode == Opcode::Frame)
            || (self.step.q.val().opcode == Opcode::WritePixel);
        self.cycles.word.next = (bit_cast::<16, 8>(self.operands[1].value.val()) << 8)
            | bit_cast::<16, 8>(self.operands[0].value.val());
        if self.cycles.is_pixel.val() {
            self.cycles.word.next = self.pixel.val();
            if self.is_narrow.val() && !self.sent_high_byte.q.val() {
                self.cycles.word.next = self.pixel.val() >> 8;
            }
        }

        self.is_done.next = false;
        self.jumps.next = false;
        self.is_off.next = false;
        self.frame_request.next = false;
        self.frame.ready.next = false;
        self.writes.ready.next = false;
        self.timer.start.next = false;
        self.timer.wait_ms.next = self.step.q.val().word;
        self.mismatch.d.next = false;
        match self.stage.q.val() {
            Stage::Fetch => self.stage.d.next = Stage::Load,
            Stage::Load => self.stage.d.next = Stage::Begin,
            Stage::Begin => match self.step.q.val().opcode {
                Opcode::Halt => {
                    self.is_off.next = self.cycles.idle.val();
                    self.is_done.next = self.run.val();
                    self.jumps.next = true;
                }
                Opcode::Wait => {
                    self.timer.start.next = true;
                    if self.cycles.idle.val() {
                        self.stage.d.next = Stage::Finish;
                    }
                }
                Opcode::SetReset => {
                    self.is_done.next = self.cycles.idle.val();
                    if self.cycles.idle.val() {
                        self.out_of_reset.d.next = self.step.q.val().word != 0;
                    }
                }
                Opcode::SetLit => {
                    self.is_done.next = self.cycles.idle.val();
                    if self.cycles.idle.val() {
                        self.lit.d.next = self.step.q.val().word != 0;
                    }
                }
                Opcode::Frame => {
                    self.frame_request.next = true;
                    self.stage.d.next = Stage::Finish;
                }
                Opcode::AwaitPixel => {
                    self.writes.ready.next = self.run.val();
                    self.is_done.next = self.writes.valid.val() || !self.run.val();
                    self.jumps.next = !self.run.val();
                    if self.takes_host_pixels.val() {
                        self.x.d.next = bit_cast::<16, 12>(self.writes.x.val()) + self.left.val();
                        self.y.d.next = bit_cast::<16, 12>(self.writes.y.val()) + self.top.val();
                        self.color.d.next = self.writes.color.val();
                    }
                }
                Opcode::WritePixel => {
                    self.cycles.valid.next = true;
                    self.is_done.next = self.pixel_ends.val();
                }
                Opcode::JumpIfRunning => {
                    self.is_done.next = true;
                    self.jumps.next = self.run.val();
                }
                Opcode::Jump => {
                    self.is_done.next = true;
                    self.jumps.next = true;
                }
                _ => {
                    self.cycles.valid.next = true;
                    self.is_done.next = self.cycles.ready.val() && !self.cycles.is_read.val();
                    if self.cycles.ready.val() {
                        self.stage.d.next = Stage::Finish;
                    }
                }
            },
            _ => match self.step.q.val().opcode {
                Opcode::Wait => self.is_done.next = self.timer.is_over.val(),
                Opcode::Frame => {
                    self.cycles.valid.next = self.frame.valid.val();
                    self.frame.ready.next = self.pixel_ends.val();
                    self.is_done.next =
                        self.frame.valid.val() && self.frame.is_last.val() && self.pixel_ends.val();
                }
                _ => {
                    self.is_done.next = self.cycles.answered.val();
                    self.mismatch.d.next = self.cycles.answered.val()
                        && (self.step.q.val().opcode == Opcode::CheckedRead)
                        && ((self.cycles.answer.val() & self.data_mask.val())
                            != self.step.q.val().word);
                }
            },
        }
        if self.cycles.valid.val() && self.cycles.ready.val() && self.cycles.is_pixel.val() {
            self.sent_high_byte.d.next = self.is_narrow.val() && !self.sent_high_byte.q.val();
        }
        if self.is_done.val() {
            self.stage.d.next = Stage::Fetch;
            self.address.d.next = (self.address.q.val() + 1) & self.address_mask.val();
            if self.jumps.val() {
                self.address.d.next =
                    bit_cast::<12, 16>(self.step.q.val().word) & self.address_mask.val();
            }
        }
        if self.reset.val() {
            self.stage.d.next = Stage::Fetch;
            self.address.d.next = 0.into();
            self.out_of_reset.d.next = false;
            self.lit.d.next = false;
            self.sent_high_byte.d.next = false;
        }
        self.panel_reset_n.next = self.out_of_reset.q.val();
        self.is_lit.next = self.lit.q.val();
        self.wrong_id.next = self.mismatch.q.val();
    }
}

#[derive(LogicBlock, Default)]
struct OperandSelect {
    /// Which of the other inputs the byte comes from.
    pub from: Signal<In, ByteFrom>,
    /// The byte that the program holds.
    pub literal: Signal<In, Bits<8>>,
    /// The column of the host's pixel in the panel's RAM.
    pub x: Signal<In, Bits<16>>,
    /// Its row.
    pub y: Signal<In, Bits<16>>,
    /// The chosen byte, in the same clock.
    pub value: Signal<Out, Bits<8>>,
}

impl Logic for OperandSelect {
    #[hdl_gen]
    fn update(&mut self) {
        match self.from.val() {
            ByteFrom::XLow => self.value.next = self.x.val().get_bits::<8>(0),
            ByteFrom::XHigh => self.value.next = self.x.val().get_bits::<8>(8),
            ByteFrom::YLow => self.value.next = self.y.val().get_bits::<8>(0),
            ByteFrom::YHigh => self.value.next = self.y.val().get_bits::<8>(8),
            _ => self.value.next = self.literal.val(),
        }
    }
}
