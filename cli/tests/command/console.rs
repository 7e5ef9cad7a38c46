//! What `check` says of `--console`, and what `tftgen console` does to the user's terminal.

use super::Desk;
use serde_json::{Value, json};
use serialport::{SerialPort, TTYPort};
use std::io::{Read, Write};
use std::process::Command;
use std::time::Duration;
use tftgen_fixtures::SMALL_PANEL;

const CONSOLE: &str = "--host serial --console";

fn checked(arguments: &str) -> Value {
    let report = Desk::new().run(&format!("check {arguments} {CONSOLE} --json"));
    serde_json::from_str::<Value>(&report).unwrap()["console"].clone()
}

#[test]
fn the_solver_picks_the_largest_font_that_gives_80x24() {
    for (arguments, expected) in [
        ("umsh-8253md", [80, 27, 6, 10, 0, 1]),
        ("amson-640x480", [80, 30, 8, 16, 0, 0]),
        ("umsh-9392md", [80, 24, 10, 20, 0, 0]),
        ("umsh-9392md --board icebreaker --depth 16", [80, 24, 10, 20, 0, 0]),
        // Diffusion's line buffer leaves too few block RAMs for the largest font.
        ("umsh-9392md --depth 18 --dither diffusion", [100, 30, 8, 16, 0, 0]),
        ("umsh-7511md", [25, 20, 5, 8, 1, 0]),
        ("umsh-7511md --rotate 90 --console-font 4x6", [40, 21, 4, 6, 0, 1]),
    ] {
        let console = checked(arguments);
        let keys = ["columns", "rows", "cell_width", "cell_height", "left", "top"];
        assert_eq!(json!(keys.map(|key| &console[key])), json!(expected), "{arguments}");
        assert_eq!(console["baud"], 115_200);
    }
}

#[test]
fn check_gives_the_command_and_the_highest_rate() {
    let (desk, most) = (Desk::new(), checked("umsh-8253md")["max_baud"].as_u64().unwrap());
    let text = desk.run(&format!("check umsh-8253md {CONSOLE} --baud {most}"));
    for words in ["80x27", &format!("{most} baud"), &format!("up to {most}")] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    let one_port = desk.run(&format!("check umsh-8253md {CONSOLE} --board upduino3"));
    assert!(
        text.contains("console --port /dev/ttyUSB1")
            && one_port.contains("console --port /dev/ttyUSB0")
    );
    let too_fast = format!("check umsh-8253md {CONSOLE} --baud {}", most + 1);
    desk.refuses(&too_fast, &["--baud", &format!("9600 to {most}")]);
}

#[test]
fn what_cannot_go_with_a_console_is_refused() {
    let desk = Desk::new();
    desk.refuses("check umsh-8253md --console", &["--console needs --host serial"]);
    desk.refuses("check umsh-8253md --console --host 8080-8", &["--console needs --host serial"]);
    desk.refuses("check umsh-8253md --host serial --console-newline", &["needs --console"]);
    for option in ["--tunable", "--portrait", "--scale 2", "--image a.png"] {
        desk.refuses(&format!("check umsh-8253md {CONSOLE} {option}"), &["no --console"]);
    }
    desk.write(
        "low.toml",
        SMALL_PANEL.replace("height = 40", "height = 7").replace("min = 44, ", ""),
    );
    desk.refuses(&format!("check low.toml {CONSOLE}"), &["no room", "5x8", "64x7"]);
    desk.write("wake.txt", "D 41\nC 11\n");
    desk.refuses(&format!("sim umsh-8253md {CONSOLE} --replay wake.txt"), &["wake.txt", "console"]);
}

#[test]
fn a_consoles_own_baud_rate_is_held_against_the_usb_chip() {
    let design = format!("check common-480x272 --board icesugar-rgblcd {CONSOLE}");
    assert!(!Desk::new().run(&design).contains("cannot make --baud"));
}

#[test]
fn the_users_terminal_is_raw_while_the_program_runs_and_then_as_it_was() {
    let desk = Desk::new();
    let [(mut line, port), (mut keys, terminal)] = [(); 2].map(|()| TTYPort::pair().unwrap());
    let (port, terminal) = ((port.name().unwrap(), port), (terminal.name().unwrap(), terminal));
    let stty = |word| Command::new("stty").args(["-F", &terminal.0, word]).output().unwrap().stdout;
    stty("sane");
    let before = stty("-g");
    let mut console = desk.process(&format!("console umsh-8253md --port {} -- sh -c", port.0));
    console.arg("trap 'printf stopped' INT; printf ready; while :; do read line; done");
    let mut console = console.stdin(std::fs::File::open(&terminal.0).unwrap()).spawn().unwrap();
    line.set_timeout(Duration::from_secs(240)).unwrap();
    let mut wait_for = |text: &str| {
        let (mut shown, mut byte) = (Vec::new(), [0]);
        while !shown.ends_with(text.as_bytes()) {
            line.read_exact(&mut byte).unwrap();
            shown.extend(byte);
        }
    };
    wait_for("ready");
    keys.write_all(b"\x03").unwrap();
    wait_for("stopped");
    desk.refuses(&format!("console umsh-8253md --port {} -- true", port.0), &["is in use"]);
    keys.write_all(b"\x1d\x1d\x1d").unwrap();
    assert!(console.wait().unwrap().success());
    assert_eq!(stty("-g"), before);
    for (rest, words) in [
        ("-- false", "`false` failed"),
        ("-- no-such-program", "cannot start `no-such-program`"),
        ("--host serial", "has no console"),
    ] {
        desk.refuses(&format!("console umsh-8253md --port {} {rest}", port.0), &[words]);
    }
}
