//! The writes that wait for one chip.

use crate::primitives::{Ram, Setting, bundle, constant, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::StoreDepth;
use tftgen_constraints::internal::PsramPlan;

/// The writes that may still come after the queue has run out of room.
const WRITES_UNDER_WAY: u32 = 4;

bundle! {
    /// Pixels to write to one chip.
    ChipWritesOut("ChipWritesOut") -> ChipWritesIn("ChipWritesIn") {
        /// There is a pixel to write.
        valid: Bit,
        /// Its place in the chip, in pixels, with `valid`.
        address: Bits<22>,
        /// Its colour, with `valid`.
        color: Bits<16>,
    } back {
        /// The receiver takes it at this clock edge.
        ready: Bit,
    }
}

/// Marks each write that lies right after the one before, so that the two can share a burst.
///
/// A host that writes the same few pixels over and over would outrun one chip. So a write to one of
/// the last three addresses only replaces the colour that waits there.
#[derive(LogicBlock, Default)]
pub struct WriteQueue {
    /// Empties the queue.
    pub reset: Signal<In, Bit>,
    /// Every valid write is taken, so `ready` falls [`WRITES_UNDER_WAY`] writes early.
    pub arrivals: ChipWritesIn,
    /// The write that has waited longest. Its `ready` may be high only with `valid`.
    pub oldest: ChipWritesOut,
    /// `oldest` lies right after the write before it.
    pub oldest_follows: Signal<Out, Bit>,
    /// High from three clocks after an arrival until every write has left.
    pub has_writes: Signal<Out, Bit>,
    /// While high, the queue is searched for `sought`, a write a clock and the oldest first.
    /// No write may be taken meanwhile.
    pub searches: Signal<In, Bit>,
    /// The address to search for. It must hold while `searches` does.
    pub sought: Signal<In, Bits<22>>,
    /// Pulses for each write to `sought`, whose colour is then on `oldest.color`.
    pub has_match: Signal<Out, Bit>,
    /// No match comes after this clock.
    pub is_searched: Signal<Out, Bit>,
    /// The addresses that were queued last, the latest first.
    recent: [DFF<Bits<22>>; 3],
    address_before: Signal<Local, Bits<22>>,
    address_mask: Setting<Bits<22>>,
    /// The write that arrived a clock ago, and how far back it replaces a colour; 0 if it is queued.
    has_arrived: DFF<Bit>,
    places_back: DFF<Bits<2>>,
    follows: DFF<Bit>,
    color: DFF<Bits<16>>,
    /// Each write's address, above the flag that it follows the one before.
    headers: Ram<Bits<23>, 10>,
    colors: Ram<Bits<16>, 10>,
    /// The places of the oldest write, of the first free slot, and of the next write to search.
    head: DFF<Bits<10>>,
    tail: DFF<Bits<10>>,
    cursor: DFF<Bits<10>>,
    next_head: Signal<Local, Bits<10>>,
    place_mask: Setting<Bits<10>>,
    waiting: DFF<Bits<10>>,
    most_waiting: Setting<Bits<10>>,
    has_oldest: DFF<Bit>,
    /// The search has read a header, and a clock later that it was the one sought.
    has_looked: DFF<Bit>,
    is_match: DFF<Bit>,
}

impl WriteQueue {
    pub fn new(plan: &PsramPlan, depth: StoreDepth) -> Self {
        let places = plan.layout.queue_pixels();
        let address_bits = plan.layout.address_bits();
        Self {
            address_mask: mask((1 << address_bits) - 1),
            headers: Ram::new(places, address_bits + 1),
            colors: Ram::new(places, depth.bits()),
            place_mask: mask(places - 1),
            most_waiting: constant(places - 1 - WRITES_UNDER_WAY),
            ..Self::default()
        }
    }
}

impl Logic for WriteQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_arrived.d.next = self.arrivals.valid.val();
        self.color.d.next = self.arrivals.color.val();
        self.address_before.next = (self.arrivals.address.val() - 1) & self.address_mask.val();
        self.follows.d.next = self.address_before.val() == self.recent[0].q.val();
        self.places_back.d.next = 0.into();
        // With eight waiting, the last three cannot leave before their colour is replaced.
        if self.waiting.q.val().get_bits::<7>(3) != 0 {
            if self.arrivals.address.val() == self.recent[0].q.val() {
                self.places_back.d.next = 1.into();
            } else if self.arrivals.address.val() == self.recent[1].q.val() {
                self.places_back.d.next = 2.into();
            } else if self.arrivals.address.val() == self.recent[2].q.val() {
                self.places_back.d.next = 3.into();
            }
        }
        if self.arrivals.valid.val() && (self.places_back.d.val() == 0) {
            self.recent[0].d.next = self.arrivals.address.val();
            self.recent[1].d.next = self.recent[0].q.val();
            self.recent[2].d.next = self.recent[1].q.val();
        }

        self.headers.write_enable.next = self.has_arrived.q.val();
        self.headers.write_address.next = self.tail.q.val();
        self.headers.write_data.next = (bit_cast::<23, 22>(self.recent[0].q.val()) << 1)
            | bit_cast::<23, 1>(self.follows.q.val().into());
        self.colors.write_enable.next = self.has_arrived.q.val();
        self.colors.write_address.next =
            self.tail.q.val() - bit_cast::<10, 2>(self.places_back.q.val());
        self.colors.write_data.next = self.color.q.val();
        if self.has_arrived.q.val() && (self.places_back.q.val() == 0) {
            self.tail.d.next = (self.tail.q.val() + 1) & self.place_mask.val();
        }
        self.waiting.d.next = (self.tail.q.val() - self.head.q.val()) & self.place_mask.val();
        self.arrivals.ready.next = self.waiting.q.val() < self.most_waiting.val();
        self.has_writes.next = self.waiting.q.val().any();

        self.next_head.next = self.head.q.val();
        if self.oldest.ready.val() {
            self.next_head.next = (self.head.q.val() + 1) & self.place_mask.val();
        }
        self.head.d.next = self.next_head.val();
        self.has_oldest.d.next =
            (self.next_head.val() != self.tail.q.val()) && !self.searches.val();
        self.headers.read_enable.next = true;
        self.colors.read_enable.next = true;
        self.has_looked.d.next = self.searches.val() && (self.cursor.q.val() != self.tail.q.val());
        if self.searches.val() {
            // The colour is read a clock after its header, so that it comes with the match.
            self.headers.read_address.next = self.cursor.q.val();
            self.colors.read_address.next = self.cursor.q.val() - 1;
            if self.cursor.q.val() != self.tail.q.val() {
                self.cursor.d.next = (self.cursor.q.val() + 1) & self.place_mask.val();
            }
        } else {
            self.headers.read_address.next = self.next_head.val();
            self.colors.read_address.next = self.next_head.val();
            self.cursor.d.next = self.next_head.val();
        }
        self.is_match.d.next = self.has_looked.q.val()
            && (self.headers.read_data.val().get_bits::<22>(1) == self.sought.val());
        self.has_match.next = self.is_match.q.val();
        self.is_searched.next = self.searches.val()
            && (self.cursor.q.val() == self.tail.q.val())
            && !self.has_looked.q.val();
        if self.reset.val() {
            self.tail.d.next = 0.into();
            self.head.d.next = 0.into();
            self.has_oldest.d.next = false;
        }
        self.oldest.valid.next = self.has_oldest.q.val();
        self.oldest_follows.next = self.headers.read_data.val().get_bit(0);
        self.oldest.address.next = self.headers.read_data.val().get_bits::<22>(1);
        self.oldest.color.next = self.colors.read_data.val();
    }
}
