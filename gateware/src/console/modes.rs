//! The terminal's switches, and its character sets.

use super::action::{Action, ActionIn};
use super::parameters::NumbersIn;
use crate::primitives::{Setting, flag};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Switches {
    /// `?7`: text goes on in the next line.
    pub wraps: Bit,
    /// `?25`.
    pub shows_cursor: Bit,
    /// `20`: a line feed also goes to the first column.
    pub feed_returns: Bit,
}

#[derive(LogicBlock, Default)]
pub struct Modes {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The parameters of a control sequence, before its action.
    pub numbers: NumbersIn,
    /// The modes in force. They change in the clock after an action starts.
    pub switches: Signal<Out, Switches>,
    /// The action's character in the set that is in use.
    pub glyph: Signal<Out, Bits<8>>,
    modes: DFF<Switches>,
    /// Those that the sequence so far has named.
    named: DFF<Switches>,
    sets: Signal<Local, Bit>,
    saved_wraps: DFF<Bit>,
    g0_draws: DFF<Bit>,
    g1_draws: DFF<Bit>,
    uses_g1: DFF<Bit>,
    draws: Signal<Local, Bit>,
    feed_returns_at_first: Setting<Bit>,
}

impl Modes {
    pub fn new(feed_returns: bool) -> Self {
        Self { feed_returns_at_first: flag(feed_returns), ..Self::default() }
    }
}

impl Logic for Modes {
    #[hdl_gen]
    fn update(&mut self) {
        if self.numbers.valid.val() {
            if self.numbers.is_private.val() && (self.numbers.value.val() == 7) {
                self.named.d.next.wraps = true;
            }
            if self.numbers.is_private.val() && (self.numbers.value.val() == 25) {
                self.named.d.next.shows_cursor = true;
            }
            if !self.numbers.is_private.val() && (self.numbers.value.val() == 20) {
                self.named.d.next.feed_returns = true;
            }
        }
        if self.numbers.begins.val() {
            self.named.d.next.wraps = false;
            self.named.d.next.shows_cursor = false;
            self.named.d.next.feed_returns = false;
        }

        self.sets.next = self.actions.action.val() == Action::SetModes;
        if self.actions.starts.val()
            && (self.sets.val() || (self.actions.action.val() == Action::ResetModes))
        {
            if self.named.q.val().wraps {
                self.modes.d.next.wraps = self.sets.val();
            }
            if self.named.q.val().shows_cursor {
                self.modes.d.next.shows_cursor = self.sets.val();
            }
            if self.named.q.val().feed_returns {
                self.modes.d.next.feed_returns = self.sets.val();
            }
        }
        if self.actions.starts.val() {
            match self.actions.action.val() {
                Action::Save => self.saved_wraps.d.next = self.modes.q.val().wraps,
                Action::Restore => self.modes.d.next.wraps = self.saved_wraps.q.val(),
                Action::ShiftIn => self.uses_g1.d.next = false,
                Action::ShiftOut => self.uses_g1.d.next = true,
                // The set called `0` is line drawing.
                Action::DesignateG0 => self.g0_draws.d.next = self.actions.code.val() == 0x30,
                Action::DesignateG1 => self.g1_draws.d.next = self.actions.code.val() == 0x30,
                Action::Reset => {
                    self.modes.d.next.wraps = true;
                    self.modes.d.next.shows_cursor = true;
                    self.modes.d.next.feed_returns = self.feed_returns_at_first.val();
                    self.saved_wraps.d.next = true;
                    self.g0_draws.d.next = false;
                    self.g1_draws.d.next = false;
                    self.uses_g1.d.next = false;
                }
                _ => {}
            }
        }
        self.switches.next = self.modes.q.val();

        self.draws.next = self.g0_draws.q.val();
        if self.uses_g1.q.val() {
            self.draws.next = self.g1_draws.q.val();
        }
        // Line drawing replaces 60 to 7F, and has the font's first 32 glyphs.
        self.glyph.next = self.actions.code.val();
        if self.draws.val() && (self.actions.code.val().get_bits::<3>(5) == 0b011) {
            self.glyph.next = self.actions.code.val() & 0x1F;
        }
    }
}
