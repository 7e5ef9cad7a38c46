//! The rows of the wiring table, before the signals have pins.

use crate::board::Ball;
use crate::choices::{BusMode, Host, HostSignal, Memory};
use crate::error::{Result, refuse};
use crate::net::{Led, Net};
use crate::panel::{Interface, PanelPin, PinUse};
use crate::plan::{Source, Target};
use crate::solve::{Request, bus};

pub(super) struct Row {
    pub connector: String,
    pub pin: String,
    pub signal: String,
    pub role: Option<Net>,
    pub link: Link,
    pub note: String,
}

pub(super) enum Link {
    /// Needs a header pin for this net.
    Own(Net),
    /// Shares the header pin of another row.
    Repeat(Net),
    Fixed(Target),
}

impl Row {
    fn new(connector: &str, pin: &str, signal: &str, net: Net, note: &str) -> Self {
        let [connector, pin, signal, note] = [connector, pin, signal, note].map(str::to_owned);
        Self { connector, pin, signal, role: Some(net), link: Link::Own(net), note }
    }
}

/// The rows that the user wires: the panel, its backlight and a parallel host.
pub(super) fn on_headers(request: Request) -> Result<Vec<Row>> {
    let Request { panel, options, .. } = request;
    let mut rows =
        panel.pins.iter().map(|pin| panel_row(request, pin)).collect::<Result<Vec<Row>>>()?;
    if !panel.has_pin(Net::Backlight) {
        let note = "to the dimming input of the LED driver, high for on; add 10 kOhm to ground";
        rows.push(Row::new("backlight", "PWM", "BACKLIGHT_PWM", Net::Backlight, note));
    }
    if let Some(bus) = options.host.and_then(Host::bus) {
        rows.extend(host_rows(bus, &options.host_without));
    }
    Ok(rows)
}

fn panel_row(request: Request, pin: &PanelPin) -> Result<Row> {
    let panel = request.panel;
    let (role, (link, note)) = match pin.used_as {
        PinUse::Signal(net) => (Some(net), signal_link(request, net)?),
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
    Ok(Row {
        connector: pin.connector.clone(),
        pin: pin.number.map(|number| number.to_string()).unwrap_or_default(),
        signal: pin.name.clone(),
        role,
        link,
        note: notes.join("; "),
    })
}

fn supply_note(Request { panel, board, .. }: Request) -> String {
    match (panel.electrical.supply_v, board.fpga.io_v) {
        (supply_v, io_v) if supply_v == io_v => format!("{supply_v} V"),
        (supply_v, io_v) => format!("{supply_v} V, not the board's {io_v} V"),
    }
}

fn signal_link(request: Request, net: Net) -> Result<(Link, String)> {
    let panel = request.panel;
    if let Net::Color { channel, bit } = net {
        let driven_bits =
            request.options.depth.unwrap_or(panel.depth).channel_bits()[usize::from(channel)] as u8;
        if bit + driven_bits < 8 {
            let top = Net::Color { channel, bit: bit + driven_bits };
            let top_pin = panel.pins.iter().find(|pin| pin.used_as == PinUse::Signal(top));
            let name = top_pin.map_or("", |pin| &pin.name);
            return Ok((
                Link::Repeat(top),
                format!("spare low bit: join it to {name}, so that white is full white"),
            ));
        }
    }
    let Interface::Bus(spec) = &panel.interface else { return Ok((Link::Own(net), String::new())) };
    let mode = bus::mode(request, spec)?;
    Ok(match net {
        Net::BusData(line) if !spec.data_lines(mode).contains(&line) => {
            (Link::Fixed(Target::Ground), "unused on an 8-bit bus".to_owned())
        }
        Net::BusModeSelect(index) => {
            let is_high = spec
                .modes
                .iter()
                .any(|(m, levels)| *m == mode && levels[usize::from(index)].is_high());
            (
                Link::Fixed(if is_high { Target::Supply } else { Target::Ground }),
                format!("selects {mode}"),
            )
        }
        Net::BusWrite if mode.is_6800() => (Link::Own(net), "E".to_owned()),
        Net::BusRead if mode.is_6800() => (Link::Own(net), "R/W".to_owned()),
        _ => (Link::Own(net), String::new()),
    })
}

fn host_rows(bus: BusMode, without: &[HostSignal]) -> Vec<Row> {
    let row = |pin: &str, net, note| Row::new("host", pin, &format!("HOST_{pin}"), net, note);
    let mut rows: Vec<Row> =
        (0..bus.data_bits()).map(|bit| row(&format!("D{bit}"), Net::HostData(bit), "")).collect();
    let (write, read) = if bus.is_6800() {
        (
            row("E", Net::HostWrite, "a write ends as it falls"),
            row("RW", Net::HostRead, "high to read; ground it if unused"),
        )
    } else {
        (
            row("WR", Net::HostWrite, "a write ends as it rises"),
            row("RD", Net::HostRead, "active low; leave it open if unused"),
        )
    };
    rows.extend([write, row("DC", Net::HostDataCommand, "low for a command")]);
    let optional = [
        (HostSignal::ChipSelect, row("CS", Net::HostChipSelect, "active low; ground it if unused")),
        (HostSignal::Read, read),
        (HostSignal::Reset, row("RESET", Net::HostReset, "active low; leave it open if unused")),
        (HostSignal::Tear, row("TE", Net::HostTear, "to the host; leave it open if unused")),
    ];
    rows.extend(
        optional.into_iter().filter(|(signal, _)| !without.contains(signal)).map(|(_, row)| row),
    );
    let ground = row("GND", Net::HostWrite, "join the grounds; the FPGA does not take 5 V signals");
    rows.push(Row { role: None, link: Link::Fixed(Target::Ground), ..ground });
    rows
}

/// The rows that the board has already wired.
pub(super) fn on_board(
    request: Request,
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<Row>> {
    let Request { board, options, .. } = request;
    let fittings = &board.fittings;
    let mut nets: Vec<(Net, &Ball)> = vec![(Net::Oscillator, &fittings.oscillator)];
    nets.extend(fittings.button.iter().map(|ball| (Net::Button, ball)));
    let roles: &[Led] = match fittings.leds.len() {
        // The heartbeat stops without lock, so it can stand for both.
        ..=2 => &[Led::Heartbeat, Led::Fault],
        _ => &[Led::Lock, Led::Heartbeat, Led::Fault, Led::Underrun, Led::Overflow, Led::WrongId],
    };
    nets.extend(roles.iter().map(|&role| Net::Led(role)).zip(&fittings.leds));
    if options.host == Some(Host::Serial) {
        let Some(serial) = &fittings.serial else {
            refuse!("--host serial needs a [serial] table, and {} has none", board.name);
        };
        nets.extend([(Net::SerialIn, &serial.into_fpga), (Net::SerialOut, &serial.out_of_fpga)]);
        nets.extend((0..).map(Net::HoldHigh).zip(&serial.hold_high));
        warnings.extend([serial.note.clone()].into_iter().filter(|note| !note.is_empty()));
    }
    if let (Source::Store(store), Some(sram)) = (source, &fittings.sram)
        && store.memory == Memory::Sram
    {
        nets.extend((0..).map(Net::SramAddress).zip(&sram.address));
        nets.extend((0..).map(Net::SramData).zip(&sram.data));
        nets.extend([
            (Net::SramSelect, &sram.select),
            (Net::SramOutputEnable, &sram.output_enable),
            (Net::SramWrite, &sram.write),
        ]);
    }
    let row = |(net, ball): (Net, &Ball)| {
        let header =
            board.headers.iter().find(|pin| pin.ball == *ball).map_or("on-board", |pin| &pin.name);
        let target = Target::Fpga { net, header: header.to_owned(), ball: ball.clone() };
        Row {
            link: Link::Fixed(target),
            ..Row::new("board", "", &net.port().to_uppercase(), net, "wired on the board")
        }
    };
    Ok(nets.into_iter().map(row).collect())
}
