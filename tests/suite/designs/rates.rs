//! Rates in simulated time, so they are the same on any machine.

use super::OLIMEX;
use tftgen_tests::designs::{hasty, plan};
use tftgen_tests::rates::keeps_up;

#[test]
fn block_ram_takes_20_million_pixels_a_second_on_8_bits() {
    assert!(keeps_up(&plan(&hasty("umsh-8253md"), "host = '8080-8'"), 20e6, false));
}

#[test]
fn sram_takes_16_million_while_480x272_scans_out_and_tells_of_more() {
    let plan = plan(&hasty("umsh-8253md"), &format!("{OLIMEX}; host = '8080-16'"));
    let stated = plan.host.as_ref().unwrap().rate_any_order;
    assert!(stated >= 16e6 && keeps_up(&plan, stated, true));
    assert!(!keeps_up(&plan, 20e6, false));
}

#[test]
fn sram_at_8_bits_takes_the_rates_that_check_states() {
    let plan = plan(&hasty("umsh-9392md"), &format!("{OLIMEX}; host = '8080-16'"));
    let host = plan.host.as_ref().unwrap();
    assert!(keeps_up(&plan, host.rate_along_rows, false));
    assert!(keeps_up(&plan, host.rate_any_order, true));
}
