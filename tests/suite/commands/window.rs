//! The live window, on a virtual X server.

use super::Desk;
use super::running::{PATIENCE, Running};
use image::{Rgb, RgbImage};
use std::process::Command;
use std::time::{Duration, Instant};

const SCREEN_PX: (u32, u32) = (700, 560);
/// The window enlarges the small panel this much.
const SCALE: u32 = 10;
const LIT_LAMP: [u8; 3] = [0x40, 0xFF, 0x60];
/// Red tells x and green y. Blue tells whether the key is up.
const PICTURE: &str = "`include \"blue.vh\"
module picture (input [11:0] x, y, input key, output [23:0] color);
    assign color = {x[5:0], 2'b11, y[5:0], 2'b11, key ? `BLUE : 8'd0};
endmodule";

struct Screen {
    desk: Desk,
    display: String,
    server: Running,
}

impl Screen {
    fn new() -> Self {
        let desk = Desk::small();
        desk.write("picture.v", PICTURE);
        desk.write("blue.vh", "`define BLUE 8'd200\n");
        let options = format!(
            "-displayfd 1 -nolisten tcp -noreset -screen 0 {}x{}x24 -fbdir",
            SCREEN_PX.0, SCREEN_PX.1
        );
        let server =
            Running::start(Command::new("Xvfb").args(options.split(' ')).arg(desk.path("")));
        Self { display: format!(":{}", server.line()), desk, server }
    }

    fn start(&self, arguments: &str) -> Running {
        Running::start(self.desk.process(arguments).env("DISPLAY", &self.display))
    }

    /// With no window manager, keys go to the window under the pointer, which starts in the middle.
    fn keys(&self, actions: &str) {
        Running::start(
            Command::new("xdotool").args(actions.split(' ')).env("DISPLAY", &self.display),
        )
        .finish();
    }

    /// The server keeps its screen in a file that ends with the pixels.
    fn shot(&self) -> RgbImage {
        let file = std::fs::read(self.desk.path("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - (4 * SCREEN_PX.0 * SCREEN_PX.1) as usize..];
        let bytes = pixels.chunks(4).flat_map(|pixel| [pixel[2], pixel[1], pixel[0]]);
        RgbImage::from_raw(SCREEN_PX.0, SCREEN_PX.1, bytes.collect()).unwrap()
    }

    #[track_caller]
    fn wait_until(&self, what: &str, is_shown: impl Fn(&RgbImage) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !is_shown(&self.shot()) {
            assert!(Instant::now() < deadline, "the window never shows {what}");
            std::thread::sleep(Duration::from_millis(250));
        }
    }

    #[track_caller]
    fn wait_for_picture(&self, blue: u8) {
        let color = |x: u32, y: u32| Rgb([4 * x as u8 + 3, 4 * y as u8 + 3, blue]);
        self.wait_until(&format!("blue at {blue}"), |shot| {
            let corner = shot.enumerate_pixels().find(|(.., pixel)| **pixel == color(0, 0));
            corner.is_some_and(|(left, top, _)| {
                let shown = |x, y| shot.get_pixel_checked(left + SCALE * x, top + SCALE * y);
                (0..64).all(|x| (0..40).all(|y| shown(x, y) == Some(&color(x, y))))
            })
        });
    }
}

impl Drop for Screen {
    /// So that it removes its socket.
    fn drop(&mut self) {
        self.server.signal("TERM");
        let _ = self.server.child.wait();
    }
}

fn has(shot: &RgbImage, color: [u8; 3]) -> bool {
    shot.pixels().any(|pixel| pixel.0 == color)
}

#[test]
fn the_window_shows_the_panel_obeys_keys_and_ends_with_the_files() {
    let screen = Screen::new();
    let sim = screen.start("sim small.toml --source picture.v --window --out out");
    screen.wait_for_picture(200);
    screen.keys("mousemove 100 100 keydown 1");
    screen.wait_for_picture(0);
    screen.keys("keyup 1");
    screen.wait_for_picture(200);
    // A French keyboard's top row has digits only with Shift.
    Running::start(Command::new("setxkbmap").arg("fr").env("DISPLAY", &screen.display)).finish();
    for (press, release) in
        [("keydown Shift_L key 10", "keyup Shift_L"), ("keydown F1", "keyup F1")]
    {
        screen.keys(press);
        screen.wait_for_picture(0);
        screen.keys(release);
        screen.wait_for_picture(200);
    }
    screen.keys("keydown space");
    screen.wait_until("the panel switched off, and the lock LED", |shot| {
        !has(shot, [3, 3, 200]) && !has(shot, [3, 3, 0]) && has(shot, LIT_LAMP)
    });
    screen.keys("keyup space");
    screen.wait_for_picture(200);
    assert!(!screen.desk.path("out/report.json").exists());
    screen.keys("key Escape");
    sim.finish();
    assert_eq!(screen.desk.picture("out/frame-000.png").get_pixel(1, 2).0, [7, 11, 200]);
    assert_eq!(screen.desk.json("out/report.json")["violation_count"], 0);

    screen.start("sim small.toml --source picture.v --window --frames 3 --out out").finish();
    assert!(screen.desk.path("out/frame-002.png").exists());
}

#[test]
fn a_preview_reloads_and_outlives_an_error() {
    const PROBLEM_TEXT: [u8; 3] = [0xFF, 0x60, 0x50];
    let screen = Screen::new();
    let preview = screen.start("preview --source picture.v --panel small.toml --window --out out");
    screen.wait_for_picture(200);
    screen.desk.write("picture.v", PICTURE.replace("assign", "assign assign"));
    preview.says("picture.v:3: syntax error");
    screen.wait_until("the error", |shot| has(shot, PROBLEM_TEXT));
    screen.wait_for_picture(200);
    screen.desk.write("picture.v", PICTURE);
    screen.wait_until("that the error is gone", |shot| !has(shot, PROBLEM_TEXT));
    screen.desk.write("blue.vh", "`define BLUE 8'd90\n");
    screen.wait_for_picture(90);
    screen.keys("mousemove 100 100 key Escape");
    preview.finish();
    assert_eq!(screen.desk.picture("out/frame-000.png").get_pixel(1, 2).0, [7, 11, 90]);
}

#[test]
fn firmware_is_previewed_as_it_draws() {
    let screen = Screen::new();
    let mut preview = screen.start("preview small.toml --host spi --replay - --window --out out");
    let mut input = preview.child.stdin.take().unwrap();
    for (steps, color) in
        [("C 11\nC 29\nC 2C\nD FF 00 FF\n", [255, 0, 255]), ("D 00 FF FF\n", [0, 255, 255])]
    {
        std::io::Write::write_all(&mut input, steps.as_bytes()).unwrap();
        screen.wait_until("the pixel", |shot| has(shot, color));
    }
    screen.keys("mousemove 100 100 key Escape");
    preview.finish();
    assert_eq!(screen.desk.picture("out/frame-000.png").as_raw()[..6], [255, 0, 255, 0, 255, 255]);
}

#[test]
fn a_preview_follows_its_project_and_shows_reloads_and_warnings() {
    const WARNING_TEXT: [u8; 3] = [0xFF, 0xC0, 0x40];
    let screen = Screen::new();
    let (desk, project) = (&screen.desk, "panel = 'small.toml'\nsource = ['picture.v']\n");
    desk.write("tftgen.toml", project);
    desk.write(
        "other.v",
        PICTURE.replace("`BLUE", "8'd90").replace("assign", "assign typo = 1; assign"),
    );
    // Yosys waits for as long as the file `hold` is there.
    let path = std::env::var("PATH").unwrap();
    desk.fake_tool(
        "yosys",
        r#"while [ -e "$HOLD" ]; do sleep 0.1; done; PATH=${PATH#*:} exec yosys "$@""#,
    );
    let mut preview = desk.process("preview --window");
    preview.env("DISPLAY", &screen.display).env("HOLD", desk.path("hold"));
    let _preview =
        Running::start(preview.env("PATH", format!("{}:{path}", desk.path("bin").display())));
    screen.wait_for_picture(200);
    assert!(!has(&screen.shot(), LIT_LAMP) && !has(&screen.shot(), WARNING_TEXT));
    desk.write("hold", "");
    desk.write("tftgen.toml", project.replace("picture.v", "other.v"));
    screen.wait_until("that it reloads", |shot| has(shot, LIT_LAMP));
    std::fs::remove_file(desk.path("hold")).unwrap();
    screen.wait_for_picture(90);
    screen.wait_until("the warning", |shot| has(shot, WARNING_TEXT) && !has(shot, LIT_LAMP));
}
