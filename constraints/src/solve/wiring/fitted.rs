//! Gives the balls to what the board carries: the panel's socket, the LED driver and other chips.

use super::Request;
use super::socket::{self, Plug};
use crate::devices::{DEVICES, Held, Link, Pad, Row};
use crate::plan::Target;
use tftgen_files::choices::Level;
use tftgen_files::error::{Result, refuse};

/// Balls that the design has no use for, and that must not float.
mod held {
    #![allow(dead_code, unused_imports)]
    use super::{Level, Pad};

    tftgen_files::signals! { "held":
        HIGH[16] = Pad::Tied(Level::High), "held_high", "";
        LOW[32] = Pad::Tied(Level::Low), "held_low", "";
    }
}

pub(super) fn connect(
    request: Request,
    rows: &mut Vec<Row>,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let mut held = connect_socket(request, rows, warnings)?;
    for device in DEVICES {
        held.extend(device.fit(request.board, rows)?);
    }
    for (level, group) in [(Level::High, held::HIGH), (Level::Low, held::LOW)] {
        for (line, (ball, _, why)) in (0..).zip(held.iter().filter(|held| held.1 == level)) {
            let row = Row::on_board(request.board, [(group.at(line), ball)]);
            rows.extend(row.into_iter().map(|row| Row { note: why.clone(), ..row }));
        }
    }
    Ok(())
}

fn connect_socket(
    request: Request,
    rows: &mut [Row],
    warnings: &mut Vec<String>,
) -> Result<Vec<Held>> {
    let Request { panel, board, options, .. } = request;
    let Some(socket) = &board.socket else { return Ok(Vec::new()) };
    let plug = Plug { request, socket, rows };
    if let Some(clash) = plug.clashes().first() {
        refuse!("{}: {clash} of {}", panel.origin, board.name);
    }
    let joints: Vec<_> =
        rows.iter().map(|row| plug.joint(row).filter(|_| socket::serves(socket, row))).collect();
    let mut held = Vec::new();
    for (row, joint) in rows.iter_mut().zip(joints) {
        row.is_fitted |= socket::serves(socket, row);
        let Some(joint) = joint else { continue };
        if row.role == Some(panel.interface.backlight()) && joint.target == Target::Supply {
            if let Some(percent @ ..100) = options.backlight_percent {
                refuse!(
                    "--backlight {percent}: the backlight of {} is always fully on",
                    board.name
                );
            }
            warnings.push(
                "the board keeps the backlight on whenever it has power: nothing can dim it, and the panel may be white until the FPGA has started"
                    .to_owned(),
            );
        }
        held.extend(joint.held.map(|(ball, level)| (ball, level, format!("for {}", row.signal))));
        (row.link, row.note) = (Link::Fixed(joint.target), joint.note);
    }
    Ok(held)
}
