//! The oscillator, LEDs, button, serial port and memories that are on the board.

use super::{Ball, FlashSpec};
use crate::choices::Level;
use crate::error::Result;
use crate::input::fields::{Field, Table};
use crate::input::quantity::Unit;

/// What the board itself wires to the FPGA.
#[derive(Clone, Debug, PartialEq)]
pub struct Fittings {
    pub oscillator: Ball,
    pub oscillator_hz: f64,
    pub leds: Vec<Ball>,
    pub leds_active: Level,
    pub button: Option<Ball>,
    pub button_active: Level,
    pub serial: Option<SerialPort>,
    pub sram: Option<SramSpec>,
    pub psrams: Vec<PsramSpec>,
    pub flash: Option<FlashSpec>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SerialPort {
    pub into_fpga: Ball,
    pub out_of_fpga: Ball,
    pub hold_high: Vec<Ball>,
    /// A bridge's speed unless the design gives one, where the usual speed is too fast for the port.
    pub baud: Option<u32>,
    pub note: String,
}

/// An asynchronous SRAM of 16-bit words with no byte enables.
#[derive(Clone, Debug, PartialEq)]
pub struct SramSpec {
    pub address: Vec<Ball>,
    pub data: Vec<Ball>,
    pub select: Ball,
    pub output_enable: Ball,
    pub write: Ball,
    pub access_ns: f64,
}

/// An APS6404L that is soldered on the board.
#[derive(Clone, Debug, PartialEq)]
pub struct PsramSpec {
    pub select: Ball,
    pub clock: Ball,
    /// SIO0 to SIO3.
    pub data: Vec<Ball>,
}

const MOST_PSRAMS: usize = 4;

/// The balls that fittings have taken, and what each is.
#[derive(Default)]
pub(super) struct FittedBalls(Vec<(Ball, &'static str)>);

impl FittedBalls {
    pub fn owner(&self, ball: &Ball) -> Option<&'static str> {
        self.0.iter().find(|(taken, _)| taken == ball).map(|&(_, owner)| owner)
    }

    pub fn take(&mut self, field: &Field, owner: &'static str) -> Result<Ball> {
        let ball = Ball::read(field)?;
        if let Some(earlier) = self.owner(&ball) {
            return Err(field.error(format!("ball {ball} is already {earlier}")));
        }
        self.0.push((ball.clone(), owner));
        Ok(ball)
    }

    fn take_list(
        &mut self,
        table: &Table,
        key: &str,
        owner: &'static str,
        counts: (usize, usize),
    ) -> Result<Vec<Ball>> {
        let count = table.get(key).map_or(0, |field| field.list().len());
        if !(counts.0..=counts.1).contains(&count) {
            let (least, most) = counts;
            let wanted =
                if least == most { least.to_string() } else { format!("{least} to {most}") };
            return Err(table.need(key)?.error(format!("{count} balls; give {wanted}")));
        }
        table.each(key, |field| self.take(field, owner))
    }
}

impl Fittings {
    /// Their tables in a board file.
    pub(super) const KEYS: [&str; 7] =
        ["oscillator", "leds", "button", "serial", "sram", "psram", "flash"];

    pub(super) fn read(root: &Table, fitted: &mut FittedBalls) -> Result<Self> {
        let oscillator = root.need("oscillator")?.table(&["ball", "frequency"])?;
        let mut fittings = Self {
            oscillator: fitted.take(&oscillator.need("ball")?, "the oscillator")?,
            oscillator_hz: oscillator.need("frequency")?.quantity(Unit::Hertz, 10e6..=133e6)?,
            leds: Vec::new(),
            leds_active: Level::High,
            button: None,
            button_active: Level::Low,
            serial: None,
            sram: None,
            psrams: Vec::new(),
            flash: None,
        };
        if let Some(leds) = root.optional("leds", |field| field.table(&["balls", "active"]))? {
            fittings.leds = fitted.take_list(&leds, "balls", "an LED", (1, 32))?;
            fittings.leds_active = leds.need("active")?.choice()?;
        }
        if let Some(button) = root.optional("button", |field| field.table(&["ball", "active"]))? {
            fittings.button = Some(fitted.take(&button.need("ball")?, "the button")?);
            fittings.button_active = button.need("active")?.choice()?;
        }
        fittings.serial = root.optional("serial", |field| {
            let table = field.table(&["into_fpga", "out_of_fpga", "hold_high", "baud", "note"])?;
            Ok(SerialPort {
                into_fpga: fitted.take(&table.need("into_fpga")?, "the serial port")?,
                out_of_fpga: fitted.take(&table.need("out_of_fpga")?, "the serial port")?,
                hold_high: fitted.take_list(
                    &table,
                    "hold_high",
                    "held high for the serial port",
                    (0, 4),
                )?,
                baud: table.optional("baud", |field| field.count(300..=12_000_000))?,
                note: table.text_or_empty("note")?,
            })
        })?;
        fittings.sram = root.optional("sram", |field| {
            let table = field.table(&["address", "data", "cs", "oe", "we", "access_ns"])?;
            Ok(SramSpec {
                address: fitted.take_list(&table, "address", "the SRAM", (10, 20))?,
                data: fitted.take_list(&table, "data", "the SRAM", (16, 16))?,
                select: fitted.take(&table.need("cs")?, "the SRAM")?,
                output_enable: fitted.take(&table.need("oe")?, "the SRAM")?,
                write: fitted.take(&table.need("we")?, "the SRAM")?,
                access_ns: table.need("access_ns")?.quantity(Unit::Nanoseconds, 5.0..=100.0)?,
            })
        })?;
        fittings.psrams = root.each("psram", |field| {
            let table = field.table(&["ce", "sclk", "sio"])?;
            Ok(PsramSpec {
                select: fitted.take(&table.need("ce")?, "a PSRAM")?,
                clock: fitted.take(&table.need("sclk")?, "a PSRAM")?,
                data: fitted.take_list(&table, "sio", "a PSRAM", (4, 4))?,
            })
        })?;
        if fittings.psrams.len() > MOST_PSRAMS {
            let count = fittings.psrams.len();
            return Err(root
                .need("psram")?
                .error(format!("{count} chips; the limit is {MOST_PSRAMS}")));
        }
        fittings.flash = root
            .optional("flash", |field| FlashSpec::read(field, fitted, fittings.serial.as_ref()))?;
        Ok(fittings)
    }
}
