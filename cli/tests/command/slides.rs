//! Where the solver keeps `--image`, and the slide shows that it refuses.

use super::Desk;
use image::{Rgb, RgbImage};
use serde_json::{Value, json};
use tftgen_constraints::Board;
use tftgen_fixtures::{SMALL_PANEL, replaced};

fn desk() -> Desk {
    let desk = Desk::new();
    RgbImage::from_pixel(8, 5, Rgb([255, 0, 255])).save(desk.path("a.png")).unwrap();
    desk
}

/// The frame store, and all the warnings.
fn checked(desk: &Desk, arguments: &str) -> (Value, String) {
    let text = desk.run(&format!("check {arguments} --image a.png --json"));
    let report: Value = serde_json::from_str(&text).unwrap();
    let store = &report["frame_store"];
    (json!([store["memory"], store["width"], store["height"]]), report["warnings"].to_string())
}

#[test]
fn a_picture_comes_from_the_flash_unless_a_frame_store_is_asked_for() {
    let desk = desk();
    for board in ["alchitry-cu", "alchitry-cu-v2", "olimex-ice40hx8k-evb"] {
        assert_eq!(
            checked(&desk, &format!("umsh-9392md --board {board}")).0,
            json!(["flash", 800, 480])
        );
    }
    for board in ["icebreaker", "upduino3"] {
        let store = checked(&desk, &format!("umsh-8253md --depth 18 --board {board}")).0;
        assert_eq!(store, json!(["flash", 480, 272]));
    }
    for option in ["--store block-ram", "--scale 5", "--store-depth 8"] {
        assert_eq!(
            checked(&desk, &format!("umsh-9392md {option}")).0,
            json!(["block-ram", 160, 96])
        );
    }
    // 15 ns, less 8 for the flash, 5 for the pads and 1.5 for the tracks.
    let text = desk.run("check umsh-9392md --board alchitry-cu-v2 --image a.png");
    let line = text.lines().find(|line| line.contains("flash read data")).unwrap();
    assert!(line.ends_with("needs 8, allowance 6.725, margin 0.3"), "{line}");
}

#[test]
fn a_picture_that_cannot_come_from_the_flash_falls_back_and_a_show_is_refused() {
    let desk = desk();
    let cu = Board::built_in_text("alchitry-cu").unwrap();
    desk.write("slow.toml", replaced(cu, &[("valid_ns = 6", "valid_ns = 9")]));
    let (before, rest) = cu.split_once("[flash]").unwrap();
    desk.write("none.toml", before.to_owned() + &rest[rest.find("\n[").unwrap()..]);
    let hurried = [
        ("min = 44, typ = 48", "min = 41, typ = 41"),
        ("typ = 2, max = 6", "typ = 1, max = 6"),
        ("typ = 3, max = 10", "typ = 0, max = 10"),
    ];
    desk.write("hurried.toml", replaced(SMALL_PANEL, &hurried));
    for (design, reason) in [
        ("amson-640x480 --board upduino3", "37 MHz"),
        ("umsh-9392md --board slow.toml", "with its flash"),
        ("umsh-9392md --board none.toml", "no [flash] table"),
        ("hurried.toml", "longer porches"),
    ] {
        let (store, warnings) = checked(&desk, design);
        assert!(
            store[0] == "block-ram" && warnings.contains("falls back") && warnings.contains(reason),
            "{design}: {warnings}"
        );
        desk.refuses(&format!("check {design} --image a.png --image a.png"), &[reason]);
    }
}

#[test]
fn a_host_keeps_its_frame_unless_another_memory_is_asked_for() {
    let desk = desk();
    let olimex = "umsh-8253md --board olimex-ice40hx8k-evb --host 8080-8";
    let (store, warnings) = checked(&desk, olimex);
    assert!(store == json!(["block-ram", 120, 68]) && warnings.contains("--store sram"));
    assert_eq!(checked(&desk, &format!("{olimex} --store sram")).0, json!(["sram", 480, 272]));

    let upduino = "umsh-8253md --board upduino3 --host serial";
    let (store, warnings) = checked(&desk, upduino);
    assert!(store[0] == "block-ram" && warnings.contains("serial port shares"));
    desk.refuses(&format!("check {upduino} --image a.png --store spram"), &["serial port shares"]);
}

#[test]
fn a_show_that_cannot_be_is_refused_before_anything_is_written() {
    let desk = desk();
    let build =
        |count, more: &str| format!("build umsh-9392md {}{more}", "--image a.png ".repeat(count));
    desk.run(&build(20, "").replace("build", "check"));
    desk.refuses(&build(21, ""), &["21 times", "20 pictures fit"]);
    desk.refuses(&build(2, "--host serial"), &["2 times", "no --host"]);
    desk.refuses(&build(1, "--slide-seconds 2"), &["--slide-seconds needs"]);
    desk.refuses(&build(2, "--image missing.png"), &["missing.png"]);
    for seconds in ["0", "nan", "1e9", "soon"] {
        desk.command(&build(2, &format!("--slide-seconds {seconds}"))).assert().code(2);
    }
    assert!(!desk.path("out").exists());
}

#[test]
fn a_project_lists_its_pictures_and_the_command_line_replaces_them() {
    let desk = desk();
    desk.run("init umsh-8253md --image a.png --image a.png --image a.png --slide-seconds 0.25");
    let shown = |arguments: &str| {
        let report: Value =
            serde_json::from_str(&desk.run(&format!("check --json {arguments}"))).unwrap();
        json!([report["frame_store"]["pictures"], report["frame_store"]["frames_each"]])
    };
    assert_eq!(shown(""), json!([3, 15]));
    assert_eq!(shown("--image a.png --image a.png"), json!([2, 15]));
    assert_eq!(shown("--image a.png")[0], 1);
    assert_eq!(shown("--pattern bars"), json!([null, null]));
}
