//! Designs that make their own raster, against the same designs run alone in Icarus.

use super::Desk;
use image::{Rgb, RgbImage};
use std::path::Path;
use tftgen_constraints::internal::{board, source_pins};
use tftgen_constraints::{Board, Options, Panel, Plan};
use tftgen_sim::time::period_of;
use tftgen_sim::{Keys, Rig};
use tftgen_tests::designs::{self, SMALL_PANEL, assert_same};
use tftgen_tests::reference::rescale;
use tftgen_tools::{IVERILOG, VVP};

/// A folder with the designs of `tests/video`, and the small panel.
fn desk() -> Desk {
    let desk = Desk::small();
    for file in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("video")).unwrap() {
        let file = file.unwrap();
        desk.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    desk
}

/// How to run a design alone. The design's own signals say which pixels count, and not its syncs.
struct Alone {
    files: &'static [&'static str],
    /// It has `clock` and `reset`, and is called `it`.
    instance: &'static str,
    is_pixel: &'static str,
    /// Red, green and blue.
    color: &'static str,
    bits: [u32; 3],
    size_px: (u32, u32),
}

impl Alone {
    /// Its first frames.
    fn frames(&self, desk: &Desk, count: u32) -> Vec<RgbImage> {
        let Self { instance, is_pixel, color, bits, size_px: (width, height), .. } = *self;
        let bench = format!(
            "module bench; reg clock = 0, reset = 1; integer pixels = 0; {instance}
                initial begin repeat (256) #5 begin clock = 1; #5 clock = 0; end #1 reset = 0; forever begin
                    #1 if ({is_pixel}) begin $display(\"%0d %0d %0d\", {color}); pixels = pixels + 1; end
                    if (pixels == {}) $finish;
                    #1 clock = 1; #1 clock = 0; end end
            endmodule",
            count * width * height
        );
        desk.write("bench.v", bench);
        let arguments =
            [&["-g2012", "-s", "bench", "-o", "bench.vvp", "bench.v"], self.files].concat();
        IVERILOG.run(&desk.path(""), arguments).unwrap();
        let text = VVP.run(&desk.path(""), ["-n", "bench.vvp"]).unwrap();
        let codes = text.split_whitespace().map_while(|code| code.parse().ok());
        let bytes: Vec<u8> = codes
            .zip(bits.iter().cycle())
            .map(|(code, &bits)| rescale(code, bits, 8) as u8)
            .collect();
        assert_eq!(bytes.len() as u32, 3 * count * width * height, "Icarus gave unknown colours");
        let frames = bytes.chunks((3 * width * height) as usize);
        frames.map(|frame| RgbImage::from_raw(width, height, frame.to_vec()).unwrap()).collect()
    }
}

/// `picture`, times `up` and over `down`, in the middle of a black panel.
fn placed(picture: &RgbImage, (up, down): (u32, u32), (width, height): (u32, u32)) -> RgbImage {
    let scaled = RgbImage::from_fn(
        picture.width().div_ceil(down) * up,
        picture.height().div_ceil(down) * up,
        |x, y| *picture.get_pixel(x / up * down, y / up * down),
    );
    let mut panel = RgbImage::new(width, height);
    let [left, top] =
        [width - scaled.width(), height - scaled.height()].map(|spare| i64::from(spare / 2));
    image::imageops::replace(&mut panel, &scaled, left, top);
    panel
}

/// The frames in `out` must be `count` of the design's, in a row.
#[track_caller]
fn assert_shows(desk: &Desk, count: usize, expected: &[RgbImage]) {
    let shown = |index| desk.picture(&format!("out/frame-{index:03}.png"));
    let first = shown(0);
    let wrong =
        |frame: &RgbImage| frame.pixels().zip(first.pixels()).filter(|(a, b)| a != b).count();
    let start = (0..=expected.len() - count).min_by_key(|&start| wrong(&expected[start])).unwrap();
    for index in 0..count {
        assert_same(&shown(index), &expected[start + index], &format!("frame {index}"));
    }
}

#[test]
fn a_tiny_tapeout_design_is_right_on_all_four_panels() {
    let desk = desk();
    let alone = Alone {
        files: &["tiny_tapeout.v", "beam.v"],
        instance: "wire [7:0] o; tt_um_plaid it (.clk(clock), .rst_n(!reset), .ena(1'b1), .ui_in(8'd0), .uo_out(o));",
        is_pixel: "it.visible",
        color: "{o[0], o[4]}, {o[1], o[5]}, {o[2], o[6]}",
        bits: [2; 3],
        size_px: (640, 480),
    };
    let frames = alone.frames(&desk, 2);
    assert_ne!(frames[0], frames[1]);
    let sources = "--source tiny_tapeout.v --source beam.v";
    for (name, size_px, down, bits) in [
        ("umsh-8253md", (480, 272), 2, [8; 3]),
        ("umsh-9392md", (800, 480), 1, [8; 3]),
        ("amson-640x480", (640, 480), 1, [6; 3]),
        ("umsh-7511md", (128, 160), 5, [5, 6, 5]),
    ] {
        desk.run(&format!("sim {name} {sources} --dither none --frames 2 --out out"));
        let expected = [0, 1, 0].map(|index| {
            let mut frame = placed(&frames[index], (1, down), size_px);
            for (value, &bits) in frame.iter_mut().zip(bits.iter().cycle()) {
                *value = rescale(rescale((*value).into(), 8, bits), bits, 8) as u8;
            }
            frame
        });
        assert_shows(&desk, 2, &expected);
    }
    let told = desk.run(&format!("check umsh-8253md {sources}"));
    for words in
        ["tt_um_plaid", "uo_out[7]", "rst_n", "800x525", "640x480+143+35", "320x240", "ui_in[2]"]
    {
        assert!(told.contains(words), "`{words}` is not in: {told}");
    }
    assert!(!told.contains("ui_in[3]"), "an input that nothing reads has a pin: {told}");
}

#[test]
fn other_clocks_and_asynchronous_resets_are_right_in_the_bitstream() {
    let desk = desk();
    let alone = Alone {
        files: &["arcade.v"],
        instance: "wire [2:0] o; arcade it (.clk(clock), .reset(reset), .rgb(o));",
        is_pixel: "it.visible && it.half",
        color: "o[0], o[1], o[2]",
        bits: [1; 3],
        size_px: (57, 37),
    };
    let expected =
        Vec::from_iter(alone.frames(&desk, 20).iter().map(|frame| placed(frame, (1, 1), (64, 40))));
    desk.run("sim small.toml --board hx1k.toml --source arcade.v --bitstream --frames 3 --out out");
    assert_shows(&desk, 3, &expected);
    assert_eq!(desk.json("out/report.json")["clocks"].as_array().unwrap().len(), 1);
}

#[test]
fn a_design_with_only_de_is_enlarged_and_keeps_its_parameters() {
    let desk = desk();
    let alone = Alone {
        files: &["project_f.sv"],
        instance: "top_waves it (.clk_pix(clock), .sim_rst(reset), .btn_fire(1'b0));",
        is_pixel: "it.sdl_de",
        color: "it.sdl_r, it.sdl_g, it.sdl_b",
        bits: [8; 3],
        size_px: (29, 18),
    };
    let expected =
        Vec::from_iter(alone.frames(&desk, 20).iter().map(|frame| placed(frame, (2, 1), (64, 40))));
    desk.run("sim small.toml --source project_f.sv --frames 3 --out out");
    assert_shows(&desk, 3, &expected);
}

#[test]
fn the_module_below_a_pll_is_named_and_can_be_previewed() {
    let desk = desk();
    desk.refuses("check small.toml --source sipeed.v", &["sipeed.v:5", "Gowin_rPLL", "--top Bars"]);
    let alone = Alone {
        files: &["sipeed.v"],
        instance: "Bars it (.PixelClk(clock), .nRST(!reset));",
        is_pixel: "it.x >= 9 && it.x < 130 && it.y >= 3 && it.y < 80",
        color: "it.LCD_R, it.LCD_G, it.LCD_B",
        bits: [5, 6, 5],
        size_px: (121, 77),
    };
    desk.run("preview --panel small.toml --source sipeed.v --top Bars --out out");
    assert_shows(&desk, 1, &[placed(&alone.frames(&desk, 1)[0], (1, 2), (64, 40))]);
}

fn stripes(desk: &Desk, panel: &Panel) -> (Plan, Options) {
    let mut options = Options::default();
    options.source = vec![desk.path("nandland.v")];
    options.source_area = Some("40x30+7+4".to_owned());
    (Plan::solve(panel, &Board::load(Board::DEFAULT).unwrap(), &options).unwrap(), options)
}

#[test]
fn a_design_that_stops_gives_black_and_the_led_and_can_come_back() {
    let desk = desk();
    desk.refuses("check small.toml --source nandland.v", &["lit even between", "--source-area"]);
    desk.refuses(
        "check small.toml --source nandland.v --source-area 48x30+1+4",
        &["no room", "50 clocks"],
    );
    let alone = Alone {
        files: &["nandland.v"],
        instance: "Stripes_Top it (.i_Clk(clock && !reset), .i_Switch_1(1'b0));",
        is_pixel: "it.x >= 7 && it.x < 47 && it.y >= 4 && it.y < 34",
        color: "it.x[2:0], it.o_Grn_Video, it.o_Blu_Video",
        bits: [3; 3],
        size_px: (40, 30),
    };
    let expected = placed(&alone.frames(&desk, 1)[0], (1, 1), (64, 40));
    let (plan, _) = stripes(&desk, &designs::panel(SMALL_PANEL));
    let mut rig = designs::rig(&plan);
    let frame_while = |rig: &mut Rig, grounded| {
        rig.press(Keys { grounded, ..Keys::default() });
        rig.run_for(6 * period_of(plan.refresh_hz()));
        designs::frame(rig)
    };
    assert_same(&frame_while(&mut rig, 0), &expected, "the picture");
    assert!(!rig.is_led_on(board::UNDERRUN_LED));
    let stopped = frame_while(&mut rig, source_pins::INPUT.at(0).mask());
    assert!(stopped.pixels().all(|pixel| *pixel == Rgb([0; 3])));
    assert!(rig.is_led_on(board::UNDERRUN_LED));
    assert_same(&frame_while(&mut rig, 0), &expected, "the picture after the stop");
}

#[test]
fn a_slow_design_gets_a_lower_refresh_down_to_the_panels_least() {
    let (plan, options) = stripes(&desk(), &Panel::load("umsh-9392md").unwrap());
    let slowed = plan.slowed(&options, 28e6).unwrap();
    assert!((27e6..=28e6).contains(&slowed.clock.system_hz));
    assert!(slowed.warnings.iter().any(|warning| warning.contains("--clock")));
    // The datasheet's shortest line has 862 clocks, and 45 frames of 525 such lines take 20.4 MHz.
    let slowest = plan.slowed(&options, 20.9e6).unwrap();
    assert!(slowest.refresh_hz() >= 45.0 && slowest.clock.system_hz <= 20.9e6);
    assert!(plan.slowed(&options, 20.3e6).is_none());
}

#[test]
fn a_build_that_misses_timing_is_made_again_more_slowly() {
    let desk = desk();
    desk.write(
        "fast.toml",
        designs::replaced(
            SMALL_PANEL,
            &[("9 MHz", "80 MHz"), ("10 MHz", "80 MHz"), ("_ns = 10", "_ns = 1")],
        ),
    );
    desk.write("slow.v", desk.read("nandland.v").replace("= x[2:0];", "= {x, y[1:0]} / y;"));
    desk.run("build fast.toml --source slow.v --source-area 40x30+7+4 --out out");
    let clock = &desk.json("out/report.json")["clocks"][0];
    let [needed_hz, reached_hz] = ["needed_hz", "fmax_hz"].map(|key| clock[key].as_f64().unwrap());
    assert!(needed_hz < 64e6 && (0.75 * reached_hz..=reached_hz).contains(&needed_hz), "{clock}");
}

#[test]
fn doubts_and_mistakes_are_refused_with_the_ports() {
    let desk = desk();
    let check =
        |options: &str, words: &[&str]| desk.refuses(&format!("check small.toml {options}"), words);
    desk.write("odd.v", "module odd (input tick, output a, b, output [5:0] c);\nendmodule");
    check(
        "--source odd.v",
        &["odd.v:1", "`hsync`", "`red`", "tick", "a, b, c[5:0]", "--source-port"],
    );
    check("--source odd.v --source-port red=c[6:4]", &["no port `c[6:4]`"]);
    check("--source odd.v --source-port hsync=c", &["6 bits", "takes one"]);
    check("--source odd.v --source-port clock=a", &["no input `a`"]);
    desk.write("two.v", "module two (input clk, output hs, hsync, vs, r, g, b); endmodule");
    check("--source two.v", &["several ports that could be `hsync`", "hs and hsync"]);
    check("--source two.v --source arcade.v", &["`two`, `arcade`", "--top"]);
    check("--source two.v --top three", &["`three`", "`two`"]);
    check("--source arcade.v --source-latency 1", &["no --source-latency"]);
    check("--top two", &["needs --source"]);
    for option in [
        "--source-port pink=c",
        "--source-port red",
        "--source-area 640x480",
        "--source-area 0x1+0+0",
    ] {
        desk.command(&format!("check small.toml --source odd.v {option}")).assert().code(2);
    }
}

#[test]
fn syncs_that_never_come_or_never_settle_are_refused() {
    let desk = desk();
    desk.write(
        "restless.v",
        "module restless (input tick, reset, output a, b, output [5:0] c);
            reg [9:0] x, y; reg [2:0] frames;
            always @(posedge tick)
                if (!reset) {x, y, frames} <= 0;
                else if (x < 999) x <= x + 1;
                else if (y < 600 + frames) {x, y} <= {10'd0, y + 10'd1};
                else {x, y, frames} <= {20'd0, frames + 3'd1};
            assign {a, b, c} = {x < 9, y < 2, x[5:0]};
        endmodule",
    );
    let ports = ["hsync=a", "vsync=b", "red=c[5:4]", "green=c[3:2]", "blue=c[1],c[0]"];
    let check = format!(
        "check small.toml --source restless.v --source-port {}",
        ports.join(" --source-port ")
    );
    desk.refuses(&check, &["no pulses on `a`", "--source-port reset_n=reset"]);
    desk.refuses(&format!("{check} --source-port reset_n=reset"), &["never settles", "`b`"]);
}
