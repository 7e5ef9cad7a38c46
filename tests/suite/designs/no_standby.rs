//! A panel with no standby pin, like the 5.7", must never be left without a scan.

use super::Pair;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::rgb_panel::{COLOR, bits};
use tftgen_gateware::Design;
use tftgen_sim::Rig;
use tftgen_sim::time::{MS, US};
use tftgen_tests::designs::{edited, host, plan, rig_with};

/// The 5.7" panel's pins and blanking, with a frame of half a millisecond.
fn small_57(options: &str) -> Plan {
    let edits = [
        ("width = 640", "width = 64"),
        ("height = 480", "height = 8"),
        ("total = 800", "total = 224"),
        ("total = 525", "total = 53"),
    ];
    plan(&edited("amson-640x480", &edits), options)
}

/// Watches for longer than the virtual panel bears a stopped scan.
#[track_caller]
fn assert_scanned_black(rig: &mut Rig) {
    let (mut ever_high, mut ever_low) = (0, 0);
    for _ in 0..50_000 {
        rig.run_for(US);
        ever_high |= rig.levels("panel");
        ever_low |= !rig.levels("panel");
    }
    let scan = bits::CLOCK | bits::HSYNC | bits::VSYNC | bits::DE;
    assert_eq!((ever_high & ever_low & scan, ever_high & (COLOR | bits::BACKLIGHT)), (scan, 0));
    assert_eq!(rig.violations.first, []);
}

#[test]
fn it_is_scanned_black_before_the_host_wakes_it_and_whenever_it_is_off() {
    let mut pair = Pair::new(&small_57("host = '8080-8'"));
    pair.command(0x2C, &[0xFF; 3 * 64 * 8]);
    assert_scanned_black(&mut pair.host.rig);
    for opcode in [0x10, 0x28] {
        pair.assert_agree("awake");
        pair.command(opcode, &[]);
        pair.host.rig.run_for(MS);
        assert_scanned_black(&mut pair.host.rig);
    }
    pair.assert_agree("before the button");
    pair.host.rig.set_button(true);
    pair.host.rig.run_for(MS);
    assert_scanned_black(&mut pair.host.rig);
    pair.host.rig.set_button(false);
    pair.assert_agree("after the button");
}

#[test]
fn its_scan_stops_without_lock_which_the_virtual_panel_objects_to_and_starts_again_at_once() {
    let mut rig = host(&small_57("host = '8080-8'")).rig;
    rig.set_locked(false);
    rig.run_for(50 * MS);
    assert_eq!(std::mem::take(&mut rig.violations).checks(), ["no scan"]);
    rig.set_locked(true);
    rig.run_for(200 * US);
    assert!(rig.levels("panel") & bits::STRAP != 0, "the pins are still off");
    assert_scanned_black(&mut rig);
}

#[test]
fn a_design_that_waits_in_standby_is_caught() {
    let with_standby = super::small("host = '8080-8'");
    let mut rig = rig_with(&with_standby, &Design::new(&with_standby), &small_57("").panel);
    rig.run_for(60 * MS);
    assert_eq!(
        Vec::from_iter(rig.violations.first.iter().map(ToString::to_string)),
        ["no scan: no frame from 0.000 to 44.450 ms, on a panel that has no standby pin"]
    );
}
