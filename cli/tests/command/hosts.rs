//! The SPI host and the choice of controller, from the command line.

use super::Desk;
use serde_json::Value;

const ON_ICEBREAKER: &str = "umsh-8253md --board icebreaker --host spi";

fn host_of(options: &str) -> Value {
    let report: Value =
        serde_json::from_str(&Desk::new().run(&format!("check {options} --json"))).unwrap();
    report["host"].clone()
}

#[test]
fn check_gives_the_highest_sck_of_the_port_or_of_a_slower_memory() {
    assert_eq!(host_of("umsh-8253md --host spi")["sck_hz"], 80_000_000);
    let slow = host_of("amson-640x480 --board olimex-ice40hx8k-evb --host spi");
    let [sck_hz, pixels] =
        ["sck_hz", "pixels_per_second_any_order"].map(|key| slow[key].as_f64().unwrap());
    assert!(sck_hz < 80e6 && (0.99..=1.0).contains(&(sck_hz / 16.0 / pixels)), "{slow}");
    let text = Desk::new().run("check amson-640x480 --board olimex-ice40hx8k-evb --host spi");
    for words in ["the memory's limit", "pixel read cycle", "pixel read delay"] {
        assert!(text.contains(words), "{text}");
    }
    assert!(host_of("umsh-8253md --host spi --host-without miso")["read_cycle_ns"].is_null());
}

#[test]
fn what_does_not_go_together_is_refused() {
    let desk = Desk::new();
    for (options, words) in [
        ("umsh-8253md --controller ssd1963", "--controller needs --host"),
        ("umsh-8253md --host spi --controller ssd1963 --portrait", "needs --controller ili9341"),
        ("umsh-7511md --host serial --controller ssd1963", "needs an RGB panel"),
        ("umsh-8253md --host spi --baud 9600", "--baud needs --host serial"),
        ("umsh-7511md --host spi --invert", "pipeline, and a --host writes straight"),
        (ON_ICEBREAKER, "--depth 16 --host-without reset,miso,cs would fit"),
    ] {
        desk.refuses(&format!("check {options}"), &[words]);
    }
}

#[test]
fn check_names_each_limit_once_and_beside_the_rate_that_it_gives() {
    let text = Desk::new().run("check umsh-8253md --host spi --psram 1");
    let line = |start: &str| {
        let lines =
            Vec::from_iter(text.lines().filter(|line| line.trim_start().starts_with(start)));
        assert_eq!(lines.len(), 1, "{start}: {text}");
        lines[0].split_whitespace().collect::<Vec<_>>().join(" ")
    };
    // A pixel is sixteen clocks.
    assert!(line("highest SCK to write").contains("31.1 MHz 1.95 M pixels a second"));
    assert!(line("if it only fills rows").contains("80 MHz 5.00 M pixels a second"));
    assert!(line("highest SCK to read").contains("with no pause"));
    assert!(line("psram longest select").contains("7525.0 ns at most 8000"));
}

#[test]
fn a_signal_without_its_prefix_is_recognised() {
    Desk::new().refuses("check umsh-8253md --host spi --pin SCK=A2", &["did you mean `HOST_SCK`"]);
}

#[test]
fn host_bridge_has_more_ports_only_when_asked() {
    let ports = |options: &str| {
        let verilog =
            Desk::new().run(&format!("verilog umsh-8253md --block host_bridge {options}"));
        let header = verilog.lines().find(|line| line.starts_with("module tftgen_host_bridge("));
        ["peek", "view_flips"].map(|port| header.unwrap().contains(port))
    };
    assert_eq!(ports("--host 8080-8"), [false, false]);
    assert_eq!(ports("--host 8080-8 --controller ssd1963"), [false, true]);
    assert_eq!(ports("--host serial --read-back"), [true, false]);
}
