//! `sim --record`, and `preview --replay` held to `sim`.

use super::running::Running;
use super::{Desk, refused};
use image::{Rgb, RgbImage};
use rand::Rng;
use std::io::Write;
use tftgen_tests::designs::assert_same;
use tftgen_tests::panels::MODULE;
use tftgen_tests::seeded;

/// Seeded commands of every kind, with reads that are printed, for a frame of this size.
fn random_replay(data_bits: u32, (width_px, height_px): (u32, u32), commands: usize) -> String {
    let mut random = seeded(11);
    let mut text = String::from("C 3A\nD 55\nC F0\nD 03\nC 2C\n");
    let mut noise = {
        let mut random = seeded(12);
        move |count: u32| {
            let words = (0..count).map(|_| format!(" {:X}", random.gen_range(0..1 << data_bits)));
            format!("D{}\n", String::from_iter(words))
        }
    };
    // A dummy read may give anything. The designs with 8 bits are those whose registers have none, or zero.
    let dummy = if data_bits == 16 { " -" } else { "" };
    text += &noise(width_px * height_px * 16 / data_bits);
    for _ in 0..commands {
        let (first, count) = (random.gen_range(0..height_px), random.gen_range(1..40));
        let mut one_of = |opcodes: &[&'static str]| opcodes[random.gen_range(0..opcodes.len())];
        let reads = " ?".repeat(count as usize);
        text += &match one_of(&["window", "window", "write", "write", "read", "set", "register"]) {
            "window" => {
                format!("C {}\nD 0 {first:X} 0 {:X}\n", one_of(&["2A", "2B"]), first + count)
            }
            "write" => format!("C {}\n{}", one_of(&["2C", "3C"]), noise(5 * count)),
            "read" => format!("C {}\nR -{reads}\n", one_of(&["2E", "3E"])),
            "set" => format!("C {}\n{}", one_of(&["36", "36", "3A", "F0", "D9"]), noise(1)),
            _ => format!(
                "C {}\nR{dummy}{reads}\n",
                one_of(&["09", "0A", "0B", "0C", "9D", "A1", "D3"])
            ),
        };
    }
    // Half of a whole frame, and then a view that is scrolled, inverted and, on an SSD1963, flipped.
    text += &format!(
        "C 36\nD 00\nC 2A\nD 0 0 0 {:X}\nC 2B\nD 0 0 0 {:X}\nC 2C\n",
        width_px - 1,
        height_px - 1
    );
    text + &noise(width_px * height_px / 2)
        + "C 33\nD 0 2 0 9 0 0\nC 37\nD 0 5\nC 21\nC 36\nD 03\nC 11\nC 29\n"
}

#[test]
fn preview_gives_the_frames_and_the_answers_of_sim() {
    let desk = Desk::small();
    let pixel = "pixel = 'C 2A; D 00 {x} 00 {x}; C 2B; D 00 {y} 00 {y}; C 2C'";
    desk.write("module.toml", format!("{MODULE}{pixel}"));
    let designs = [
        ("small.toml --host spi", 8, (64, 40)),
        ("small.toml --host 8080-16 --controller ssd1963 --psram 2 --tear-free", 16, (64, 40)),
        (
            "small.toml --board olimex-ice40hx8k-evb --host 8080-16 --store-depth 8 --scale 3 --portrait --tear-free",
            16,
            (13, 21),
        ),
        ("module.toml --host serial --baud 1000000", 8, (16, 12)),
    ];
    for (design, data_bits, size_px) in designs {
        desk.write(
            "replay.txt",
            random_replay(data_bits, size_px, if size_px.0 == 16 { 25 } else { 200 }),
        );
        let [simulated, previewed] = ["sim", "preview"].map(|command| {
            let printed =
                desk.run(&format!("{command} {design} --replay replay.txt --out {command}"));
            let (answers, summary) = printed.trim_end().rsplit_once('\n').unwrap();
            assert_eq!(summary.contains("no timing was checked"), command == "preview");
            (answers.to_owned(), desk.picture(&format!("{command}/frame-000.png")))
        });
        assert_eq!(previewed.0, simulated.0, "{design}");
        assert_same(&previewed.1, &simulated.1, design);
    }
}

#[test]
fn preview_answers_a_stream_as_it_comes_over_the_splash_screen() {
    const STREAMED: &str = "preview small.toml --host spi --replay - --out out";
    let desk = Desk::small();
    let mut expected = RgbImage::from_pixel(64, 40, Rgb([0, 0, 255]));
    expected.save(desk.path("blue.png")).unwrap();
    let mut preview = Running::start(&mut desk.process(&format!("{STREAMED} --image blue.png")));
    let mut input = preview.child.stdin.take().unwrap();
    input.write_all(b"C 3A\nD 55\nW 50000\nC 2C\nD F8 00\nC 2E\nR - ? ? ? ? ? ?\n").unwrap();
    assert_eq!(preview.line(), "FC 00 00 00 00 FC");
    // A host that waits for a line of the scan gets there, and round again.
    for line in (0..48).chain(0..2) {
        input.write_all(b"C 45\nR - 00 ?\n").unwrap();
        assert_eq!(preview.line(), format!("{line:02X}"));
    }
    drop(input);
    assert_eq!(preview.finish(), [""; 0]);
    expected[(0, 0)] = Rgb([255, 0, 0]);
    assert_same(&desk.picture("out/frame-000.png"), &expected, "one pixel on the splash screen");

    refused(
        desk.command(STREAMED).write_stdin("C 11\nC 29\nC 0A\nR 08\n"),
        &["line 4", "9C, not 08"],
    );
    refused(desk.command(STREAMED).write_stdin("C 11\n"), &["dark", "29 (display on)"]);
    refused(desk.command(STREAMED).write_stdin("C 11\nX\n"), &["standard input, line 2"]);
    desk.refuses("preview small.toml --replay -", &["--replay needs --host"]);
    desk.refuses("preview umsh-8253md --host serial --console --replay -", &["--console"]);
    desk.command("preview blue.png --host spi").assert().code(2);
}

#[test]
fn record_writes_every_lit_frame_of_a_replay_in_order_and_then_the_usual_ones() {
    const REFRESH_MS: f64 = 0.448;
    let desk = Desk::small();
    // A line of pixels that grows by one in the time of each refresh.
    let steps = format!("D FF FF\nW {REFRESH_MS}\n").repeat(12);
    desk.write("replay.txt", format!("C 11\nC 29\nC 3A\nD 55\nW 4\nC 2C\n{steps}"));
    desk.run("sim small.toml --host 8080-8 --replay replay.txt --record --frames 2 --out out");
    let measured = &desk.json("out/report.json")["measured"];
    let lengths = (0..measured["frames"].as_u64().unwrap()).map(|number| {
        let frame = desk.picture(&format!("out/frame-{number:03}.png"));
        frame.pixels().filter(|pixel| pixel.0 == [255; 3]).count()
    });
    let lengths = Vec::from_iter(lengths);
    assert!(lengths.is_sorted() && lengths.starts_with(&[0]), "{lengths:?}");
    let growing = lengths.iter().copied().filter(|length| (1..12).contains(length));
    assert!(growing.eq(1..12), "{lengths:?}");
    // None is left out or written twice, up to the end of the run.
    let lit_ms = measured["simulated_ms"].as_f64().unwrap() - measured["lit_ms"].as_f64().unwrap();
    assert_eq!(lengths.len(), (lit_ms / REFRESH_MS) as usize);
    desk.command("sim small.toml --record").assert().code(2);
}

#[test]
fn a_run_with_no_set_end_counts_no_frames() {
    let desk = Desk::small();
    let mut sim = desk.process("sim small.toml --host 8080-8 --replay - --out out");
    let piped = std::process::Stdio::piped;
    let mut sim = sim.stdin(piped()).stdout(piped()).stderr(piped()).spawn().unwrap();
    sim.stdin.as_mut().unwrap().write_all(b"C 0A\nR - ?\n").unwrap();
    std::io::Read::read_exact(sim.stdout.as_mut().unwrap(), &mut [0; 3]).unwrap();
    // A line of progress is due every five seconds. The dark panel then makes the wait for a frame long.
    std::thread::sleep(std::time::Duration::from_millis(5100));
    let said = String::from_utf8(sim.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("dark panel") && !said.contains("of 1 frames"), "{said}");
}
