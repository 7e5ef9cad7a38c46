//! Joins pads to the two planes by vias, and the outer layers' ground to the inner one.

use super::obstacles::Obstacle;
use crate::layout::{CLEARANCE_MM, GROUND, Layout, SUPPLY, Spot, Track, VIA_MM};
use crate::part::{Pad, Part};
use crate::shape::{Point, Rect, point};
use anyhow::{Context, Result};

const GAP_MM: f64 = CLEARANCE_MM + 0.01;
/// A via this near to the ideal place serves a second pad too.
const SHARING_MM: f64 = 0.75;
const STITCH_PITCH_MM: f64 = 4.0;

/// Gives each surface pad on a plane's net a short track to a via.
pub fn join_pads(layout: &mut Layout) -> Result<()> {
    let mut obstacles = Obstacle::all(layout);
    for part in layout.parts.iter().filter(|part| !part.is_in_block) {
        let is_on_plane = |pad: &&Pad| pad.drill.is_none() && [GROUND, SUPPLY].contains(&&*pad.net);
        for pad in part.pads.iter().filter(is_on_plane) {
            let (from, target) = (part.place_of(pad.area.centre), ideal_via(part, pad));
            let neighbourhood = Rect::between(from, target).grown(3.5);
            let near: Vec<&Obstacle> =
                obstacles.iter().filter(|it| it.shape.bounds().overlaps(neighbourhood)).collect();
            let track_to = |to: Point| Track {
                net: pad.net.clone(),
                is_on_back: part.is_on_back,
                width_mm: (2.0 * pad.area.half.x.min(pad.area.half.y)).min(0.4),
                path: vec![from, to],
            };
            let shared = (layout.vias.iter().filter(|via| via.net == pad.net).map(|via| via.at))
                .find(|&at| at.distance(target) < SHARING_MM && is_clear(&track_to(at), &near));
            let is_possible =
                |&at: &Point| takes_via(at, &pad.net, &near) && is_clear(&track_to(at), &near);
            let at = (shared
                .or_else(|| target.surroundings(0.1, 2.5).into_iter().find(is_possible)))
            .with_context(|| {
                format!("pad {} of {} has no room for a via", pad.name, part.reference)
            })?;
            obstacles.extend(Obstacle::of_track(&track_to(at)));
            layout.tracks.push(track_to(at));
            if shared.is_none() {
                let via = Spot { net: pad.net.clone(), at };
                obstacles.push(Obstacle::of_via(&via));
                layout.vias.push(via);
            }
        }
    }
    Ok(())
}

/// Under a chip or a connector, where it leaves the way out free for signals. Beyond a small part's end.
fn ideal_via(part: &Part, pad: &Pad) -> Point {
    let Rect { centre, half } = pad.area;
    let is_small = part.pads.len() <= 3;
    let (outwards, half_length) = if is_small || half.x > half.y {
        (point(centre.x.signum(), 0.0), half.x)
    } else {
        (point(0.0, centre.y.signum()), half.y)
    };
    let beyond = outwards * (half_length + VIA_MM / 2.0 + 0.2);
    part.place_of(match (is_small, part.is_on_back) {
        (true, _) => centre + beyond,
        (_, true) => point(centre.x, 0.0),
        _ => centre - beyond,
    })
}

fn takes_via(at: Point, net: &str, obstacles: &[&Obstacle]) -> bool {
    let allows = |it: &&Obstacle| {
        (it.takes_via && it.net == net) || it.shape.distance(at) >= VIA_MM / 2.0 + GAP_MM
    };
    obstacles.iter().all(allows)
}

fn is_clear(track: &Track, obstacles: &[&Obstacle]) -> bool {
    let (from, to) = (track.path[0], track.path[1]);
    let samples = (track.length_mm() / 0.04).ceil().max(1.0);
    let in_the_way = obstacles
        .iter()
        .filter(|it| it.is_on[usize::from(track.is_on_back)] && it.net != track.net);
    in_the_way.into_iter().all(|it| {
        let places =
            (0..=samples as u32).map(|step| from + (to - from) * (f64::from(step) / samples));
        places.into_iter().all(|at| it.shape.distance(at) >= track.width_mm / 2.0 + GAP_MM)
    })
}

/// Adds ground vias wherever the finished board has room, so that no pour floats and returns stay short.
pub fn stitch(layout: &mut Layout) {
    layout.keep_outs.clear();
    let (obstacles, taken) = (Obstacle::all(layout), layout.taken());
    let inside = layout.outline.grown(-1.5);
    let lattice = inside.centre.surroundings(STITCH_PITCH_MM, inside.half.x.max(inside.half.y));
    for target in lattice {
        let neighbourhood = Rect::between(target, target).grown(2.0);
        let near: Vec<&Obstacle> =
            obstacles.iter().filter(|it| it.shape.bounds().overlaps(neighbourhood)).collect();
        let is_free = |&at: &Point| {
            let room = Rect::between(at, at).grown(VIA_MM / 2.0);
            inside.contains(room)
                && !taken.iter().any(|area| area.overlaps(room))
                && near.iter().all(|it| it.shape.distance(at) >= VIA_MM / 2.0 + 0.3)
        };
        let at = target.surroundings(0.5, 1.0).into_iter().find(is_free);
        layout.vias.extend(at.map(|at| Spot { net: GROUND.to_owned(), at }));
    }
}
