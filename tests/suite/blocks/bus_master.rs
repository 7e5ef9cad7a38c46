use rand::Rng;
use rust_hdl::prelude::Block;
use tftgen_constraints::internal::{BusPlan, CycleClocks, Port};
use tftgen_gateware::internal::BusMaster;
use tftgen_tests::designs::built_in;
use tftgen_tests::{bench::Bench, seeded};

#[test]
fn each_kind_of_cycle_has_its_phases_back_to_back() {
    let cycle = |setup, strobe, hold| CycleClocks { setup, strobe, hold };
    let plans = ["8080-16", "6800-16"].map(|mode| {
        match built_in("umsh-7511md", &format!("bus = '{mode}'")).port {
            Port::Bus(bus) => BusPlan {
                write: cycle(5, 2, 3),
                read: cycle(2, 9, 4),
                pixel: cycle(1, 1, 1),
                ..bus
            },
            Port::Rgb(_) => unreachable!(),
        }
    });
    let masters = plans.each_ref().map(|plan| BusMaster::new(plan, false));
    let (mut bench, mut random) =
        (Bench::of_all(&masters.each_ref().map(|master| master as &dyn Block)), seeded(1));
    for (unit, plan) in plans.iter().enumerate() {
        bench.unit = unit;
        for _ in 0..200 {
            let kind = random.gen_range(0..3);
            let (phases, is_read) = ([plan.write, plan.read, plan.pixel][kind], kind == 1);
            let (word, is_data): (u16, bool) = random.r#gen();
            for (name, value) in
                [("is_read", is_read), ("is_pixel", kind == 2), ("is_data", is_data)]
            {
                bench.set(&format!("cycles_{name}"), value);
            }
            bench.set("cycles_word", word);
            assert!(bench.is_high("cycles_ready"));
            bench.pulse("cycles_valid", 1);
            bench.set("cycles_word", !word);
            for clock in 0..phases.total() {
                let is_strobe = (phases.setup..phases.setup + phases.strobe).contains(&clock);
                let strobes = if plan.mode.is_6800() {
                    [is_strobe, is_read]
                } else {
                    [!is_strobe || is_read, !is_strobe || !is_read]
                };
                let pins = ["write", "read", "chip_select_n", "register_select", "data_enable"]
                    .map(|pin| bench.is_high(&format!("pins_{pin}")));
                assert_eq!(
                    pins,
                    [strobes[0], strobes[1], false, is_data, !is_read],
                    "clock {clock} of kind {kind}"
                );
                assert!(is_read || bench.get("pins_data_out") == u64::from(word));
                bench.set("pins_data_in", clock);
                let answer = bench.is_high("cycles_answered").then(|| bench.get("cycles_answer"));
                assert_eq!(
                    answer,
                    (is_read && clock + 1 == phases.setup + phases.strobe).then_some(clock.into())
                );
                assert_eq!(bench.is_high("cycles_ready"), clock + 1 == phases.total());
                if clock + 1 < phases.total() || random.gen_bool(0.3) {
                    bench.tick();
                }
            }
        }
    }
}
