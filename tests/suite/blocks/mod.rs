//! A bench for each block's Verilog, on the `verilated` crate.

mod backlight;
mod bc1;
mod bus_master;
mod fifo;
mod frame_store;
mod host_bridge;
mod latency;
mod patterns;
mod pipeline;
mod quality;
mod rgb_port;
mod supervisor;
mod timing;

use rand::Rng;
use rand::rngs::StdRng;
use tftgen_tests::bench::Bench;

/// Asks a source for a frame and takes `count` pixels, stalling at random. Checks the stream's flags.
fn take_frame(bench: &mut Bench, width_px: u32, count: u32, random: &mut StdRng) -> Vec<u64> {
    bench.pulse("frame_request", 1);
    let mut pixels = Vec::new();
    for _ in 0..100 + 20 * count {
        let is_ready = random.gen_bool(0.7) || !bench.is_high("pixels_valid");
        bench.set("pixels_ready", is_ready);
        if is_ready && bench.is_high("pixels_valid") {
            assert_eq!(bench.is_high("pixels_frame_start"), pixels.is_empty());
            pixels.push(bench.get("pixels_data"));
            assert_eq!(
                bench.is_high("pixels_line_end"),
                (pixels.len() as u32).is_multiple_of(width_px)
            );
        }
        bench.tick();
        if pixels.len() == count as usize {
            assert!(!bench.is_high("pixels_valid"), "the source goes on past its frame");
            return pixels;
        }
    }
    panic!("only {} of {count} pixels came", pixels.len());
}
