//! The real `mipidsi` crate, with the code of the example.

#[path = "../../examples/mipidsi/firmware.rs"]
mod firmware;
#[path = "../../examples/mipidsi/virtual_pins.rs"]
mod virtual_pins;

use super::small;
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use firmware::{Bridge, draw_scene};
use image::{RgbImage, imageops};
use mipidsi::interface::{Interface, InterfacePixelFormat};
use mipidsi::options::{Orientation, Rotation};
use mipidsi::{Builder, TestImage};
use std::cell::RefCell;
use tftgen_tests::designs::{assert_same, frame, host};
use virtual_pins::Board;

/// A picture in memory.
struct Canvas(RgbImage);

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.0.width(), self.0.height())
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb565;
    type Error = std::convert::Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Self::Error> {
        for Pixel(place, color) in pixels {
            if let Some(pixel) = self.0.get_pixel_mut_checked(place.x as u32, place.y as u32) {
                let color = Rgb888::from(color);
                pixel.0 = [color.r(), color.g(), color.b()];
            }
        }
        Ok(())
    }
}

fn draw<D: DrawTarget<Color = Rgb565, Error: std::fmt::Debug>>(
    target: &mut D,
    is_test_image: bool,
) {
    if is_test_image { TestImage::new().draw(target) } else { draw_scene(target) }.unwrap();
}

fn draws_in_every_orientation<DI: Interface>(mut board: Board, interface: DI)
where
    Rgb565: InterfacePixelFormat<DI::Word>,
{
    let mut display = Builder::new(Bridge::<64, 40>, interface)
        .reset_pin(board.reset_pin())
        .init(&mut board)
        .unwrap();
    for (turns, rotation) in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270]
        .into_iter()
        .enumerate()
    {
        for (mirrored, is_test_image) in
            [(false, true), (false, false), (true, true), (true, false)]
        {
            display.set_orientation(Orientation { rotation, mirrored }).unwrap();
            let mut canvas =
                Canvas(if turns % 2 == 0 { RgbImage::new(64, 40) } else { RgbImage::new(40, 64) });
            draw(&mut display, is_test_image);
            draw(&mut canvas, is_test_image);
            let turned = (0..turns).fold(canvas.0, |picture, _| imageops::rotate90(&picture));
            let expected = if mirrored { imageops::flip_horizontal(&turned) } else { turned };
            assert_same(
                &frame(&mut board.0.borrow_mut()),
                &expected,
                &format!("{rotation:?}, mirrored {mirrored}"),
            );
        }
    }
}

#[test]
fn on_8_bits() {
    let rig = RefCell::new(host(&small("host = '8080-8'")).rig);
    draws_in_every_orientation(Board(&rig), Board(&rig).interface(Board(&rig).bus8()));
}

#[test]
fn on_16_bits() {
    let rig = RefCell::new(host(&small("host = '8080-16'")).rig);
    draws_in_every_orientation(Board(&rig), Board(&rig).interface(Board(&rig).bus16()));
}
