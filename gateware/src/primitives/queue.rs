//! Buffers within one clock domain.

use super::{MemoryKind, Ram, Setting, mask};
use rust_hdl::prelude::*;

/// A FIFO. The writer keeps count, and never pushes more.
#[derive(LogicBlock, Default)]
pub struct Queue {
    /// While high, it is empty.
    pub reset: Signal<In, Bit>,
    /// `data_in` is added at this clock edge.
    pub push: Signal<In, Bit>,
    /// The word, with `push`.
    pub data_in: Signal<In, Bits<16>>,
    /// `data_out` holds a word, from two clocks after it was pushed.
    pub valid: Signal<Out, Bit>,
    /// The oldest word, while `valid` is high.
    pub data_out: Signal<Out, Bits<16>>,
    /// That word is removed at this clock edge.
    pub pop: Signal<In, Bit>,
    memory: Ram<Bits<16>, 6>,
    written: DFF<Bits<6>>,
    fetched: DFF<Bits<6>>,
    count_mask: Setting<Bits<6>>,
    has_word: DFF<Bit>,
    refills: Signal<Local, Bit>,
}

impl Queue {
    pub const WORDS: u32 = 8;

    pub fn new(word_bits: u32) -> Self {
        Self::deep(MemoryKind::Logic, Self::WORDS, word_bits)
    }

    /// `words` is a power of two, up to 32.
    pub fn deep(kind: MemoryKind, words: u32, word_bits: u32) -> Self {
        Self {
            memory: Ram::of_kind(kind, words, word_bits),
            count_mask: mask(words),
            ..Self::default()
        }
    }
}

impl Logic for Queue {
    #[hdl_gen]
    fn update(&mut self) {
        self.refills.next = !self.has_word.q.val() || self.pop.val();
        self.memory.write_enable.next = self.push.val();
        self.memory.write_address.next = self.written.q.val();
        self.memory.write_data.next = self.data_in.val();
        self.memory.read_enable.next = self.refills.val();
        self.memory.read_address.next = self.fetched.q.val();
        self.valid.next = self.has_word.q.val();
        self.data_out.next = self.memory.read_data.val();
        if self.push.val() {
            self.written.d.next = (self.written.q.val() + 1) & self.count_mask.val();
        }
        if self.refills.val() {
            self.has_word.d.next = self.fetched.q.val() != self.written.q.val();
            if self.fetched.q.val() != self.written.q.val() {
                self.fetched.d.next = (self.fetched.q.val() + 1) & self.count_mask.val();
            }
        }
        if self.reset.val() {
            self.written.d.next = 0.into();
            self.fetched.d.next = 0.into();
            self.has_word.d.next = false;
        }
    }
}

/// Passes words on at full rate, with `ready_in` coming straight from a register.
#[derive(LogicBlock, Default)]
pub struct SkidBuffer<const N: usize> {
    /// `data_in` holds a word. It is taken at a clock edge where `ready_in` is high too.
    pub valid_in: Signal<In, Bit>,
    /// The word, with `valid_in`.
    pub data_in: Signal<In, Bits<N>>,
    /// There is room for a word.
    pub ready_in: Signal<Out, Bit>,
    /// `data_out` holds a word.
    pub valid_out: Signal<Out, Bit>,
    /// The oldest word, with `valid_out`.
    pub data_out: Signal<Out, Bits<N>>,
    /// That word is taken at this clock edge.
    pub ready_out: Signal<In, Bit>,
    has_word: DFF<Bit>,
    word: DFF<Bits<N>>,
    has_spare: DFF<Bit>,
    spare: DFF<Bits<N>>,
}

impl<const N: usize> Logic for SkidBuffer<N> {
    #[hdl_gen]
    fn update(&mut self) {
        self.ready_in.next = !self.has_spare.q.val();
        self.valid_out.next = self.has_word.q.val();
        self.data_out.next = self.word.q.val();
        if !self.has_spare.q.val() {
            self.spare.d.next = self.data_in.val();
        }
        if self.ready_out.val() || !self.has_word.q.val() {
            self.has_word.d.next = self.has_spare.q.val() || self.valid_in.val();
            self.word.d.next = self.data_in.val();
            if self.has_spare.q.val() {
                self.word.d.next = self.spare.q.val();
            }
            self.has_spare.d.next = false;
        } else if self.valid_in.val() {
            self.has_spare.d.next = true;
        }
    }
}
