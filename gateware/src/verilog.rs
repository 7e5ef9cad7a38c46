//! Turns a block into Verilog. On the way it adds the wires that no block spells out:
//!
//! - A register keeps its value in each clock that does not set its `d`.
//! - A part's `clock` and `reset` inputs are its parent's, unless the parent drives them with something
//!   else. So both follow the hierarchy, as they do in Amaranth and Chisel. A block that only
//!   passes `clock` on need not declare it.
//! - A group of ports called `DEVICE_pads`, at any depth, is a device's pins. It is wired up to the top
//!   module, as the ports `DEVICE_signal`. `top.rs` lists them.

use crate::driven::Driven;
use crate::ports::{ModulePort, Ports, listed};
use crate::primitives::only_written;
use regex::Regex;
use rust_hdl::core::ast::{VerilogExpression, VerilogStatement};
use rust_hdl::core::check_logic_loops::check_logic_loops;
use rust_hdl::core::check_write_inputs::check_inputs_not_written;
use rust_hdl::prelude::*;

/// rust-hdl sizes every literal at 32 bits or more, keeps unused signals, and writes one file.
const WAIVED_LINTS: [&str; 3] = ["WIDTH", "UNUSED", "DECLFILENAME"];

/// `block` as module `module`, with its parts named after it. The signals of an interface become
/// ports called `interface_signal`.
///
/// # Panics
/// If the block reads a local signal before writing it, or writes to an input.
pub fn to_verilog(block: &dyn Block, module: &str) -> String {
    let ports: Vec<_> = listed(block).into_iter().map(|port| (port.plain_name(), port)).collect();
    with_ports(block, module, &ports)
}

/// The same with only these ports, each under the name beside it. The other inputs are zero.
pub(crate) fn with_ports(
    block: &dyn Block,
    module: &str,
    ports: &[(String, ModulePort)],
) -> String {
    // Signals left open cannot be checked across a socket; Verilator's lint finds those.
    if let Err(mistake) = check_logic_loops(block).and(check_inputs_not_written(block)) {
        panic!("{module} is not sound hardware: {mistake:?}");
    }
    let mut wirer = Wirer::default();
    block.accept(&format!("{module}$body"), &mut wirer);
    // A block of mere wires gets an empty process, which does nothing but upset newer Verilators.
    let empty_process =
        Regex::new(r" *always @\(\*\) begin\s*end\n").expect("the pattern is valid");
    let body = wirer.0.defines();
    let body = empty_process.replace_all(body.trim(), "");
    without_lints(&format!("{}\n{body}\n", shell(block, module, ports)))
}

/// `text`, with the lints waived that generated code cannot meet.
pub(crate) fn without_lints(text: &str) -> String {
    let [off, on] = ["off", "on"].map(|switch| {
        WAIVED_LINTS.map(|lint| format!("/* verilator lint_{switch} {lint} */\n")).concat()
    });
    format!("{off}{text}{on}")
}

/// The line that declares a port or a wire.
pub(crate) fn declaration(kind: &str, name: &str, bits: usize) -> String {
    let range = if bits > 1 { format!("[{}:0] ", bits - 1) } else { String::new() };
    format!("    {kind} {range}{name};\n")
}

/// A module of wires only, which gives the block's ports their outer names: rust-hdl's have a `$`.
fn shell(block: &dyn Block, module: &str, ports: &[(String, ModulePort)]) -> String {
    let names: Vec<&str> = ports.iter().map(|(name, _)| name.as_str()).collect();
    let mut text = format!("module {module}({});\n", names.join(","));
    text.extend(ports.iter().map(|(name, port)| declaration(&port.declared_as, name, port.bits)));
    let mut connections = Vec::new();
    for port in listed(block) {
        let outside = match ports.iter().find(|(_, exported)| *exported == port) {
            Some((name, _)) => name.clone(),
            None if port.is_input => format!("{}'d0", port.bits),
            None => {
                let unused = format!("unused${}", port.name);
                text += &declaration("wire", &unused, port.bits);
                unused
            }
        };
        connections.push(format!("        .{}({outside})", port.name));
    }
    format!("{text}    {module}$body body(\n{}\n    );\nendmodule\n", connections.join(",\n"))
}

/// Hands each block on to rust-hdl's writer, with those wires added.
#[derive(Default)]
struct Wirer(ModuleDefines);

impl Probe for Wirer {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let (mut code, ports) = (block.hdl(), Ports::of(block));
        if let Verilog::Combinatorial(statements) = &mut code {
            let (holds, inherited) = (holds(&ports), inherited(&ports, statements));
            *statements = [holds, std::mem::take(statements), inherited].concat();
            statements.extend(ports.pads_below.iter().map(|(part, pad)| pad.link_to(part)));
        }
        self.0.visit_start_scope(name, &Code(code));
        let pads = ports.pads_below.iter().map(|(_, pad)| pad);
        ports.implied_clock.iter().chain(pads).for_each(|port| port.declare(&mut self.0));
    }

    fn visit_end_scope(&mut self, name: &str, block: &dyn Block) {
        self.0.visit_end_scope(name, block);
    }

    fn visit_start_namespace(&mut self, name: &str, block: &dyn Block) {
        self.0.visit_start_namespace(name, block);
    }

    fn visit_end_namespace(&mut self, name: &str, block: &dyn Block) {
        self.0.visit_end_namespace(name, block);
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        self.0.visit_atom(name, atom);
    }
}

fn assignment(to: String, from: String) -> VerilogStatement {
    VerilogStatement::Assignment(VerilogExpression::Signal(to), VerilogExpression::Signal(from))
}

/// Gives each register its own value. The block's code comes after this, and so overrides it.
fn holds(ports: &Ports) -> Vec<VerilogStatement> {
    let registers = ports
        .parts_with("q", false)
        .filter(|&part| ports.parts_with("d", true).any(|of| of == part));
    registers.map(|part| assignment(format!("{part}$d"), format!("{part}$q"))).collect()
}

/// Passes the block's `clock` and `reset` to each part whose input `code` does not drive.
fn inherited(ports: &Ports, code: &[VerilogStatement]) -> Vec<VerilogStatement> {
    let (driven, mut wires) = (Driven::by(code), Vec::new());
    for input in
        ["clock", "reset"].into_iter().filter(|input| ports.signals.iter().any(|own| own == input))
    {
        let parts = ports.parts_with(input, true).filter(|part| !driven.includes(part, input));
        wires.extend(parts.map(|part| assignment(format!("{part}${input}"), input.to_owned())));
    }
    wires
}

/// A module's statements, in the form that the writer asks for them.
struct Code(Verilog);

impl Logic for Code {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        self.0.clone()
    }
}

only_written!([] Code, |_, _, _| ());
