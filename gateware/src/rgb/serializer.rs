//! Sends a pixel's colours one after another.

use crate::primitives::{Setting, constant, flag};
use crate::timing::RasterIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::LineFormat;

/// Gives what the data pins carry in each of the panel's clocks. For parallel RGB that is the pixel
/// itself, and the block is only wires.
#[derive(LogicBlock, Default)]
pub struct Serializer {
    /// High in the last system clock of each of the panel's clocks.
    pub tick: Signal<In, Bit>,
    /// Where the scan is. It counts at `tick`.
    pub raster: RasterIn,
    /// At `tick`, `pixel` begins.
    pub shows: Signal<In, Bit>,
    /// Red, green and blue from the top, with `shows`.
    pub pixel: Signal<In, Bits<24>>,
    /// At `tick`, `data` is to be sent, and not black.
    pub sends: Signal<Out, Bit>,
    /// What the data pins are to carry, with `sends`. A serial colour is in the low byte.
    pub data: Signal<Out, Bits<24>>,
    /// The pixel, above a zero byte for the dummy clock.
    bytes: Signal<Local, Bits<32>>,
    picked: Signal<Local, Bits<32>>,
    /// The bytes in this line's order, the first one lowest.
    ordered: Signal<Local, Bits<32>>,
    unsent: DFF<Bits<24>>,
    is_second_line: DFF<Bit>,
    was_visible: DFF<Bit>,
    /// For each clock of a pixel, the lowest bit of its byte in `bytes`.
    first_line: [Setting<Bits<5>>; 4],
    second_line: [Setting<Bits<5>>; 4],
    is_serial: Setting<Bit>,
}

impl Serializer {
    pub fn new(line: &LineFormat) -> Self {
        let [first_line, second_line] = line.serial.clone().unwrap_or_default().map(|order| {
            std::array::from_fn(|part| {
                let channel = order.get(part).copied().flatten();
                constant(channel.map_or(0, |channel| 24 - 8 * channel))
            })
        });
        Self { first_line, second_line, is_serial: flag(line.serial.is_some()), ..Self::default() }
    }
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        self.bytes.next = bit_cast::<32, 24>(self.pixel.val()) << 8;
        self.ordered.next = 0.into();
        for part in 0..4 {
            self.picked.next = self.bytes.val() >> self.first_line[part].val();
            if self.is_second_line.q.val() {
                self.picked.next = self.bytes.val() >> self.second_line[part].val();
            }
            self.ordered.next = (self.picked.val() << 24) | (self.ordered.val() >> 8);
        }
        if !self.shows.val() {
            self.ordered.next = bit_cast::<32, 24>(self.unsent.q.val());
        }
        if self.tick.val() {
            self.unsent.d.next = self.ordered.val().get_bits::<24>(8);
            self.was_visible.d.next = self.raster.visible.val();
            self.is_second_line.d.next = self.raster.visible_line.val()
                && (self.is_second_line.q.val()
                    != (self.was_visible.q.val() && !self.raster.visible.val()));
        }
        self.sends.next = self.shows.val() || self.is_serial.val();
        self.data.next = self.pixel.val();
        if self.is_serial.val() {
            self.data.next = bit_cast::<24, 8>(self.ordered.val().get_bits::<8>(0));
        }
    }
}
