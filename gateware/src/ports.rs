//! Lists a block's ports, which rust-hdl knows only as fields of a struct.

use crate::driven::Driven;
use rust_hdl::core::ast::{VerilogLink, VerilogLinkDetails, VerilogLiteral, VerilogStatement};
use rust_hdl::core::atom::is_atom_signed;
use rust_hdl::prelude::*;

/// A group of ports whose name ends so is a device's pins. `top.rs` lists them.
const PADS: &str = "_pads$";

/// A port of a module.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModulePort {
    pub name: String,
    pub bits: usize,
    pub is_input: bool,
    /// Its Verilog type, such as `output wire signed`.
    pub(crate) declared_as: String,
}

impl ModulePort {
    pub(crate) fn is_pad(&self) -> bool {
        self.name.contains(PADS)
    }

    /// Its name outside the top module. Inside, rust-hdl's `$` keeps names apart.
    pub(crate) fn plain_name(&self) -> String {
        self.name.replace(PADS, "_").replace('$', "_")
    }

    pub(crate) fn declare(&self, probe: &mut dyn Probe) {
        let kind = if self.is_input { AtomKind::InputParameter } else { AtomKind::OutputParameter };
        probe.visit_atom(&self.name, &Wires(self.bits, kind));
    }

    /// Joins it to the port of the same name on the part called `part`.
    pub(crate) fn link_to(&self, part: &str) -> VerilogStatement {
        link(self.name.clone(), format!("{part}${}", self.name))
    }

    /// rust-hdl prints a link as an `assign` unless it names a port, which the braces hide.
    pub(crate) fn tie_low(&self) -> VerilogStatement {
        link(format!("{{{}}}", self.name), "0".to_owned())
    }

    pub(crate) fn declare_tied(&self, probe: &mut dyn Probe) {
        probe.visit_atom(&self.name, &Wires(self.bits, AtomKind::OutputPassthrough));
    }
}

fn link(owner_name: String, other_name: String) -> VerilogStatement {
    let details = VerilogLinkDetails { my_name: String::new(), owner_name, other_name };
    VerilogStatement::Link(vec![VerilogLink::Bidirectional(details)])
}

/// The ports of a block or of an interface, by their plain names and in the order of those.
pub fn ports_of(block: &dyn Block) -> Vec<ModulePort> {
    let mut ports = listed(block);
    ports.iter_mut().for_each(|port| port.name = port.plain_name());
    ports.sort();
    ports
}

/// The same by rust-hdl's names, in the order of their fields. The pads of its parts come last.
pub(crate) fn listed(block: &dyn Block) -> Vec<ModulePort> {
    let Ports { own, pads_below, .. } = Ports::of(block);
    own.into_iter().chain(pads_below.into_iter().map(|(_, port)| port)).collect()
}

/// What a walk through a block finds.
#[derive(Default)]
pub(crate) struct Ports {
    own: Vec<ModulePort>,
    /// The pads at any depth, each with the part that it comes out of.
    pub pads_below: Vec<(String, ModulePort)>,
    /// The names of the block's own ports and local signals.
    pub signals: Vec<String>,
    /// The ports of its parts, each after its part's name.
    part_ports: Vec<(String, ModulePort)>,
    /// The `clock` input that the block needs for its parts, if it does not declare one.
    pub implied_clock: Option<ModulePort>,
    scopes: Vec<Scope>,
    groups: Vec<String>,
}

/// A block that the walk is in.
#[derive(Default)]
struct Scope {
    name: String,
    has_clock: bool,
    /// The parts that have an input `clock`.
    clocked_parts: Vec<String>,
}

impl Scope {
    /// Whether a part needs the `clock` of `block`, which declares none.
    fn lacks_clock(&self, block: &dyn Block) -> bool {
        if self.has_clock || self.clocked_parts.is_empty() {
            return false;
        }
        let Verilog::Combinatorial(code) = block.hdl() else { return false };
        let driven = Driven::by(&code);
        self.clocked_parts.iter().any(|part| !driven.includes(part, "clock"))
    }
}

impl Ports {
    pub fn of(block: &dyn Block) -> Self {
        let mut ports = Self::default();
        block.accept("", &mut ports);
        ports
    }

    /// The names of the parts that have this input or output.
    pub fn parts_with(&self, name: &str, is_input: bool) -> impl Iterator<Item = &str> {
        let ports = self.part_ports.iter();
        let found = ports.filter(move |(_, port)| port.name == name && port.is_input == is_input);
        found.map(|(part, _)| part.as_str())
    }
}

impl Probe for Ports {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.scopes.push(Scope { name: name.to_owned(), ..Scope::default() });
    }

    fn visit_end_scope(&mut self, _: &str, block: &dyn Block) {
        if self.scopes.last().is_some_and(|scope| scope.lacks_clock(block)) {
            self.visit_atom("clock", &Wires(1, AtomKind::InputParameter));
            self.implied_clock = self.own.last().cloned().filter(|_| self.scopes.len() == 1);
        }
        self.scopes.pop();
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.groups.push(if name.is_empty() { String::new() } else { format!("{name}$") });
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.groups.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let name = self.groups.concat() + name;
        if self.scopes.len() == 1 {
            self.signals.push(name.clone());
        }
        if let ([outer @ .., scope], "clock") = (&mut self.scopes[..], name.as_str()) {
            scope.has_clock = true;
            let parent = outer.last_mut().filter(|_| atom.kind() == AtomKind::InputParameter);
            parent.into_iter().for_each(|parent| parent.clocked_parts.push(scope.name.clone()));
        }
        let direction = match atom.kind() {
            AtomKind::InputParameter => "input",
            AtomKind::InOutParameter => "inout",
            kind if kind.is_parameter() => "output",
            _ => return,
        };
        let declared_as =
            format!("{direction} wire{}", if is_atom_signed(atom) { " signed" } else { "" });
        let port =
            ModulePort { name, bits: atom.bits(), is_input: direction == "input", declared_as };
        match &self.scopes[..] {
            [] | [_] => self.own.push(port),
            [_, part, ..] if port.is_pad() => self.pads_below.push((part.name.clone(), port)),
            [_, part] => self.part_ports.push((part.name.clone(), port)),
            _ => {}
        }
    }
}

/// A signal whose width is known only when the design is made.
struct Wires(usize, AtomKind);

impl Atom for Wires {
    fn bits(&self) -> usize {
        self.0
    }

    fn kind(&self) -> AtomKind {
        self.1
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: String::new(), kind: TypeKind::Bits(self.0) }
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    // Only rust-hdl's own simulator and pin files use the rest.
    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn vcd(&self) -> VCDValue {
        false.into()
    }

    fn id(&self) -> usize {
        0
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
