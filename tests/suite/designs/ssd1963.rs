//! What the libraries' SSD1963 drivers put on the bus. The expected pictures are worked out here,
//! and owe nothing to the reference model.

use super::{Pair, SSD1963, SSD1963_WIDE, small};
use image::{Rgb, RgbImage, imageops};
use tftgen_sim::VirtualPanel;
use tftgen_sim::time::MS;
use tftgen_tests::designs::{assert_same, frame};

const WIDTH: u16 = 64;
const HEIGHT: u16 = 40;

/// The clock and timing are for another panel. There is no sleep-out, and no 3A.
fn started(options: &str, format: u8) -> Pair {
    let mut pair = Pair::new(&small(options));
    let commands: [(u8, &[u8]); 14] = [
        (0xE2, &[0x23, 0x02, 0x54]),
        (0xE0, &[0x01]),
        (0xE0, &[0x03]),
        (0x01, &[]),
        (0xE6, &[0x01, 0x1F, 0xFF]),
        (0xB0, &[0x20, 0x00, 0x01, 0xDF, 0x01, 0x0F, 0x2D]),
        (0xB4, &[0x02, 0x13, 0x00, 0x08, 0x2B, 0x00, 0x02, 0x00]),
        (0xB6, &[0x01, 0x20, 0x00, 0x04, 0x0C, 0x00, 0x02]),
        (0xBA, &[0x0F]),
        (0xB8, &[0x07, 0x01]),
        (0xF0, &[format]),
        (0x29, &[]),
        (0xBE, &[0x06, 0xF0, 0x01, 0xF0, 0x00, 0x00]),
        (0xD0, &[0x0D]),
    ];
    commands.into_iter().for_each(|(opcode, parameters)| pair.command(opcode, parameters));
    pair
}

/// Full or no light in each channel, widened from RGB565 with zeros.
fn widened(color: Rgb<u8>) -> [u8; 3] {
    [color[0] & 0xF8, color[1] & 0xFC, color[2] & 0xF8]
}

/// A patch that shows any turn or mirror.
fn patch() -> RgbImage {
    RgbImage::from_fn(
        4,
        2,
        |x, y| Rgb([1, 2, 4].map(|bit| 255 * u8::from(!(x + 4 * y) & bit != 0))),
    )
}

/// The patch at (3, 5) of a frame that is then turned clockwise.
fn turned(quarters: usize) -> RgbImage {
    let (width, height) =
        if quarters.is_multiple_of(2) { (WIDTH, HEIGHT) } else { (HEIGHT, WIDTH) };
    let mut canvas = RgbImage::new(width.into(), height.into());
    imageops::replace(&mut canvas, &patch(), 3, 5);
    (0..quarters).fold(canvas, |picture, _| imageops::rotate90(&picture))
}

fn draw_patch(pair: &mut Pair, madctl: u8, columns: [u16; 2], rows: [u16; 2]) {
    pair.command(0x36, &[madctl]);
    pair.window(columns, rows);
    pair.command(0x2C, &[]);
    pair.bytes(&patch().pixels().flat_map(|&color| widened(color)).collect::<Vec<u8>>());
}

#[test]
fn tft_espi_and_mcufriend_exchange_the_axes_themselves_and_flip_the_screen() {
    // By quarter turns clockwise.
    for madctls in [[0x08, 0x2A, 0x0B, 0x29], [0x00, 0x22, 0x13, 0x31]] {
        for (quarters, madctl) in madctls.into_iter().enumerate() {
            let mut pair = started(SSD1963, 0);
            let (columns, rows) =
                if quarters % 2 == 0 { ([3, 6], [5, 6]) } else { ([5, 6], [3, 6]) };
            draw_patch(&mut pair, madctl, columns, rows);
            assert_same(&frame(&mut pair.host.rig), &turned(quarters), &format!("{madctl:02X}"));
        }
    }
}

#[test]
fn lovyangfx_moves_the_window_itself_and_packs_three_bytes_over_words() {
    let from_end = |size: u16, [first, last]: [u16; 2]| [size - 1 - last, size - 1 - first];
    let windows = [
        (0x08, [3, 6], [5, 6]),
        (0x6C, from_end(WIDTH, [5, 6]), [3, 6]),
        (0xDC, from_end(WIDTH, [3, 6]), from_end(HEIGHT, [5, 6])),
        (0xB8, [5, 6], from_end(HEIGHT, [3, 6])),
    ];
    for (quarters, (madctl, columns, rows)) in windows.into_iter().enumerate() {
        let mut pair = started(SSD1963_WIDE, 2);
        // It comes after F0, and must not count.
        pair.command(0x3A, &[0x55]);
        draw_patch(&mut pair, madctl, columns, rows);
        assert_same(&frame(&mut pair.host.rig), &turned(quarters), &format!("{madctl:02X}"));
    }
}

#[test]
fn the_flips_turn_what_is_already_drawn() {
    let mut pair = started(SSD1963_WIDE, 2);
    draw_patch(&mut pair, 0x00, [3, 6], [5, 6]);
    // UTFT's value.
    pair.command(0x36, &[0x22]);
    assert_same(&frame(&mut pair.host.rig), &imageops::flip_horizontal(&turned(0)), "bit 1");
    pair.command(0x36, &[0x01]);
    assert_same(&frame(&mut pair.host.rig), &imageops::flip_vertical(&turned(0)), "bit 0");
}

#[test]
fn reads_have_no_dummy_and_follow_f0() {
    let mut pair = started(SSD1963, 0);
    // MCUFRIEND_kbv's probes.
    for opcode in [0x00, 0x67, 0xEF, 0xD3] {
        assert_eq!(pair.answer(opcode, 4), [0; 4]);
    }
    assert_eq!(pair.answer(0xA1, 5), [0x01, 0x57, 0x61, 0x01, 0xFF]);
    assert_eq!(pair.answer(0x0A, 1), [0x1C]);
    assert_eq!(pair.answer(0x9D, 3)[1..], [b'T', b'G'].map(u16::from));
    pair.command(0x2C, &[0xF8, 0xFC, 0xF8, 0x17, 0x27, 0x37]);
    assert_eq!(pair.answer(0x2E, 6), [0xF8, 0xFC, 0xF8, 0x10, 0x24, 0x30]);

    let mut pair = started(SSD1963_WIDE, 3);
    pair.command(0x2C, &[]);
    pair.bytes(&[0xFF, 0xFF, 0x07, 0xE0]);
    assert_eq!(pair.answer(0x2E, 3), [0xFFFF, 0x07E0, 0]);
}

#[test]
fn be_sets_the_backlight() {
    let mut pair = started(SSD1963, 0);
    let steps: [(u8, &[u8], f64); 4] = [
        (0x51, &[0x10], 240.0),
        (0xBE, &[0x05, 0x7F, 0x01, 0xFF, 0, 0], 127.0),
        (0xBE, &[0x05, 0x7F, 0x00, 0xFF, 0, 0], 0.0),
        (0xBE, &[0x05, 0xFF, 0x01, 0xFF, 0, 0], 255.0),
    ];
    for (opcode, parameters, duty) in steps {
        pair.command(opcode, parameters);
        pair.host.rig.run_for(6 * MS);
        let VirtualPanel::Rgb(panel) = &pair.host.rig.panel else { unreachable!() };
        assert_eq!((panel.backlight().duty(pair.host.rig.now()) * 255.0).round(), duty);
    }
}
