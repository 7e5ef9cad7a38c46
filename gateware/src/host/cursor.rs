//! Finds each pixel's place on the panel.

use super::frame_switch::DrawingOut;
use super::opcodes::Command;
use super::parser::ParsedIn;
use super::window::Window;
use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::internal::HostPlan;

/// Three steps: the place in the window, the exchange of rows and columns, then mirroring and
/// clipping. Pixels off the screen are dropped.
///
/// During a read it sends a read-back down the same steps every fourth clock, while there is room.
#[derive(LogicBlock, Default)]
pub struct Cursor {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// MADCTL's bits 7 to 5, after the mask: MY, MX, MV.
    pub orientation: Signal<In, Bits<3>>,
    /// With `advance`: a write or a read begins at the window's corner.
    pub rewinds: Signal<In, Bit>,
    /// With `advance`: the host has written a whole pixel.
    pub has_pixel: Signal<In, Bit>,
    /// Pulses when the host has read a whole pixel. This needs no `advance`.
    pub passes: Signal<In, Bit>,
    /// High while the reader has room for another read-back.
    pub may_read_back: Signal<In, Bit>,
    /// `x` and `y` are a written pixel's place, three steps after `has_pixel`.
    pub is_on_screen: Signal<Out, Bit>,
    /// `x` and `y` are a place to read back.
    pub has_read_back: Signal<Out, Bit>,
    /// The read-back's place is off the screen, and the corner stands in for it.
    pub is_blank: Signal<Out, Bit>,
    /// The column in the store, with `is_on_screen` or `has_read_back`.
    pub x: Signal<Out, Bits<12>>,
    /// The row, likewise.
    pub y: Signal<Out, Bits<12>>,
    /// Tells the frame switch of each pixel, and hears which frame it goes to.
    pub drawing: DrawingOut,
    window: Window,
    is_portrait: Setting<Bit>,
    /// On an SSD1963 the orientation only orders the walk within the window.
    is_ssd1963: Setting<Bit>,
    reads_pixels: Setting<Bit>,
    /// The steps since a read began. After three, the window has its first place.
    reading: DFF<Bits<3>>,
    is_read: Signal<Local, Bit>,
    reading_back: DFF<Bits<3>>,
    has_place: DFF<Bits<2>>,
    across: PanelAxis,
    down: PanelAxis,
    is_inside: Signal<Local, Bit>,
    is_placed: DFF<Bit>,
    is_outside: DFF<Bit>,
}

impl Cursor {
    pub fn new(plan: &HostPlan) -> Self {
        let panel = |size_px: u32, frames: u32| PanelAxis {
            last: constant(size_px - 1),
            place_mask: mask(frames * size_px - 1),
            ..PanelAxis::default()
        };
        let (across_px, down_px) = if plan.portrait {
            (plan.height_px, plan.width_px)
        } else {
            (plan.width_px, plan.height_px)
        };
        Self {
            window: Window::new(plan.width_px, plan.height_px),
            is_portrait: flag(plan.portrait),
            is_ssd1963: flag(plan.is_ssd1963()),
            reads_pixels: flag(plan.read_back.is_some()),
            across: panel(across_px, 1),
            down: panel(down_px, plan.frames),
            ..Self::default()
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        ParsedIn::link(&mut self.parsed, &mut self.window.parsed);
        self.window.rewinds.next = self.rewinds.val();
        self.window.moves.next =
            (self.parsed.advance.val() && self.has_pixel.val()) || self.passes.val();
        self.window.is_ahead.next = self.reading.q.val().all();
        self.window.leads.next = self.parsed.advance.val() && self.reading_back.q.val().get_bit(0);
        self.window.order.next = 0.into();
        self.window.is_turned.next = self.orientation.val().get_bit(0) && !self.is_ssd1963.val();
        self.drawing.has_pixel.next = self.has_pixel.val();
        self.drawing.begins_frame.next = self.window.at_frame_start.val();
        self.drawing.ends_window.next = self.window.at_end.val();

        self.across.advance.next = self.parsed.advance.val();
        self.down.advance.next = self.parsed.advance.val();
        self.across.position.next = self.window.column.val();
        self.down.position.next = self.window.row.val();
        self.across.first.next = 0.into();
        self.down.first.next = self.drawing.first_row.val();
        self.across.mirrors.next = false;
        self.down.mirrors.next = false;
        if self.is_ssd1963.val() {
            self.window.order.next = self.orientation.val();
        } else {
            if self.orientation.val().get_bit(0) != self.is_portrait.val() {
                self.across.position.next = self.window.row.val();
                self.down.position.next = self.window.column.val();
            }
            self.across.mirrors.next = self.orientation.val().get_bit(1);
            self.down.mirrors.next = self.orientation.val().get_bit(2);
        }
        // A portrait frame lies with its top at the panel's left, so rotation 1 is upright.
        if self.is_portrait.val() {
            self.across.mirrors.next = self.orientation.val().get_bit(2);
            self.down.mirrors.next = !self.orientation.val().get_bit(1);
        }

        self.is_read.next = self.reads_pixels.val()
            && ((self.parsed.command.val() == Command::ReadStart)
                || (self.parsed.command.val() == Command::ReadContinue));
        self.is_inside.next = self.across.is_inside.val() && self.down.is_inside.val();
        if self.parsed.advance.val() {
            self.has_place.d.next = (self.has_place.q.val() << 1) + self.has_pixel.val();
            self.is_placed.d.next = self.has_place.q.val().get_bit(1) && self.is_inside.val();
            self.is_outside.d.next = self.reading_back.q.val().get_bit(0) && !self.is_inside.val();
            self.reading.d.next =
                (self.reading.q.val() << 1) | bit_cast::<3, 1>(self.is_read.val().into());
            self.reading_back.d.next = self.reading_back.q.val() << 1;
            if self.reading.q.val().all()
                && self.may_read_back.val()
                && !self.reading_back.q.val().any()
            {
                self.reading_back.d.next = 1.into();
            }
        }
        if self.parsed.starts.val() {
            self.reading.d.next = self.reading.d.val() & 1;
        }
        if self.parsed.starts.val() || !self.reads_pixels.val() {
            self.reading_back.d.next = 0.into();
        }

        self.is_on_screen.next = self.is_placed.q.val();
        self.has_read_back.next = self.reading_back.q.val().get_bit(1) && !self.parsed.starts.val();
        self.is_blank.next = self.is_outside.q.val();
        self.x.next = self.across.place.val();
        self.y.next = self.down.place.val();
        if self.is_outside.q.val() {
            self.x.next = 0.into();
            self.y.next = 0.into();
        }
    }
}

/// One axis of the panel, in two steps.
#[derive(LogicBlock, Default)]
struct PanelAxis {
    /// The registers step at clock edges where this is high.
    pub advance: Signal<In, Bit>,
    /// The host's column or row.
    pub position: Signal<In, Bits<16>>,
    /// `position` counts from the far edge.
    pub mirrors: Signal<In, Bit>,
    /// The store's column or row at which the frame begins, one step after `position`.
    pub first: Signal<In, Bits<12>>,
    /// `position` is on the screen, one step later.
    pub is_inside: Signal<Out, Bit>,
    /// The store's column or row, two steps later.
    pub place: Signal<Out, Bits<12>>,
    last: Setting<Bits<16>>,
    place_mask: Setting<Bits<16>>,
    held: DFF<Bits<16>>,
    is_mirrored: DFF<Bit>,
    start: Signal<Local, Bits<16>>,
    result: DFF<Bits<16>>,
}

impl Logic for PanelAxis {
    #[hdl_gen]
    fn update(&mut self) {
        self.start.next = bit_cast::<16, 12>(self.first.val());
        self.is_inside.next = self.held.q.val() <= self.last.val();
        if self.advance.val() {
            self.held.d.next = self.position.val();
            self.is_mirrored.d.next = self.mirrors.val();
            self.result.d.next = (self.start.val() + self.held.q.val()) & self.place_mask.val();
            if self.is_mirrored.q.val() {
                self.result.d.next = (self.start.val() + self.last.val() - self.held.q.val())
                    & self.place_mask.val();
            }
        }
        self.place.next = self.result.q.val().get_bits::<12>(0);
    }
}
