use tftgen_constraints::internal::rgb_panel::bits::{
    BACKLIGHT, SPI_CLOCK, SPI_DATA, SPI_IS_DATA, SPI_RESET, SPI_SELECT,
};
use tftgen_fixtures::{SMALL_PANEL, panel};
use tftgen_sim::time::{Femtos, MS, from_ns};
use tftgen_sim::{Device, Violations, VirtualPanel};

/// A word's times in ns.
#[derive(Clone, Copy)]
struct Times {
    period: f64,
    high: f64,
    setup: f64,
    hold: f64,
    cs_setup: f64,
    cs_hold: f64,
    cs_high: f64,
}

/// The least times of a Sitronix driver, exactly, at 10 MHz.
const LEAST: Times = Times {
    period: 100.0,
    high: 40.0,
    setup: 10.0,
    hold: 10.0,
    cs_setup: 15.0,
    cs_hold: 15.0,
    cs_high: 40.0,
};

struct Master {
    panel: VirtualPanel,
    violations: Violations,
    now: Femtos,
    levels: u64,
    word_bits: u32,
    times: Times,
}

impl Master {
    fn new(word_bits: u32) -> Self {
        let spi = format!("[rgb.spi]\nclock = '10 MHz'\nword_bits = {word_bits}\nstart = ''");
        let panel = panel(&format!("{SMALL_PANEL}{spi}"));
        let mut master = Self {
            panel: VirtualPanel::new(&panel, panel.depth).unwrap(),
            violations: Violations::default(),
            now: 0,
            levels: 0,
            word_bits,
            times: LEAST,
        };
        master.drive(0.0, SPI_SELECT, true);
        master.reset(10e3, 5e6);
        master
    }

    fn drive(&mut self, after_ns: f64, pin: u64, is_high: bool) {
        self.now += from_ns(after_ns);
        self.levels = self.levels & !pin | if is_high { pin } else { 0 };
        self.panel.observe(self.now, self.levels, &mut self.violations);
    }

    fn reset(&mut self, low_ns: f64, wait_ns: f64) {
        self.drive(100.0, SPI_RESET, false);
        self.drive(low_ns, SPI_RESET, true);
        self.now += from_ns(wait_ns);
    }

    /// The low `count` of `bits`. SDA holds each only as long as it must, and else its opposite.
    fn send(&mut self, bits: u32, count: u32) {
        let Times { period, high, setup, hold, cs_setup, cs_hold, cs_high } = self.times;
        self.drive(cs_high, SPI_SELECT, false);
        for index in (0..count).rev() {
            let is_one = bits >> index & 1 == 1;
            let until_rise = if index == count - 1 { cs_setup } else { period - high };
            self.drive(0.0, SPI_DATA, !is_one);
            self.drive(until_rise - setup, SPI_DATA, is_one);
            self.drive(setup, SPI_CLOCK, true);
            self.drive(hold, SPI_DATA, !is_one);
            self.drive(high - hold, SPI_CLOCK, false);
        }
        self.drive(cs_hold, SPI_SELECT, true);
    }

    fn word(&mut self, is_parameter: bool, byte: u8) {
        self.drive(0.0, SPI_IS_DATA, is_parameter && self.word_bits == 8);
        self.send(u32::from(is_parameter) << 8 | u32::from(byte), self.word_bits);
    }

    /// Each command with its parameters, and a pause after it.
    fn play(&mut self, script: &[&[u8]]) {
        for command in script {
            (0..).zip(*command).for_each(|(index, &byte)| self.word(index > 0, byte));
            self.now += 5 * MS;
        }
    }

    fn nop_with(&mut self, times: Times) {
        self.times = times;
        (0..2).for_each(|_| self.word(false, 0));
    }

    fn is_showing(&self) -> bool {
        let VirtualPanel::Rgb(panel) = &self.panel else { unreachable!() };
        panel.driver_chip().unwrap().is_showing()
    }
}

#[test]
fn each_spi_fault_is_found_and_the_least_times_are_none() {
    type Fault = (&'static str, fn(&mut Master));
    let faults: &[Fault] = &[
        ("SCL period", |m| m.nop_with(Times { period: 99.0, ..LEAST })),
        ("SCL pulse", |m| m.nop_with(Times { high: 39.0, cs_high: 50.0, ..LEAST })),
        ("SCL pulse", |m| m.nop_with(Times { high: 61.0, ..LEAST })),
        ("SPI setup", |m| m.nop_with(Times { setup: 9.0, ..LEAST })),
        ("SPI hold", |m| m.nop_with(Times { hold: 9.0, ..LEAST })),
        ("CS setup", |m| m.nop_with(Times { cs_setup: 14.0, ..LEAST })),
        ("CS hold", |m| m.nop_with(Times { cs_hold: 14.0, ..LEAST })),
        ("CS high", |m| m.nop_with(Times { cs_high: 39.0, ..LEAST })),
        ("SPI word", |m| m.send(0, m.word_bits - 1)),
        ("SPI word", |m| m.send(0, m.word_bits + 1)),
        ("reset pulse", |m| m.reset(9.9e3, 5e6)),
        ("pause after reset", |m| _ = (m.reset(10e3, 4.9e6), m.word(false, 0))),
        ("pause after wake-up", |m| _ = (m.word(false, 0x11), m.word(false, 0x29))),
        ("pause after wake-up", |m| _ = (m.word(false, 0x01), m.word(false, 0x00))),
    ];
    for word_bits in [8, 9] {
        let mut good = Master::new(word_bits);
        good.play(&[&[0xB0, 0x55, 0xAA], &[0x11], &[0x29]]);
        assert!(good.is_showing());
        // No clock runs here, which is a fault of its own.
        assert_eq!(good.violations.checks(), ["scan while awake"]);
        for (check, plant) in faults {
            let mut master = Master::new(word_bits);
            plant(&mut master);
            let mut found = master.violations.checks();
            found.retain(|check| *check != "scan while awake");
            assert_eq!(found, [*check], "{word_bits} bits");
        }
    }
}

#[test]
fn the_screen_is_dark_until_sleep_out_and_display_on() {
    let [page_0, page_1]: [&[u8]; 2] = [&[0xFF, 0], &[0xFF, 1]];
    let scripts: [(&[&[u8]], bool); 10] = [
        (&[&[0x11]], false),
        (&[&[0x29]], false),
        (&[&[0x29], &[0x11]], true),
        (&[&[0x11], &[0x29], &[0x28]], false),
        (&[&[0x11], &[0x29], &[0x10]], false),
        (&[&[0x11], &[0x29], &[0x01]], false),
        // An ST7701S takes these commands on any page. An NV3052C's pages have registers instead.
        (&[&[0xFF, 0x77, 1, 0, 0, 0x13], &[0x11], &[0x29]], true),
        (&[&[0x11], page_1, &[0x29, 0]], false),
        (&[page_1, page_0, &[0x11, 0], &[0x29, 0]], true),
        (&[&[0x11], &[0x29], page_1, &[0x28, 0x40], &[0x01, 0x01], &[0x10, 0x2B]], true),
    ];
    for (script, shows) in scripts {
        let mut master = Master::new(9);
        master.play(script);
        assert_eq!(master.is_showing(), shows, "{script:02X?}");
        master.drive(0.0, BACKLIGHT, true);
        let found = master.violations.checks();
        assert_eq!(found.contains(&"backlight order"), !shows);
        assert_eq!(found.contains(&"display on to backlight"), shows);
        master.reset(10e3, 5e6);
        assert!(!master.is_showing() && master.violations.checks().contains(&"backlight order"));
    }
}
