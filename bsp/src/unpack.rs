//! Turns a bitstream back into Verilog.

use anyhow::{Context, Result, bail};
use regex::Regex;
use std::{fs, path::Path};
use tftgen_constraints::internal::{Device, Fpga};
use tftgen_tools::{ICEBOX_VLOG, ICEUNPACK, YOSYS};

/// Module `chip`, with a port `pin_BALL` for each ball in use, and Yosys's model of the block RAM.
pub fn unpack(bitstream: &Path, fpga: &Fpga) -> Result<String> {
    let folder = tempfile::tempdir()?;
    fs::copy(bitstream, folder.path().join("top.bin"))
        .with_context(|| format!("cannot read {}", bitstream.display()))?;
    ICEUNPACK.run(folder.path(), ["top.bin", "top.asc"])?;
    // The 4K part is the 8K die in other packages.
    let package = if fpga.device == Device::Hx4k {
        format!("{}:4k", fpga.package)
    } else {
        fpga.package.clone()
    };
    let netlist = ICEBOX_VLOG.run(folder.path(), ["-d", &package, "-l", "-s", "top.asc"])?;
    let block_ram =
        if netlist.contains("SB_RAM40_4K") { block_ram_model()? } else { String::new() };
    Ok(without_repeated_ports(&netlist)? + &block_ram)
}

/// icebox_vlog declares each port again as a wire or a register, which Verilator refuses.
fn without_repeated_ports(netlist: &str) -> Result<String> {
    let wire = Regex::new(r"^(wire|reg) (pin_\w+)( = 0)?;$")?;
    let list = Regex::new(r"\bpin_\w+(, )?")?;
    let line = |line: &str| match line {
        _ if wire.is_match(line) => String::new(),
        _ if line.starts_with("wire ") && line.contains("pin_") => {
            let rest = list.replace_all(line, "").replace(", ;", ";");
            if rest == "wire ;" { String::new() } else { rest + "\n" }
        }
        _ => format!("{line}\n"),
    };
    Ok(netlist.lines().map(line).collect())
}

fn block_ram_model() -> Result<String> {
    let yosys = fs::canonicalize(YOSYS.find()?)?;
    let mut places = yosys
        .ancestors()
        .skip(1)
        .flat_map(|folder| ["share/yosys", "share"].map(|share| folder.join(share)));
    let Some(library) =
        places.find_map(|share| fs::read_to_string(share.join("ice40/cells_sim.v")).ok())
    else {
        bail!("cannot find ice40/cells_sim.v beside {}", yosys.display());
    };
    let modules = Regex::new(r"(?s)\nmodule SB_RAM40_4K.*?\nendmodule")?;
    let defines = "`define ICE40_DEFAULT_ASSIGNMENT_0\n`define ICE40_DEFAULT_ASSIGNMENT_1\n`define ICE40_DEFAULT_ASSIGNMENT_V(v)\n";
    Ok(modules.find_iter(&library).fold(defines.to_owned(), |text, module| text + module.as_str())
        + "\n")
}
