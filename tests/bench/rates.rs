//! The rates of both bus bridges, in simulated time.

use super::{heading, verdict};
use tftgen_sim::VirtualPanel;
use tftgen_sim::time::to_hz;
use tftgen_tests::designs::{BUS_MODES, built_in, frame, hasty, plan, rig};
use tftgen_tests::rates::keeps_up;

pub fn print_bus() {
    heading(&["umsh-7511md", "Frames a second", "Datasheet's limit", "Share", "Target 97 %"]);
    for (is_fast, cycle_ns) in [(false, 600.0), (true, 200.0)] {
        for mode in BUS_MODES {
            let mut rig =
                rig(&built_in("umsh-7511md", &format!("bus = '{mode}'; fast_write = {is_fast}")));
            (0..2).for_each(|_| drop(frame(&mut rig)));
            let VirtualPanel::Bus(panel) = &rig.panel else { unreachable!() };
            let rate = to_hz(panel.frame_time().unwrap());
            let limit =
                1e9 / cycle_ns / (128.0 * 160.0) / if mode.ends_with("16") { 1.0 } else { 2.0 };
            let name = if is_fast { format!("{mode}, `--fast-write`") } else { mode.to_owned() };
            println!(
                "| {name} | {rate:.1} | {limit:.1} | {:.1} % | {} |",
                100.0 * rate / limit,
                verdict(rate >= 0.97 * limit)
            );
        }
    }
}

pub fn print_bridge() {
    const OLIMEX: &str = "olimex-ice40hx8k-evb";
    heading(&[
        "Frame store, panel, host",
        "Order",
        "M pixels a second",
        "`check` states",
        "Target",
        "",
    ]);
    for (board, panel, host, sideways, least) in [
        ("alchitry-cu", "umsh-8253md", "8080-8", true, Some(20.0f64)),
        ("alchitry-cu", "umsh-9392md", "8080-16", true, Some(20.0f64)),
        (OLIMEX, "umsh-8253md", "8080-16", true, Some(16.0)),
        (OLIMEX, "amson-640x480", "8080-16", false, None),
        (OLIMEX, "amson-640x480", "8080-16", true, None),
        (OLIMEX, "umsh-9392md", "8080-16", false, None),
        (OLIMEX, "umsh-9392md", "8080-16", true, None),
    ] {
        let plan = plan(&hasty(panel), &format!("board = '{board}'; host = '{host}'"));
        let (store, rates) = (plan.store().unwrap(), plan.host.as_ref().unwrap());
        let stated = if sideways { rates.rate_any_order } else { rates.rate_along_rows } / 1e6;
        // A 25 ns write cycle is the most that is tried.
        let (mut good, mut bad) =
            (0.75 * stated, if host == "8080-8" { 20.0 } else { 40.0f64 }.min(1.6 * stated));
        if keeps_up(&plan, bad * 1e6, sideways) {
            good = bad;
        } else if !keeps_up(&plan, good * 1e6, sideways) {
            (good, bad) = (0.0, good);
        }
        while bad - good > 0.03 * stated {
            let middle = (good + bad) / 2.0;
            *(if keeps_up(&plan, middle * 1e6, sideways) { &mut good } else { &mut bad }) = middle;
        }
        println!(
            "| {} at {} bits, {panel}, {host} | {} | {good:.1} | {stated:.1} | {} | {} |",
            store.memory,
            store.depth,
            if sideways { "down columns" } else { "along rows" },
            least.map_or(String::new(), |least| format!("{least}")),
            verdict(good >= least.unwrap_or(0.0).max(stated)),
        );
    }
}
