//! Turns a block into Verilog with plain names.

use regex::{Captures, Regex};
use rust_hdl::core::check_logic_loops::check_logic_loops;
use rust_hdl::core::check_write_inputs::check_inputs_not_written;
use rust_hdl::prelude::*;
use std::collections::HashSet;

/// rust-hdl sizes every literal at 32 bits or more, keeps unused signals, and writes one file.
const WAIVED_LINTS: [&str; 3] = ["WIDTH", "UNUSED", "DECLFILENAME"];

/// `block` as module `module`, with its parts named after it. The signals of an interface become
/// ports called `interface_signal`.
///
/// # Panics
/// If the block reads a local signal before writing it, or writes to an input.
pub fn to_verilog(block: &dyn Block, module: &str) -> String {
    // Signals left open cannot be checked across a socket; Verilator's lint finds those.
    if let Err(mistake) = check_logic_loops(block).and(check_inputs_not_written(block)) {
        panic!("{module} is not sound hardware: {mistake:?}");
    }
    let mut defines = ModuleDefines::default();
    block.accept(module, &mut defines);
    let lints = |switch: &str| {
        WAIVED_LINTS.map(|lint| format!("/* verilator lint_{switch} {lint} */\n")).concat()
    };
    // rust-hdl joins names with `$`. Inside the module that keeps them apart, so only ports lose it.
    let ports: HashSet<String> = listed(block).into_iter().map(|port| port.name).collect();
    let identifier = Regex::new(r"\w+\$[\w$]+").expect("the pattern is valid");
    let text = defines.defines();
    let text = identifier.replace_all(text.trim(), |name: &Captures| {
        if ports.contains(&name[0]) { plain_name(&name[0]) } else { name[0].to_owned() }
    });
    format!("{}{text}\n{}", lints("off"), lints("on"))
}

/// A group of ports that exists at most once needs no number.
fn plain_name(port: &str) -> String {
    port.replace("$0$", "$").replace('$', "_")
}

/// A port of a module.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModulePort {
    pub name: String,
    pub bits: usize,
    pub is_input: bool,
}

/// The ports of a block or of an interface, by name.
pub fn ports_of(block: &dyn Block) -> Vec<ModulePort> {
    listed(block)
        .into_iter()
        .map(|port| ModulePort { name: plain_name(&port.name), ..port })
        .collect()
}

fn listed(block: &dyn Block) -> Vec<ModulePort> {
    let mut lister = PortLister::default();
    block.accept("", &mut lister);
    lister.ports.sort();
    lister.ports
}

#[derive(Default)]
struct PortLister {
    depth: usize,
    groups: Vec<String>,
    ports: Vec<ModulePort>,
}

impl Probe for PortLister {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth += 1;
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.groups.push(if name.is_empty() { String::new() } else { format!("{name}$") });
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.groups.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        if self.depth <= 1 && atom.kind().is_parameter() {
            let name = self.groups.concat() + name;
            self.ports.push(ModulePort {
                name,
                bits: atom.bits(),
                is_input: atom.kind() == AtomKind::InputParameter,
            });
        }
    }
}
