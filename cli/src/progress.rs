//! Tells the user what is going on, on standard error.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use std::time::Duration;

/// One line on standard error. A closed pipe is no reason to stop.
pub fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// The present step of a long job: a spinner on a terminal, and a line a step elsewhere.
pub struct Steps(ProgressBar);

impl Steps {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} {elapsed}")
            .expect("the template is valid");
        let spinner = ProgressBar::new_spinner().with_style(style);
        spinner.enable_steady_tick(Duration::from_millis(120));
        Self(spinner)
    }

    pub fn begin(&self, step: &str) {
        if self.0.is_hidden() {
            note(step);
        } else {
            self.0.set_message(step.to_owned());
        }
    }
}

impl Drop for Steps {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// A bar for `lines` lines of a picture, drawn only on a terminal.
pub fn line_bar(lines: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} lines, {eta} left")
        .expect("the template is valid");
    ProgressBar::new(lines).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}
