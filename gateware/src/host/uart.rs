//! A UART: 8 data bits, no parity, 1 stop bit.

use crate::cdc::Synchronizer;
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

/// Adds up fractions of a bit, so the clock need not be a multiple of the baud rate.
#[derive(LogicBlock, Default)]
struct BitTimer {
    /// Holds the timer at its start.
    pub idle: Signal<In, Bit>,
    /// Pulses once in each bit's time.
    pub tick: Signal<Out, Bit>,
    sum: DFF<Bits<21>>,
    per_clock: Setting<Bits<21>>,
    start: Setting<Bits<21>>,
}

impl BitTimer {
    const ONE_BIT: f64 = (1 << 20) as f64;

    /// The first tick comes `first_tick_bits` after `idle`, and the others a bit apart.
    fn new(system_hz: f64, baud: u32, first_tick_bits: f64) -> Self {
        let per_clock = Self::ONE_BIT * f64::from(baud) / system_hz;
        // A tick comes one to two clocks after it is due.
        let start = Self::ONE_BIT * (1.0 - first_tick_bits) + 1.5 * per_clock;
        Self {
            per_clock: constant(per_clock.round() as u32),
            start: constant(start as u32),
            ..Self::default()
        }
    }
}

impl Logic for BitTimer {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.d.next = (self.sum.q.val() & 0xFFFFF) + self.per_clock.val();
        if self.idle.val() {
            self.sum.d.next = self.start.val();
        }
        self.tick.next = self.sum.q.val().get_bit(20);
    }
}

/// Drops a byte that has no stop bit, and a start bit that is only a spike.
#[derive(LogicBlock, Default)]
pub struct Receiver {
    /// The serial line, straight from the pad.
    pub line: Signal<In, Bit>,
    /// Pulses with each `data`.
    pub has_byte: Signal<Out, Bit>,
    /// The byte, while `has_byte` is high.
    pub data: Signal<Out, Bits<8>>,
    level: Synchronizer<Bit>,
    was_high: DFF<Bit>,
    timer: BitTimer,
    busy: DFF<Bit>,
    bits_taken: DFF<Bits<4>>,
    shift: DFF<Bits<8>>,
    is_whole: DFF<Bit>,
}

impl Receiver {
    pub fn new(system_hz: f64, baud: u32) -> Self {
        Self { timer: BitTimer::new(system_hz, baud, 0.5), ..Self::default() }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.level.foreign.next = self.line.val();
        self.was_high.d.next = self.level.settled.val();
        self.timer.idle.next = !self.busy.q.val();
        self.is_whole.d.next = false;
        if !self.busy.q.val() {
            self.busy.d.next = self.was_high.q.val() && !self.level.settled.val();
            self.bits_taken.d.next = 0.into();
        } else if self.timer.tick.val() {
            self.bits_taken.d.next = self.bits_taken.q.val() + 1;
            if self.bits_taken.q.val() == 9 {
                self.busy.d.next = false;
                self.is_whole.d.next = self.level.settled.val();
            } else if self.bits_taken.q.val() == 0 {
                self.busy.d.next = !self.level.settled.val();
            } else {
                self.shift.d.next = (self.shift.q.val() >> 1)
                    | (bit_cast::<8, 1>(self.level.settled.val().into()) << 7);
            }
        }
        self.has_byte.next = self.is_whole.q.val();
        self.data.next = self.shift.q.val();
    }
}

#[derive(LogicBlock, Default)]
pub struct Transmitter {
    /// A pulse sends `data`. The byte before must have gone.
    pub send: Signal<In, Bit>,
    /// The byte, with `send`.
    pub data: Signal<In, Bits<8>>,
    /// The serial line, which rests high.
    pub line: Signal<Out, Bit>,
    timer: BitTimer,
    /// Inverted, so that the line is high once they have all been shifted out.
    inverted_bits: DFF<Bits<9>>,
}

impl Transmitter {
    pub fn new(system_hz: f64, baud: u32) -> Self {
        Self { timer: BitTimer::new(system_hz, baud, 1.0), ..Self::default() }
    }
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.timer.idle.next = self.send.val();
        if self.send.val() {
            self.inverted_bits.d.next = !(bit_cast::<9, 8>(self.data.val()) << 1);
        } else if self.timer.tick.val() {
            self.inverted_bits.d.next = self.inverted_bits.q.val() >> 1;
        }
        self.line.next = !self.inverted_bits.q.val().get_bit(0);
    }
}
