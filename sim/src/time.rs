//! Simulated time, in whole femtoseconds: fine enough that no clock drifts, and good for five hours.

pub type Femtos = u64;

pub const NS: Femtos = 1_000_000;
pub const US: Femtos = 1_000 * NS;
pub const MS: Femtos = 1_000 * US;
pub const SECOND: Femtos = 1_000 * MS;

pub fn from_ns(nanoseconds: f64) -> Femtos {
    (nanoseconds * NS as f64).round() as Femtos
}

pub fn period_of(hz: f64) -> Femtos {
    (SECOND as f64 / hz).round() as Femtos
}

pub fn to_hz(period: Femtos) -> f64 {
    SECOND as f64 / period as f64
}

pub fn to_ns(time: Femtos) -> f64 {
    time as f64 / NS as f64
}

pub fn to_ms(time: Femtos) -> f64 {
    time as f64 / MS as f64
}
