//! Other programs as the host: through standard input, and through a serial device.

use super::running::Running;
use super::{Desk, refused};
use image::{Rgb, RgbImage};
use std::io::Write;
use std::process::Command;
use tftgen_tests::designs::assert_same;
use tftgen_tests::reference::{nearest, xor};

const STREAMED: &str = "sim small.toml --host 8080-8 --replay - --out out";

#[test]
fn a_stream_is_answered_as_it_comes_and_with_nothing_else() {
    let desk = Desk::small();
    let mut sim = Running::start(&mut desk.process(STREAMED));
    let mut input = sim.child.stdin.take().unwrap();
    input.write_all(b"C D3\r\nR - 00 ? ?\r\nC 11\nC 3").unwrap();
    assert_eq!(sim.line(), "93 41");
    input.write_all(b"A\nD 55\nC 0C\nR - ?\n").unwrap();
    assert_eq!(sim.line(), "55");
    input.write_all(b"C 2C\nD F8 00\nC 29").unwrap();
    drop(input);
    assert_eq!(sim.finish(), [""; 0]);
    assert_eq!(desk.picture("out/frame-000.png").as_raw()[..6], [255, 0, 0, 0, 0, 0]);

    refused(desk.command(STREAMED).write_stdin("C 11\n\nD 1F0\n"), &["standard input, line 3"]);
    refused(desk.command(STREAMED).write_stdin("C 11\nC 29\nC D3\nR - 01\n"), &["line 4"]);
    refused(desk.command(STREAMED).write_stdin(vec![b'0'; 17 << 20]), &["a line of more than"]);
    desk.refuses("sim small.toml --replay -", &["--replay needs --host"]);
}

#[test]
fn the_c_example_draws_and_reads_back() {
    let desk = Desk::small();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../cli/examples/firmware.c");
    let flags = ["-std=c99", "-Wall", "-Werror", source, "-o"];
    Running::start(Command::new("cc").args(flags).arg(desk.path("firmware"))).finish();
    let mut firmware = Command::new(desk.path("firmware"));
    firmware.arg(env!("CARGO_BIN_EXE_tftgen-under-test")).args(STREAMED.split(' '));
    let printed = Running::start(firmware.current_dir(desk.path(""))).finish();
    assert_eq!(
        Vec::from_iter(printed.iter().filter_map(|line| line.rsplit(' ').next())),
        ["F800", "07E0", "001F"]
    );
    let expected = RgbImage::from_fn(64, 40, |x, y| {
        let covers = |square: &u32| {
            x.wrapping_sub(4 + 16 * square) < 24 && y.wrapping_sub(4 + 4 * square) < 24
        };
        let topmost = (0..3).rev().find(covers);
        Rgb([0, 1, 2].map(|channel| 255 * u8::from(topmost == Some(channel))))
    });
    assert_same(&desk.picture("out/frame-000.png"), &expected, "the three squares");
}

#[test]
fn a_long_stream_takes_no_more_memory_than_a_short_one() {
    let desk = Desk::small();
    let mut sim = Running::start(&mut desk.process(STREAMED));
    let mut input = sim.child.stdin.take().unwrap();
    let line = format!("D{} # {}\n", " 5A".repeat(64), "padding ".repeat(100));
    let mut peak_kib_after = |lines: usize| {
        let steps = ["C 11\nC 29\nC 2C\n", &line.repeat(lines), "C 0A\nR - ?\n"].concat();
        input.write_all(steps.as_bytes()).unwrap();
        sim.line();
        let status = std::fs::read_to_string(format!("/proc/{}/status", sim.child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        peak.trim_end_matches("kB").trim().parse::<u32>().unwrap()
    };
    // The second is 10 MB of text, and 640 000 steps.
    let (short_kib, long_kib) = (peak_kib_after(500), peak_kib_after(10_000));
    assert!(long_kib < short_kib + 1024, "from {short_kib} to {long_kib} KiB");
}

#[test]
fn send_draws_through_the_pty_and_ctrl_c_writes_the_frame() {
    let desk = Desk::small();
    let picture = RgbImage::from_fn(64, 40, |x, y| nearest(xor(5 * x, 7 * y), [5, 6, 5]));
    picture.save(desk.path("picture.png")).unwrap();
    let sim = Running::start(&mut desk.process("sim small.toml --host serial --pty --out out"));
    let device = sim.line();
    desk.run(&format!("send picture.png --timeout 60 --port {device}"));
    // A second program, whose bytes are still waiting when the run is ended: a white first pixel.
    std::fs::write(&device, b"\xC0\x2A\0\0\0\0\xC0\x2B\0\0\0\0\xC0\x2C\xFF\xFF").unwrap();
    sim.signal("INT");
    sim.finish();
    let mut expected = picture;
    expected.put_pixel(0, 0, Rgb([255; 3]));
    assert_same(&desk.picture("out/frame-000.png"), &expected, "what was sent");
    desk.refuses("sim small.toml --host 8080-8 --pty", &["--pty needs --host serial"]);
}
