//! Programs a board with a built bitstream.

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use std::{fs, path::Path};
use tftgen_constraints::Board;
use tftgen_constraints::internal::Programmer;
use tftgen_tools::{ICEPROG, ICEPROGDUINO, OPENFPGALOADER, Tool};

/// The text of `flash.json`, which tells [`flash`] the board that a build was for.
pub fn programming_notes(board: &Board) -> String {
    let programmers: Vec<String> = board.programmers.iter().map(Programmer::to_string).collect();
    format!("{:#}\n", json!({ "board": board.name, "programmers": programmers }))
}

fn command(programmer: Programmer) -> (Tool, &'static [&'static str]) {
    match programmer {
        Programmer::Iceprog => (ICEPROG, &["top.bin"]),
        Programmer::OpenFpgaLoader => (OPENFPGALOADER, &["-b", "ice40_generic", "top.bin"]),
        Programmer::Iceprogduino => (ICEPROGDUINO, &["top.bin"]),
    }
}

/// Writes `top.bin` of `folder` to the board's flash, and names the tool that did it.
pub fn flash(folder: &Path) -> Result<&'static str> {
    ensure!(
        folder.join("top.bin").is_file(),
        "{} has no top.bin: run `tftgen build --out {0}` first",
        folder.display()
    );
    let notes: Value = fs::read(folder.join("flash.json"))
        .ok()
        .and_then(|text| serde_json::from_slice(&text).ok())
        .unwrap_or_default();
    let named = notes["programmers"].as_array().into_iter().flatten();
    let mut programmers: Vec<Programmer> =
        named.filter_map(|name| name.as_str()?.parse().ok()).collect();
    if programmers.is_empty() {
        programmers = vec![Programmer::Iceprog, Programmer::OpenFpgaLoader];
    }
    let commands: Vec<_> = programmers.into_iter().map(command).collect();
    let Some((tool, arguments)) = commands.iter().find(|(tool, _)| tool.find().is_ok()) else {
        let advice: Vec<String> =
            commands.iter().filter_map(|(tool, _)| Some(tool.find().err()?.to_string())).collect();
        bail!("no programmer was found:\n  {}", advice.join("\n  "));
    };
    tool.run(folder, *arguments).context(
        "the board was not programmed. Check that it is plugged in with a data cable, that no other program \
         has its serial port open, and that you may use the device (on Linux: a udev rule for USB ID \
         0403:6010, or the dialout group)",
    )?;
    Ok(tool.program)
}
