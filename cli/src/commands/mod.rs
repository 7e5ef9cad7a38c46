//! The command line. Each subcommand parses, calls and prints.

mod adapter;
mod build;
mod built_in;
mod check;
mod completions;
#[cfg(unix)]
mod console;
mod design;
mod flash;
mod import;
mod init;
mod options;
mod port;
mod preview;
mod send;
mod sim;
mod table;
mod tune;
mod verilog;

use crate::progress::{note, print};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use std::process::ExitCode;
use std::str::FromStr;
use tftgen_constraints::internal::VariantNames;

/// From a TFT panel's datasheet figures to a checked iCE40 bitstream and a wiring table.
#[derive(Parser)]
#[command(
    name = "tftgen",
    version,
    after_help = "Exit status: 0 done, 1 refused or violated, 2 wrong usage."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in panels, or print one's file
    Panels(built_in::Args),
    /// List the built-in boards, or print one's file
    Boards(built_in::Args),
    /// Solve a design and explain it: clock, timing, pins, memory, warnings
    Check(check::Args),
    /// Run a design against the virtual panel
    Sim(sim::Args),
    /// Make the bitstream and the wiring table
    Build(build::Args),
    /// Design the circuit board that joins the panel to an Alchitry Cu
    Adapter(adapter::Args),
    /// Program the board
    Flash(flash::Args),
    /// See quickly what a picture, your Verilog or your firmware will look like
    Preview(preview::Args),
    /// Put a picture on the panel over USB serial
    Send(send::Args),
    /// Change porches, sync widths and polarities over USB serial
    Tune(tune::Args),
    /// Run your shell, or another program, on a design's text console
    #[cfg(unix)]
    Console(console::Args),
    /// Print a panel file made from a device tree, a modeline, a sketch or a config
    Import(import::Args),
    /// Write a tftgen.toml, so that `tftgen build` alone repeats a build
    Init(init::Args),
    /// Print one block for use in another design
    Verilog(verilog::Args),
    /// Print which built-in panel fits which built-in board
    Table(table::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

pub fn main() -> ExitCode {
    let line = CommandLine::try_parse().unwrap_or_else(|error| options::with_advice(error).exit());
    let outcome = match line.command {
        Command::Panels(args) => built_in::panels(args),
        Command::Boards(args) => built_in::boards(args),
        Command::Check(args) => check::run(args),
        Command::Sim(args) => sim::run(args),
        Command::Build(args) => build::run(args),
        Command::Adapter(args) => adapter::run(args),
        Command::Flash(args) => flash::run(args),
        Command::Preview(args) => preview::run(args),
        Command::Send(args) => send::run(args),
        Command::Tune(args) => tune::run(args),
        #[cfg(unix)]
        Command::Console(args) => console::run(args),
        Command::Import(args) => import::run(args),
        Command::Init(args) => init::run(args),
        Command::Verilog(args) => verilog::run(args),
        Command::Table(args) => table::run(args),
        Command::Completions(args) => completions::run(args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note(&format!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Parses one of the names of `T`. Use it with `ignore_case`.
fn choice<T>() -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + VariantNames + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse::<T>())
}

/// Stops with exit status 2, as for any wrong usage.
fn wrong_usage(message: &str) -> ! {
    clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, format!("{message}\n")).exit()
}
