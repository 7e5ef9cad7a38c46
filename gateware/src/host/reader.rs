//! Commands 2E and 3E. A host does not wait for its pixels, so they are fetched ahead.

use super::opcodes::Command;
use super::packer::Packer;
use super::parser::ParsedIn;
use super::registers::StateIn;
use crate::primitives::{MemoryKind, Ram, Setting, bundle, constant, mask};
use crate::stream::AnswersIn;
use rust_hdl::prelude::*;
use tftgen_constraints::internal::{HostPlan, ReadBackPlan, StoreMemory, StorePlan};

bundle! {
    /// Between the cursor, which makes the read-backs, and the reader, which keeps their answers.
    AheadOut("AheadOut") -> AheadIn("AheadIn") {
        /// Pulses as a read-back is sent to the store.
        asks: Bit,
        /// With `asks`: its place is off the screen, and reads as black.
        is_blank: Bit,
    } back {
        /// Another read-back may follow. This is two clocks late.
        has_room: Bit,
        /// Pulses when the host has read a whole pixel.
        passes: Bit,
    }
}

/// A ring buffer with a slot for each read-back. A command skips the slots that the host has not read.
///
/// The first few pixels ahead of the host are urgent, and are asked for at once. For a host that has
/// paused, the rest of the ring is filled one by one in the store's spare time, so that it can then
/// read faster. Other hosts are spared that, as it would hold up their next command's first pixel.
#[derive(LogicBlock, Default)]
pub struct Reader {
    /// The FPGA's own reset, in which the frame store may drop read-backs.
    pub reset: Signal<In, Bit>,
    /// The host's latest write, which counts with its `advance`.
    pub parsed: ParsedIn,
    /// The controller's registers, as they are now.
    pub state: StateIn,
    /// Hears of each read-back, and says when there is room for another.
    pub ahead: AheadIn,
    /// The store's answers to them.
    pub read_back_data: AnswersIn,
    /// High while a further read-back would keep nothing waiting.
    pub store_has_spare_time: Signal<In, Bit>,
    /// What the host's next read gives. It is zero outside a read of pixels.
    pub reply: Signal<Out, Bits<16>>,
    colors: Ram<Bits<16>, 6>,
    blanks: Ram<Bits<1>, 6>,
    /// Counts of slots, to twice the ring's size.
    asked: DFF<Bits<6>>,
    answered: DFF<Bits<6>>,
    taken: DFF<Bits<6>>,
    count_mask: Setting<Bits<6>>,
    slots: Setting<Bits<6>>,
    urgent_pixels: Setting<Bits<6>>,
    /// The bits that are set in a count of `urgent_pixels` or more.
    surplus_mask: Setting<Bits<6>>,
    unread: Signal<Local, Bits<6>>,
    is_urgent: Signal<Local, Bit>,
    /// The read-backs on their way to the store, which `store_has_spare_time` does not know of yet.
    on_the_way: DFF<Bits<4>>,
    /// The clocks since the host's last read. At 256 it has paused, and they stay until a command.
    quiet_clocks: DFF<Bits<9>>,
    has_paused: Signal<Local, Bit>,
    has_room: DFF<Bit>,
    packer: Packer,
}

impl Reader {
    pub fn new(plan: &HostPlan, read_back: &ReadBackPlan, store: &StorePlan) -> Self {
        let slots = read_back.pixels_ahead;
        let kind = match store.memory {
            StoreMemory::BlockRam => MemoryKind::Logic,
            _ => MemoryKind::BlockRam,
        };
        Self {
            colors: Ram::of_kind(kind, slots, store.depth.bits()),
            blanks: Ram::of_kind(kind, slots, 1),
            count_mask: mask(2 * slots - 1),
            slots: constant(slots),
            urgent_pixels: constant(read_back.urgent_pixels),
            surplus_mask: constant(2 * slots - read_back.urgent_pixels),
            packer: Packer::new(plan, store.depth),
            ..Self::default()
        }
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        self.blanks.write_enable.next = self.ahead.asks.val();
        self.blanks.write_address.next = self.asked.q.val();
        self.blanks.write_data.next = self.ahead.is_blank.val().into();
        if self.ahead.asks.val() {
            self.asked.d.next = (self.asked.q.val() + 1) & self.count_mask.val();
        }
        self.colors.write_enable.next = self.read_back_data.valid.val();
        self.colors.write_address.next = self.answered.q.val();
        self.colors.write_data.next = self.read_back_data.color.val();
        // An answer that nobody waits for is from before a reset.
        if self.read_back_data.valid.val() && (self.answered.q.val() != self.asked.q.val()) {
            self.answered.d.next = (self.answered.q.val() + 1) & self.count_mask.val();
        }
        if self.packer.takes.val() {
            self.taken.d.next = (self.taken.q.val() + 1) & self.count_mask.val();
        }
        if self.parsed.starts.val() {
            self.taken.d.next = self.asked.q.val();
        }
        if self.reset.val() {
            self.asked.d.next = 0.into();
            self.answered.d.next = 0.into();
        }
        self.on_the_way.d.next =
            (self.on_the_way.q.val() << 1) | bit_cast::<4, 1>(self.ahead.asks.val().into());
        self.has_paused.next = self.quiet_clocks.q.val().get_bit(8);
        if self.parsed.starts.val() || (self.parsed.was_read.val() && !self.has_paused.val()) {
            self.quiet_clocks.d.next = 0.into();
        } else if !self.has_paused.val() {
            self.quiet_clocks.d.next = self.quiet_clocks.q.val() + 1;
        }
        // The count is negative when a host that reads too fast has overtaken the read-backs.
        self.unread.next = self.asked.q.val() - self.taken.q.val();
        self.is_urgent.next = !(self.unread.val() & self.surplus_mask.val()).any()
            || (self.unread.val() & self.slots.val()).any();
        self.has_room.d.next = (self.taken.q.val() != (self.asked.q.val() ^ self.slots.val()))
            && (self.answered.q.val()
                != ((self.asked.q.val() - self.urgent_pixels.val()) & self.count_mask.val()))
            && (self.is_urgent.val()
                || (self.has_paused.val()
                    && self.store_has_spare_time.val()
                    && !self.on_the_way.q.val().any()));
        self.ahead.has_room.next = self.has_room.q.val();

        self.colors.read_enable.next = true;
        self.colors.read_address.next = self.taken.q.val();
        self.blanks.read_enable.next = true;
        self.blanks.read_address.next = self.taken.q.val();
        self.packer.stored.next = self.colors.read_data.val();
        if self.blanks.read_data.val().any() {
            self.packer.stored.next = 0.into();
        }
        StateIn::link(&mut self.state, &mut self.packer.state);
        self.packer.is_on.next = (self.parsed.command.val() == Command::ReadStart)
            || (self.parsed.command.val() == Command::ReadContinue);
        self.packer.starts.next = self.parsed.is_new.val();
        self.packer.was_read.next = self.parsed.was_read.val();
        self.ahead.passes.next = self.packer.passes.val();
        self.reply.next = self.packer.reply.val();
    }
}
