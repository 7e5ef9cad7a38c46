//! Where the next character goes.

use super::action::{Action, ActionIn};
use super::modes::Switches;
use super::moves::{Moves, Walk};
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Place {
    pub row: Bits<6>,
    pub column: Bits<7>,
    /// The last column has just been written. The line wraps only when more text comes.
    pub is_past_end: Bit,
}

/// Jumps to a place at once, and walks a distance at a cell a clock, until an edge stops it.
#[derive(LogicBlock, Default)]
pub struct Cursor {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The terminal's modes, as they are now.
    pub switches: Signal<In, Switches>,
    /// The first row that scrolls.
    pub region_top: Signal<In, Bits<6>>,
    /// The last row that scrolls.
    pub region_bottom: Signal<In, Bits<6>>,
    /// The column that the cursor has just stepped right to has a tab stop.
    pub is_at_tab_stop: Signal<In, Bit>,
    /// Pulses when a character has been written.
    pub advances: Signal<In, Bit>,
    /// Where the cursor is. It is final once `is_busy` is low.
    pub place: Signal<Out, Place>,
    /// High from the clock after an action starts until the cursor has arrived.
    pub is_busy: Signal<Out, Bit>,
    /// Pulses in the last busy clock, if the region's text must move up.
    pub scrolls_up: Signal<Out, Bit>,
    /// The same, if it must move down.
    pub scrolls_down: Signal<Out, Bit>,
    moves: Moves,
    at: DFF<Place>,
    saved: DFF<Place>,
    home: Setting<Place>,
    walk: DFF<Walk>,
    more_steps: DFF<Bits<8>>,
    has_stepped: DFF<Bit>,
    feeds: Signal<Local, Bit>,
    is_at_top: Signal<Local, Bit>,
    is_at_bottom: Signal<Local, Bit>,
    is_at_end: Signal<Local, Bit>,
    last_row: Setting<Bits<6>>,
    last_column: Setting<Bits<7>>,
}

impl Cursor {
    pub fn new(columns: u32, rows: u32) -> Self {
        Self {
            moves: Moves::new(columns, rows),
            last_row: constant(rows - 1),
            last_column: constant(columns - 1),
            ..Self::default()
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        ActionIn::link(&mut self.actions, &mut self.moves.actions);
        self.moves.switches.next = self.switches.val();
        self.moves.is_past_end.next = self.at.q.val().is_past_end;
        self.feeds.next =
            (self.walk.q.val() == Walk::FeedUp) || (self.walk.q.val() == Walk::FeedDown);
        self.is_at_top.next = self.at.q.val().row == self.region_top.val();
        self.is_at_bottom.next = self.at.q.val().row == self.region_bottom.val();
        self.is_at_end.next = self.at.q.val().column == self.last_column.val();
        self.place.next = self.at.q.val();
        self.is_busy.next = self.walk.q.val() != Walk::Still;
        self.scrolls_up.next = (self.walk.q.val() == Walk::FeedDown) && self.is_at_bottom.val();
        self.scrolls_down.next = (self.walk.q.val() == Walk::FeedUp) && self.is_at_top.val();

        self.has_stepped.d.next = self.is_busy.val();
        self.more_steps.d.next = self.more_steps.q.val() - 1;
        if self.feeds.val()
            || ((self.more_steps.q.val() == 0) && (self.walk.q.val() != Walk::ToTab))
        {
            self.walk.d.next = Walk::Still;
        }
        if self.is_busy.val() && !self.feeds.val() {
            self.at.d.next.is_past_end = false;
        }
        if (self.walk.q.val() == Walk::Up) || (self.walk.q.val() == Walk::FeedUp) {
            if self.is_at_top.val() || (self.at.q.val().row == 0) {
                self.walk.d.next = Walk::Still;
            } else {
                self.at.d.next.row = self.at.q.val().row - 1;
                self.at.d.next.is_past_end = false;
            }
        }
        if (self.walk.q.val() == Walk::Down) || (self.walk.q.val() == Walk::FeedDown) {
            if self.is_at_bottom.val() || (self.at.q.val().row == self.last_row.val()) {
                self.walk.d.next = Walk::Still;
            } else {
                self.at.d.next.row = self.at.q.val().row + 1;
                self.at.d.next.is_past_end = false;
            }
        }
        if self.walk.q.val() == Walk::Left {
            if self.at.q.val().column == 0 {
                self.walk.d.next = Walk::Still;
            } else {
                self.at.d.next.column = self.at.q.val().column - 1;
            }
        }
        if self.advances.val()
            || (self.walk.q.val() == Walk::Right)
            || (self.walk.q.val() == Walk::ToTab)
        {
            if self.is_at_end.val()
                || ((self.walk.q.val() == Walk::ToTab)
                    && self.has_stepped.q.val()
                    && self.is_at_tab_stop.val())
            {
                self.walk.d.next = Walk::Still;
            } else {
                self.at.d.next.column = self.at.q.val().column + 1;
            }
        }
        if self.advances.val() {
            self.at.d.next.is_past_end = self.is_at_end.val() && self.switches.val().wraps;
        }

        if self.actions.starts.val() {
            self.walk.d.next = self.moves.wanted.val().walk;
            self.more_steps.d.next = self.moves.wanted.val().more_steps;
            if self.moves.wanted.val().sets_row {
                self.at.d.next.row = self.moves.wanted.val().row;
                self.at.d.next.is_past_end = false;
            }
            if self.moves.wanted.val().sets_column {
                self.at.d.next.column = self.moves.wanted.val().column;
                self.at.d.next.is_past_end = false;
            }
            match self.actions.action.val() {
                Action::Save => self.saved.d.next = self.at.q.val(),
                Action::Restore => self.at.d.next = self.saved.q.val(),
                Action::Reset => self.saved.d.next = self.home.val(),
                _ => {}
            }
        }
    }
}
