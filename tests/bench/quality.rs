//! Picture quality at 18 bits.

use super::{heading, verdict};
use std::path::Path;
use tftgen_constraints::Dither;
use tftgen_tests::quality::{Ditherer, blurred_psnr, grey_ramp, photograph_like};

pub fn print(photographs: &[&String]) {
    let mut pictures = vec![
        ("Grey ramp, dB".to_owned(), grey_ramp()),
        ("Noisy shapes, dB".to_owned(), photograph_like()),
    ];
    for path in photographs {
        let name = Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        pictures.push((
            name,
            image::open(path).unwrap_or_else(|error| panic!("{path}: {error}")).into_rgb8(),
        ));
    }
    let names: Vec<&str> = pictures.iter().map(|(name, _)| name.as_str()).collect();
    heading(
        &[&["Dither"], &names[..], &["Rising greys", "Worst grey, steps", "Target", ""]].concat(),
    );
    for (dither, least_db) in [
        (Dither::None, None),
        (Dither::Ordered, Some(61.0)),
        (Dither::Temporal, None),
        (Dither::Diffusion, Some(71.0)),
    ] {
        let mut ditherer = Ditherer::new(dither);
        let scores_db: Vec<f64> = pictures
            .iter()
            .map(|(_, picture)| blurred_psnr(&ditherer.frame(picture), picture))
            .collect();
        let greys = ditherer.mean_greys();
        let rising = 1 + greys.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let worst = (0..)
            .zip(&greys)
            .map(|(grey, mean)| (mean - f64::from(grey)).abs())
            .fold(0.0, f64::max);
        let mut targets = Vec::new();
        // The target is for photographs, which the ramp is not.
        targets.extend(least_db.map(|least| {
            (format!("{least} dB"), scores_db[1..].iter().all(|&score| score >= least))
        }));
        targets.extend(
            matches!(dither, Dither::Ordered | Dither::Temporal)
                .then(|| ("256 greys, 0.3 steps".to_owned(), rising == 256 && worst <= 0.3)),
        );
        let (wanted, met): (Vec<String>, Vec<bool>) = targets.into_iter().unzip();
        let scores: Vec<String> = scores_db.iter().map(|score| format!("{score:.1}")).collect();
        let verdict = if met.is_empty() { "" } else { verdict(!met.contains(&false)) };
        println!(
            "| {dither} | {} | {rising} | {worst:.2} | {} | {verdict} |",
            scores.join(" | "),
            wanted.join(", ")
        );
    }
}
