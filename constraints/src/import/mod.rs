//! Makes a panel file from a device tree or a modeline.

mod device_tree;
mod expression;
mod modeline;
mod panel_text;
mod preprocessor;
mod timing_nodes;
mod tokens;

use crate::choices::{Depth, Level, SampleEdge};
use crate::error::{Result, refuse, suggestion};
use crate::input::fields::same_name;
use crate::input::{limits, text::TextFile};
use crate::panel::Figure;
use std::path::Path;

/// What the user adds to an imported file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Which of several timings to take: its name, its label, or its number from 1.
    pub timing: Option<String>,
    /// The pixel clock, instead of the file's.
    pub clock_hz: Option<f64>,
    /// The panel's depth, which these files do not give.
    pub depth: Option<Depth>,
}

/// An imported panel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The panel file.
    pub toml: String,
    /// Each default that had to be assumed, and the timings that were passed over.
    pub notes: Vec<String>,
}

/// One timing of a file. Reading it may have failed, which matters only if it is chosen.
struct Candidate {
    names: Vec<String>,
    is_native: bool,
    mode: Result<Mode>,
}

#[derive(Default)]
struct Mode {
    clock_hz: Option<Figure<u32>>,
    horizontal: ModeAxis,
    vertical: ModeAxis,
    hsync_active: Option<Level>,
    vsync_active: Option<Level>,
    de_active: Option<Level>,
    sample_edge: Option<SampleEdge>,
}

#[derive(Default)]
struct ModeAxis {
    active: u32,
    front: Figure<u32>,
    sync: Figure<u32>,
    back: Figure<u32>,
}

impl Imported {
    /// Imports the file at `path`.
    pub fn load(path: &Path, options: &ImportOptions) -> Result<Self> {
        Self::read(&TextFile::read(path, limits::IMPORT_BYTES)?, options)
    }

    /// Imports the bytes of a file called `name`.
    pub fn parse(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Self> {
        Self::read(&TextFile::decode(name, bytes, limits::IMPORT_BYTES)?, options)
    }

    fn read(file: &TextFile, options: &ImportOptions) -> Result<Self> {
        let mut notes = Vec::new();
        let lower_case = file.text.to_lowercase();
        let mut candidates = if ["hactive", "-porch", "_porch", "sync-len"]
            .iter()
            .any(|word| lower_case.contains(word))
        {
            timing_nodes::candidates(file, &device_tree::parse(file, &mut notes)?)
        } else {
            modeline::candidates(file)
        };
        let names: Vec<String> =
            candidates.iter().map(|candidate| candidate.names.join(" / ")).collect();
        if candidates.is_empty() {
            refuse!(
                "{}: found no timing: neither a device-tree node with `hsync-len` and the porches, nor a \
                 modeline with a clock and eight numbers",
                file.name
            );
        }
        let index = match &options.timing {
            None => candidates.iter().position(|candidate| candidate.is_native).unwrap_or(0),
            Some(wanted) => {
                let by_name = candidates
                    .iter()
                    .position(|c| c.names.iter().any(|name| same_name(name, wanted)));
                let by_number =
                    wanted.parse::<usize>().ok().filter(|n| (1..=names.len()).contains(n));
                let Some(index) = by_name.or(by_number.map(|number| number - 1)) else {
                    let all: Vec<&String> =
                        candidates.iter().flat_map(|candidate| &candidate.names).collect();
                    refuse!(
                        "{}: --timing {wanted} is neither a number from 1 to {} nor the name of a timing; {}",
                        file.name,
                        names.len(),
                        suggestion(wanted, &all)
                    );
                };
                index
            }
        };
        if names.len() > 1 && options.timing.is_none() {
            let listed: Vec<String> =
                (1..).zip(&names).take(40).map(|(n, name)| format!("{n}: {name}")).collect();
            notes.push(format!(
                "took timing {} of {}; --timing chooses among {}",
                index + 1,
                names.len(),
                listed.join(", ")
            ));
        }
        let toml = panel_text::write(
            &file.name,
            &names[index],
            candidates.swap_remove(index).mode?,
            options,
            &mut notes,
        )?;
        Ok(Self { toml, notes })
    }
}
