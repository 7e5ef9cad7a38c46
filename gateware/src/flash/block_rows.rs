//! Holds two rows of BC1 blocks: one is shown, four times over, while the other is filled.

use super::reader::FlashWordsIn;
use crate::primitives::Ram;
use crate::scan::Scan;
use crate::stream::{StreamOut, StreamRegister};
use rust_hdl::prelude::*;

/// Filling runs ahead across the end of a frame, since a request comes too late to begin it.
#[derive(LogicBlock, Default)]
pub struct BlockRows {
    /// While high, both rows are emptied and the frame under way is dropped.
    pub reset: Signal<In, Bit>,
    /// The picture's blocks from the flash, four words each.
    pub words: FlashWordsIn,
    /// The next word must be a picture's first. It is high during a reset too.
    pub wants_picture: Signal<Out, Bit>,
    /// A pulse asks for a frame. It is ignored while one is under way.
    pub frame_request: Signal<In, Bit>,
    /// For each pixel its index, and below that its block's second and first colour.
    pub coded: StreamOut<34>,
    /// One for each word of a block, so that a whole block is read at once.
    memories: [Ram<Bits<16>, 11>; 4],
    /// Walks the words of each row of blocks.
    filler: Scan,
    picture_ended: DFF<Bit>,
    /// The low bit of each tells the half of the memories.
    rows_filled: DFF<Bits<2>>,
    rows_shown: DFF<Bits<2>>,
    has_room: Signal<Local, Bit>,
    has_row: Signal<Local, Bit>,
    written_word: Signal<Local, Bits<4>>,
    scan: Scan,
    /// Which of its block's pixels is read.
    place: StreamRegister<1, 4>,
    indices: Signal<Local, Bits<32>>,
    index_bit: Signal<Local, Bits<5>>,
}

impl BlockRows {
    pub fn new(width_px: u32, height_px: u32) -> Self {
        let (columns, rows) = (width_px.div_ceil(4), height_px.div_ceil(4));
        Self {
            memories: [(); 4].map(|()| Ram::new(2 * columns, 16)),
            filler: Scan::new(4 * columns, rows),
            scan: Scan::new(width_px, height_px),
            ..Self::default()
        }
    }
}

impl Logic for BlockRows {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_room.next = (self.rows_filled.q.val() ^ self.rows_shown.q.val()) != 2;
        self.has_row.next = self.rows_filled.q.val() != self.rows_shown.q.val();

        self.words.ready.next = self.has_room.val();
        self.wants_picture.next = self.picture_ended.q.val();
        self.filler.reset.next = false;
        self.filler.frame_request.next = self.picture_ended.q.val();
        self.filler.color.next = 0.into();
        self.filler.pixels.ready.next = self.words.valid.val() && self.has_room.val();
        self.picture_ended.d.next = self.reset.val();
        if self.filler.moves.val() && self.filler.at_right.val() {
            self.rows_filled.d.next = self.rows_filled.q.val() + 1;
            self.picture_ended.d.next = self.reset.val() || self.filler.at_bottom.val();
        }

        self.scan.frame_request.next = self.frame_request.val() && !self.scan.pixels.valid.val();
        self.scan.color.next = 0.into();
        self.scan.pixels.ready.next = self.coded.ready.val() && self.has_row.val();
        if self.scan.moves.val()
            && self.scan.at_right.val()
            && (self.scan.at_bottom.val() || (self.scan.y.val().get_bits::<2>(0) == 3))
        {
            self.rows_shown.d.next = self.rows_shown.q.val() + 1;
        }
        if self.reset.val() {
            self.rows_filled.d.next = 0.into();
            self.rows_shown.d.next = 0.into();
        }

        self.written_word.next = bit_cast::<4, 1>(self.filler.moves.val().into())
            << self.filler.x.val().get_bits::<2>(0);
        for word in 0..4 {
            self.memories[word].write_enable.next = self.written_word.val().get_bit(word);
            self.memories[word].write_address.next =
                (bit_cast::<11, 10>(self.filler.x.val().get_bits::<10>(2)) << 1)
                    | bit_cast::<11, 2>(self.rows_filled.q.val() & 1);
            self.memories[word].write_data.next = self.words.word.val();
            self.memories[word].read_enable.next = self.coded.ready.val();
            self.memories[word].read_address.next =
                (bit_cast::<11, 10>(self.scan.x.val().get_bits::<10>(2)) << 1)
                    | bit_cast::<11, 2>(self.rows_shown.q.val() & 1);
        }

        self.place.before.valid.next = self.scan.pixels.valid.val() && self.has_row.val();
        self.place.before.frame_start.next = self.scan.pixels.frame_start.val();
        self.place.before.line_end.next = self.scan.pixels.line_end.val();
        self.place.before.data.next = 0.into();
        self.place.result.next = (bit_cast::<4, 2>(self.scan.y.val().get_bits::<2>(0)) << 2)
            | bit_cast::<4, 2>(self.scan.x.val().get_bits::<2>(0));
        self.place.after.ready.next = self.coded.ready.val();
        self.coded.valid.next = self.place.after.valid.val();
        self.coded.frame_start.next = self.place.after.frame_start.val();
        self.coded.line_end.next = self.place.after.line_end.val();
        self.indices.next = (bit_cast::<32, 16>(self.memories[3].read_data.val()) << 16)
            | bit_cast::<32, 16>(self.memories[2].read_data.val());
        self.index_bit.next = bit_cast::<5, 4>(self.place.after.data.val()) << 1;
        self.coded.data.next =
            (bit_cast::<34, 2>(self.indices.val().get_bits::<2>(self.index_bit.val().index()))
                << 32)
                | (bit_cast::<34, 16>(self.memories[1].read_data.val()) << 16)
                | bit_cast::<34, 16>(self.memories[0].read_data.val());
    }
}
