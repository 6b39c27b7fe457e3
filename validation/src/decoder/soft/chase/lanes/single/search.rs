//! The search of one word, with its test patterns in the lanes. Extension bits are computed from the rest.
//!
//! A candidate is a set of the tried bits, up to `t` other bits, and the extension bits. It may turn up at several patterns.

use errfloor_codes::Component;

use crate::decoder::soft::chase::lanes::competitors::FLIPPED;
use crate::decoder::soft::chase::lanes::grid::{Grid, NONE, unsigned};
use crate::decoder::soft::chase::lanes::locator::{BELOW_PARITY, Locator, PARITY_CHECKS};
use crate::decoder::soft::chase::level::Level;
use crate::decoder::soft::chase::rule::Search;
use crate::machine::isa::Isa;
use crate::machine::lanes::{LANES, ones};
use crate::machine::simd::{Row, Simd, Vector, WIDTH, lanes_of, lanes_of_mut};

/// What stands for a tried bit in the grid of sizes, and in a set of them. It is even, and no size is.
fn marker(rank: usize) -> Level {
    2 << rank
}

/// The least lane, without a sign.
#[inline(always)]
fn least(vector: impl Vector) -> Level {
    vector.lanes().iter().fold(u16::MAX, |least, &lane| least.min(lane as u16)) as Level
}

/// The mask of the lanes in which some bits are all set.
#[inline(always)]
fn has<S: Simd>(simd: S, sets: S::Vector, bits: i16) -> S::Vector {
    (sets & simd.splat(bits)).equals(simd.splat(bits))
}

/// Shows `found` the number of each negative lane of some rows.
#[inline(always)]
fn for_each_negative<V: Vector>(rows: usize, row: impl Fn(usize) -> V, mut found: impl FnMut(usize)) {
    for first in (0..rows).step_by(LANES / WIDTH) {
        let mut signs = 0;
        for rank in first..rows.min(first + LANES / WIDTH) {
            signs |= u64::from(row(rank).signs()) << ((rank - first) * WIDTH);
        }
        ones(signs).for_each(|offset| found(first * WIDTH + offset));
    }
}

pub(super) struct WordSearch<V> {
    locator: Locator<V>,
    n: usize,
    cyclic_length: usize,
    /// The sizes of the input, bit after bit, and [`NONE`] at each bit that may not be tried.
    sizes: Grid<V>,
    untried: Vec<V>,
    /// The sizes and places of some weak bits, of which the first are tried.
    weak: Vec<u32>,
    pub tried_sizes: Vec<V>,
    /// The markers of each test pattern. The empty one fills up the last row.
    patterns: Vec<V>,
    /// In `t` parts as long as those: the syndromes, the places of the flips that they give, and the sizes there.
    syndromes: Vec<V>,
    flips: Vec<V>,
    flipped_sizes: Vec<V>,
    /// Of each candidate: its metric, its markers, and the further parity checks whose extension bit it flips.
    metrics: Vec<V>,
    marked: Vec<V>,
    flags: Vec<V>,
    /// Bit after bit, what [`Competitors`](crate::decoder::soft::chase::lanes::competitors::Competitors) has.
    pub competitors: Grid<V>,
}

impl<V: Vector> WordSearch<V> {
    pub fn new<S: Simd<Vector = V>>(simd: S, component: &Component, search: Search, isa: Isa) -> Self {
        let zero = simd.splat(0);
        let none = simd.splat(NONE);
        let rows = search.patterns().count().div_ceil(WIDTH);
        let mut patterns = vec![zero; rows];
        for (markers, bits) in lanes_of_mut(&mut patterns).iter_mut().zip(search.patterns()) {
            *markers = bits as Level * marker(0);
        }
        let mut untried = vec![none; component.n().div_ceil(WIDTH)];
        lanes_of_mut(&mut untried)[..component.cyclic_length()].fill(0);
        let parts = vec![zero; component.t() * rows];
        Self {
            locator: Locator::new(simd, component, rows, isa),
            n: component.n(),
            cyclic_length: component.cyclic_length(),
            sizes: Grid::new(none),
            untried,
            weak: Vec::new(),
            tried_sizes: vec![zero; search.bits],
            syndromes: parts.clone(),
            flips: parts.clone(),
            flipped_sizes: parts,
            metrics: patterns.clone(),
            marked: patterns.clone(),
            flags: patterns.clone(),
            patterns,
            competitors: Grid::new(none),
        }
    }

    /// Enters the competitors of a word, and gives the metric of its decision.
    #[inline(always)]
    pub fn run<S: Simd<Vector = V>>(&mut self, simd: S, input: &[Row]) -> Level {
        self.find_weakest(simd, input);
        self.find_syndromes(simd, input);
        self.locator.locate(simd, &self.syndromes, simd.splat(-1), &mut self.flips);
        self.weigh(simd, lanes_of(input));
        let Some(decision) = self.decide(simd) else { return NONE };
        self.enter_competitors(simd, decision);
        lanes_of(&self.metrics)[decision]
    }

    fn tried_place(&self, rank: usize) -> usize {
        unsigned(self.weak[rank] as i16)
    }

    /// If so many lanes have a bit up to some size, no tried bit is stronger.
    #[inline(always)]
    fn find_weakest<S: Simd<Vector = V>>(&mut self, simd: S, input: &[Row]) {
        let mut by_lane = simd.splat(NONE);
        for ((size, row), &untried) in self.sizes.rows.iter_mut().zip(input).zip(&self.untried) {
            *size = simd.join([row; 2]).abs() | untried;
            by_lane = by_lane.min(*size);
        }
        let mut stronger = simd.splat(0);
        for &size in by_lane.lanes() {
            stronger = stronger - simd.splat(size).exceeds(by_lane);
        }
        let is_too_weak = stronger.exceeds(simd.splat((WIDTH - self.tried_sizes.len()) as i16));
        let bound = simd.splat(least(by_lane | is_too_weak));
        let sizes = &self.sizes.rows[..input.len()];
        self.weak.clear();
        for_each_negative(
            sizes.len(),
            #[inline(always)]
            |row| sizes[row] - bound - simd.splat(1),
            |at| self.weak.push((lanes_of(sizes)[at] as u32) << 16 | at as u32),
        );
        self.weak.sort_unstable();
        for (size, key) in self.tried_sizes.iter_mut().zip(&self.weak) {
            *size = simd.splat((key >> 16) as Level);
        }
    }

    #[inline(always)]
    fn find_syndromes<S: Simd<Vector = V>>(&mut self, simd: S, input: &[Row]) {
        let rows = self.patterns.len();
        for pair in 0..self.locator.t.div_ceil(2) {
            let mut own = [0; 2];
            for_each_negative(
                input.len(),
                #[inline(always)]
                |row| simd.join([&input[row]; 2]),
                |at| {
                    let [one, other] = self.locator.checks_of(pair, at);
                    own = [own[0] ^ one, own[1] ^ other];
                },
            );
            for (row, &markers) in self.patterns.iter().enumerate() {
                let mut sums = [simd.splat(own[0]), simd.splat(own[1])];
                for rank in 0..self.tried_sizes.len() {
                    let [one, other] = self.locator.checks_of(pair, self.tried_place(rank));
                    let is_flipped = has(simd, markers, marker(rank));
                    sums = [sums[0] ^ simd.splat(one) & is_flipped, sums[1] ^ simd.splat(other) & is_flipped];
                }
                self.syndromes[2 * pair * rows + row] = sums[0];
                if let Some(second) = self.syndromes.get_mut((2 * pair + 1) * rows + row) {
                    *second = sums[1];
                }
            }
        }
    }

    /// Gives each candidate its flags, its markers and its metric.
    #[inline(always)]
    fn weigh<S: Simd<Vector = V>>(&mut self, simd: S, input: &[Level]) {
        let rows = self.patterns.len();
        for row in 0..rows {
            self.flags[row] = self.syndromes[row];
            for flips in self.flips[row..].iter_mut().step_by(rows) {
                self.flags[row] = self.flags[row] ^ *flips;
                *flips = *flips & simd.splat(BELOW_PARITY);
            }
        }
        for rank in 0..self.tried_sizes.len() {
            let place = self.tried_place(rank);
            self.sizes.values()[place] = marker(rank);
        }
        self.sizes.values()[self.n] = 0;
        self.sizes.read(&self.flips, &mut self.flipped_sizes);
        for row in 0..rows {
            let mut marked = self.patterns[row];
            let mut metric = simd.splat(0);
            for &size in self.flipped_sizes[row..].iter().step_by(rows) {
                let is_untried = has(simd, size, 1);
                marked = marked ^ size.without(is_untried);
                metric = metric.saturating_add(size & is_untried);
            }
            // A check that no bit mends must hold.
            for (at, check) in (self.cyclic_length..).zip(PARITY_CHECKS) {
                let size = if at < self.n { input[at].abs() } else { NONE };
                metric = metric.saturating_add(simd.splat(size) & has(simd, self.flags[row], check));
            }
            for (rank, &size) in self.tried_sizes.iter().enumerate() {
                metric = metric.saturating_add(size & has(simd, marked, marker(rank)));
            }
            self.marked[row] = marked;
            self.metrics[row] = metric;
        }
    }

    /// The least metric of the candidates outside a mask.
    #[inline(always)]
    fn least_metric<S: Simd<Vector = V>>(&self, simd: S, is_left_out: impl Fn(usize) -> V) -> Level {
        let mut metrics = simd.splat(NONE);
        for (row, &metric) in self.metrics.iter().enumerate() {
            metrics = metrics.min_unsigned(metric | is_left_out(row));
        }
        least(metrics)
    }

    /// A test word that gives the candidate with the least metric, and of those with the least markers.
    #[inline(always)]
    fn decide<S: Simd<Vector = V>>(&self, simd: S) -> Option<usize> {
        let metric = self.least_metric(
            simd,
            #[inline(always)]
            |_| simd.splat(0),
        );
        let mut best = (Level::MAX, 0);
        if metric < NONE {
            for_each_negative(
                self.metrics.len(),
                #[inline(always)]
                |row| self.metrics[row].equals(simd.splat(metric)),
                |index| best = best.min((lanes_of(&self.marked)[index], index)),
            );
        }
        (metric < NONE).then_some(best.1)
    }

    /// The entry among the competitors of a bit, given the mask of the candidates that flip it.
    #[inline(always)]
    fn entry<S: Simd<Vector = V>>(&self, simd: S, decision: usize, flips_it: impl Fn(usize) -> V) -> Level {
        let own = -((flips_it(decision / WIDTH).signs() >> (decision % WIDTH) & 1) as Level);
        self.least_metric(
            simd,
            #[inline(always)]
            |row| flips_it(row).equals(simd.splat(own)),
        ) | FLIPPED & own
    }

    #[inline(always)]
    fn enter_competitors<S: Simd<Vector = V>>(&mut self, simd: S, decision: usize) {
        let rows = self.patterns.len();
        let competitors = self.competitors.values();
        for flips in self.flips.chunks_exact(rows) {
            for_each_negative(
                rows,
                #[inline(always)]
                |row| self.metrics[row] - simd.splat(NONE),
                |index| {
                    let entry = &mut competitors[unsigned(lanes_of(flips)[index])];
                    *entry = lanes_of(&self.metrics)[index].min(*entry);
                },
            );
        }
        for rank in 0..self.locator.t {
            let place = lanes_of(&self.flips)[rank * rows * WIDTH + decision];
            let entry = self.entry(
                simd,
                decision,
                #[inline(always)]
                |row| {
                    let mut is_flipped = simd.splat(0);
                    for flips in self.flips[row..].iter().step_by(rows) {
                        is_flipped = is_flipped | flips.equals(simd.splat(place));
                    }
                    is_flipped
                },
            );
            self.competitors.values()[unsigned(place)] = entry;
        }
        // The place of no flip may lie in the last row of the word.
        self.competitors.values()[self.n] = NONE;
        for (at, check) in (self.cyclic_length..self.n).zip(PARITY_CHECKS) {
            self.competitors.values()[at] = self.entry(
                simd,
                decision,
                #[inline(always)]
                |row| has(simd, self.flags[row], check),
            );
        }
        for rank in 0..self.tried_sizes.len() {
            let place = self.tried_place(rank);
            self.competitors.values()[place] = self.entry(
                simd,
                decision,
                #[inline(always)]
                |row| has(simd, self.marked[row], marker(rank)),
            );
        }
    }
}
