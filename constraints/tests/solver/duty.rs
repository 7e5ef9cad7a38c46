//! What the solver allows for a PLL whose duty is anything from 40 to 60 %.

use tftgen_constraints::Plan;
use tftgen_constraints::internal::Port;
use tftgen_fixtures::panels::fast_panel;
use tftgen_fixtures::{built_in, edited, plan, solve};

fn provided_ns(plan: &Plan, interface: &str, name: &str) -> f64 {
    let mut margins = plan.margins.iter();
    let margin = margins.find(|margin| (margin.interface, &*margin.name) == (interface, name));
    (margin.unwrap().provided_ns * 10.0).round() / 10.0
}

#[test]
fn a_half_clock_is_budgeted_at_two_fifths() {
    // 33.3 MHz undivided, and 66.7 MHz with an SRAM.
    let plain = built_in("umsh-9392md", "");
    assert_eq!(["setup", "hold"].map(|name| provided_ns(&plain, "panel", name)), [12.0; 2]);
    let stored = built_in("umsh-9392md", "board = 'olimex-ice40hx8k-evb'; host = '8080-8'");
    let times = ["address setup", "data setup", "address and data hold", "output enable"];
    assert_eq!(times.map(|name| provided_ns(&stored, "sram", name)), [6.0, 21.0, 6.0, 21.0]);
}

#[test]
fn a_panel_that_an_uneven_clock_would_fail_gets_an_even_divider() {
    let divider = |limits| match plan(&fast_panel(limits), "").port {
        Port::Rgb(rgb) => rgb.divider,
        Port::Bus(_) => unreachable!(),
    };
    let limits = ["setup_ns = 9", "setup_ns = 11", "duty_percent = { min = 45, max = 55 }"];
    assert_eq!(limits.map(divider), [1, 2, 2]);
    // A UP5K cannot run at twice this panel's clock.
    let fussy = edited("umsh-9392md", &[("min = 40, typ = 50", "min = 45, typ = 50")]);
    let refusal = solve(&fussy, "board = 'upduino3'").unwrap_err().to_string();
    assert!(refusal.contains("duty is 40 to 60"), "{refusal}");
}
