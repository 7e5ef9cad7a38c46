//! Every clock crossing of the design. Only the answer to a host's read needs none: it is steady
//! before the host looks.

use crate::primitives::DualClockRam;
use rust_hdl::prelude::*;

/// Brings a signal into `clock`'s domain, two to three clocks late.
///
/// It may miss a pulse shorter than a clock, and keeps the bits of a word together only if they
/// change one at a time.
#[derive(LogicBlock, Default)]
pub struct Synchronizer<T: Synth> {
    /// The clock that the signal is brought to.
    pub clock: Signal<In, Clock>,
    /// The signal, which may change at any time.
    pub foreign: Signal<In, T>,
    /// The same signal, safe to use on `clock`.
    pub settled: Signal<Out, T>,
    first: DFF<T>,
    second: DFF<T>,
}

impl<T: Synth> Logic for Synchronizer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.d.next = self.foreign.val();
        self.second.d.next = self.first.q.val();
        self.settled.next = self.second.q.val();
    }
}

/// Tells of a strobe's rising edge, however short the strobe is. Edges that come before the first is
/// taken, such as ringing, count as one.
#[derive(LogicBlock, Default)]
pub struct StrobeFlag {
    /// Its rising edges are the events. It has nothing to do with `clock`.
    pub strobe: Signal<In, Clock>,
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// High from two or three clocks after an edge until that is taken.
    pub valid: Signal<Out, Bit>,
    /// Takes the edge, at a clock edge where `valid` is high.
    pub ready: Signal<In, Bit>,
    toggle: DFF<Bit>,
    crossing: Synchronizer<Bit>,
    taken: DFF<Bit>,
}

impl Logic for StrobeFlag {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, strobe, toggle);
        self.toggle.d.next = !self.taken.q.val();

        dff_setup!(self, clock, taken);
        self.crossing.foreign.next = self.toggle.q.val();
        self.valid.next = self.crossing.settled.val() != self.taken.q.val();
        if self.ready.val() {
            self.taken.d.next = self.crossing.settled.val();
        }
    }
}

/// A FIFO that takes words at the rising edges of a strobe, and needs no edge after the last.
///
/// The words must come no faster than `clock`. The writer cannot be stopped and is told nothing:
/// when twelve words wait, the reader drops them all and pulses `overflow`. So a word is never
/// overwritten and then read.
#[derive(LogicBlock, Default)]
pub struct StrobeFifo {
    /// The writer's clock, which may stop at any time.
    pub strobe: Signal<In, Clock>,
    /// `data_in` is written at this rising edge of `strobe`.
    pub takes: Signal<In, Bit>,
    /// The word, with `takes`.
    pub data_in: Signal<In, Bits<18>>,
    /// The reader's clock. The ports below belong to it.
    pub clock: Signal<In, Clock>,
    /// `data_out` holds a word.
    pub valid: Signal<Out, Bit>,
    /// The oldest word, while `valid` is high.
    pub data_out: Signal<Out, Bits<18>>,
    /// That word is taken at this clock edge.
    pub ready: Signal<In, Bit>,
    /// Pulses when the waiting words are dropped.
    pub overflow: Signal<Out, Bit>,
    memory: DualClockRam<Bits<18>, 5>,
    written: DFF<Bits<5>>,
    written_gray: DFF<Bits<5>>,
    next_written: Signal<Local, Bits<5>>,
    crossing: Synchronizer<Bits<5>>,
    /// `written`, as the reader knows it.
    seen: Signal<Local, Bits<5>>,
    waiting: Signal<Local, Bits<5>>,
    fetched: DFF<Bits<5>>,
    has_word: DFF<Bit>,
    too_full: DFF<Bit>,
    refills: Signal<Local, Bit>,
}

impl StrobeFifo {
    /// Carries the low `word_bits` of each word.
    pub fn new(word_bits: u32) -> Self {
        Self { memory: DualClockRam::new(16, word_bits), ..Self::default() }
    }
}

impl Logic for StrobeFifo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, strobe, written, written_gray);
        self.memory.write_clock.next = self.strobe.val();
        self.memory.write_enable.next = self.takes.val();
        self.memory.write_address.next = self.written.q.val();
        self.memory.write_data.next = self.data_in.val();
        self.next_written.next = self.written.q.val() + 1;
        if self.takes.val() {
            self.written.d.next = self.next_written.val();
            self.written_gray.d.next = self.next_written.val() ^ (self.next_written.val() >> 1);
        }

        dff_setup!(self, clock, fetched, has_word, too_full);
        self.crossing.foreign.next = self.written_gray.q.val();
        self.seen.next = self.crossing.settled.val()
            ^ (self.crossing.settled.val() >> 1)
            ^ (self.crossing.settled.val() >> 2)
            ^ (self.crossing.settled.val() >> 3)
            ^ (self.crossing.settled.val() >> 4);
        self.waiting.next = self.seen.val() - self.fetched.q.val();
        // Twelve or more, of sixteen: up to four more may be written before this takes effect.
        self.too_full.d.next =
            self.waiting.val().get_bit(4) || (self.waiting.val().get_bits::<2>(2) == 3);

        self.refills.next = self.ready.val() || !self.has_word.q.val();
        self.memory.read_clock.next = self.clock.val();
        self.memory.read_enable.next = self.refills.val();
        self.memory.read_address.next = self.fetched.q.val();
        if self.refills.val() {
            self.has_word.d.next =
                (self.seen.val() != self.fetched.q.val()) && !self.too_full.q.val();
            if self.seen.val() != self.fetched.q.val() {
                self.fetched.d.next = self.fetched.q.val() + 1;
            }
        }
        if self.too_full.q.val() {
            self.fetched.d.next = self.seen.val();
            self.too_full.d.next = false;
        }
        self.valid.next = self.has_word.q.val();
        self.data_out.next = self.memory.read_data.val();
        self.overflow.next = self.too_full.q.val();
    }
}
