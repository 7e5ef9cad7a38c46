//! What each action does to the cursor.

use super::action::{Action, ActionIn};
use super::modes::Switches;
use crate::primitives::{Setting, constant};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Walk {
    Still,
    Up,
    Down,
    Left,
    Right,
    ToTab,
    /// One row, or a scroll at the region's edge.
    FeedUp,
    FeedDown,
}

/// A jump, and then a walk.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Move {
    pub sets_row: Bit,
    pub row: Bits<6>,
    pub sets_column: Bit,
    pub column: Bits<7>,
    pub walk: Walk,
    /// The steps after the first.
    pub more_steps: Bits<8>,
}

/// Turns an action into a move of the cursor.
#[derive(LogicBlock, Default)]
pub struct Moves {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The terminal's modes, as they are now.
    pub switches: Signal<In, Switches>,
    /// The last column has just been written, so the next character wraps.
    pub is_past_end: Signal<In, Bit>,
    /// What the action does to the cursor, from the clock in which it `starts`.
    pub wanted: Signal<Out, Move>,
    found: DFF<Move>,
    stay: Setting<Move>,
    asked_row: Signal<Local, Bits<8>>,
    asked_column: Signal<Local, Bits<8>>,
    last_row: Setting<Bits<8>>,
    last_column: Setting<Bits<8>>,
}

impl Moves {
    pub fn new(columns: u32, rows: u32) -> Self {
        Self { last_row: constant(rows - 1), last_column: constant(columns - 1), ..Self::default() }
    }
}

impl Logic for Moves {
    #[hdl_gen]
    fn update(&mut self) {
        self.asked_row.next = self.actions.first.val();
        if self.asked_row.val() > self.last_row.val() {
            self.asked_row.next = self.last_row.val();
        }
        self.asked_column.next = self.actions.first.val();
        if self.actions.action.val() == Action::ToPlace {
            self.asked_column.next = self.actions.second.val();
        }
        if self.asked_column.val() > self.last_column.val() {
            self.asked_column.next = self.last_column.val();
        }

        self.found.d.next = self.stay.val();
        self.found.d.next.more_steps = self.actions.first.val();
        if (self.actions.action.val() == Action::ToRow)
            || (self.actions.action.val() == Action::ToPlace)
        {
            self.found.d.next.sets_row = true;
            self.found.d.next.row = self.asked_row.val().get_bits::<6>(0);
        }
        if (self.actions.action.val() == Action::ToColumn)
            || (self.actions.action.val() == Action::ToPlace)
        {
            self.found.d.next.sets_column = true;
            self.found.d.next.column = self.asked_column.val().get_bits::<7>(0);
        }
        if (self.actions.action.val() == Action::SetRegion)
            || (self.actions.action.val() == Action::Reset)
        {
            self.found.d.next.sets_row = true;
            self.found.d.next.sets_column = true;
        }
        match self.actions.action.val() {
            Action::Up => self.found.d.next.walk = Walk::Up,
            Action::Down => self.found.d.next.walk = Walk::Down,
            Action::Left => self.found.d.next.walk = Walk::Left,
            Action::Right => self.found.d.next.walk = Walk::Right,
            Action::Tab => self.found.d.next.walk = Walk::ToTab,
            Action::ReverseIndex => self.found.d.next.walk = Walk::FeedUp,
            Action::Return => self.found.d.next.sets_column = true,
            Action::Backspace => {
                self.found.d.next.walk = Walk::Left;
                self.found.d.next.more_steps = 0.into();
            }
            Action::UpToStart => {
                self.found.d.next.sets_column = true;
                self.found.d.next.walk = Walk::Up;
            }
            Action::DownToStart => {
                self.found.d.next.sets_column = true;
                self.found.d.next.walk = Walk::Down;
            }
            Action::LineFeed => {
                self.found.d.next.sets_column = self.switches.val().feed_returns;
                self.found.d.next.walk = Walk::FeedDown;
            }
            _ => {}
        }
        if (self.actions.action.val() == Action::NextLine)
            || ((self.actions.action.val() == Action::Print)
                && self.is_past_end.val()
                && self.switches.val().wraps)
        {
            self.found.d.next.sets_column = true;
            self.found.d.next.walk = Walk::FeedDown;
        }
        self.wanted.next = self.found.q.val();
    }
}
