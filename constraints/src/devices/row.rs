//! A row of the wiring table, before its signal has a pin.

use super::{Net, Request};
use crate::plan::Target;
use tftgen_files::board::{Ball, Board};
use tftgen_files::choices::Level;
use tftgen_files::panel::{PanelPin, PinUse};

pub(crate) struct Row {
    pub connector: String,
    pub pin: String,
    pub signal: String,
    pub role: Option<Net>,
    pub link: Link,
    pub note: String,
    /// The board has wired it, so that the user does not.
    pub is_fitted: bool,
}

/// A ball that the design has no use for, the level to hold it at, and why.
pub(crate) type Held = (Ball, Level, String);

pub(crate) enum Link {
    /// Needs a header pin for this net.
    Own(Net),
    /// Shares the header pin of another row.
    Repeat(Net),
    Fixed(Target),
}

impl Row {
    /// A pin that takes no header pin. Its signal is called `CONNECTOR_PIN`.
    pub fn fixed(connector: &str, pin: &str, target: Target, note: &str) -> Self {
        let signal = format!("{}_{pin}", connector.to_uppercase());
        let [connector, pin, note] = [connector, pin, note].map(str::to_owned);
        Self {
            connector,
            pin,
            signal,
            role: None,
            link: Link::Fixed(target),
            note,
            is_fitted: false,
        }
    }

    /// A pin that the user wires to a header.
    pub fn on_header(connector: &str, pin: &str, net: Net, note: &str) -> Self {
        let unwired = Self::fixed(connector, pin, Target::NotConnected, note);
        Self { role: Some(net), link: Link::Own(net), ..unwired }
    }

    /// Signals that the board has already wired.
    pub fn on_board<'a>(
        board: &Board,
        nets: impl IntoIterator<Item = (Net, &'a Ball)>,
    ) -> Vec<Self> {
        let row = |(net, ball): (Net, &Ball)| {
            let header = board.headers.iter().find(|pin| pin.ball == *ball);
            let header = header.map_or("on-board", |pin| &pin.name).to_owned();
            let target = Target::Fpga { net, header, ball: ball.clone() };
            let row = Self::fixed("board", "", target, "wired on the board");
            Self { signal: net.port().to_uppercase(), role: Some(net), is_fitted: true, ..row }
        };
        nets.into_iter().map(row).collect()
    }

    /// The panel's pins and its backlight. `link` gives each signal its link and its note.
    pub fn of_panel(request: Request, link: impl Fn(Net) -> (Link, String)) -> Vec<Self> {
        let panel = request.panel;
        let mut rows: Vec<Self> =
            panel.pins.iter().map(|pin| panel_row(request, pin, &link)).collect();
        let backlight = panel.interface.backlight();
        if !panel.has_pin(backlight) {
            let note = "to the dimming input of the LED driver, high for on";
            rows.push(Self::on_header("backlight", "PWM", backlight, note));
        }
        rows
    }
}

fn panel_row(request: Request, pin: &PanelPin, link: impl Fn(Net) -> (Link, String)) -> Row {
    let panel = request.panel;
    let (role, (link, note)) = match pin.used_as {
        PinUse::Signal(net) => (Some(net), link(net)),
        PinUse::Supply => (None, (Link::Fixed(Target::Supply), supply_note(request))),
        PinUse::Ground => (None, (Link::Fixed(Target::Ground), String::new())),
        PinUse::NotConnected => (None, (Link::Fixed(Target::NotConnected), String::new())),
        PinUse::External => (None, (Link::Fixed(Target::External), String::new())),
    };
    let (io_v, supply_v) = (request.board.fpga.io_v, panel.electrical.supply_v);
    let needs_shifter = matches!(link, Link::Own(_)) && io_v > panel.electrical.max_input_v;
    let shifter = if needs_shifter {
        format!("level shifter, {io_v} V to {supply_v} V")
    } else {
        String::new()
    };
    let notes: Vec<&str> = [&note, &pin.note, &shifter]
        .into_iter()
        .map(String::as_str)
        .filter(|n| !n.is_empty())
        .collect();
    Row {
        connector: pin.connector.clone(),
        pin: pin.number.map(|number| number.to_string()).unwrap_or_default(),
        signal: pin.name.clone(),
        role,
        link,
        note: notes.join("; "),
        is_fitted: false,
    }
}

fn supply_note(Request { panel, board, .. }: Request) -> String {
    match (panel.electrical.supply_v, board.fpga.io_v) {
        (supply_v, io_v) if supply_v == io_v => format!("{supply_v} V"),
        (supply_v, io_v) => format!("{supply_v} V, not the board's {io_v} V"),
    }
}
