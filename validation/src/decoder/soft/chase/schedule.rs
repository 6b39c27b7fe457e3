//! Which words are decoded when.
//!
//! A block code has half-iterations: all rows, then all columns. A chain has a pipeline of sweeps, each of which decodes
//! every word once, the oldest first. They are spread evenly over the window.

use std::ops::Range;

use errfloor_codes::{Side, Span};

use super::engine::Slot;
use crate::frame::ring::Ring;

/// Words that are decoded at the same time.
pub(super) struct Stage {
    /// The half-iteration or sweep, counted from 0.
    pub rank: usize,
    pub slots: Vec<Slot>,
}

/// The half-iterations of a block code. One whose words are all of one side has one in an iteration.
pub(super) fn half_iterations(ring: &Ring, first: Side, iterations: usize) -> Vec<Stage> {
    let side = |is_first: bool| -> Vec<Slot> {
        let positions = 0..ring.places.len();
        let of_side = positions.filter(|&position| (ring.places[position].side == first) == is_first);
        of_side.map(|position| Slot { age: 0, position }).collect()
    };
    let sides: Vec<_> = [side(true), side(false)].into_iter().filter(|slots| !slots.is_empty()).collect();
    let all = sides.iter().cycle().take(sides.len() * iterations);
    all.enumerate().map(|(rank, slots)| Stage { rank, slots: slots.clone() }).collect()
}

/// The ages at which a step's worth of words of every position lies in the window, and is not yet given out.
fn ages(ring: &Ring, span: Span) -> Range<usize> {
    let youngest = ring.places.iter().map(|place| place.frames.1).max();
    let oldest = ring.places.iter().map(|place| span.delay + place.frames.0 + 1 - span.step).min();
    youngest.unwrap_or(0)..oldest.unwrap_or(0) + 1
}

/// Whether each of so many sweeps has a place of its own. Every word then meets them in their order before it is given out.
pub(super) fn has_room_for(ring: &Ring, span: Span, count: usize) -> bool {
    count <= ages(ring, span).len()
}

/// What a chain does each time that its window has moved.
///
/// Sweeps that lie a memory apart give the same as whole passes over the chain, one after another. Where there are more
/// sweeps than places, the window is gone through several times, as a sliding-window decoder does.
pub(super) fn sweeps(ring: &Ring, span: Span, count: usize) -> Vec<Stage> {
    let Range { start: first, end } = ages(ring, span);
    let last = first.max(end - 1);
    let positions = 0..ring.places.len();
    let rounds = if count <= last - first + 1 { 1 } else { count.div_ceil((last - first) / span.step + 1) };
    let places = count.div_ceil(rounds);

    let mut stages = Vec::new();
    for round in 0..rounds {
        for rank in (round..count).step_by(rounds) {
            let start = first + rank / rounds * (last - first) / (places - 1).max(1);
            for age in (start..start + span.step).rev() {
                let is_held = |&position: &usize| age < span.held + ring.places[position].frames.0;
                let held = positions.clone().filter(is_held);
                stages.extend(side_by_side(ring, age, held).into_iter().map(|slots| Stage { rank, slots }));
            }
        }
    }
    stages
}

/// Splits positions of one period into runs that do not cross each other. It changes nothing to decode such a run at once.
fn side_by_side(ring: &Ring, age: usize, positions: impl Iterator<Item = usize>) -> Vec<Vec<Slot>> {
    let mut runs: Vec<Vec<Slot>> = Vec::new();
    for slot in positions.map(|position| Slot { age, position }) {
        match runs.last_mut() {
            Some(run) if !slot.crosses(ring, run) => run.push(slot),
            _ => runs.push(vec![slot]),
        }
    }
    runs
}
