//! `preview`, and the kinds of picture that every command takes.

use super::Desk;
use image::codecs::jpeg::JpegEncoder;
use image::{GrayImage, ImageBuffer, Luma, Rgb, RgbImage, Rgba, RgbaImage};
use tftgen_tests::designs::assert_same;
use tftgen_tests::reference::{nearest, xor};

fn exact(desk: &Desk, name: &str) -> RgbImage {
    desk.run(&format!("preview {name} --depth 24 --dither none --out out"));
    desk.picture("out/frame-000.png")
}

fn jpeg(picture: &RgbImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, 95).encode_image(picture).unwrap();
    bytes
}

#[test]
fn a_picture_of_any_size_comes_back_at_the_depth_asked() {
    let desk = Desk::new();
    for (width, height) in [(300, 70), (1, 1), (2, 9)] {
        let source = RgbImage::from_fn(width, height, |x, y| Rgb(xor(x + 99, y)));
        source.save(desk.path("in.bmp")).unwrap();
        assert_same(&exact(&desk, "in.bmp"), &source, "24 bits");
        desk.run("preview in.bmp --depth 18 --dither none --out out");
        assert_same(
            &desk.picture("out/frame-000.png"),
            &RgbImage::from_fn(width, height, |x, y| nearest(xor(x + 99, y), [6; 3])),
            "18 bits",
        );
        desk.run("preview in.bmp --depth 18 --dither diffusion --frames 2 --out out");
        assert_same(
            &desk.picture("out/frame-001.png"),
            &desk.picture("out/frame-000.png"),
            "a still picture",
        );
    }
}

#[test]
fn grey_palette_deep_transparent_and_rotated_pictures_are_read() {
    let desk = Desk::new();
    GrayImage::from_pixel(2, 2, Luma([77])).save(desk.path("grey.png")).unwrap();
    ImageBuffer::from_pixel(2, 2, Rgb([0xFFFFu16, 0x8080, 0x00FF]))
        .save(desk.path("deep.png"))
        .unwrap();
    RgbaImage::from_pixel(2, 2, Rgba([200, 100, 255, 51])).save(desk.path("clear.png")).unwrap();
    let mut indexed = Vec::new();
    let mut encoder = image::codecs::bmp::BmpEncoder::new(&mut indexed);
    encoder
        .encode_with_palette(
            &[1; 4],
            2,
            2,
            image::ExtendedColorType::L8,
            Some(&[[0; 3], [9, 8, 7]]),
        )
        .unwrap();
    desk.write("palette.png", indexed);
    let corners = ["grey", "deep", "clear", "palette"]
        .map(|name| exact(&desk, &format!("{name}.png"))[(0, 0)].0);
    assert_eq!(corners, [[77; 3], [255, 128, 1], [40, 20, 51], [9, 8, 7]]);

    // EXIF orientation 6: turn it a quarter clockwise, so the white left half goes on top.
    let plain = jpeg(&RgbImage::from_fn(32, 16, |x, _| Rgb([255 * u8::from(x < 16); 3])));
    let exif = b"\xFF\xE1\x00\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    desk.write("phone.jpg", [&plain[..2], exif, &plain[2..]].concat());
    let turned = exact(&desk, "phone.jpg");
    assert!(turned.dimensions() == (16, 32) && turned[(8, 4)][0] > 250 && turned[(8, 28)][0] < 5);
}

#[test]
fn a_damaged_or_huge_picture_is_refused_and_nothing_is_written() {
    let desk = Desk::new();
    let source = RgbImage::from_fn(200, 200, |x, y| Rgb(xor(x * y, y)));
    source.save(desk.path("whole.png")).unwrap();
    source.save(desk.path("whole.bmp")).unwrap();
    source.save(desk.path("frame-000.png")).unwrap();
    desk.refuses("preview frame-000.png --out .", &["could be overwritten"]);
    desk.write("whole.jpg", jpeg(&source));
    for kind in ["png", "bmp", "jpg"] {
        let whole = std::fs::read(desk.path(&format!("whole.{kind}"))).unwrap();
        desk.write("cut", &whole[..whole.len() / 2]);
        desk.refuses("preview cut", &["cut", "damaged"]);
    }
    RgbImage::new(8193, 1).save(desk.path("wide.png")).unwrap();
    desk.refuses("preview wide.png", &["wide.png", "8193x1", "8192"]);
    desk.write("text.png", "no picture");
    desk.refuses("check umsh-8253md --image text.png", &["text.png", "not a PNG, JPEG or BMP"]);
    assert!(!desk.path("out").exists());
}
