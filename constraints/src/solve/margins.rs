//! Each interface's times at the pins, against its datasheet.

use crate::board::SramSpec;
use crate::choices::{Memory, SampleEdge};
use crate::error::{Result, refuse};
use crate::panel::{BusSpec, Interface, RgbSpec, StrobeLimits};
use crate::plan::{BusPlan, CycleClocks, Margin, Plan, Port, RgbPlan};

/// How far apart two edges may arrive that leave I/O-cell registers together: pads and wires.
pub const SKEW_NS: f64 = 2.0;
/// From an output register through both pads and back to an input register.
pub const ROUND_TRIP_NS: f64 = 10.0;

/// An SRAM's write times, as parts of its access time. They are a 10 ns K6R4016V1D's.
const SRAM_WRITE_PULSE: f64 = 0.7;
const SRAM_DATA_SETUP: f64 = 0.5;
const SRAM_RELEASE: f64 = 0.5;

/// The fastest system clock for an SRAM: write data has half a clock of setup.
pub(super) fn sram_most_hz(sram: &SramSpec) -> f64 {
    1e9 / (2.0 * (sram.access_ns * SRAM_DATA_SETUP + SKEW_NS))
}

pub(super) fn complete(plan: &mut Plan) -> Result<()> {
    let period_ns = 1e9 / plan.clock.system_hz;
    let mut margins = match (&plan.port, &plan.panel.interface) {
        (Port::Rgb(rgb), Interface::Rgb(spec)) => {
            if !spec.duty_percent.allows(50.0) {
                let allowed = spec.duty_percent.describe(|percent| percent.to_string());
                refuse!(
                    "{}: `rgb.duty_percent` is {allowed}, and the clock's duty is 50",
                    plan.panel.origin
                );
            }
            rgb_margins(rgb, spec, period_ns)
        }
        (Port::Bus(bus), Interface::Bus(spec)) => bus_margins(bus, spec, period_ns),
        _ => Vec::new(),
    };
    if let (Some(Memory::Sram), Some(sram)) =
        (plan.store().map(|s| s.memory), &plan.board.fittings.sram)
    {
        margins.extend(sram_margins(sram, period_ns));
    }
    if let Some(short) = margins.iter().find(|margin| margin.margin_ns() < -1e-9) {
        let is_either =
            matches!(&plan.port, Port::Rgb(rgb) if rgb.sample_edge == SampleEdge::Either);
        refuse!(
            "{}: the {} needs {} ns of {}, and gets {:.1} ns less {} ns for pads and wires; {}",
            plan.panel.origin,
            short.interface,
            short.required_ns,
            short.name,
            short.provided_ns,
            short.allowance_ns,
            if is_either {
                "name the sampling edge, or lower the clock"
            } else {
                "lower the clock"
            },
        );
    }
    plan.margins = margins;
    Ok(())
}

fn skewed(interface: &'static str, name: &str, provided_ns: f64, required_ns: f64) -> Margin {
    Margin { interface, name: name.to_owned(), provided_ns, required_ns, allowance_ns: SKEW_NS }
}

fn rgb_margins(rgb: &RgbPlan, spec: &RgbSpec, period_ns: f64) -> Vec<Margin> {
    let (setup_halves, hold_halves) = match rgb.sample_edge {
        SampleEdge::Either => (rgb.clock_rise_halves(), rgb.divider - rgb.clock_rise_halves()),
        _ => (rgb.divider, rgb.divider),
    };
    [("setup", setup_halves, spec.setup_ns), ("hold", hold_halves, spec.hold_ns)]
        .map(|(name, halves, required_ns)| {
            skewed("panel", name, f64::from(halves) * period_ns / 2.0, required_ns)
        })
        .to_vec()
}

fn bus_margins(bus: &BusPlan, spec: &BusSpec, period_ns: f64) -> Vec<Margin> {
    let margin = |name: &str, clocks: u32, required_ns| {
        skewed("panel", name, f64::from(clocks) * period_ns, required_ns)
    };
    let strobe = |kind: &str, cycle: &CycleClocks, limits: &StrobeLimits| {
        [
            // A cycle runs between like edges of one pin, which have no skew.
            Margin {
                allowance_ns: 0.0,
                ..margin(&format!("{kind} cycle"), cycle.total(), limits.cycle_ns)
            },
            margin(&format!("{kind} strobe active"), cycle.strobe, limits.active_ns),
            margin(&format!("{kind} strobe idle"), cycle.hold + cycle.setup, limits.idle_ns),
        ]
    };
    let setup = bus.write.setup.min(bus.pixel.setup);
    let mut margins = vec![
        margin("address setup", setup, spec.address_setup_ns),
        margin("address hold", bus.write.hold, spec.address_hold_ns),
        margin("data setup", bus.pixel.setup + bus.pixel.strobe, spec.data_setup_ns),
        margin("data hold", bus.write.hold, spec.data_hold_ns),
    ];
    margins.extend(strobe("write", &bus.write, &spec.write));
    if let Some(fast) = spec.fast_write.filter(|_| bus.is_fast) {
        margins.extend(strobe("fast write", &bus.pixel, &fast.limits));
    }
    margins.extend(strobe("read", &bus.read, &spec.read));
    margins.push(Margin {
        allowance_ns: ROUND_TRIP_NS,
        ..margin("read data", bus.read.strobe, spec.read_delay_ns)
    });
    margins
}

/// An access takes two clocks; the gateware's `SramBus` draws it.
fn sram_margins(sram: &SramSpec, period_ns: f64) -> Vec<Margin> {
    let margin = |name, clocks: f64, part: f64| {
        skewed("sram", name, clocks * period_ns, sram.access_ns * part)
    };
    vec![
        margin("address setup", 0.5, 0.0),
        margin("write pulse", 1.0, SRAM_WRITE_PULSE),
        margin("data setup", 0.5, SRAM_DATA_SETUP),
        margin("address and data hold", 0.5, 0.0),
        margin("bus turnaround", 1.0, SRAM_RELEASE),
        Margin { allowance_ns: ROUND_TRIP_NS, ..margin("read data", 2.0, 1.0) },
        Margin { allowance_ns: ROUND_TRIP_NS, ..margin("output enable", 1.5, 0.5) },
    ]
}
