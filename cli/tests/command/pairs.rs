//! Every built-in panel on every built-in board, as far as its Verilog and its pin file.

use std::collections::HashSet;
use tftgen_bsp::Sources;
use tftgen_constraints::{Board, Panel};
use tftgen_fixtures::solve;
use tftgen_gateware::Design;

fn each_has_distinct_balls_or_says_what_would_fit(panels: &[&str], host: &str) {
    for board in Board::built_in() {
        for name in panels {
            match solve(&Panel::load(name).unwrap(), &format!("board = '{board}'; {host}")) {
                Ok(plan) => {
                    let pads = plan.pads();
                    let balls = pads.iter().map(|(_, ball)| ball.to_string());
                    assert_eq!(HashSet::<_>::from_iter(balls).len(), pads.len(), "{name}, {board}");
                    Sources::new(&plan, &Design::new(&plan)).unwrap();
                }
                Err(refusal) => {
                    let refusal = refusal.to_string();
                    assert!(
                        refusal.contains("would fit") && !refusal.contains("no option"),
                        "{refusal}"
                    );
                }
            }
        }
    }
}

#[test]
fn with_no_host() {
    each_has_distinct_balls_or_says_what_would_fit(&Panel::built_in(), "");
}

#[test]
fn with_a_serial_host() {
    each_has_distinct_balls_or_says_what_would_fit(&Panel::built_in(), "host = 'serial'");
}

#[test]
fn with_a_parallel_host() {
    let mut rgb_panels = Panel::built_in();
    rgb_panels.retain(|name| *name != "umsh-7511md");
    each_has_distinct_balls_or_says_what_would_fit(&rgb_panels, "host = '8080-16'");
}
