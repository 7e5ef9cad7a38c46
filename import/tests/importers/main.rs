//! `import`: what each format means, and what must not be taken for a timing.

mod boards;
mod code;
mod esphome;
mod misreadings;
mod raspberry_pi;
mod scripts;
mod trees;

use tftgen_constraints::internal::{Interface, ScriptByte, ScriptStep};
use tftgen_constraints::{ImportOptions, Imported};
use tftgen_fixtures::{panel, plan, replaced};

const ESP_IDF: &str = include_str!("samples/esp_idf.c");
const ARDUINO_GFX: &str = include_str!("samples/arduino_gfx.ino");
const LOVYAN_GFX: &str = include_str!("samples/lovyan_gfx.hpp");
const CIRCUIT_PYTHON: &str = include_str!("samples/circuit_python.py");
const ESPHOME: &str = include_str!("samples/esphome.yaml");
const DPI_TIMINGS: &str = include_str!("samples/dpi_timings.txt");
const DPI_OVERLAY: &str = include_str!("samples/dpi_overlay.txt");
const LINUX: &str = include_str!("samples/linux.c");
const LTDC: &str = include_str!("samples/ltdc.c");
const DISPLAY_PANEL: &str = include_str!("samples/display_panel.h");
const BOARD_JSON: &str = include_str!("samples/board.json");
const PLATFORMIO: &str = include_str!("samples/platformio.ini");
const BOARD_PINS: &str = include_str!("samples/pins.c");
const LVGL_PYTHON: &str = include_str!("samples/lvgl.py");
const LVGL_TOML: &str = include_str!("samples/lvgl.toml");
const SAMPLES: [&str; 15] = [
    ESP_IDF,
    ARDUINO_GFX,
    LOVYAN_GFX,
    CIRCUIT_PYTHON,
    ESPHOME,
    DPI_TIMINGS,
    DPI_OVERLAY,
    LINUX,
    LTDC,
    DISPLAY_PANEL,
    BOARD_JSON,
    PLATFORMIO,
    BOARD_PINS,
    LVGL_PYTHON,
    LVGL_TOML,
];
/// The clock and the raster of every sample.
const FIGURES: &str = "12.5 400 7 10 33 / 300 2 3 14";

fn import_with(
    text: &str,
    timing: Option<&str>,
    clock_hz: Option<f64>,
) -> Result<Imported, String> {
    let mut options = ImportOptions::default();
    (options.timing, options.clock_hz) = (timing.map(str::to_owned), clock_hz);
    Imported::parse("in", text.as_bytes(), &options).map_err(|error| error.to_string())
}

/// Imports named files, with `flags` as on the command line.
fn import_all(files: &[(&str, &str)], flags: &str) -> Result<Imported, String> {
    let mut options = ImportOptions::default();
    for pair in flags.split_whitespace().collect::<Vec<_>>().chunks(2) {
        match pair[0] {
            "--define" => options.defines.push(pair[1].to_owned()),
            "--undefine" => options.undefines.push(pair[1].to_owned()),
            _ => options.refresh_hz = pair[1].parse().ok(),
        }
    }
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    Imported::parse_all(&files, &options).map_err(|error| error.to_string())
}

fn import(text: &str) -> Imported {
    import_with(text, None, None).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    let message = import_with(text, None, None).map(|file| file.toml).expect_err(text);
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn has_note(file: &Imported, words: &str) -> bool {
    file.notes.iter().any(|note| note.contains(words))
}

/// The clock in MHz, then picture, front porch, pulse and back porch in both directions.
fn figures(file: &Imported) -> String {
    let panel = panel(&file.toml);
    let Interface::Rgb(rgb) = panel.interface else { unreachable!() };
    let [horizontal, vertical] =
        [(panel.width_px, rgb.horizontal), (panel.height_px, rgb.vertical)].map(
            |(active, axis)| {
                let [front, sync, back] =
                    [axis.front_porch, axis.sync_pulse, axis.back_porch_without_sync]
                        .map(|part| part.typ.unwrap());
                format!("{active} {front} {sync} {back}")
            },
        );
    format!("{} {horizontal} / {vertical}", rgb.clock_hz.typ.unwrap() / 1e6)
}

/// The depth, the levels of HS, VS and DE, and the edge, with `?` after each that is assumed.
fn levels(file: &Imported) -> String {
    let values = ["depth", "hsync_active", "vsync_active", "de_active", "sample_edge"].map(|key| {
        let value =
            file.toml.lines().find_map(|line| line.strip_prefix(&format!("{key} = "))).unwrap();
        assert_eq!(value.ends_with("# assumed"), has_note(file, &format!("assumed {key} = ")));
        value.replace('"', "").replace(" # assumed", "?")
    });
    values.join(" ")
}

/// The start script's commands and parameters, and `/` with each wait.
fn script(file: &Imported) -> String {
    let Interface::Rgb(rgb) = panel(&file.toml).interface else { unreachable!() };
    let words = rgb.spi.unwrap().start.into_iter().map(|step| match step {
        ScriptStep::Command(command) => format!(" {command:02X}:"),
        ScriptStep::Data([_, ScriptByte::Literal(byte)]) => format!("{byte:02X}"),
        ScriptStep::WaitMs(wait_ms) => format!("/{wait_ms}"),
        ScriptStep::ResetMs(_) => "reset".to_owned(),
        other => panic!("{other:?}"),
    });
    words.collect()
}

#[test]
fn every_format_is_read_from_among_other_code() {
    for (text, expected) in [
        (ESP_IDF, "16? high low high falling?"),
        (ARDUINO_GFX, "24? high low high falling?"),
        (LOVYAN_GFX, "24? high low high falling?"),
        (CIRCUIT_PYTHON, "24? high high high falling?"),
        (ESPHOME, "24? low low high falling?"),
        (DPI_TIMINGS, "18 high? low? high? falling"),
        (DPI_OVERLAY, "24 high? low high falling"),
        (LINUX, "18 high low high falling"),
        (LTDC, "24? high low high either?"),
        (DISPLAY_PANEL, "16? low low high falling?"),
        (BOARD_JSON, "16? high low high falling?"),
        (PLATFORMIO, "24? high low high? falling?"),
        (BOARD_PINS, "24? high high high falling?"),
        (LVGL_PYTHON, "24? high low high falling?"),
        (LVGL_TOML, "24? high low high falling?"),
    ] {
        let file = import_with(text, None, (text == LTDC).then_some(12.5e6)).unwrap();
        assert_eq!(
            (figures(&file).as_str(), levels(&file).as_str()),
            (FIGURES, expected),
            "{text}"
        );
        assert!(!has_note(&file, "warning"), "{:?}", file.notes);
    }
}

#[test]
fn a_terminals_color_codes_hide_no_line() {
    let colored = DPI_TIMINGS.replace("dpi_timings", "\x1B[01;31m\x1B[Kdpi_timings\x1B[m");
    assert_eq!(figures(&import(&colored)), FIGURES);
}

#[test]
fn numbers_without_a_format_s_marks_are_no_timing() {
    for text in [
        "/ { lamp { compatible = \"pwm-backlight\"; brightness-levels = <0 16 48 64 80 96 112 128 144 160 255>; }; };",
        "10 40 60 80 100 120 140 160 180",
        "volts amps\n25 640 656 752 800 480 490 492 525\n",
        "gamma \"red\" 25 640 656 752 800 480 490 492 525\nend\n",
        "levels 25 640 656 752 800 480 490 492 525 # not a modeline",
        "struct { int hback_porch; } mine = { .hback_porch = 5 };",
        "// esp_lcd_rgb_timing_t has pclk_hz and h_res\nint hsync_back_porch = 5;",
    ] {
        assert_refused(text, &["found no timing", "modelines, ESP-IDF, Arduino_GFX"]);
    }
    let numbers = "12.5 400 407 417 450 300 302 305 319";
    for text in [numbers.to_owned(), format!("try this:\n\"400x300_87\" {numbers}\n")] {
        assert_eq!(figures(&import(&text)), FIGURES);
    }
}

#[test]
fn a_slow_refresh_is_pointed_out_with_clocks_that_mend_it() {
    // 450 x 319 clocks take 8.613 MHz for 60 Hz, and 6.46 MHz for 45.
    let file = import(&replaced(ESP_IDF, &[("MHZ(12.5)", "MHZ(6)")]));
    for words in [
        "warning: 6 MHz gives a refresh of 41.7 Hz",
        "--refresh 60",
        "--clock 9MHz gives 60 Hz",
        "--clock 7MHz is enough",
    ] {
        assert!(has_note(&file, words), "{:?}", file.notes);
    }
}
