use rand::Rng;
use rand::rngs::StdRng;
use rust_hdl::prelude::Block;
use tftgen_constraints::internal::{ColorSpec, PipelinePlan, VariantArray};
use tftgen_constraints::{Depth, Dither};
use tftgen_gateware::internal::Pipeline;
use tftgen_tests::{bench::Bench, reference, seeded};

/// Every depth and dither, with and without a table, and each input format and adjustment.
fn configurations() -> Vec<(PipelinePlan, [u32; 3])> {
    let color =
        ColorSpec { gamma: [1.2, 0.8, 2.2], white: [1.0, 0.9, 0.77], ..ColorSpec::default() };
    let plain = |depth, dither, table| PipelinePlan {
        depth,
        dither,
        table,
        swap_red_blue: false,
        invert: false,
    };
    let mut all = Vec::new();
    for &depth in Depth::VARIANTS {
        for &dither in Dither::VARIANTS {
            all.extend([None, color.table()].map(|table| (plain(depth, dither, table), [8; 3])));
        }
    }
    for (index, input_bits) in
        [[5, 6, 5], [6; 3], [8; 3], [3, 3, 2], [5, 6, 5]].into_iter().enumerate()
    {
        let plan = PipelinePlan {
            swap_red_blue: index % 2 == 0,
            invert: index > 1,
            ..plain(Depth::Rgb888, Dither::None, None)
        };
        all.push((plan, input_bits));
    }
    all.push((
        PipelinePlan {
            swap_red_blue: true,
            invert: true,
            ..plain(Depth::Rgb565, Dither::Ordered, None)
        },
        [6; 3],
    ));
    all
}

/// Sends a frame with gaps and stalls at the given rate, and checks that the flags stay with their pixels.
fn pass(
    bench: &mut Bench,
    words: &[u32],
    width_px: usize,
    pause_rate: f64,
    random: &mut StdRng,
) -> Vec<u32> {
    let (mut sent, mut received, mut clocks) = (0, Vec::new(), 0);
    let mut is_offered = false;
    while received.len() < words.len() {
        is_offered = sent < words.len() && (is_offered || !random.gen_bool(pause_rate));
        bench.set("pixels_in_valid", is_offered);
        // In a gap, the other signals are noise.
        bench.set("pixels_in_data", if is_offered { words[sent] } else { random.r#gen() });
        bench.set("pixels_in_frame_start", if is_offered { sent == 0 } else { random.r#gen() });
        bench.set(
            "pixels_in_line_end",
            if is_offered { (sent + 1) % width_px == 0 } else { random.r#gen() },
        );
        let is_valid = bench.is_high("pixels_out_valid");
        let is_ready = !is_valid || !random.gen_bool(pause_rate);
        bench.set("pixels_out_ready", is_ready);
        if is_valid && is_ready {
            assert_eq!(bench.is_high("pixels_out_frame_start"), received.is_empty());
            received.push(bench.get("pixels_out_data") as u32);
            assert_eq!(bench.is_high("pixels_out_line_end"), received.len() % width_px == 0);
        }
        if is_offered && bench.is_high("pixels_in_ready") {
            (sent, is_offered) = (sent + 1, false);
        }
        bench.tick();
        clocks += 1;
        assert!(clocks < 20 * words.len());
    }
    assert!(pause_rate > 0.0 || clocks <= words.len() + 8, "it is slower than a pixel a clock");
    received
}

#[test]
fn every_configuration_agrees_bit_for_bit_with_the_reference() {
    let configurations = configurations();
    let blocks: Vec<Pipeline> =
        configurations.iter().map(|(plan, bits)| Pipeline::new(plan, *bits, 40)).collect();
    let mut bench =
        Bench::of_all(&blocks.iter().map(|block| block as &dyn Block).collect::<Vec<_>>());
    let mut random = seeded(1);
    for (unit, (plan, input_bits)) in configurations.iter().enumerate() {
        bench.unit = unit;
        let frames = if plan.dither == Dither::Temporal { 34 } else { 5 };
        for frame in 0..frames {
            let (width, height) = match frame {
                0 => (32, 8),
                1 => (5, 9),
                2 => (40, 11),
                _ => (random.gen_range(5..20), random.gen_range(1..6)),
            };
            // The first frame has every value in every channel.
            let mut code = |index: usize, bits: u32| {
                (if frame == 0 { index as u32 } else { random.r#gen() }) % (1 << bits)
            };
            let pixels: Vec<[u32; 3]> =
                (0..width * height).map(|index| input_bits.map(|bits| code(index, bits))).collect();
            let words: Vec<u32> = pixels
                .iter()
                .map(|pixel| (0..3).fold(0, |word, c| word << input_bits[c] | pixel[c]))
                .collect();
            let shown =
                pass(&mut bench, &words, width, if frame < 2 { 0.0 } else { 0.3 }, &mut random);
            let code_bits = plan.depth.channel_bits();
            let aligned = |codes: [u32; 3]| {
                (0..3).fold(0, |word, c| word << 8 | codes[c] << (8 - code_bits[c]))
            };
            let expected: Vec<u32> =
                reference::pipeline::run(plan, *input_bits, &pixels, width, frame)
                    .into_iter()
                    .map(aligned)
                    .collect();
            let wrong = shown.iter().zip(&expected).position(|(shown, expected)| shown != expected);
            assert_eq!(
                wrong, None,
                "unit {unit}: {} at {} bits, frame {frame}",
                plan.dither, plan.depth
            );
        }
    }
}
