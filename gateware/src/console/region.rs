//! The rows that scroll.

use super::action::{Action, ActionIn};
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub struct Region {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The first row that scrolls. It changes two clocks after an action starts.
    pub top: Signal<Out, Bits<6>>,
    /// The last row that scrolls, likewise.
    pub bottom: Signal<Out, Bits<6>>,
    top_row: DFF<Bits<6>>,
    bottom_row: DFF<Bits<6>>,
    /// The request is judged in one clock, and taken in the next.
    takes_request: DFF<Bit>,
    asked_bottom: Signal<Local, Bits<8>>,
    last_row: Setting<Bits<8>>,
}

impl Region {
    pub fn new(rows: u32) -> Self {
        Self { last_row: constant(rows - 1), ..Self::default() }
    }
}

impl Logic for Region {
    #[hdl_gen]
    fn update(&mut self) {
        self.asked_bottom.next = self.last_row.val();
        if self.actions.has_second.val() {
            self.asked_bottom.next = self.actions.second.val();
        }
        self.takes_request.d.next = self.actions.starts.val()
            && (self.actions.action.val() == Action::SetRegion)
            && (self.actions.first.val() < self.asked_bottom.val())
            && (self.asked_bottom.val() <= self.last_row.val());
        if self.takes_request.q.val() {
            self.top_row.d.next = self.actions.first.val().get_bits::<6>(0);
            self.bottom_row.d.next = self.asked_bottom.val().get_bits::<6>(0);
        }
        if self.actions.action.val() == Action::Reset {
            self.top_row.d.next = 0.into();
            self.bottom_row.d.next = self.last_row.val().get_bits::<6>(0);
        }
        self.top.next = self.top_row.q.val();
        self.bottom.next = self.bottom_row.q.val();
    }
}
