//! Board definitions: the same settings, as macros, build flags and tables.

use super::*;

#[test]
fn a_header_s_other_buses_are_not_its_timing() {
    let spi = replaced(DISPLAY_PANEL, &[("(ESP_PANEL_BUS_TYPE_RGB)", "(ESP_PANEL_BUS_TYPE_SPI)")]);
    assert_refused(&spi, &["switched off", "ESP_PANEL_BOARD_LCD_BUS_TYPE =="]);
    let older = DISPLAY_PANEL.replace("BOARD_LCD", "LCD").replace("BOARD", "LCD");
    assert_eq!(figures(&import(&older)), FIGURES);
}

#[test]
fn environments_inherit_flags_and_rivals_must_be_chosen() {
    let more = "[env:same]\nextends = env:hall\n[env:wide]\nbuild_flags = ${timing.build_flags} -DTFT_WIDTH=480";
    let text = format!("{PLATFORMIO}{more}");
    assert_refused(&text, &["1: hall under `[env:hall]`, 2: same", "3: wide"]);
    assert_eq!(figures(&import_with(&text, Some("same"), None).unwrap()), FIGURES);
    assert_eq!(
        figures(&import_with(&text, Some("wide"), None).unwrap()),
        FIGURES.replace("400", "480")
    );
    assert_refused(&PLATFORMIO.replace("PORCH=33", "PORCH=BACK"), &["in, line 6: ", "`BACK`"]);
}

#[test]
fn build_flags_define_the_macros_of_code() {
    let flags =
        ("platformio.ini", "[env]\nbuild_flags = -Os -DBACK=33 -Wall\n[env:one]\nboard = any\n");
    let code = replaced(ESP_IDF, &[("porch = back", "porch = BACK")]);
    assert_eq!(figures(&import_all(&[("main.c", &code), flags], "").unwrap()), FIGURES);
}
