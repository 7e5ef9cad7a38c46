//! What the solver picks, and what it refuses.

mod duty;
mod host_clocks;
mod margins;
mod psram;
mod socket;
mod tearing;
mod ways_out;
mod wiring;

use tftgen_constraints::internal::{Port, Target, rgb_panel};
use tftgen_constraints::{Panel, Plan};
use tftgen_fixtures::*;

#[track_caller]
pub fn refuses(panel: &Panel, options: &str, words: &[&str]) {
    let message =
        solve(panel, options).err().unwrap_or_else(|| panic!("{options} is accepted")).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}

pub fn load(name: &str) -> Panel {
    Panel::load(name).unwrap()
}

/// Whether any setting within Lattice's ranges, divided by a whole number, is within 0.6 %.
fn can_be_made(oscillator_hz: f64, most_system_hz: f64, wanted_khz: u32) -> bool {
    let wanted_hz = f64::from(wanted_khz) * 1e3;
    (1..=16)
        .map(|divisor| oscillator_hz / f64::from(divisor))
        .filter(|detector_hz| (10e6..=133e6).contains(detector_hz))
        .flat_map(|detector_hz| (1..=128).map(move |factor| detector_hz * f64::from(factor)))
        .filter(|vco_hz| (533e6..=1066e6).contains(vco_hz))
        .flat_map(|vco_hz| (1..=6).map(move |shift| vco_hz / f64::from(1 << shift)))
        .filter(|system_hz| (16e6..=most_system_hz).contains(system_hz))
        .any(|hz| (hz / (hz / wanted_hz).round() / wanted_hz - 1.0).abs() <= 0.006)
}

#[test]
fn clocks_are_within_tolerance_and_the_pll_within_its_ranges() {
    for (board, oscillator_hz, most_system_hz, most_khz) in
        [("alchitry-cu", 100e6, 90e6, 37_000), ("upduino3", 12e6, 37e6, 33_000)]
    {
        for wanted_khz in (300..most_khz).step_by(97) {
            let text = replaced(
                SMALL_PANEL,
                &[
                    (
                        "{ min = \"8 MHz\", typ = \"9 MHz\", max = \"10 MHz\" }",
                        &format!("'{wanted_khz} kHz'"),
                    ),
                    ("_ns = 10", "_ns = 5"),
                ],
            );
            let Ok(plan) = solve(&panel(&text), &format!("board = '{board}'")) else {
                let is_in_gap = !can_be_made(oscillator_hz, most_system_hz, wanted_khz);
                assert!(is_in_gap, "{wanted_khz} kHz on {board}");
                continue;
            };
            let Port::Rgb(rgb) = &plan.port else { unreachable!() };
            let detector_hz = oscillator_hz / f64::from(plan.clock.divr + 1);
            let vco_hz = detector_hz * f64::from(plan.clock.divf + 1);
            let pll_hz = vco_hz / f64::from(1 << plan.clock.divq);
            assert!(
                (10e6..=133e6).contains(&detector_hz)
                    && (533e6..=1066e6).contains(&vco_hz)
                    && pll_hz >= 16e6
            );
            assert!(
                (pll_hz / f64::from(rgb.divider) / (f64::from(wanted_khz) * 1e3) - 1.0).abs()
                    <= 0.006,
                "{wanted_khz} kHz"
            );
        }
    }
}

#[test]
fn both_spellings_of_the_back_porch_give_the_same_timing() {
    let timing = |panel: &Panel| match plan(panel, "").port {
        Port::Rgb(rgb) => rgb.timing,
        Port::Bus(_) => unreachable!(),
    };
    let without =
        edited("amson-640x480", &[("back_porch_with_sync = 35", "back_porch_without_sync = 32")]);
    assert_eq!(timing(&without), timing(&load("amson-640x480")));
    let counted_twice = edited(
        "umsh-9392md",
        &[
            ("{ min = 1, max = 40 }", "20"),
            ("back_porch_with_sync = 46", "back_porch_without_sync = 46"),
        ],
    );
    assert!(
        plan(&counted_twice, "").warnings[0]
            .contains("does the back porch include the sync pulse?")
    );
}

#[test]
fn anything_outside_the_panels_limits_is_refused() {
    let slow = edited(
        "umsh-9392md",
        &[
            ("typ = 210", "typ = 354"),
            ("typ = 1056", "typ = 1200"),
            ("typ = 22,", "typ = 147,"),
            ("typ = 525", "typ = 650"),
        ],
    );
    refuses(&slow, "", &["test.toml", "1200 x 650", "42.6 Hz", "45 Hz"]);
    refuses(
        &edited("umsh-8253md", &[("min = 1, typ = 2, max = 227", "min = 1, typ = 200, max = 227")]),
        "",
        &["`rgb.vertical.total`", "285 to 399", "484"],
    );
    refuses(
        &edited("umsh-8253md", &[("typ = 41, max", "typ = 40, max")]),
        "",
        &["back_porch_with_sync", "43", "42"],
    );
    refuses(&load("umsh-8253md"), "clock = '16 MHz'", &["16 MHz", "15 MHz or less"]);
    refuses(&load("umsh-8253md"), "sync_mode = 'de'", &["needs a DE pin"]);
    refuses(&load("umsh-9392md"), "sample_edge = 'either'", &["8 ns of setup", "6.0 ns"]);
    refuses(&edited("umsh-7511md", &[("RESET 10", "RESET 0")]), "", &["RESET 0", "reset_low_ms"]);
}

#[test]
fn options_that_cannot_work_are_refused_with_the_reason() {
    refuses(&load("umsh-7511md"), "host = '8080-8'", &["straight to the panel"]);
    refuses(&load("umsh-7511md"), "fast_write = true; rotate = 90", &["along a row"]);
    refuses(
        &edited("umsh-7511md", &[("cycle_ns = 600", "cycle_ns = 1000")]),
        "host = 'serial'; bus = '8080-8'",
        &["--baud 3000000", "would fit"],
    );
    refuses(&load("umsh-8253md"), "bus = '8080-8'", &["--bus needs an MCU-bus panel"]);
    refuses(&load("umsh-8253md"), "tunable = true", &["--tunable needs --host"]);
    refuses(&load("umsh-8253md"), "host = 'serial'; store = 'sram'", &["has none"]);
    refuses(
        &load("umsh-8253md"),
        "host = 'serial'; scale = 2",
        &["needs 32768 bytes", "16384 short", "--scale 3 --store-depth 8 would fit"],
    );
    refuses(
        &load("umsh-8253md"),
        "board = 'icebreaker'",
        &["needs 29 pins", "24 free", "5 short", "--depth 18 would fit"],
    );
}

#[test]
fn frame_stores_are_as_large_as_each_board_allows() {
    let stores = |board: &str| {
        RGB_PANELS.map(|name| {
            let plan = built_in(name, &format!("board = '{board}'; host = 'serial'; depth = 16"));
            plan.store().map(|store| (store.width_px, store.height_px, store.depth.bits())).unwrap()
        })
    };
    assert_eq!(stores("alchitry-cu"), [(120, 68, 16), (128, 96, 8), (160, 96, 8)]);
    assert_eq!(stores("olimex-ice40hx8k-evb"), [(480, 272, 16), (640, 480, 8), (800, 480, 8)]);
    assert_eq!(stores("icebreaker"), [(480, 272, 8), (320, 240, 8), (400, 240, 8)]);
}

fn target(plan: &Plan, signal: &str) -> String {
    match &plan.wires.iter().find(|wire| wire.signal == signal).unwrap().target {
        Target::Fpga { header, .. } => header.clone(),
        tied => format!("{tied:?}"),
    }
}

#[test]
fn straps_unused_lines_and_spare_bits_are_all_in_the_wiring() {
    let straps = BUS_MODES.map(|mode| {
        ["IM2", "IM1", "IM0", "DB1"]
            .map(|signal| target(&built_in("umsh-7511md", &format!("bus = '{mode}'")), signal))
            .join(" ")
    });
    assert_eq!(
        straps,
        [
            "Ground Supply Ground A27",
            "Ground Supply Supply Ground",
            "Ground Ground Ground A27",
            "Ground Ground Supply Ground"
        ]
    );
    let narrow = built_in("umsh-8253md", "depth = 16");
    assert_eq!(
        ["R2", "R0", "G1", "G0"].map(|spare| target(&narrow, spare)),
        ["R7", "R5", "G7", "G6"].map(|top| target(&narrow, top))
    );
    assert_eq!(
        narrow.pads().iter().filter(|(net, _)| net.device == rgb_panel::DEVICE && net.mask() & rgb_panel::COLOR != 0).count(),
        16
    );
}

#[test]
fn the_users_pins_go_first_and_bad_ones_are_refused_by_name() {
    let panel = load("umsh-8253md");
    let chosen = plan(&panel, "[pins]; clk = 'a2'; HS = 'C11'");
    assert_eq!(["CLK", "R0", "HS"].map(|signal| target(&chosen, signal)), ["A2", "A3", "C11"]);
    assert!(chosen.warnings[0].contains("meter"));
    refuses(
        &panel,
        "[pins]; CLK = 'A2'; HS = 'A2'",
        &["tftgen.toml: `pins.HS`", "used twice; CLK has it"],
    );
    refuses(&panel, "[pins]; CLK = 'M1'", &["no such header pin", "ball M1 is header pin A2"]);
    refuses(&panel, "[pins]; CLK = 'D49'", &["reserves header pin D49", "an LED"]);
    refuses(&panel, "[pins]; CLKK = 'A2'", &["did you mean `CLK`"]);
    refuses(
        &panel,
        "board = 'olimex-ice40hx8k-evb'; host = '8080-8'; [pins]; HOST_WR = 'EXT1.22'",
        &["only be an output"],
    );
}
