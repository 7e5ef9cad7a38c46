//! What the Verilog writer adds to a block, and what it leaves to a block that does its own wiring.

use rust_hdl::prelude::*;
use tftgen_gateware::to_verilog;

#[derive(LogicBlock, Default)]
struct Toggle {
    pub flips: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    state: DFF<Bit>,
}

impl Logic for Toggle {
    #[hdl_gen]
    fn update(&mut self) {
        if self.flips.val() {
            self.state.d.next = !self.state.q.val();
        }
        self.level.next = self.state.q.val();
    }
}

#[derive(LogicBlock, Default)]
struct Nested {
    pub level: Signal<Out, Bit>,
    toggle: Toggle,
}

impl Logic for Nested {
    #[hdl_gen]
    fn update(&mut self) {
        self.toggle.flips.next = true;
        self.level.next = self.toggle.level.val();
    }
}

#[derive(LogicBlock, Default)]
struct Strobed {
    pub strobe: Signal<In, Bit>,
    state: DFF<Bit>,
}

impl Logic for Strobed {
    #[hdl_gen]
    fn update(&mut self) {
        self.state.clock.next = self.strobe.val().into();
        self.state.d.next = true;
    }
}

#[test]
fn a_clock_comes_down_from_the_top_and_a_register_holds() {
    let verilog = to_verilog(&Nested::default(), "top");
    for line in ["module top(level,clock);", "toggle$clock = clock;", "state$clock = clock;"] {
        assert!(verilog.contains(line), "`{line}` is not in: {verilog}");
    }
    let place = |line: &str| verilog.find(line).unwrap();
    assert!(place("state$d = state$q;") < place("if (flips)"));
}

#[test]
fn a_block_that_clocks_its_own_parts_gets_no_further_port() {
    assert!(to_verilog(&Strobed::default(), "top").contains("module top(strobe);"));
}
