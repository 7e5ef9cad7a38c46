//! `--image` from the flash: the way from a file to the bitstream.

use super::Desk;
use image::{Rgb, RgbImage};
use tftgen::SimOptions;
use tftgen_constraints::internal::Source;
use tftgen_gateware::Design;
use tftgen_tests::designs::{SMALL_PANEL, assert_same, panel, plan, slide_show};
use tftgen_tests::quality::psnr;
use tftgen_tests::reference::bc1;

#[test]
fn pictures_reach_the_panel_from_the_bitstream_that_the_library_builds() {
    let (desk, mut plan) = (Desk::new(), slide_show());
    let Source::Slides(slides) = &mut plan.source else { panic!("not from the flash") };
    let pictures = [0, 70, 130].map(|green| {
        RgbImage::from_fn(61, 39, |x, y| Rgb([4 * x, green + 3 * y, 200 - x - y].map(|v| v as u8)))
    });
    for (picture, path) in pictures.iter().zip(&mut slides.images) {
        *path = desk.path(path.to_str().unwrap());
        picture.save(path).unwrap();
    }
    let mut options = SimOptions::default();
    (options.bitstream, options.frames) = (true, 6);
    tftgen::simulate(&plan, &Design::new(&plan), &options, &desk.path("out")).unwrap();
    let top_bin = std::fs::read(desk.path("out/top.bin")).unwrap();
    for (index, picture) in pictures.iter().enumerate() {
        let shown = desk.picture(&format!("out/frame-00{}.png", 2 * index));
        assert_same(&shown, &bc1::decode(&top_bin[0x3_0000 + 4096 * index..], 61, 39), "top.bin");
        assert!(psnr(&shown, picture) > 36.0, "{} dB", psnr(&shown, picture));
    }

    // The virtual flash holds the file, and not what the file should be.
    desk.write("out/top.bin", &top_bin[..0x3_0100]);
    (options.built, options.frames) = (Some(desk.path("out")), 1);
    let failure = tftgen::simulate(&plan, &Design::new(&plan), &options, &desk.path("cut"));
    let message = failure.unwrap_err().to_string();
    assert!(message.contains("1 violation:") && message.contains("pixels of frame 0 differ"));
}

#[test]
fn the_library_fills_a_frame_store_from_the_picture_too() {
    let desk = Desk::new();
    RgbImage::from_pixel(8, 5, Rgb([255, 0, 255])).save(desk.path("a.png")).unwrap();
    for store in
        ["store_depth = 8", "board = 'icebreaker'; depth = 16; store = 'spram'; store_depth = 8"]
    {
        let plan = plan(&panel(SMALL_PANEL), &format!("{store}; image = {:?}", desk.path("a.png")));
        tftgen::simulate(&plan, &Design::new(&plan), &SimOptions::default(), &desk.path("out"))
            .unwrap();
        let expected = RgbImage::from_pixel(64, 40, Rgb([255, 0, 255]));
        assert_same(&desk.picture("out/frame-000.png"), &expected, store);
    }
}
