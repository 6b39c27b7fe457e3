//! The decisions of words side by side, and the best competitor of each of their bits.

use super::candidates::Candidates;
use super::grid::{self, Grid, NONE, spots};
use super::overweight::{self, Overweight};
use crate::decoder::soft::chase::level::Level;
use crate::machine::simd::{Simd, Vector};

/// Added to the metric of a competitor where the decision flips the bit.
pub(super) const FLIPPED: Level = Level::MIN;

/// The candidate with the least metric. Of two, it leaves alone the strongest tried bit in which they differ.
struct Decision<V> {
    metric: V,
    pattern: V,
    /// Those of the patterns' bits that it flips.
    bits: V,
}

pub(super) struct Competitors<V> {
    /// For each bit, the least metric of the candidates that differ from the decision there, plus [`FLIPPED`] if the
    /// decision flips it. Who reads it sets it back to [`NONE`].
    pub grid: Grid<V>,
    overweight: Vec<Overweight>,
    /// For each bit of the patterns, the least metric of the candidates that leave it and of those that flip it.
    least: Vec<[V; 2]>,
    /// Room for the metrics, and for the entries of the tried bits.
    spare: Vec<V>,
    entries: Vec<V>,
}

impl<V: Vector> Competitors<V> {
    pub fn new(none: V, candidates: &Candidates<V>) -> Self {
        Self {
            grid: Grid::new(none),
            overweight: Vec::new(),
            least: vec![[none; 2]; candidates.spots.len() - candidates.patterns.skipped()],
            spare: candidates.metrics.clone(),
            entries: candidates.spots.clone(),
        }
    }

    /// Completes the grid after a search of the words in the mask `live`. Gives the metrics of their decisions.
    #[inline(always)]
    pub fn complete<S: Simd<Vector = V>>(&mut self, simd: S, candidates: &mut Candidates<V>, live: V) -> V {
        let mut decision = self.decide(simd, candidates);
        candidates.patterns.least_by_bit(&mut self.spare, &mut self.least);
        overweight::find(simd, candidates, live, &mut self.grid, &mut self.overweight);
        if !self.overweight.is_empty() {
            self.add_overweight(candidates, &mut decision);
        }
        let flipped = simd.splat(FLIPPED).without(decision.metric.equals(simd.splat(NONE)));
        self.enter_flips(simd, candidates, decision.pattern, flipped);

        let flags = grid::pick(&candidates.flags, &decision.pattern);
        let extension = candidates.n - candidates.cyclic_length;
        for rank in 0..2 {
            let place = match rank {
                _ if rank < extension => &mut self.grid.rows[candidates.cyclic_length + rank],
                1 if candidates.patterns.is_halved => &mut self.entries[0],
                _ => continue,
            };
            let to_sign = simd.splat(2 - rank as i16);
            let [without, with] = least_by_flag(simd, candidates, to_sign);
            *place = flags.mul_low(to_sign).is_negative().choose(without | flipped, with);
        }
        let mut bit = simd.splat(1);
        for (place, &[without, with]) in
            self.entries[candidates.patterns.skipped()..].iter_mut().zip(&self.least)
        {
            *place = (decision.bits & bit).equals(bit).choose(without | flipped, with);
            bit = bit + bit;
        }
        // These come last, since the others may have been entered at a tried bit.
        self.grid.write(&candidates.spots, &self.entries);
        decision.metric
    }

    /// The best of the candidates that are not overweight. It copies their metrics.
    #[inline(always)]
    fn decide<S: Simd<Vector = V>>(&mut self, simd: S, candidates: &Candidates<V>) -> Decision<V> {
        let mut metric = simd.splat(NONE);
        let mut pattern = simd.splat(0);
        let mut index = pattern;
        for (&own, copy) in candidates.metrics.iter().zip(&mut self.spare) {
            *copy = own;
            pattern = pattern.max(index & metric.exceeds(own));
            metric = metric.min(own);
            index = index + simd.splat(1);
        }
        let mut bits = [pattern];
        simd.look_up(&candidates.patterns.bits, &mut bits);
        Decision { metric, pattern, bits: bits[0] }
    }

    #[inline(never)]
    fn add_overweight(&mut self, candidates: &mut Candidates<V>, decision: &mut Decision<V>) {
        for &Overweight { pattern, lane, metric, bits } in &self.overweight {
            candidates.metrics[pattern].lanes_mut()[lane] = metric;
            for (bit, least) in self.least.iter_mut().enumerate() {
                let least = &mut least[(bits >> bit & 1) as usize].lanes_mut()[lane];
                *least = metric.min(*least);
            }
            if (metric, bits) < (decision.metric.lanes()[lane], decision.bits.lanes()[lane]) {
                decision.metric.lanes_mut()[lane] = metric;
                decision.pattern.lanes_mut()[lane] = pattern as i16;
                decision.bits.lanes_mut()[lane] = bits;
            }
        }
    }

    /// Enters the competitors of the bits that decoding flips at the pattern of the decision.
    #[inline(always)]
    fn enter_flips<S: Simd<Vector = V>>(
        &mut self,
        simd: S,
        candidates: &Candidates<V>,
        pattern: V,
        flipped: V,
    ) {
        let no_flip = spots(simd, simd.splat(candidates.locator.no_flip));
        for flips in candidates.flips_by_rank() {
            let spot = grid::pick(flips, &pattern);
            if flipped.without(spot.equals(no_flip)).signs() == 0 {
                continue;
            }
            // A candidate that flips the bit too gets a metric that is huge without its sign.
            let mut least = simd.splat(NONE);
            let mut lists = candidates.flips_by_rank();
            let mut is_first = true;
            while let Some(one) = lists.next() {
                let other = lists.next().unwrap_or(one);
                least = simd.splat(NONE);
                let metrics = self.spare.iter_mut().zip(&candidates.metrics);
                for ((spare, &metric), (one, other)) in metrics.zip(one.iter().zip(other)) {
                    *spare = if is_first { metric } else { *spare } | one.equals(spot) | other.equals(spot);
                    least = least.min_unsigned(*spare);
                }
                is_first = false;
            }
            self.grid.write(&[spot], &[least | flipped]);
        }
    }
}

/// The least metric of the candidates without a flag, and of those with it. The flags times `to_sign` have it as their sign.
#[inline(always)]
fn least_by_flag<S: Simd>(simd: S, candidates: &Candidates<S::Vector>, to_sign: S::Vector) -> [S::Vector; 2] {
    let none = simd.splat(NONE);
    let mut without = none;
    let mut with = simd.splat(-1);
    for (&metric, flags) in candidates.metrics.iter().zip(&candidates.flags) {
        let signed = metric | flags.mul_low(to_sign).without(none);
        without = without.min_unsigned(signed);
        with = with.min(signed);
    }
    [without, with & none]
}
