//! The colours that text is written in.

use super::action::{Action, ActionIn};
use super::parameters::NumbersIn;
use crate::primitives::Setting;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Style {
    foreground: Bits<4>,
    background: Bits<4>,
    is_bold: Bit,
    is_reversed: Bit,
}

/// What the next parameter is. 38 and 48 take others with them.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Expected {
    Attribute,
    ColorForm,
    ColorNumber,
    Red,
    Green,
    Blue,
}

/// Applies each control sequence's parameters to a draft of the style, and keeps the draft if the
/// sequence turns out to end in `m`.
#[derive(LogicBlock, Default)]
pub struct Pen {
    /// The action to carry out, from when it `starts`.
    pub actions: ActionIn,
    /// The parameters of a control sequence, before its action.
    pub numbers: NumbersIn,
    /// The text's palette entry, after bold and reverse. It changes after an action starts.
    pub foreground: Signal<Out, Bits<4>>,
    /// The background's palette entry, likewise.
    pub background: Signal<Out, Bits<4>>,
    plain: Setting<Style>,
    style: DFF<Style>,
    saved: DFF<Style>,
    draft: DFF<Style>,
    expected: DFF<Expected>,
    colors_background: DFF<Bit>,
    text_color: Signal<Local, Bits<4>>,
}

impl Pen {
    /// It starts light grey on black.
    pub fn new() -> Self {
        let plain = Style { foreground: 7.into(), ..Style::default() };
        Self { plain: Setting::new(plain), ..Self::default() }
    }
}

impl Logic for Pen {
    #[hdl_gen]
    fn update(&mut self) {
        if self.numbers.valid.val() {
            self.expected.d.next = Expected::Attribute;
            if self.expected.q.val() == Expected::Red {
                self.expected.d.next = Expected::Green;
            } else if self.expected.q.val() == Expected::Green {
                self.expected.d.next = Expected::Blue;
            } else if self.expected.q.val() == Expected::Blue {
                self.expected.d.next = Expected::Attribute;
            } else if self.expected.q.val() == Expected::ColorNumber {
                if self.numbers.value.val().get_bits::<4>(4) == 0 {
                    if self.colors_background.q.val() {
                        self.draft.d.next.background = self.numbers.value.val().get_bits::<4>(0);
                    } else {
                        self.draft.d.next.foreground = self.numbers.value.val().get_bits::<4>(0);
                    }
                }
            } else if (self.expected.q.val() == Expected::ColorForm)
                && (self.numbers.value.val() == 2)
            {
                self.expected.d.next = Expected::Red;
            } else if (self.expected.q.val() == Expected::ColorForm)
                && (self.numbers.value.val() == 5)
            {
                self.expected.d.next = Expected::ColorNumber;
            } else {
                if !self.numbers.units.val().get_bit(3) {
                    match self.numbers.tens.val().index() {
                        3 => self.draft.d.next.foreground = self.numbers.units.val(),
                        4 => self.draft.d.next.background = self.numbers.units.val(),
                        9 => self.draft.d.next.foreground = self.numbers.units.val() | 8,
                        10 => self.draft.d.next.background = self.numbers.units.val() | 8,
                        _ => {}
                    }
                }
                self.colors_background.d.next = self.numbers.value.val() == 48;
                match self.numbers.value.val().index() {
                    0 => self.draft.d.next = self.plain.val(),
                    1 => self.draft.d.next.is_bold = true,
                    2 => self.draft.d.next.is_bold = false,
                    7 => self.draft.d.next.is_reversed = true,
                    21 => self.draft.d.next.is_bold = false,
                    22 => self.draft.d.next.is_bold = false,
                    27 => self.draft.d.next.is_reversed = false,
                    38 => self.expected.d.next = Expected::ColorForm,
                    39 => self.draft.d.next.foreground = self.plain.val().foreground,
                    48 => self.expected.d.next = Expected::ColorForm,
                    49 => self.draft.d.next.background = self.plain.val().background,
                    _ => {}
                }
            }
        }
        if self.numbers.begins.val() {
            self.draft.d.next = self.style.q.val();
            self.expected.d.next = Expected::Attribute;
        }

        if self.actions.starts.val() {
            match self.actions.action.val() {
                Action::SetPen => self.style.d.next = self.draft.q.val(),
                Action::Save => self.saved.d.next = self.style.q.val(),
                Action::Restore => self.style.d.next = self.saved.q.val(),
                Action::Reset => {
                    self.style.d.next = self.plain.val();
                    self.saved.d.next = self.plain.val();
                }
                _ => {}
            }
        }

        self.text_color.next = self.style.q.val().foreground;
        if self.style.q.val().is_bold {
            self.text_color.next = self.text_color.val() | 8;
        }
        self.foreground.next = self.text_color.val();
        self.background.next = self.style.q.val().background;
        if self.style.q.val().is_reversed {
            self.foreground.next = self.style.q.val().background;
            self.background.next = self.text_color.val();
        }
    }
}
