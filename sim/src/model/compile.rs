//! Compiles Verilog into a shared library, and keeps it by its content.

use super::glue;
use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};
use tftgen_tools::{CXX, VERILATOR};

/// Where a model finds Verilator's run-time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Runtime {
    /// In its own library, so the program needs no Verilator to be compiled.
    Bundled,
    /// In the program, which links the `verilated` crate and exports it. For test benches.
    Host,
    /// The same, with tracing compiled in.
    HostTraced,
}

pub struct ModelSource {
    pub verilog: String,
    pub top: String,
    pub runtime: Runtime,
    /// A netlist is all loops of wires to Verilator's lint. Our own Verilog must pass it.
    pub is_netlist: bool,
}

const CXX_FLAGS: [&str; 5] = ["-std=gnu++17", "-fPIC", "-w", "-pthread", "-DVL_TIME_CONTEXT"];

impl ModelSource {
    /// Whether loading it will compile nothing.
    pub fn is_cached(&self) -> bool {
        self.cached_path().is_ok_and(|path| path.is_file())
    }

    pub(super) fn library(&self) -> Result<PathBuf> {
        cached(&self.cached_path()?, |folder| self.compile(folder))
    }

    fn verilator_flags(&self) -> Vec<&str> {
        let mut flags = vec![
            "--cc",
            "-O3",
            "--no-timing",
            "--prefix",
            "Vmodel",
            "--Mdir",
            ".",
            "--top-module",
            &self.top,
        ];
        flags.extend(if self.is_netlist {
            ["-Wno-fatal", "-Wno-lint"]
        } else {
            ["-Wno-PINMISSING", "-Wwarn-UNDRIVEN"]
        });
        // rust-hdl puts a block's logic in one process, where Verilator may see a loop that is none.
        // That only costs speed, so it stops a test bench and not a user's design.
        flags.extend((self.runtime == Runtime::Bundled).then_some("-Wno-UNOPTFLAT"));
        flags.extend((self.runtime == Runtime::HostTraced).then_some("--trace"));
        flags
    }

    fn compiler_flags(&self) -> [&str; 3] {
        match self.runtime {
            // Hidden, so that a test program's own run-time cannot take the place of this one.
            Runtime::Bundled => {
                [if self.is_netlist { "-O1" } else { "-O2" }, "-DVM_TRACE=0", "-fvisibility=hidden"]
            }
            Runtime::Host => ["-O1", "-DVM_TRACE=0", "-fno-semantic-interposition"],
            Runtime::HostTraced => ["-O0", "-DVM_TRACE=1", "-fno-semantic-interposition"],
        }
    }

    fn cached_path(&self) -> Result<PathBuf> {
        let flags = [self.verilator_flags(), self.compiler_flags().to_vec()].concat().join(" ");
        Ok(cache_folder()?.join(format!("{}.so", key(&[&self.verilog, &flags, glue::TEMPLATE])?)))
    }

    fn compile(&self, folder: &Path) -> Result<()> {
        CXX.find()?;
        fs::write(folder.join("design.v"), &self.verilog)?;
        VERILATOR.run(folder, self.verilator_flags().into_iter().chain(["design.v"]))?;
        let mut sources: Vec<String> = (fs::read_dir(folder)?.flatten())
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .filter(|name| name.ends_with(".cpp"))
            .collect();
        sources.sort();
        fs::write(
            folder.join("glue.cpp"),
            glue::write(&fs::read_to_string(folder.join("Vmodel.h"))?, &sources)?,
        )?;
        let root = VERILATOR.run(folder, ["--getenv", "VERILATOR_ROOT"])?;
        let includes =
            [format!("-I{}/include", root.trim()), format!("-I{}/include/vltstd", root.trim())];
        let compile = |folder: &Path, flags: &[&str], inputs: &[&std::ffi::OsStr]| {
            let flags = CXX_FLAGS
                .into_iter()
                .chain(includes.iter().map(String::as_str))
                .chain(flags.iter().copied());
            CXX.run(
                folder,
                flags.chain(["-o", "result"]).map(AsRef::as_ref).chain(inputs.iter().copied()),
            )
            .map(drop)
        };
        let mut inputs = vec![PathBuf::from("glue.cpp")];
        if self.runtime == Runtime::Bundled {
            inputs.push(cached(
                &cache_folder()?.join(format!("{}.o", key(&["run-time"])?)),
                |folder| {
                    fs::write(
                        folder.join("runtime.cpp"),
                        "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n",
                    )?;
                    compile(
                        folder,
                        &["-c", "-O1", "-fvisibility=hidden"],
                        &["runtime.cpp".as_ref()],
                    )
                },
            )?);
        }
        let inputs: Vec<&std::ffi::OsStr> = inputs.iter().map(|path| path.as_os_str()).collect();
        compile(folder, &[&self.compiler_flags()[..], &["-shared"]].concat(), &inputs)
    }
}

/// A name for what `parts` make with this Verilator. Its file stands for its version, which is
/// quicker than running it.
fn key(parts: &[&str]) -> Result<String> {
    let verilator = fs::metadata(VERILATOR.find()?)?;
    let mut hash = Sha256::new();
    hash.update(format!(
        "{} {:?} {CXX_FLAGS:?} {}",
        verilator.len(),
        verilator.modified().ok(),
        std::env::consts::ARCH
    ));
    parts.iter().for_each(|part| hash.update(format!("\0{part}")));
    Ok(format!("{:x}", hash.finalize())[..32].to_owned())
}

fn cache_folder() -> Result<PathBuf> {
    let chosen =
        std::env::var_os("TFTGEN_CACHE").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = chosen
        .or_else(|| Some(dirs::cache_dir()?.join("tftgen")))
        .context("there is no cache folder: set TFTGEN_CACHE")?;
    fs::create_dir_all(&folder).with_context(|| {
        format!("cannot make the cache folder {}: set TFTGEN_CACHE", folder.display())
    })?;
    Ok(std::path::absolute(folder)?)
}

/// Gives `path`, first having `make` leave it as `result` in a scratch folder if it is not there.
fn cached(path: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    if !path.is_file() {
        // Whoever wants the same file meanwhile waits for it.
        let lock_path = path.with_extension("lock");
        let lock = fs::File::create(&lock_path)
            .with_context(|| format!("cannot write {}: set TFTGEN_CACHE", lock_path.display()))?;
        lock.lock()?;
        if !path.is_file() {
            let scratch = tempfile::tempdir_in(path.parent().unwrap_or(path))?;
            make(scratch.path())?;
            fs::rename(scratch.path().join("result"), path)?;
        }
        let _ = fs::remove_file(lock_path);
    }
    Ok(path.to_owned())
}
