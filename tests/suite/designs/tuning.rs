use super::{Pair, small};
use rand::Rng;
use tftgen_constraints::Axis;
use tftgen_gateware::Design;
use tftgen_sim::time::US;
use tftgen_sim::{Measured, VirtualHost, VirtualPanel};
use tftgen_tests::designs::{SMALL_PANEL, frame, panel, replaced, rig_with};
use tftgen_tests::seeded;

const TUNABLE: &str = "host = '8080-8'; tunable = true";
const BOTH_SYNCS_LOW: u8 = 0b100;

/// Front, sync and back of each axis.
fn parameters(parts: [u16; 6], levels: u8) -> Vec<u8> {
    [&parts.map(u16::to_be_bytes).concat()[..], &[levels]].concat()
}

fn measured(pair: &mut Pair) -> [u16; 6] {
    pair.assert_agree("the picture moves with the timing");
    frame(&mut pair.host.rig);
    let VirtualPanel::Rgb(panel) = &pair.host.rig.panel else { unreachable!() };
    let Measured { horizontal, vertical } = panel.measured();
    let parts = |Axis { front, sync, back, .. }| [front, sync, back].map(|part| part as u16);
    [parts(horizontal), parts(vertical)].concat().try_into().unwrap()
}

#[test]
fn a_safe_timing_takes_effect_and_an_unsafe_or_short_one_does_not() {
    let (mut pair, mut random) = (Pair::new(&small(TUNABLE)), seeded(1));
    pair.command(0x2C, &(0..3000).map(|_| random.r#gen()).collect::<Vec<u8>>());
    assert_eq!(measured(&mut pair), [10, 4, 6, 3, 2, 3]);
    for safe in [[0, 12, 0, 0, 1, 3], [16, 1, 19, 14, 6, 0], [7, 5, 9, 2, 3, 4]] {
        pair.host.rig.run_for(random.gen_range(0..450 * US));
        pair.command(0x9C, &parameters(safe, BOTH_SYNCS_LOW));
        assert_eq!(measured(&mut pair), safe);
    }
    // A line or frame one too short or too long, no sync, and values that only look right in 12 bits.
    for unsafe_parts in [
        [0, 11, 0, 3, 2, 3],
        [17, 1, 19, 3, 2, 3],
        [10, 4, 6, 0, 1, 2],
        [10, 4, 6, 15, 6, 0],
        [14, 0, 6, 3, 2, 3],
        [10, 4, 6, 3, 0, 5],
        [0x100A, 4, 6, 3, 2, 3],
        [4095, 4, 17, 3, 2, 3],
    ] {
        pair.command(0x9C, &parameters(unsafe_parts, 0));
    }
    pair.command(0x9C, &parameters([10, 4, 6, 3, 2, 3], 0)[..12]);
    pair.command(0x01, &[]);
    assert_eq!(measured(&mut pair), [7, 5, 9, 2, 3, 4]);
    pair.command(0x9E, &[]);
    let read: Vec<u8> = (0..14).map(|_| pair.host.read().unwrap() as u8).skip(1).collect();
    assert_eq!(read, parameters([7, 5, 9, 2, 3, 4], BOTH_SYNCS_LOW));
}

#[test]
fn wrong_polarities_are_put_right_without_a_rebuild() {
    let plan = small(TUNABLE);
    let real_panel = panel(&replaced(
        SMALL_PANEL,
        &[("hsync_active = \"low\"", "hsync_active = \"high\"\nde_active = \"low\"")],
    ));
    let mut host = VirtualHost::new(
        rig_with(&plan, &Design::new(&plan), &real_panel),
        plan.host.as_ref().unwrap(),
    );
    host.rig.run_for(200 * US);
    host.command(0x9C, &parameters([10, 4, 6, 3, 2, 3], 0b001));
    host.rig.run_for(500 * US);
    host.command(0x11, &[]);
    host.command(0x29, &[]);
    frame(&mut host.rig);
    host.command(0x9C, &parameters([10, 4, 6, 3, 2, 3], BOTH_SYNCS_LOW));
    host.rig.run_for(2000 * US);
    assert!(host.rig.violations.checks().contains(&"HS pulse"));
}
