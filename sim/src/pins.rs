//! Each device sees its pins as one word. These are the bits of those words.

use tftgen_constraints::internal::Net;

/// Red, green and blue from the top, each left-aligned in its byte.
pub const COLOR: u64 = 0xFF_FFFF;
pub const CLOCK: u64 = 1 << 24;
pub const HSYNC: u64 = 1 << 25;
pub const VSYNC: u64 = 1 << 26;
pub const DE: u64 = 1 << 27;
pub const ENABLE: u64 = 1 << 28;
pub const BACKLIGHT: u64 = 1 << 29;
/// Straps, or IM pins, go up from this bit.
pub const FIRST_STRAP: u32 = 32;

/// These are the same on a panel's bus, a host's and, where it has them, an SRAM's.
pub const DATA: u64 = 0xFFFF;
pub const WRITE: u64 = 1 << 16;
pub const READ: u64 = 1 << 17;
/// RS or D/C.
pub const IS_DATA: u64 = 1 << 18;
pub const SELECT: u64 = 1 << 19;
pub const RESET: u64 = 1 << 20;
pub const TEAR: u64 = 1 << 21;
pub const SERIAL_IN: u64 = 1 << 22;
pub const SERIAL_OUT: u64 = 1 << 23;
pub const FIRST_ADDRESS: u32 = 32;
/// Not a pin: the FPGA drives the data lines.
pub const DRIVEN: u64 = 1 << 63;

pub const BUTTON: u64 = 1;
pub const OSCILLATOR: u64 = 2;
pub const FIRST_LED: u32 = 8;
const FIRST_HOLD_HIGH: u32 = 16;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Device {
    Panel,
    Host,
    Sram,
    Board,
}

impl Device {
    pub const ALL: [Self; 4] = [Self::Panel, Self::Host, Self::Sram, Self::Board];

    pub fn name(self) -> &'static str {
        ["panel", "host", "sram", "board"][self as usize]
    }
}

/// The device that a pin belongs to, and its bit.
pub(crate) fn place(net: Net) -> (Device, u32) {
    let bit = u64::trailing_zeros;
    match net {
        Net::Color { channel, bit } => (Device::Panel, u32::from(16 - 8 * channel + bit)),
        Net::PixelClock => (Device::Panel, bit(CLOCK)),
        Net::Hsync => (Device::Panel, bit(HSYNC)),
        Net::Vsync => (Device::Panel, bit(VSYNC)),
        Net::DataEnable => (Device::Panel, bit(DE)),
        Net::Enable => (Device::Panel, bit(ENABLE)),
        Net::Backlight => (Device::Panel, bit(BACKLIGHT)),
        Net::Strap(index) | Net::BusModeSelect(index) => {
            (Device::Panel, FIRST_STRAP + u32::from(index))
        }
        Net::BusData(line) => (Device::Panel, line.into()),
        Net::BusWrite => (Device::Panel, bit(WRITE)),
        Net::BusRead => (Device::Panel, bit(READ)),
        Net::BusRegisterSelect => (Device::Panel, bit(IS_DATA)),
        Net::BusChipSelect => (Device::Panel, bit(SELECT)),
        Net::BusReset => (Device::Panel, bit(RESET)),
        Net::HostData(line) => (Device::Host, line.into()),
        Net::HostWrite => (Device::Host, bit(WRITE)),
        Net::HostRead => (Device::Host, bit(READ)),
        Net::HostDataCommand => (Device::Host, bit(IS_DATA)),
        Net::HostChipSelect => (Device::Host, bit(SELECT)),
        Net::HostReset => (Device::Host, bit(RESET)),
        Net::HostTear => (Device::Host, bit(TEAR)),
        Net::SerialIn => (Device::Host, bit(SERIAL_IN)),
        Net::SerialOut => (Device::Host, bit(SERIAL_OUT)),
        Net::SramData(line) => (Device::Sram, line.into()),
        Net::SramAddress(line) => (Device::Sram, FIRST_ADDRESS + u32::from(line)),
        Net::SramSelect => (Device::Sram, bit(SELECT)),
        Net::SramOutputEnable => (Device::Sram, bit(READ)),
        Net::SramWrite => (Device::Sram, bit(WRITE)),
        Net::Button => (Device::Board, bit(BUTTON)),
        Net::Oscillator => (Device::Board, bit(OSCILLATOR)),
        Net::Led(led) => (Device::Board, FIRST_LED + led as u32),
        Net::HoldHigh(index) => (Device::Board, FIRST_HOLD_HIGH + u32::from(index)),
    }
}
