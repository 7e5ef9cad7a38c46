//! Whole designs in Verilator, judged at their pins.

mod bridge;
mod bus_panel;
mod console;
mod duty;
mod faults;
mod flash;
mod habits;
mod mipidsi;
mod no_standby;
mod panel_kinds;
mod psram;
mod rates;
mod read_back;
mod rgb_panel;
mod serial;
mod spi;
mod spram;
mod ssd1963;
mod start_up;
mod tear_free;
mod tuning;

use tftgen_constraints::Plan;
use tftgen_sim::VirtualHost;
use tftgen_tests::designs::{SMALL_PANEL, assert_same, frame, host, panel, plan, replaced};
use tftgen_tests::reference::bridge::ReferenceBridge;

const OLIMEX: &str = "board = 'olimex-ice40hx8k-evb'";
// Each design costs a compilation, so the tests share these.
const SSD1963: &str = "host = '8080-8'; controller = 'ssd1963'";
const SSD1963_WIDE: &str =
    "board = 'olimex-ice40hx8k-evb'; host = '8080-16'; controller = 'ssd1963'; store_depth = 8";
const SPI: &str = "host = 'spi'";
const SPI_ON_SPRAM: &str =
    "board = 'upduino3'; depth = 16; host = 'spi'; host_without = ['cs', 'reset']";

fn small(options: &str) -> Plan {
    plan(&panel(SMALL_PANEL), options)
}

/// The Verilated bridge and the reference model, given the same writes and reads.
struct Pair {
    host: VirtualHost,
    model: ReferenceBridge,
}

impl Pair {
    fn new(plan: &Plan) -> Self {
        Self { host: host(plan), model: ReferenceBridge::new(plan) }
    }

    fn write(&mut self, is_data: bool, word: u16) {
        self.host.write(is_data, word);
        self.model.write(is_data, word);
    }

    fn command(&mut self, opcode: u8, parameters: &[u8]) {
        self.write(false, opcode.into());
        parameters.iter().for_each(|&byte| self.write(true, byte.into()));
    }

    fn window(&mut self, columns: [u16; 2], rows: [u16; 2]) {
        self.command(0x2A, &columns.map(u16::to_be_bytes).concat());
        self.command(0x2B, &rows.map(u16::to_be_bytes).concat());
    }

    /// Pixel bytes, two to a word on a 16-bit bus.
    fn bytes(&mut self, bytes: &[u8]) {
        for word in bytes.chunks(usize::from(self.host.data_bits() / 8)) {
            let value = word.iter().fold(0, |value, &byte| value << 8 | u16::from(byte));
            self.write(true, value << (usize::from(self.host.data_bits()) - 8 * word.len()));
        }
    }

    /// Reads `count` words after a command. Each must be the model's.
    #[track_caller]
    fn answer(&mut self, opcode: u8, count: usize) -> Vec<u16> {
        self.command(opcode, &[]);
        let mut words = Vec::new();
        for index in 0..count {
            let word = self.host.read().expect("the bridge does not answer");
            assert_eq!(word, self.model.read().unwrap_or(word), "read {index} of {opcode:02X}");
            words.push(word);
        }
        words
    }

    /// Switches the display on, and compares a whole frame.
    #[track_caller]
    fn assert_agree(&mut self, what: &str) {
        self.command(0x11, &[]);
        self.command(0x29, &[]);
        let shown = frame(&mut self.host.rig);
        assert_same(&shown, &self.model.picture_or(|x, y| shown[(x, y)]), what);
    }
}

/// The width, the pixel clock and the clocks of a line of the 4.3" and the 7" panel.
const LINES_OF_480: (u32, &str, u32) = (480, "9 MHz", 525);
const LINES_OF_800: (u32, &str, u32) = (800, "33.3 MHz", 1056);

/// A panel with such lines, but only forty of them. What a memory can do depends on the line alone.
fn strip_of((width_px, clock, line_px): (u32, &str, u32), options: &str) -> Plan {
    let text = replaced(
        SMALL_PANEL,
        &[
            ("width = 64", &format!("width = {width_px}")),
            (r#"{ min = "8 MHz", typ = "9 MHz", max = "10 MHz" }"#, &format!("'{clock}'")),
            ("{ min = 76, typ = 84, max = 100 }", &line_px.to_string()),
        ],
    );
    plan(&panel(&text), options)
}
