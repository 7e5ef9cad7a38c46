//! From the scroll registers to the view.

use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

/// Turns scrolling off unless its area lies in the frame and its start lies in the area.
#[derive(LogicBlock, Default)]
pub struct ScrollCheck {
    /// The host has set a scroll start.
    pub scrolling: Signal<In, Bit>,
    /// The first row of the scroll area, as the host gave it.
    pub top: Signal<In, Bits<16>>,
    /// The area's height, as the host gave it.
    pub rows: Signal<In, Bits<16>>,
    /// The row to show at the area's top, as the host gave it.
    pub start: Signal<In, Bits<16>>,
    /// The area's first row, two clocks after `top`, `rows` and `start`.
    pub area_top: Signal<Out, Bits<12>>,
    /// The row after its last, likewise.
    pub area_end: Signal<Out, Bits<12>>,
    /// How many rows it has moved up, likewise.
    pub moved_by: Signal<Out, Bits<12>>,
    frame_rows: Setting<Bits<17>>,
    /// Each stage has all its values, so that the view is never half of one setting.
    first_top: DFF<Bits<12>>,
    first_rows: DFF<Bits<17>>,
    first_end: DFF<Bits<17>>,
    first_by: DFF<Bits<17>>,
    second_top: DFF<Bits<12>>,
    second_end: DFF<Bits<12>>,
    second_by: DFF<Bits<12>>,
    is_sound: DFF<Bit>,
}

impl ScrollCheck {
    pub fn new(frame_rows: u32) -> Self {
        Self { frame_rows: constant(frame_rows), ..Self::default() }
    }
}

impl Logic for ScrollCheck {
    #[hdl_gen]
    fn update(&mut self) {
        self.first_top.d.next = self.top.val().get_bits::<12>(0);
        self.first_rows.d.next = bit_cast::<17, 16>(self.rows.val());
        self.first_end.d.next =
            bit_cast::<17, 16>(self.top.val()) + bit_cast::<17, 16>(self.rows.val());
        self.first_by.d.next =
            bit_cast::<17, 16>(self.start.val()) - bit_cast::<17, 16>(self.top.val());
        self.second_top.d.next = self.first_top.q.val();
        self.second_end.d.next = self.first_end.q.val().get_bits::<12>(0);
        self.second_by.d.next = self.first_by.q.val().get_bits::<12>(0);
        self.is_sound.d.next = (self.first_end.q.val() <= self.frame_rows.val())
            && (self.first_by.q.val() < self.first_rows.q.val());
        self.area_top.next = self.second_top.q.val();
        self.area_end.next = self.second_end.q.val();
        self.moved_by.next = 0.into();
        if self.scrolling.val() && self.is_sound.q.val() {
            self.moved_by.next = self.second_by.q.val();
        }
    }
}
