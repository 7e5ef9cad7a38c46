//! From the host's pixel words to pixel writes, and from its reads to read-backs.

use super::cursor::Cursor;
use super::frame_switch::DrawingOut;
use super::parser::ParsedIn;
use super::reader::AheadOut;
use super::registers::StateIn;
use super::unpacker::Unpacker;
use crate::pipeline::NearestScale;
use crate::primitives::{Setting, SkidBuffer, constant};
use crate::stream::{PixelWriteOut, ReadBackOut};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::HostPlan;

/// Places each pixel, and rounds its colour to the nearest that can be stored.
#[derive(LogicBlock, Default)]
pub struct Painter {
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The controller's registers, as they are now.
    pub state: StateIn,
    /// The pixels that are on the screen, in the store's format.
    pub writes: PixelWriteOut,
    /// The places to read. They keep their order with `writes`.
    pub read_backs: ReadBackOut,
    /// Tells the reader of each read-back, and hears when it has room.
    pub ahead: AheadOut,
    /// Tells the frame switch of each pixel, and hears which frame it goes to.
    pub drawing: DrawingOut,
    /// High while it can take another of the host's words. The whole decoder steps on this.
    pub has_room: Signal<Out, Bit>,
    unpacker: Unpacker,
    cursor: Cursor,
    /// A step late, so that a reset right after a pixel does not overtake it.
    orientation: DFF<Bits<3>>,
    is_bgr: DFF<Bit>,
    scales: [NearestScale; 3],
    code_bits: [Setting<Bits<3>>; 3],
    level: Signal<Local, Bits<15>>,
    codes: Signal<Local, Bits<16>>,
    color: DFF<Bits<16>>,
    buffer: SkidBuffer<41>,
    is_read_back: Signal<Local, Bit>,
}

impl Painter {
    pub fn new(plan: &HostPlan, depth: StoreDepth) -> Self {
        Self {
            unpacker: Unpacker::new(plan),
            cursor: Cursor::new(plan),
            scales: depth.channel_bits().map(NearestScale::new),
            code_bits: depth.channel_bits().map(constant),
            ..Self::default()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        ParsedIn::link(&mut self.parsed, &mut self.unpacker.parsed);
        ParsedIn::link(&mut self.parsed, &mut self.cursor.parsed);
        DrawingOut::link(&mut self.drawing, &mut self.cursor.drawing);
        self.unpacker.format.next = self.state.format.val();
        self.cursor.orientation.next = self.orientation.q.val();
        self.cursor.rewinds.next = self.unpacker.rewinds.val();
        self.cursor.has_pixel.next = self.unpacker.has_pixel.val();
        self.cursor.passes.next = self.ahead.passes.val();
        self.cursor.may_read_back.next = self.ahead.has_room.val();
        self.ahead.asks.next = self.cursor.has_read_back.val() && self.parsed.advance.val();
        self.ahead.is_blank.next = self.cursor.is_blank.val();

        self.scales[0].value.next = self.unpacker.color.val().get_bits::<8>(16);
        self.scales[1].value.next = self.unpacker.color.val().get_bits::<8>(8);
        self.scales[2].value.next = self.unpacker.color.val().get_bits::<8>(0);
        if self.is_bgr.q.val() {
            self.scales[0].value.next = self.unpacker.color.val().get_bits::<8>(0);
            self.scales[2].value.next = self.unpacker.color.val().get_bits::<8>(16);
        }
        self.codes.next = 0.into();
        for channel in 0..3 {
            self.scales[channel].enable.next = self.parsed.advance.val();
            self.level.next = self.scales[channel].level.val();
            self.codes.next = (self.codes.val() << self.code_bits[channel].val())
                | bit_cast::<16, 8>(self.level.val().get_bits::<8>(7));
        }
        if self.parsed.advance.val() {
            self.orientation.d.next = self.state.orientation.val();
            self.is_bgr.d.next = self.state.is_bgr.val();
            self.color.d.next = self.codes.val();
        }

        self.buffer.valid_in.next =
            self.cursor.is_on_screen.val() || self.cursor.has_read_back.val();
        self.buffer.data_in.next = (bit_cast::<41, 1>(self.cursor.has_read_back.val().into())
            << 40)
            | (bit_cast::<41, 12>(self.cursor.y.val()) << 28)
            | (bit_cast::<41, 12>(self.cursor.x.val()) << 16)
            | bit_cast::<41, 16>(self.color.q.val());
        self.has_room.next = self.buffer.ready_in.val();
        self.is_read_back.next = self.buffer.data_out.val().get_bit(40);
        self.buffer.ready_out.next = self.writes.ready.val();
        if self.is_read_back.val() {
            self.buffer.ready_out.next = self.read_backs.ready.val();
        }
        self.read_backs.valid.next = self.buffer.valid_out.val() && self.is_read_back.val();
        self.read_backs.y.next = self.buffer.data_out.val().get_bits::<12>(28);
        self.read_backs.x.next = self.buffer.data_out.val().get_bits::<12>(16);
        // Using `is_read_back` here would make a false loop with `ready`, and Verilator a tenth slower.
        self.writes.valid.next =
            self.buffer.valid_out.val() && !self.buffer.data_out.val().get_bit(40);
        self.writes.y.next = self.buffer.data_out.val().get_bits::<12>(28);
        self.writes.x.next = self.buffer.data_out.val().get_bits::<12>(16);
        self.writes.color.next = self.buffer.data_out.val().get_bits::<16>(0);
    }
}
