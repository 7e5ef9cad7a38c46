//! The real `send` and `tune`, through a pseudo-terminal, against the Verilated design.

use super::Desk;
use super::running::{PATIENCE, Running};
use image::{Rgb, RgbImage};
use serialport::{SerialPort, TTYPort};
use std::io::{Read, Write};
use std::process::Output;
use std::time::Duration;
use tftgen_sim::time::{MS, US};
use tftgen_sim::{VirtualHost, VirtualPanel};
use tftgen_tests::designs::{
    SMALL_PANEL, assert_same, built_in, frame, host, miswired_rig, panel, plan, recording, replaced,
};
use tftgen_tests::reference::{nearest, xor};

/// Runs the command while the board serves its port. `is_lost` is given the number of each byte.
fn talk(
    desk: &Desk,
    board: &mut VirtualHost,
    arguments: &str,
    is_lost: impl Fn(usize) -> bool,
) -> Output {
    let (mut line, port) = TTYPort::pair().unwrap();
    line.set_timeout(Duration::from_millis(2)).unwrap();
    let mut command =
        desk.command(&format!("{arguments} --timeout 60 --port {}", port.name().unwrap()));
    let running = std::thread::spawn(move || command.output().unwrap());
    let (mut buffer, mut count) = ([0; 512], 0);
    while !running.is_finished() {
        let length = line.read(&mut buffer).unwrap_or(0);
        for &byte in &buffer[..length] {
            count += 1;
            if !is_lost(count) {
                board.send_serial(&[byte]);
            }
        }
        board.rig.run_for(if length == 0 { MS } else { 10 * US });
        line.write_all(&board.receive_serial()).unwrap();
    }
    running.join().unwrap()
}

#[track_caller]
fn succeeds(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Colours that the store holds exactly, so that dithering changes nothing.
fn save_picture(desk: &Desk, width_px: u32, height_px: u32, bits: [u32; 3]) -> RgbImage {
    let picture = RgbImage::from_fn(width_px, height_px, |x, y| nearest(xor(5 * x, 7 * y), bits));
    picture.save(desk.path("picture.png")).unwrap();
    picture
}

#[test]
fn send_draws_on_an_rgb_panel_in_one_piece_although_bytes_are_lost() {
    let desk = Desk::new();
    // So tall that it takes two bands.
    let edits = [("height = 40", "height = 130"), ("{ min = 44, typ = 48, max = 60 }", "138")];
    let options = "board = 'olimex-ice40hx8k-evb'; host = 'serial'; store_depth = 8; \
                   madctl_mask = 0x48; tear_free = true";
    let mut board = host(&plan(&panel(&replaced(SMALL_PANEL, &edits)), options));
    let picture = save_picture(&desk, 64, 130, [3, 3, 2]);
    // A transfer that was cut off in an escape, and then a byte lost in each of two attempts.
    board.send_serial(b"\xC0\x11\xC0\x29\xC0\x21\xC0\x2C\x12\xDB");
    recording(&mut board.rig);
    let said = succeeds(talk(&desk, &mut board, "send picture.png", |count| {
        [1000, 20_000].contains(&count)
    }));
    assert!(said.contains("64x130 at 8 bits"));
    let is_whole =
        |shown: &RgbImage| *shown == picture || shown.pixels().all(|pixel| pixel.0 == [255; 3]);
    let shown = recording(&mut board.rig);
    assert!(shown.len() > 50 && shown.iter().all(is_whole), "a part of the picture was shown");
    assert_same(&frame(&mut board.rig), &picture, "what was sent");
    let refusal = talk(&desk, &mut board, "tune --shift-x 1", |_| false);
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("--tunable"));
}

#[test]
fn send_names_a_psram_that_failed_its_test() {
    let desk = Desk::new();
    let plan = plan(&panel(SMALL_PANEL), "host = 'serial'; psram = 2");
    let rig = miswired_rig(&plan, &[("PSRAM1_SCLK", None)]);
    let mut board = VirtualHost::new(rig, plan.host.as_ref().unwrap());
    save_picture(&desk, 4, 4, [8; 3]);
    let refusal = talk(&desk, &mut board, "send picture.png", |_| false);
    let message = String::from_utf8_lossy(&refusal.stderr);
    assert!(
        refusal.status.code() == Some(1) && message.contains("that psram1 failed"),
        "{message}"
    );
}

#[test]
fn send_passes_through_to_the_bus_panels_own_ram() {
    let desk = Desk::new();
    let mut board = host(&built_in("umsh-7511md", "host = 'serial'; bus = '8080-8'"));
    let picture = save_picture(&desk, 128, 160, [5, 6, 5]);
    // The panel is still starting up, and `send` must wait for it.
    succeeds(talk(&desk, &mut board, "send picture.png", |_| false));
    let VirtualPanel::Bus(panel) = &board.rig.panel else { unreachable!() };
    assert_same(&panel.picture().unwrap(), &picture, "the panel's RAM");
    assert!(board.rig.panel.is_lit(board.rig.now()) && board.rig.violations.count == 0);
}

#[test]
fn tune_moves_the_picture_and_reports_what_the_board_ignores() {
    let desk = Desk::new();
    let mut board = host(&plan(&panel(SMALL_PANEL), "host = 'serial'; tunable = true"));
    RgbImage::from_pixel(8, 5, Rgb([255; 3])).save(desk.path("white.png")).unwrap();
    succeeds(talk(&desk, &mut board, "send white.png", |_| false));
    assert!(
        succeeds(talk(&desk, &mut board, "tune --shift-x -7 --v-front 5", |_| false))
            .contains("front_porch = 17\nsync_pulse = 3\nback_porch_without_sync = 0")
    );
    let refusal = talk(&desk, &mut board, "tune --h-back 900", |_| false);
    assert!(
        refusal.status.code() == Some(1)
            && String::from_utf8_lossy(&refusal.stderr).contains("ignored")
    );
    assert_same(
        &frame(&mut board.rig),
        &RgbImage::from_pixel(64, 40, Rgb([255; 3])),
        "after tuning",
    );
    let VirtualPanel::Rgb(panel) = &board.rig.panel else { unreachable!() };
    let measured = panel.measured();
    assert_eq!(
        [
            measured.horizontal.front,
            measured.horizontal.sync,
            measured.horizontal.back,
            measured.vertical.front
        ],
        [17, 3, 0, 5]
    );
}

#[test]
fn an_interrupted_send_leaves_the_port_open_to_everyone() {
    let desk = Desk::new();
    save_picture(&desk, 4, 4, [8; 3]);
    let (mut line, port) = TTYPort::pair().unwrap();
    let name = port.name().unwrap();
    let send = format!("send picture.png --timeout 60 --port {name}");
    let mut first = Running::start(&mut desk.process(&send));
    line.set_timeout(PATIENCE).unwrap();
    line.read_exact(&mut [0]).unwrap();
    desk.refuses(&send, &["is in use"]);
    first.signal("INT");
    first.child.wait().unwrap();
    // Root may open even an exclusive device, so the kernel is asked, with TIOCGEXCL.
    let script = "import fcntl; print(fcntl.ioctl(0, 0x80045440, bytes(4))[0])";
    let mut python = std::process::Command::new("python3");
    python.args(["-c", script]).stdin(std::fs::File::open(&name).unwrap());
    assert_eq!(python.output().unwrap().stdout, b"0\n");
}
