//! The power order, and the straps.

use crate::backlight::Backlight;
use crate::time::{Femtos, period_of, to_ms};
use crate::violation::Violations;
use image::RgbImage;
use tftgen_constraints::Panel;
use tftgen_constraints::internal::rgb_panel::{self, bits};
use tftgen_constraints::internal::{PinUse, PowerOrder, RgbSpec, StrapLevel};

/// A scan that starts in mid-frame has shown where its frames begin after this many.
const FRAMES_TO_LOCK: u64 = 2;
/// Beyond the power order's waits, a design takes no more than this to begin its picture.
const FRAMES_TO_START: u32 = 8;

pub struct Power {
    pub backlight: Backlight,
    order: PowerOrder,
    has_enable: bool,
    is_enabled: bool,
    /// With no enable pin the LCD is always driven: when it last saw a frame begin, or got power.
    scanned_at: Option<Femtos>,
    longest_unscanned: Femtos,
    /// The name, bit and level of each strap that has one right level.
    straps: Vec<(String, u32, bool)>,
    /// Frames begun since the clock started, and that count at each event since.
    frames: u32,
    enabled_at: u32,
    disabled_at: Option<u32>,
    darkened_at: Option<u32>,
    /// Since a frame was asked for, under a backlight that is always on.
    black_frames: u32,
}

impl Power {
    pub fn new(panel: &Panel, spec: &RgbSpec) -> Self {
        let straps = panel.pins.iter().filter_map(|pin| match (pin.used_as, pin.strap?) {
            (PinUse::Signal(net), level @ (StrapLevel::Low | StrapLevel::High)) => {
                Some((pin.name.clone(), net.bit(), level == StrapLevel::High))
            }
            _ => None,
        });
        Self {
            backlight: Backlight::new(panel.electrical.backlight_pwm_hz),
            order: spec.power,
            has_enable: panel.has_pin(rgb_panel::ENABLE),
            is_enabled: false,
            scanned_at: Some(0),
            longest_unscanned: FRAMES_TO_LOCK * period_of(spec.min_refresh_hz),
            straps: straps.collect(),
            frames: 0,
            enabled_at: 0,
            disabled_at: None,
            darkened_at: None,
            black_frames: 0,
        }
    }

    fn require(
        &self,
        check: &'static str,
        since: u32,
        least: u32,
        now: Femtos,
        violations: &mut Violations,
    ) {
        let waited = self.frames - since;
        if waited < least {
            violations.add(check, || {
                format!("{waited} frames, datasheet {least} or more, at {:.3} ms", to_ms(now))
            });
        }
    }

    #[cold]
    pub fn observe(&mut self, now: Femtos, levels: u64, changed: u64, violations: &mut Violations) {
        let order = self.order;
        if changed & bits::BACKLIGHT != 0 {
            self.backlight.toggle(now, violations);
            if !self.backlight.is_high {
                self.darkened_at = Some(self.frames);
            } else if !self.has_enable {
                self.require(
                    "clock to backlight",
                    0,
                    order.clock_to_enable_frames + order.enable_to_backlight_frames,
                    now,
                    violations,
                );
            } else if self.is_enabled {
                self.require(
                    "enable to backlight",
                    self.enabled_at,
                    order.enable_to_backlight_frames,
                    now,
                    violations,
                );
            } else {
                violations.add_at("enable to backlight", now, "the backlight is on in standby");
            }
        }
        if changed & bits::ENABLE != 0 && self.has_enable {
            self.is_enabled = levels & bits::ENABLE != 0;
            if self.is_enabled {
                self.enabled_at = self.frames;
                self.require("clock to enable", 0, order.clock_to_enable_frames, now, violations);
            } else {
                self.disabled_at = Some(self.frames);
                self.require_dark(
                    "backlight to disable",
                    order.backlight_to_disable_frames,
                    now,
                    violations,
                );
            }
        }
    }

    fn require_dark(
        &self,
        check: &'static str,
        least: u32,
        now: Femtos,
        violations: &mut Violations,
    ) {
        if self.backlight.is_high && !self.backlight.is_always_on {
            violations.add_at(check, now, "the backlight is still on");
        } else if let Some(darkened_at) = self.darkened_at {
            self.require(check, darkened_at, least, now, violations);
        }
    }

    pub fn clock_stopped(&mut self, now: Femtos, violations: &mut Violations) {
        let order = self.order;
        if !self.has_enable {
            self.require_dark(
                "backlight to clock stop",
                order.backlight_to_disable_frames + order.disable_to_stop_frames,
                now,
                violations,
            );
        } else if self.is_enabled {
            violations.add_at(
                "disable to clock stop",
                now,
                "the clock stops while the panel is enabled",
            );
        } else if let Some(disabled_at) = self.disabled_at {
            self.require(
                "disable to clock stop",
                disabled_at,
                order.disable_to_stop_frames,
                now,
                violations,
            );
        }
        (self.frames, self.enabled_at, self.disabled_at, self.darkened_at) = (0, 0, None, None);
    }

    /// Objects once to each time that an LCD with no standby is left under DC.
    pub fn check_scan(&mut self, now: Femtos, violations: &mut Violations) {
        if !self.has_enable
            && let Some(since) = self.scanned_at.take_if(|at| now - *at > self.longest_unscanned)
        {
            violations.add("no scan", || {
                format!(
                    "no frame from {:.3} to {:.3} ms, on a panel that has no standby pin",
                    to_ms(since),
                    to_ms(now)
                )
            });
        }
    }

    pub fn expect_picture(&mut self) {
        self.black_frames = 0;
    }

    /// A backlight that is always on does not tell when the picture begins. Black frames then count
    /// as the start-up, for as long as that can last.
    pub fn is_still_starting(&mut self, picture: &RgbImage) -> bool {
        let is_black = self.backlight.is_always_on && picture.iter().all(|&level| level == 0);
        self.black_frames += u32::from(is_black);
        is_black
            && self.black_frames <= self.order.waits_frames().iter().sum::<u32>() + FRAMES_TO_START
    }

    /// Counts the frame, and tells whether it can be seen.
    pub fn frame_begins(&mut self, now: Femtos, levels: u64, violations: &mut Violations) -> bool {
        if !self.backlight.is_high
            && self.darkened_at.is_none_or(|darkened_at| darkened_at < self.frames)
        {
            self.backlight.forget_gaps();
        }
        self.frames += 1;
        self.scanned_at = Some(now);
        for (name, bit, is_high) in &self.straps {
            if (levels >> bit & 1 == 1) != *is_high {
                violations.add_at(
                    "strap",
                    now,
                    &format!("{name} is not {}", if *is_high { "high" } else { "low" }),
                );
            }
        }
        self.backlight.is_lit(now) && (self.is_enabled || !self.has_enable)
    }
}
