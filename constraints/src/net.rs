//! Every signal that can meet a pin.

use crate::choices::choice;

choice! {
    /// What an LED of the board shows.
    Led {
        Lock = "lock",
        Heartbeat = "heartbeat",
        Fault = "fault",
        Underrun = "underrun",
        Overflow = "overflow",
        WrongId = "wrong_id",
    }
}

/// A signal at a pin. Colour bits count in a left-aligned byte: 7 is the top bit at any depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Net {
    /// A bit of red (channel 0), green (1) or blue (2).
    Color {
        channel: u8,
        bit: u8,
    },
    PixelClock,
    Hsync,
    Vsync,
    DataEnable,
    /// DISP or STBYB.
    Enable,
    Strap(u8),
    Backlight,
    BusData(u8),
    /// /WR, or E on a 6800 bus.
    BusWrite,
    /// /RD, or R/W on a 6800 bus.
    BusRead,
    BusRegisterSelect,
    BusChipSelect,
    BusReset,
    /// An IM pin. These are tied, never driven.
    BusModeSelect(u8),
    HostData(u8),
    HostWrite,
    HostRead,
    HostDataCommand,
    HostChipSelect,
    HostReset,
    HostTear,
    SerialIn,
    SerialOut,
    /// A board pin that must be high while the serial port is in use.
    HoldHigh(u8),
    SramAddress(u8),
    SramData(u8),
    SramSelect,
    SramOutputEnable,
    SramWrite,
    Oscillator,
    Button,
    Led(Led),
}

/// Which side drives a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    FromFpga,
    ToFpga,
    Both,
}

impl Net {
    pub fn direction(self) -> Direction {
        use Net::*;
        match self {
            BusData(_) | HostData(_) | SramData(_) => Direction::Both,
            HostWrite | HostRead | HostDataCommand | HostChipSelect | HostReset | SerialIn
            | Oscillator | Button => Direction::ToFpga,
            _ => Direction::FromFpga,
        }
    }

    /// The port of the top-level module. It never holds a user's text.
    pub fn port(self) -> String {
        use Net::*;
        let name = match self {
            Color { channel, bit } => {
                return format!("panel_{}{bit}", ["r", "g", "b"][usize::from(channel)]);
            }
            Strap(index) => return format!("panel_strap{index}"),
            BusData(bit) => return format!("panel_d{bit}"),
            BusModeSelect(bit) => return format!("panel_im{bit}"),
            HostData(bit) => return format!("host_d{bit}"),
            HoldHigh(index) => return format!("hold_high{index}"),
            SramAddress(bit) => return format!("sram_a{bit}"),
            SramData(bit) => return format!("sram_d{bit}"),
            Led(led) => return format!("led_{led}"),
            PixelClock => "panel_clk",
            Hsync => "panel_hs",
            Vsync => "panel_vs",
            DataEnable => "panel_de",
            Enable => "panel_enable",
            Backlight => "backlight_pwm",
            BusWrite => "panel_wr",
            BusRead => "panel_rd",
            BusRegisterSelect => "panel_rs",
            BusChipSelect => "panel_cs",
            BusReset => "panel_reset",
            HostWrite => "host_wr",
            HostRead => "host_rd",
            HostDataCommand => "host_dc",
            HostChipSelect => "host_cs",
            HostReset => "host_reset",
            HostTear => "host_te",
            SerialIn => "serial_in",
            SerialOut => "serial_out",
            SramSelect => "sram_cs",
            SramOutputEnable => "sram_oe",
            SramWrite => "sram_we",
            Oscillator => "oscillator",
            Button => "button",
        };
        name.to_owned()
    }
}
