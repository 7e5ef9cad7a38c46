//! The block diagram. A `Socket` holds whichever block the design needs in that place.
//!
//! ```text
//! host ----+-writes-+-> source --pixels--> pipeline --pixels--> panel port
//! splash --'        `------------ for a panel with its own RAM -----^
//! ```

use crate::backlight::Pwm;
use crate::bus::BusPort;
use crate::flash::Splash;
use crate::host::{HostBridge, HostReady, ViewOut};
use crate::panel_ports::{BeamOut, PanelPorts};
use crate::pipeline::Pipeline;
use crate::ports::Ports;
use crate::primitives::{Setting, Socket, constant, flag};
use crate::rgb::RgbPort;
use crate::source::SourcePorts;
use crate::status::StatusLeds;
use crate::stream::{AnswersOut, ChipsOut, PixelWriteOut, PixelsOut, ReadBackOut};
use crate::supervisor::Supervisor;
use crate::timing::ModeOut;
use crate::write_switch::WriteSwitch;
use rust_hdl::prelude::*;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Interface, Port};

/// The core's other ports: the pins of each device that a design can have, and the part of the
/// diagram that they come out of.
///
/// Which block drives a device depends on the design, so no block in between can name its pins.
/// The block declares them as a field `DEVICE_pads`, and the Verilog writer wires that up to the
/// core's ports `DEVICE_signal`. A design whose pins are not listed here is not made.
const PADS: &[(&str, &[&str])] = &[
    ("rgb_pads", &["port"]),
    ("setup_pads", &["port"]),
    ("bus_pads", &["port"]),
    ("host_pads", &["bridge"]),
    ("serial_pads", &["bridge", "source"]),
    ("start_up_pads", &["ready"]),
    ("flash_pads", &["splash", "source"]),
    ("memory_pads", &["source"]),
    ("source_pads", &["source"]),
    ("led_pads", &["leds"]),
];

/// The whole design, short of the FPGA's PLL and I/O cells. [`PADS`] lists the rest of its ports.
#[derive(LogicBlock, Default)]
pub struct Core {
    /// The system clock, from the PLL.
    pub clock: Signal<In, Clock>,
    /// High while the PLL is locked. It need not be synchronised.
    pub locked: Signal<In, Bit>,
    /// The button's pin. A press switches the panel off and on again, in its power order.
    pub restart_button: Signal<In, Bit>,
    /// High while the backlight is to shine. It is a PWM signal if the design can dim.
    pub backlight: Signal<Out, Bit>,
    /// The host's TE (tearing effect) pin.
    pub tear: Signal<Out, Bit>,
    supervisor: Supervisor,
    /// Every part gets this, as it does `clock`: see `verilog.rs`.
    reset: Signal<Local, Bit>,
    bridge: Socket<HostBridge>,
    /// With no host the panel is always wanted on, at a fixed brightness.
    has_host: Setting<Bit>,
    fixed_brightness: Setting<Bits<8>>,
    ready: HostReady,
    splash: Socket<Splash>,
    write_switch: WriteSwitch,
    source: Socket<SourcePorts>,
    pipeline: Pipeline,
    port: Socket<PanelPorts>,
    pwm: Pwm,
    is_dimmable: Setting<Bit>,
    leds: StatusLeds,
}

impl Core {
    pub fn new(plan: &Plan, source: Socket<SourcePorts>) -> Self {
        let (system_hz, fittings) = (plan.clock.system_hz, &plan.board.fittings);
        let input_bits = plan.source.channel_bits();
        let core = Self {
            supervisor: Supervisor::new(system_hz, fittings.button_active.is_high()),
            bridge: Socket::or_empty(plan.host.as_ref().map(|host| HostBridge::new(plan, host))),
            has_host: flag(plan.host.is_some()),
            fixed_brightness: constant(plan.brightness),
            splash: Socket::or_empty(Splash::of(plan)),
            source,
            pipeline: Pipeline::new(&plan.pipeline, input_bits, plan.picture_size_px().0),
            port: panel_port(plan),
            pwm: Pwm::new(system_hz, plan.panel.electrical.backlight_pwm_hz),
            is_dimmable: flag(plan.host.is_some() || plan.brightness < u8::MAX),
            leds: StatusLeds::new(fittings.leds_active),
            ..Self::default()
        };
        for (part, pad) in Ports::of(&core).pads_below {
            let is_listed = |(group, parts): &(&str, &[&str])| {
                pad.name.starts_with(group) && parts.contains(&part.as_str())
            };
            assert!(PADS.iter().any(is_listed), "`PADS` lacks `{}` of `{part}`", pad.name);
        }
        core
    }
}

fn panel_port(plan: &Plan) -> Socket<PanelPorts> {
    let height_px = plan.picture_size_px().1;
    match (&plan.port, &plan.panel.interface) {
        (Port::Rgb(rgb), _) => Socket::new(RgbPort::new(rgb)),
        (Port::Bus(bus), Interface::Bus(spec)) => {
            Socket::new(BusPort::new(bus, &spec.ram, plan.clock.system_hz, height_px))
        }
        (Port::Bus(_), Interface::Rgb(_)) => unreachable!("a panel gets its own kind of port"),
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        self.supervisor.locked.next = self.locked.val();
        self.supervisor.button.next = self.restart_button.val();
        self.supervisor.panel_is_off.next = self.port.is_off.val();
        self.reset.next = self.supervisor.reset.val();
        self.port.run.next = self.supervisor.run.val();

        self.source.frame_request.next = self.port.frame_request.val();
        self.source.is_lit.next = self.port.is_lit.val();
        PixelsOut::join(&mut self.source.pixels, &mut self.pipeline.pixels_in);
        PixelsOut::join(&mut self.pipeline.pixels_out, &mut self.port.pixels);

        PixelWriteOut::join(&mut self.bridge.writes, &mut self.write_switch.host);
        PixelWriteOut::join(&mut self.splash.writes, &mut self.write_switch.splash);
        PixelWriteOut::join(&mut self.write_switch.store, &mut self.source.writes);
        PixelWriteOut::join(&mut self.write_switch.panel_ram, &mut self.port.writes);
        self.write_switch.is_copying.next = self.splash.is_copying.val();
        self.splash.store_is_clearing.next = self.source.is_clearing.val();
        self.splash.host_writes.next = self.bridge.writes.valid.val();
        self.bridge.is_ready.next = (self.source.takes_writes.val()
            || self.port.takes_writes.val())
            && !self.splash.is_first_copy.val();
        self.ready.takes_writes.next = self.bridge.is_ready.val();

        ReadBackOut::join(&mut self.bridge.read_backs, &mut self.source.read_backs);
        AnswersOut::join(&mut self.source.read_back_data, &mut self.bridge.read_back_data);
        ViewOut::join(&mut self.bridge.view, &mut self.source.view);
        self.bridge.frame_starts.next = self.source.frame_starts.val();
        ChipsOut::join(&mut self.source.chips, &mut self.bridge.chips);
        ModeOut::join(&mut self.bridge.mode, &mut self.port.mode);
        BeamOut::join(&mut self.port.beam, &mut self.bridge.beam);
        self.tear.next = self.bridge.control.tear.val();
        self.port.is_blanked.next = (self.has_host.val() && !self.bridge.control.is_on.val())
            || self.source.is_clearing.val()
            || self.splash.is_first_copy.val();
        self.pwm.brightness.next = self.fixed_brightness.val();
        if self.has_host.val() {
            self.pwm.brightness.next = self.bridge.control.brightness.val();
        }
        // A miswired memory must not look like a dead panel, whatever the host asks for.
        if self.source.chips.failed.val() != 0 {
            self.port.is_blanked.next = false;
            self.pwm.brightness.next = 0xFF.into();
        }
        self.backlight.next =
            self.port.is_lit.val() && (self.pwm.is_on.val() || !self.is_dimmable.val());

        self.leds.run.next = self.supervisor.run.val();
        self.leds.heartbeat.next = self.supervisor.heartbeat.val();
        self.leds.underrun.next = self.port.underrun.val() || self.source.underrun.val();
        self.leds.wrong_id.next = self.port.wrong_id.val() || (self.source.chips.failed.val() != 0);
        self.leds.overflowed.next = self.bridge.control.overflowed.val();
    }
}
