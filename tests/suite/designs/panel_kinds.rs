//! Panels other than plain parallel RGB: SPI first, serial RGB, DE-only, bar-shaped and odd modules.

use super::{OLIMEX, Pair};
use image::{Rgb, RgbImage};
use rand::Rng;
use tftgen_constraints::internal::board::WRONG_ID_LED;
use tftgen_gateware::Design;
use tftgen_sim::time::{MS, US};
use tftgen_sim::{Rig, VirtualPanel};
use tftgen_tests::designs::*;
use tftgen_tests::panels::{DE_ONLY, MODULE, small_with, with_pins};
use tftgen_tests::reference::xor_picture;
use tftgen_tests::seeded;

const XOR: &str = "pattern = 'xor'; dither = 'none'";
const SWITCH_ON: &str = "C 11; W 5; C 29";

/// What the driver chip has been sent since its reset.
fn words(rig: &Rig) -> &[(bool, u8)] {
    let VirtualPanel::Rgb(panel) = &rig.panel else { unreachable!() };
    &panel.driver_chip().unwrap().words
}

fn commands(bytes: &[u8]) -> Vec<(bool, u8)> {
    bytes.iter().map(|&byte| (false, byte)).collect()
}

#[test]
fn a_long_script_reaches_the_chip_whole_at_each_start() {
    let mut random = seeded(1);
    let mut sent: Vec<(bool, u8)> = (0..4000)
        .map(|index| {
            (index % 5 != 0, random.gen_range(if index % 5 == 0 { 0xB0..=0xFE } else { 0..=0xFF }))
        })
        .collect();
    let step =
        |&(is_data, byte): &(bool, u8)| format!("{} {byte:X}; ", ["C", "D"][usize::from(is_data)]);
    let script: String = sent.iter().map(step).collect();
    let spi = format!("[rgb.spi]\nclock = '4 MHz'\nstart = 'RESET 1; W 5; {script}{SWITCH_ON}'");
    let pins = "R0-R7 G0-G7 B0-B7 CLK HS VS DE DISP RESET CS SCL SDA";
    let mut rig = rig(&plan(&panel(&with_pins(pins, &small_with("", &spi))), XOR));
    let picture = xor_picture(64, 40, [8; 3]);
    assert_same(&frame(&mut rig), &picture, "after power-up");
    sent.extend(commands(&[0x11, 0x29]));
    assert!(words(&rig) == sent);

    rig.set_button(true);
    rig.run_for(10 * MS);
    assert_eq!(words(&rig)[sent.len()..], commands(&[0x28, 0x10]));
    // The second press comes in the middle of the start script.
    for is_pressed in [false, true, false] {
        rig.set_button(is_pressed);
        rig.run_for(10 * MS);
    }
    assert_same(&frame(&mut rig), &picture, "after the button");
    assert!(words(&rig) == sent);

    rig.set_locked(false);
    rig.run_for(US);
    assert!(words(&rig).is_empty() && !rig.panel.backlight().is_high);
    rig.run_for(MS);
    // With no sound clock, the waits of the power order are skipped.
    rig.violations = Default::default();
    rig.set_locked(true);
    assert_same(&frame(&mut rig), &picture, "after the loss of lock");
    assert!(words(&rig) == sent);
}

#[test]
fn a_host_draws_on_a_serial_panel_and_puts_its_chip_to_sleep() {
    let spi = format!("[rgb.spi]\nstart = 'C B0; D 5A; {SWITCH_ON}'\nstop = 'C 28; W 1; C 10'");
    // It has a D/C pin, and neither RESET nor DISP.
    let text = with_pins("D0-D7 CLK HS VS CS SCL SDA RS", &small_with("serial = 'rgb'", &spi));
    // So fast that the memory has its clocks for a pixel only because a pixel takes three.
    let text =
        replaced(&text, &[("{ min = \"8 MHz\", typ = \"9 MHz\", max = \"10 MHz\" }", "'27 MHz'")]);
    let mut pair = Pair::new(&plan(&panel(&text), &format!("{OLIMEX}; host = '8080-8'")));
    pair.host.rig.run_for(10 * MS);
    assert_eq!(words(&pair.host.rig), []);
    let mut random = seeded(2);
    pair.command(0x2C, &(0..64 * 40 * 3).map(|_| random.r#gen()).collect::<Vec<u8>>());
    pair.assert_agree("awake");
    pair.command(0x10, &[]);
    pair.host.rig.run_for(10 * MS);
    let start = [(false, 0xB0), (true, 0x5A), (false, 0x11), (false, 0x29)];
    assert_eq!(words(&pair.host.rig), [&start[..], &commands(&[0x28, 0x10])].concat());
    pair.assert_agree("awake again");
}

#[test]
fn serial_colours_and_hidden_columns_are_where_the_file_says() {
    let format = "serial = ['xrgb', 'gbrx']\nhidden_left = 3\nhidden_right = 2";
    let plan = plan(&panel(&small_with(format, "")), XOR);
    let picture = xor_picture(64, 40, [8; 3]);
    assert_same(&frame(&mut rig(&plan)), &picture, "as a serial panel");

    // A parallel panel with a pixel for each clock shows the bare bytes, in its blue.
    let bare = replaced(&small_with("", ""), &[("width = 64", "width = 276")]);
    let bytes = RgbImage::from_fn(276, 40, |clock, y| {
        let pixel = picture.get_pixel_checked((clock / 4).wrapping_sub(3), y);
        let [red, green, blue] = pixel.map_or([0; 3], |pixel| pixel.0);
        let order = if y % 2 == 0 { [0, red, green, blue] } else { [green, blue, red, 0] };
        Rgb([0, 0, order[clock as usize % 4]])
    });
    let mut rig = rig_with(&plan, &Design::new(&plan), &panel(&bare));
    assert_same(&frame(&mut rig), &bytes, "at the pins");
}

#[test]
fn a_de_only_bar_panel_needs_only_its_totals() {
    let plan = plan(&panel(DE_ONLY), XOR);
    let mut rig = rig(&plan);
    for _ in 0..2 {
        assert_same(&frame(&mut rig), &xor_picture(48, 20, [6; 3]), "DE only");
    }
    let VirtualPanel::Rgb(screen) = &rig.panel else { unreachable!() };
    let (line, frame) = (screen.measured().horizontal, screen.measured().vertical);
    assert_eq!([line.active, line.total(), frame.active, frame.total()], [64, 80, 20, 23]);
}

#[test]
fn a_module_without_rd_and_with_data_from_d10_shows_its_picture() {
    let plan = plan(&panel(&with_pins("D17-D10 WR RS CS RESET", MODULE)), XOR);
    assert!(plan.warnings.iter().any(|warning| warning.contains("reads are left out")));
    let mut rig = rig(&plan);
    assert_same(&frame(&mut rig), &xor_picture(64, 48, [5, 6, 5]), "no RD");
    assert!(!rig.is_led_on(WRONG_ID_LED));
}

#[test]
fn the_virtual_module_has_the_id_of_its_file() {
    let plan = plan(&panel(MODULE), XOR);
    for (id, is_wrong) in [("94 88", false), ("93 41", true)] {
        let judge = panel(&replaced(MODULE, &[("94 88", id)]));
        let mut rig = rig_with(&plan, &Design::new(&plan), &judge);
        assert_same(&frame(&mut rig), &xor_picture(64, 48, [5, 6, 5]), id);
        assert_eq!(rig.is_led_on(WRONG_ID_LED), is_wrong);
    }
}
