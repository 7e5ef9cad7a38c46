//! Finds where escape sequences begin and end, as a DEC terminal does.

use super::action::{Action, ActionOut, ActionTable, Ending};
use super::classifier::{Classifier, Kind, State};
use super::parameters::{NumbersOut, Parameters};
use rust_hdl::prelude::*;

/// Takes five clocks from a character to its action. ESC, CAN and SUB end any sequence.
#[derive(LogicBlock, Default)]
pub struct EscapeParser {
    /// Its end starts an [`Action::Reset`].
    pub reset: Signal<In, Bit>,
    /// Pulses with each `code`, which holds until its action is done.
    pub has_code: Signal<In, Bit>,
    /// ASCII, or the number of a glyph.
    pub code: Signal<In, Bits<8>>,
    /// One action for each `code`, five clocks after it.
    pub actions: ActionOut,
    /// The parameters of a control sequence, before its action.
    pub numbers: NumbersOut,
    /// A pulse that moves up a bit each clock: change state, read numbers, look up, settle, act.
    step: DFF<Bits<5>>,
    classifier: Classifier,
    state: DFF<State>,
    ending: DFF<Ending>,
    reads_numbers: DFF<Bit>,
    opens_csi: DFF<Bit>,
    parameters: Parameters,
    action_table: ActionTable,
    action: DFF<Action>,
    first: DFF<Bits<8>>,
    second: DFF<Bits<8>>,
    has_second: DFF<Bit>,
}

impl Logic for EscapeParser {
    #[hdl_gen]
    fn update(&mut self) {
        self.step.d.next =
            (self.step.q.val() << 1) | (bit_cast::<5, 1>(self.has_code.val().into()) & 1);
        self.classifier.code.next = self.code.val();

        self.opens_csi.d.next = false;
        self.reads_numbers.d.next = false;
        if self.step.q.val().get_bit(0) {
            self.ending.d.next = Ending::Nothing;
            if self.classifier.kind.val() == Kind::Escape {
                self.state.d.next = State::Escape;
            } else if self.classifier.kind.val() == Kind::Cancel {
                self.state.d.next = State::Text;
            } else if self.state.q.val() == State::Osc {
                if self.classifier.kind.val() == Kind::Bell {
                    self.state.d.next = State::Text;
                }
            } else if self.state.q.val() == State::OtherString {
                self.state.d.next = State::OtherString;
            } else if (self.classifier.kind.val() == Kind::Control)
                || (self.classifier.kind.val() == Kind::Bell)
            {
                // A control acts at once, and the sequence around it goes on.
                self.ending.d.next = Ending::Control;
            } else if self.state.q.val() == State::Text {
                self.ending.d.next = Ending::Text;
            } else if (self.state.q.val() == State::Escape)
                || (self.state.q.val() == State::G0)
                || (self.state.q.val() == State::G1)
                || (self.state.q.val() == State::UnknownEscape)
            {
                self.state.d.next = State::Text;
                if self.classifier.kind.val() == Kind::Intermediate {
                    match self.code.val().get_bits::<4>(0).index() {
                        8 => self.state.d.next = State::G0, // (
                        9 => self.state.d.next = State::G1, // )
                        _ => self.state.d.next = State::UnknownEscape,
                    }
                } else if self.state.q.val() == State::G0 {
                    self.ending.d.next = Ending::G0;
                } else if self.state.q.val() == State::G1 {
                    self.ending.d.next = Ending::G1;
                } else if self.state.q.val() == State::Escape {
                    self.ending.d.next = Ending::Escape;
                    self.state.d.next = self.classifier.after_escape.val();
                    self.opens_csi.d.next = self.classifier.after_escape.val() == State::CsiStart;
                }
            } else {
                self.reads_numbers.d.next = true;
                if self.classifier.kind.val() == Kind::Letter {
                    self.state.d.next = State::Text;
                    match self.state.q.val() {
                        State::CsiStart => self.ending.d.next = Ending::Csi,
                        State::Csi => self.ending.d.next = Ending::Csi,
                        State::PrivateCsi => self.ending.d.next = Ending::PrivateCsi,
                        State::ColonCsi => self.ending.d.next = Ending::ColonCsi,
                        _ => {}
                    }
                } else if (self.classifier.kind.val() == Kind::Digit)
                    || (self.classifier.kind.val() == Kind::Semicolon)
                {
                    if self.state.q.val() == State::CsiStart {
                        self.state.d.next = State::Csi;
                    }
                } else if (self.classifier.kind.val() == Kind::QuestionMark)
                    && (self.state.q.val() == State::CsiStart)
                {
                    self.state.d.next = State::PrivateCsi;
                } else if (self.classifier.kind.val() == Kind::Colon)
                    && ((self.state.q.val() == State::Csi)
                        || (self.state.q.val() == State::ColonCsi))
                {
                    self.state.d.next = State::ColonCsi;
                } else {
                    self.state.d.next = State::UnknownCsi;
                }
            }
        }

        self.parameters.begins.next = self.opens_csi.q.val();
        self.parameters.is_marked_private.next = self.state.q.val() == State::PrivateCsi;
        self.parameters.digit.next = self.code.val().get_bits::<4>(0);
        self.parameters.has_digit.next =
            self.reads_numbers.q.val() && (self.classifier.kind.val() == Kind::Digit);
        self.parameters.has_colon.next =
            self.reads_numbers.q.val() && (self.classifier.kind.val() == Kind::Colon);
        self.parameters.ends.next = self.reads_numbers.q.val()
            && ((self.classifier.kind.val() == Kind::Semicolon)
                || (self.classifier.kind.val() == Kind::Letter));
        NumbersOut::link(&mut self.numbers, &mut self.parameters.numbers);

        self.action_table.ending.next = self.ending.q.val();
        self.action_table.code.next = self.code.val();
        self.action_table.selector.next = self.parameters.first.val();
        if self.step.q.val().get_bit(2) {
            self.action.d.next = self.action_table.action.val();
        }
        self.first.d.next = 0.into();
        if self.parameters.first.val().any() {
            self.first.d.next = self.parameters.first.val() - 1;
        }
        self.has_second.d.next = self.parameters.second.val().any();
        self.second.d.next = 0.into();
        if self.parameters.second.val().any() {
            self.second.d.next = self.parameters.second.val() - 1;
        }

        if self.reset.val() {
            self.state.d.next = State::Text;
            self.ending.d.next = Ending::Reset;
            self.step.d.next = 0b0_0100.into();
        }
        self.actions.starts.next = self.step.q.val().get_bit(4);
        self.actions.action.next = self.action.q.val();
        self.actions.code.next = self.code.val();
        self.actions.first.next = self.first.q.val();
        self.actions.second.next = self.second.q.val();
        self.actions.has_second.next = self.has_second.q.val();
    }
}
