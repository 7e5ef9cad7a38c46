//! What each character means to the escape parser.

use rust_hdl::prelude::*;

/// Where in a sequence the parser is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum State {
    Text,
    Escape,
    /// After `ESC` and a `(`, a `)` or another intermediate.
    G0,
    G1,
    UnknownEscape,
    CsiStart,
    Csi,
    PrivateCsi,
    ColonCsi,
    UnknownCsi,
    /// A string that BEL ends too.
    Osc,
    /// DCS, SOS, PM, APC, or a title for `screen`.
    OtherString,
}

/// The part that a character can play in a sequence.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Kind {
    Control,
    Bell,
    Cancel,
    Escape,
    Intermediate,
    Digit,
    Colon,
    Semicolon,
    QuestionMark,
    OtherMark,
    /// Everything from `@` on.
    Letter,
}

/// Its outputs follow `code` by a clock.
#[derive(LogicBlock, Default)]
pub struct Classifier {
    /// The character.
    pub code: Signal<In, Bits<8>>,
    /// The part that it can play, a clock later.
    pub kind: Signal<Out, Kind>,
    /// Where the character leads, straight after ESC.
    pub after_escape: Signal<Out, State>,
    found: DFF<Kind>,
    opened: DFF<State>,
}

impl Logic for Classifier {
    #[hdl_gen]
    fn update(&mut self) {
        match self.code.val().get_bits::<4>(4).index() {
            0 => self.found.d.next = Kind::Control,
            1 => self.found.d.next = Kind::Control,
            2 => self.found.d.next = Kind::Intermediate,
            3 => self.found.d.next = Kind::Digit,
            _ => self.found.d.next = Kind::Letter,
        }
        self.opened.d.next = State::Text;
        match self.code.val().index() {
            7 => self.found.d.next = Kind::Bell,
            24 => self.found.d.next = Kind::Cancel, // CAN
            26 => self.found.d.next = Kind::Cancel, // SUB
            27 => self.found.d.next = Kind::Escape,
            58 => self.found.d.next = Kind::Colon,
            59 => self.found.d.next = Kind::Semicolon,
            60 => self.found.d.next = Kind::OtherMark, // <
            61 => self.found.d.next = Kind::OtherMark, // =
            62 => self.found.d.next = Kind::OtherMark, // >
            63 => self.found.d.next = Kind::QuestionMark,
            80 => self.opened.d.next = State::OtherString, // P
            88 => self.opened.d.next = State::OtherString, // X
            91 => self.opened.d.next = State::CsiStart,    // [
            93 => self.opened.d.next = State::Osc,         // ]
            94 => self.opened.d.next = State::OtherString, // ^
            95 => self.opened.d.next = State::OtherString, // _
            107 => self.opened.d.next = State::OtherString, // k
            _ => {}
        }
        self.kind.next = self.found.q.val();
        self.after_escape.next = self.opened.q.val();
    }
}
