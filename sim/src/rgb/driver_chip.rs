//! A driver chip that is set up over SPI, such as the ST7701S. Of its commands, only those that
//! switch it on and off are understood: the rest only adjust the LCD.

use super::spi::{Event, SpiPort};
use crate::time::{Femtos, MS};
use crate::violation::Violations;
use tftgen_constraints::Panel;
use tftgen_constraints::internal::rgb_panel::bits;
use tftgen_constraints::internal::{PowerOrder, SpiSpec};

/// The pins that it needs to be shown.
pub const PINS: u64 = bits::SPI_RESET
    | bits::SPI_SELECT
    | bits::SPI_CLOCK
    | bits::SPI_DATA
    | bits::SPI_IS_DATA
    | bits::BACKLIGHT;

const SOFT_RESET: u8 = 0x01;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
/// Its last parameter chooses a page of the maker's registers, or the standard commands with zero.
const SELECT_PAGE: u8 = 0xFF;
/// The pause that DCS asks for after sleep-out and after a software reset.
const SETTLING: Femtos = 5 * MS;

#[derive(Clone, Copy, Default)]
struct State {
    is_awake: bool,
    is_on: bool,
    page: u8,
    settling_since: Option<Femtos>,
}

pub struct DriverChip {
    /// Each word since the last reset, and whether it was a parameter.
    pub words: Vec<(bool, u8)>,
    port: SpiPort,
    command: u8,
    state: State,
    before_command: State,
    frames_shown: u32,
    frames_before_backlight: u32,
}

impl DriverChip {
    pub fn new(panel: &Panel, spec: &SpiSpec, order: &PowerOrder) -> Self {
        Self {
            words: Vec::new(),
            port: SpiPort::new(panel, spec),
            command: 0,
            state: State::default(),
            before_command: State::default(),
            frames_shown: 0,
            frames_before_backlight: order.enable_to_backlight_frames,
        }
    }

    pub fn is_showing(&self) -> bool {
        self.state.is_awake && self.state.is_on
    }

    #[cold]
    pub fn observe(&mut self, now: Femtos, levels: u64, changed: u64, violations: &mut Violations) {
        let was_showing = self.is_showing();
        match self.port.observe(now, levels, changed, violations) {
            Some(Event::Reset) => {
                self.words.clear();
                (self.command, self.state, self.before_command) = Default::default();
            }
            Some(Event::Command(command)) => self.command(command, now, violations),
            Some(Event::Parameter(byte)) => self.parameter(byte),
            None => {}
        }
        if !self.is_showing() {
            self.frames_shown = 0;
        }
        if levels & bits::BACKLIGHT != 0
            && (changed & bits::BACKLIGHT != 0 || was_showing != self.is_showing())
        {
            self.check_backlight(now, violations);
        }
    }

    pub fn frame_begins(&mut self) {
        self.frames_shown += u32::from(self.is_showing());
    }

    /// The pixel clock does not run, which leaves an awake LCD under DC.
    pub fn check_asleep(&self, now: Femtos, violations: &mut Violations) {
        if self.state.is_awake {
            violations.add_at("scan while awake", now, "the driver is awake with no pixel clock");
        }
    }

    fn check_backlight(&self, now: Femtos, violations: &mut Violations) {
        let (shown, least) = (self.frames_shown, self.frames_before_backlight);
        if !self.is_showing() {
            let problem =
                "the backlight is on, and the driver lacks sleep-out (11) or display-on (29)";
            violations.add_at("backlight order", now, problem);
        } else if shown < least {
            let problem = format!("{shown} frames, datasheet {least} or more");
            violations.add_at("display on to backlight", now, &problem);
        }
    }

    fn command(&mut self, command: u8, now: Femtos, violations: &mut Violations) {
        self.words.push((false, command));
        if let Some(since) = self.state.settling_since.take() {
            violations.require("pause after wake-up", since, now, SETTLING);
        }
        (self.command, self.before_command) = (command, self.state);
        match command {
            SOFT_RESET => self.state = State::default(),
            SLEEP_IN | SLEEP_OUT => self.state.is_awake = command == SLEEP_OUT,
            DISPLAY_OFF | DISPLAY_ON => self.state.is_on = command == DISPLAY_ON,
            _ => {}
        }
        self.state.settling_since = matches!(command, SOFT_RESET | SLEEP_OUT).then_some(now);
    }

    fn parameter(&mut self, byte: u8) {
        self.words.push((true, byte));
        if self.command == SELECT_PAGE {
            self.state.page = byte;
        } else if byte != 0 || self.before_command.page != 0 {
            // An NV3052C has registers with the numbers of these commands, which take at most a dummy zero.
            self.state = self.before_command;
        }
    }
}
