//! Bitstreams, unpacked and simulated at the balls that `wiring.csv` names.

use super::Desk;
use image::{Rgb, RgbImage};
use serde_json::{Value, json};
use tftgen_tests::designs::{BUS_MODES, assert_same, replaced};
use tftgen_tests::panels::small_with;
use tftgen_tests::reference::xor_picture;

fn signs_off(arguments: &str, expected: &RgbImage, deadline_ms: f64) -> Value {
    let desk = Desk::small();
    desk.run(&format!("sim {arguments} --pattern xor --dither none --bitstream --out ."));
    assert_same(&desk.picture("frame-000.png"), expected, arguments);
    let report = desk.json("report.json");
    assert_eq!(report["violations"], json!([]));
    assert!(report["measured"]["lit_ms"].as_f64().unwrap() < deadline_ms);
    assert!(
        report["pin_timing"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| row["margin_ns"].as_f64().unwrap() >= 0.0)
    );
    report
}

/// `intervals` are active, front, sync and back of each axis, from the datasheet.
fn rgb_signs_off(panel: &str, bits: u32, clock_hz: f64, intervals: [u32; 8]) {
    let report = signs_off(panel, &xor_picture(intervals[0], intervals[4], [bits; 3]), 400.0);
    for key in include_str!("../../released/5aed931/run-keys.txt").lines() {
        assert!(report.pointer(key).is_some(), "the released key {key} is gone");
    }
    let measured = &report["measured"];
    assert!((measured["pixel_clock_hz"].as_f64().unwrap() / clock_hz - 1.0).abs() <= 0.006);
    assert_eq!(
        measured["timing"].as_object().unwrap().values().cloned().collect::<Value>(),
        json!(intervals)
    );
}

#[test]
fn the_4_3_inch_panel() {
    rgb_signs_off("umsh-8253md", 8, 9e6, [480, 2, 41, 2, 272, 2, 10, 2]);
}

#[test]
fn the_5_7_inch_panel() {
    rgb_signs_off("amson-640x480", 6, 25.175e6, [640, 16, 30, 114, 480, 10, 3, 32]);
}

#[test]
fn the_7_inch_panel() {
    rgb_signs_off("umsh-9392md", 8, 33.3e6, [800, 210, 20, 26, 480, 22, 10, 13]);
}

#[test]
fn the_bus_panel_in_all_four_modes() {
    let boards = ["alchitry-cu", "hx1k.toml", "hx1k.toml", "hx1k.toml"];
    for (mode, board) in BUS_MODES.into_iter().zip(boards) {
        let report = signs_off(
            &format!("umsh-7511md --bus {mode} --board {board}"),
            &xor_picture(128, 160, [5, 6, 5]),
            600.0,
        );
        assert!(report["measured"]["simulated_ms"].as_f64().unwrap() < 600.0);
    }
}

#[test]
fn a_serial_panel_that_needs_spi_first() {
    let desk = Desk::small();
    // Over 2000 words, so that the script fills all the block RAM that the solver sets aside.
    let gamma: String = (0..2000).map(|index| format!(" {:X}", index * 37 % 256)).collect();
    let spi = format!(
        "[rgb.spi]\nclock = '5 MHz'\nstart = 'RESET 1; W 5; C E0; D{gamma}; C 11; W 5; C 29'"
    );
    desk.write("spi.toml", small_with("serial = ['rgb', 'gbr']\nhidden_left = 5", &spi));
    desk.run("sim spi.toml --board hx1k.toml --pattern xor --bitstream --out .");
    assert_same(&desk.picture("frame-000.png"), &xor_picture(64, 40, [8; 3]), "SPI first");
    assert!(desk.json("report.json")["block_rams"].as_u64().unwrap() <= 10);
}

#[test]
fn a_host_bridge_with_sram() {
    let desk = Desk::small();
    desk.write(
        "draw.txt",
        "C 11\nC 29\nC 3A\nD 55\nC 2A\nD 0 3 0 4\nC 2B\nD 0 9 0 9\nC 2C\nD F800 001F\n",
    );
    desk.run("sim small.toml --board olimex-ice40hx8k-evb --host 8080-16 --replay draw.txt --bitstream --out .");
    let mut expected = RgbImage::new(64, 40);
    expected.put_pixel(3, 9, Rgb([255, 0, 0]));
    expected.put_pixel(4, 9, Rgb([0, 0, 255]));
    assert_same(&desk.picture("frame-000.png"), &expected, "the replay");
    let report = desk.json("report.json");
    let interfaces: Vec<&Value> =
        report["pin_timing"].as_array().unwrap().iter().map(|row| &row["interface"]).collect();
    assert!(["panel", "sram", "host"].iter().all(|name| interfaces.contains(&&json!(name))));
}

#[test]
fn two_swapped_pins_and_a_wrong_pll_setting_fail() {
    let desk = Desk::small();
    desk.run("build small.toml --board hx1k.toml --pattern xor --out built");
    let wiring = desk.read("built/wiring.csv");
    let findings = ["picture: ", "(1, 0) is [2, 0, 1], not [1, 0, 1]", "PLL setting"];
    desk.write(
        "built/wiring.csv",
        replaced(&wiring, &[("R0,P1,1,", "R0,P2,2,"), ("R1,P2,2,", "R1,P1,1,")]),
    );
    desk.refuses(
        "sim small.toml --board hx1k.toml --pattern xor --clock 9.5MHz --bitstream --built built",
        &findings,
    );
    desk.write("built/wiring.csv", replaced(&wiring, &[("R0,P1,1,", "R0,P122,122,")]));
    desk.refuses(
        "sim small.toml --board hx1k.toml --pattern xor --bitstream --built built",
        &["wiring: panel R0 is on ball 122"],
    );
}
