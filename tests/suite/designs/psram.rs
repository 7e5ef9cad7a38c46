use super::bridge::{answer, random_traffic, random_traffic_on};
use super::{LINES_OF_480, LINES_OF_800, Pair, small, strip_of};
use image::{Rgb, RgbImage};
use tftgen_constraints::Plan;
use tftgen_constraints::internal::Source;
use tftgen_constraints::internal::board::{FAULT_LED, UNDERRUN_LED, WRONG_ID_LED};
use tftgen_sim::time::{MS, US, period_of};
use tftgen_sim::{HostTiming, VirtualHost};
use tftgen_tests::designs::{SMALL_PANEL, miswired_rig, panel, plan, replaced};
use tftgen_tests::rates::{keeps_up, traffic_lost_at};
use tftgen_tests::read_times::{long_read_misread, stated_times_hold, traffic_misread};
use tftgen_tests::reference::bridge::ReferenceBridge;

pub const ONE_CHIP: &str = "host = '8080-8'; psram = 1";

/// Two chips have the least time to spare at 800x480.
const TWO_CHIPS_OVER_SPI: &str = "host = 'spi'; psram = 2";

fn strip() -> Plan {
    strip_with("host = '8080-16'; psram = 4")
}

/// The lines of an 800x480 panel, but only forty of them.
fn strip_with(options: &str) -> Plan {
    strip_of(LINES_OF_800, options)
}

#[test]
fn random_traffic_agrees_with_the_model() {
    random_traffic(ONE_CHIP, 150);
    random_traffic(
        "host = '6800-16'; psram = 2; psram_clock = '35 MHz'; store_depth = 8; scale = 3; portrait = true",
        150,
    );
}

#[test]
fn four_chips_take_the_rates_that_check_states_and_tell_of_more() {
    let plan = strip();
    let host = plan.host.as_ref().unwrap();
    assert!(host.rate_along_rows >= 30e6 && keeps_up(&plan, host.rate_along_rows, false));
    assert_eq!(traffic_lost_at(&plan, host.write_cycle_ns().unwrap(), 6000), None);
    assert!(traffic_lost_at(&plan, host.write_cycle_ns().unwrap() / 2.0, 6000).is_some());
}

#[test]
fn pixels_are_read_back_in_the_times_that_check_states() {
    for plan in [small(ONE_CHIP), strip()] {
        assert!(stated_times_hold(&plan, 1.0, 1.0));
        assert!(!stated_times_hold(&plan, 0.3, 0.3));
        assert_eq!(traffic_misread(&plan), None);
    }
}

#[test]
fn reads_work_at_the_times_that_the_release_stated() {
    // The release's system clock, delay and cycle for the built-in panels with these lines.
    let released = [
        (strip_of(LINES_OF_480, ONE_CHIP), 63_125_000.0, 27165.0, 257.0),
        (strip_of((640, "25.175 MHz", 800), ONE_CHIP), 50_625_000.0, 64760.0, 837.0),
        (strip_with(TWO_CHIPS_OVER_SPI), 66_666_667.0, 41620.0, 527.0),
        (strip(), 66_666_667.0, 35815.0, 366.0),
    ];
    for (plan, system_hz, delay_ns, cycle_ns) in &released {
        assert_eq!(plan.clock.system_hz.round(), *system_hz);
        assert_eq!(long_read_misread(plan, *delay_ns, *cycle_ns), None, "at {cycle_ns} ns");
        let stated = plan.host.as_ref().unwrap().read_back.unwrap();
        assert!(stated_times_hold(plan, delay_ns / stated.delay_ns, cycle_ns / stated.cycle_ns));
    }
    assert!(long_read_misread(&released[0].0, 27165.0, 0.8 * 257.0).is_some());
}

#[test]
fn spi_reads_at_8_mhz_with_no_pause_just_after_writes_at_the_highest_clock() {
    let limits = strip_with(TWO_CHIPS_OVER_SPI).host.unwrap().limits.unwrap();
    let at = |read_hz: f64| {
        let write_hz = limits.any_order_hz;
        strip_with(&format!(
            "{TWO_CHIPS_OVER_SPI}; host_clock = '{write_hz} Hz'; host_read_clock = '{read_hz} Hz'"
        ))
    };
    assert!(limits.pixel_read_hz >= 8e6);
    assert_eq!(traffic_misread(&at(limits.pixel_read_hz)), None);
    assert!(traffic_misread(&at(12e6)).is_some());
    random_traffic_on(&at(8e6), TWO_CHIPS_OVER_SPI, 80);
}

#[test]
fn an_spi_host_keeps_exactly_the_clocks_that_it_is_given() {
    let clocks = "host_clock = '20 MHz'; host_read_clock = '8 MHz'";
    let mut pair = Pair::new(&strip_with(&format!("{TWO_CHIPS_OVER_SPI}; {clocks}")));
    let start = pair.host.rig.now();
    pair.command(0x2C, &[1, 2, 3]);
    pair.answer(0x2E, 4);
    assert_eq!(pair.host.rig.now() - start, (5 * 8 * 50 + 4 * 8 * 125) * US / 1000);
}

/// Whether scan-out runs dry while a host asks for more than any chip can give, for three frames.
fn is_starved(plan: &Plan) -> bool {
    let mut pair = Pair::new(plan);
    pair.command(0x3A, &[0x55]);
    pair.command(0x2C, &Vec::from_iter((0..2000u32).map(|index| (index % 251) as u8)));
    pair.host.rig.run_for(MS);
    pair.assert_agree("before the host's reads");
    (pair.host.pacing.pixel_delay_ns, pair.host.pacing.cycle_ns) = (0.0, 60.0);
    let end = pair.host.rig.now() + 3 * period_of(plan.refresh_hz());
    for turn in 0u32.. {
        // Long reads, reads that end at once, and lone writes, in a rhythm that drifts along the line.
        pair.window([0, 0], [0, 30]);
        pair.command(0x2C, &[turn as u8; 6]);
        pair.host.command(0x2E, &[]);
        (0..turn * turn % 701).for_each(|_| _ = pair.host.read());
        if pair.host.rig.now() > end {
            break;
        }
    }
    if pair.host.rig.is_led_on(UNDERRUN_LED) {
        return true;
    }
    pair.host.rig.run_for(MS);
    pair.assert_agree("after the host's reads");
    false
}

#[test]
fn no_host_can_starve_scan_out() {
    // No shorter line has the time for 16 bits from one chip at half of the system clock.
    let with_line = |clocks: u32| {
        let text = replaced(SMALL_PANEL, &[("typ = 84", &format!("typ = {clocks}"))]);
        plan(&panel(&text), &format!("{ONE_CHIP}; psram_clock = '36.5 MHz'"))
    };
    assert_eq!([80, 81].map(|clocks| with_line(clocks).store().unwrap().depth.bits()), [8, 16]);
    assert!(!is_starved(&with_line(81)));
    assert!(stated_times_hold(&with_line(81), 1.0, 1.0));
    assert!(!is_starved(&small(ONE_CHIP)));
    assert!(!is_starved(&strip_with(TWO_CHIPS_OVER_SPI)));

    let mut careless = small(ONE_CHIP);
    let Source::Store(store) = &mut careless.source else { panic!("there is no store") };
    store.memory_plan.psram.as_mut().unwrap().deadline_clocks *= 2;
    assert!(is_starved(&careless));
}

#[test]
fn a_burst_of_1000_pixels_is_never_lost() {
    for plan in [small(ONE_CHIP), strip()] {
        let mut pair = Pair::new(&plan);
        pair.host.timing = HostTiming::FASTEST;
        pair.command(0x3A, &[0x55]);
        pair.command(0x36, &[0x20]);
        pair.window([0, 39], [0, 63]);
        pair.command(0x2C, &[]);
        pair.bytes(&Vec::from_iter((0..2000u32).map(|index| (index % 251) as u8)));
        pair.host.rig.run_for(MS);
        pair.assert_agree("down the columns");
    }
}

#[test]
fn after_a_loss_of_lock_the_chips_are_woken_from_qpi_and_cleared() {
    let plan = small(ONE_CHIP);
    let mut pair = Pair::new(&plan);
    for turn in 0..8 {
        pair.command(0x2C, &[0xFF; 300]);
        pair.host.rig.run_for(turn * US / 7);
        pair.host.rig.set_locked(false);
        pair.host.rig.run_for(US);
        pair.host.rig.set_locked(true);
        pair.host.rig.run_for(MS);
    }
    pair.model = ReferenceBridge::new(&plan);
    pair.assert_agree("black again");
    assert_eq!(answer(&mut pair, 0x9D, 4)[3], 0x01);
    assert!(!pair.host.rig.is_led_on(FAULT_LED));
}

/// The notice's text, where a dot of `dot_px` is white on red.
fn dots(picture: &RgbImage, rows: std::ops::Range<u32>, dot_px: u32) -> Vec<String> {
    let dot = |x, y| match picture.get_pixel(x * dot_px, y * dot_px) {
        Rgb([255, 255, 255]) => '#',
        Rgb([255, 0, 0]) => ' ',
        _ => '?',
    };
    rows.map(|y| (0..32).map(|x| dot(x, y)).collect()).collect()
}

#[test]
fn a_miswired_chip_is_named_by_the_panel_an_led_and_command_9d() {
    let plan = strip();
    let mistakes = [
        ("PSRAM1_SIO2", None),
        ("PSRAM3_SIO0", Some("PSRAM3_SIO1")),
        ("PSRAM3_SIO1", Some("PSRAM3_SIO0")),
    ];
    let mut rig = miswired_rig(&plan, &mistakes);
    rig.run_for(2 * MS);
    assert!(rig.violations.checks().contains(&"PSRAM command"));

    // No host has woken the panel.
    let notice = rig.next_frame(20 * MS).expect("the panel stays dark");
    assert_eq!(dots(&notice, 4..5, 2), ["  ###    ##   ###   ####  # # # "]);
    assert_eq!(
        dots(&notice, 9..14, 2),
        [
            "            #             ###   ",
            "           ##                #  ",
            "            #              ##   ",
            "            #                #  ",
            "           ###            ###   ",
        ]
    );
    assert!(rig.is_led_on(FAULT_LED) && rig.is_led_on(WRONG_ID_LED));
    let host = VirtualHost::new(rig, plan.host.as_ref().unwrap());
    let mut pair = Pair { host, model: ReferenceBridge::new(&plan) };
    assert_eq!(answer(&mut pair, 0x9D, 4)[3], 0b1010_0001);
    // Nothing that the host asks for hides it.
    pair.command(0x21, &[]);
    pair.command(0x51, &[0]);
    pair.command(0x37, &[0, 9]);
    pair.host.rig.run_for(2 * MS);
    assert_eq!(pair.host.rig.next_frame(20 * MS), Some(notice));
}
