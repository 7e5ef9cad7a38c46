//! Everything before the pipeline: a pattern, a user's own source, or a host and its frame store.

use crate::host::{HostBridge, HostPins, SerialPins, ViewOut, Wishes};
use crate::primitives::{Optional, Setting, Socket, constant, optional, ports_for};
use crate::rgb::BeamIn;
use crate::source::{self, SourcePorts};
use crate::store::{FrameStore, SramPins};
use crate::stream::{PixelsOut, PlotOut};
use crate::timing::ModeOut;
use rust_hdl::prelude::*;
use tftgen_constraints::Plan;
use tftgen_constraints::internal::Source;

#[derive(LogicBlock, Default)]
pub struct Feed {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub frame_request: Signal<In, Bit>,
    pub pixels: PixelsOut,
    /// The host's pixels, for a panel with its own RAM.
    pub plot: PlotOut,
    pub panel_takes_plots: Signal<In, Bit>,
    pub beam: BeamIn,
    /// With no host, the panel is always wanted on.
    pub wishes: Wishes,
    /// The frame store still holds noise.
    pub is_clearing: Signal<Out, Bit>,
    pub mode: Vec<ModeOut>,
    pub host: Vec<HostPins>,
    pub serial: Vec<SerialPins>,
    pub sram: Vec<SramPins>,
    bridge: Optional<HostBridge>,
    store: Optional<FrameStore>,
    source: Optional<Socket<SourcePorts>>,
    brightness: Setting<Bits<8>>,
    takes_plots: Signal<Local, Bit>,
    plot_is_taken: Signal<Local, Bit>,
}

impl Feed {
    pub fn new(plan: &Plan, own_source: Option<Socket<SourcePorts>>, preload: &[u16]) -> Self {
        let (width_px, height_px) = plan.picture_size_px();
        let is_portrait = plan.host.as_ref().is_some_and(|host| host.portrait);
        let bridge = optional(plan.host.as_ref().map(|host| HostBridge::new(plan, host)));
        let store = optional(
            plan.store()
                .map(|store| FrameStore::new(store, (width_px, height_px), is_portrait, preload)),
        );
        let source = match plan.source {
            Source::Pattern(pattern) => {
                own_source.or_else(|| Some(source::pattern(Some(pattern), width_px, height_px)))
            }
            // One black frame clears the panel's RAM.
            Source::PanelRam => Some(source::pattern(None, width_px, height_px)),
            Source::Store(_) => None,
        };
        Self {
            mode: ports_for(bridge.mode.len()),
            host: ports_for(bridge.pins.len()),
            serial: ports_for(bridge.serial.len()),
            sram: ports_for(store.pins.len()),
            bridge,
            store,
            source: optional(source),
            brightness: constant(plan.brightness),
            ..Self::default()
        }
    }
}

impl Logic for Feed {
    #[hdl_gen]
    fn update(&mut self) {
        for _present in 0..self.source.count() {
            self.source.clock.next = self.clock.val();
            self.source.reset.next = self.reset.val();
            self.source.frame_request.next = self.frame_request.val();
            PixelsOut::link(&mut self.pixels, &mut self.source.pixels);
        }

        self.plot.valid.next = false;
        self.plot.x.next = 0.into();
        self.plot.y.next = 0.into();
        self.plot.color.next = 0.into();
        for _present in 0..self.bridge.count() {
            self.plot.valid.next = self.bridge.plot.valid.val();
            self.plot.x.next = self.bridge.plot.x.val();
            self.plot.y.next = self.bridge.plot.y.val();
            self.plot.color.next = self.bridge.plot.color.val();
        }

        self.is_clearing.next = false;
        self.takes_plots.next = self.panel_takes_plots.val();
        self.plot_is_taken.next = self.plot.ready.val();
        for _present in 0..self.store.count() {
            self.store.clock.next = self.clock.val();
            self.store.reset.next = self.reset.val();
            self.store.frame_request.next = self.frame_request.val();
            PixelsOut::link(&mut self.pixels, &mut self.store.pixels);
            self.store.plot.valid.next = self.plot.valid.val();
            self.store.plot.x.next = self.plot.x.val();
            self.store.plot.y.next = self.plot.y.val();
            self.store.plot.color.next = self.plot.color.val();
            self.plot_is_taken.next = self.store.plot.ready.val();
            self.is_clearing.next = self.store.is_clearing.val();
            self.takes_plots.next = !self.store.is_clearing.val();
            for _present in 0..self.bridge.count() {
                ViewOut::join(&mut self.bridge.view, &mut self.store.view);
            }
            for _absent in self.bridge.count()..1 {
                self.store.view.inverted.next = false;
                self.store.view.scroll_top.next = 0.into();
                self.store.view.scroll_end.next = 0.into();
                self.store.view.scroll_by.next = 0.into();
            }
        }

        for _present in 0..self.bridge.count() {
            self.bridge.clock.next = self.clock.val();
            self.bridge.reset.next = self.reset.val();
            self.bridge.plot.ready.next = self.plot_is_taken.val();
            self.bridge.is_ready.next = self.takes_plots.val();
            BeamIn::link(&mut self.beam, &mut self.bridge.beam);
            Wishes::link(&mut self.wishes, &mut self.bridge.wishes);
        }
        for _absent in self.bridge.count()..1 {
            self.wishes.is_on.next = true;
            self.wishes.brightness.next = self.brightness.val();
            self.wishes.tear.next = false;
            self.wishes.overflowed.next = false;
        }
        for i in 0..self.mode.len() {
            ModeOut::link(&mut self.mode[i], &mut self.bridge.mode[0]);
        }
        for i in 0..self.host.len() {
            HostPins::link(&mut self.host[i], &mut self.bridge.pins[0]);
        }
        for i in 0..self.serial.len() {
            SerialPins::link(&mut self.serial[i], &mut self.bridge.serial[0]);
        }
        for i in 0..self.sram.len() {
            SramPins::link(&mut self.sram[i], &mut self.store.pins[0]);
        }
    }
}
