//! Decodes BC1 in its four-colour mode, exactly, at one pixel a clock.
//!
//! Every pixel is `(2 * near + far) / 3`, where its index picks both from its block's two colours.

use crate::primitives::{Setting, constant};
use crate::stream::{PixelsOut, StreamIn, StreamOut, StreamRegister};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub struct Bc1Decoder {
    /// For each pixel its index, and below that its block's second and first colour.
    pub coded: StreamIn<34>,
    /// The decoded pixels, four steps later.
    pub pixels: PixelsOut,
    /// Each register's stream goes on to the next, with new data.
    taken: StreamRegister<34, 34>,
    near: Signal<Local, Bits<16>>,
    far: Signal<Local, Bits<16>>,
    picked: StreamRegister<34, 32>,
    near_lanes: Lanes,
    far_lanes: Lanes,
    summed: StreamRegister<32, 30>,
    thirds: [Third; 3],
    divided: StreamRegister<30, 24>,
}

impl Logic for Bc1Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        StreamIn::<34>::link(&mut self.coded, &mut self.taken.before);
        StreamOut::<34>::join(&mut self.taken.after, &mut self.picked.before);
        StreamOut::<32>::join(&mut self.picked.after, &mut self.summed.before);
        StreamOut::<30>::join(&mut self.summed.after, &mut self.divided.before);
        self.taken.result.next = self.coded.data.val();

        self.near.next = self.taken.after.data.val().get_bits::<16>(0);
        self.far.next = self.near.val();
        if self.taken.after.data.val().get_bit(32) {
            self.near.next = self.taken.after.data.val().get_bits::<16>(16);
        }
        if self.taken.after.data.val().get_bit(32) != self.taken.after.data.val().get_bit(33) {
            self.far.next = self.taken.after.data.val().get_bits::<16>(16);
        }
        self.picked.result.next =
            (bit_cast::<32, 16>(self.near.val()) << 16) | bit_cast::<32, 16>(self.far.val());

        self.near_lanes.rgb565.next = self.picked.after.data.val().get_bits::<16>(16);
        self.far_lanes.rgb565.next = self.picked.after.data.val().get_bits::<16>(0);
        self.summed.result.next = (self.near_lanes.lanes.val() << 1) + self.far_lanes.lanes.val();

        self.thirds[0].whole.next = self.summed.after.data.val().get_bits::<10>(20);
        self.thirds[1].whole.next = self.summed.after.data.val().get_bits::<10>(10);
        self.thirds[2].whole.next = self.summed.after.data.val().get_bits::<10>(0);
        self.divided.result.next = (bit_cast::<24, 8>(self.thirds[0].third.val()) << 16)
            | (bit_cast::<24, 8>(self.thirds[1].third.val()) << 8)
            | bit_cast::<24, 8>(self.thirds[2].third.val());
        PixelsOut::link(&mut self.pixels, &mut self.divided.after);
    }
}

/// Widens each channel to 8 bits by repeating its top bits, in a lane of 10 that has room for the sum.
#[derive(LogicBlock, Default)]
struct Lanes {
    /// One of a block's two colours.
    pub rgb565: Signal<In, Bits<16>>,
    /// Its red, green and blue from the top, in the same clock.
    pub lanes: Signal<Out, Bits<30>>,
}

impl Logic for Lanes {
    #[hdl_gen]
    fn update(&mut self) {
        self.lanes.next = (bit_cast::<30, 5>(self.rgb565.val().get_bits::<5>(11)) << 23)
            | (bit_cast::<30, 3>(self.rgb565.val().get_bits::<3>(13)) << 20)
            | (bit_cast::<30, 6>(self.rgb565.val().get_bits::<6>(5)) << 12)
            | (bit_cast::<30, 2>(self.rgb565.val().get_bits::<2>(9)) << 10)
            | (bit_cast::<30, 5>(self.rgb565.val().get_bits::<5>(0)) << 3)
            | bit_cast::<30, 3>(self.rgb565.val().get_bits::<3>(2));
    }
}

/// Long division by three, two bits at a time: each step is four look-up tables, and no adder.
#[derive(LogicBlock)]
struct Third {
    /// A number under 768.
    pub whole: Signal<In, Bits<10>>,
    /// A third of it, rounded down, in the same clock.
    pub third: Signal<Out, Bits<8>>,
    /// Two bits for each number up to 15.
    quotients: Setting<Bits<32>>,
    remainders: Setting<Bits<32>>,
    /// The remainder so far, and below it the bits that are still to be brought down.
    rest: Signal<Local, Bits<10>>,
    entry_bit: Signal<Local, Bits<5>>,
    quotient: Signal<Local, Bits<8>>,
}

impl Default for Third {
    fn default() -> Self {
        let table = |entry: fn(u32) -> u32| {
            constant((0..12).map(|number| entry(number) << (2 * number)).sum::<u32>())
        };
        Self {
            whole: Signal::default(),
            third: Signal::default(),
            quotients: table(|number| number / 3),
            remainders: table(|number| number % 3),
            rest: Signal::default(),
            entry_bit: Signal::default(),
            quotient: Signal::default(),
        }
    }
}

impl Logic for Third {
    #[hdl_gen]
    fn update(&mut self) {
        self.rest.next = self.whole.val();
        self.quotient.next = 0.into();
        for _step in 0..4 {
            self.entry_bit.next = bit_cast::<5, 4>(self.rest.val().get_bits::<4>(6)) << 1;
            self.quotient.next = (self.quotient.val() << 2)
                | bit_cast::<8, 2>(
                    self.quotients.val().get_bits::<2>(self.entry_bit.val().index()),
                );
            self.rest.next = (bit_cast::<10, 2>(
                self.remainders.val().get_bits::<2>(self.entry_bit.val().index()),
            ) << 8)
                | (bit_cast::<10, 6>(self.rest.val().get_bits::<6>(0)) << 2);
        }
        self.third.next = self.quotient.val();
    }
}
