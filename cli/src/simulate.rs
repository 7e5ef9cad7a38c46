//! Runs a design, or its bitstream, against the virtual panel.

use crate::output::Output;
use crate::progress::Steps;
use crate::report::{Report, intervals, rounded};
use anyhow::{Result, bail, ensure};
use image::RgbImage;
use serde_json::{Value, json};
use std::fs::File;
use std::path::{Path, PathBuf};
use tftgen_constraints::internal::{
    Instruction, Led, Port, ReplayStep, Source, Target, Wire, load_replay, show_hz,
};
use tftgen_constraints::{Memory, Plan};
use tftgen_gateware::Design;
use tftgen_sim::time::{Femtos, MS, period_of, to_hz, to_ms};
use tftgen_sim::{Chip, Rig, Violations, VirtualHost, VirtualPanel};

/// How to simulate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SimOptions {
    /// How many frames to write.
    pub frames: u32,
    /// Also writes the pins' waveforms, as `waves.vcd`.
    pub vcd: bool,
    /// A file of bus writes for the host to make first.
    pub replay: Option<PathBuf>,
    /// Builds the design, and simulates the bitstream wired as `wiring.csv` says.
    pub bitstream: bool,
    /// With `bitstream`, takes `top.bin` and `wiring.csv` from this folder and builds nothing.
    pub built: Option<PathBuf>,
}

impl Default for SimOptions {
    fn default() -> Self {
        Self { frames: 1, vcd: false, replay: None, bitstream: false, built: None }
    }
}

/// What a host sends when there is no replay file: sleep out, display on.
const WAKE_UP: [ReplayStep; 2] = [ReplayStep::Command(0x11), ReplayStep::Command(0x29)];

/// Writes `frame-000.png`, ... and `report.json` in `folder`.
///
/// If the panel's limits are broken, the files are written and the violations are the error.
pub fn simulate(
    plan: &Plan,
    design: &Design,
    options: &SimOptions,
    folder: &Path,
) -> Result<Report> {
    let replay = match (&options.replay, &plan.host) {
        (Some(path), Some(host)) => {
            load_replay(path, host.host.bus().map_or(8, |bus| bus.data_bits()))?
        }
        (Some(_), None) => bail!("--replay needs --host"),
        (None, _) => WAKE_UP.to_vec(),
    };
    VirtualPanel::new(&plan.panel, plan.depth())?;
    let steps = Steps::new();
    let rtl = Chip::Rtl(tftgen_bsp::top_verilog(plan, design));
    let mut report = Report::of(plan);
    let (mut run, mut reference) = if options.bitstream {
        ensure_unpackable(plan)?;
        if options.built.is_none() {
            report = crate::build(plan, design, folder)?;
        }
        let built = options.built.as_deref().unwrap_or(folder);
        let wires = tftgen_bsp::read_wiring_csv(&built.join("wiring.csv"), plan)?;
        steps.begin("unpacking the bitstream");
        let netlist = Chip::Netlist(tftgen_bsp::unpack(&built.join("top.bin"), &plan.board.fpga)?);
        (
            Run::new(plan, &netlist, &wires, &steps)?,
            Some(Run::new(plan, &rtl, &plan.wires, &steps)?),
        )
    } else {
        (Run::new(plan, &rtl, &plan.wires, &steps)?, None)
    };
    let mut output = Output::new(folder)?;
    if options.vcd {
        run.rig().record_waves(File::create(output.keep("waves.vcd"))?, &plan.wires)?;
    }
    steps.begin("simulating");
    run.play(&replay);
    reference.iter_mut().for_each(|reference| reference.play(&replay));
    for index in 0..options.frames {
        let Some(frame) = run.next_frame() else { break };
        // A swapped data wire breaks no limit. Only the picture shows it.
        if let Some(expected) = reference.as_mut().and_then(Run::next_frame) {
            compare(&frame, &expected, index, &mut run.rig().violations);
        }
        output.add_frame(&frame)?;
    }
    run.rig().finish_waves()?;
    report.set("measured", run.finish());
    let violations = &run.rig().violations;
    let listed: Vec<String> = violations.first.iter().map(ToString::to_string).collect();
    report.set("violations", json!(listed));
    report.set("violation_count", json!(violations.count));
    output.replace_frames()?;
    output.write("report.json", report.to_string())?;
    output.commit()?;
    ensure!(
        listed.is_empty(),
        "the simulation found {} violations:\n  {}",
        violations.count,
        listed.join("\n  ")
    );
    Ok(report)
}

fn compare(frame: &RgbImage, expected: &RgbImage, index: u32, violations: &mut Violations) {
    let mut wrong = frame
        .enumerate_pixels()
        .zip(expected.pixels())
        .filter(|((.., shown), expected)| shown != expected);
    if let Some(((x, y, shown), expected)) = wrong.next() {
        let count = 1 + wrong.count();
        violations.add("picture", || format!("{count} pixels of frame {index} differ from the design's; ({x}, {y}) is {:?}, not {:?}", shown.0, expected.0));
    }
}

/// One chip on the bench, with a host if the design has one.
struct Run<'a> {
    plan: &'a Plan,
    bench: Bench,
}

enum Bench {
    Alone(Rig),
    Hosted(VirtualHost),
}

impl<'a> Run<'a> {
    fn new(plan: &'a Plan, chip: &Chip, wires: &[Wire], steps: &Steps) -> Result<Self> {
        let panel = VirtualPanel::new(&plan.panel, plan.depth())?;
        let rig = Rig::new(chip, wires, &plan.board.fittings, panel, &|| {
            steps.begin("compiling the model (verilator)")
        })?;
        let bench = match &plan.host {
            Some(host) => Bench::Hosted(VirtualHost::new(rig, host)),
            None => Bench::Alone(rig),
        };
        Ok(Self { plan, bench })
    }

    fn rig(&mut self) -> &mut Rig {
        match &mut self.bench {
            Bench::Alone(rig) | Bench::Hosted(VirtualHost { rig, .. }) => rig,
        }
    }

    /// Longer than switching off and on again takes.
    fn patience(&self) -> Femtos {
        let frame = period_of(self.plan.refresh_hz());
        30 * MS
            + match &self.plan.port {
                Port::Rgb(rgb) => {
                    let order = &rgb.power;
                    let waits = [
                        order.clock_to_enable_frames,
                        order.enable_to_backlight_frames,
                        order.backlight_to_disable_frames,
                        order.disable_to_stop_frames,
                    ];
                    frame * u64::from(waits.iter().sum::<u32>() + 12) * 4 / 3
                }
                Port::Bus(bus) => {
                    let wait = |step: &Instruction| {
                        if let Instruction::WaitMs(wait_ms) = step {
                            u64::from(*wait_ms) * MS
                        } else {
                            0
                        }
                    };
                    4 * frame + bus.program.iter().map(wait).sum::<Femtos>() * 101 / 100
                }
            }
    }

    /// Waits until the bridge takes pixels, as a host's own start-up delay does, and then replays.
    fn play(&mut self, replay: &[ReplayStep]) {
        let patience = self.patience();
        let clearing = self
            .plan
            .store()
            .filter(|store| store.memory != Memory::BlockRam)
            .map_or(0, |store| u64::from(store.words()));
        let Bench::Hosted(host) = &mut self.bench else { return };
        host.rig.run_for(MS + 5 * clearing * period_of(self.plan.clock.system_hz));
        while matches!(&host.rig.panel, VirtualPanel::Bus(panel) if panel.picture().is_none())
            && host.rig.now() < patience
        {
            host.rig.run_for(MS);
        }
        replay.iter().for_each(|&step| host.play(step));
        // The last pixels are still on their way.
        host.rig.run_for(MS / 50);
    }

    fn next_frame(&mut self) -> Option<RgbImage> {
        let (patience, plan) = (self.patience(), self.plan);
        let rig = self.rig();
        let frame = if matches!(plan.source, Source::PanelRam) {
            // Nothing refreshes the RAM, so the glass is looked at sixty times a second.
            rig.run_for(period_of(60.0));
            if let VirtualPanel::Bus(panel) = &rig.panel {
                panel.picture().filter(|_| rig.panel.is_lit(rig.now()))
            } else {
                None
            }
        } else {
            rig.next_frame(patience)
        };
        if frame.is_none() {
            let hint = if plan.host.is_some() {
                "; the host must send 11 (sleep out) and 29 (display on)"
            } else {
                ""
            };
            let now_ms = to_ms(rig.now());
            rig.violations.add("dark panel", || format!("no lit frame by {now_ms:.0} ms{hint}"));
        }
        frame
    }

    /// Checks what only the whole run shows, and gives what was measured at the pins.
    fn finish(&mut self) -> Value {
        let plan = self.plan;
        let rig = self.rig();
        let (system_hz, planned_hz) = (rig.system_hz(), plan.clock.system_hz);
        if (system_hz / planned_hz - 1.0).abs() > 1e-6 {
            rig.violations.add("PLL setting", || {
                format!("it gives {}, and the plan has {}", show_hz(system_hz), show_hz(planned_hz))
            });
        }
        let has_led = |led| {
            plan.wires
                .iter()
                .any(|wire| wire.role == Some(tftgen_constraints::internal::Net::Led(led)))
        };
        if let Some(led) = [Led::Underrun, Led::Overflow, Led::WrongId, Led::Fault]
            .into_iter()
            .find(|&led| has_led(led) && rig.is_led_on(led))
        {
            rig.violations.add("fault LED", || format!("the {led} LED is on"));
        }
        let mut measured = json!({ "lit_ms": rig.panel.first_lit().map(|time| rounded(to_ms(time))), "simulated_ms": rounded(to_ms(rig.now())) });
        let backlight = match &rig.panel {
            VirtualPanel::Rgb(panel) => {
                measured["pixel_clock_hz"] =
                    json!(panel.pixel_clock_hz().map(|hz| hz.round() as u64));
                measured["refresh_hz"] = json!(panel.refresh_hz().map(rounded));
                measured["timing"] =
                    intervals(&panel.measured().horizontal, &panel.measured().vertical);
                panel.backlight()
            }
            VirtualPanel::Bus(panel) => {
                measured["refresh_hz"] = json!(
                    panel
                        .frame_time()
                        .filter(|_| plan.host.is_none())
                        .map(|time| rounded(to_hz(time)))
                );
                panel.backlight()
            }
        };
        measured["backlight_percent"] = json!((backlight.duty(rig.now()) * 100.0).round());
        measured
    }
}

fn ensure_unpackable(plan: &Plan) -> Result<()> {
    ensure!(
        plan.store().is_none_or(|store| store.memory != Memory::Spram),
        "--bitstream cannot simulate SPRAM, which IceStorm does not unpack; --store block-ram can be simulated"
    );
    for pin in plan.board.headers.iter().filter(|pin| pin.is_output_only) {
        let is_on_pin =
            |wire: &Wire| matches!(&wire.target, Target::Fpga { ball, .. } if *ball == pin.ball);
        ensure!(
            !plan.wires.iter().any(is_on_pin),
            "--bitstream cannot simulate header pin {}, the pad beside the PLL, which IceStorm does not \
             unpack; choose another pin, or free one with a smaller --depth",
            pin.name
        );
    }
    Ok(())
}
