//! One run along a path: draw failures, then weigh, move and resample them, stage by stage.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::block::Shape;
use super::constants::{
    FEWEST_PARTICLES, LEAST_RENEWAL, LEAST_SPREAD, PARTICLES, POPULATION_CELLS, SLOPE_STAGES, STAGE_LENGTH,
};
use super::moves::{Renewal, Steps};
use super::path::{Level, Path, Stage};
use super::rule::Listed;
use super::sampler::{Sample, Sampler, Wanted};
use super::stretch::Stretch;
use crate::estimate::rare::constants::STRATUM_POWER;
use crate::estimate::repeats::population::{self, Particle};
use crate::estimate::repeats::{Journal, Resumable, Stopped, Tally};

/// How much a run does.
#[derive(Clone, Copy, Debug)]
pub(super) struct Amounts {
    pub draws: usize,
    pub particles: usize,
    /// Those of each particle on the mean stage.
    pub moves: usize,
}

impl Amounts {
    /// For `effort` times the moves of a pilot run, where one draw in `draws_of_a_failure` fails as wanted. Longer runs
    /// grow mostly in the moves of each particle, which the slowest changes need.
    pub fn new(stretch: &Stretch, effort: f64, draws_of_a_failure: f64) -> Self {
        let most = (POPULATION_CELLS / stretch.cells()).max(FEWEST_PARTICLES);
        let particles = ((PARTICLES as f64 * effort.cbrt()) as usize).clamp(FEWEST_PARTICLES, most);
        Self {
            draws: (particles as f64 * draws_of_a_failure).ceil() as usize,
            particles,
            moves: (stretch.stage_moves() * effort / particles as f64).ceil() as usize,
        }
    }
}

/// What a run is for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// To see how often the start of the path fails, in at most so many decodings.
    Scout(usize),
    /// To choose the stages and tune the moves. It stops drawing once it has its particles. Without a block it gives up
    /// once it is bound for fewer wrong bits a frame than these.
    Pilot { negligible_bits: f64 },
    /// To estimate, along the stages of the path.
    Repeat,
}

pub(super) struct Task<'a> {
    pub key: Vec<u64>,
    pub purpose: Purpose,
    pub path: &'a Path,
    pub listed: &'a [Listed],
    pub amounts: Amounts,
}

/// The outcomes of the draws at the start.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
pub(super) struct Draws {
    pub made: usize,
    /// Those in which planting did not miss.
    pub decoded: usize,
    /// Those that failed in any way, and as wanted.
    pub failed: usize,
    pub wanted: usize,
}

/// The state of a run.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(in crate::estimate::rare) struct Run {
    pub(super) draws: Draws,
    pub(super) particles: Vec<Particle<Sample>>,
    /// The stages that are done.
    pub(super) stages: Vec<Stage>,
    /// The deviation of the particles' slopes, over that without failing.
    spread: f64,
    /// The levels that it passed while its particles still moved freely, each with the logarithm of their mass.
    sure: Vec<(Level, f64)>,
    is_frozen: bool,
    /// What it has found, per frame.
    pub(super) tally: Tally,
    pub(super) is_given_up: bool,
    pub(super) is_done: bool,
    pub(super) frames: u64,
    pub(super) work: f64,
}

impl Resumable for Run {
    fn is_done(&self) -> bool {
        self.is_done
    }

    fn work(&self) -> f64 {
        self.work
    }

    fn shrink(&mut self) {
        self.particles = Vec::new();
    }
}

impl Run {
    /// About the most wrong bits a frame that the path can have at this level, with failures as large as those of a
    /// tally. The logarithm of its mass falls ever faster, so the line through its last sure stages lies above it.
    fn bits_at_most(&self, level: Level, tally: &Tally) -> f64 {
        let sure = &self.sure[self.sure.len().saturating_sub(SLOPE_STAGES + 1)..];
        let (first_level, first_mass) = sure[0];
        let (last_level, last_mass) = sure[sure.len() - 1];
        let slope = if sure.len() > 1 { (last_mass - first_mass) / (last_level - first_level) } else { 0.0 };
        (last_mass + slope.min(0.0) * (level - last_level)).exp() * tally.bits
            / tally.clusters.max(f64::MIN_POSITIVE)
    }
}

impl Task<'_> {
    pub fn finish(
        &self,
        journal: &Journal<Run>,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Arc<Run>, Stopped> {
        journal.finish(&self.key, |run| self.step(run, sampler, stop))
    }

    fn shape(&self) -> Option<Shape> {
        self.path.shape
    }

    fn wanted(&self) -> Wanted<'_> {
        Wanted { listed: self.listed, shape: self.shape() }
    }

    /// The draws, or one stage. If it is stopped, the run stays as it was.
    pub fn step(&self, run: &mut Run, sampler: &mut Sampler, stop: &dyn Fn() -> bool) -> Result<(), Stopped> {
        let has_begun = run.draws.made > 0;
        sampler.begin(&[&self.key[..], &[(run.stages.len() + usize::from(has_begun)) as u64]].concat());
        if has_begun {
            self.take_stage(run, sampler, stop)?;
        } else {
            (run.draws, run.particles) = self.draw(sampler, stop)?;
            run.spread = 1.0;
        }
        let last_level = sampler.last_level(self.shape());
        let has_arrived = self.level(run) == last_level;
        run.is_done = has_arrived || run.particles.is_empty() || matches!(self.purpose, Purpose::Scout(_));
        if !run.is_frozen && !run.particles.is_empty() {
            run.sure.push((self.level(run), population::log_mass(&run.particles)));
        }
        if has_arrived {
            run.tally = Self::tally(&run.particles, sampler);
            if run.is_frozen {
                run.tally.frozen = run.bits_at_most(last_level, &run.tally) - run.tally.bits;
            }
        } else if let (Purpose::Pilot { negligible_bits }, None, false) =
            (self.purpose, self.shape(), run.is_done)
        {
            let most = run.bits_at_most(last_level, &Self::tally(&run.particles, sampler));
            if most < negligible_bits {
                run.tally.frozen = most;
                run.is_given_up = true;
                run.is_done = true;
            }
        }
        run.frames += sampler.frames;
        run.work += sampler.frames as f64 * sampler.stretch.frame_cells as f64;
        Ok(())
    }

    fn level(&self, run: &Run) -> Level {
        run.stages.last().map_or(self.path.start, |stage| stage.level)
    }

    /// Failures at the start of the path, weighted so that they add up to its mass.
    fn draw(
        &self,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Draws, Vec<Particle<Sample>>), Stopped> {
        let Amounts { draws: most, particles: count, .. } = self.amounts;
        let tilt = sampler.tilt(self.shape(), self.path.start);
        let mut draws = Draws::default();
        let mut particles = Vec::new();
        let has_enough = |draws: &Draws| match self.purpose {
            Purpose::Scout(decodings) => draws.decoded >= decodings,
            Purpose::Pilot { .. } => draws.wanted >= count,
            Purpose::Repeat => false,
        };
        while draws.made < most && !has_enough(&draws) {
            if stop() {
                return Err(Stopped::Asked);
            }
            let mut samples = Vec::new();
            let mut log_weights = Vec::new();
            while samples.len() < sampler.batch.min(count) && draws.made < most {
                draws.made += 1;
                let (block, log_weight) = match self.shape() {
                    // A cluster may start in any frame of a step.
                    None => (None, -(sampler.setup.step as f64).ln()),
                    Some(shape) => {
                        match shape.plant(sampler.setup, sampler.stretch, &mut sampler.noise.rng) {
                            Some((block, log_weight)) => (Some(block), log_weight),
                            None => continue,
                        }
                    }
                };
                samples.push(sampler.draw(tilt.deviation, block, tilt.shift));
                log_weights.push(log_weight);
            }
            let outcomes = sampler.test(&mut samples, self.wanted());
            for ((sample, log_weight), outcome) in samples.into_iter().zip(log_weights).zip(outcomes) {
                draws.decoded += 1;
                draws.failed += usize::from(outcome.is_some());
                draws.wanted += usize::from(outcome == Some(true));
                if outcome == Some(true) && !matches!(self.purpose, Purpose::Scout(_)) {
                    particles.push(Particle { log_weight, log_gain: 0.0, stratum: sample.stratum(), sample });
                }
            }
            if particles.len() >= 2 * count {
                particles = population::resample(particles, count, STRATUM_POWER, &mut sampler.noise.rng);
            }
        }
        particles.iter_mut().for_each(|particle| particle.log_weight -= (draws.made as f64).ln());
        Ok((draws, particles))
    }

    /// The next stage: as planned, or one of [`STAGE_LENGTH`] with the steps of the last.
    fn next_stage(&self, run: &Run, sampler: &Sampler) -> Stage {
        if let Some(stage) = self.path.stages.get(run.stages.len()) {
            return stage.clone();
        }
        let level = self.level(run);
        let rest = sampler.last_level(self.shape()) - level;
        let length = STAGE_LENGTH / (run.spread * sampler.free_spread(self.shape(), level));
        let stages = (rest.abs() / length).ceil();
        Stage {
            level: if stages > 1.0 { level + rest / stages } else { sampler.last_level(self.shape()) },
            steps: run.stages.last().map_or_else(Steps::default, |stage| stage.steps.clone()),
            renewal: 0.0,
        }
    }

    fn take_stage(
        &self,
        run: &mut Run,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Stopped> {
        let Amounts { particles: count, moves, .. } = self.amounts;
        let is_pilot = matches!(self.purpose, Purpose::Pilot { .. });
        let from = self.level(run);
        let mut stage = self.next_stage(run, sampler);
        let moves = (moves as f64 * self.path.share_of_moves(&stage)).ceil() as usize;
        let to = stage.level;
        let level = |done: usize| from + (to - from) * done as f64 / moves as f64;
        let mut particles =
            population::resample(run.particles.clone(), count, STRATUM_POWER, &mut sampler.noise.rng);
        let mut proposed = vec![Sample::default(); sampler.batch.min(count)];
        let mut renewal = Renewal::default();
        for batch in particles.chunks_mut(proposed.len()) {
            let proposed = &mut proposed[..batch.len()];
            for done in 0..moves {
                if stop() {
                    return Err(Stopped::Asked);
                }
                let tilt = sampler.tilt(self.shape(), level(done + 1));
                let mut proposals = Vec::new();
                for (particle, new) in batch.iter_mut().zip(&mut *proposed) {
                    particle.log_weight += sampler.log_ratio(&particle.sample, level(done), level(done + 1));
                    proposals.push(sampler.propose(&particle.sample, new, tilt, &stage.steps));
                }
                let outcomes = sampler.test(proposed, self.wanted());
                for (rank, (particle, new)) in batch.iter_mut().zip(&mut *proposed).enumerate() {
                    let fails = outcomes[rank] == Some(true);
                    if is_pilot {
                        stage.steps.tune(proposals[rank], fails);
                    }
                    if fails && sampler.keeps(proposals[rank], &particle.sample, new) {
                        std::mem::swap(&mut particle.sample, new);
                        renewal.add(proposals[rank]);
                    }
                }
            }
        }
        particles.iter_mut().for_each(|particle| particle.stratum = particle.sample.stratum());
        let slopes: Vec<f64> = particles.iter().map(|particle| sampler.slope(&particle.sample)).collect();
        let spread =
            population::variance(slopes.into_iter()).sqrt() / sampler.free_spread(self.shape(), stage.level);
        run.spread = (run.spread * spread).sqrt().clamp(LEAST_SPREAD, 1.0);
        stage.renewal = renewal.least(sampler.stretch) / count as f64;
        run.is_frozen |= self.shape().is_none() && stage.renewal < LEAST_RENEWAL;
        run.particles = particles;
        run.stages.push(stage);
        Ok(())
    }

    fn tally(particles: &[Particle<Sample>], sampler: &mut Sampler) -> Tally {
        let mut tally = Tally::default();
        for particle in particles {
            let weight = particle.log_weight.exp();
            let cluster = sampler.follow(&particle.sample);
            tally.add(weight, &cluster, sampler.setup.patch.ring());
            tally.sloped_bits += weight * cluster.bits as f64 * sampler.block_slope(&particle.sample);
        }
        tally
    }
}
