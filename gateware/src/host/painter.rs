//! From the host's pixel words to plots.

use super::cursor::Cursor;
use super::parser::ParsedIn;
use super::registers::StateIn;
use super::unpacker::Unpacker;
use crate::pipeline::NearestScale;
use crate::primitives::{Setting, SkidBuffer, constant};
use crate::stream::PlotOut;
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::HostPlan;

/// Places each pixel, and rounds its colour to the nearest that can be stored.
#[derive(LogicBlock, Default)]
pub struct Painter {
    pub clock: Signal<In, Clock>,
    pub restarts: Signal<In, Bit>,
    pub parsed: ParsedIn,
    pub state: StateIn,
    pub plot: PlotOut,
    /// There is room for another pixel.
    pub has_room: Signal<Out, Bit>,
    unpacker: Unpacker,
    cursor: Cursor,
    /// A step late, so that a reset right after a pixel does not overtake it.
    address_mode: DFF<Bits<8>>,
    address_mask: Setting<Bits<8>>,
    scales: [NearestScale; 3],
    code_bits: [Setting<Bits<3>>; 3],
    level: Signal<Local, Bits<15>>,
    codes: Signal<Local, Bits<16>>,
    color: DFF<Bits<16>>,
    buffer: SkidBuffer<40>,
}

impl Painter {
    pub fn new(plan: &HostPlan, depth: StoreDepth) -> Self {
        Self {
            unpacker: Unpacker::new(plan.host.bus().is_some_and(|bus| bus.data_bits() == 16)),
            cursor: Cursor::new(plan),
            address_mask: constant(plan.madctl_mask),
            scales: depth.channel_bits().map(NearestScale::new),
            code_bits: depth.channel_bits().map(constant),
            ..Self::default()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address_mode, color);
        clock!(self, clock, unpacker, cursor, buffer);
        ParsedIn::link(&mut self.parsed, &mut self.unpacker.parsed);
        ParsedIn::link(&mut self.parsed, &mut self.cursor.parsed);
        self.unpacker.format.next = self.state.pixel_format.val().get_bits::<2>(0);
        self.cursor.restarts.next = self.restarts.val();
        self.cursor.orientation.next = self.address_mode.q.val().get_bits::<3>(5);
        self.cursor.rewinds.next = self.unpacker.rewinds.val();
        self.cursor.has_pixel.next = self.unpacker.has_pixel.val();

        self.scales[0].value.next = self.unpacker.color.val().get_bits::<8>(16);
        self.scales[1].value.next = self.unpacker.color.val().get_bits::<8>(8);
        self.scales[2].value.next = self.unpacker.color.val().get_bits::<8>(0);
        if self.address_mode.q.val().get_bit(3) {
            self.scales[0].value.next = self.unpacker.color.val().get_bits::<8>(0);
            self.scales[2].value.next = self.unpacker.color.val().get_bits::<8>(16);
        }
        self.codes.next = 0.into();
        for channel in 0..3 {
            self.scales[channel].clock.next = self.clock.val();
            self.scales[channel].enable.next = self.parsed.advance.val();
            self.level.next = self.scales[channel].level.val();
            self.codes.next = (self.codes.val() << self.code_bits[channel].val())
                | bit_cast::<16, 8>(self.level.val().get_bits::<8>(7));
        }
        if self.parsed.advance.val() {
            self.address_mode.d.next = self.state.address_mode.val() ^ self.address_mask.val();
            self.color.d.next = self.codes.val();
        }

        self.buffer.valid_in.next = self.cursor.is_on_screen.val();
        self.buffer.data_in.next = (bit_cast::<40, 12>(self.cursor.y.val()) << 28)
            | (bit_cast::<40, 12>(self.cursor.x.val()) << 16)
            | bit_cast::<40, 16>(self.color.q.val());
        self.has_room.next = self.buffer.ready_in.val();
        self.buffer.ready_out.next = self.plot.ready.val();
        self.plot.valid.next = self.buffer.valid_out.val();
        self.plot.y.next = self.buffer.data_out.val().get_bits::<12>(28);
        self.plot.x.next = self.buffer.data_out.val().get_bits::<12>(16);
        self.plot.color.next = self.buffer.data_out.val().get_bits::<16>(0);
    }
}
