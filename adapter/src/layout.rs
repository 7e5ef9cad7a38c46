//! Everything that is on the board, and a placer that finds room for one more thing.

use crate::part::{Hole, Part};
use crate::shape::{Point, Rect, point};
use anyhow::{Context, Result};
use tftgen_files::board::HeaderPin;

/// The two inner layers are planes of these nets.
pub const GROUND: &str = "GND";
pub const SUPPLY: &str = "+3V3";

/// The rules of a cheap board house.
pub const CLEARANCE_MM: f64 = 0.127;
pub const VIA_MM: f64 = 0.55;
pub const VIA_DRILL_MM: f64 = 0.3;
/// A screw's head or a spacer covers this much round its hole's centre.
pub const SCREW_RADIUS_MM: f64 = 2.3;

pub const TEXT_MM: f64 = 1.0;

#[derive(Clone, Debug)]
pub struct Track {
    pub net: String,
    pub is_on_back: bool,
    pub width_mm: f64,
    pub path: Vec<Point>,
}

impl Track {
    pub fn length_mm(&self) -> f64 {
        self.path.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
    }
}

/// A place on a net.
#[derive(Clone, Debug)]
pub struct Spot {
    pub net: String,
    pub at: Point,
}

/// Printed text.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub centre: Point,
    pub is_on_back: bool,
}

impl Label {
    /// The room that `text` takes at most, round the origin.
    pub fn room_for(text: &str) -> Rect {
        let width = |letter: char| match letter {
            'M' | 'W' | 'm' | 'w' | '+' | '-' | '=' | '<' | '>' | '@' | '%' | '&' => 1.3,
            ' '..='~' => 1.0,
            _ => 1.6,
        };
        let half = point(text.chars().map(width).sum::<f64>() / 2.0 + 0.1, 0.8) * TEXT_MM;
        Rect { centre: Point::default(), half }
    }

    pub fn area(&self) -> Rect {
        Self::room_for(&self.text).moved(self.centre)
    }
}

/// A net that needs a pin of the FPGA.
#[derive(Clone, Debug)]
pub struct Signal {
    pub net: String,
    /// The pins that it may have. The router leaves one.
    pub pins: Vec<HeaderPin>,
    /// The most track that it may have.
    pub most_mm: Option<f64>,
}

#[derive(Default)]
pub struct Layout {
    pub outline: Rect,
    /// The FPGA board, underneath. No pin may stick out above it.
    pub carrier: Rect,
    pub holes: Vec<Hole>,
    pub parts: Vec<Part>,
    pub labels: Vec<Label>,
    pub tracks: Vec<Track>,
    pub vias: Vec<Spot>,
    /// Where the router may not go.
    pub keep_outs: Vec<Rect>,
    /// Where the router meets the tracks of a fixed block.
    pub ports: Vec<Spot>,
    /// Where the placer puts no part, so that tracks have room.
    pub channels: Vec<Rect>,
    pub signals: Vec<Signal>,
    /// The nets that carry a supply's current, on wider tracks.
    pub power_nets: Vec<String>,
    /// The schematic's heading for the parts that are added next.
    pub section: &'static str,
}

impl Layout {
    pub fn put(&mut self, mut part: Part, at: Point) -> &Part {
        if part.reference.is_empty() {
            let is_free = |name: &String| self.parts.iter().all(|other| other.reference != *name);
            let names = (1..=self.parts.len() + 1).map(|number| format!("{}{number}", part.prefix));
            part.reference = names.into_iter().find(is_free).unwrap_or_default();
        }
        self.parts.push(Part { at, section: self.section, ..part });
        &self.parts[self.parts.len() - 1]
    }

    /// Puts a part in the free place that is nearest to `target`.
    pub fn put_near(&mut self, part: Part, target: Point) -> Result<&Part> {
        let at = self.room_for(&part, part.courtyard.turned(part.quarter_turns), target)?;
        Ok(self.put(part, at))
    }

    /// Where `part` can go, if it needs `room` round its origin.
    pub fn room_for(&self, part: &Part, room: Rect, target: Point) -> Result<Point> {
        let mut barred = [&self.channels[..], &self.keep_outs].concat();
        barred.extend(part.pads.iter().any(|pad| pad.drill.is_some()).then_some(self.carrier));
        self.free_place(room, target, &barred).with_context(|| {
            format!(
                "the adapter has no room for its {} ({})",
                part.value,
                self.section.to_lowercase()
            )
        })
    }

    /// Prints `text` in the free place that is nearest to `target`, if there is one.
    pub fn print_near(&mut self, text: &str, target: Point) {
        if let Some(centre) = self.free_place(Label::room_for(text), target, &[]) {
            self.labels.push(Label { text: text.to_owned(), centre, is_on_back: false });
        }
    }

    /// What parts, print and screws take of the front.
    pub fn taken(&self) -> Vec<Rect> {
        let parts = self.parts.iter().flat_map(|part| {
            let mark = part.mark.map(|centre| Rect { centre, half: point(0.2, 0.2) });
            let pegs = part.pegs.iter().map(|peg| Rect { centre: peg.at, half: point(0.5, 0.5) });
            let body = (!part.is_on_back).then_some(part.courtyard);
            body.into_iter().chain(mark).chain(pegs).map(|own| part.area_of(own))
        });
        let labels = self.labels.iter().filter(|label| !label.is_on_back).map(Label::area);
        let screw = |hole: &Hole| Rect::between(hole.at, hole.at).grown(SCREW_RADIUS_MM);
        parts.chain(labels).chain(self.holes.iter().map(screw)).collect()
    }

    fn free_place(&self, room: Rect, target: Point, barred: &[Rect]) -> Option<Point> {
        let barred = [&self.taken(), barred].concat();
        let is_free = |at: &Point| {
            let room = room.moved(*at).grown(0.15);
            self.outline.grown(-0.8).contains(room)
                && !barred.iter().any(|area| area.overlaps(room))
        };
        let target = point((target.x * 10.0).round(), (target.y * 10.0).round()) * 0.1;
        [(0.2, 8.0), (1.0, 80.0)]
            .into_iter()
            .find_map(|(step, reach)| target.surroundings(step, reach).into_iter().find(is_free))
    }

    /// Every net that has a pad, in the order of their names.
    pub fn nets(&self) -> Vec<&str> {
        let pads = self.parts.iter().flat_map(|part| &part.pads);
        let mut nets: Vec<&str> = pads.map(|pad| &*pad.net).filter(|net| !net.is_empty()).collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }

    pub fn length_mm(&self, net: &str) -> f64 {
        self.tracks.iter().filter(|track| track.net == net).map(Track::length_mm).sum()
    }
}
