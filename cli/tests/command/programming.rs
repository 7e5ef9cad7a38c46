//! Getting a design onto each board, and opening its port, with stand-ins for the programmers.

use super::{Desk, refused};
use serialport::{SerialPort, TTYPort};
use tftgen_constraints::Board;
use tftgen_tools::CXX;

/// A folder that holds a build for `board`, and only the programmers in `installed`.
fn desk_with(board: &str, installed: &[&str]) -> Desk {
    let desk = Desk::new();
    desk.write("out/build/top.bin", "");
    desk.write("out/build/flash.json", tftgen_bsp::programming_notes(&Board::load(board).unwrap()));
    for tool in installed {
        desk.fake_tool(tool, &format!("echo {tool} \"$@\" > called"));
    }
    desk
}

fn flash(desk: &Desk) -> assert_cmd::Command {
    let mut command = desk.command("flash");
    command.env("PATH", desk.path("bin"));
    command
}

#[test]
fn each_board_gets_a_programmer_that_can_write_it() {
    const ALL: &[&str] = &["iceprog", "openFPGALoader", "iceprogduino", "icesprog"];
    let loader = |cable| format!("openFPGALoader -b ice40_generic -c {cable} -f --verify");
    for (board, installed, call, advice) in [
        ("alchitry-cu", ALL, "iceprog", "second"),
        ("alchitry-cu-v2", ALL, &loader("ft2232"), "second"),
        ("icebreaker", &ALL[1..], &loader("ft2232"), "second"),
        ("upduino3", ALL, "iceprog", "replug"),
        ("upduino3", &ALL[1..], &loader("ft232"), "replug"),
        ("olimex-ice40hx8k-evb", ALL, "iceprogduino", "by iceprogduino"),
    ] {
        let desk = desk_with(board, installed);
        let said = flash(&desk).assert().success().get_output().stdout.clone();
        assert_eq!(desk.read("out/build/called"), format!("{call} top.bin\n"), "{board}");
        assert!(String::from_utf8_lossy(&said).contains(advice), "{board}");
    }
}

#[test]
fn the_cu_v2_says_why_iceprog_will_not_do() {
    let desk = desk_with("alchitry-cu-v2", &["iceprog"]);
    refused(&mut flash(&desk), &["apt install openfpgaloader", "iceprog cannot", "write-locked"]);
    assert!(!desk.path("out/build/called").exists());
}

#[test]
fn a_failure_names_the_boards_own_usb_id_also_if_the_programmer_ends_well() {
    for (board, tool, script, words) in [
        ("upduino3", "iceprog", "exit 2", "0403:6014"),
        ("icebreaker", "iceprog", "exit 2", "0403:6010"),
        ("olimex-ice40hx8k-evb", "iceprogduino", "exit 1", "OLIMEXINO-32U4"),
        ("alchitry-cu-v2", "openFPGALoader", "echo Verification failed at 0 >&2", "failed at 0"),
        ("alchitry-cu-v2", "openFPGALoader", "echo Wait for CDONE FAIL", "CDONE FAIL"),
    ] {
        let desk = desk_with(board, &[]);
        desk.fake_tool(tool, script);
        refused(&mut flash(&desk), &["not programmed", words]);
    }
}

/// What each version prints after a good write, with `{}` for its word on the FPGA's start.
#[test]
fn an_fpga_that_does_not_start_is_a_failure_in_each_versions_words() {
    let progress = "Erasing: [==] 100.00%%\\nDone\\nWriting: [==] 100.00%%\\nDone\\n";
    for (tool, log, [started, stuck]) in [
        (
            "iceprog",
            "cdone: high\\nreset..\\ncdone: low\\nVERIFY OK\\ncdone: {}\\nBye.".to_owned(),
            ["high", "low"],
        ),
        // Up to version 0.13, and from 1.0 on.
        ("openFPGALoader", format!("{progress}Wait for CDONE {{}}"), ["DONE", "FAIL"]),
        ("openFPGALoader", format!("{progress}Reset and Wait for CDONE:\\n{{}}"), ["Done", "Fail"]),
    ] {
        let desk = desk_with("icebreaker", &[]);
        desk.fake_tool(tool, &format!("printf '{}\\n'", log.replace("{}", started)));
        flash(&desk).assert().success();
        desk.fake_tool(tool, &format!("printf '{}\\n'", log.replace("{}", stuck)));
        refused(&mut flash(&desk), &["the FPGA did not start", stuck]);
    }
    let desk = desk_with("alchitry-cu-v2", &[]);
    let log =
        "Reading: [=] 100.00%%\\nFail\\nFailed to read flash\\nReset and Wait for CDONE:\\nDone\\n";
    desk.fake_tool("openFPGALoader", &format!("printf '{log}'"));
    refused(&mut flash(&desk), &["not programmed", "Failed to read flash"]);
}

#[test]
fn icesprogs_work_is_read_back_and_its_complaints_count() {
    let desk = desk_with("icesugar-rgblcd", &[]);
    desk.write("out/build/top.bin", "bitstream");
    let reads = |text| {
        format!(
            r#"[ "$*" = top.bin ] || {{ [ "$1 $2 $3" = "-r -l 9" ] && printf {text} > "$4"; }}"#
        )
    };
    desk.fake_tool("icesprog", &reads("bitstream"));
    flash(&desk).assert().success().stderr("programming\n");
    desk.fake_tool("icesprog", &reads("bitstrOam"));
    refused(&mut flash(&desk), &["reads back wrong at address 0x6"]);
    desk.fake_tool("icesprog", "echo iCELink CMD_FLASH_READ_SECTOR failed. >&2; echo done");
    refused(&mut flash(&desk), &["READ_SECTOR failed", "1d50:602b", "USB drive"]);
}

#[test]
fn a_programmer_that_makes_no_progress_is_stopped_and_a_slow_one_is_not() {
    let desk = desk_with("olimex-ice40hx8k-evb", &[]);
    let run = |script: &str, seconds: &str| {
        desk.fake_tool("iceprogduino", &format!("PATH=/bin:/usr/bin; {script}"));
        let mut command = flash(&desk);
        command.args(["--timeout", seconds]).timeout(std::time::Duration::from_secs(60));
        command
    };
    let retries =
        "printf '\\rprog 0x000100 +0x100..' >&2; while :; do printf . >&2; sleep 0.1; done";
    refused(&mut run(retries, "1"), &["no progress for 1 s", "prog 0x000100"]);
    refused(&mut run("exec sleep 100", "1"), &["no progress"]);
    let slow = "for page in $(seq 20); do printf \"\\rprog 0x${page}00..\" >&2; sleep 0.2; done";
    let said = run(slow, "3").assert().success().get_output().stderr.clone();
    assert!(String::from_utf8_lossy(&said).contains("unplug the programmer"));
}

#[test]
fn a_page_that_overruns_iceprogduinos_buffer_is_refused_before_it_runs() {
    // Of the 512 bytes, the frame takes 262 and each C0 or DB one more. So does such a page number.
    for (page, escaped, is_carried) in
        [(1, 250, true), (1, 251, false), (0xC0, 249, true), (0xC0, 250, false)]
    {
        let desk = desk_with("olimex-ice40hx8k-evb", &["iceprogduino"]);
        let mut contents = vec![0; 256 * (page + 1)];
        contents[256 * page..][..escaped].fill(0xDB);
        contents[256 * page] = 0xC0;
        desk.write("out/build/top.bin", contents);
        if is_carried {
            flash(&desk).assert().success();
        } else {
            refused(&mut flash(&desk), &["nothing was erased", &format!("{:#x}", 256 * page)]);
        }
        assert_eq!(desk.path("out/build/called").exists(), is_carried);
    }
}

/// A pseudo-terminal has no modem lines, so this stands in for the C library and logs what is asked.
const MODEM_LINES: &str = r#"
#include <stdio.h>
#include <sys/syscall.h>
#include <asm/ioctls.h>
#include <unistd.h>
extern "C" int ioctl(int file, unsigned long request, int *lines) {
    if (request != TIOCMBIS && request != TIOCMBIC) return syscall(SYS_ioctl, file, request, lines);
    fprintf(stderr, "[%s %d]", request == TIOCMBIS ? "assert" : "release", *lines);
    return 0;
}
"#;

#[test]
fn opening_a_port_releases_dtr() {
    let (desk, (_line, port)) = (Desk::new(), TTYPort::pair().unwrap());
    desk.write("lines.cpp", MODEM_LINES);
    CXX.run(desk.0.path(), ["-shared", "-fPIC", "-o", "lines.so", "lines.cpp"]).unwrap();
    let mut tune = desk.command(&format!("tune --timeout 1 --port {}", port.name().unwrap()));
    let said = tune.env("LD_PRELOAD", desk.path("lines.so")).output().unwrap().stderr;
    let said = String::from_utf8_lossy(&said);
    // DTR is line 2.
    assert!(said.contains("[release 2]") && !said.contains("[assert"), "{said}");
}

#[test]
fn flash_calls_the_boards_programmer_and_explains_an_absent_board() {
    let desk = Desk::new();
    desk.refuses("flash", &["out/build has no top.bin"]);
    desk.write("built/top.bin", "");
    desk.fake_tool("iceprog", "echo \"Can't find iCE FTDI USB device\" >&2; exit 2");
    desk.refuses("flash built", &["plugged in", "Can't find iCE FTDI"]);
    desk.write(
        "built/flash.json",
        tftgen_bsp::programming_notes(
            &tftgen_constraints::Board::load("olimex-ice40hx8k-evb").unwrap(),
        ),
    );
    desk.fake_tool("iceprogduino", "echo \"$@\" > called");
    desk.run("flash built");
    assert_eq!(desk.read("built/called"), "top.bin\n");
}

#[test]
fn a_silent_board_and_a_missing_port_are_reported() {
    let desk = Desk::new();
    image::RgbImage::new(4, 4).save(desk.path("picture.png")).unwrap();
    let (_line, port) = TTYPort::pair().unwrap();
    desk.refuses(
        &format!("send picture.png --timeout 1 --port {}", port.name().unwrap()),
        &["does not answer", "--host serial"],
    );
    desk.refuses("send picture.png --port no-such-port", &["cannot open --port no-such-port"]);
}
