//! Reads a user's picture, and fits it to a frame store.

use anyhow::{Context, Result, bail, ensure};
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Rgb, RgbImage};
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

pub const MOST_SIDE_PX: u32 = 8192;
const MOST_BYTES: u64 = 256 << 20;

/// Reads a PNG, JPEG or BMP the right way up. What is transparent is black.
pub fn load(path: &Path) -> Result<RgbImage> {
    decode(path).with_context(|| format!("cannot use the picture {}", path.display()))
}

fn decode(path: &Path) -> Result<RgbImage> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MOST_BYTES,
        "the file is larger than the limit of {} MiB",
        MOST_BYTES >> 20
    );
    let format = match image::guess_format(&bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp)) => format,
        _ => bail!("it is not a PNG, JPEG or BMP file"),
    };
    let mut decoder = ImageReader::with_format(Cursor::new(&bytes), format)
        .into_decoder()
        .context("it is damaged")?;
    let (width_px, height_px) = decoder.dimensions();
    ensure!(
        [width_px, height_px].iter().all(|side| (1..=MOST_SIDE_PX).contains(side)),
        "it is {width_px}x{height_px}; the limit is 1 to {MOST_SIDE_PX} pixels each way"
    );
    // The decoder would fill the missing part with grey.
    ensure!(
        format != ImageFormat::Jpeg || is_whole_jpeg(&bytes),
        "it is damaged: the file is cut short"
    );
    let orientation = decoder.orientation().context("it is damaged")?;
    let mut picture = DynamicImage::from_decoder(decoder).context("it is damaged")?;
    picture.apply_orientation(orientation);
    if !picture.color().has_alpha() {
        return Ok(picture.into_rgb8());
    }
    let picture = picture.into_rgba8();
    Ok(RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u32::from);
        Rgb([red, green, blue].map(|value| ((value * alpha + 127) / 255) as u8))
    }))
}

/// Whether an end-of-image marker follows the first scan. The segments before it may hold a thumbnail.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        let skipped = match *rest {
            [0xFF, 0xFF, ..] => 1,
            [0xFF, marker, high, low, ..] if marker != START_OF_SCAN => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => return rest.windows(2).any(|pair| pair == [0xFF, 0xD9]),
        };
        rest = rest.get(skipped..).unwrap_or_default();
    }
}

/// The picture as large as fits, in the middle of black.
pub fn fit(picture: &RgbImage, width_px: u32, height_px: u32) -> RgbImage {
    let scale = (f64::from(width_px) / f64::from(picture.width()))
        .min(f64::from(height_px) / f64::from(picture.height()));
    let [new_width, new_height] = [picture.width(), picture.height()]
        .map(|side| ((f64::from(side) * scale).round() as u32).max(1));
    let mut frame = RgbImage::new(width_px, height_px);
    let scaled = imageops::resize(picture, new_width, new_height, FilterType::CatmullRom);
    imageops::replace(
        &mut frame,
        &scaled,
        i64::from(width_px - new_width) / 2,
        i64::from(height_px - new_height) / 2,
    );
    frame
}

/// Each pixel's codes at `channel_bits`: the nearest, or with Floyd-Steinberg error diffusion.
pub fn reduce(picture: &RgbImage, channel_bits: [u32; 3], dithers: bool) -> Vec<[u32; 3]> {
    let width = picture.width() as usize;
    let mut below = vec![[0.0f32; 3]; width + 2];
    let mut codes = Vec::new();
    for row in picture.rows() {
        let mut here = std::mem::replace(&mut below, vec![[0.0; 3]; width + 2]);
        for (x, pixel) in row.enumerate() {
            codes.push([0, 1, 2].map(|channel| {
                let full_scale = ((1 << channel_bits[channel]) - 1) as f32;
                // Black and white take no error, so that margins and backgrounds stay clean.
                let carried =
                    if matches!(pixel[channel], 0 | 255) { 0.0 } else { here[x + 1][channel] };
                let wanted = (f32::from(pixel[channel]) + carried).clamp(0.0, 255.0);
                let code = (wanted * full_scale / 255.0).round();
                let error =
                    if dithers { wanted - (code * 255.0 / full_scale).round() } else { 0.0 };
                here[x + 2][channel] += error * 7.0 / 16.0;
                for (offset, weight) in [3.0, 5.0, 1.0].into_iter().enumerate() {
                    below[x + offset][channel] += error * weight / 16.0;
                }
                code as u32
            }));
        }
    }
    codes
}

/// Red on top, blue at bit 0.
pub fn pack(codes: [u32; 3], channel_bits: [u32; 3]) -> u16 {
    codes.into_iter().zip(channel_bits).fold(0, |word, (code, bits)| word << bits | code) as u16
}
