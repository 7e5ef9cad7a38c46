//! The C interface around a Verilated module.

use anyhow::Result;
use regex::Regex;

/// The glue, with the places where `write` puts the model's sources and ports.
pub const TEMPLATE: &str = r#"
#include "Vmodel.h"
SOURCES
#define EXPORT extern "C" __attribute__((visibility("default")))
struct PortEntry { const char* name; void* address; uint32_t bits; };

EXPORT Vmodel* model_new() {
    // Set once: without it each context starts a thread for every core.
    static VerilatedContext* context = Verilated::defaultContextp();
    if (context->threads() != 1) context->threads(1);
    Vmodel* model = new Vmodel(context, "");
INPUTS
    return model;
}
EXPORT void model_delete(Vmodel* model) { delete model; }
EXPORT void model_eval(Vmodel* model) { model->eval(); }
EXPORT void model_free_run(Vmodel* model, uint8_t* clock, uint64_t edges) {
    while (edges--) { *clock ^= 1; model->eval(); }
}
EXPORT PortEntry model_port(Vmodel* model, uint32_t index) {
    const PortEntry ports[] = {
PORTS
        {nullptr, nullptr, 0}};
    return ports[index];
}
#if VM_TRACE
EXPORT void model_trace(Vmodel* model, VerilatedVcdC* vcd) { model->trace(vcd, 99); }
#endif
"#;

/// One translation unit with all of `sources`, which compiles far faster than each on its own.
/// The ports are read from the model's `header`.
pub fn write(header: &str, sources: &[String]) -> Result<String> {
    let declaration = Regex::new(r"VL_(IN|OUT|INOUT)(?:8|16|64)?\(&(\w+),(\d+),0\)")?;
    let (mut inputs, mut ports) = (String::new(), String::new());
    for port in declaration.captures_iter(header) {
        let (name, top_bit) = (&port[2], &port[3]);
        ports += &format!("        {{\"{name}\", &model->{name}, {top_bit} + 1}},\n");
        if &port[1] == "IN" {
            inputs += &format!("    model->{name} = 0;\n");
        }
    }
    let sources: String = sources.iter().map(|file| format!("#include \"{file}\"\n")).collect();
    Ok(TEMPLATE.replace("SOURCES", &sources).replace("INPUTS", &inputs).replace("PORTS", &ports))
}
