//! The rule that gives a failure its block, or none.
//!
//! Any rule that depends only on the sample keeps the estimate unbiased. This one picks the block whose planting would
//! most likely have made the noise, so that each failure is counted by the part that finds it most easily.

use std::collections::HashMap;

use super::block::{Block, Shape, shared_words};
use super::constants::{MOST_DRAWS, MOST_REMEMBERED, SCOUTS, SPARE_PLACES};
use super::stretch::Stretch;
use crate::estimate::rare::setup::Setup;
use crate::estimate::rare::support::{Class, SupportSide};
use crate::estimate::repeats::population::log_sum;
use crate::estimate::repeats::{MOST_CELLS, Stopped};
use crate::frame::patch::Edge;
use crate::machine::random::{Rng, hash};

/// A shape that the rule gives out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listed {
    pub shape: Shape,
    /// The logarithm of about how many blocks of it a frame has.
    pub log_count: f64,
}

impl Listed {
    /// The shapes that can be planted, each counted by draws from the random stream of its key.
    pub fn plantable(
        setup: &Setup,
        stretch: &Stretch,
        key: impl Fn(Shape) -> Vec<u64>,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Self>, Stopped> {
        let mut listed = Vec::new();
        for shape in Shape::all(setup) {
            let rng = &mut Rng::new(&key(shape));
            let mut log_weights = Vec::new();
            let mut draws = 0;
            while log_weights.len() < SCOUTS && draws < (log_weights.len() + 3) * MOST_DRAWS {
                if stop() {
                    return Err(Stopped::Asked);
                }
                draws += 1;
                log_weights.extend(shape.plant(setup, stretch, rng).map(|planted| planted.1));
            }
            if log_weights.len() == SCOUTS {
                listed
                    .push(Self { shape, log_count: log_sum(log_weights.into_iter()) - (draws as f64).ln() });
            }
        }
        Ok(listed)
    }
}

/// What the rule sees of a failure.
pub(super) struct Failure<'a> {
    pub amplitudes: &'a [f32],
    /// The sum of the squares of their noise.
    pub energy: f64,
    /// The errors left in the first wrong frame.
    pub residual: &'a [Edge],
}

/// A place of a word, the word that crosses it there, and that word's shortfall.
type Candidate = (usize, u32, f32);

pub(super) struct Rule<'a> {
    setup: &'a Setup,
    stretch: &'a Stretch,
    /// The variance of the channel that was asked for.
    variance: f64,
    /// For each word, its shortfall where it crosses some others, and how many of those it crosses. Zero between calls.
    sums: Vec<(f32, u32)>,
    /// What decoding adds to some places, by a hash of them. Successive samples ask about the same ones.
    completions: HashMap<u64, Option<Vec<usize>>>,
}

impl<'a> Rule<'a> {
    pub fn new(setup: &'a Setup, stretch: &'a Stretch, variance: f64) -> Self {
        Self {
            setup,
            stretch,
            variance,
            sums: vec![(0.0, 0); stretch.word_count()],
            completions: HashMap::new(),
        }
    }

    /// The block of a failure, among those of the listed shapes. A large failure has none, nor has one whose noise
    /// is no stranger anywhere than the number of blocks explains.
    pub fn block(&mut self, listed: &[Listed], failure: &Failure) -> Option<(Shape, Block)> {
        let largest = listed.iter().map(|listed| listed.shape.cells()).max()?;
        if failure.residual.len() > MOST_CELLS.max(2 * largest) {
            return None;
        }
        let first_frame = usize::from(failure.residual[0].frame);
        let mut best = (0.0, None);
        for (shape, block) in self.candidates(listed, failure) {
            let Some(listed) = listed.iter().find(|listed| listed.shape == shape) else { continue };
            if first_frame > self.stretch.frame_of(block.cells[0]) + self.stretch.reach {
                continue;
            }
            // The log-likelihood ratio of the best shift of the block, with the variance of the rest of the noise.
            let explained = block.shortfall(failure.amplitudes).max(0.0).powi(2) / block.cells.len() as f64;
            let variance = self.variance.max((failure.energy - explained) / failure.amplitudes.len() as f64);
            let evidence = 0.5 * explained / variance - listed.log_count;
            if evidence > best.0 && block.is_sound(self.setup, self.stretch) {
                best = (evidence, Some((shape, block)));
            }
        }
        best.1
    }

    /// The blocks that a greedy search finds, from the word with the most errors.
    fn candidates(&mut self, listed: &[Listed], failure: &Failure) -> Vec<(Shape, Block)> {
        let Failure { amplitudes, residual, .. } = *failure;
        let stretch = self.stretch;
        let amplitude = |edge: &Edge| amplitudes[stretch.cell(*edge) as usize];
        let mut errors = residual.to_vec();
        errors.sort_by(|one, other| amplitude(one).total_cmp(&amplitude(other)));
        let errors_in = |word: &u32| errors.iter().filter(|edge| edge.words.contains(word)).count();
        let wrong_words = errors.iter().flat_map(|edge| edge.words);
        let Some(anchor) = wrong_words.rev().max_by_key(errors_in) else { return Vec::new() };
        let in_anchor = errors.iter().filter(|edge| edge.words.contains(&anchor));
        let crossing: Vec<u32> = in_anchor.map(|edge| edge.other_than(anchor)).collect();

        let in_line = stretch.crossings(anchor).map(|(_, place)| (place.cell, [anchor, place.word]));
        let cells = in_line.chain([(stretch.cell(errors[0]), errors[0].words)]);
        let worst =
            cells.min_by(|one, other| amplitudes[one.0 as usize].total_cmp(&amplitudes[other.0 as usize]));
        let bit =
            worst.and_then(|(_, words)| Block::between(self.setup, stretch, &words.map(|word| vec![word])));
        let mut found = Vec::from_iter(bit.map(|block| (Shape::BIT, block)));

        let mut classes: Vec<_> = listed.iter().map(|listed| listed.shape.class).collect();
        classes.retain(|&class| class != Shape::BIT.class);
        classes.dedup();
        for class in classes {
            let [one, other] = class.0;
            for kinds in [[one, other], [other, one]].into_iter().take(if one == other { 1 } else { 2 }) {
                // A word that is on both sides shows neither, so another gets a try.
                for guide in 0..=usize::from(class.may_share(self.setup)) {
                    let Some(sides) = self.alternate(amplitudes, &crossing, kinds, guide) else { continue };
                    let shape = Shape { class, shared: shared_words(&sides) };
                    found.extend(Block::between(self.setup, stretch, &sides).map(|block| (shape, block)));
                }
            }
        }
        found
    }

    /// Fits each side to the other in turn, among the places of the word that has the rank `guide` there. The first lies
    /// along `start`.
    fn alternate(
        &mut self,
        amplitudes: &[f32],
        start: &[u32],
        kinds: [SupportSide; 2],
        guide: usize,
    ) -> Option<[Vec<u32>; 2]> {
        let may_share = Class(kinds).may_share(self.setup);
        let mut fit = |others: &mut [u32], kept: Option<u32>, kind: SupportSide| {
            others.swap(0, guide.min(others.len() - 1));
            self.best_side(amplitudes, others, kept, kind, may_share)
        };
        let mut across = fit(&mut start.to_vec(), None, kinds[1])?;
        let mut along = fit(&mut across, None, kinds[0])?;
        let across = fit(&mut along, Some(across[0]), kinds[1])?;
        Some([along, across])
    }

    /// The side of the largest shortfall that is found among the words that cross all of `others`, with that of the
    /// largest first. It is a side in the first of the `others`, and holds the `kept` word.
    fn best_side(
        &mut self,
        amplitudes: &[f32],
        others: &[u32],
        kept: Option<u32>,
        kind: SupportSide,
        may_share: bool,
    ) -> Option<Vec<u32>> {
        let word = others[0];
        if !kind.fits(self.setup, word) {
            return None;
        }
        let mut candidates = self.shortfalls(amplitudes, others, may_share);
        let by_shortfall =
            |one: &Candidate, other: &Candidate| other.2.total_cmp(&one.2).then(one.0.cmp(&other.0));
        let kept = match kept {
            Some(kept) => Some(*candidates.iter().find(|candidate| candidate.1 == kept)?),
            None => None,
        };
        let chosen = kind.words
            - kept.iter().len()
            - if kind.is_codeword { self.setup.component(word).t() } else { 0 };
        let wanted = chosen + if kind.is_codeword { SPARE_PLACES } else { 0 };
        let mut top: Vec<Candidate> = Vec::with_capacity(wanted + 1);
        for &candidate in candidates.iter().filter(|candidate| Some(candidate.1) != kept.map(|kept| kept.1)) {
            if top.len() < wanted || top.last().is_some_and(|last| candidate.2 > last.2) {
                top.insert(top.partition_point(|other| other.2 >= candidate.2), candidate);
                top.truncate(wanted);
            }
        }
        if top.len() < chosen {
            return None;
        }
        candidates = match kind.is_codeword {
            true => self.best_codeword(word, &candidates, &top, chosen, kept)?,
            false => top.into_iter().chain(kept).collect(),
        };
        candidates.sort_by(by_shortfall);
        Some(candidates.into_iter().map(|candidate| candidate.1).collect())
    }

    /// The words that cross all of `others`, by their places in the first.
    fn shortfalls(&mut self, amplitudes: &[f32], others: &[u32], may_share: bool) -> Vec<Candidate> {
        let mut lowest = u32::MAX;
        let mut highest = 0;
        for &other in others {
            self.sums[other as usize].1 += u32::from(may_share);
            for (_, place) in self.stretch.crossings(other) {
                lowest = lowest.min(place.word).min(other);
                highest = highest.max(place.word).max(other);
                let sum = &mut self.sums[place.word as usize];
                *sum = (sum.0 + 1.0 - amplitudes[place.cell as usize], sum.1 + 1);
            }
        }
        let candidates = self.stretch.crossings(others[0]).filter_map(|(at, place)| {
            let (shortfall, crossed) = self.sums[place.word as usize];
            (crossed as usize == others.len()).then_some((at, place.word, shortfall))
        });
        let candidates = candidates.collect();
        self.sums[lowest as usize..=highest as usize].fill((0.0, 0));
        candidates
    }

    /// Completes each choice of `chosen` of the `top` places to a lightest codeword, and gives the best of those.
    fn best_codeword(
        &mut self,
        word: u32,
        candidates: &[Candidate],
        top: &[Candidate],
        chosen: usize,
        kept: Option<Candidate>,
    ) -> Option<Vec<Candidate>> {
        if self.completions.len() > MOST_REMEMBERED {
            self.completions.clear();
        }
        let t = self.setup.component(word).t();
        let position = self.setup.position(word) as u64;
        let mut best = (f32::NEG_INFINITY, None);
        let mut side = Vec::new();
        for choice in (0..1_u32 << top.len()).filter(|choice| choice.count_ones() as usize == chosen) {
            side.clear();
            side.extend(
                (0..top.len()).filter(|rank| choice >> rank & 1 == 1).map(|rank| top[rank]).chain(kept),
            );
            side.sort_unstable_by_key(|candidate| candidate.0);
            let key = hash(side.iter().map(|candidate| candidate.0 as u64).chain([position]));
            let completion = self.completions.entry(key).or_insert_with(|| {
                let ones: Vec<_> = side.iter().map(|candidate| (candidate.0, 1)).collect();
                let flips = self.setup.codec(word).decode(&ones, &[])?;
                let adds = flips.len() == t && flips.iter().all(|flip| !ones.contains(flip));
                adds.then(|| flips.into_iter().map(|flip| flip.0).collect())
            });
            let Some(places) = completion else { continue };
            let size = side.len() + t;
            let found = places
                .iter()
                .filter_map(|at| candidates.binary_search_by_key(at, |candidate| candidate.0).ok());
            side.extend(found.map(|index| candidates[index]));
            let shortfall = side.iter().map(|candidate| candidate.2).sum();
            if side.len() == size && shortfall > best.0 {
                best = (shortfall, Some(side.clone()));
            }
        }
        best.1
    }
}
