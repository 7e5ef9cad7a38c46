//! The whole design, short of the FPGA's own cells.

use crate::backlight::Pwm;
use crate::bus::{BusPins, BusPort};
use crate::feed::Feed;
use crate::host::{HostPins, SerialPins};
use crate::pipeline::Pipeline;
use crate::primitives::{Optional, Setting, Socket, constant, optional, ports_for};
use crate::rgb::{BeamOut, RgbPins, RgbPort};
use crate::source::SourcePorts;
use crate::store::SramPins;
use crate::stream::{PixelsOut, PlotOut};
use crate::supervisor::Supervisor;
use crate::timing::ModeOut;
use crate::verilog::{ModulePort, ports_of, to_verilog};
use rust_hdl::prelude::*;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::{Interface, Port, Source};

/// A plan's logic: a source, the pixel pipeline and the panel's port.
pub struct Design(Core);

impl Design {
    /// The design that `plan` describes. A frame store starts black.
    pub fn new(plan: &Plan) -> Self {
        Self::with_preload(plan, &[])
    }

    /// The same, with the first picture of a frame store in block RAM, in the store's format.
    #[doc(hidden)]
    pub fn with_preload(plan: &Plan, preload: &[u16]) -> Self {
        Self(Core::new(plan, Feed::new(plan, None, preload)))
    }

    /// The design with your own source in place of the pattern. The crate's docs have an example.
    ///
    /// # Panics
    /// If the plan has a host or an image, or if the source's ports are not exactly `clock`, `reset`,
    /// `frame_request` and `pixels`.
    pub fn with_source(plan: &Plan, source: impl Block + 'static) -> Self {
        assert!(
            matches!(plan.source, Source::Pattern(_)),
            "the plan already has a host or an image"
        );
        Self(Core::new(plan, Feed::new(plan, Some(Socket::<SourcePorts>::new(source)), &[])))
    }

    /// Module `tftgen_core`, and everything in it.
    #[doc(hidden)]
    pub fn verilog(&self) -> String {
        to_verilog(&self.0, "tftgen_core")
    }

    #[doc(hidden)]
    pub fn ports(&self) -> Vec<ModulePort> {
        ports_of(&self.0)
    }
}

#[derive(LogicBlock, Default)]
struct Core {
    pub clock: Signal<In, Clock>,
    pub locked: Signal<In, Bit>,
    pub restart_button: Signal<In, Bit>,
    /// Lock, heartbeat, fault, underrun, overflow and wrong ID, from bit 0, at the board's polarity.
    pub leds: Signal<Out, Bits<6>>,
    pub backlight: Signal<Out, Bit>,
    pub tear: Signal<Out, Bit>,
    pub panel_reset_n: Signal<Out, Bit>,
    pub rgb: Vec<RgbPins>,
    pub bus: Vec<BusPins>,
    pub host: Vec<HostPins>,
    pub serial: Vec<SerialPins>,
    pub sram: Vec<SramPins>,
    supervisor: Supervisor,
    feed: Feed,
    pipeline: Pipeline,
    rgb_port: Optional<RgbPort>,
    bus_port: Optional<BusPort>,
    pwm: Optional<Pwm>,
    /// Underrun and wrong ID. They stay set until the button is pressed.
    faults: DFF<Bits<2>>,
    status: Signal<Local, Bits<6>>,
    led_inversion: Setting<Bits<6>>,
}

impl Core {
    fn new(plan: &Plan, feed: Feed) -> Self {
        let (width_px, height_px) = plan.picture_size_px();
        let (system_hz, fittings) = (plan.clock.system_hz, &plan.board.fittings);
        let (mut rgb_port, mut bus_port) = (Optional::default(), Optional::default());
        match (&plan.port, &plan.panel.interface) {
            (Port::Rgb(rgb), _) => rgb_port = optional(Some(RgbPort::new(rgb))),
            (Port::Bus(bus), Interface::Bus(spec)) => {
                bus_port = optional(Some(BusPort::new(bus, &spec.ram, system_hz, height_px)))
            }
            (Port::Bus(_), Interface::Rgb(_)) => unreachable!("a panel gets its own kind of port"),
        }
        let input_bits = plan.store().map_or([8; 3], |store| store.depth.channel_bits());
        let is_dimmable = plan.host.is_some() || plan.brightness < u8::MAX;
        Self {
            rgb: ports_for(rgb_port.count()),
            bus: ports_for(bus_port.count()),
            host: ports_for(feed.host.len()),
            serial: ports_for(feed.serial.len()),
            sram: ports_for(feed.sram.len()),
            supervisor: Supervisor::new(system_hz, fittings.button_active.is_high()),
            feed,
            pipeline: Pipeline::new(&plan.pipeline, input_bits, width_px),
            rgb_port,
            bus_port,
            pwm: optional(
                is_dimmable.then(|| Pwm::new(system_hz, plan.panel.electrical.backlight_pwm_hz)),
            ),
            led_inversion: constant(if fittings.leds_active.is_high() { 0u8 } else { 0x3F }),
            ..Self::default()
        }
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, faults);
        clock!(self, clock, supervisor, feed, pipeline);
        self.supervisor.locked.next = self.locked.val();
        self.supervisor.button.next = self.restart_button.val();
        self.feed.reset.next = self.supervisor.reset.val();
        PixelsOut::join(&mut self.feed.pixels, &mut self.pipeline.pixels_in);

        for _present in 0..self.rgb_port.count() {
            self.rgb_port.clock.next = self.clock.val();
            self.rgb_port.reset.next = self.supervisor.reset.val();
            self.rgb_port.run.next = self.supervisor.run.val()
                && self.feed.wishes.is_on.val()
                && !self.feed.is_clearing.val();
            self.supervisor.panel_is_off.next = self.rgb_port.is_off.val();
            self.backlight.next = self.rgb_port.is_lit.val();
            self.feed.frame_request.next = self.rgb_port.frame_request.val();
            self.faults.d.next =
                self.faults.q.val() | bit_cast::<2, 1>(self.rgb_port.underrun.val().into());
            PixelsOut::join(&mut self.pipeline.pixels_out, &mut self.rgb_port.pixels);
            BeamOut::join(&mut self.rgb_port.beam, &mut self.feed.beam);
            RgbPins::link(&mut self.rgb[0], &mut self.rgb_port.pins);
            self.panel_reset_n.next = false;
            self.feed.plot.ready.next = false;
            self.feed.panel_takes_plots.next = false;
        }
        for i in 0..self.feed.mode.len() {
            ModeOut::join(&mut self.feed.mode[i], &mut self.rgb_port.mode[0]);
        }
        for _present in 0..self.bus_port.count() {
            self.bus_port.clock.next = self.clock.val();
            self.bus_port.reset.next = self.supervisor.reset.val();
            // The panel stays up while the host sleeps, as its RAM is the only copy of the picture.
            self.bus_port.run.next = self.supervisor.run.val();
            self.supervisor.panel_is_off.next = self.bus_port.is_off.val();
            self.backlight.next = self.bus_port.is_lit.val() && self.feed.wishes.is_on.val();
            self.feed.frame_request.next = self.bus_port.frame_request.val();
            self.faults.d.next =
                self.faults.q.val() | (bit_cast::<2, 1>(self.bus_port.wrong_id.val().into()) << 1);
            PixelsOut::join(&mut self.pipeline.pixels_out, &mut self.bus_port.pixels);
            PlotOut::join(&mut self.feed.plot, &mut self.bus_port.plot);
            BusPins::link(&mut self.bus[0], &mut self.bus_port.pins);
            self.panel_reset_n.next = self.bus_port.panel_reset_n.val();
            self.feed.panel_takes_plots.next = self.bus_port.is_lit.val();
            self.feed.beam.line_begins.next = false;
            self.feed.beam.visible.next = false;
            self.feed.beam.visible_line.next = false;
        }
        for _present in 0..self.pwm.count() {
            self.pwm.clock.next = self.clock.val();
            self.pwm.brightness.next = self.feed.wishes.brightness.val();
            self.backlight.next = self.backlight.val() && self.pwm.is_on.val();
        }

        self.tear.next = self.feed.wishes.tear.val();
        for i in 0..self.host.len() {
            HostPins::link(&mut self.host[i], &mut self.feed.host[i]);
        }
        for i in 0..self.serial.len() {
            SerialPins::link(&mut self.serial[i], &mut self.feed.serial[i]);
        }
        for i in 0..self.sram.len() {
            SramPins::link(&mut self.sram[i], &mut self.feed.sram[i]);
        }

        if !self.supervisor.run.val() || self.supervisor.reset.val() {
            self.faults.d.next = 0.into();
        }
        self.status.next = bit_cast::<6, 1>((!self.supervisor.reset.val()).into()) & 1;
        if self.supervisor.heartbeat.val() {
            self.status.next = self.status.val() | 0b00_0010;
        }
        if self.faults.q.val().get_bit(0) {
            self.status.next = self.status.val() | 0b00_1100;
        }
        if self.feed.wishes.overflowed.val() {
            self.status.next = self.status.val() | 0b01_0100;
        }
        if self.faults.q.val().get_bit(1) {
            self.status.next = self.status.val() | 0b10_0100;
        }
        self.leds.next = self.status.val() ^ self.led_inversion.val();
    }
}
