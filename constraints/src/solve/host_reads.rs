//! How soon and how fast the host may read.

use crate::plan::latency::*;
use crate::plan::{HostPlan, Plan, ReadBackPlan};
use tftgen_files::choices::HostSignal;

/// In through a pad and the logic behind it, and out again.
const PINS_NS: f64 = 25.0;
/// What libraries use. MISO has half of its period to get to the host.
const MOST_SPI_READ_HZ: f64 = 20e6;
const CYCLE_WANTED_NS: f64 = 200.0;
const LEAST_AHEAD: u32 = 4;

/// Fills in the times of `host`.
pub(super) fn complete(plan: &Plan, host: &mut HostPlan) {
    let period_ns = plan.clock.period_ns();
    let at_pins_ns = |clocks: f64| ((clocks * period_ns + PINS_NS) / 5.0).ceil() * 5.0;
    host.answer_delay_ns = at_pins_ns(ANSWER_CLOCKS.into());
    let reads_per_pixel = match (host.data_bits(), host.is_ssd1963()) {
        (16, true) => 1.0,
        (16, false) => 1.5,
        (_, true) => 2.0,
        (_, false) => 3.0,
    };
    let mut lone_delay_ns = 0.0;
    host.read_back = plan.store().filter(|_| host.has(HostSignal::Read)).map(|store| {
        let times = store.memory.device().read_back_times(plan, store);
        let refill_ns = (f64::from(REFILL_CLOCKS) + times.delay_clocks) * period_ns;
        let wanted = (refill_ns / reads_per_pixel / CYCLE_WANTED_NS).ceil() as u32 + 1;
        let urgent_pixels = wanted.next_power_of_two().max(LEAST_AHEAD).min(times.most_ahead);
        let pixel_ns = (times.cycle_clocks.max(ASK_CLOCKS.into()) * period_ns)
            .max(refill_ns / f64::from(urgent_pixels - 1));
        lone_delay_ns = at_pins_ns(f64::from(PIXEL_CLOCKS) + times.delay_clocks);
        ReadBackPlan {
            delay_ns: at_pins_ns(
                f64::from(PIXEL_CLOCKS) + times.delay_clocks + times.abandoned_clocks,
            ),
            cycle_ns: at_pins_ns(TURN_CLOCKS.into()).max((pixel_ns / reads_per_pixel).ceil()),
            pixels_ahead: urgent_pixels.max(times.ahead_in_spare_time),
            urgent_pixels,
        }
    });

    // The first pixel is due a bit after the command's last, or a byte later still.
    let bits_to_pixel = if host.is_ssd1963() { 1.0 } else { 9.0 };
    let Some(spi) = &mut host.spi else { return };
    let mut read_hz =
        MOST_SPI_READ_HZ.min(f64::from(SPI_TURN_BITS) * 1e9 / at_pins_ns(SPI_TURN_CLOCKS.into()));
    spi.port_read_hz = rounded_down_hz(read_hz);
    let mut unpaused_hz = read_hz;
    if let Some(read_back) = &mut host.read_back {
        read_hz = read_hz.min(8e9 / read_back.cycle_ns);
        // A pixel that the last read left behind was asked for at that read's third bit. Pixels
        // are fetched later than that only for a host that has paused.
        unpaused_hz = (read_hz.min(bits_to_pixel * 1e9 / lone_delay_ns))
            .min((bits_to_pixel + f64::from(SPI_TURN_BITS) - 1.0) * 1e9 / read_back.delay_ns);
        read_back.cycle_ns = (8e9 / rounded_down_hz(read_hz)).ceil();
    }
    (spi.read_hz, spi.unpaused_read_hz) = (rounded_down_hz(read_hz), rounded_down_hz(unpaused_hz));
}

/// To three digits.
pub(super) fn rounded_down_hz(hz: f64) -> f64 {
    let step_hz = 10f64.powf(hz.log10().floor() - 2.0);
    (hz / step_hz + 1e-9).floor() * step_hz
}
