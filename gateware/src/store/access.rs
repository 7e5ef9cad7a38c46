//! The one interface of the frame store's back ends.

use crate::primitives::{Setting, bundle, constant, mask, port_list};
use crate::stream::PixelWriteIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::StorePlan;

bundle! {
    /// Pixels to write or read, by their number in the store. One moves at a clock edge where
    /// `valid` and `ready` are high. Reads always go before writes.
    AccessOut("AccessOut") -> AccessIn("AccessIn") {
        /// The sender's other signals hold an access.
        valid: Bit,
        /// The pixel's number: its row times the store's stride, plus its column.
        address: Bits<22>,
        /// What a write stores.
        color: Bits<16>,
        /// Among the writes: this is a read of the host's, which keeps its place in their order. It is
        /// high only with `valid`.
        is_read_back: Bit,
    } back {
        /// The memory takes the access that is there.
        ready: Bit,
    }
}

port_list! {
    /// The ports of every memory that can hold the frame store.
    memory_ports {
        /// The system clock.
        pub clock: Signal<In, Clock>,
        /// When it falls, a memory that starts as noise is cleared.
        pub reset: Signal<In, Bit>,
        /// High from a reset until the memory holds a picture.
        pub is_clearing: Signal<Out, Bit>,
        /// The host's pixel writes and read-backs, in the host's order.
        pub writes: crate::store::access::AccessIn,
        /// The pixels for the read-backs among `writes`.
        pub read_back_data: crate::stream::AnswersOut,
        /// The reads that refresh the panel.
        pub reads: crate::store::access::AccessIn,
        /// The pixels for `reads`.
        pub answers: crate::stream::AnswersOut,
    }
}

port_list! {
    /// Those of a memory that queues its writes, and reads whole rows ahead.
    buffered_memory_ports: crate::store::access::memory_ports {
        /// How its chips are doing now.
        pub status: crate::stream::ChipsOut,
        /// Pulses as scan-out starts a frame.
        pub frame_starts: Signal<In, Bit>,
        /// How that frame is shown. It is taken with `frame_starts`.
        pub view: crate::host::ViewIn,
    }
}

buffered_memory_ports! {
    #[derive(LogicInterface, Default)]
    pub struct MemoryPorts {}
}

/// Turns a place into an address, in two steps.
#[derive(LogicBlock, Default)]
pub struct Addresser {
    /// A pixel's column and row, and the colour if it is written.
    pub place: PixelWriteIn,
    /// With `place.valid`: the host reads that pixel.
    pub is_read_back: Signal<In, Bit>,
    /// The same with its address, two steps later.
    pub access: AccessOut,
    width: Setting<Bits<16>>,
    address_mask: Setting<Bits<22>>,
    product: Signal<Local, Bits<32>>,
    valid: DFF<Bits<2>>,
    reading_back: DFF<Bits<2>>,
    row_start: DFF<Bits<22>>,
    x: DFF<Bits<12>>,
    address: DFF<Bits<22>>,
    early_color: DFF<Bits<16>>,
    color: DFF<Bits<16>>,
}

impl Addresser {
    pub fn new(plan: &StorePlan) -> Self {
        Self {
            width: constant(plan.stride_px()),
            address_mask: mask(plan.stride_px() * plan.stored_rows() - 1),
            ..Self::default()
        }
    }
}

impl Logic for Addresser {
    #[hdl_gen]
    fn update(&mut self) {
        self.product.next = bit_cast::<16, 12>(self.place.y.val()) * self.width.val();
        self.place.ready.next = self.access.ready.val() || !self.valid.q.val().get_bit(1);
        if self.access.ready.val() || !self.valid.q.val().get_bit(1) {
            self.valid.d.next = (self.valid.q.val() << 1) + self.place.valid.val();
            self.reading_back.d.next =
                (self.reading_back.q.val() << 1) | bit_cast::<2, 1>(self.is_read_back.val().into());
            self.row_start.d.next = self.product.val().get_bits::<22>(0) & self.address_mask.val();
            self.x.d.next = self.place.x.val();
            self.early_color.d.next = self.place.color.val();
            self.address.d.next = (self.row_start.q.val() + bit_cast::<22, 12>(self.x.q.val()))
                & self.address_mask.val();
            self.color.d.next = self.early_color.q.val();
        }
        self.access.valid.next = self.valid.q.val().get_bit(1);
        self.access.address.next = self.address.q.val();
        self.access.color.next = self.color.q.val();
        self.access.is_read_back.next = self.reading_back.q.val().get_bit(1);
    }
}
