//! The iCE40 PLL's settings, and the range of system clocks that a design can run on.

use super::{Request, host};
use crate::board::Device;
use crate::choices::{Dither, Memory};
use crate::input::quantity::show_hz;
use crate::plan::{ClockPlan, PipelinePlan, Source};

/// Every clock that the PLL can make from `oscillator_hz`, slowest first.
pub(super) fn settings(oscillator_hz: f64) -> Vec<ClockPlan> {
    let mut settings = Vec::new();
    for divr in 0..16 {
        let detector_hz = oscillator_hz / f64::from(divr + 1);
        // Lattice's loop filter bands, as icepll gives them.
        let filter_range =
            1 + [17e6, 26e6, 44e6, 66e6, 101e6].partition_point(|&hz| hz <= detector_hz) as u8;
        for divf in 0..128 {
            let vco_hz = oscillator_hz * f64::from(divf + 1) / f64::from(divr + 1);
            if (10e6..=133e6).contains(&detector_hz) && (533e6..=1066e6).contains(&vco_hz) {
                let setting = |divq| ClockPlan {
                    divr,
                    divf,
                    divq,
                    filter_range,
                    system_hz: vco_hz / f64::from(1u8 << divq),
                };
                settings
                    .extend((1..=6).map(setting).filter(|s| (16e6..=275e6).contains(&s.system_hz)));
            }
        }
    }
    // Among equal clocks, the fastest phase detector has the least jitter.
    settings.sort_by_key(|setting| (setting.system_hz.round() as u64, setting.divr));
    settings.dedup_by_key(|setting| setting.system_hz.round() as u64);
    settings
}

/// What the blocks behind the panel's port ask of the system clock.
pub(super) struct Needs {
    pub least_hz: f64,
    least_because: String,
    pub most_hz: f64,
    most_because: String,
    /// System clocks per pixel.
    pub least_divider: u32,
    /// SRAM reads per panel pixel, if the frame store is in SRAM.
    pub sram_reads_per_pixel: Option<f64>,
    /// Pixels in an SRAM word.
    pub pixels_per_word: f64,
}

impl Needs {
    pub fn of(request: Request, source: &Source, pipeline: &PipelinePlan) -> Self {
        let Request { board, options, .. } = request;
        let (least_hz, least_because) = host::least_clock_hz(options);
        let device = board.fpga.device;
        // What each kind of design closes timing at, with room for an unlucky placement.
        let [plain_mhz, diffusion_mhz, store_mhz] = match device {
            Device::Hx1k | Device::Hx4k | Device::Hx8k => [90.0, 81.0, 76.0],
            Device::Lp8k => [61.0, 55.0, 52.0],
            Device::Up5k => [37.0, 34.0, 37.0],
        };
        let mut ceilings = vec![match source {
            Source::Pattern(_) => (plain_mhz * 1e6, "a test pattern"),
            _ => (store_mhz * 1e6, "a host or an image"),
        }];
        if pipeline.dither == Dither::Diffusion {
            ceilings.push((diffusion_mhz * 1e6, "--dither diffusion"));
        }
        let mut needs = Self {
            least_hz,
            least_because,
            most_hz: 0.0,
            most_because: String::new(),
            least_divider: 1,
            sram_reads_per_pixel: None,
            pixels_per_word: 1.0,
        };
        if let Source::Store(store) = source {
            needs.pixels_per_word = f64::from(16 / store.depth.bits());
            // Clocks per stored pixel: what its read takes, and one turn for the host.
            needs.least_divider = match store.memory {
                Memory::BlockRam => 1,
                Memory::Spram => 2u32.div_ceil(store.scale),
                Memory::Sram => (store.depth.bits() / 4).div_ceil(store.scale),
            };
            if let (Memory::Sram, Some(sram)) = (store.memory, &board.fittings.sram) {
                ceilings.push((super::margins::sram_most_hz(sram), "the SRAM"));
                needs.sram_reads_per_pixel =
                    Some(1.0 / needs.pixels_per_word / f64::from(store.scale));
            }
        }
        let (most_hz, what) =
            ceilings.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        needs.most_hz = most_hz;
        needs.most_because =
            format!("{} ({device}) reaches {} with {what}", board.name, show_hz(most_hz));
        needs
    }

    pub fn allow(&self, system_hz: f64) -> bool {
        (self.least_hz..=self.most_hz).contains(&system_hz)
    }

    /// Both ends of the range, and where they come from.
    pub fn describe(&self) -> String {
        if self.least_hz > 0.0 {
            format!("{}, and {}", self.least_because, self.most_because)
        } else {
            self.most_because.clone()
        }
    }
}
