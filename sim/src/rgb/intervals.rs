//! Checks the parts of one line, or of one frame, against the datasheet.

use crate::violation::Violations;
use tftgen_constraints::Axis;
use tftgen_constraints::internal::{AxisSpec, Figure};

/// What has been seen of one line, in clocks, or of one frame, in lines.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub total: u32,
    pub sync: u32,
    /// Where DE was active or, in SYNC mode, the data was not black.
    first: u32,
    last: u32,
    pub marked: u32,
}

impl Tally {
    #[inline]
    pub fn count(&mut self, is_sync: bool, is_marked: bool) {
        self.sync += u32::from(is_sync);
        if is_marked {
            if self.marked == 0 {
                self.first = self.total;
            }
            self.last = self.total;
            self.marked += 1;
        }
        self.total = self.total.saturating_add(1);
    }
}

/// One axis's limits, and what its checks are called.
pub struct Limits {
    pub spec: AxisSpec,
    pub active: u32,
    pub unit: &'static str,
    /// Of the total, the pulse, the pulse and back porch, the back porch, the active part and the front porch.
    pub checks: [&'static str; 6],
}

impl Limits {
    /// Where a panel in SYNC mode takes its first pixel or line.
    pub fn sync_start(&self, sync: u32) -> u32 {
        let usual = |figure: Figure<u32>| {
            figure
                .typ
                .or(figure.min.zip(figure.max).map(|(min, max)| (min + max) / 2))
                .or(figure.min)
        };
        let (with, without) = (self.spec.back_porch_with_sync, self.spec.back_porch_without_sync);
        with.typ.or(usual(without).map(|back| sync + back)).or(usual(with)).unwrap_or(sync)
    }

    /// Checks a whole line or frame, and gives its parts if it showed any.
    pub fn check(
        &self,
        tally: &Tally,
        mode: Mode,
        place: &dyn Fn() -> String,
        violations: &mut Violations,
    ) -> Option<Axis> {
        let [total, pulse, lead, back, active, front] = self.checks;
        let mut check = |name, value: u32, figure: Figure<u32>| {
            if !figure.allows(value) {
                violations.add(name, || {
                    format!(
                        "{value} {}, datasheet {}, {}",
                        self.unit,
                        figure.describe(|v| v.to_string()),
                        place()
                    )
                });
            }
        };
        let exactly = |value| Figure { typ: Some(value), ..Figure::default() };
        check(total, tally.total, self.spec.total);
        if mode != Mode::DeOnly {
            check(pulse, tally.sync, self.spec.sync_pulse);
        }
        let mut start = tally.first;
        if mode == Mode::Sync {
            // The panel cannot know where the picture was meant to be, but anything that is not
            // black in the blanking shows it.
            start = self.sync_start(tally.sync);
            if tally.marked > 0 {
                let late_start = start.max((tally.last + 1).saturating_sub(self.active));
                check(
                    lead,
                    if tally.first < start { tally.first } else { late_start },
                    exactly(start),
                );
            }
        } else if tally.marked == 0 {
            return None;
        } else {
            check(active, tally.marked, exactly(self.active));
            check(active, tally.last + 1 - tally.first, exactly(tally.marked));
        }
        let axis = Axis {
            active: self.active,
            front: tally.total.saturating_sub(start + self.active),
            sync: tally.sync,
            back: start.saturating_sub(tally.sync),
        };
        if mode != Mode::DeOnly {
            check(lead, start, self.spec.back_porch_with_sync);
            check(back, axis.back, self.spec.back_porch_without_sync);
            check(front, axis.front, self.spec.front_porch);
        }
        Some(axis)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Sync,
    De,
    /// The panel has no sync pins.
    DeOnly,
}
