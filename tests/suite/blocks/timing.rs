use rand::Rng;
use rand::rngs::StdRng;
use rust_hdl::prelude::Block;
use tftgen_constraints::{Axis, Level, Timing};
use tftgen_gateware::FixedTiming;
use tftgen_gateware::internal::ProgrammableTiming;
use tftgen_tests::{bench::Bench, seeded};

const OUTPUTS: [&str; 8] = [
    "hsync",
    "vsync",
    "de",
    "visible",
    "visible_line",
    "lead_in_line",
    "line_start",
    "frame_start",
];

type Place = (u64, u64);

fn random_timing(random: &mut StdRng, least_active: u32) -> Timing {
    let mut axis = |least_active| Axis {
        active: random.gen_range(least_active..12),
        front: random.gen_range(0..3),
        sync: random.gen_range(1..4),
        back: random.gen_range(0..3),
    };
    let (horizontal, vertical) = (axis(least_active), axis(1));
    let [hsync_active, vsync_active, de_active] =
        [(); 3].map(|()| Level::from(random.r#gen::<bool>()));
    Timing { horizontal, vertical, hsync_active, vsync_active, de_active }
}

/// The outputs for each pixel of a frame that begins with its VS pulse, and the place if visible.
fn raster(timing: &Timing) -> Vec<([bool; 8], Option<Place>)> {
    let (h, v) = (timing.horizontal, timing.vertical);
    let pixel = |line: u32, clock: u32| {
        let (x, y) = (clock.wrapping_sub(h.sync + h.back), line.wrapping_sub(v.sync + v.back));
        let is_visible = x < h.active && y < v.active;
        let outputs = [
            (clock < h.sync) == timing.hsync_active.is_high(),
            (line < v.sync) == timing.vsync_active.is_high(),
            is_visible == timing.de_active.is_high(),
            is_visible,
            y < v.active,
            y == u32::MAX && clock > 0,
            clock == 0,
            (x, y) == (0, 0),
        ];
        (outputs, is_visible.then_some((x.into(), y.into())))
    };
    (0..v.total()).flat_map(|line| (0..h.total()).map(move |clock| pixel(line, clock))).collect()
}

fn outputs(bench: &mut Bench) -> [bool; 8] {
    let mut outputs = OUTPUTS.map(|name| bench.is_high(&format!("raster_{name}")));
    // `lead_in_line` may change in a line's first pixel or after it.
    outputs[5] &= !outputs[6];
    outputs
}

/// One pixel, after a random pause in which nothing may change.
fn step(bench: &mut Bench, random: &mut StdRng) {
    let before = outputs(bench);
    while random.gen_bool(0.2) {
        bench.tick();
        assert_eq!(outputs(bench), before);
    }
    bench.pulse("enable", 1);
}

#[test]
fn fixed_timing_is_right_in_every_pixel_of_random_modes() {
    let mut random = seeded(1);
    let mut timings: Vec<Timing> = (0..40).map(|_| random_timing(&mut random, 1)).collect();
    let least = Axis { active: 1, front: 0, sync: 1, back: 0 };
    timings.push(Timing { horizontal: least, vertical: least, ..timings[0] });
    timings.push(Timing {
        horizontal: Axis { active: 2048, front: 1000, sync: 47, back: 1000 },
        vertical: least,
        ..timings[0]
    });
    let blocks: Vec<FixedTiming> = timings.iter().map(FixedTiming::new).collect();
    let mut bench =
        Bench::of_all(&blocks.iter().map(|block| block as &dyn Block).collect::<Vec<_>>());
    for (unit, timing) in timings.iter().enumerate() {
        bench.unit = unit;
        (0..random.gen_range(0..50)).for_each(|_| bench.pulse("enable", 1));
        bench.pulse("reset", 1);
        let frame = raster(timing);
        let from_top_left = frame.iter().cycle().skip_while(|(_, place)| place.is_none());
        for (index, (expected, place)) in from_top_left.take(2 * frame.len() + 1).enumerate() {
            assert_eq!(outputs(&mut bench), *expected, "pixel {index} of {timing:?}");
            assert!(place.is_none_or(|place| place == (bench.get("x"), bench.get("y"))));
            step(&mut bench, &mut random);
        }
    }
}

fn offer(bench: &mut Bench, timing: &Timing) {
    for (letter, axis) in [('h', timing.horizontal), ('v', timing.vertical)] {
        bench.set(&format!("mode_{letter}_sync_end"), axis.sync);
        bench.set(&format!("mode_{letter}_back_end"), axis.sync + axis.back);
        bench.set(&format!("mode_{letter}_active_end"), axis.sync + axis.back + axis.active);
    }
    bench.set("mode_h_wrap", timing.horizontal.total() - 2);
    bench.set("mode_v_total", timing.vertical.total());
    let levels = [timing.de_active, timing.vsync_active, timing.hsync_active];
    bench.set(
        "mode_active_levels",
        levels.iter().fold(0, |all, level| 2 * all + u64::from(level.is_high())),
    );
}

#[test]
fn programmable_timing_changes_mode_only_between_frames() {
    let mut random = seeded(2);
    let mut bench = Bench::new(&ProgrammableTiming::default());
    let mut timing = random_timing(&mut random, 3);
    offer(&mut bench, &timing);
    bench.set("enable", true);
    bench.pulse("reset", 6);
    (0..3).for_each(|_| bench.pulse("enable", 1));
    for _ in 0..60 {
        let frame = raster(&timing);
        let mut next = timing;
        for (index, (expected, _)) in frame.iter().enumerate() {
            assert_eq!(outputs(&mut bench), *expected, "pixel {index} of {timing:?}");
            // A new offer at every pixel. The one three pixels from the end is taken.
            let offered = random_timing(&mut random, 3);
            offer(&mut bench, &offered);
            if index + 3 == frame.len() {
                next = offered;
            }
            step(&mut bench, &mut random);
        }
        timing = next;
    }
}

#[test]
fn a_bench_can_write_a_vcd() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("timing.vcd");
    let mut bench = Bench::traced(&FixedTiming::new(&random_timing(&mut seeded(3), 4)), &path);
    bench.pulse("enable", 50);
    drop(bench);
    let vcd = std::fs::read_to_string(path).unwrap();
    assert!(vcd.contains("u0_raster_hsync") && vcd.contains("\n#100\n"));
}
