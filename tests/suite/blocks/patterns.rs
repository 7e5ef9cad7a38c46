use super::take_frame;
use rust_hdl::prelude::*;
use tftgen_constraints::Pattern;
use tftgen_gateware::internal::pattern;
use tftgen_tests::reference::{bars, ramp, xor};
use tftgen_tests::{bench::Bench, seeded};

fn color(pixel: u64) -> [u8; 3] {
    [16, 8, 0].map(|shift| (pixel >> shift) as u8)
}

#[test]
fn bars_ramp_and_xor_follow_their_definitions() {
    let sizes = [(32, 2), (101, 3), (480, 2), (799, 2), (2048, 2), (33, 260)];
    let cases: Vec<_> = [Pattern::Bars, Pattern::Ramp, Pattern::Xor]
        .into_iter()
        .flat_map(|kind| sizes.map(|size| (kind, size)))
        .collect();
    let sources: Vec<_> =
        cases.iter().map(|&(kind, (width, height))| pattern(Some(kind), width, height)).collect();
    let mut bench =
        Bench::of_all(&sources.iter().map(|source| source as &dyn Block).collect::<Vec<_>>());
    for (unit, &(kind, (width, height))) in cases.iter().enumerate() {
        bench.unit = unit;
        for _ in 0..2 {
            for (index, pixel) in
                (0..).zip(take_frame(&mut bench, width, width * height, &mut seeded(1)))
            {
                let (x, y) = (index % width, index / width);
                let expected = match kind {
                    Pattern::Bars => bars(x, width),
                    Pattern::Ramp => ramp(x, width),
                    _ => xor(x, y),
                };
                assert_eq!(color(pixel), expected, "{kind} at ({x}, {y}) of {width}x{height}");
            }
        }
    }
}

#[test]
fn the_card_has_each_of_its_parts() {
    let (width, height) = (256, 64);
    let mut bench = Bench::new(&pattern(Some(Pattern::Card), width, height));
    let [first, second] =
        [1, 2].map(|seed| take_frame(&mut bench, width, width * height, &mut seeded(seed)));
    let at = |x: u32, y: u32| color(first[(y * width + x) as usize]);
    let (white, black) = ([255; 3], [0; 3]);
    assert!((0..width).all(|x| at(x, 0) == white && at(x, height - 1) == white));
    assert!((1..height - 1).all(|y| [at(0, y), at(1, y), at(width - 2, y), at(width - 1, y)]
        == [white, black, black, white]));
    assert_eq!(
        [at(4, 4), at(width - 5, 4), at(4, height - 5)].map(|corner| corner == [255, 128, 0]),
        [true, false, false]
    );
    for x in 2..width - 2 {
        let level = x as u8;
        assert_eq!(
            [at(x, 12), at(x, 28), at(x, 36), at(x, 44)],
            [bars(x, width), [level, 0, 0], [0, level, 0], [0, 0, level]]
        );
    }
    assert_eq!([at(10, 50), at(11, 50), at(200, 50), at(200, 51)], [black, white, black, white]);
    let moved: Vec<usize> =
        (0..first.len()).filter(|&index| first[index] != second[index]).collect();
    assert!(!moved.is_empty() && moved.iter().all(|&index| index as u32 / width >= 56));
}
