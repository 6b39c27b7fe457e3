//! The pilot run of one point: it finds where each path starts, and tunes it. None of its failures are counted.

use super::annealing::{Amounts, Draws, Purpose, Task};
use super::block::Shape;
use super::constants::{FIRST_FAILURES, MOST_DEVIATION, MOST_DRAWS, PARTICLES, SCOUTS, SHIFTS};
use super::estimator::Point;
use super::path::{Level, Path};
use super::rule::Listed;
use super::sampler::Sampler;
use crate::estimate::repeats::{Stopped, side_by_side};

/// A part of the sum, as the pilot run has found it.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub path: Path,
    pub draws_of_a_failure: f64,
    /// Its wrong bits and failures in a frame.
    pub bits: f64,
    pub clusters: f64,
    /// How many more wrong bits it may have, since its run froze or was given up.
    pub frozen_bits: f64,
    /// Whether it was given up as negligible.
    pub is_left_out: bool,
}

pub(super) struct Pilot<'a> {
    pub point: Point<'a>,
    /// How the key of each of its runs begins.
    pub key: Vec<u64>,
}

impl Pilot<'_> {
    fn key(&self, shape: Option<Shape>, numbers: &[u64]) -> Vec<u64> {
        let rank = Shape::all(self.point.setup).iter().position(|&other| Some(other) == shape);
        [&self.key[..], &[rank.map_or(0, |rank| rank as u64 + 1)], numbers].concat()
    }

    fn scout(
        &self,
        (shape, start): (Option<Shape>, Level),
        listed: &[Listed],
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Draws, Stopped> {
        let task = Task {
            key: self.key(shape, &[0, start.to_bits()]),
            purpose: Purpose::Scout(SCOUTS),
            path: &Path { shape, start, stages: Vec::new() },
            listed,
            amounts: Amounts { draws: SCOUTS * MOST_DRAWS, particles: SCOUTS, moves: 0 },
        };
        Ok(task.finish(self.point.journal, sampler, stop)?.draws)
    }

    /// The level at which failures of any kind are common, unless they are at the point itself.
    pub fn heat(&self, sampler: &mut Sampler, stop: &dyn Fn() -> bool) -> Result<Option<Level>, Stopped> {
        let mut cold = sampler.last_level(None);
        let mut hot = MOST_DEVIATION.powi(-2).min(cold);
        // Across the waterfall the energy of the noise changes by a few of its deviations.
        let close = (2.0 / sampler.stretch.cells() as f64).sqrt() / 2.0;
        let mut is_hot = |level: Level| {
            let draws = self.scout((None, level), &[], sampler, stop)?;
            Ok(draws.failed as f64 >= FIRST_FAILURES * draws.decoded as f64)
        };
        if is_hot(cold)? {
            return Ok(None);
        }
        while (cold / hot).ln() > close {
            let middle = (cold * hot).sqrt();
            *(if is_hot(middle)? { &mut hot } else { &mut cold }) = middle;
        }
        Ok(Some(hot))
    }

    /// The least shift at which a shape often fails, or at least half as often as at any other, if it ever does.
    fn shift(
        &self,
        shape: Shape,
        listed: &[Listed],
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Level>, Stopped> {
        let [mut weak, mut strong] = SHIFTS;
        let mut tried = Vec::new();
        while strong - weak > 1.0 / sampler.free_spread(Some(shape), 0.0) {
            let middle = (weak * strong).sqrt();
            let draws = self.scout((Some(shape), middle), listed, sampler, stop)?;
            let share = (draws.wanted as f64 / draws.decoded.max(1) as f64).min(FIRST_FAILURES);
            tried.push((middle, share));
            *(if share == FIRST_FAILURES { &mut strong } else { &mut weak }) = middle;
        }
        let best = tried.iter().map(|tried| tried.1).fold(0.0, f64::max);
        Ok(tried.into_iter().filter(|tried| tried.1 > best / 2.0).map(|tried| tried.0).reduce(f64::min))
    }

    /// The shapes that the rule gives out, and their parts. Failures of any other shape are left to the rest.
    pub fn floor(&self, stop: &dyn Fn() -> bool) -> Result<(Vec<Listed>, Vec<Part>), Stopped> {
        let Point { setup, stretch, threads, .. } = self.point;
        let plantable = Listed::plantable(setup, stretch, |shape| self.key(Some(shape), &[]), stop)?;
        let shift = |sampler: &mut Sampler, listed: &Listed, stop: &dyn Fn() -> bool| {
            self.shift(listed.shape, &plantable, sampler, stop)
        };
        let shifts = side_by_side(threads, &plantable, || self.point.sampler(), shift, stop)?;
        let starts: Vec<_> =
            plantable.iter().zip(shifts).filter_map(|(&listed, shift)| Some((listed, shift?))).collect();
        let listed: Vec<Listed> = starts.iter().map(|start| start.0).collect();
        let tune = |sampler: &mut Sampler, &(one, shift): &(Listed, Level), stop: &dyn Fn() -> bool| {
            self.tune((Some(one.shape), shift), &listed, 0.0, sampler, stop)
        };
        let parts = side_by_side(threads, &starts, || self.point.sampler(), tune, stop)?;
        let parts: Vec<Part> = parts.into_iter().flatten().collect();
        let is_tuned = |listed: &Listed| parts.iter().any(|part| part.path.shape == Some(listed.shape));
        Ok((listed.into_iter().filter(is_tuned).collect(), parts))
    }

    /// Runs a path from this start, unless no failure is found there. It is left out if it falls below `negligible_bits`.
    pub fn tune(
        &self,
        (shape, start): (Option<Shape>, Level),
        listed: &[Listed],
        negligible_bits: f64,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Part>, Stopped> {
        let mut path = Path { shape, start, stages: Vec::new() };
        let amounts = Amounts::new(self.point.stretch, 1.0, 1.0);
        let task = Task {
            key: self.key(shape, &[1]),
            purpose: Purpose::Pilot { negligible_bits },
            path: &path,
            listed,
            amounts: Amounts {
                draws: PARTICLES * MOST_DRAWS * if shape.is_some() { SCOUTS } else { 1 },
                ..amounts
            },
        };
        let run = task.finish(self.point.journal, sampler, stop)?;
        path.stages.clone_from(&run.stages);
        Ok((run.draws.wanted > 0).then(|| Part {
            path,
            draws_of_a_failure: run.draws.made as f64 / run.draws.wanted as f64,
            bits: run.tally.bits,
            clusters: run.tally.clusters,
            frozen_bits: run.tally.frozen.max(0.0),
            is_left_out: run.is_given_up,
        }))
    }
}
