//! Walks the host's window, and finds each pixel's place on the panel.

use super::parser::{Command, ParsedIn};
use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

/// Three steps: the place in the window, the exchange of rows and columns, then mirroring and
/// clipping. The walk wraps at the window's end, and pixels off the screen are dropped.
#[derive(LogicBlock, Default)]
pub struct Cursor {
    pub clock: Signal<In, Clock>,
    /// Opens the window to the whole frame.
    pub restarts: Signal<In, Bit>,
    pub parsed: ParsedIn,
    /// MADCTL's bits 7 to 5, after the mask: MY, MX, MV.
    pub orientation: Signal<In, Bits<3>>,
    pub rewinds: Signal<In, Bit>,
    pub has_pixel: Signal<In, Bit>,
    /// Three steps after `has_pixel`.
    pub is_on_screen: Signal<Out, Bit>,
    pub x: Signal<Out, Bits<12>>,
    pub y: Signal<Out, Bits<12>>,
    columns: WindowAxis,
    rows: WindowAxis,
    is_portrait: Setting<Bit>,
    has_place: DFF<Bits<2>>,
    column: DFF<Bits<16>>,
    row: DFF<Bits<16>>,
    across: PanelAxis,
    down: PanelAxis,
    is_placed: DFF<Bit>,
}

impl Cursor {
    pub fn new(plan: &HostPlan) -> Self {
        let window = |size_px: u32| WindowAxis {
            last_of_frame: constant(size_px - 1),
            ..WindowAxis::default()
        };
        let panel = |size_px: u32| PanelAxis {
            last: constant(size_px - 1),
            place_mask: mask(size_px - 1),
            ..PanelAxis::default()
        };
        let (across_px, down_px) = if plan.portrait {
            (plan.height_px, plan.width_px)
        } else {
            (plan.width_px, plan.height_px)
        };
        Self {
            columns: window(plan.width_px),
            rows: window(plan.height_px),
            is_portrait: flag(plan.portrait),
            across: panel(across_px),
            down: panel(down_px),
            ..Self::default()
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_place, column, row, is_placed);
        clock!(self, clock, columns, rows, across, down);
        self.columns.restarts.next = self.restarts.val();
        self.rows.restarts.next = self.restarts.val();
        self.columns.limits.next = self.parsed.bytes.val().get_bits::<32>(0);
        self.rows.limits.next = self.parsed.bytes.val().get_bits::<32>(0);
        self.columns.sets.next = false;
        self.rows.sets.next = false;
        if self.parsed.advance.val()
            && self.parsed.has_data.val()
            && (self.parsed.number.val() == 4)
        {
            self.columns.sets.next = self.parsed.command.val() == Command::Columns;
            self.rows.sets.next = self.parsed.command.val() == Command::Rows;
        }
        self.columns.rewinds.next = self.rewinds.val();
        self.rows.rewinds.next = self.rewinds.val();
        self.columns.steps.next =
            self.parsed.advance.val() && (self.has_pixel.val() || self.rewinds.val());
        self.rows.steps.next = self.parsed.advance.val()
            && ((self.has_pixel.val() && self.columns.at_end.val()) || self.rewinds.val());

        self.across.advance.next = self.parsed.advance.val();
        self.down.advance.next = self.parsed.advance.val();
        self.across.position.next = self.column.q.val();
        self.down.position.next = self.row.q.val();
        if self.orientation.val().get_bit(0) != self.is_portrait.val() {
            self.across.position.next = self.row.q.val();
            self.down.position.next = self.column.q.val();
        }
        self.across.mirrors.next = self.orientation.val().get_bit(1);
        self.down.mirrors.next = self.orientation.val().get_bit(2);
        // A portrait frame lies with its top at the panel's left, so rotation 1 is upright.
        if self.is_portrait.val() {
            self.across.mirrors.next = self.orientation.val().get_bit(2);
            self.down.mirrors.next = !self.orientation.val().get_bit(1);
        }
        if self.parsed.advance.val() {
            self.column.d.next = self.columns.position.val();
            self.row.d.next = self.rows.position.val();
            self.has_place.d.next = (self.has_place.q.val() << 1) + self.has_pixel.val();
            self.is_placed.d.next = self.has_place.q.val().get_bit(1)
                && self.across.is_inside.val()
                && self.down.is_inside.val();
        }
        self.is_on_screen.next = self.is_placed.q.val();
        self.x.next = self.across.place.val();
        self.y.next = self.down.place.val();
    }
}

/// The columns or the rows of the window.
#[derive(LogicBlock, Default)]
struct WindowAxis {
    pub clock: Signal<In, Clock>,
    pub restarts: Signal<In, Bit>,
    /// Takes `limits`: the first position above the last.
    pub sets: Signal<In, Bit>,
    pub limits: Signal<In, Bits<32>>,
    pub steps: Signal<In, Bit>,
    /// The step goes to the first position.
    pub rewinds: Signal<In, Bit>,
    pub position: Signal<Out, Bits<16>>,
    pub at_end: Signal<Out, Bit>,
    first: DFF<Bits<16>>,
    last: DFF<Bits<16>>,
    last_of_frame: Setting<Bits<16>>,
    count: DFF<Bits<16>>,
    /// Known a step ahead, which keeps the comparators out of the counters' loop.
    is_last: DFF<Bit>,
    following: DFF<Bits<17>>,
}

impl Logic for WindowAxis {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, last, count, is_last, following);
        if self.sets.val() {
            self.first.d.next = self.limits.val().get_bits::<16>(16);
            self.last.d.next = self.limits.val().get_bits::<16>(0);
        }
        if self.restarts.val() {
            self.first.d.next = 0.into();
            self.last.d.next = self.last_of_frame.val();
        }
        if !self.steps.val() {
            // The window may change under a write that then continues.
            self.following.d.next = bit_cast::<17, 16>(self.count.q.val()) + 1;
            self.is_last.d.next = self.count.q.val() >= self.last.q.val();
        } else if self.rewinds.val() || self.is_last.q.val() {
            self.count.d.next = self.first.q.val();
            self.following.d.next = bit_cast::<17, 16>(self.first.q.val()) + 1;
            self.is_last.d.next = self.first.q.val() >= self.last.q.val();
        } else {
            self.count.d.next = self.following.q.val().get_bits::<16>(0);
            self.following.d.next = self.following.q.val() + 1;
            self.is_last.d.next = self.following.q.val() >= bit_cast::<17, 16>(self.last.q.val());
        }
        self.position.next = self.count.q.val();
        self.at_end.next = self.is_last.q.val();
    }
}

/// One axis of the panel, in two steps.
#[derive(LogicBlock, Default)]
struct PanelAxis {
    pub clock: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub position: Signal<In, Bits<16>>,
    pub mirrors: Signal<In, Bit>,
    /// After one step.
    pub is_inside: Signal<Out, Bit>,
    /// After two.
    pub place: Signal<Out, Bits<12>>,
    last: Setting<Bits<16>>,
    place_mask: Setting<Bits<16>>,
    held: DFF<Bits<16>>,
    is_mirrored: DFF<Bit>,
    result: DFF<Bits<16>>,
}

impl Logic for PanelAxis {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, is_mirrored, result);
        self.is_inside.next = self.held.q.val() <= self.last.val();
        if self.advance.val() {
            self.held.d.next = self.position.val();
            self.is_mirrored.d.next = self.mirrors.val();
            self.result.d.next = self.held.q.val() & self.place_mask.val();
            if self.is_mirrored.q.val() {
                self.result.d.next = (self.last.val() - self.held.q.val()) & self.place_mask.val();
            }
        }
        self.place.next = self.result.q.val().get_bits::<12>(0);
    }
}
