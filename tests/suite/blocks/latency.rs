//! The bridge's pipelines are as long as the table says from which the solver adds up its read times.

use std::collections::VecDeque;
use tftgen_constraints::internal::latency::*;
use tftgen_gateware::internal::HostBridge;
use tftgen_tests::bench::Bench;
use tftgen_tests::designs::{SMALL_PANEL, panel, plan};

/// The stand-in store's delay, from a read-back to its answer.
const STORE_CLOCKS: u32 = 3;

/// An SSD1963, whose reads have no dummy to hide a delay in. Its host takes no time, and its store
/// has magenta and black columns in turn.
struct Bridge {
    bench: Bench,
    answers: VecDeque<Option<u64>>,
}

impl Bridge {
    fn new(host: &str, idle_high: &[&str]) -> Self {
        let plan = plan(&panel(SMALL_PANEL), &format!("host = '{host}'; controller = 'ssd1963'"));
        let mut bench = Bench::new(&HostBridge::new(&plan, plan.host.as_ref().unwrap()));
        for port in idle_high.iter().chain(&["host_reset_n", "read_backs_ready"]) {
            bench.set(port, true);
        }
        bench.pulse("reset", 8);
        let mut bridge = Self { bench, answers: vec![None; STORE_CLOCKS as usize].into() };
        bridge.settle();
        bridge
    }

    fn tick(&mut self) {
        let color = if self.bench.get("read_backs_x").is_multiple_of(2) { 0xF81F } else { 0 };
        self.answers.push_back(self.bench.is_high("read_backs_valid").then_some(color));
        let answer = self.answers.pop_front().unwrap();
        self.bench.set("read_back_data_valid", answer.is_some());
        self.bench.set("read_back_data_color", answer.unwrap_or(0));
        self.bench.tick();
    }

    fn settle(&mut self) {
        (0..100).for_each(|_| self.tick());
    }

    fn clocks_until(&mut self, port: &str, value: u64) -> u32 {
        for clocks in 0..100 {
            if self.bench.get(port) == value {
                return clocks;
            }
            self.tick();
        }
        panic!("{port} never became {value:X}");
    }

    /// Takes a pin away from its idle level, and back.
    fn strobe(&mut self, pin: &str, idle: bool) {
        for level in [!idle, idle] {
            self.bench.set(pin, level);
            self.bench.get(pin);
        }
    }

    fn command(&mut self, opcode: u8) {
        self.bench.set("host_data_in", opcode);
        self.strobe("host_write", true);
    }

    fn read_after_a_pause(&mut self, reads: u32) {
        for _ in 0..reads {
            self.settle();
            self.strobe("host_read", true);
        }
    }

    /// Sends the low `bits` of `word` over SPI, after a pause.
    fn shift(&mut self, is_data: bool, word: u8, bits: u32) {
        self.settle();
        self.bench.set("host_data_command", is_data);
        for bit in (0..bits).rev() {
            self.bench.set("host_data_in", word >> bit & 1);
            self.strobe("host_shift_clock", false);
        }
    }
}

/// The table must allow for the pipeline, and may have one clock to spare.
#[track_caller]
fn assert_covers(allowed_clocks: u32, clocks: u32) {
    assert!((clocks..=clocks + 1).contains(&allowed_clocks), "{clocks}, not {allowed_clocks}");
}

#[test]
fn through_a_parallel_port() {
    let mut bridge = Bridge::new("8080-8", &["host_write", "host_read"]);
    bridge.command(0xA1);
    assert_covers(ANSWER_CLOCKS, bridge.clocks_until("host_data_out", 0x01));

    bridge.command(0x2E);
    let asking_clocks = bridge.clocks_until("read_backs_valid", 1);
    let answering_clocks = bridge.clocks_until("host_data_out", 0xF8) - STORE_CLOCKS;
    assert_covers(PIXEL_CLOCKS, asking_clocks + answering_clocks);

    // The longest turn is from one pixel to the next.
    bridge.read_after_a_pause(3);
    assert_covers(TURN_CLOCKS, bridge.clocks_until("host_data_out", 0));
    bridge.read_after_a_pause(3);
    assert_covers(REFILL_CLOCKS, bridge.clocks_until("read_backs_valid", 1) + answering_clocks);

    bridge.settle();
    bridge.command(0x2E);
    bridge.clocks_until("read_backs_valid", 1);
    bridge.tick();
    assert_covers(ASK_CLOCKS, 1 + bridge.clocks_until("read_backs_valid", 1));
}

#[test]
fn through_an_spi_port() {
    let mut bridge = Bridge::new("spi", &[]);
    // The clocks until the second pixel, if the host pauses so many bits before the first one's end.
    let mut turn_clocks = |last_bits: u32| {
        bridge.shift(false, 0x2E, 8);
        [8, 8, 8 - last_bits, last_bits].into_iter().for_each(|bits| bridge.shift(true, 0, bits));
        bridge.clocks_until("host_answer_out", 0)
    };
    assert_covers(SPI_TURN_CLOCKS, turn_clocks(SPI_TURN_BITS));
    assert_eq!(turn_clocks(SPI_TURN_BITS - 1), 0);
}
