//! The candidates that flip more tried bits than a pattern may, because decoding has flipped further ones.
//!
//! They are few, and are taken one by one. Each belongs to the pattern of the weakest tried bits that it flips.

use super::candidates::{Candidates, TRIED};
use super::grid::{Grid, NONE, unsigned};
use super::locator::PARITY_CHECKS;
use crate::decoder::soft::chase::level::Level;
use crate::machine::lanes::ones;
use crate::machine::simd::{Simd, Vector, lanes_of};

#[derive(Clone, Copy)]
pub(super) struct Overweight {
    pub pattern: usize,
    pub lane: usize,
    pub metric: Level,
    /// The tried bits that it flips.
    pub bits: i16,
}

/// Lists those of the words in the mask `live`, and enters each among the competitors of the bits that decoding flips.
#[inline(always)]
pub(super) fn find<S: Simd>(
    simd: S,
    candidates: &Candidates<S::Vector>,
    live: S::Vector,
    competitors: &mut Grid<S::Vector>,
    found: &mut Vec<Overweight>,
) {
    // At first this holds the test words whose candidate was dropped, but not for a flip among their own or weaker bits.
    found.clear();
    let rows = candidates.metrics.len();
    let flips = &candidates.flips[..candidates.locator.t * rows];
    for &pattern in &candidates.patterns.full {
        let bits = candidates.patterns.bits[pattern];
        let mut is_passed_over = candidates.has_failed(simd, flips[pattern]);
        for &flip in flips[pattern..].iter().step_by(rows) {
            for &spot in &candidates.spots[..=bits.ilog2() as usize] {
                is_passed_over = is_passed_over | flip.equals(spot);
            }
        }
        let is_dropped = candidates.metrics[pattern].equals(simd.splat(NONE)) & live;
        let lanes = is_dropped.without(is_passed_over).signs();
        ones(lanes.into()).for_each(|lane| found.push(Overweight { pattern, lane, metric: NONE, bits }));
    }
    if !found.is_empty() {
        keep_and_enter(candidates, competitors, found);
    }
}

#[inline(never)]
fn keep_and_enter<V: Vector>(
    candidates: &Candidates<V>,
    competitors: &mut Grid<V>,
    found: &mut Vec<Overweight>,
) {
    let sizes = lanes_of(&candidates.sizes.rows);
    let competitors = competitors.values();
    found.retain_mut(|Overweight { pattern, lane, metric, bits }| {
        let rows = (0..candidates.locator.t).map(|rank| rank * candidates.metrics.len() + *pattern);
        let spots = rows.map(|row| candidates.flips[row].index(*lane));
        let flags = candidates.flags[*pattern].lanes()[*lane];
        let mut further = 0_i16;
        let mut sum = 0;
        let mut flip = |size: Level| {
            further |= i16::from(size < 0) << (size.wrapping_sub(TRIED) & 15);
            sum += unsigned(size.max(0));
        };
        spots.clone().for_each(|spot| flip(sizes[spot]));
        for (at, check) in (candidates.cyclic_length..).zip(PARITY_CHECKS) {
            let size = if at < candidates.n { sizes[at * V::LANES + *lane] } else { NONE };
            flip(if flags & check == 0 { 0 } else { size });
        }
        let weakest_further = further & -further;
        if weakest_further <= *bits {
            return false;
        }
        *bits |= further;
        sum += ones(*bits as u64).map(|bit| candidates.weakest.sizes[bit].index(*lane)).sum::<usize>();
        *metric = sum.min(NONE as usize) as Level;
        spots.for_each(|spot| competitors[spot] = competitors[spot].min(*metric));
        *metric < NONE
    });
}
