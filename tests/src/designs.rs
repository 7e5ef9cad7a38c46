//! Whole designs on the virtual bench.

pub use tftgen_fixtures::*;

use image::RgbImage;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};
use tftgen_bsp::top_verilog;
use tftgen_constraints::internal::{Target, Wire};
use tftgen_constraints::{Panel, Plan};
use tftgen_gateware::Design;
use tftgen_sim::time::SECOND;
use tftgen_sim::{Chip, Rig, VirtualHost, VirtualPanel};

/// `design` on the plan's board, wired to `judge`.
pub fn rig_with(plan: &Plan, design: &Design, judge: &Panel) -> Rig {
    wired_rig(plan, top_verilog(plan, design), judge, &plan.wires)
}

/// The plan's own `top.v`. rust-hdl takes up to a second to write it, and many tests use the same plan.
fn shared_verilog(plan: &Plan) -> String {
    static WRITTEN: Mutex<BTreeMap<String, Arc<OnceLock<String>>>> = Mutex::new(BTreeMap::new());
    let verilog = Arc::clone(WRITTEN.lock().unwrap().entry(format!("{plan:?}")).or_default());
    verilog.get_or_init(|| top_verilog(plan, &Design::new(plan))).clone()
}

fn wired_rig(plan: &Plan, verilog: String, judge: &Panel, wires: &[Wire]) -> Rig {
    let chip = Chip::Rtl(verilog);
    let panel = VirtualPanel::new(judge, plan.depth()).unwrap();
    Rig::new(&chip, plan, wires, panel, &|| ()).unwrap_or_else(|error| panic!("{error:#}"))
}

/// Each signal is wired to the header pin of another, or left open.
pub fn miswired_rig(plan: &Plan, mistakes: &[(&str, Option<&str>)]) -> Rig {
    let row = |signal: &str| plan.wires.iter().position(|wire| wire.signal == signal).unwrap();
    let mut wires = plan.wires.clone();
    for &(signal, other) in mistakes {
        wires[row(signal)].target =
            other.map_or(Target::NotConnected, |other| plan.wires[row(other)].target.clone());
    }
    wired_rig(plan, shared_verilog(plan), &plan.panel, &wires)
}

pub fn rig(plan: &Plan) -> Rig {
    wired_rig(plan, shared_verilog(plan), &plan.panel, &plan.wires)
}

/// A host at a bridge that has had the time to clear its memory.
pub fn host(plan: &Plan) -> VirtualHost {
    let mut host = VirtualHost::new(rig(plan), plan.host.as_ref().unwrap());
    // A panel with its own RAM takes long to start, and some tests want to see that.
    match plan.store() {
        Some(_) => host.wait_for_bridge(plan.host.as_ref().unwrap()),
        None => host.rig.run_for(6000 * tftgen_sim::time::period_of(plan.clock.system_hz)),
    }
    host
}

/// The next lit frame. Nothing may have been violated on the way.
pub fn frame(rig: &mut Rig) -> RgbImage {
    let frame = rig.next_frame(SECOND);
    assert_eq!(rig.violations.first, []);
    frame.expect("the panel stays dark")
}

/// The lit frames that an RGB panel has shown since the last call.
pub fn recording(rig: &mut Rig) -> Vec<RgbImage> {
    let VirtualPanel::Rgb(panel) = &mut rig.panel else { panic!("the panel has its own RAM") };
    panel.recording.replace(Vec::new()).unwrap_or_default()
}
