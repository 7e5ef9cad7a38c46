//! Replay files: what a host puts on the bus, as text.

use crate::error::Result;
use crate::input::quantity::{self, Unit};
use crate::input::{limits, text::TextFile, text::excerpt};
use std::path::Path;

/// The waits of one file add up to at most this.
const MOST_WAIT_MS: f64 = 60_000.0;

/// One thing that the host does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReplayStep {
    Command(u16),
    Data(u16),
    WaitMs(f32),
}

/// Reads the replay file at `path`, for a bus with `data_bits` lines.
pub fn load_replay(path: &Path, data_bits: u8) -> Result<Vec<ReplayStep>> {
    read(&TextFile::read(path, limits::REPLAY_BYTES)?, data_bits)
}

/// Reads a replay from the bytes of a file called `name`.
pub fn parse_replay(name: &str, bytes: &[u8], data_bits: u8) -> Result<Vec<ReplayStep>> {
    read(&TextFile::decode(name, bytes, limits::REPLAY_BYTES)?, data_bits)
}

fn read(file: &TextFile, data_bits: u8) -> Result<Vec<ReplayStep>> {
    let error = |part: &str, message: String| file.error_at(file.span_of(part), message);
    let word = |text: &str| match parse_hex(text) {
        Some(value) if value >> data_bits == 0 => Ok(value as u16),
        _ => Err(error(text, not_a_word(text, data_bits))),
    };
    let mut steps = Vec::new();
    let mut waited_ms = 0.0;
    for (verb, rest) in statements(&file.text) {
        match (verb.to_ascii_uppercase().as_str(), values(rest).count()) {
            ("C", 1) => steps.push(ReplayStep::Command(word(values(rest).next().unwrap_or(rest))?)),
            ("C", count) => {
                let message =
                    format!("`C` takes one value, not {count}; parameters go on a `D` line");
                return Err(error(verb, message));
            }
            ("D" | "W", 0) => return Err(error(verb, format!("`{verb}` needs a value"))),
            ("D", _) => {
                for value in values(rest) {
                    steps.push(ReplayStep::Data(word(value)?));
                }
            }
            ("W", _) => {
                let wait_ms = parse_wait_ms(rest).map_err(|problem| error(rest, problem))?;
                waited_ms += wait_ms;
                if waited_ms > MOST_WAIT_MS {
                    let message =
                        format!("the waits reach {waited_ms} ms; the limit is {MOST_WAIT_MS}");
                    return Err(error(rest, message));
                }
                steps.push(ReplayStep::WaitMs(wait_ms as f32));
            }
            _ => return Err(error(verb, format!("`{}` is not C, D or W", excerpt(verb)))),
        }
    }
    Ok(steps)
}

/// The first word and the rest of each line that is not blank or a comment.
pub(crate) fn statements(text: &str) -> impl Iterator<Item = (&str, &str)> {
    (text.lines())
        .map(|line| line.split('#').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
        .map(|line| line.split_at(line.find(char::is_whitespace).unwrap_or(line.len())))
        .map(|(verb, rest)| (verb, rest.trim()))
}

pub(crate) fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter(|value| !value.is_empty())
}

pub(crate) fn parse_hex(text: &str) -> Option<u32> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

pub(crate) fn parse_wait_ms(text: &str) -> std::result::Result<f64, String> {
    if text.split_whitespace().filter(|part| part.starts_with(|c: char| c.is_ascii_digit())).count()
        > 1
    {
        return Err(format!("a wait takes one value, not \"{}\"", excerpt(text)));
    }
    quantity::parse(text, Unit::Milliseconds, 0.0..=MOST_WAIT_MS)
}

pub(crate) fn not_a_word(text: &str, bits: u8) -> String {
    let most = (1u32 << bits) - 1;
    format!(
        "`{}` is not a hex value from 0 to {most:X}, which is what {bits} bits hold",
        excerpt(text)
    )
}
