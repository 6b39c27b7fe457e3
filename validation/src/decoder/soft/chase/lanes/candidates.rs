//! The candidates of words side by side, and their metrics.
//!
//! A candidate is never written out. It is a [pattern](super::patterns) of tried bits, up to `t` other bits, and two *flags*
//! in the place of the [further parity checks](PARITY_CHECKS). A flag stands for the extension bit that mends its check.
//! Among halved patterns, which have only the first check, the second flag stands for the weakest bit.

use errfloor_codes::Component;

use super::batch::Bits;
use super::grid::{self, Grid, LIST_COUNTS, NONE, spots};
use super::locator::{BELOW_PARITY, Locator, PARITY_CHECKS};
use super::patterns::Patterns;
use super::weakest::Weakest;
use crate::decoder::soft::chase::level::Level;
use crate::decoder::soft::chase::rule::Search;
use crate::machine::isa::Isa;
use crate::machine::lanes::LANES;
use crate::machine::simd::{Simd, Vector, WIDTH, lanes_of, lanes_of_mut};

/// In the grid of sizes, this plus its number among the bits of the patterns stands for a tried bit. It is too large for any
/// candidate, so none is found at a pattern other than its own.
pub(super) const TRIED: Level = Level::MIN;

/// The search of one component.
pub(super) struct Candidates<V> {
    pub locator: Locator<V>,
    pub patterns: Patterns,
    counts_extension: bool,
    pub n: usize,
    pub cyclic_length: usize,
    /// The sizes of the inputs.
    pub sizes: Grid<V>,
    pub weakest: Weakest<V>,
    /// The spots of the tried bits, and what stands there in the grid of sizes.
    pub spots: Vec<V>,
    stand_ins: Vec<V>,
    /// The syndromes of the hard decisions, and what each tried bit adds to two of them.
    own: Vec<[V; 2]>,
    added: [Vec<V>; 2],
    /// In parts as long as `metrics`: the syndromes of each pattern, and the spots of the flips that they give.
    syndromes: Vec<V>,
    pub flips: Vec<V>,
    /// A row for each pattern, and some without a candidate that fill up the last chunk of [`LANES`].
    pub metrics: Vec<V>,
    pub flags: Vec<V>,
    /// Which of the metrics are below [`NONE`], as bits.
    chosen: Vec<u64>,
}

impl<V: Vector> Candidates<V> {
    pub fn new<S: Simd<Vector = V>>(simd: S, component: &Component, search: Search, isa: Isa) -> Self {
        let patterns = Patterns::new(component, search);
        let n = component.n();
        let t = component.t();
        let zero = simd.splat(0);
        let rows = patterns.count().next_multiple_of(LANES / V::LANES);
        let lists = LIST_COUNTS.into_iter().find(|&count| count >= t).expect("t is at most 16");
        let mut sizes = Grid::new(simd.splat(NONE));
        sizes.rows[n] = zero;
        let stand_in =
            |rank: usize| rank.checked_sub(patterns.skipped()).map_or(0, |bit| TRIED + bit as Level);
        Self {
            locator: Locator::new(simd, component, rows, isa),
            counts_extension: search.counts_extension,
            n,
            cyclic_length: component.cyclic_length(),
            sizes,
            weakest: Weakest::new(zero, search.bits, n),
            spots: vec![zero; search.bits],
            stand_ins: (0..search.bits).map(|rank| simd.splat(stand_in(rank))).collect(),
            own: vec![[zero; 2]; t.div_ceil(2)],
            added: [vec![zero; search.bits], vec![zero; search.bits]],
            syndromes: vec![zero; t * rows],
            flips: vec![spots(simd, simd.splat(n as i16)); lists * rows],
            metrics: vec![simd.splat(NONE); rows],
            flags: vec![zero; rows],
            chosen: vec![0; rows * V::LANES / LANES],
            patterns,
        }
    }

    /// Takes the inputs of a batch. Gives the mask of the words whose hard decisions are a codeword.
    #[inline(always)]
    pub fn read<S: Simd<Vector = V>>(&mut self, simd: S, inputs: Bits) -> V {
        let inputs = inputs.first(self.n);
        let sizes = &mut self.sizes.rows[..self.n];
        self.own[0] = self.locator.syndromes(
            simd,
            0,
            sizes.len(),
            #[inline(always)]
            |at| {
                let input = inputs.at(simd, at);
                sizes[at] = input.abs();
                input
            },
        );
        let mut failing = self.own[0][0] | self.own[0][1];
        for (pair, own) in self.own.iter_mut().enumerate().skip(1) {
            *own = self.locator.syndromes(
                simd,
                pair,
                self.n,
                #[inline(always)]
                |at| inputs.at(simd, at),
            );
            failing = failing | own[0] | own[1];
        }
        failing.equals(simd.splat(0))
    }

    /// Finds the candidates of the words in the mask `live`, and enters each among the competitors of the bits that decoding
    /// flips.
    #[inline(always)]
    pub fn search<S: Simd<Vector = V>>(&mut self, simd: S, live: V, competitors: &mut Grid<V>) {
        let reach = if self.counts_extension { self.n } else { self.cyclic_length };
        self.weakest.find(simd, &mut self.sizes, reach);
        for (spot, &places) in self.spots.iter_mut().zip(&self.weakest.places) {
            *spot = spots(simd, places);
        }
        self.sizes.write(&self.spots, &self.stand_ins);

        self.find_syndromes(simd);
        self.locator.locate(simd, &self.syndromes, live, &mut self.flips);
        self.find_flags(simd);
        if self.counts_extension && self.n > self.cyclic_length && !self.patterns.is_halved {
            self.drop_too_far(simd);
        }
        self.start_metrics(simd, live);
        let metrics = lanes_of_mut(&mut self.metrics);
        grid::weigh_and_enter(
            simd.narrow(),
            &self.chosen,
            lanes_of(&self.flips),
            metrics,
            self.sizes.values(),
            competitors.values(),
        );
    }

    /// The spots of the flips, rank by rank.
    #[inline(always)]
    pub fn flips_by_rank(&self) -> std::slice::ChunksExact<'_, V> {
        self.flips[..self.syndromes.len()].chunks_exact(self.metrics.len())
    }

    /// The mask of the words that have a failure at these spots.
    #[inline(always)]
    pub fn has_failed<S: Simd<Vector = V>>(&self, simd: S, first_flips: V) -> V {
        first_flips.equals(spots(simd, simd.splat(self.locator.failure)))
    }

    /// Finds the syndromes of every test word, each from an earlier one.
    #[inline(always)]
    fn find_syndromes<S: Simd<Vector = V>>(&mut self, simd: S) {
        let wrong_parity = if self.locator.t.is_multiple_of(2) { PARITY_CHECKS[0] } else { 0 };
        let adds_weakest = self.own[0][0].without(simd.splat(BELOW_PARITY)).equals(simd.splat(wrong_parity));
        for (rank, syndromes) in self.syndromes.chunks_exact_mut(self.metrics.len()).enumerate() {
            if rank % 2 == 0 {
                self.locator.checks_at(simd, rank / 2, &self.weakest.places, &mut self.added);
            }
            let mut own = self.own[rank / 2][rank % 2];
            let (skipped, added) = self.added[rank % 2].split_at_mut(self.patterns.skipped());
            if let [weakest] = *skipped {
                // The weakest bit comes and goes with each of the others, and its flag with it.
                let weakest = weakest | simd.splat(if rank == 0 { PARITY_CHECKS[1] } else { 0 });
                own = own ^ weakest & adds_weakest;
                for added in &mut *added {
                    *added = *added ^ weakest;
                }
            }
            self.patterns.sum(own, added, V::bitxor, syndromes);
        }
    }

    /// Takes the parity checks of the flips, which become spots.
    #[inline(always)]
    fn find_flags<S: Simd<Vector = V>>(&mut self, simd: S) {
        let rows = self.flags.len();
        self.flags.copy_from_slice(&self.syndromes[..rows]);
        let is_halved = self.patterns.is_halved;
        let weakest = self.spots[0];
        let weakest_flag = simd.splat(PARITY_CHECKS[1]);
        for flips in self.flips[..self.syndromes.len()].chunks_exact_mut(rows) {
            for (flags, flip) in self.flags.iter_mut().zip(flips) {
                *flags = *flags ^ *flip;
                *flip = spots(simd, *flip);
                if is_halved {
                    *flags = *flags ^ weakest_flag & flip.equals(weakest);
                }
            }
        }
        if is_halved && self.n > self.cyclic_length {
            let is_extension = self.weakest.places[0].equals(simd.splat(self.cyclic_length as i16));
            for flags in &mut self.flags {
                *flags = *flags ^ (*flags + *flags) & weakest_flag & is_extension;
            }
        }
    }

    /// Fails the test words that need more than `t` flips with those of the extension.
    #[inline(always)]
    fn drop_too_far<S: Simd<Vector = V>>(&mut self, simd: S) {
        let no_flip = spots(simd, simd.splat(self.locator.no_flip));
        let failure = spots(simd, simd.splat(self.locator.failure));
        for (row, &flags) in self.flags.iter().enumerate() {
            let mut spare = flags.is_negative() + (flags + flags).is_negative();
            for flips in self.flips_by_rank() {
                spare = spare - flips[row].equals(no_flip);
            }
            self.flips[row] = spare.is_negative().choose(failure, self.flips[row]);
        }
    }

    /// What the bit of a flag adds to a metric. A check that no bit mends must hold.
    #[inline(always)]
    fn size_of_flag<S: Simd<Vector = V>>(&self, simd: S, rank: usize) -> V {
        match self.sizes.rows[self.cyclic_length..self.n].get(rank) {
            Some(size) => size.min_unsigned(simd.splat(NONE)),
            None if self.patterns.is_halved && rank == 1 => self.weakest.sizes[0],
            None => simd.splat(NONE),
        }
    }

    /// Gives each candidate the metric of its pattern and its flags.
    #[inline(always)]
    fn start_metrics<S: Simd<Vector = V>>(&mut self, simd: S, live: V) {
        let none = simd.splat(NONE);
        let tried = &self.weakest.sizes[self.patterns.skipped()..];
        self.patterns.sum(none.without(live), tried, V::saturating_add, &mut self.metrics);
        let first = self.size_of_flag(simd, 0);
        let second = self.size_of_flag(simd, 1);
        let failure = spots(simd, simd.splat(self.locator.failure));
        let rows = LANES / V::LANES;
        let chunks = self.flags.chunks_exact(rows).zip(self.flips.chunks_exact(rows));
        for ((metrics, chosen), (flags, flips)) in
            self.metrics.chunks_exact_mut(rows).zip(&mut self.chosen).zip(chunks)
        {
            // The first flip shows most of those that belong to another pattern. Dropping them here spares a step in each lane.
            let mut is_dropped = [none; LANES / WIDTH];
            for row in 0..rows {
                is_dropped[row] = flips[row].equals(failure);
            }
            for &spot in &self.spots[self.patterns.skipped()..] {
                for row in 0..rows {
                    is_dropped[row] = is_dropped[row] | flips[row].equals(spot);
                }
            }
            *chosen = 0;
            for row in 0..rows {
                let metric = metrics[row].saturating_add(first & (flags[row] + flags[row]).is_negative());
                let metric = metric.saturating_add(second & flags[row].is_negative());
                metrics[row] = metric | none & is_dropped[row];
                *chosen |= u64::from(none.exceeds(metrics[row]).signs()) << (row * V::LANES);
            }
        }
    }
}
