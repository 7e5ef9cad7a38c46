//! The PLL's duty is anything from 40 to 60 %.

use super::{OLIMEX, Pair};
use tftgen_constraints::internal::Source;
use tftgen_gateware::Design;
use tftgen_sim::time::MS;
use tftgen_tests::designs::*;
use tftgen_tests::panels::fast_panel;
use tftgen_tests::rates::keeps_up;
use tftgen_tests::read_times::stated_times_hold;

#[test]
fn the_virtual_pll_tries_both_extremes() {
    let plan = plan(&fast_panel("setup_ns = 8\nhold_ns = 8"), "pattern = 'xor'");
    let found = |limits| {
        let mut rig = rig_with(&plan, &Design::new(&plan), &fast_panel(limits));
        rig.run_for(3 * MS);
        rig.violations.checks()
    };
    // Of a period of 30 ns, each half is 15 at 50 %, and 12 at one of the extremes.
    assert_eq!(found("setup_ns = 11.9\nhold_ns = 11.9"), [""; 0]);
    assert_eq!(found("setup_ns = 12.1\nhold_ns = 12.1"), ["hold", "setup"]);
    for duty in ["duty_percent = { min = 41, max = 70 }", "duty_percent = { min = 30, max = 59 }"] {
        assert_eq!(found(duty), ["clock duty"], "{duty}");
    }
}

#[test]
fn sram_at_67_mhz_needs_its_longer_write() {
    let panel = fast_panel("setup_ns = 8\nhold_ns = 8");
    let mut plan = plan(&panel, &format!("{OLIMEX}; host = '8080-16'; store_depth = 8"));
    let mut pair = Pair::new(&plan);
    pair.command(0x3A, &[0x55]);
    // Whole words along the rows, and then single bytes down the columns.
    for address_mode in [0x00, 0x20] {
        pair.command(0x36, &[address_mode]);
        pair.window([1, 38], [2, 39]);
        pair.command(0x2C, &[]);
        pair.bytes(&Vec::from_iter((0..2 * 38 * 38u32).map(|index| (index * 37 / 3) as u8)));
        pair.assert_agree("with long writes");
    }
    let Source::Store(store) = &mut plan.source else { unreachable!() };
    store.has_long_writes = false;
    assert_eq!(host(&plan).rig.violations.checks(), ["SRAM data setup"]);
}

#[test]
fn with_long_writes_the_rates_and_read_times_that_check_states_hold() {
    let panel = fast_panel("setup_ns = 8\nhold_ns = 8");
    for store in ["store_depth = 8", "scale = 2"] {
        let plan = plan(&panel, &format!("{OLIMEX}; host = '8080-16'; {store}"));
        assert!(plan.store().unwrap().has_long_writes, "{store}");
        let host = plan.host.as_ref().unwrap();
        assert!(keeps_up(&plan, host.rate_along_rows, false), "{store}");
        assert!(keeps_up(&plan, host.rate_any_order, true), "{store}");
        assert!(stated_times_hold(&plan, 1.0, 1.0), "{store}");
    }
}
