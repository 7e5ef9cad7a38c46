//! An SVG page that is filled from the top down.

use std::borrow::Cow;
use std::fmt::Write;
use textwrap::{Options, WordSplitter};

pub const ROW: u32 = 22;
pub const MARGIN: u32 = 24;
const WIDTH: u32 = 1120;
const INDENT: u32 = 48;
const TITLE_CHARS: usize = 85;
const PAGE_CHARS: usize = 132;
const ITEM_CHARS: usize = 126;

/// Lines break at spaces only, so that an option such as --host-clock stays whole.
pub fn wrap(text: &str, width_chars: usize) -> Vec<Cow<'_, str>> {
    textwrap::wrap(text, Options::new(width_chars).word_splitter(WordSplitter::NoHyphenation))
}

pub struct Page {
    body: String,
    /// The top of the row being drawn.
    pub y: u32,
}

impl Page {
    pub fn new(title: &str) -> Self {
        let mut page = Self { body: String::new(), y: MARGIN };
        page.wrapped(MARGIN, "title", title, TITLE_CHARS);
        page.y += 6;
        page
    }

    /// Puts text in the present row.
    pub fn text(&mut self, x: u32, class: &str, text: &str) {
        let is_xml = |c: &char| !c.is_control() && !matches!(c, '\u{FFFE}' | '\u{FFFF}');
        let text: String = text.chars().filter(is_xml).collect();
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        if !text.is_empty() {
            let y = self.y + 16;
            let _ = writeln!(self.body, r#"<text x="{x}" y="{y}" class="{class}">{text}</text>"#);
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.y += ROW;
        self.wrapped(MARGIN, "section", text, TITLE_CHARS);
        self.y += 4;
    }

    pub fn paragraph(&mut self, class: &str, text: &str) {
        self.wrapped(MARGIN, class, text, PAGE_CHARS);
    }

    /// An entry of a list, after its number.
    pub fn item(&mut self, label: &str, text: &str) {
        self.text(MARGIN, "", label);
        self.wrapped(MARGIN + INDENT, "", text, ITEM_CHARS);
    }

    /// A grey band behind the rows that come next.
    pub fn shade(&mut self, rows: u32) {
        let (x, y, width, height) = (MARGIN - 8, self.y, WIDTH - 2 * MARGIN + 16, ROW * rows);
        let _ = writeln!(
            self.body,
            r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#f2f2f2"/>"##
        );
    }

    /// A line through the present row, with a dot at each end.
    pub fn line(&mut self, left: u32, right: u32, color: &str, is_dashed: bool) {
        let y = self.y + ROW / 2;
        let dashes = if is_dashed { r#" stroke-dasharray="6 4""# } else { "" };
        let _ = writeln!(
            self.body,
            r#"<path d="M{left} {y}H{right}" stroke="{color}" stroke-width="3"{dashes}/>"#
        );
        for x in [left, right] {
            let _ = writeln!(self.body, r#"<circle cx="{x}" cy="{y}" r="4" fill="{color}"/>"#);
        }
    }

    pub fn finish(self) -> String {
        let (height, body) = (self.y + MARGIN, self.body);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">
<style>
text {{ font-size: 13px; font-family: "DejaVu Sans", Verdana, sans-serif; fill: #1a1a1a }}
.title {{ font-size: 20px; font-weight: bold }}
.section {{ font-size: 17px }}
.heading {{ font-style: italic }}
.name {{ font-weight: bold }}
.warning {{ fill: #b00020 }}
.faint {{ fill: #666 }}
</style>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
{body}</svg>
"##
        )
    }

    fn wrapped(&mut self, x: u32, class: &str, text: &str, width_chars: usize) {
        for line in wrap(text, width_chars) {
            self.text(x, class, &line);
            self.y += ROW;
        }
    }
}
