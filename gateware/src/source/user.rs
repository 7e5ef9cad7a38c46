//! The user's own Verilog, as a source.

use crate::cdc::Synchronizer;
use crate::primitives::{Setting, constant, port_list};
use crate::scan::Scan;
use crate::stream::source_ports;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{USER_MODULE, UserVerilog};

#[derive(LogicInterface, Default)]
pub struct SourcePins {
    /// The module's own inputs, straight from their pads.
    pub inputs: Signal<In, Bits<24>>,
    /// Its own outputs, straight to their pads.
    pub outputs: Signal<Out, Bits<24>>,
    /// The levels on its `inout` pins.
    pub two_way_in: Signal<In, Bits<8>>,
    /// What it drives onto them, where `two_way_enable` is high.
    pub two_way_out: Signal<Out, Bits<8>>,
    /// A bit for each `inout` pin that it drives now.
    pub two_way_enable: Signal<Out, Bits<8>>,
}

source_ports! {
    /// The user's module is enabled once for each pixel, in order and with no gaps. So its registers
    /// hold the first pixels of a frame until that frame is asked for.
    #[derive(LogicBlock, Default)]
    pub struct UserSource {
        /// The FPGA's pins for the user's other ports.
        pub source_pads: SourcePins,
        scan: Scan,
        picture: Picture,
        inputs: Synchronizer<Bits<24>>,
        two_way: Synchronizer<Bits<8>>,
        /// Valid, frame start and line end, which arrive with their colour.
        marks: [Delay; 3],
        frame: DFF<Bits<16>>,
        is_requested: DFF<Bit>,
        is_held: Signal<Local, Bit>,
        /// Repeats the scan's handshake, to avoid a false combinational loop that slows Verilator.
        moves: Signal<Local, Bit>,
        wraps: Signal<Local, Bit>,
    }
}

impl UserSource {
    pub fn new(verilog: &UserVerilog, width_px: u32, height_px: u32) -> Self {
        Self {
            scan: Scan::new(width_px, height_px),
            picture: Picture { _text: verilog.text.clone(), ..Picture::default() },
            marks: [(); 3].map(|()| Delay { steps: constant(verilog.latency), ..Delay::default() }),
            ..Self::default()
        }
    }
}

impl Logic for UserSource {
    #[hdl_gen]
    fn update(&mut self) {
        self.inputs.foreign.next = self.source_pads.inputs.val();
        self.two_way.foreign.next = self.source_pads.two_way_in.val();
        self.picture.inputs.next = self.inputs.settled.val();
        self.picture.two_way_in.next = self.two_way.settled.val();
        self.source_pads.outputs.next = self.picture.outputs.val();
        self.source_pads.two_way_out.next = self.picture.two_way_out.val();
        self.source_pads.two_way_enable.next = self.picture.two_way_enable.val();

        self.picture.x.next = self.scan.x.val();
        self.picture.y.next = self.scan.y.val();
        self.picture.frame.next = self.frame.q.val();
        self.scan.color.next = 0.into();
        self.marks[0].early.next = self.scan.pixels.valid.val();
        self.marks[1].early.next = self.scan.pixels.frame_start.val();
        self.marks[2].early.next = self.scan.pixels.line_end.val();

        self.is_held.next = self.marks[1].late.val() && !self.is_requested.q.val();
        self.pixels.valid.next = self.marks[0].late.val() && !self.is_held.val();
        self.pixels.frame_start.next = self.marks[1].late.val();
        self.pixels.line_end.next = self.marks[2].late.val();
        self.pixels.data.next = self.picture.color.val();
        self.scan.pixels.ready.next =
            !self.marks[0].late.val() || (self.pixels.ready.val() && !self.is_held.val());
        self.moves.next = self.scan.pixels.valid.val() && self.scan.pixels.ready.val();
        self.picture.enable.next = self.moves.val();
        for mark in 0..3 {
            self.marks[mark].enable.next = self.moves.val();
        }

        self.wraps.next = self.moves.val() && self.scan.at_right.val() && self.scan.at_bottom.val();
        self.scan.frame_request.next = self.wraps.val() || !self.scan.pixels.valid.val();
        if self.wraps.val() {
            self.frame.d.next = self.frame.q.val() + 1;
        }
        if self.moves.val() && self.marks[1].late.val() {
            self.is_requested.d.next = false;
        }
        if self.frame_request.val() {
            self.is_requested.d.next = true;
        }
        if self.reset.val() {
            self.frame.d.next = 0.into();
            self.is_requested.d.next = false;
        }
    }
}

/// One bit, some enabled clocks later.
#[derive(LogicBlock, Default)]
struct Delay {
    /// While high, the bits on their way become zero.
    pub reset: Signal<In, Bit>,
    /// The delay counts only clock edges where this is high.
    pub enable: Signal<In, Bit>,
    /// The bit that goes in.
    pub early: Signal<In, Bit>,
    /// The bit that went in that many enabled clocks ago.
    pub late: Signal<Out, Bit>,
    steps: Setting<Bits<6>>,
    past: DFF<Bits<64>>,
    /// The present in bit 0, and the past above it.
    history: Signal<Local, Bits<64>>,
}

impl Logic for Delay {
    #[hdl_gen]
    fn update(&mut self) {
        self.history.next = (self.past.q.val() << 1) | bit_cast::<64, 1>(self.early.val().into());
        self.late.next = self.history.val().get_bit(self.steps.val().index());
        if self.enable.val() {
            self.past.d.next = self.history.val();
        }
        if self.reset.val() {
            self.past.d.next = 0.into();
        }
    }
}

port_list! {
    /// The ports that carry the other ports of the user's module, whichever kind it is.
    user_pin_ports {
        /// Its own inputs, synchronised. A picture gets their levels, and a video design their inverse.
        pub inputs: Signal<In, Bits<24>>,
        /// Its own outputs.
        pub outputs: Signal<Out, Bits<24>>,
        /// The levels on its `inout` pins, synchronised.
        pub two_way_in: Signal<In, Bits<8>>,
        /// What it drives onto them, where `two_way_enable` is high.
        pub two_way_out: Signal<Out, Bits<8>>,
        /// A bit for each `inout` pin that it drives now.
        pub two_way_enable: Signal<Out, Bits<8>>,
    }
}

user_pin_ports! {
    /// The module that Yosys made of the user's files.
    #[derive(LogicBlock, Default)]
    struct Picture {
        /// The system clock.
        pub clock: Signal<In, Clock>,
        /// High for a while after power-up.
        pub reset: Signal<In, Bit>,
        /// High in one clock for each pixel.
        pub enable: Signal<In, Bit>,
        /// The pixel's column.
        pub x: Signal<In, Bits<12>>,
        /// The pixel's row.
        pub y: Signal<In, Bits<12>>,
        /// The number of the frame, from 0.
        pub frame: Signal<In, Bits<16>>,
        /// The pixel's colour as RGB888, as many enabled clocks later as the module's latency.
        pub color: Signal<Out, Bits<24>>,
        _text: String,
    }
}

impl Logic for Picture {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        instance_of_user_module(self, &self._text)
    }
}

/// The user's module, whose `text` this is, joined to the ports of the same names in `block`.
pub(super) fn instance_of_user_module(block: &dyn Block, text: &str) -> Verilog {
    let ports = crate::ports::ports_of(block);
    let joined: Vec<String> =
        ports.iter().map(|port| format!(".tftgen_{0}({0})", port.name)).collect();
    Verilog::Wrapper(Wrapper {
        code: format!("{USER_MODULE} it ({});", joined.join(", ")),
        cores: text.to_owned(),
    })
}
