//! The iCE40 PLL, from its dividers.

use crate::violation::Violations;
use anyhow::{Result, ensure};

/// The frequency that `setting`, as `ice40.v` packs it, makes of the oscillator's.
pub fn output_hz(setting: u64, oscillator_hz: f64, violations: &mut Violations) -> Result<f64> {
    let field = |first_bit: u32, bits: u32| (setting >> first_bit) & ((1 << bits) - 1);
    ensure!(field(17, 1) == 1, "the design has no running PLL in simple feedback mode");
    ensure!(field(18, 1) == 1, "the PLL's reference is not the board's oscillator");
    let detector_hz = oscillator_hz / (field(0, 4) + 1) as f64;
    let vco_hz = detector_hz * (field(4, 7) + 1) as f64;
    let output_hz = vco_hz / (1 << field(11, 3)) as f64;
    for (check, hz, least_mhz, most_mhz) in [
        ("PLL phase detector", detector_hz, 10.0, 133.0),
        ("PLL oscillator", vco_hz, 533.0, 1066.0),
        ("PLL output", output_hz, 16.0, 275.0),
    ] {
        if !(least_mhz - 1e-6..=most_mhz + 1e-6).contains(&(hz / 1e6)) {
            violations
                .add(check, || format!("{:.3} MHz, datasheet {least_mhz} to {most_mhz}", hz / 1e6));
        }
    }
    Ok(output_hz)
}
