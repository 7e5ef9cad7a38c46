//! Completes the `verilated` crate's run-time, and exports it to the models that benches load.

use std::process::Command;

fn main() {
    let root = Command::new("verilator")
        .args(["--getenv", "VERILATOR_ROOT"])
        .output()
        .expect("Verilator is missing: `make test` installs it");
    let include = format!("{}/include", String::from_utf8_lossy(&root.stdout).trim());
    // The crate lists Verilator 4's source files, which lack this one.
    cc::Build::new()
        .cpp(true)
        .std("gnu++17")
        .warnings(false)
        .include(&include)
        .include(format!("{include}/vltstd"))
        .file(format!("{include}/verilated_threads.cpp"))
        .link_lib_modifier("+whole-archive")
        .compile("verilated_threads");
    println!("cargo::rustc-link-arg=-rdynamic");
    println!("cargo::rerun-if-changed=build.rs");
}
