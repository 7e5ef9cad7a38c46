//! Reads the numbers of a control sequence.

use crate::primitives::bundle;
use rust_hdl::prelude::*;

bundle! {
    /// The parameters one by one, as they come. What they mean is known only after the last.
    NumbersOut("NumbersOut") -> NumbersIn("NumbersIn") {
        /// Pulses as a control sequence begins.
        begins: Bit,
        /// Pulses with each parameter. One that is left out is 0.
        valid: Bit,
        /// It sticks at 255, which means nothing as a code and is past every edge as a distance.
        value: Bits<8>,
        /// The last decimal digit of `value`.
        units: Bits<4>,
        /// The number before that digit, which sticks at 31.
        tens: Bits<5>,
        /// The sequence began with `?`.
        is_private: Bit,
    }
}

/// Its inputs are pulses, at least two clocks apart.
#[derive(LogicBlock, Default)]
pub struct Parameters {
    /// Pulses as a control sequence begins.
    pub begins: Signal<In, Bit>,
    /// The sequence began with `?`.
    pub is_marked_private: Signal<In, Bit>,
    /// Pulses with each `digit`.
    pub has_digit: Signal<In, Bit>,
    /// The next decimal digit of the parameter.
    pub digit: Signal<In, Bits<4>>,
    /// Pulses at a `:`. A parameter with parts becomes 255.
    pub has_colon: Signal<In, Bit>,
    /// Pulses at the end of each parameter.
    pub ends: Signal<In, Bit>,
    /// Each parameter as it ends.
    pub numbers: NumbersOut,
    /// The first parameter, from the clock after it `ends`.
    pub first: Signal<Out, Bits<8>>,
    /// The second parameter likewise, or 0 if there is none.
    pub second: Signal<Out, Bits<8>>,
    is_private: DFF<Bit>,
    tens: DFF<Bits<5>>,
    units: DFF<Bits<4>>,
    sum: Signal<Local, Bits<9>>,
    value: DFF<Bits<8>>,
    /// One bit for each of the first two, while it is being read.
    place: DFF<Bits<2>>,
    first_value: DFF<Bits<8>>,
    second_value: DFF<Bits<8>>,
}

impl Logic for Parameters {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = (bit_cast::<9, 5>(self.tens.q.val()) << 3)
            + (bit_cast::<9, 5>(self.tens.q.val()) << 1)
            + bit_cast::<9, 4>(self.units.q.val());
        self.value.d.next = self.sum.val().get_bits::<8>(0);
        if self.sum.val().get_bit(8) {
            self.value.d.next = 255.into();
        }
        if self.has_digit.val() {
            self.tens.d.next = self.value.q.val().get_bits::<5>(0);
            self.units.d.next = self.digit.val();
        }
        if self.has_colon.val()
            || (self.has_digit.val() && self.value.q.val().get_bits::<3>(5).any())
        {
            self.tens.d.next = 31.into();
        }
        if self.ends.val() {
            self.place.d.next = self.place.q.val() << 1;
            if self.place.q.val().get_bit(0) {
                self.first_value.d.next = self.value.q.val();
            }
            if self.place.q.val().get_bit(1) {
                self.second_value.d.next = self.value.q.val();
            }
        }
        if self.begins.val() || self.ends.val() {
            self.tens.d.next = 0.into();
            self.units.d.next = 0.into();
        }
        if self.is_marked_private.val() {
            self.is_private.d.next = true;
        }
        if self.begins.val() {
            self.is_private.d.next = false;
            self.place.d.next = 1.into();
            self.second_value.d.next = 0.into();
        }
        self.first.next = self.first_value.q.val();
        self.second.next = self.second_value.q.val();
        self.numbers.begins.next = self.begins.val();
        self.numbers.valid.next = self.ends.val();
        self.numbers.value.next = self.value.q.val();
        self.numbers.units.next = self.units.q.val();
        self.numbers.tens.next = self.tens.q.val();
        self.numbers.is_private.next = self.is_private.q.val();
    }
}
