//! The current line, and the TE pin.

use super::registers::StateIn;
use crate::panel_ports::BeamIn;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub struct Tear {
    /// Where the panel's scan is.
    pub beam: BeamIn,
    /// The controller's registers, as they are now.
    pub state: StateIn,
    /// Panel lines since the first visible one.
    pub line: Signal<Out, Bits<12>>,
    /// High in the vertical blanking, or else in the line that the host has chosen.
    pub pin: Signal<Out, Bit>,
    lines: DFF<Bits<12>>,
    was_visible_line: DFF<Bit>,
    result: DFF<Bit>,
}

impl Logic for Tear {
    #[hdl_gen]
    fn update(&mut self) {
        if self.beam.line_begins.val() {
            self.was_visible_line.d.next = self.beam.visible_line.val();
            self.lines.d.next = self.lines.q.val() + 1;
            if self.beam.visible_line.val() && !self.was_visible_line.q.val() {
                self.lines.d.next = 0.into();
            }
        }
        if !self.state.tear_on.val() {
            self.result.d.next = false;
        } else if self.state.tear_line.val() != 0 {
            self.result.d.next =
                self.state.tear_line.val() == bit_cast::<16, 12>(self.lines.q.val());
        } else if self.state.tear_lines.val() {
            self.result.d.next = !self.beam.visible.val();
        } else {
            self.result.d.next = !self.beam.visible_line.val();
        }
        self.line.next = self.lines.q.val();
        self.pin.next = self.result.q.val();
    }
}
