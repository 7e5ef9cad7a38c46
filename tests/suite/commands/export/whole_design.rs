//! `--block design`, connected by nothing but what its header says.

use image::{Rgb, RgbImage};
use tftgen_fixtures::{Desk, SMALL_PANEL, replaced};
use tftgen_tools::{IVERILOG, VERILATOR, VVP, YOSYS};

/// A picture in block RAM, on a pixel clock whose edges fall in the middle of system clocks.
const STILL: &str = "small.toml --image picture.png --scale 2 --sync-mode de --sample-edge either";

fn desk() -> Desk {
    let desk = Desk::small();
    let picture =
        RgbImage::from_fn(32, 20, |x, y| Rgb([x * 8, y * 12, (x ^ y) * 8].map(|v| v as u8)));
    picture.save(desk.path("picture.png")).unwrap();
    desk
}

fn export(desk: &Desk, arguments: &str) -> String {
    let verilog = desk.run(&format!("verilog {arguments} --block design"));
    assert!(!verilog.contains("SB_"), "{arguments}");
    desk.write("design.v", &verilog);
    verilog
}

/// Each port's name and rule.
fn ports(verilog: &str) -> Vec<(&str, &str)> {
    let lines = verilog.lines().skip_while(|line| !line.starts_with("module tftgen_design"));
    let ports = lines.skip(1).map_while(|line| line.split_once(" // "));
    let names = ports.map(|(port, comment)| (port.split_whitespace().last().unwrap(), comment));
    names
        .map(|(name, comment)| (name.trim_end_matches(','), comment.split(':').next().unwrap()))
        .collect()
}

/// The first lit frame at the pins, and the least time between a clock edge and a change of colour.
/// A system clock takes 10 units. `second_half` is what the double-rate cell is given.
fn in_icarus(desk: &Desk, verilog: &str, second_half: &str) -> (Vec<u8>, u32) {
    let (mut cells, mut joined) = (String::new(), Vec::new());
    for (name, rule) in &ports(verilog)[2..] {
        joined.push(format!(".{name}({name}_port)"));
        cells += &match (*rule, *name) {
            ("direct", "button") => "wire button_port = 1;\n".to_owned(),
            ("registered", _) => format!(
                "wire {name}_port; reg {name} = 0; always @(posedge clock) {name} <= {name}_port;\n"
            ),
            _ => format!("wire {name}_port;\n"),
        };
    }
    let lines =
        ["r", "g", "b"].map(|color| (0..8).rev().map(move |bit| format!("panel_{color}{bit}")));
    let color = lines.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let bench = format!(
        "module bench; reg clock = 0; always #5 clock = !clock;
        {cells} tftgen_design tft (.clock(clock), .locked(1'b1), {});
        reg panel_clk = 0, second = 0, late_second_half = 0, is_lit = 0;
        always @(posedge clock) {{panel_clk, second, late_second_half}} <= {{panel_clk_first_half_port, {second_half}, panel_clk_second_half_port}};
        always @(negedge clock) panel_clk <= second;
        wire [23:0] color = {{{color}}};
        integer changed = -99, clocked = -99, least = 99;
        always @(color) begin changed = $time; if (is_lit && changed - clocked < least) least = changed - clocked; end
        always @(panel_clk) begin clocked = $time; if (is_lit && clocked - changed < least) least = clocked - changed; end
        always @(posedge panel_clk) if (is_lit && panel_de) $display(\"%h\", color);
        initial begin wait (backlight_pwm); @(negedge panel_vs) is_lit = 1; @(negedge panel_vs) $display(\"least %0d\", least); $finish; end
        initial #1500000 $finish;
        endmodule\n",
        joined.join(", ")
    );
    desk.write("bench.v", bench);
    IVERILOG.run(&desk.path(""), ["-o", "bench", "bench.v", "design.v"]).unwrap();
    let output = VVP.run(&desk.path(""), ["-n", "bench"]).unwrap();
    let (pixels, rest) = output.split_once("least ").expect("the panel was never lit");
    let colors = pixels.lines().map(|line| u32::from_str_radix(line, 16).unwrap().to_be_bytes());
    (colors.flat_map(|[_, rgb @ ..]| rgb).collect(), rest.lines().next().unwrap().parse().unwrap())
}

#[test]
fn icarus_shows_the_frame_that_sim_does() {
    let desk = desk();
    // Icarus runs a few thousand clocks a second.
    let tiny = [
        ("width = 64", "width = 32"),
        ("height = 40", "height = 8"),
        ("min = 76, typ = 84, max = 100", "typ = 44"),
        ("min = 44, typ = 48, max = 60", "typ = 14"),
    ];
    desk.write("small.toml", replaced(SMALL_PANEL, &tiny));
    let verilog = export(&desk, STILL);
    assert!(verilog.contains("`clock` must be 17.9688 MHz. The pixel clock is `clock` / 2."));
    desk.run(&format!("sim {STILL} --out out"));
    let (frame, least_margin) = in_icarus(&desk, &verilog, "panel_clk_second_half_port");
    assert!(frame == desk.picture("out/frame-000.png").into_raw());
    assert_eq!(least_margin, 5, "both edges lie half a system clock from the data");
    // A second half that comes a clock late, as an iCE40 wants it, must not pass.
    assert_eq!(in_icarus(&desk, &verilog, "late_second_half").1, 0);
}

#[test]
fn every_kind_of_pin_has_its_ports_and_the_whole_passes_lint() {
    let desk = desk();
    let olimex = "small.toml --board olimex-ice40hx8k-evb --host 8080-8";
    for (arguments, expected) in [
        (
            olimex,
            &[
                ("host_d7_enable", "direct two-way"),
                ("sram_we_second_half", "double-rate"),
                ("sram_cs", "direct"),
            ][..],
        ),
        (
            "umsh-7511md --image picture.png",
            &[("panel_d15_in", "registered two-way"), ("flash_cs", "registered")],
        ),
    ] {
        let verilog = export(&desk, arguments);
        assert!(
            expected.iter().all(|port| ports(&verilog).contains(port)),
            "{:?}",
            ports(&verilog)
        );
        assert_eq!(verilog.contains("from address 0x30000"), arguments.contains("--image"));
        let lint =
            ["--lint-only", "-Wall", "-Wno-UNOPTFLAT", "--top-module", "tftgen_design", "design.v"];
        VERILATOR.run(&desk.path(""), lint).unwrap();
        // Icarus warns of a process with only constants in it, whose outputs it would leave unknown.
        assert_eq!(
            IVERILOG.attempt(&desk.path(""), ["-o", "design", "design.v"]).unwrap().log(),
            ""
        );
    }
}

/// The cells that Yosys makes, once it has found no wire without a driver.
fn synthesise(desk: &Desk, files: &str, command: &str) -> String {
    let script = format!("read_verilog {files}; {command}; check -assert; tee -o cells.txt stat");
    YOSYS.run(&desk.path(""), ["-q", "-p", &script]).unwrap();
    desk.read("cells.txt")
}

#[test]
fn yosys_maps_it_to_ecp5_gowin_and_xilinx_with_their_block_ram() {
    let desk = desk();
    export(&desk, STILL);
    for (family, block_ram) in [("ecp5", "DP16KD"), ("gowin", "SPX9"), ("xilinx -flatten", "RAMB")]
    {
        let cells = synthesise(&desk, "design.v", &format!("synth_{family} -top tftgen_design"));
        assert!(cells.contains(block_ram) && !cells.contains(" $"), "{family}:\n{cells}");
    }
}

#[test]
fn the_manuals_wrapper_for_the_tang_nano_fits_the_design() {
    let manual = include_str!("../../../../docs/blocks.md").split("### A wrapper").nth(1).unwrap();
    let between =
        |start: &str, end: &str| manual.split(start).nth(1).unwrap().split(end).next().unwrap();
    let desk = desk();
    let verilog = desk.run(between("```sh\ntftgen ", " > "));
    let needed_mhz: f64 = verilog.split("must be ").nth(1).unwrap()[..7].parse().unwrap();
    assert!((needed_mhz / 18.0 - 1.0).abs() < 0.005, "the wrapper makes 18 MHz");
    desk.write("design.v", verilog);
    desk.write("top.v", between("```verilog\n", "```"));
    let cells =
        synthesise(&desk, "top.v design.v", "synth_gowin -top top -run :coarse; proc; flatten");
    let has = |count: [&str; 2]| cells.lines().any(|line| line.split_whitespace().eq(count));
    assert!(has(["ODDR", "20"]) && has(["rPLL", "1"]), "{cells}");
}
