//! Finds the inputs of its parts that a block drives itself.

use rust_hdl::core::ast::{VerilogExpression, VerilogLink, VerilogStatement};
use rust_hdl::core::verilog_visitor::VerilogVisitor;

/// The signals that a block's own code drives, as field and port. An array counts as one field.
#[derive(Default)]
pub(crate) struct Driven(Vec<(String, String)>);

impl Driven {
    pub fn by(code: &[VerilogStatement]) -> Self {
        let mut driven = Self::default();
        code.iter().for_each(|statement| driven.visit_statement(statement));
        driven
    }

    /// `part` is `field`, or `field$index` in an array.
    pub fn includes(&self, part: &str, input: &str) -> bool {
        self.0.iter().any(|(field, port)| part.split('$').next() == Some(field) && port == input)
    }

    /// `signal` is `field$port` or `field[index]$port`, and may end in `$next`.
    fn note(&mut self, signal: &str) {
        if let Some((part, port)) = signal.trim_end_matches("$next").split_once('$') {
            self.0.push((part.split('[').next().unwrap_or(part).to_owned(), port.to_owned()));
        }
    }
}

impl VerilogVisitor for Driven {
    fn visit_assignment(&mut self, target: &VerilogExpression, _: &VerilogExpression) {
        if let VerilogExpression::Signal(signal) = target {
            self.note(signal);
        }
    }

    fn visit_link(&mut self, links: &[VerilogLink]) {
        for link in links {
            let (VerilogLink::Forward(ends)
            | VerilogLink::Backward(ends)
            | VerilogLink::Bidirectional(ends)) = link;
            self.note(&ends.other_name);
        }
    }
}
