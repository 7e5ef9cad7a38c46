//! Finds the display timings in a device tree, as Linux and Zephyr lay them out.

use super::device_tree::{Node, Tree};
use super::{Candidate, Mode, ModeAxis, expression};
use crate::choices::{Level, SampleEdge};
use crate::error::{Error, Result, suggestion};
use crate::input::text::{TextFile, excerpt};
use crate::panel::Figure;

/// Overlays name properties in these nodes without setting them.
const BOOKKEEPING: [&str; 4] = ["__overrides__", "__fixups__", "__local_fixups__", "__symbols__"];
const MOST_TIMINGS: usize = 1000;
const PROPERTIES: [&str; 13] = [
    "clock-frequency",
    "hactive",
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vactive",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
    "hsync-active",
    "vsync-active",
    "de-active",
    "pixelclk-active",
];

pub(super) fn candidates(file: &TextFile, tree: &Tree) -> Vec<Candidate> {
    let mut timings: Vec<TimingNode> = (0..tree.nodes.len())
        .map(|index| TimingNode { file, tree, index })
        .filter(TimingNode::is_timing)
        .take(MOST_TIMINGS)
        .collect();
    // An overlay's optional fragments change a few properties of a timing, and are none themselves.
    if timings.iter().any(TimingNode::is_whole) {
        timings.retain(|timing| {
            timing.is_whole() || !timing.lineage().any(|node| node.name == "__dormant__")
        });
    }
    let candidate = |timing: &TimingNode| {
        let node = timing.node();
        let name = if node.name.is_empty() { "timing" } else { node.name };
        let names = node.labels.iter().take(8).chain([&name]).map(|name| excerpt(name)).collect();
        Candidate { names, is_native: timing.is_native(), mode: timing.mode() }
    };
    timings.iter().map(candidate).collect()
}

struct TimingNode<'a> {
    file: &'a TextFile,
    tree: &'a Tree<'a>,
    index: usize,
}

impl TimingNode<'_> {
    fn node(&self) -> &Node<'_> {
        &self.tree.nodes[self.index]
    }

    /// This node, its parent, and so on.
    fn lineage(&self) -> impl Iterator<Item = &Node<'_>> {
        let indexes = std::iter::successors(Some(self.index), |&i| {
            (i > 0).then(|| self.tree.nodes[i].parent)
        });
        indexes.take(2 * crate::input::limits::NESTING).map(|index| &self.tree.nodes[index])
    }

    fn is_timing(&self) -> bool {
        PROPERTIES[1..9].iter().any(|name| self.node().properties.contains_key(*name))
            && !self.lineage().any(|node| node.is_deleted || BOOKKEEPING.contains(&node.name))
    }

    fn is_whole(&self) -> bool {
        ["hsync-len", "vsync-len", "hback-porch"]
            .iter()
            .all(|name| self.node().properties.contains_key(*name))
    }

    /// Whether the parent's `native-mode` names it: by label, by path or, decompiled, by phandle.
    fn is_native(&self) -> bool {
        let node = self.node();
        let Some(native) = self.tree.nodes[node.parent].properties.get("native-mode") else {
            return false;
        };
        let phandle =
            ["phandle", "linux,phandle"].iter().find_map(|name| self.cells(node, name).ok()?);
        let is_path = |token: &str| {
            token.starts_with("&{")
                && token.trim_end_matches('}').rsplit('/').next() == Some(node.name)
        };
        native
            .value
            .iter()
            .any(|token| self.tree.labelled(token) == Some(self.index) || is_path(token))
            || (phandle.is_some()
                && phandle == expression::cells(&native.value, &self.tree.macros).ok())
    }

    fn error(&self, at: &str, problem: String) -> Error {
        self.file.error_at(if at.is_empty() { 0..0 } else { self.file.span_of(at) }, problem)
    }

    fn cells(&self, node: &Node, name: &str) -> Result<Option<Vec<u32>>> {
        let Some(property) = node.properties.get(name) else { return Ok(None) };
        match expression::cells(&property.value, &self.tree.macros) {
            Ok(cells) if matches!(cells.len(), 1 | 3) => Ok(Some(cells)),
            Ok(cells) => Err(self.error(
                property.name,
                format!("`{name}` has {} cells; give one, or <min typ max>", cells.len()),
            )),
            Err(problem) => Err(self.error(property.name, format!("`{name}`: {problem}"))),
        }
    }

    fn figure(&self, node: &Node, name: &str) -> Result<Option<Figure<u32>>> {
        Ok(match self.cells(node, name)?.as_deref() {
            // A porch that shrinks as its pulse grows is sometimes written from the top down.
            Some(&[first, typ, last]) if (first.min(last)..=first.max(last)).contains(&typ) => {
                Some(Figure {
                    min: Some(first.min(last)),
                    typ: Some(typ),
                    max: Some(first.max(last)),
                })
            }
            Some(&[min, typ, max]) => {
                let problem = format!(
                    "`{name}` is <{min} {typ} {max}>, which is not in the order <min typ max>"
                );
                return Err(self.error(node.properties[name].name, problem));
            }
            cells => cells.map(|cells| Figure { typ: cells.first().copied(), ..Figure::default() }),
        })
    }

    /// `name` of this node, or else `fallback` of this node or its parent, where Zephyr has it.
    fn inherited(&self, name: &str, fallback: &str) -> Result<Option<Figure<u32>>> {
        let places = [(self.node(), name)]
            .into_iter()
            .chain(self.lineage().take(2).map(|node| (node, fallback)));
        places.map(|(node, name)| self.figure(node, name)).find_map(Result::transpose).transpose()
    }

    fn need(&self, name: &str, fallback: &str) -> Result<Figure<u32>> {
        let missing = format!("timing `{}` has no `{name}`", excerpt(self.node().name));
        self.inherited(name, fallback)?.ok_or_else(|| self.error(self.node().name, missing))
    }

    fn level(&self, name: &str) -> Result<Option<Level>> {
        match self.cells(self.node(), name)?.as_deref() {
            None => Ok(None),
            Some(&[level @ (0 | 1)]) => Ok(Some(Level::from(level == 1))),
            Some(cells) => Err(self.error(
                self.node().properties[name].name,
                format!("`{name}` is {cells:?}; it must be 0 or 1"),
            )),
        }
    }

    fn axis(&self, letter: char, size: &str) -> Result<ModeAxis> {
        let figure = |name: &str| self.need(&format!("{letter}{name}"), &format!("{letter}{name}"));
        Ok(ModeAxis {
            active: self.need(&format!("{letter}active"), size)?.typ.unwrap_or(0),
            front: figure("front-porch")?,
            sync: figure("sync-len")?,
            back: figure("back-porch")?,
        })
    }

    fn mode(&self) -> Result<Mode> {
        let mut properties: Vec<_> = self.node().properties.iter().collect();
        properties.sort_by_key(|(name, _)| *name);
        for (name, property) in properties {
            if ["interlaced", "doublescan", "doubleclk"].contains(&name.as_str()) {
                return Err(self.error(
                    property.name,
                    format!("a panel cannot be driven in a mode marked `{name}`"),
                ));
            }
            // Other properties are no concern here, but a misspelt polarity would be lost silently.
            let is_near =
                |known: &&str| name.len() < 20 && strsim::damerau_levenshtein(name, known) == 1;
            if !PROPERTIES.contains(&name.as_str()) && PROPERTIES.iter().any(is_near) {
                return Err(self.error(
                    property.name,
                    format!("unknown property `{name}`; {}", suggestion(name, &PROPERTIES)),
                ));
            }
        }
        // The property names the edge that drives the data, so the panel samples on the other.
        let sample_edge =
            |drives: Level| if drives.is_high() { SampleEdge::Falling } else { SampleEdge::Rising };
        Ok(Mode {
            clock_hz: self.inherited("clock-frequency", "clock-frequency")?,
            horizontal: self.axis('h', "width")?,
            vertical: self.axis('v', "height")?,
            hsync_active: self.level("hsync-active")?,
            vsync_active: self.level("vsync-active")?,
            de_active: self.level("de-active")?,
            sample_edge: self.level("pixelclk-active")?.map(sample_edge),
        })
    }
}
