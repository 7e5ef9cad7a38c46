//! Compiled models: their cache, and the rewriting of their C++.

use super::{Desk, refused};
use std::fs::File;
use std::time::{Duration, SystemTime};

#[test]
fn the_cache_drops_what_was_used_longest_ago_and_nothing_of_the_users() {
    let desk = Desk::new();
    let model = |digit: &str| format!("cache/{}.so", digit.repeat(32));
    let names = [model("a"), model("b"), model("c"), "cache/mine.so".to_owned()];
    for (days, name) in (1..).zip(&names) {
        // They are holes, and take no room on the disk.
        desk.write(name, "");
        let file = File::options().write(true).open(desk.path(name)).unwrap();
        file.set_len(150 << 20).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(days * 24 * 3600)).unwrap();
    }
    image::RgbImage::new(8, 8).save(desk.path("black.png")).unwrap();
    let preview = |limit_mib: &str| {
        let mut command = desk.command("preview black.png --depth 24");
        command.env("TFTGEN_CACHE", desk.path("cache")).env("TFTGEN_CACHE_MIB", limit_mib);
        command
    };
    let kept = || names.each_ref().map(|name| desk.path(name).exists());
    preview("400").assert().success();
    assert_eq!(kept(), [true, true, false, true]);
    desk.fake_tool("c++", "exit 1");
    preview("").assert().success();
    assert_eq!(kept(), [true, false, false, true]);
    refused(&mut preview("lots"), &["TFTGEN_CACHE_MIB", "lots"]);
}

/// Registers of every size that the rewriting treats apart, a shift across words, and an array.
const CLOCKED_PICTURE: &str = "
module picture (input clock, enable, input [11:0] x, y, output reg [23:0] color);
    reg [6:0] narrow = 1;
    reg [14:0] middle = 1;
    reg [99:0] wide = 1, shifted = 0;
    reg [7:0] words [0:15];
    always @(posedge clock) if (enable) begin
        narrow <= narrow + x[6:0] + 7'd113;
        middle <= middle * 15'd77 - narrow;
        wide <= {wide[98:0], wide[99] ^ wide[62] ^ middle[14]};
        shifted <= wide << narrow;
        words[y[3:0]] <= ~middle[10:3];
        color <= {shifted[99:92] ^ shifted[35:28], words[x[3:0]], ~narrow, middle[14]};
    end
endmodule";

/// Draws, and reads the design's description and the pixels back.
const TRAFFIC: &str = "W 5\nC 11\nC 29\nC 3A\nD 55\nC 2C\nD F8 00 07 E0 12 34 AB CD\n\
                       C 9D\nR ? ? ? ? ? ? ? ? ? ? ?\nC 2E\nR ? ? ? ? ? ? ?\n";

#[test]
fn plain_and_rewritten_models_give_the_same_waveforms() {
    let desk = Desk::small();
    desk.write("picture.v", CLOCKED_PICTURE);
    desk.write("traffic.txt", TRAFFIC);
    for design in
        ["--source picture.v --source-latency 1", "--host spi --psram 1 --replay traffic.txt"]
    {
        let [rewritten, plain] = ["0", "1"].map(|is_plain| {
            let mut sim =
                desk.command(&format!("sim small.toml {design} --frames 2 --vcd --out ."));
            let answers = sim.env("TFTGEN_PLAIN_MODELS", is_plain).unwrap().stdout;
            (answers, desk.read("waves.vcd"), desk.picture("frame-001.png"))
        });
        assert!(rewritten == plain, "{design}");
        assert!(plain.2.get_pixel(0, 0) != plain.2.get_pixel(1, 0), "{design} draws nothing");
    }
}

#[test]
fn a_plain_model_has_verilators_text_as_it_is() {
    let desk = Desk::new();
    desk.write("picture.v", CLOCKED_PICTURE);
    // It runs in a folder of the cache, beside the model's.
    let keep = "cat ../.tftgen-scratch-*/glue.cpp > $KEPT/glue.cpp
                cat ../.tftgen-scratch-*/Vmodel___024root__DepSet_*__0.cpp > $KEPT/logic.cpp; exit 1";
    desk.fake_tool("c++", keep);
    for (is_plain, is_kept) in [("1", true), ("", false)] {
        let mut preview = desk.command("preview --source picture.v --source-latency 1");
        preview.env("TFTGEN_CACHE", desk.path("cache")).env("KEPT", desk.path(""));
        refused(preview.env("TFTGEN_PLAIN_MODELS", is_plain), &["c++ failed"]);
        let (glue, logic) = (desk.read("glue.cpp"), desk.read("logic.cpp"));
        assert_eq!(logic.lines().all(|line| glue.contains(line)), is_kept);
        assert_eq!(!glue.contains("#define CData"), is_kept);
    }
}
