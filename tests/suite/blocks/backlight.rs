use tftgen_gateware::internal::Pwm;
use tftgen_tests::bench::Bench;

#[test]
fn the_duty_is_the_brightness_in_255ths_at_20_khz_or_more() {
    const PERIOD_CLOCKS: usize = 3 * 255;
    let mut bench = Bench::new(&Pwm::new(18e6, 20e3));
    for brightness in [0u8, 1, 128, 254, 255] {
        bench.set("brightness", brightness);
        let levels: Vec<bool> = (0..4 * PERIOD_CLOCKS)
            .map(|_| (bench.tick(), bench.is_high("is_on")).1)
            .skip(2 * PERIOD_CLOCKS)
            .collect();
        assert_eq!(levels[..PERIOD_CLOCKS], levels[PERIOD_CLOCKS..]);
        assert_eq!(
            levels[..PERIOD_CLOCKS].iter().filter(|&&is_on| is_on).count(),
            3 * usize::from(brightness)
        );
    }
}
