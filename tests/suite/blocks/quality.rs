//! What the dithers promise at 18 bits, measured on the Verilog.

use image::{Rgb, RgbImage};
use tftgen_constraints::Dither;
use tftgen_constraints::internal::VariantArray;
use tftgen_tests::quality::{Ditherer, blurred_psnr, grey_ramp, photograph_like};

#[test]
fn ordered_and_diffusion_reach_their_psnr_and_the_nearest_code_does_not() {
    let picture = photograph_like();
    let psnr =
        |dither, picture: &RgbImage| blurred_psnr(&Ditherer::new(dither).frame(picture), picture);
    assert!(psnr(Dither::Ordered, &picture) >= 61.0);
    assert!(psnr(Dither::Diffusion, &picture) >= 71.0);
    assert!(psnr(Dither::None, &grey_ramp()) < 52.0);
    // The measure itself: a blur leaves a constant error as it is.
    let too_bright: Vec<[f64; 3]> =
        picture.pixels().map(|pixel| pixel.0.map(|value| f64::from(value) + 2.55)).collect();
    assert!((blurred_psnr(&too_bright, &picture) - 40.0).abs() < 1e-6);
}

#[test]
fn all_256_greys_are_distinct_rising_and_close() {
    for dither in [Dither::Ordered, Dither::Temporal] {
        let greys = Ditherer::new(dither).mean_greys();
        assert!(greys.windows(2).all(|pair| pair[0] < pair[1]), "{dither}");
        assert!(
            (0..).zip(&greys).all(|(grey, mean)| (mean - f64::from(grey)).abs() <= 0.3),
            "{dither}"
        );
    }
}

#[test]
fn temporal_dither_is_steady_and_leaves_no_dc() {
    // An 8x8 patch of each grey.
    let picture = RgbImage::from_fn(8, 8 * 256, |_, y| Rgb([(y / 8) as u8; 3]));
    let mut ditherer = Ditherer::new(Dither::Temporal);
    let frames: Vec<Vec<f64>> =
        (0..37).map(|_| ditherer.frame(&picture).iter().map(|pixel| pixel[0]).collect()).collect();
    assert_ne!(frames[0], frames[1]);
    for window in frames.windows(32) {
        for index in 0..frames[0].len() {
            let [even, odd] = [0, 1].map(|first| {
                window.iter().skip(first).step_by(2).map(|frame| frame[index]).sum::<f64>() / 16.0
            });
            assert!(
                (even - odd).abs() < 1e-9 && (even - (index / 64) as f64).abs() <= 1.0,
                "pixel {index}"
            );
        }
    }
    let patch_sums = |frame: &[f64]| {
        frame.chunks(64).map(|patch| (patch.iter().sum::<f64>() * 1e6).round()).collect::<Vec<_>>()
    };
    assert!(frames.iter().all(|frame| patch_sums(frame) == patch_sums(&frames[0])));
}

#[test]
fn black_and_white_are_exact_among_greys_and_only_temporal_moves() {
    let picture =
        RgbImage::from_fn(61, 17, |x, y| Rgb([[0, 255, (x * y) as u8][(x + y) as usize % 3]; 3]));
    for &dither in Dither::VARIANTS {
        let mut ditherer = Ditherer::new(dither);
        let frames: Vec<_> = (0..32).map(|_| ditherer.frame(&picture)).collect();
        for (shown, source) in frames.iter().flat_map(|frame| frame.iter().zip(picture.pixels())) {
            assert!(
                !matches!(source[0], 0 | 255) || *shown == [f64::from(source[0]); 3],
                "{dither}"
            );
        }
        assert_eq!(frames.iter().all(|frame| *frame == frames[0]), dither != Dither::Temporal);
    }
}
