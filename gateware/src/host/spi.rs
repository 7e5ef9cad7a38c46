//! The four-wire SPI port that a microcontroller writes to.

use super::link::link_ports;
use super::shifter::{Answerer, Shifter};
use crate::cdc::{StrobeFifo, Synchronizer};
use crate::primitives::{Setting, constant, flag, mask};
use rust_hdl::prelude::*;
use tftgen_constraints::HostSignal;
use tftgen_constraints::internal::HostPlan;

/// With no CS, a byte that stays unfinished for this long is dropped.
const TIMEOUT_S: f64 = 2e-3;

/// Straight from and to the pads: the bus has nothing to do with the system clock.
#[derive(LogicInterface, Default)]
pub struct SpiPins {
    /// SCK.
    pub shift_clock: Signal<In, Clock>,
    /// MOSI.
    pub data_in: Signal<In, Bit>,
    /// D/C: low for a command and high for data, at a byte's last bit.
    pub data_command: Signal<In, Bit>,
    /// /CS. While it is high, SCK is ignored and the bits are counted afresh.
    pub chip_select_n: Signal<In, Bit>,
    /// /RESET. While it is low, the controller's registers are reset.
    pub reset_n: Signal<In, Bit>,
    /// MISO, which changes as SCK falls.
    pub answer_out: Signal<Out, Bit>,
    /// High while MISO is driven: while /CS is low, as other devices may share the line.
    pub answer_enable: Signal<Out, Bit>,
    /// The level on MISO, which nothing uses.
    pub answer_in: Signal<In, Bit>,
}

link_ports! {
    /// Shifts on SCK itself, which may be faster than the system clock, and crosses clocks a byte at a
    /// time. Reads cross in the same queue, so none overtakes its command.
    #[derive(LogicBlock, Default)]
    pub struct SpiPort {
        /// The FPGA's pins to the host.
        pub host_pads: SpiPins,
        shifter: Shifter,
        answerer: Answerer,
        fifo: StrobeFifo,
        has_chip_select: Setting<Bit>,
        has_reset: Setting<Bit>,
        is_deselected: Signal<Local, Bit>,
        resetting: Synchronizer<Bit>,
        in_byte: Synchronizer<Bit>,
        waited: DFF<Bits<18>>,
        waited_mask: Setting<Bits<18>>,
        timeout_clocks: Setting<Bits<18>>,
        gives_up: DFF<Bit>,
    }
}

impl SpiPort {
    pub fn new(plan: &HostPlan, system_hz: f64) -> Self {
        let has_chip_select = plan.has(HostSignal::ChipSelect);
        let timeout_clocks = (system_hz * TIMEOUT_S) as u32;
        Self {
            shifter: Shifter::new(has_chip_select, plan.has(HostSignal::Read)),
            answerer: Answerer::new(),
            fifo: StrobeFifo::new(10),
            has_chip_select: flag(has_chip_select),
            has_reset: flag(plan.has(HostSignal::Reset)),
            waited_mask: mask(timeout_clocks),
            timeout_clocks: constant(timeout_clocks),
            ..Self::default()
        }
    }
}

impl Logic for SpiPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_deselected.next = self.has_chip_select.val() && self.host_pads.chip_select_n.val();
        self.resetting.foreign.next = self.has_reset.val() && !self.host_pads.reset_n.val();
        self.link.reset.next = self.resetting.settled.val();

        self.shifter.clock.next = self.host_pads.shift_clock.val();
        self.shifter.clear.next =
            self.is_deselected.val() || self.resetting.settled.val() || self.gives_up.q.val();
        self.shifter.bit_in.next = self.host_pads.data_in.val();
        self.shifter.is_data.next = self.host_pads.data_command.val();

        self.fifo.strobe.next = self.host_pads.shift_clock.val();
        self.fifo.takes.next = self.shifter.has_word.val();
        self.fifo.data_in.next = (bit_cast::<18, 7>(self.shifter.last_bits.val().get_bits::<7>(0))
            << 3)
            | (bit_cast::<18, 1>(self.host_pads.data_in.val().into()) << 2)
            | (bit_cast::<18, 1>(self.host_pads.data_command.val().into()) << 1)
            | bit_cast::<18, 1>(self.shifter.is_write.val().into());
        self.fifo.ready.next = self.link.ready.val();
        self.link.valid.next = self.fifo.valid.val() && self.fifo.data_out.val().get_bit(0);
        self.link.was_read.next =
            self.fifo.valid.val() && !self.fifo.data_out.val().get_bit(0) && self.link.ready.val();
        self.link.is_data.next = self.fifo.data_out.val().get_bit(1);
        self.link.word.next = self.fifo.data_out.val().get_bits::<16>(2);
        self.link.overflow.next = self.fifo.overflow.val();

        self.answerer.clock.next = self.host_pads.shift_clock.val();
        self.answerer.clear.next = self.shifter.clear.val();
        self.answerer.is_in_byte.next = self.shifter.is_in_byte.val();
        self.answerer.follows_command.next = self.shifter.follows_command.val();
        self.answerer.last_bits.next = self.shifter.last_bits.val();
        self.answerer.reply.next = self.link.reply.val().get_bits::<8>(0);
        self.answerer.first_replies.next = self.link.first_replies.val();
        self.host_pads.answer_out.next = self.answerer.bit_out.val();
        self.host_pads.answer_enable.next = !self.is_deselected.val();

        // With no CS and no timeout, one stray edge of SCK would shift every byte after it.
        self.in_byte.foreign.next = self.shifter.is_in_byte.val();
        self.waited.d.next = (self.waited.q.val() + 1) & self.waited_mask.val();
        if self.fifo.valid.val() || !self.in_byte.settled.val() {
            self.waited.d.next = 0.into();
        }
        // A reset drops the edges that SCK had at power-up.
        self.gives_up.d.next = self.reset.val()
            || (!self.has_chip_select.val() && (self.waited.q.val() == self.timeout_clocks.val()));
    }
}
