//! A small table in logic.

use super::{Setting, constant};
use rust_hdl::prelude::*;

/// Up to 64 bytes, read without a clock. Unlike a `case` table, it never becomes a block RAM.
///
/// It first picks a row of eight, because Yosys is slow to map a selection from all 512 bits.
#[derive(LogicBlock, Default)]
pub struct Lookup {
    /// Which entry to give.
    pub index: Signal<In, Bits<6>>,
    /// That entry, in the same clock.
    pub value: Signal<Out, Bits<8>>,
    rows: [Setting<Bits<64>>; 8],
    /// Each of the index's top three bits halves these, until the first is the row.
    left: [Signal<Local, Bits<64>>; 4],
    first_bit: Signal<Local, Bits<6>>,
}

impl Lookup {
    pub fn new(entry: impl Fn(u32) -> u32) -> Self {
        let bytes = |row| std::array::from_fn(|column| entry((8 * row + column) as u32) as u8);
        let rows = std::array::from_fn(|row| constant(u64::from_le_bytes(bytes(row))));
        Self { rows, ..Self::default() }
    }
}

impl Logic for Lookup {
    #[hdl_gen]
    fn update(&mut self) {
        for row in 0..4 {
            self.left[row].next = self.rows[row].val();
            if self.index.val().get_bit(5) {
                self.left[row].next = self.rows[row + 4].val();
            }
        }
        if self.index.val().get_bit(4) {
            self.left[0].next = self.left[2].val();
            self.left[1].next = self.left[3].val();
        }
        if self.index.val().get_bit(3) {
            self.left[0].next = self.left[1].val();
        }
        self.first_bit.next = self.index.val() << 3;
        self.value.next = self.left[0].val().get_bits::<8>(self.first_bit.val().index());
    }
}
