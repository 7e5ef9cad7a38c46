//! What is refused before any tool runs.

use super::{Desk, refused};
use tftgen_constraints::Board;

#[test]
fn a_missing_tool_is_named_with_its_install_command() {
    let desk = Desk::new();
    desk.write("out/build/top.bin", "");
    for (arguments, advice) in [
        ("flash", "apt install openfpgaloader"),
        ("build umsh-8253md", "apt install yosys"),
        ("sim umsh-8253md", "apt install verilator"),
    ] {
        refused(desk.command(arguments).env("PATH", ""), &[advice]);
    }
    desk.command("check umsh-8253md").env("PATH", "").assert().success();
}

#[test]
fn what_icestorm_cannot_unpack_is_refused_by_name() {
    let desk = Desk::new();
    desk.refuses("sim umsh-8253md --board upduino3 --host serial --bitstream", &["SPRAM"]);
    desk.refuses(
        "sim umsh-9392md --board upduino3 --bitstream",
        &["header pin gpio_35", "--depth"],
    );
}

#[test]
fn with_no_display_nothing_is_compiled() {
    let desk = Desk::new();
    desk.write("picture.v", "module picture (output [23:0] color); assign color = 1; endmodule");
    desk.fake_tool("verilator", "exit 1");
    for command in ["sim umsh-8253md", "sim umsh-8253md --bitstream", "preview --source picture.v"]
    {
        let mut command = desk.command(&format!("{command} --window"));
        refused(command.env_remove("DISPLAY"), &["--window needs a display"]);
        assert!(!desk.path("out").exists());
    }
}

#[test]
fn the_refusal_of_another_fpga_points_to_it() {
    let desk = Desk::new();
    let gowin = Board::built_in_text("icebreaker").unwrap().replace("up5k", "gw1nr-9c");
    desk.write("gowin.toml", gowin);
    for (board, named) in [("tangnano9k", "`tangnano9k`"), ("gowin.toml", "gw1nr-9c")] {
        desk.refuses(&format!("check umsh-8253md --board {board}"), &[named, "--block design"]);
    }
}
