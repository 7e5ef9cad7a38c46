//! `tftgen.toml`: a panel, a board and design options, kept so that a build can be repeated.

mod template;

use crate::catalog::{self, BOARDS, Catalog, PANELS};
use crate::error::Result;
use crate::input::fields::{Field, TomlFile};
use crate::input::{limits, quantity::Unit};
use crate::options::{Options, parse_hex_byte};
use std::path::Path;

/// The contents of a project file. Paths in it are relative to its folder.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Project {
    /// A built-in panel's name, or a path.
    pub panel: Option<String>,
    /// A built-in board's name, or a path.
    pub board: Option<String>,
    /// The design options.
    pub options: Options,
}

const KEYS: &[&str] = &[
    "panel",
    "board",
    "pattern",
    "image",
    "host",
    "bus",
    "depth",
    "dither",
    "clock",
    "sample_edge",
    "sync_mode",
    "backlight",
    "swap_red_blue",
    "invert",
    "rotate",
    "fast_write",
    "store",
    "scale",
    "store_depth",
    "host_without",
    "madctl_mask",
    "portrait",
    "baud",
    "tunable",
    "pins",
];

impl Project {
    /// Reads the project file at `path`.
    pub fn load(path: &Path) -> Result<Self> {
        Self::read(&catalog::read_toml(path)?, path.parent().unwrap_or(Path::new("")))
    }

    /// Reads a project from the bytes of a file called `name`, in the current folder.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::read(&catalog::parse_toml(name, bytes)?, Path::new(""))
    }

    fn read(file: &TomlFile, folder: &Path) -> Result<Self> {
        let root = file.root(KEYS)?;
        let name_or_path = |field: &Field, catalog: &Catalog| {
            let text = field.text()?;
            Ok(match catalog.find(&text) {
                Some((name, _)) => name.to_owned(),
                None => folder.join(text).display().to_string(),
            })
        };
        let pins = root.optional("pins", Field::entries)?.unwrap_or_default();
        let pins = pins
            .iter()
            .map(|pin| Ok((pin.key().to_owned(), pin.text()?)))
            .collect::<Result<Vec<_>>>()?;
        let options = Options {
            pattern: root.optional("pattern", Field::choice)?,
            image: root.optional("image", |field| Ok(folder.join(field.text()?)))?,
            host: root.optional("host", Field::choice)?,
            bus: root.optional("bus", Field::choice)?,
            depth: root.optional("depth", Field::choice)?,
            dither: root.optional("dither", Field::choice)?,
            clock_hz: root.optional("clock", |f| f.quantity(Unit::Hertz, limits::CLOCK_HZ))?,
            sample_edge: root.optional("sample_edge", Field::choice)?,
            sync_mode: root.optional("sync_mode", Field::choice)?,
            backlight_percent: root.optional("backlight", |field| field.count(1..=100))?,
            swap_red_blue: root.flag_or_false("swap_red_blue")?,
            invert: root.flag_or_false("invert")?,
            rotate: root.optional("rotate", Field::choice)?,
            fast_write: root.flag_or_false("fast_write")?,
            store: root.optional("store", Field::choice)?,
            scale: root.optional("scale", |field| field.count(1..=crate::solve::MOST_SCALE))?,
            store_depth: root.optional("store_depth", Field::choice)?,
            host_without: root.each("host_without", Field::choice)?,
            madctl_mask: root.optional("madctl_mask", read_mask)?,
            portrait: root.flag_or_false("portrait")?,
            baud: root.optional("baud", |field| field.count(crate::solve::BAUD_LIMITS))?,
            tunable: root.flag_or_false("tunable")?,
            pins_in_file: pins.clone(),
            pins,
            origin: file.name().to_owned(),
        };
        Ok(Self {
            panel: root.optional("panel", |field| name_or_path(field, &PANELS))?,
            board: root.optional("board", |field| name_or_path(field, &BOARDS))?,
            options,
        })
    }
}

/// `0x48` or `"48"`. A bare `48` is refused, since the command line would take it for hex.
fn read_mask(field: &Field) -> Result<u8> {
    match field.source().chars().next() {
        Some('"' | '\'') => parse_hex_byte(&field.text()?).map_err(|e| field.error(e.to_string())),
        Some('0') => Ok(field.count(0..=255)? as u8),
        _ => Err(field.error("ambiguous between decimal and hex; write it like 0x48")),
    }
}
