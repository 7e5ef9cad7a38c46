//! `--tear-free`: which of the store's three frames the host draws in, and which the panel shows.

use super::opcodes::Command;
use super::parser::ParsedIn;
use crate::primitives::{Setting, bundle, constant};
use rust_hdl::prelude::*;

bundle! {
    /// Between the cursor, which places the host's pixels, and the switch, which picks their frame.
    DrawingOut("DrawingOut") -> DrawingIn("DrawingIn") {
        /// With `advance`: the host has written a whole pixel.
        has_pixel: Bit,
        /// That pixel is the first of a window that is the whole frame.
        begins_frame: Bit,
        /// That pixel is the last of its window.
        ends_window: Bit,
    } back {
        /// The store's row at which that pixel's frame begins, two steps later.
        first_row: Bits<12>,
    }
}

/// Triple buffering. The frames lie one below the other in the store, and are numbered 0 to 2.
///
/// The host draws in the newest whole frame, until a whole-frame write or command 9A moves it to the
/// one that is neither that nor on the panel. So there is always a free frame, and nobody waits.
#[derive(LogicBlock, Default)]
pub struct FrameSwitch {
    /// The FPGA's own reset. It goes back to frame 0, which has the splash screen.
    pub reset: Signal<In, Bit>,
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The host's pixels, a step after `parsed`.
    pub drawing: DrawingIn,
    /// The store's row at which the frame to show next begins.
    pub first_row: Signal<Out, Bits<12>>,
    /// Pulses as scan-out takes `first_row`, for a whole refresh.
    pub frame_starts: Signal<In, Bit>,
    /// A bit for each memory chip that still has writes in its queue.
    pub busy_chips: Signal<In, Bits<4>>,
    first_rows: [Setting<Bits<12>>; 2],
    /// The frame that the host draws in. It is out of sight while it is not `newest`.
    drawn: DFF<Bits<2>>,
    newest: DFF<Bits<2>>,
    /// The newest frame whose pixels have all reached the memory, and that is still intact.
    ready: DFF<Bits<2>>,
    shown: DFF<Bits<2>>,
    /// Between 9A and 9B.
    is_held: DFF<Bit>,
    /// The commands, a step late, so that they keep their order with the pixels.
    holds: DFF<Bit>,
    releases: DFF<Bit>,
    leaves_window: DFF<Bit>,
    restarts: DFF<Bit>,
    is_finished: Signal<Local, Bit>,
    drops: Signal<Local, Bit>,
    /// Steps since `newest` was finished, up to 256. No pixel takes that long to reach a memory or its queue.
    steps: DFF<Bits<9>>,
    /// The chips whose queues have not been empty since then.
    awaited_chips: DFF<Bits<4>>,
    drawn_row: DFF<Bits<12>>,
}

impl FrameSwitch {
    pub fn new(frame_rows: u32) -> Self {
        Self { first_rows: [1, 2].map(|frame| constant(frame * frame_rows)), ..Self::default() }
    }
}

impl Logic for FrameSwitch {
    #[hdl_gen]
    fn update(&mut self) {
        if self.frame_starts.val() {
            self.shown.d.next = self.ready.q.val();
        }
        if self.steps.q.val().get_bit(8) {
            self.awaited_chips.d.next = self.awaited_chips.q.val() & self.busy_chips.val();
        } else if self.parsed.advance.val() {
            self.steps.d.next = self.steps.q.val() + 1;
        }
        if !self.awaited_chips.q.val().any() {
            self.ready.d.next = self.newest.q.val();
        }

        self.is_finished.next = self.releases.q.val();
        if !self.is_held.q.val() {
            self.is_finished.next = self.drawing.has_pixel.val() && self.drawing.ends_window.val();
        }
        // The reset pin can overtake a pixel, which must still go out of sight.
        self.drops.next = (self.restarts.q.val() && !self.drawing.has_pixel.val())
            || (self.leaves_window.q.val() && !self.is_held.q.val());
        if self.parsed.advance.val() {
            if self.drawn.q.val() == self.newest.q.val() {
                if self.holds.q.val()
                    || (self.drawing.has_pixel.val() && self.drawing.begins_frame.val())
                {
                    self.drawn.d.next = 2.into();
                    if (self.shown.d.val() != 0) && (self.newest.q.val() != 0) {
                        self.drawn.d.next = 0.into();
                    } else if (self.shown.d.val() != 1) && (self.newest.q.val() != 1) {
                        self.drawn.d.next = 1.into();
                    }
                    // A frame that was ready and never shown is about to be drawn over.
                    if self.ready.d.val() != self.newest.q.val() {
                        self.ready.d.next = self.shown.d.val();
                    }
                }
            } else if self.is_finished.val() {
                self.newest.d.next = self.drawn.q.val();
                self.steps.d.next = 0.into();
                self.awaited_chips.d.next = 0xF.into();
            } else if self.drops.val() {
                self.drawn.d.next = self.newest.q.val();
            }
            self.is_held.d.next = self.holds.q.val()
                || (self.is_held.q.val() && !self.releases.q.val() && !self.restarts.q.val());

            self.holds.d.next = false;
            self.releases.d.next = false;
            self.leaves_window.d.next = false;
            self.restarts.d.next = self.restarts.q.val() && self.drawing.has_pixel.val();
            if self.parsed.starts.val() {
                match self.parsed.command.val() {
                    Command::DrawHidden => self.holds.d.next = true,
                    Command::ShowHidden => self.releases.d.next = true,
                    Command::Columns => self.leaves_window.d.next = true,
                    Command::Rows => self.leaves_window.d.next = true,
                    Command::WriteStart => self.leaves_window.d.next = true,
                    Command::AddressMode => self.leaves_window.d.next = true,
                    _ => {}
                }
            }
            self.drawn_row.d.next = 0.into();
        }
        if self.parsed.restarts.val() {
            self.restarts.d.next = true;
        }
        if self.reset.val() {
            self.drawn.d.next = 0.into();
            self.newest.d.next = 0.into();
            self.ready.d.next = 0.into();
            self.shown.d.next = 0.into();
        }

        // Frames 1 and 2 each have one bit set.
        self.first_row.next = 0.into();
        for bit in 0..2 {
            if self.ready.q.val().get_bit(bit) {
                self.first_row.next = self.first_rows[bit].val();
            }
            if self.drawn.q.val().get_bit(bit) && self.parsed.advance.val() {
                self.drawn_row.d.next = self.first_rows[bit].val();
            }
        }
        self.drawing.first_row.next = self.drawn_row.q.val();
    }
}
