//! Writes a commented project file.

use super::Project;
use crate::input::fields::FORMAT;
use crate::options::Options;
use crate::plan::Plan;
use std::fmt::Display;

fn quoted(text: impl Display) -> String {
    toml_edit::Value::from(text.to_string()).to_string()
}

fn plain(value: impl Display) -> String {
    value.to_string()
}

/// A key with its comment. Without a value it is commented out, and shows `example`.
fn entry(comment: &str, key: &str, value: Option<String>, example: &str) -> String {
    match value {
        Some(value) => format!("# {comment}\n{key} = {value}\n"),
        None => format!("# {comment}\n# {key} = {example}\n"),
    }
}

impl Project {
    /// The text of a project file for these choices, with every other key commented out.
    #[doc(hidden)]
    pub fn text(panel: &str, board: &str, options: &Options, plan: &Plan) -> String {
        let switch =
            |comment, key, is_on: bool| entry(comment, key, is_on.then(|| plain(true)), "true");
        let without: Vec<String> = options.host_without.iter().map(quoted).collect();
        let entries = [
            entry(
                "A built-in panel (`tftgen panels`), or a file.",
                "panel",
                Some(quoted(panel)),
                "",
            ),
            entry(
                "A built-in board (`tftgen boards`), or a file.",
                "board",
                Some(quoted(board)),
                "",
            ),
            entry("card, bars, ramp or xor.", "pattern", options.pattern.map(quoted), "\"card\""),
            entry(
                "A PNG, JPEG or BMP to preload, in place of a pattern.",
                "image",
                options.image.as_ref().map(|path| quoted(path.display())),
                "\"splash.png\"",
            ),
            entry(
                "Bits driven to the panel: 16, 18 or 24.",
                "depth",
                options.depth.map(plain),
                "18",
            ),
            entry(
                "none, ordered, temporal or diffusion.",
                "dither",
                options.dither.map(quoted),
                "\"ordered\"",
            ),
            entry(
                "The backlight at power-up, in percent.",
                "backlight",
                options.backlight_percent.map(plain),
                "100",
            ),
            switch("Exchange red and blue.", "swap_red_blue", options.swap_red_blue),
            switch("Invert the colours.", "invert", options.invert),
            entry(
                "RGB panel: the pixel clock wanted.",
                "clock",
                options.clock_hz.map(|hz| quoted(format!("{} MHz", hz / 1e6))),
                "\"9 MHz\"",
            ),
            entry(
                "RGB panel: rising, falling or either.",
                "sample_edge",
                options.sample_edge.map(quoted),
                "\"rising\"",
            ),
            entry("RGB panel: sync or de.", "sync_mode", options.sync_mode.map(quoted), "\"de\""),
            entry(
                "MCU-bus panel: 8080-16, 8080-8, 6800-16 or 6800-8.",
                "bus",
                options.bus.map(quoted),
                "\"8080-16\"",
            ),
            entry(
                "MCU-bus panel: 0, 90, 180 or 270 degrees clockwise.",
                "rotate",
                options.rotate.map(plain),
                "90",
            ),
            switch(
                "MCU-bus panel: high-speed writes, unconfirmed on hardware.",
                "fast_write",
                options.fast_write,
            ),
            entry(
                "What draws, in place of a pattern: 8080-8, 8080-16, 6800-8, 6800-16 or serial.",
                "host",
                options.host.map(quoted),
                "\"serial\"",
            ),
            entry(
                "Host signals to leave out: cs, rd, reset, te.",
                "host_without",
                (!without.is_empty()).then(|| format!("[{}]", without.join(", "))),
                "[\"rd\", \"te\"]",
            ),
            entry(
                "XORed into MADCTL; 0x48 suits the Arduino libraries.",
                "madctl_mask",
                options.madctl_mask.map(|mask| format!("{mask:#04x}")),
                "0x48",
            ),
            switch("Show the host a portrait frame.", "portrait", options.portrait),
            entry("The serial port's speed.", "baud", options.baud.map(plain), "3000000"),
            switch("Let the host change the timing at run time.", "tunable", options.tunable),
            entry(
                "The frame store's memory: block-ram, sram or spram.",
                "store",
                options.store.map(quoted),
                "\"block-ram\"",
            ),
            entry(
                "Panel pixels per stored pixel, each way.",
                "scale",
                options.scale.map(plain),
                "4",
            ),
            entry(
                "Bits per stored pixel: 8 or 16.",
                "store_depth",
                options.store_depth.map(plain),
                "16",
            ),
        ];
        let key = |signal: &str| toml_edit::Key::new(signal).to_string();
        let line = |signal: &str, header: &str| format!("{} = {}\n", key(signal), quoted(header));
        let chosen = options.pins.iter().map(|(signal, header)| line(signal, header));
        let is_chosen = |header: &str| {
            options.pins.iter().any(|(_, chosen)| chosen.eq_ignore_ascii_case(header))
        };
        let others = (plan.header_pins().into_iter())
            .filter(|(_, header)| !is_chosen(header))
            .map(|(signal, header)| format!("# {}", line(signal, header)));
        format!(
            "# A tftgen project. Options on the command line override it.\nformat = {FORMAT}\n\n{}\n\
             # Your own pins, as signal = header pin. The rest take the free pins in order, as shown.\n[pins]\n{}",
            entries.join("\n"),
            chosen.chain(others).collect::<String>()
        )
    }
}
