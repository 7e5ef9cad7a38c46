//! Command 9C: porches, sync widths and polarities at run time.

use super::opcodes::Command;
use super::parser::ParsedIn;
use crate::primitives::{Setting, constant};
use crate::timing::{ModeOut, WRAP_LEAD_CLOCKS};
use rust_hdl::prelude::*;
use std::ops::RangeInclusive;
use tftgen_constraints::internal::TuningBounds;
use tftgen_constraints::{Axis, Timing};

/// Takes thirteen parameters: front porch, sync and back porch of each axis in two bytes each, and
/// the active levels. `mode` changes all at once, and only to a setting that is within bounds.
#[derive(LogicBlock, Default)]
pub struct Tuner {
    /// Restores the design's own timing. The host's resets do not, as libraries send those.
    pub reset: Signal<In, Bit>,
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The timing in force. It changes a few clocks after the last parameter.
    pub mode: ModeOut,
    /// The parameters that `mode` was made from.
    pub timing: Signal<Out, Bits<104>>,
    horizontal: AxisTuner,
    vertical: AxisTuner,
    offered_levels: DFF<Bits<3>>,
    levels: DFF<Bits<3>>,
    first_levels: Setting<Bits<3>>,
    /// The last parameter, on its way through the sums' four stages.
    settling: DFF<Bits<4>>,
    is_parameter: Signal<Local, Bit>,
    accepts: DFF<Bit>,
}

impl Tuner {
    pub fn new(timing: &Timing, bounds: &TuningBounds) -> Self {
        let levels = [timing.de_active, timing.vsync_active, timing.hsync_active];
        Self {
            horizontal: AxisTuner::new(&timing.horizontal, &bounds.line_clocks, WRAP_LEAD_CLOCKS),
            vertical: AxisTuner::new(&timing.vertical, &bounds.frame_lines, 0),
            first_levels: constant(
                levels.iter().fold(0u8, |all, level| all << 1 | u8::from(level.is_high())),
            ),
            ..Self::default()
        }
    }
}

impl Logic for Tuner {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_parameter.next = self.parsed.advance.val()
            && self.parsed.has_data.val()
            && (self.parsed.command.val() == Command::SetTiming);
        self.horizontal.offers.next = self.is_parameter.val() && (self.parsed.number.val() == 6);
        self.vertical.offers.next = self.is_parameter.val() && (self.parsed.number.val() == 12);
        self.horizontal.offer.next = self.parsed.bytes.val();
        self.vertical.offer.next = self.parsed.bytes.val();
        // The next 9C needs seven writes to change an offer, and this one is decided by then.
        self.settling.d.next = self.settling.q.val() << 1;
        if self.is_parameter.val() && (self.parsed.number.val() == 13) {
            self.offered_levels.d.next = self.parsed.bytes.val().get_bits::<3>(0);
            self.settling.d.next = 1.into();
        }
        self.accepts.d.next = self.settling.q.val().get_bit(3)
            && self.horizontal.is_safe.val()
            && self.vertical.is_safe.val();
        self.horizontal.accepts.next = self.accepts.q.val();
        self.vertical.accepts.next = self.accepts.q.val();
        if self.accepts.q.val() {
            self.levels.d.next = self.offered_levels.q.val();
        }
        if self.reset.val() {
            self.offered_levels.d.next = self.first_levels.val();
            self.accepts.d.next = true;
        }

        self.mode.h_sync_end.next = self.horizontal.marks.val().get_bits::<12>(36);
        self.mode.h_back_end.next = self.horizontal.marks.val().get_bits::<12>(24);
        self.mode.h_active_end.next = self.horizontal.marks.val().get_bits::<12>(12);
        self.mode.h_wrap.next = self.horizontal.marks.val().get_bits::<12>(0);
        self.mode.v_sync_end.next = self.vertical.marks.val().get_bits::<12>(36);
        self.mode.v_back_end.next = self.vertical.marks.val().get_bits::<12>(24);
        self.mode.v_active_end.next = self.vertical.marks.val().get_bits::<12>(12);
        self.mode.v_total.next = self.vertical.marks.val().get_bits::<12>(0);
        self.mode.active_levels.next = self.levels.q.val();
        self.timing.next = (bit_cast::<104, 48>(self.horizontal.accepted.val()) << 56)
            | (bit_cast::<104, 48>(self.vertical.accepted.val()) << 8)
            | bit_cast::<104, 3>(self.levels.q.val());
    }
}

#[derive(LogicBlock, Default)]
struct AxisTuner {
    /// Offers the design's own setting.
    pub reset: Signal<In, Bit>,
    /// `offer` is taken at this clock edge.
    pub offers: Signal<In, Bit>,
    /// Front porch, sync pulse and back porch.
    pub offer: Signal<In, Bits<48>>,
    /// The offer made four clocks ago or more is within the panel's bounds.
    pub is_safe: Signal<Out, Bit>,
    /// A pulse puts that offer in force.
    pub accepts: Signal<In, Bit>,
    /// The offer that is in force, from the clock after `accepts`.
    pub accepted: Signal<Out, Bits<48>>,
    /// The ends of the sync pulse, the back porch and the visible part, and the wrap.
    pub marks: Signal<Out, Bits<48>>,
    offered: DFF<Bits<48>>,
    first_offer: Setting<Bits<48>>,
    active: Setting<Bits<14>>,
    least_total: Setting<Bits<14>>,
    most_total: Setting<Bits<14>>,
    wrap_lead: Setting<Bits<14>>,
    back_end: DFF<Bits<14>>,
    active_end: DFF<Bits<14>>,
    total: DFF<Bits<14>>,
    wrap: Signal<Local, Bits<14>>,
    is_in_bounds: DFF<Bit>,
    kept: DFF<Bits<48>>,
    kept_marks: DFF<Bits<48>>,
    twelve_bits_each: Setting<Bits<48>>,
}

impl AxisTuner {
    fn new(axis: &Axis, totals: &RangeInclusive<u32>, wrap_lead: u32) -> Self {
        Self {
            first_offer: constant(
                [axis.front, axis.sync, axis.back]
                    .iter()
                    .fold(0u64, |all, &part| all << 16 | u64::from(part)),
            ),
            active: constant(axis.active),
            least_total: constant(*totals.start()),
            most_total: constant(*totals.end()),
            wrap_lead: constant(wrap_lead),
            twelve_bits_each: constant(0x0FFF_0FFF_0FFFu64),
            ..Self::default()
        }
    }
}

impl Logic for AxisTuner {
    #[hdl_gen]
    fn update(&mut self) {
        if self.offers.val() {
            self.offered.d.next = self.offer.val();
        }
        if self.reset.val() {
            self.offered.d.next = self.first_offer.val();
        }
        self.back_end.d.next = bit_cast::<14, 12>(self.offered.q.val().get_bits::<12>(16))
            + bit_cast::<14, 12>(self.offered.q.val().get_bits::<12>(0));
        self.active_end.d.next = self.back_end.q.val() + self.active.val();
        self.total.d.next =
            self.active_end.q.val() + bit_cast::<14, 12>(self.offered.q.val().get_bits::<12>(32));
        self.is_in_bounds.d.next = (self.total.q.val() >= self.least_total.val())
            && (self.total.q.val() <= self.most_total.val())
            && self.offered.q.val().get_bits::<12>(16).any()
            && ((self.offered.q.val() & self.twelve_bits_each.val()) == self.offered.q.val());
        self.wrap.next = self.total.q.val() - self.wrap_lead.val();
        if self.accepts.val() {
            self.kept.d.next = self.offered.q.val() & self.twelve_bits_each.val();
            self.kept_marks.d.next = (bit_cast::<48, 12>(self.offered.q.val().get_bits::<12>(16))
                << 36)
                | (bit_cast::<48, 12>(self.back_end.q.val().get_bits::<12>(0)) << 24)
                | (bit_cast::<48, 12>(self.active_end.q.val().get_bits::<12>(0)) << 12)
                | bit_cast::<48, 12>(self.wrap.val().get_bits::<12>(0));
        }
        self.is_safe.next = self.is_in_bounds.q.val();
        self.accepted.next = self.kept.q.val();
        self.marks.next = self.kept_marks.q.val();
    }
}
