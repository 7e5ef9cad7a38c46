use image::{Rgb, RgbImage};
use tftgen_constraints::internal::rgb_panel::bits::{
    BACKLIGHT, CLOCK, DE, ENABLE, HSYNC, STRAP, VSYNC,
};
use tftgen_constraints::{Axis, Panel};
use tftgen_fixtures::{assert_same, edited, panel, replaced};
use tftgen_sim::time::{MS, from_ns};
use tftgen_sim::{Device, Violations, VirtualPanel};

/// A power cycle of an RGB panel.
#[derive(Clone)]
struct Wave {
    period_ns: f64,
    /// When the clock rises and falls, in periods after the signals change.
    clock: (f64, f64),
    horizontal: Axis,
    vertical: Axis,
    vsync_lag_clocks: u32,
    /// VS changes this many periods after the other signals.
    vsync_delay: f64,
    de_lag_clocks: u32,
    de_hole: Option<u32>,
    has_de: bool,
    straps: u64,
    /// The frames at which the enable rises, the backlight comes on and goes off, the enable falls
    /// and the clock stops.
    power: [u32; 5],
    /// The backlight blinks with this half period, in lines.
    blink_lines: Option<u32>,
}

fn color(x: u32, y: u32) -> [u8; 3] {
    [255, 255 * (y % 2) as u8, 255 * u8::from(x.is_multiple_of(3))]
}

impl Wave {
    fn play(&self, panel: &Panel) -> (Violations, Option<RgbImage>) {
        let (mut judge, mut violations) =
            (VirtualPanel::new(panel, panel.depth).unwrap(), Violations::default());
        judge.want_frame(0);
        let (h, v) = (self.horizontal, self.vertical);
        let (mut levels, mut now) = (0, from_ns(1000.0));
        let mut events = [
            (0.0, !(CLOCK | VSYNC)),
            (self.vsync_delay, VSYNC),
            (self.clock.0, CLOCK),
            (self.clock.1, CLOCK),
        ];
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let frame_clocks = h.total() * v.total();
        // It starts in the last line, so that the first VS edge is seen. Power changes two lines later.
        for tick in frame_clocks - h.total()..(self.power[4] + 1) * frame_clocks + 2 * h.total() {
            let (frame, line, clock) = (
                ((tick - 2 * h.total()) / frame_clocks).wrapping_sub(1),
                tick % frame_clocks / h.total(),
                tick % h.total(),
            );
            let (x, y) = (
                clock.wrapping_sub(h.sync + h.back + self.de_lag_clocks),
                line.wrapping_sub(v.sync + v.back),
            );
            let is_pixel = x < h.active && y < v.active;
            let [red, green, blue] = color(x, y);
            let is_blinked = self.blink_lines.is_some_and(|lines| line / lines % 2 == 1);
            let wanted = [
                (is_pixel, u64::from_be_bytes([0, 0, 0, 0, 0, red, green, blue])),
                (is_pixel && self.has_de && self.de_hole != Some(x), DE),
                (clock >= h.sync, HSYNC),
                ((tick - self.vsync_lag_clocks) % frame_clocks / h.total() >= v.sync, VSYNC),
                ((self.power[0]..self.power[3]).contains(&frame), ENABLE),
                ((self.power[1]..self.power[2]).contains(&frame) && !is_blinked, BACKLIGHT),
                (true, self.straps << STRAP.trailing_zeros()),
            ];
            let wanted: u64 =
                wanted.iter().filter(|(is_high, _)| *is_high).map(|(_, pins)| pins).sum();
            for (at, pins) in events {
                let new = if pins != CLOCK {
                    wanted
                } else if at == self.clock.0 {
                    CLOCK
                } else {
                    0
                };
                levels = levels & !pins | new & pins;
                judge.observe(now + from_ns(at * self.period_ns), levels, &mut violations);
            }
            now += from_ns(self.period_ns);
        }
        judge.poll(now + MS, &mut violations);
        (violations, judge.take_frame())
    }
}

const SHORT_WAITS: [(&str, &str); 3] = [
    ("backlight_frames = 15", "backlight_frames = 2"),
    ("disable_frames = 7", "disable_frames = 2"),
    ("stop_frames = 11", "stop_frames = 2"),
];

/// The 4.3" panel, in SYNC mode and on either edge.
fn small_wave() -> (Panel, Wave) {
    let wave = Wave {
        period_ns: 111.1,
        clock: (0.25, 0.75),
        horizontal: Axis { active: 480, front: 2, sync: 41, back: 2 },
        vertical: Axis { active: 272, front: 2, sync: 10, back: 2 },
        vsync_lag_clocks: 0,
        vsync_delay: 0.0,
        de_lag_clocks: 0,
        de_hole: None,
        has_de: false,
        straps: 0,
        power: [2, 4, 7, 9, 11],
        blink_lines: None,
    };
    (edited("umsh-8253md", &SHORT_WAITS), wave)
}

/// The 5.7" panel's file with a smaller screen and the same blanking, in DE mode and on the rising edge.
fn de_wave() -> (Panel, Wave) {
    let smaller = [
        ("width = 640", "width = 64"),
        ("height = 480", "height = 8"),
        ("total = 800", "total = 224"),
        ("total = 525", "total = 53"),
    ];
    let wave = Wave {
        period_ns: 39.7,
        clock: (0.5, 0.999),
        horizontal: Axis { active: 64, front: 16, sync: 30, back: 114 },
        vertical: Axis { active: 8, front: 10, sync: 3, back: 32 },
        has_de: true,
        straps: 0b10,
        ..small_wave().1
    };
    (edited("amson-640x480", &[&SHORT_WAITS[..], &smaller].concat()), wave)
}

type Fault = (&'static str, fn(&mut Wave));

fn assert_each_is_found((panel, good): (Panel, Wave), faults: &[Fault]) {
    let (violations, picture) = good.play(&panel);
    assert_eq!(violations.first, []);
    assert_same(
        &picture.unwrap(),
        &RgbImage::from_fn(panel.width_px, panel.height_px, |x, y| Rgb(color(x, y))),
        "the good wave",
    );
    for (check, plant) in faults {
        let mut wave = good.clone();
        plant(&mut wave);
        let found = wave.play(&panel).0.checks();
        assert!(found.contains(check), "{check} is not among {found:?}");
    }
}

#[test]
fn each_fault_of_a_sync_mode_panel_is_found() {
    assert_each_is_found(
        small_wave(),
        &[
            ("clock frequency", |wave| wave.period_ns = 66.0),
            ("refresh", |wave| wave.period_ns = 150.0),
            ("setup", |wave| wave.clock = (0.08, 0.58)),
            ("hold", |wave| wave.clock = (0.42, 0.92)),
            ("either edge", |wave| wave.vsync_delay = 0.5),
            ("H front porch", |wave| wave.horizontal.front = 1),
            ("H back porch", |wave| (wave.horizontal.sync, wave.horizontal.back) = (42, 1)),
            ("HS to first pixel", |wave| wave.horizontal.back = 1),
            ("VS to first line", |wave| wave.vertical.back = 3),
            ("V back porch", |wave| (wave.vertical.sync, wave.vertical.back) = (12, 0)),
            ("V front porch", |wave| wave.vertical.front = 0),
            ("clock to enable", |wave| wave.power[0] = 1),
            ("enable to backlight", |wave| wave.power[1] = 3),
            ("enable to backlight", |wave| wave.power[1] = 1),
            ("backlight to disable", |wave| wave.power[2] = 8),
            ("backlight to disable", |wave| wave.power[2] = 10),
            ("disable to clock stop", |wave| wave.power[4] = 10),
            ("disable to clock stop", |wave| wave.power[3] = 12),
        ],
    );
}

#[test]
fn each_fault_of_a_de_mode_panel_is_found() {
    assert_each_is_found(
        de_wave(),
        &[
            ("clock frequency", |wave| wave.period_ns = 40.1),
            ("clock duty", |wave| wave.clock = (0.62, 0.999)),
            ("clock duty", |wave| wave.clock = (0.38, 0.999)),
            ("HS period", |wave| wave.horizontal.front += 1),
            ("HS pulse", |wave| (wave.horizontal.sync, wave.horizontal.back) = (4, 140)),
            ("HS to first pixel", |wave| (wave.horizontal.back, wave.horizontal.front) = (81, 49)),
            ("DE width", |wave| (wave.horizontal.active, wave.horizontal.front) = (63, 17)),
            ("DE width", |wave| {
                (wave.horizontal.active, wave.horizontal.front, wave.de_hole) = (65, 15, Some(9))
            }),
            ("VS period", |wave| wave.vertical.front -= 1),
            ("VS pulse", |wave| (wave.vertical.sync, wave.vertical.back) = (6, 29)),
            ("VS to first line", |wave| (wave.vertical.back, wave.vertical.front) = (33, 9)),
            ("active lines", |wave| (wave.vertical.active, wave.vertical.front) = (7, 11)),
            ("active lines", |wave| wave.has_de = false),
            ("VS to HS", |wave| wave.vsync_lag_clocks = 5),
            ("VS to HS", |wave| wave.vsync_lag_clocks = 219),
            ("strap", |wave| wave.straps = 0b11),
            ("clock to backlight", |wave| wave.power[1] = 3),
            ("backlight to clock stop", |wave| wave.power[2] = 8),
            ("backlight PWM", |wave| wave.blink_lines = Some(4)),
        ],
    );
}

#[test]
fn what_the_datasheet_allows_is_no_fault() {
    let (panel, good) = de_wave();
    let wave = Wave {
        vsync_lag_clocks: 4,
        de_lag_clocks: 3,
        blink_lines: Some(1),
        clock: (0.59, 0.999),
        ..good
    };
    assert_eq!(wave.play(&panel).0.first, []);
}

#[test]
fn a_violation_names_the_value_the_limit_and_the_place() {
    let (panel, good) = small_wave();
    let violations = Wave { de_lag_clocks: 1, ..good }.play(&panel).0;
    assert_eq!(
        violations.first[0].to_string(),
        "HS to first pixel: 44 clocks, datasheet 43, frame 0 line 0"
    );
}

#[test]
fn a_panel_without_sync_pins_finds_its_frames_by_de() {
    let text = Panel::built_in_text("amson-640x480").unwrap();
    let edits = [
        ("signal = \"HS\"", "signal = \"NC\""),
        ("signal = \"VS\"", "signal = \"NC\""),
        ("width = 640", "width = 64"),
        ("height = 480", "height = 8"),
        ("total = 800", "total = 224"),
        ("total = 525", "total = 53"),
    ];
    let wave = Wave { power: [2, 6, 9, 9, 15], ..de_wave().1 };
    assert_each_is_found(
        (panel(&replaced(text, &[&SHORT_WAITS[..], &edits].concat())), wave),
        &[
            ("HS period", |wave| wave.horizontal.front += 1),
            ("VS period", |wave| wave.vertical.front += 1),
        ],
    );
}
