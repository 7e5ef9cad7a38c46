//! Exported blocks pass Verilator's lint, hold no vendor cells, and run in Icarus Verilog.

mod whole_design;

use super::Desk;
use tftgen_tools::{IVERILOG, VERILATOR, VVP};

/// `body` may use `clock`, and prints what the test compares.
fn run_in_icarus(block: &str, arguments: &str, ports: &str, body: &str) -> String {
    let desk = Desk::new();
    let verilog = desk.run(&format!("verilog {arguments} --block {block}"));
    assert!(!verilog.contains("SB_"));
    desk.write("block.v", verilog);
    VERILATOR
        .run(
            desk.0.path(),
            ["--lint-only", "-Wall", "--top-module", &format!("tftgen_{block}"), "block.v"],
        )
        .unwrap();
    let bench = format!(
        "module bench; reg clock = 0; always #5 clock = !clock; integer n;\n{body}\ntftgen_{block} block(.clock(clock), {ports});\nendmodule\n"
    );
    desk.write("bench.v", bench);
    IVERILOG.run(desk.0.path(), ["-o", "bench", "bench.v", "block.v"]).unwrap();
    let output = VVP.run(desk.0.path(), ["-n", "bench"]).unwrap();
    output.lines().filter(|line| !line.contains("$finish")).collect::<Vec<_>>().join(" ")
}

#[test]
fn timing() {
    let body = "wire hs, de; wire [11:0] x; integer low = 0, shown = 0; reg reset = 1;
        initial begin @(negedge clock) reset = 0;
            for (n = 0; n < 525 * 3; n = n + 1) begin low = low + !hs; shown = shown + de; @(negedge clock); end
            $display(\"%0d %0d %0d\", low, shown, x); $finish; end";
    assert_eq!(
        run_in_icarus(
            "timing",
            "umsh-8253md",
            ".reset(reset), .enable(1'b1), .raster_hsync(hs), .raster_de(de), .x(x)",
            body
        ),
        "123 1440 0"
    );
}

#[test]
fn programmable_timing() {
    let ports = ".reset(reset), .enable(1'b1), .mode_h_sync_end(12'd1), .mode_h_back_end(12'd2), .mode_h_active_end(12'd7), .mode_h_wrap(12'd6),
        .mode_v_sync_end(12'd1), .mode_v_back_end(12'd1), .mode_v_active_end(12'd4), .mode_v_total(12'd5), .mode_active_levels(3'b100), .raster_de(de)";
    let body = "wire de; integer shown = 0; reg reset = 1;
        initial begin #100 reset = 0; #100 repeat (8 * 5) @(negedge clock) shown = shown + de; $display(\"%0d\", shown); $finish; end";
    assert_eq!(run_in_icarus("programmable_timing", "umsh-8253md", ports, body), "15");
}

#[test]
fn dither() {
    let ports = ".pixels_in_valid(n < 8), .pixels_in_frame_start(n == 0), .pixels_in_line_end(n == 7), .pixels_in_data(24'hFF0002),
        .pixels_out_ready(1'b1), .pixels_out_valid(valid), .pixels_out_data(data)";
    let body = "wire valid; wire [23:0] data; integer blue = 0, red = 0;
        initial begin for (n = 0; n < 20; n = n + 1) @(negedge clock) if (valid) begin blue = blue + data[7:2]; red = red + data[23:18]; end
            $display(\"%0d %0d\", red, blue); $finish; end";
    // Two 255ths are just under half a code: the nearest is 0, and a dither shows 1 in half the pixels.
    for (dither, expected) in
        [("none", "504 0"), ("ordered", "504 4"), ("temporal", "504 4"), ("diffusion", "504 4")]
    {
        assert_eq!(
            run_in_icarus("dither", &format!("amson-640x480 --dither {dither}"), ports, body),
            expected,
            "{dither}"
        );
    }
}

#[test]
fn bus_master() {
    let ports = ".cycles_valid(1'b1), .cycles_is_read(1'b0), .cycles_is_data(1'b1), .cycles_is_pixel(1'b0), .cycles_word(16'hBEEF),
        .pins_write(write), .pins_data_out(data), .pins_data_in(16'd0)";
    let body = "wire write; wire [15:0] data;
        initial begin @(negedge write) n = $time; @(negedge write) $display(\"%0d %h\", ($time - n) / 10, data); $finish; end";
    assert_eq!(run_in_icarus("bus_master", "umsh-7511md", ports, body), "10 beef");
}

#[test]
fn host_bridge() {
    let ports = ".reset(reset), .pins_write(write), .pins_read(1'b1), .pins_chip_select_n(1'b0), .pins_reset_n(1'b1), .pins_data_command(word[16]),
        .pins_data_in(word[15:0]), .plot_ready(1'b1), .plot_valid(valid), .plot_x(x), .plot_color(color), .is_ready(1'b1),
        .beam_line_begins(1'b0), .beam_visible(1'b0), .beam_visible_line(1'b0)";
    let body = "reg reset = 1, write = 1; reg [16:0] word = 0; wire valid; wire [11:0] x; wire [15:0] color;
        task send(input [16:0] value); begin write = 0; word = value; #13 write = 1; #12; end endtask
        always @(negedge clock) if (valid) $display(\"%0d %h\", x, color);
        initial begin #200 reset = 0; send('h3A); send('h10055); send('h2C); send('h1F81F); send('h11234); #300 $finish; end";
    assert_eq!(
        run_in_icarus("host_bridge", "umsh-8253md --host 8080-16", ports, body),
        "0 f81f 1 1234"
    );
}

#[test]
fn host_bridge_reads_back_over_spi() {
    let ports = ".reset(reset), .pins_shift_clock(sck), .pins_data_in(mosi), .pins_data_command(dc), .pins_chip_select_n(reset),
        .pins_reset_n(1'b1), .pins_answer_out(miso), .plot_ready(1'b1), .peeks_ready(1'b1), .peeks_valid(asks), .peeks_x(x),
        .peeked_valid(answers), .peeked_color(color), .is_ready(1'b1), .beam_line_begins(1'b0), .beam_visible(1'b0), .beam_visible_line(1'b0)";
    let body = "reg reset = 1, sck = 0, mosi = 0, dc = 0, answers = 0; reg [15:0] color; reg [7:0] got; wire miso, asks; wire [11:0] x;
        always @(posedge clock) begin answers <= asks; color <= x == 0 ? 16'hF800 : 16'h07E0; end
        task send(input [8:0] value); for (n = 7; n >= 0; n = n - 1) begin dc = value[8]; mosi = value[n]; #25 sck = 1; got[n] = miso; #25 sck = 0; end endtask
        initial begin #200 reset = 0; send('h2E); send('h100); repeat (6) begin send('h100); $display(\"%h\", got); end $finish; end";
    assert_eq!(
        run_in_icarus("host_bridge", "umsh-8253md --host spi --read-back", ports, body),
        "fc 00 00 00 fc 00"
    );
}
