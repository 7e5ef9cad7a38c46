//! Block test benches, on the `verilated` crate's run-time.

use rust_hdl::prelude::Block;
use std::collections::HashMap;
use std::path::Path;
use tftgen_gateware::internal::ports_of;
use tftgen_gateware::to_verilog;
use tftgen_sim::{Model, ModelSource, Port, Runtime};
use verilated::vcd::Vcd;
use verilated::{RandomMode, set_rand_reset, trace_ever_on};

/// Blocks side by side on one clock. Several go in one model, because compiling is what takes time.
pub struct Bench {
    /// Before the model, so that it is closed first.
    trace: Option<Vcd>,
    model: Model,
    clock: Port,
    ports: Vec<HashMap<String, Port>>,
    /// The block that `set` and `get` reach.
    pub unit: usize,
    edges: u64,
}

impl Bench {
    pub fn new(block: &dyn Block) -> Self {
        Self::of_all(&[block])
    }

    pub fn of_all(blocks: &[&dyn Block]) -> Self {
        Self::load(blocks, Runtime::Host)
    }

    /// Also writes every signal to a VCD file.
    pub fn traced(block: &dyn Block, path: &Path) -> Self {
        trace_ever_on(true);
        let mut bench = Self::load(&[block], Runtime::HostTraced);
        let mut vcd = Vcd::default();
        // SAFETY: the model uses this crate's run-time, and `trace` is dropped before `model`.
        unsafe { bench.model.trace_into(vcd.0.cast()) }.unwrap();
        vcd.open(path).unwrap();
        bench.trace = Some(vcd);
        bench
    }

    fn load(blocks: &[&dyn Block], runtime: Runtime) -> Self {
        // So that a register with no initial value cannot pass by being zero.
        set_rand_reset(RandomMode::Randomize);
        let (mut header, mut body, mut modules) = (String::new(), String::new(), String::new());
        let mut names = Vec::new();
        for (unit, block) in blocks.iter().enumerate() {
            let ports: Vec<_> =
                ports_of(*block).into_iter().filter(|port| port.name != "clock").collect();
            body += &format!("    unit{unit} u{unit} (.clock(clock)");
            for port in &ports {
                let direction = if port.is_input { "input" } else { "output" };
                header +=
                    &format!(", {direction} wire [{}:0] u{unit}_{}", port.bits - 1, port.name);
                body += &format!(", .{0}(u{unit}_{0})", port.name);
            }
            body += ");\n";
            modules += &to_verilog(*block, &format!("unit{unit}"));
            names.push(ports);
        }
        let verilog =
            format!("module bench (input wire clock{header});\n{body}endmodule\n{modules}");
        let mut model = Model::load(&ModelSource {
            verilog,
            top: "bench".to_owned(),
            runtime,
            is_netlist: false,
        })
        .unwrap();
        model.eval();
        let ports = (names.iter().enumerate())
            .map(|(unit, ports)| {
                ports
                    .iter()
                    .map(|port| (port.name.clone(), model.port(&format!("u{unit}_{}", port.name))))
                    .collect()
            })
            .collect();
        Self { trace: None, clock: model.port("clock"), model, ports, unit: 0, edges: 0 }
    }

    pub fn set(&mut self, name: &str, value: impl Into<u64>) {
        self.model.set(self.ports[self.unit][name], value.into());
    }

    /// An output, after the inputs that were set have settled.
    pub fn get(&mut self, name: &str) -> u64 {
        self.model.eval();
        self.model.get(self.ports[self.unit][name])
    }

    pub fn is_high(&mut self, name: &str) -> bool {
        self.get(name) == 1
    }

    /// One rising edge.
    pub fn tick(&mut self) {
        for level in [0, 1] {
            self.model.set(self.clock, level);
            self.model.eval();
            self.edges += 1;
            if let Some(trace) = &mut self.trace {
                trace.dump(self.edges);
            }
        }
    }

    /// Holds an input high for some clocks.
    pub fn pulse(&mut self, name: &str, clocks: u32) {
        self.set(name, true);
        (0..clocks).for_each(|_| self.tick());
        self.set(name, false);
    }
}
