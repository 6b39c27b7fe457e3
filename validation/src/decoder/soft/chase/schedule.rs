//! Which words are decoded when.
//!
//! A block code has half-iterations: all rows, then all columns. A chain has a pipeline of sweeps, each of which decodes
//! every word once, the oldest first. They are spread evenly over the window.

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

/// What a chain does each time that its window has moved.
///
/// Sweeps that lie a memory apart give the same as whole passes over the chain, one after another. Where there are more
/// sweeps than places, the window is gone through several times, as a sliding-window decoder does.
pub(super) fn sweeps(ring: &Ring, span: Span, count: usize) -> Vec<Stage> {
    // The ages at which a step's worth of words of a position lies in the window, and is not yet given out.
    let youngest = |position: usize| ring.places[position].frames.1;
    let oldest = |position: usize| span.delay + ring.places[position].frames.0 + 1 - span.step;
    let positions = 0..ring.places.len();
    let first = positions.clone().map(youngest).max().unwrap_or(0);
    let last = positions.clone().map(oldest).min().unwrap_or(0).max(first);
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
