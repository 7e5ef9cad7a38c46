//! The user's own Verilog.

use super::{Desk, refused};
use image::{Rgb, RgbImage};
use tftgen_tests::designs::assert_same;

/// Two steps of latency, a table, an include, a second file, state, and pins of all three kinds.
const PICTURE: &str = r#"`include "my defines.vh"
module picture #(parameter WIDTH = 1, HEIGHT = 1) (
    input clock, reset, enable,
    input [11:0] x, y,
    input [15:0] frame,
    input [2:1] keys,
    output done,
    inout sda,
    output logic [23:0] color
);
    logic [7:0] red, row, pixels;
    logic is_right_half;
    rom rom (.clock, .enable, .address(x + y), .word(red));
    always_ff @(posedge clock)
        if (reset) pixels <= 0;
        else if (enable) begin
            pixels <= pixels + 1;
            row <= y + HEIGHT + `OFFSET;
            is_right_half <= $signed({1'b0, x}) - WIDTH / 2 >= 0;
            color <= {red, row, is_right_half, keys, sda, pixels[3:0]};
        end
    assign done = frame[0];
    assign sda = keys[1] ? 1'bz : 1'b0;
endmodule
"#;
const ROM: &str = r#"module rom (input clock, enable, input [7:0] address, output reg [7:0] word);
    reg [7:0] words [0:255];
    initial $readmemh("my table.hex", words);
    always @(posedge clock) if (enable) word <= words[address];
endmodule
"#;
const PROJECT: &str = "format = 1\npanel = '../small.toml'\nboard = '../hx1k.toml'\nsource = ['picture.sv', 'lib/rom.v']\n\
                       source_latency = 2\n[pins]\n'keys[2]' = 'P122'\n";

fn write_table(desk: &Desk, factor: u32) {
    let words: String = (0..256).map(|index| format!("{:02x}\n", index * factor % 256)).collect();
    desk.write("my design/lib/my table.hex", words);
}

fn desk() -> Desk {
    let desk = Desk::small();
    desk.write("my design/picture.sv", PICTURE);
    // As Windows saves it.
    desk.write("my design/lib/rom.v", format!("\u{feff}{}", ROM.replace('\n', "\r\n")));
    desk.write("my design/my defines.vh", "`define OFFSET 7\n");
    desk.write("my design/tftgen.toml", PROJECT);
    write_table(&desk, 37);
    desk
}

/// A frame has a multiple of 16 pixels, so the count of enabled clocks is the same in each.
fn expected(factor: u32, offset: u32) -> RgbImage {
    RgbImage::from_fn(64, 40, |x, y| {
        let blue = u32::from(x >= 32) << 7 | 0x70 | ((64 * y + x + 1) % 16);
        Rgb([(x + y) * factor, y + 40 + offset, blue].map(|value| value as u8))
    })
}

#[test]
fn a_source_with_latency_and_a_table_is_right_in_its_bitstream() {
    let desk = desk();
    let mut sim = desk.command("sim --bitstream --frames 2 --out out --project");
    sim.arg("my design/tftgen.toml").assert().success();
    for frame in ["out/frame-000.png", "out/frame-001.png"] {
        assert_same(&desk.picture(frame), &expected(37, 7), frame);
    }
    let wiring = desk.read("out/wiring.csv");
    let own: Vec<Vec<&str>> = (wiring.lines().filter(|row| row.starts_with("source,")))
        .map(|row| row.split(',').collect())
        .collect();
    let signals = Vec::from_iter(own.iter().map(|row| row[2]));
    assert_eq!(signals, ["keys[1]", "keys[2]", "done", "sda", "SOURCE_GND"]);
    assert_eq!(own[1][3], "P122");
    assert!(!desk.read("out/top.v").contains("my design"), "the build depends on its folder");
}

#[test]
fn a_preview_follows_edits_to_a_table_and_an_include() {
    let desk = desk();
    let preview = |factor, offset| {
        desk.command("preview --frames 2").current_dir(desk.path("my design")).assert().success();
        let shown = desk.picture("my design/out/preview/frame-001.png");
        assert_same(&shown, &expected(factor, offset), "the preview");
    };
    preview(37, 7);
    write_table(&desk, 5);
    preview(5, 7);
    desk.write("my design/my defines.vh", "`define OFFSET 9\n");
    preview(5, 9);
}

#[test]
fn a_bare_module_counts_frames_on_a_turned_bus_panel() {
    let desk = Desk::new();
    // Full and no brightness come through any depth as they are.
    desk.write(
        "bare.v",
        "module picture #(parameter WIDTH = 1) (input [11:0] x, y, input [15:0] frame, output [23:0] color);
            wire bit = frame[0];
            assign color = {{8{x == WIDTH - 1}}, {8{x[0] ^ y[1]}}, {8{bit}}};
        endmodule",
    );
    desk.run("sim umsh-7511md --source bare.v --rotate 90 --frames 2 --out out");
    let frames = ["out/frame-000.png", "out/frame-001.png"].map(|name| desk.picture(name));
    let is_odd = frames[0].get_pixel(0, 0)[2] == 255;
    for (shown, is_odd) in frames.iter().zip([is_odd, !is_odd]) {
        let upright = RgbImage::from_fn(160, 128, |x, y| {
            Rgb([x == 159, (x ^ y >> 1) & 1 == 1, is_odd].map(|is_on| 255 * u8::from(is_on)))
        });
        assert_same(shown, &image::imageops::rotate90(&upright), "the turned picture");
    }
}

#[test]
fn mistakes_are_refused_at_the_users_own_line() {
    let desk = Desk::new();
    let head =
        "// mine\nmodule picture (input clock, input [11:0] x,\n  output reg [23:0] color);\n";
    for (body, words) in [
        ("always @* color = x\nendmodule", ["rtl/it.v:5", "syntax error"]),
        ("always @* color = x;\n", ["rtl/it.v:4", "end of file"]),
        ("sprite s ();\nendmodule", ["rtl/it.v:4", "no module `sprite`"]),
        ("`include \"lost.vh\"\nendmodule", ["rtl/it.v:4", "lost.vh"]),
        ("reg t [0:1];\ninitial $readmemh(\"t.hex\", t);\nendmodule", ["rtl/it.v:5", "t.hex"]),
        ("always @(posedge clock) color <= x;\nendmodule", ["rtl/it.v:2", "no `enable`"]),
        ("always @* if (x[0]) color = x;\nendmodule", ["rtl/it.v:4", "latch"]),
        (
            "always @* color = x + 1;\nalways @* color = ~x;\nendmodule",
            ["rtl/it.v:", "another place"],
        ),
        ("wire [7:0] n = n + x;\nalways @* color = n;\nendmodule", ["rtl/it.v:4", "feeds itself"]),
    ] {
        desk.write("rtl/it.v", [head, body].concat());
        desk.refuses("check umsh-8253md --source rtl/it.v", &words);
    }
    for (text, words) in [
        ("\nmodule top; endmodule", ["it.v:2", "no module `picture`"]),
        ("module picture (input [11:0] x); endmodule", ["it.v:1", "output [23:0] color"]),
        (
            "module picture (\ninput [9:0] x,\noutput [23:0] color); endmodule",
            ["it.v:2", "width 12"],
        ),
        (
            "module picture (\ninput [24:0] k,\noutput [23:0] color); endmodule",
            ["it.v:2", "24 inputs"],
        ),
        (
            "module picture (input clk,\noutput reg [23:0] color);\nalways @(posedge clk) color <= ~color; endmodule",
            ["it.v:3", "call it `clock`"],
        ),
    ] {
        desk.write("it.v", text);
        desk.refuses("check umsh-8253md --source it.v", &words);
    }
    // A word that feeds its own other bits is no loop, and a name that is never declared is only style.
    desk.write(
        "it.v",
        "module picture (input [11:0] x, output [23:0] color);\nassign typo = 1;\n\
         assign color = {color[22:0] & {23{x[1]}}, x[0]};\nendmodule",
    );
    assert!(desk.run("check umsh-8253md --source it.v").contains("it.v:2: Identifier `typo`"));
    desk.refuses(
        "check umsh-8253md --source it.v --source-latency 1",
        &["no `enable`", "make it 0"],
    );
    desk.refuses("check umsh-8253md --source it.v --source-latency 64", &["0 to 63"]);
    desk.refuses("check umsh-8253md --source it.v --host serial", &["--source needs"]);
    desk.refuses("check umsh-8253md --source-latency 1", &["needs --source"]);
    desk.refuses("check umsh-8253md --source gone.v", &["gone.v"]);
}

#[test]
fn what_would_show_another_picture_than_was_meant_is_warned_of() {
    let desk = Desk::new();
    desk.write("t.hex", "1 2 3\n");
    let head =
        "module picture (input clock, enable, input [11:0] x, Y,\noutput reg [23:0] color);\n";
    let table = "initial $readmemh(\"t.hex\", t);\nalways @* color = t[{Y, x}];";
    for (body, words) in [
        (format!("reg [7:0] t [0:3];\n{table}"), "it.v:3: `t` is given 3 of its 4 words"),
        (format!("reg [7:0] t [0:2];\ninitial t[0] = 0;\n{table}"), "it.v:4: Yosys lets this"),
        (
            format!("reg [23:0] t [0:5999];\n{table}"),
            "144000 bits, and the hx8k's block RAM 131072",
        ),
        ("wire [23:0] colour = x;".into(), "it.v:2: nothing drives `color`"),
        ("always @(negedge clock) color <= x;".into(), "it.v:3: `x`, `y` and `enable` are for"),
        (String::new(), "it.v:1: `Y` becomes a header pin; the input that tftgen drives is `y`"),
    ] {
        desk.write("it.v", format!("{head}{body}\nendmodule"));
        let text = desk.run("check umsh-8253md --source it.v");
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_short_table_beside_another_source_is_found_and_ends_in_zeros_in_the_bitstream() {
    let desk = Desk::small();
    desk.write("top/data/t.hex", "11 22\n");
    desk.write(
        "top/picture.v",
        "module picture (input [11:0] x, output [23:0] color);
            rom #(\"data/t.hex\") rom (x[1:0], color);
        endmodule",
    );
    desk.write(
        "lib/rom.v",
        "module rom #(parameter FILE = \"\") (input [1:0] address, output [23:0] word);
            reg [23:0] words [0:3];
            initial $readmemh(FILE, words);
            assign word = words[address];
        endmodule",
    );
    desk.run("sim small.toml --board hx1k.toml --source top/picture.v --source lib/rom.v --bitstream --out out");
    let blue = |x: u32, _| Rgb([0, 0, [0x11, 0x22, 0, 0][x as usize % 4]]);
    assert_same(&desk.picture("out/frame-000.png"), &RgbImage::from_fn(64, 40, blue), "the table");
}

#[test]
fn missed_timing_names_the_slow_line() {
    let desk = Desk::new();
    desk.write(
        "slow.v",
        "module picture (input [11:0] x, y, output [23:0] color);\n\n\
         assign color = {x[9:0] / y[9:0]};\nendmodule",
    );
    let mut build = desk.command("build umsh-9392md --source slow.v");
    refused(&mut build, &["timing is missed", "slow.v:3", "--source-latency"]);
    assert!(!desk.path("out/build/top.bin").exists());
}

#[test]
fn init_writes_a_starter_but_never_over_a_file() {
    let desk = Desk::new();
    desk.refuses("init no-such-panel --source rtl/picture.v", &["no-such-panel"]);
    assert!(!desk.path("rtl/picture.v").exists());
    desk.run("init --source rtl/picture.v");
    assert!(!desk.run("check").contains("picture.v"), "the starter draws a warning");
    assert!(desk.run("check --source-latency 2").contains("passes 3 registers"));

    let own = "module picture (output [23:0] color); assign color = 0; endmodule";
    desk.write("rtl/picture.v", own);
    std::fs::remove_file(desk.path("tftgen.toml")).unwrap();
    desk.run("init --source rtl/picture.v");
    assert_eq!(desk.read("rtl/picture.v"), own);
    assert!(desk.read("tftgen.toml").contains("# source_latency"));
}
