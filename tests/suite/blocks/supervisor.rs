use tftgen_gateware::internal::Supervisor;
use tftgen_tests::bench::Bench;

/// The clocks until `output` has `level`, if that is soon.
fn clocks_until(bench: &mut Bench, output: &str, level: bool) -> Option<u32> {
    (1..=10_000).find(|_| (bench.tick(), bench.is_high(output) == level).1)
}

#[test]
fn reset_lasts_well_past_lock_and_a_press_holds_until_the_panel_is_off() {
    let mut bench = Bench::new(&Supervisor::new(18e6, true));
    // Down from the start, like a button that is not there.
    bench.set("button", true);
    assert_eq!(clocks_until(&mut bench, "reset", false), None);
    bench.set("locked", true);
    assert!(clocks_until(&mut bench, "reset", false).unwrap() > 4096);
    assert_eq!(clocks_until(&mut bench, "run", false), None);

    bench.set("button", false);
    (0..4).for_each(|_| bench.tick());
    bench.pulse("button", 1);
    assert_eq!(clocks_until(&mut bench, "run", false), Some(2));
    assert_eq!(clocks_until(&mut bench, "run", true), None);
    bench.set("panel_is_off", true);
    assert_eq!(clocks_until(&mut bench, "run", true), Some(1));

    bench.set("locked", false);
    assert_eq!(clocks_until(&mut bench, "reset", true), Some(3));
}
