//! A development board: its FPGA, its headers and what is wired on it.

mod fittings;
mod flash;
mod fpga;
mod headers;
mod pad_delays;
mod socket;
mod usb;

pub use fittings::*;
pub use flash::FlashSpec;
pub use fpga::{BLOCK_RAM_BYTES, Ball, Device, Fpga, PllInput};
pub use headers::{Availability, HeaderPin, Place, PowerPin, PowerPins};
pub use pad_delays::PadDelays;
pub use socket::{Contact, Socket, SocketPin};
pub use usb::UsbChip;

use crate::catalog::{self, BOARDS};
use crate::choices::choice;
use crate::error::Result;
use crate::input::fields::{Field, TomlFile, same_name};
use fittings::FittedBalls;
use headers::read_headers;

/// A board. `docs/boards.md` describes the file that it comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    /// The name that reports use.
    pub name: String,
    /// One line about the board.
    pub description: String,
    /// The built-in name or the path that it was read from.
    #[doc(hidden)]
    pub origin: String,
    #[doc(hidden)]
    pub fpga: Fpga,
    #[doc(hidden)]
    pub headers: Vec<HeaderPin>,
    #[doc(hidden)]
    pub fittings: Fittings,
    #[doc(hidden)]
    pub socket: Option<Socket>,
    /// What to buy for the board itself.
    #[doc(hidden)]
    pub parts: Vec<String>,
    /// The name or the path of the file with its connectors' places, for an adapter board.
    #[doc(hidden)]
    pub geometry: Option<String>,
    #[doc(hidden)]
    pub programmers: Vec<Programmer>,
    /// What to know when none of them is installed, or programming fails.
    #[doc(hidden)]
    pub programmer_note: String,
    /// What the user must do once the board has been programmed.
    #[doc(hidden)]
    pub after_programming: Option<String>,
    #[doc(hidden)]
    pub usb: Option<UsbChip>,
    #[doc(hidden)]
    pub power: PowerPins,
    /// Whether rust-hdl-bsp-alchitry-cu knows some of this board's pins.
    #[doc(hidden)]
    pub has_alchitry_cu_support: bool,
    #[doc(hidden)]
    pub warnings: Vec<String>,
}

choice! {
    Programmer {
        Iceprog = "iceprog",
        OpenFpgaLoader = "openFPGALoader",
        Iceprogduino = "iceprogduino",
        Icesprog = "icesprog",
    }
}

impl Board {
    /// The board that is used unless another is named.
    pub const DEFAULT: &str = "alchitry-cu";

    /// The names of the built-in boards.
    pub fn built_in() -> Vec<&'static str> {
        BOARDS.names()
    }

    /// Reads a built-in board by its name, or else the board file at that path.
    pub fn load(name_or_path: &str) -> Result<Self> {
        Self::read(&BOARDS.open(name_or_path)?)
    }

    /// Reads a board from the bytes of a file called `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::read(&catalog::parse_toml(name, bytes)?)
    }

    /// The text of a built-in board's file.
    #[doc(hidden)]
    pub fn built_in_text(name: &str) -> Option<&'static str> {
        BOARDS.find(name).map(|(_, text)| text)
    }

    /// The header pin of that name, or else at that position.
    #[doc(hidden)]
    pub fn header(&self, name: &str) -> Option<&HeaderPin> {
        let at = |position| self.headers.iter().find(|pin| pin.position == Some(position));
        let named = self.headers.iter().find(|pin| same_name(&pin.name, name));
        named.or_else(|| at(name.trim().parse().ok()?))
    }

    fn read(file: &TomlFile) -> Result<Self> {
        let about = ["name", "description", "warnings", "parts", "geometry"];
        let programming =
            ["programmers", "programmer_note", "after_programming", "usb", "alchitry_cu_support"];
        let pins = ["socket", "power", "headers"];
        let root =
            file.root(&[&about[..], &programming, &["fpga"], &Fittings::KEYS, &pins].concat())?;
        let mut fitted = FittedBalls::default();
        let fittings = Fittings::read(&root, &mut fitted)?;
        let fpga = Fpga::read(&root.need("fpga")?)?;
        let socket =
            root.optional("socket", |field| Socket::read(field, fpga.io_v, &mut fitted))?;
        let headers = match (root.get("headers"), &socket) {
            (None, Some(_)) => Vec::new(),
            _ => read_headers(&root.need("headers")?, &fitted)?,
        };
        Ok(Self {
            name: root.need("name")?.text()?,
            description: root.text_or_empty("description")?,
            origin: file.name().to_owned(),
            fpga,
            power: root.optional("power", |f| PowerPins::read(f, &headers))?.unwrap_or_default(),
            headers,
            fittings,
            socket,
            parts: root.each("parts", Field::text)?,
            geometry: root.optional("geometry", Field::text)?,
            programmers: root.each("programmers", Field::choice)?,
            programmer_note: root.text_or_empty("programmer_note")?,
            after_programming: root.optional("after_programming", Field::text)?,
            usb: root.optional("usb", Field::choice)?,
            has_alchitry_cu_support: root.flag_or_false("alchitry_cu_support")?,
            warnings: root.each("warnings", Field::text)?,
        })
    }
}
