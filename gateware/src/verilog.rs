//! Turns a block into Verilog with plain names.

use regex::Regex;
use rust_hdl::core::check_logic_loops::check_logic_loops;
use rust_hdl::core::check_write_inputs::check_inputs_not_written;
use rust_hdl::prelude::*;
use std::sync::LazyLock;

/// rust-hdl sizes every literal at 32 bits or more, keeps unused signals, and writes one file.
const WAIVED_LINTS: [&str; 3] = ["WIDTH", "UNUSED", "DECLFILENAME"];

/// `block` as module `module`, with its parts named after it. The signals of an interface become
/// ports called `interface_signal`.
///
/// # Panics
/// If the block reads a local signal before writing it, or writes to an input.
pub fn to_verilog(block: &impl Block, module: &str) -> String {
    // Signals left open cannot be checked across a socket; Verilator's lint finds those.
    if let Err(mistake) = check_logic_loops(block).and(check_inputs_not_written(block)) {
        panic!("{module} is not sound hardware: {mistake:?}");
    }
    let mut defines = ModuleDefines::default();
    block.accept(module, &mut defines);
    let lints = |switch: &str| {
        WAIVED_LINTS.map(|lint| format!("/* verilator lint_{switch} {lint} */\n")).concat()
    };
    format!("{}{}\n{}", lints("off"), plain_names(defines.defines().trim_end()), lints("on"))
}

/// rust-hdl joins names with `$`, and numbers even a group of ports that exists at most once.
fn plain_names(text: &str) -> String {
    static PATTERNS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        [r"\b(rgb|bus|host|serial|sram|pins|mode)\$0(\$)", r"\b\$"]
            .map(|pattern| Regex::new(pattern).expect("it is valid"))
    });
    let [lone_index, separator] = &*PATTERNS;
    separator.replace_all(&lone_index.replace_all(text, "$1$2"), "_").into_owned()
}

/// A port of a module.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModulePort {
    pub name: String,
    pub bits: usize,
    pub is_input: bool,
}

/// The ports of a block or of an interface, by name.
pub(crate) fn ports_of(block: &dyn Block) -> Vec<ModulePort> {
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
            let name = plain_names(&(self.groups.concat() + name));
            self.ports.push(ModulePort {
                name,
                bits: atom.bits(),
                is_input: atom.kind() == AtomKind::InputParameter,
            });
        }
    }
}
