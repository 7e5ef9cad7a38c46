//! How each net meets its I/O cell.

use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Net, Port};

/// An `SB_IO`, with the core's signals on it.
pub enum Pad {
    /// Not an I/O cell of ours: the PLL takes it.
    Oscillator,
    Input(String),
    Output(String),
    RegisteredOutput(String),
    /// Two registers, from `NAME_high_half` and `NAME_low_half`.
    DoubleRateOutput(&'static str),
    /// Bit `bit` of `NAME_data_out` and `NAME_data_in`, with `NAME_data_enable`.
    TwoWay {
        name: &'static str,
        bit: u8,
        is_registered: bool,
    },
}

impl Pad {
    pub fn of(net: Net, plan: &Plan) -> Self {
        let registered = |name: &str| Self::RegisteredOutput(name.to_owned());
        let input = |name: &str| Self::Input(name.to_owned());
        let lowest_line = if let Port::Bus(bus) = &plan.port { bus.lowest_line } else { 0 };
        match net {
            Net::Color { channel, bit } => {
                registered(&format!("rgb_color[{}]", 16 - 8 * channel + bit))
            }
            Net::PixelClock => Self::DoubleRateOutput("rgb_pixel_clock"),
            Net::Hsync => registered("rgb_hsync"),
            Net::Vsync => registered("rgb_vsync"),
            Net::DataEnable => registered("rgb_de"),
            Net::Enable => registered("rgb_enable"),
            Net::Strap(index) => registered(&format!("rgb_straps[{index}]")),
            Net::Backlight => registered("backlight"),
            Net::BusData(line) => {
                Self::TwoWay { name: "bus", bit: line - lowest_line, is_registered: true }
            }
            Net::BusWrite => registered("bus_write"),
            Net::BusRead => registered("bus_read"),
            Net::BusRegisterSelect => registered("bus_register_select"),
            Net::BusChipSelect => registered("bus_chip_select_n"),
            Net::BusReset => registered("panel_reset_n"),
            Net::HostData(bit) => Self::TwoWay { name: "host", bit, is_registered: false },
            Net::HostWrite => input("host_write"),
            Net::HostRead => input("host_read"),
            Net::HostDataCommand => input("host_data_command"),
            Net::HostChipSelect => input("host_chip_select_n"),
            Net::HostReset => input("host_reset_n"),
            Net::HostTear => registered("tear"),
            Net::SerialIn => input("serial_receive"),
            Net::SerialOut => Self::Output("serial_transmit".to_owned()),
            Net::SramAddress(bit) => registered(&format!("sram_address[{bit}]")),
            Net::SramData(bit) => Self::TwoWay { name: "sram", bit, is_registered: true },
            Net::SramWrite => Self::DoubleRateOutput("sram_write_n"),
            Net::SramOutputEnable => Self::DoubleRateOutput("sram_output_enable_n"),
            Net::SramSelect | Net::BusModeSelect(_) => Self::Output("1'b0".to_owned()),
            Net::HoldHigh(_) => Self::Output("1'b1".to_owned()),
            Net::Oscillator => Self::Oscillator,
            Net::Button => input("restart_button"),
            Net::Led(led) => Self::Output(format!("leds[{}]", led as u8)),
        }
    }

    /// The `PIN_TYPE` parameter.
    pub fn pin_type(&self) -> &'static str {
        match self {
            Self::Oscillator | Self::Input(_) => "000001",
            Self::Output(_) => "011001",
            Self::RegisteredOutput(_) => "010101",
            Self::DoubleRateOutput(_) => "010001",
            Self::TwoWay { is_registered: true, .. } => "110100",
            Self::TwoWay { is_registered: false, .. } => "101001",
        }
    }

    /// Whether the pin's timing rests on the cell's own register.
    pub fn is_registered(&self) -> bool {
        matches!(
            self,
            Self::RegisteredOutput(_)
                | Self::DoubleRateOutput(_)
                | Self::TwoWay { is_registered: true, .. }
        )
    }

    /// The core's input that it drives.
    pub fn core_input(&self) -> Option<String> {
        match self {
            Self::Input(signal) => Some(signal.clone()),
            Self::TwoWay { name, bit, .. } => Some(format!("{name}_data_in[{bit}]")),
            _ => None,
        }
    }

    /// The cell's ports, and the core's signals on them.
    pub fn connections(&self) -> Vec<(&'static str, String)> {
        let mut connections = match self {
            Self::Oscillator | Self::Input(_) => Vec::new(),
            Self::Output(signal) | Self::RegisteredOutput(signal) => {
                vec![("D_OUT_0", signal.clone())]
            }
            Self::DoubleRateOutput(name) => vec![
                ("D_OUT_0", format!("{name}_high_half")),
                ("D_OUT_1", format!("{name}_low_half")),
            ],
            Self::TwoWay { name, bit, .. } => {
                vec![
                    ("D_OUT_0", format!("{name}_data_out[{bit}]")),
                    ("OUTPUT_ENABLE", format!("{name}_data_enable")),
                ]
            }
        };
        connections.extend(self.core_input().map(|signal| ("D_IN_0", signal)));
        if self.is_registered() {
            connections.push(("OUTPUT_CLK", "clock".to_owned()));
            connections.extend(self.core_input().map(|_| ("INPUT_CLK", "clock".to_owned())));
        }
        connections
    }
}
