use super::Desk;
use tftgen_bsp::Sources;
use tftgen_gateware::Design;
use tftgen_tests::designs::{built_in, replaced};

fn rows(desk: &Desk, name: &str) -> Vec<Vec<String>> {
    csv::Reader::from_path(desk.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_build_repeats_byte_for_byte_and_lists_every_fpc_pin() {
    let desk = Desk::new();
    desk.run("build amson-640x480");
    desk.run("init amson-640x480");
    desk.run("build --out again");
    for name in ["top.bin", "top.v", "top.pcf", "wiring.csv", "wiring.svg", "report.json"] {
        let [first, second] = ["out/build", "again"]
            .map(|folder| std::fs::read(desk.path(&format!("{folder}/{name}"))).unwrap());
        assert!(first == second, "{name} differs");
    }
    assert!(desk.read("again/wiring.csv").starts_with("connector,pin,signal,header,ball,note\n"));
    let panel: Vec<Vec<String>> =
        rows(&desk, "again/wiring.csv").into_iter().filter(|row| row[0] == "panel").collect();
    assert!(panel.iter().map(|row| row[1].parse::<u32>().unwrap()).eq(1..=40));
    let row = |pin: usize| panel[pin - 1][2..5].join(" ");
    assert_eq!(
        [1, 2, 3, 4, 7, 10, 13].map(row),
        ["U/D A2 M1", "NC NC ", "HS A3 L1", "VLED external ", "VCC VCC ", "VSS GND ", "B5 A9 G3"]
    );
    let diagram = desk.read("again/wiring.svg");
    assert!(diagram.contains(">DCLK<") && diagram.contains("5 V signal"));
    let report = desk.json("again/report.json");
    assert!(report["logic_cells"].as_u64().unwrap() > 100 && report["block_rams"] == 0);
    assert!(report["clocks"][0]["fmax_hz"].as_u64() > report["clocks"][0]["needed_hz"].as_u64());
}

#[test]
fn a_failed_tool_leaves_its_log_and_no_bitstream() {
    let desk = Desk::new();
    desk.write("out/top.bin", "an earlier design");
    desk.write("out/top.v", tftgen_bsp::BANNER);
    desk.write("out/notes.txt", "mine");
    desk.fake_tool("nextpnr-ice40", "echo Info: chatter; echo ERROR: no room >&2; exit 3");
    desk.refuses("build umsh-8253md --out out", &["nextpnr-ice40 failed", "ERROR: no room"]);
    assert!(!desk.path("out/top.bin").exists() && desk.read("out/nextpnr.log").contains("chatter"));
    assert_eq!(
        [desk.read("out/notes.txt"), desk.read("out/top.bin.old")],
        ["mine", "an earlier design"]
    );
    desk.write("mine/top.v", "module mine; endmodule");
    desk.refuses("build umsh-8253md --out mine", &["mine/top.v was not made by tftgen"]);
    desk.write("pins/top.pcf", "set_io led A1");
    desk.refuses("build umsh-8253md --out pins", &["pins/top.pcf was not made by tftgen"]);
}

#[test]
fn a_build_keeps_the_users_files_and_tells_when_the_wires_move() {
    let desk = Desk::new();
    desk.write("out/build/wiring.csv", "mine");
    let says_to_rewire = |options: &str| {
        let output = desk.command(&format!("build umsh-8253md {options}")).assert().success();
        String::from_utf8_lossy(&output.get_output().stderr).contains("rewire")
    };
    assert!(!says_to_rewire("--pattern xor"));
    assert!(!says_to_rewire("--pattern xor --backlight 50"));
    // Builds that fail in between change nothing on the bench.
    desk.fake_tool("yosys", "exit 1");
    (0..2).for_each(|_| desk.refuses("build umsh-8253md --depth 18", &["yosys failed"]));
    std::fs::remove_file(desk.path("bin/yosys")).unwrap();
    assert!(says_to_rewire("--pattern xor --depth 18 --dither none"));
    assert_eq!(desk.read("out/build/wiring.csv.orig"), "mine");
}

#[test]
fn missed_timing_an_ignored_constraint_a_negative_margin_and_an_unregistered_pin_each_fail_the_build()
 {
    let plan = built_in("umsh-8253md", "pattern = 'xor'");
    let fails = |plan, edits: [&[(&str, &str)]; 2], words: &str| {
        let (folder, sources) = (Desk::new(), Sources::new(plan, &Design::new(plan)).unwrap());
        let sources = Sources {
            verilog: replaced(&sources.verilog, edits[0]),
            pin_file: replaced(&sources.pin_file, edits[1]),
        };
        let message = tftgen_bsp::build(plan, &sources, folder.0.path(), &|_| ())
            .err()
            .expect("it was built")
            .to_string();
        assert!(message.contains(words) && !folder.path("top.bin").exists(), "{message}");
    };
    fails(
        &plan,
        [&[], &[("set_frequency clock 17.", "set_frequency clock 417.")]],
        "timing is missed",
    );
    fails(
        &plan,
        [&[("010101), .PULLUP(1'b0)) panel_hs_pad", "011001), .PULLUP(1'b0)) panel_hs_pad")], &[]],
        "panel_hs on ball H1 does not leave from its I/O cell's register",
    );
    fails(&plan, [&[], &[("set_frequency clock", "set_frequency gone")]], "ignored a constraint");
    fails(&plan, [&[], &[("set_frequency clock", "# clock")]], "not its constraint in top.pcf");
    let mut short = plan.clone();
    short.margins[0].required_ns = short.margins[0].provided_ns - 2.055;
    fails(&short, [&[], &[]], "the panel's setup has a margin of -0.17 ns");
}

#[test]
fn names_from_files_stay_text() {
    let desk = Desk::new();
    let name = r#"'''$(touch run) </text><script> "x"; endmodule'''"#;
    let text = replaced(
        tftgen_constraints::Panel::built_in_text("umsh-8253md").unwrap(),
        &[
            ("\"umsh-8253md\"", name),
            ("name = \"VDD\"", "name = '=HYPERLINK(1),<b>'"),
            ("signal = \"CLK\"", "signal = 'CLK', name = '`touch run`'"),
        ],
    );
    desk.write("odd;name.toml", text);
    desk.run("build odd;name.toml --pattern xor --out $(out)");
    assert!(!desk.path("run").exists() && !desk.path("$(out)/run").exists());
    assert!(
        !desk.read("$(out)/top.v").contains("touch")
            && !desk.read("$(out)/top.pcf").contains("touch")
    );
    assert!(desk.read("$(out)/wiring.svg").contains("&lt;/text&gt;&lt;script&gt;"));
    assert_eq!(rows(&desk, "$(out)/wiring.csv")[2][2], "'=HYPERLINK(1),<b>");
}

/// The slowest paths of each kind of design. `make table` builds every pair of panel and board.
#[test]
fn the_tightest_designs_meet_timing() {
    let desk = Desk::new();
    for arguments in [
        "umsh-9392md --host 6800-16 --tunable --depth 18 --dither diffusion",
        "umsh-9392md --host 8080-8 --board olimex-ice40hx8k-evb",
        "umsh-9392md --host serial --board icebreaker --depth 16 --dither temporal",
    ] {
        assert!(desk.run(&format!("build {arguments}")).contains("top.bin"));
        let report = desk.json("out/build/report.json");
        let find = |list: &str, name: &str| {
            report[list].as_array().unwrap().iter().find(|entry| entry["name"] == name).cloned()
        };
        let strobe_hz = find("clocks", "host_write").map(|clock| clock["needed_hz"].clone());
        assert_eq!(strobe_hz, (!arguments.contains("serial")).then(|| 40_000_000.into()));
        let half = find("pin_timing", "half-clock path").unwrap();
        let budget_ns = 0.4e9 / report["system_clock_hz"].as_f64().unwrap();
        assert!((half["provided_ns"].as_f64().unwrap() - budget_ns).abs() < 0.01, "{half}");
        assert!((1.0..budget_ns).contains(&half["required_ns"].as_f64().unwrap()), "{half}");
    }
}
