//! Evaluates the cells of a device-tree property: numbers, macros and arithmetic in brackets.

use crate::input::{limits, text::excerpt};
use std::collections::HashMap;

/// The tokens that each `#define` stands for.
pub(super) type Macros<'a> = HashMap<&'a str, Vec<&'a str>>;
type Operator = fn(i64, i64) -> Option<i64>;
type Outcome<T> = Result<T, String>;

/// Macros can multiply each other, so the work is bounded as well as the nesting.
const MOST_TERMS: u32 = 10_000;

/// The cells of `<1 2>, <3>`.
pub(super) fn cells(value: &[&str], macros: &Macros) -> Outcome<Vec<u32>> {
    let start = value.iter().position(|token| *token == "<").ok_or("expected a number in <>")?;
    let mut evaluator = Evaluator { macros, terms: 0 };
    let mut rest = &value[start..];
    let mut cells = Vec::new();
    while let Some((token, after)) = rest.split_first() {
        if matches!(*token, "<" | ">") || (*token == "," && after.first() == Some(&"<")) {
            rest = after;
        } else {
            let cell = evaluator.term(&mut rest, 0)?;
            cells.push(
                u32::try_from(cell).map_err(|_| format!("{cell} is outside 0 to {}", u32::MAX))?,
            );
        }
    }
    Ok(cells)
}

struct Evaluator<'a> {
    macros: &'a Macros<'a>,
    terms: u32,
}

impl Evaluator<'_> {
    fn term(&mut self, rest: &mut &[&str], depth: usize) -> Outcome<i64> {
        self.terms += 1;
        if depth > limits::NESTING || self.terms > MOST_TERMS {
            return Err(format!(
                "the value nests deeper than {} or has over {MOST_TERMS} terms",
                limits::NESTING
            ));
        }
        let token = *rest.split_off_first().ok_or("the value ends too soon")?;
        let scaled =
            |value: i64, by| value.checked_mul(by).ok_or("the value is too large".to_owned());
        match token {
            "(" => {
                let value = self.sum(rest, depth + 1, 0)?;
                rest.split_off_first().filter(|close| **close == ")").ok_or("a `)` is missing")?;
                Ok(value)
            }
            "-" => scaled(self.term(rest, depth + 1)?, -1),
            // Zephyr's frequency macros.
            "DT_FREQ_K" => scaled(self.term(rest, depth + 1)?, 1_000),
            "DT_FREQ_M" => scaled(self.term(rest, depth + 1)?, 1_000_000),
            _ => match self.macros.get(token) {
                Some(body) => self.sum(&mut &body[..], depth + 1, 0),
                None => literal(token).ok_or_else(|| {
                    format!(
                        "`{}` is neither a whole number nor defined in this file",
                        excerpt(token)
                    )
                }),
            },
        }
    }

    /// Terms joined by operators that bind at least as tightly as `least_rank`.
    fn sum(&mut self, rest: &mut &[&str], depth: usize, least_rank: u8) -> Outcome<i64> {
        let mut value = self.term(rest, depth)?;
        loop {
            let (rank, operate): (u8, Operator) = match rest.first().copied() {
                Some("|") => (0, |a, b| Some(a | b)),
                Some("<<") => (1, |a, b| a.checked_shl(b.try_into().ok()?)),
                Some(">>") => (1, |a, b| a.checked_shr(b.try_into().ok()?)),
                Some("+") => (2, i64::checked_add),
                Some("-") => (2, i64::checked_sub),
                Some("*") => (3, i64::checked_mul),
                Some("/") => (3, i64::checked_div),
                _ => return Ok(value),
            };
            if rank < least_rank {
                return Ok(value);
            }
            rest.split_off_first();
            value = operate(value, self.sum(rest, depth, rank + 1)?)
                .ok_or("the arithmetic overflows or divides by zero")?;
        }
    }
}

/// A C integer: hex, octal with a leading zero, or decimal.
fn literal(token: &str) -> Option<i64> {
    let lower_case = token.to_lowercase();
    let digits = lower_case.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}
