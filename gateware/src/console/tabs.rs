//! The tab stops.

use super::action::{Action, ActionIn};
use super::cursor::Place;
use crate::primitives::{Ram, Setting, constant};
use rust_hdl::prelude::*;

/// A bit for each column. A reset sets every eighth.
#[derive(LogicBlock, Default)]
pub struct Tabs {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// Where the cursor is now.
    pub cursor: Signal<In, Place>,
    /// A cursor that has just stepped right is at a stop.
    pub is_at_stop: Signal<Out, Bit>,
    /// High for a clock for each column, after an action that changes every stop.
    pub is_busy: Signal<Out, Bit>,
    stops: Ram<Bit, 7>,
    sweeps: DFF<Bit>,
    column: DFF<Bits<7>>,
    last_column: Setting<Bits<7>>,
}

impl Tabs {
    pub fn new(columns: u32) -> Self {
        Self { stops: Ram::new(128, 1), last_column: constant(columns - 1), ..Self::default() }
    }
}

impl Logic for Tabs {
    #[hdl_gen]
    fn update(&mut self) {
        self.stops.read_enable.next = true;
        self.stops.read_address.next = self.cursor.val().column + 1;
        self.is_at_stop.next = self.stops.read_data.val();
        self.is_busy.next = self.sweeps.q.val();

        if self.sweeps.q.val() {
            self.stops.write_enable.next = true;
            self.stops.write_address.next = self.column.q.val();
            self.stops.write_data.next = (self.actions.action.val() == Action::Reset)
                && (self.column.q.val().get_bits::<3>(0) == 0);
            self.column.d.next = self.column.q.val() + 1;
            self.sweeps.d.next = self.column.q.val() != self.last_column.val();
        } else {
            self.stops.write_enable.next = self.actions.starts.val()
                && !self.cursor.val().is_past_end
                && ((self.actions.action.val() == Action::SetTab)
                    || (self.actions.action.val() == Action::ClearTab));
            self.stops.write_address.next = self.cursor.val().column;
            self.stops.write_data.next = self.actions.action.val() == Action::SetTab;
            self.column.d.next = 0.into();
            self.sweeps.d.next = self.actions.starts.val()
                && ((self.actions.action.val() == Action::Reset)
                    || (self.actions.action.val() == Action::ClearAllTabs));
        }
    }
}
