//! Rates in simulated time, so they are the same on any machine.

use super::{LINES_OF_480, LINES_OF_800, OLIMEX, strip_of};
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Port, board::FAULT_LED};
use tftgen_tests::designs::{SMALL_PANEL, built_in, frame, hasty, host, panel, plan, replaced};
use tftgen_tests::rates::keeps_up;

/// A strip of the built-in panel `name`, with the same SRAM store and the same stated rates.
fn strip_in_sram(name: &str, lines: (u32, &str, u32)) -> Plan {
    let options = format!("{OLIMEX}; host = '8080-16'");
    let whole = built_in(name, &options);
    let strip =
        strip_of(lines, &format!("{options}; store_depth = {}", whole.store().unwrap().depth));
    let rates =
        |plan: &Plan| plan.host.as_ref().map(|host| (host.rate_along_rows, host.rate_any_order));
    assert_eq!(rates(&strip), rates(&whole));
    strip
}

#[test]
fn block_ram_takes_20_million_pixels_a_second_on_8_bits() {
    assert!(keeps_up(&plan(&hasty("umsh-8253md"), "host = '8080-8'"), 20e6, false));
}

#[test]
fn sram_takes_16_million_while_480x272_scans_out_and_tells_of_more() {
    let plan = strip_in_sram("umsh-8253md", LINES_OF_480);
    let stated = plan.host.as_ref().unwrap().rate_any_order;
    assert!(stated >= 16e6 && keeps_up(&plan, stated, true));
    assert!(!keeps_up(&plan, 20e6, false));
}

#[test]
fn sram_at_8_bits_takes_the_rates_that_check_states() {
    let plan = strip_in_sram("umsh-9392md", LINES_OF_800);
    let host = plan.host.as_ref().unwrap();
    assert!(keeps_up(&plan, host.rate_along_rows, false));
    assert!(keeps_up(&plan, host.rate_any_order, true));
}

/// Gaps from the start of a frame stay in the pipeline, so it is the longest that there is.
#[test]
fn sram_is_never_late_at_the_fewest_clocks_that_a_pixel_may_have() {
    for (clock, store, divider) in [
        ("25.3 MHz", "store_depth = 8", 2),
        ("25.3 MHz", "scale = 2", 2),
        ("33.3 MHz", "store_depth = 8", 2),
        ("16.5 MHz", "store_depth = 16", 4),
    ] {
        let text = replaced(
            SMALL_PANEL,
            &[
                (r#"{ min = "8 MHz", typ = "9 MHz", max = "10 MHz" }"#, &format!("'{clock}'")),
                ("setup_ns = 10\nhold_ns = 10\n", ""),
            ],
        );
        let panel = panel(&(text + "[color]\ngamma = 1.1"));
        let plan =
            plan(&panel, &format!("{OLIMEX}; host = '8080-16'; dither = 'diffusion'; {store}"));
        assert!(matches!(&plan.port, Port::Rgb(rgb) if rgb.divider == divider), "{clock}, {store}");
        let mut host = host(&plan);
        [0x11, 0x29, 0x2C].into_iter().for_each(|opcode| host.command(opcode, &[]));
        (0..40_000).for_each(|index| host.write(true, index));
        frame(&mut host.rig);
        assert!(!host.rig.is_led_on(FAULT_LED), "{clock}, {store}");
    }
}
