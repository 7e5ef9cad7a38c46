use super::Desk;
use image::{Rgb, RgbImage};
use tftgen_tests::designs::assert_same;

#[test]
fn frames_follow_each_other_and_a_second_run_compiles_nothing() {
    let desk = Desk::small();
    desk.run("sim small.toml --frames 5 --vcd --out out");
    let frames = [0, 1, 2, 3, 4].map(|index| desk.picture(&format!("out/frame-00{index}.png")));
    assert_ne!(frames[0], frames[4], "the card stands still");
    let waves = desk.read("out/waves.vcd");
    assert!(waves.contains(" panel_clk ") && waves.matches('#').count() > 5 * 2 * 84 * 48);

    desk.write("out/frame-004.png", "the user's own");
    desk.fake_tool("c++", "exit 1");
    desk.run("sim small.toml --frames 2 --out out");
    assert_eq!(
        [0, 1, 2, 3, 4].map(|index| desk.path(&format!("out/frame-00{index}.png")).exists()),
        [true, true, false, false, true]
    );
}

#[test]
fn a_replay_draws_and_a_bad_one_is_refused_by_its_line() {
    let desk = Desk::small();
    let sim = "sim small.toml --host 8080-8 --replay draw.txt --out out";
    desk.write(
        "draw.txt",
        "# a corner\nc 11\nW 0,5\nC 3A\nD 55\nC 2C\nD F8 00 0x07 e0 # red, green\nC 29\n",
    );
    desk.run(sim);
    assert_eq!(desk.picture("out/frame-000.png").as_raw()[..9], [255, 0, 0, 0, 255, 0, 0, 0, 0]);
    for (text, words) in [
        ("C 11\n\nD 1F0\n", ["draw.txt, line 3", "0 to FF"]),
        ("X 1\n", ["line 1", "not C, D or W"]),
        ("C 11\nW 1e9\n", ["line 2", "60000"]),
    ] {
        desk.write("draw.txt", text);
        desk.refuses(sim, &words);
    }
    desk.write("draw.txt", "C 11\n");
    desk.refuses(sim, &["dark panel", "29 (display on)"]);
    assert_eq!(desk.json("out/report.json")["violations"].as_array().unwrap().len(), 1);
    desk.refuses("sim small.toml --replay draw.txt", &["--replay needs --host"]);
}

#[test]
fn a_replay_drops_checks_and_prints_what_it_reads() {
    let desk = Desk::small();
    let sim = "sim small.toml --host 8080-8 --replay read.txt --out out";
    desk.write("read.txt", "C 11\nC 29\nC D3\nR - 00 ? ?\nC 0A\nR - 9c\nC 0C\nr -, ?\n");
    assert!(desk.run(sim).starts_with("93 41\n66\nout"));
    for (text, words) in [
        ("C 11\nC 29\n# the ID\nC D3\nR - 00 94\n", ["replay: line 5", "value 3 is 93, not 94"]),
        ("C D3\nR - x\n", ["read.txt, line 2", "`?` prints it"]),
        ("R\n", ["line 1", "needs a value"]),
    ] {
        desk.write("read.txt", text);
        desk.refuses(sim, &words);
    }
}

#[test]
fn an_image_is_fitted_and_shown_without_a_host() {
    let desk = Desk::small();
    let color = |x: u32, y: u32| {
        Rgb([255 * (x % 2) as u8, 255 * u8::from(y < 7), [0, 132, 255][x as usize % 3]])
    };
    RgbImage::from_fn(20, 20, color).save(desk.path("square.png")).unwrap();
    desk.run("sim small.toml --image square.png --scale 2 --out out");
    let expected = RgbImage::from_fn(64, 40, |x, y| {
        if (12..52).contains(&x) { color(x / 2 - 6, y / 2) } else { Rgb([0; 3]) }
    });
    assert_same(&desk.picture("out/frame-000.png"), &expected, "the preloaded picture");

    RgbImage::from_pixel(640, 400, Rgb([100; 3])).save(desk.path("grey.bmp")).unwrap();
    desk.run("sim small.toml --image grey.bmp --store-depth 8 --out out");
    let mean = desk
        .picture("out/frame-000.png")
        .as_raw()
        .iter()
        .map(|&value| f64::from(value))
        .sum::<f64>()
        / (64.0 * 40.0 * 3.0);
    assert!((mean - 100.0).abs() < 1.0, "{mean}");
}
