//! Locks a pixel stream to the raster.

use crate::stream::PixelsIn;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Lock {
    /// Drops whatever comes.
    Dropping,
    /// Has asked for a frame, and holds its first pixel until the raster is there.
    Armed,
    Showing,
}

/// Takes one pixel for each visible one. So syncs and pixels line up whatever the pipeline's depth.
/// If a pixel is late the rest of the frame is black, and the next frame locks again.
#[derive(LogicBlock, Default)]
pub struct PixelSink {
    /// While high, pixels are dropped and no frame is asked for.
    pub reset: Signal<In, Bit>,
    /// High in the last system clock of each of the panel's clocks.
    pub tick: Signal<In, Bit>,
    /// High in the line before the first visible one.
    pub lead_in_line: Signal<In, Bit>,
    /// At `tick`, a pixel is due.
    pub begins_pixel: Signal<In, Bit>,
    /// At `tick`, the top left pixel is due.
    pub begins_frame: Signal<In, Bit>,
    /// Pulses as the lead-in line begins.
    pub frame_request: Signal<Out, Bit>,
    /// The frame. One pixel is taken whenever one is due.
    pub pixels: PixelsIn,
    /// At `tick`, the stream's pixel is the one to show.
    pub shows: Signal<Out, Bit>,
    /// Pulses when a pixel was due and not there.
    pub underrun: Signal<Out, Bit>,
    state: DFF<Lock>,
    was_lead_in: DFF<Bit>,
    requests: DFF<Bit>,
    missed: DFF<Bit>,
}

impl Logic for PixelSink {
    #[hdl_gen]
    fn update(&mut self) {
        self.was_lead_in.d.next = self.lead_in_line.val();
        self.requests.d.next = self.lead_in_line.val() && !self.was_lead_in.q.val();
        self.frame_request.next = self.requests.q.val();
        self.underrun.next = self.missed.q.val();
        self.shows.next = false;
        self.missed.d.next = false;
        self.pixels.ready.next = true;
        match self.state.q.val() {
            Lock::Armed => {
                self.shows.next = self.begins_frame.val()
                    && self.pixels.valid.val()
                    && self.pixels.frame_start.val();
                self.pixels.ready.next = (self.tick.val() && self.begins_frame.val())
                    || !(self.pixels.valid.val() && self.pixels.frame_start.val());
                if self.tick.val() && self.begins_frame.val() {
                    self.state.d.next = Lock::Showing;
                    self.missed.d.next = !self.shows.val();
                }
            }
            Lock::Showing => {
                self.shows.next = self.begins_pixel.val()
                    && self.pixels.valid.val()
                    && !self.pixels.frame_start.val();
                self.pixels.ready.next =
                    (self.tick.val() && self.begins_pixel.val()) || !self.pixels.valid.val();
                self.missed.d.next =
                    self.tick.val() && self.begins_pixel.val() && !self.shows.val();
            }
            _ => {}
        }
        if self.missed.d.val() {
            self.state.d.next = Lock::Dropping;
        }
        if self.requests.q.val() {
            self.state.d.next = Lock::Armed;
        }
        if self.reset.val() {
            self.state.d.next = Lock::Dropping;
            self.requests.d.next = false;
        }
    }
}
