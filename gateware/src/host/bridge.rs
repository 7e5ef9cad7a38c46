//! The bridge's block diagram. `docs/bridge.md` lists its commands.

use super::direct::DirectPort;
use super::frame_switch::{DrawingOut, FrameSwitch};
use super::link::LinkPorts;
use super::painter::Painter;
use super::parallel::ParallelPort;
use super::parser::{ParsedOut, Parser};
use super::reader::{AheadOut, Reader};
use super::registers::{Registers, StateOut, ViewOut};
use super::replies::Replies;
use super::serial::SerialPort;
use super::spi::SpiPort;
use super::tear::Tear;
use super::tuner::Tuner;
use crate::panel_ports::BeamIn;
use crate::primitives::Socket;
use crate::stream::{AnswersIn, ChipsIn, PixelWriteOut, ReadBackOut};
use crate::timing::ModeOut;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{HostPlan, Port};
use tftgen_constraints::{Plan, StoreDepth};

/// What the host has asked of the panel.
#[derive(LogicInterface, Default)]
pub struct DisplayControl {
    /// High while the host has the display out of sleep and switched on.
    pub is_on: Signal<Out, Bit>,
    /// The backlight's level as last set, where 255 is full.
    pub brightness: Signal<Out, Bits<8>>,
    /// The level for the TE (tearing effect) pin.
    pub tear: Signal<Out, Bit>,
    /// High from when any of the host's writes are lost until the next reset.
    pub overflowed: Signal<Out, Bit>,
}

/// A parallel, an SPI or a serial port, and the decoder of an ILI9341's or an SSD1963's commands.
/// It takes one of the host's words each clock, unless `writes` is held up.
#[derive(LogicBlock, Default)]
pub struct HostBridge {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Needed at power-up, for at least eight clocks.
    pub reset: Signal<In, Bit>,
    /// The host's pixels, each with its place in the store.
    pub writes: PixelWriteOut,
    /// The places that the host is about to read.
    pub read_backs: ReadBackOut,
    /// The pixels at those places.
    pub read_back_data: AnswersIn,
    /// How the store's chips are doing now. Zeros suit a store that has none.
    pub chips: ChipsIn,
    /// How the host wants the store to be shown. It may change at any time.
    pub view: ViewOut,
    /// Pulses as the store takes `view`, for a whole refresh. Only `--tear-free` needs it.
    pub frame_starts: Signal<In, Bit>,
    /// What the host has asked of the panel, as it stands now.
    pub control: DisplayControl,
    /// Where the panel's scan is, for TE and for command 45.
    pub beam: BeamIn,
    /// High once `writes` are being taken. Command 9D tells the host.
    pub is_ready: Signal<In, Bit>,
    /// The timing that command 9C has set. It is zero unless the timing can be tuned.
    pub mode: ModeOut,
    port: Socket<LinkPorts>,
    parser: Parser,
    registers: Registers,
    painter: Painter,
    frames: Socket<FrameSwitch>,
    tear: Tear,
    replies: Replies,
    reader: Socket<Reader>,
    tuner: Socket<Tuner>,
}

impl HostBridge {
    pub fn new(plan: &Plan, host: &HostPlan) -> Self {
        let depth = plan.store().map_or(StoreDepth::Rgb565, |store| store.depth);
        let has_image = plan.store().is_some_and(|store| store.image.is_some());
        let tuner = match &plan.port {
            Port::Rgb(rgb) => rgb.tuning.as_ref().map(|bounds| Tuner::new(&rgb.timing, bounds)),
            Port::Bus(_) => None,
        };
        let reader = host.read_back.as_ref().zip(plan.store());
        let switched = plan.store().filter(|_| host.is_tear_free());
        Self {
            port: match host.host.bus() {
                Some(bus) => Socket::new(ParallelPort::new(host, bus)),
                None if host.spi.is_some() => Socket::new(SpiPort::new(host, plan.clock.system_hz)),
                None => Socket::new(SerialPort::new(plan.clock.system_hz, host.baud)),
            },
            parser: Parser::new(host),
            registers: Registers::new(host, has_image, plan.brightness),
            painter: Painter::new(host, depth),
            frames: Socket::or_empty(switched.map(|store| FrameSwitch::new(store.height_px))),
            replies: Replies::new(host, depth, tuner.is_some()),
            reader: Socket::or_empty(reader.map(|(reads, store)| Reader::new(host, reads, store))),
            tuner: Socket::or_empty(tuner),
            ..Self::default()
        }
    }

    /// The same with no bus in front: its `direct_` ports take the host's words as they are.
    pub fn direct(plan: &Plan, host: &HostPlan) -> Self {
        Self { port: Socket::new(DirectPort::default()), ..Self::new(plan, host) }
    }
}

impl Logic for HostBridge {
    #[hdl_gen]
    fn update(&mut self) {
        self.port.link.ready.next = self.painter.has_room.val();
        self.parser.advance.next = self.painter.has_room.val();
        self.parser.reset.next = self.reset.val() || self.port.link.reset.val();
        self.parser.valid.next = self.port.link.valid.val();
        self.parser.is_data.next = self.port.link.is_data.val();
        self.parser.word.next = self.port.link.word.val();
        self.parser.was_read.next = self.port.link.was_read.val();

        ParsedOut::join(&mut self.parser.parsed, &mut self.registers.parsed);
        self.registers.overflow.next = self.port.link.overflow.val();
        ViewOut::link(&mut self.view, &mut self.registers.view);
        self.control.is_on.next = self.registers.is_on.val();
        self.control.brightness.next = self.registers.state.brightness.val();
        self.control.overflowed.next = self.registers.state.overflowed.val();

        ParsedOut::join(&mut self.parser.parsed, &mut self.painter.parsed);
        StateOut::join(&mut self.registers.state, &mut self.painter.state);
        PixelWriteOut::link(&mut self.writes, &mut self.painter.writes);
        ReadBackOut::link(&mut self.read_backs, &mut self.painter.read_backs);

        ParsedOut::join(&mut self.parser.parsed, &mut self.frames.parsed);
        DrawingOut::join(&mut self.painter.drawing, &mut self.frames.drawing);
        self.frames.frame_starts.next = self.frame_starts.val();
        self.frames.busy_chips.next = self.chips.busy.val();
        self.registers.first_row.next = self.frames.first_row.val();

        BeamIn::link(&mut self.beam, &mut self.tear.beam);
        StateOut::join(&mut self.registers.state, &mut self.tear.state);
        self.control.tear.next = self.tear.pin.val();

        ParsedOut::join(&mut self.parser.parsed, &mut self.replies.parsed);
        StateOut::join(&mut self.registers.state, &mut self.replies.state);
        self.replies.failed_chips.next = self.chips.failed.val();
        self.replies.is_ready.next = self.is_ready.val();
        self.replies.line.next = self.tear.line.val();
        self.port.link.first_replies.next = self.replies.first_replies.val();

        ParsedOut::join(&mut self.parser.parsed, &mut self.reader.parsed);
        StateOut::join(&mut self.registers.state, &mut self.reader.state);
        AheadOut::join(&mut self.painter.ahead, &mut self.reader.ahead);
        AnswersIn::link(&mut self.read_back_data, &mut self.reader.read_back_data);
        self.reader.store_has_spare_time.next = self.chips.have_spare_time.val();
        self.port.link.reply.next =
            bit_cast::<16, 8>(self.replies.reply.val()) | self.reader.reply.val();

        ParsedOut::join(&mut self.parser.parsed, &mut self.tuner.parsed);
        ModeOut::link(&mut self.mode, &mut self.tuner.mode);
        self.replies.timing.next = self.tuner.timing.val();
    }
}
