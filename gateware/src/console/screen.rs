//! The text on the screen, and the order in which an action changes it.

use super::action::{Action, ActionIn};
use super::cells::{Cell, Cells};
use super::cursor::{Cursor, Place};
use super::modes::Modes;
use super::parameters::NumbersIn;
use super::pen::Pen;
use super::region::Region;
use super::rows::{Row, RowJob, Rows};
use super::tabs::Tabs;
use crate::primitives::bundle;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::ConsolePlan;

bundle! {
    /// What the renderer reads. Each answer comes one enabled clock after its question.
    TextOut("TextOut") -> TextIn("TextIn") {
        /// The answer to `row_index`.
        row: Row,
        /// The answer to `column`, in `row`.
        character: Cell,
        /// Where the cursor is now.
        cursor: Place,
        /// The cursor is to be drawn.
        shows_cursor: Bit,
    } back {
        /// `row_index` and `column` are taken at this clock edge. While it is low, the answers hold.
        enable: Bit,
        /// The row of the screen to look up.
        row_index: Bits<6>,
        /// The cell to look up in `row`.
        column: Bits<7>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    /// The cursor moves, and rows scroll or become blank.
    Arranging,
    /// The cursor's row is looked up.
    Fetching,
    Filling,
}

/// The longest action is a character that wraps and scrolls: two clocks a row, and one a column.
#[derive(LogicBlock, Default)]
pub struct Screen {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The parameters of a control sequence, before its action.
    pub numbers: NumbersIn,
    /// Pulses at the end of each action.
    pub is_done: Signal<Out, Bit>,
    /// The renderer's own way to read the screen, at any time.
    pub text: TextOut,
    pen: Pen,
    modes: Modes,
    region: Region,
    tabs: Tabs,
    cursor: Cursor,
    rows: Rows,
    cells: Cells,
    phase: DFF<Phase>,
    /// Which cells of the cursor's row the action writes.
    writes_left: DFF<Bit>,
    writes_right: DFF<Bit>,
    writes_cells: DFF<Bit>,
    prints: DFF<Bit>,
    has_filled: DFF<Bit>,
}

impl Screen {
    pub fn new(plan: &ConsolePlan) -> Self {
        Self {
            pen: Pen::new(),
            modes: Modes::new(plan.feed_returns),
            region: Region::new(plan.rows),
            tabs: Tabs::new(plan.columns),
            cursor: Cursor::new(plan.columns, plan.rows),
            rows: Rows::new(plan.rows),
            cells: Cells::new(plan),
            ..Self::default()
        }
    }
}

impl Logic for Screen {
    #[hdl_gen]
    fn update(&mut self) {
        ActionIn::link(&mut self.actions, &mut self.pen.actions);
        ActionIn::link(&mut self.actions, &mut self.modes.actions);
        ActionIn::link(&mut self.actions, &mut self.region.actions);
        ActionIn::link(&mut self.actions, &mut self.tabs.actions);
        ActionIn::link(&mut self.actions, &mut self.cursor.actions);
        NumbersIn::link(&mut self.numbers, &mut self.pen.numbers);
        NumbersIn::link(&mut self.numbers, &mut self.modes.numbers);
        self.tabs.cursor.next = self.cursor.place.val();
        self.cursor.switches.next = self.modes.switches.val();
        self.cursor.region_top.next = self.region.top.val();
        self.cursor.region_bottom.next = self.region.bottom.val();
        self.cursor.is_at_tab_stop.next = self.tabs.is_at_stop.val();
        self.cursor.advances.next = self.has_filled.q.val() && self.prints.q.val();

        self.rows.region_top.next = self.region.top.val();
        self.rows.region_bottom.next = self.region.bottom.val();
        self.rows.background.next = self.pen.background.val();
        self.rows.cursor_row.next = self.cursor.place.val().row;
        self.rows.was_written.next = self.has_filled.q.val();
        self.rows.job.next = RowJob::Nothing;
        if self.actions.starts.val() {
            match self.actions.action.val() {
                Action::EraseAbove => self.rows.job.next = RowJob::BlankAbove,
                Action::EraseBelow => self.rows.job.next = RowJob::BlankBelow,
                Action::EraseAll => self.rows.job.next = RowJob::BlankAll,
                Action::Reset => self.rows.job.next = RowJob::BlankAll,
                _ => {}
            }
        }
        if self.cursor.scrolls_up.val() {
            self.rows.job.next = RowJob::ScrollUp;
        }
        if self.cursor.scrolls_down.val() {
            self.rows.job.next = RowJob::ScrollDown;
        }

        self.prints.d.next = self.actions.action.val() == Action::Print;
        self.writes_left.d.next = (self.actions.action.val() == Action::EraseLeft)
            || (self.actions.action.val() == Action::EraseAbove)
            || (self.actions.action.val() == Action::EraseLine);
        self.writes_right.d.next = (self.actions.action.val() == Action::EraseRight)
            || (self.actions.action.val() == Action::EraseBelow)
            || (self.actions.action.val() == Action::EraseLine);
        self.writes_cells.d.next = self.actions.action.val() == Action::EraseCells;
        self.cells.row.next = self.rows.at_cursor.val();
        self.cells.span.next.column = self.cursor.place.val().column;
        self.cells.span.next.has_all_before = self.writes_left.q.val();
        self.cells.span.next.cells_after = 0.into();
        if self.writes_right.q.val() {
            self.cells.span.next.cells_after = 255.into();
        } else if self.writes_cells.q.val() {
            self.cells.span.next.cells_after = self.actions.first.val();
        }
        self.cells.filling.next.foreground = self.pen.foreground.val();
        self.cells.filling.next.background = self.pen.background.val();
        self.cells.filling.next.glyph = 0x20.into();
        if self.prints.q.val() {
            self.cells.filling.next.glyph = self.modes.glyph.val();
        }

        if (self.phase.q.val() == Phase::Arranging)
            && !(self.cursor.is_busy.val() || self.rows.is_busy.val() || self.tabs.is_busy.val())
        {
            self.phase.d.next = Phase::Fetching;
        }
        self.cells.fills.next = false;
        self.is_done.next = self.has_filled.q.val();
        if self.phase.q.val() == Phase::Fetching {
            // Past the end of a line there is nothing on the right to erase.
            self.cells.fills.next = self.prints.q.val()
                || self.writes_left.q.val()
                || ((self.writes_right.q.val() || self.writes_cells.q.val())
                    && !self.cursor.place.val().is_past_end);
            self.is_done.next = !self.cells.fills.val();
            self.phase.d.next = Phase::Filling;
        }
        self.has_filled.d.next = (self.phase.q.val() == Phase::Filling)
            && !self.cells.is_busy.val()
            && !self.has_filled.q.val();
        if self.is_done.val() {
            self.phase.d.next = Phase::Idle;
        }
        if self.actions.starts.val() {
            self.phase.d.next = Phase::Arranging;
        }

        self.rows.shown_enable.next = self.text.enable.val();
        self.rows.shown_index.next = self.text.row_index.val();
        self.cells.shown_enable.next = self.text.enable.val();
        self.cells.shown_slot.next = self.rows.shown.val().slot;
        self.cells.shown_column.next = self.text.column.val();
        self.text.row.next = self.rows.shown.val();
        self.text.character.next = self.cells.shown.val();
        self.text.cursor.next = self.cursor.place.val();
        self.text.shows_cursor.next = self.modes.switches.val().shows_cursor;
    }
}
