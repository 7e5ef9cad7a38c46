//! The picture that names the chips that failed their test.

use crate::primitives::{Lookup, Setting, constant};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::StorePlan;

/// Each digit has a byte's columns to itself, and is drawn only if its chip failed.
const DOTS: [&[u8; 32]; 16] = [
    b"                                ",
    b"                                ",
    b"  ###    ###  ###    ##   #   # ",
    b"  #  #  #     #  #  #  #  ## ## ",
    b"  ###    ##   ###   ####  # # # ",
    b"  #        #  # #   #  #  #   # ",
    b"  #     ###   #  #  #  #  #   # ",
    b"                                ",
    b"                                ",
    b"   ##       #     ###     ###   ",
    b"  #  #     ##        #       #  ",
    b"  #  #      #      ##      ##   ",
    b"  #  #      #     #          #  ",
    b"   ##      ###    ####    ###   ",
    b"                                ",
    b"                                ",
];

/// White on red, from the top left, as large as a power of two makes it.
#[derive(LogicBlock, Default)]
pub struct Notice {
    /// A column of the store.
    pub x: Signal<In, Bits<12>>,
    /// A row of the store.
    pub y: Signal<In, Bits<12>>,
    /// A bit for each chip whose number is to be drawn.
    pub failed_chips: Signal<In, Bits<4>>,
    /// The colour at `x`, `y` a clock later, in the store's format.
    pub color: Signal<Out, Bits<16>>,
    dot_bits: Setting<Bits<4>>,
    red: Setting<Bits<16>>,
    column: Signal<Local, Bits<12>>,
    row: Signal<Local, Bits<12>>,
    dots: Lookup,
    dots_nearby: DFF<Bits<8>>,
    bit_in_byte: DFF<Bits<3>>,
    is_drawn: DFF<Bit>,
}

impl Notice {
    pub fn new(store: &StorePlan) -> Self {
        let byte = |index: u32| {
            let dots = &DOTS[index as usize / 4][index as usize % 4 * 8..][..8];
            (0..8).map(|bit| u32::from(dots[bit] == b'#') << bit).sum()
        };
        Self {
            dot_bits: constant((store.width_px / 32).min(store.height_px / 16).max(1).ilog2()),
            red: constant(if store.depth == StoreDepth::Rgb332 { 0xE0u16 } else { 0xF800 }),
            dots: Lookup::new(byte),
            ..Self::default()
        }
    }
}

impl Logic for Notice {
    #[hdl_gen]
    fn update(&mut self) {
        self.column.next = self.x.val() >> self.dot_bits.val();
        self.row.next = self.y.val() >> self.dot_bits.val();
        self.dots.index.next = (bit_cast::<6, 4>(self.row.val().get_bits::<4>(0)) << 2)
            | bit_cast::<6, 2>(self.column.val().get_bits::<2>(3));
        self.dots_nearby.d.next = self.dots.value.val();
        self.bit_in_byte.d.next = self.column.val().get_bits::<3>(0);
        self.is_drawn.d.next = (self.column.val().get_bits::<7>(5) == 0)
            && (self.row.val().get_bits::<8>(4) == 0)
            && (!self.row.val().get_bit(3)
                || self.failed_chips.val().get_bit(self.column.val().get_bits::<2>(3).index()));
        self.color.next = self.red.val();
        if self.is_drawn.q.val()
            && self.dots_nearby.q.val().get_bit(self.bit_in_byte.q.val().index())
        {
            self.color.next = 0xFFFF.into();
        }
    }
}
