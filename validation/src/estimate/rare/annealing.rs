//! Population annealing along a path: Neal's annealed importance sampling, with resampling after each stage.
//!
//! A run is cut into small steps, each with a random stream of its own, so it can be saved between any two.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::constants::{
    CORRELATION, DRAWS_OF_A_SUPPORT, FIRST_LOOK, FIRST_LOOK_SWEEPS, OVERTAKEN_STAGES, PARTICLES, PIECE_WORK,
    PILOT_VARIANCE, SECOND_LOOK_SWEEPS, STRATUM_POWER, TUNING_STEP,
};
use super::moves::Walk;
use super::noise::log_odds;
use super::path::{Path, PathStage};
use super::sampler::{Sample, Sampler};
use super::support::{self, Class};
use crate::estimate::repeats::population::{self, Particle};
use crate::estimate::repeats::{Journal, Resumable, Stopped, Tally};
use crate::frame::patch::Edge;
use crate::machine::random::Rng;

/// What is to be done.
pub(super) struct Task<'t> {
    /// It names the run, and keys its random streams.
    pub key: Vec<u64>,
    pub path: &'t Path,
    pub draws: usize,
    pub particles: usize,
    /// The moves of a particle on each stage. Without them it is a pilot run, which chooses and tunes them.
    pub moves: Option<Vec<usize>>,
    /// Whether it is the pilot's second look at a part, which takes as many moves as it finds that it needs.
    pub is_second_look: bool,
    /// Whether failures on supports of a class are left to planting, at a point or between points.
    pub is_planted: &'t (dyn Fn(Option<usize>, Class) -> bool + Sync),
    /// Whether the run should end at a `p`, given the logarithm of its rate of failures there.
    pub is_negligible: &'t (dyn Fn(f64, f64) -> bool + Sync),
}

impl<'t> Task<'t> {
    pub fn pilot(key: Vec<u64>, path: &'t Path, draws: usize) -> Self {
        Self {
            key,
            path,
            draws,
            particles: PARTICLES,
            moves: None,
            is_second_look: false,
            is_planted: &|_, _| false,
            is_negligible: &|_, _| false,
        }
    }

    /// Carries it out, from as far as the journal has it.
    pub fn finish(
        &self,
        journal: &Journal<Annealing>,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<Arc<Annealing>, Stopped> {
        journal
            .finish(&self.key, |run| if stop() { Err(Stopped::Asked) } else { run.step(self, sampler, stop) })
    }
}

/// What became of the first draws.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
pub(super) struct Draws {
    pub made: usize,
    /// Those that gave a support of the class.
    pub planted: usize,
    /// Those that failed in any way, and as wanted.
    pub failed: usize,
    pub wanted: usize,
    /// The stall patterns that the decoder resolved: their number, the sum and the largest of their weights without the tilt,
    /// and the errors of the one with the largest.
    pub stalls: usize,
    pub resolved: f64,
    pub likeliest: f64,
    pub likeliest_errors: f64,
    pub work: f64,
}

/// A run of annealing, finished or not.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(super) struct Annealing {
    pub draws: Draws,
    /// The stages begun, as tuned.
    #[serde(rename = "legs")]
    pub stages: Vec<PathStage>,
    /// For each stage of a pilot run, the logarithm of the factor by which it may by then be too low.
    pub lags: Vec<f64>,
    /// For each of those, the logarithm of the rate of failures at its end.
    #[serde(default)]
    pub log_rates: Vec<f64>,
    /// The particles that have still to take the last of them, and those that have.
    waiting: Vec<Particle<Sample>>,
    pub arrived: Vec<Particle<Sample>>,
    moves: usize,
    /// What was found at each point: the failures that this part counts, and those that it leaves to others.
    pub tallies: Vec<(usize, [Tally; 2])>,
    /// The stages up to the last that ended with a failure of the first kind.
    #[serde(rename = "legs_with_own")]
    stages_with_own: usize,
    pub frames: u64,
    pub work: f64,
    /// All moves so far.
    pub moved: f64,
    steps: u64,
    pub is_done: bool,
}

impl Resumable for Annealing {
    fn is_done(&self) -> bool {
        self.is_done
    }

    fn work(&self) -> f64 {
        self.work
    }

    fn shrink(&mut self) {
        self.arrived = Vec::new();
    }
}

impl Annealing {
    /// Takes one step. If it is stopped, the run is as it was.
    pub fn step(
        &mut self,
        task: &Task,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Stopped> {
        sampler.rng = Rng::new(&[&task.key[..], &[self.steps]].concat());
        sampler.frames = 0;
        sampler.work = 0.0;
        if self.draws.made < task.draws {
            let mut planted = None;
            for draw in 0..DRAWS_OF_A_SUPPORT.min(task.draws - self.draws.made) {
                if draw % task.path.draws_of_a_support == 0 {
                    let whole = || Some((Vec::new(), -(sampler.setup.step as f64).ln()));
                    planted = task.path.class.map_or(whole(), |class| sampler.plant(class));
                }
                self.draws.made += 1;
                if let Some((support, log_weight)) = planted.clone() {
                    self.draw(task, sampler, support, log_weight);
                }
            }
            self.draws.work += sampler.work;
        } else if self.waiting.is_empty() {
            self.begin_stage(task, sampler);
        } else {
            self.advance(task, sampler, stop)?;
        }
        self.frames += sampler.frames;
        self.work += sampler.work;
        self.steps += 1;
        Ok(())
    }

    /// Draws from the tilted channel, and keeps the sample if it fails as wanted.
    fn draw(&mut self, task: &Task, sampler: &mut Sampler, support: Vec<u32>, log_weight: f64) {
        let setup = sampler.setup;
        let start = task.path.start;
        sampler.noise = setup.noise.at(start.p);
        self.draws.planted += 1;
        let cells = support::cells(&setup.patch, &support);
        let outputs =
            cells.iter().map(|cell| usize::from(cell.frame) + 1).max().unwrap_or(setup.first_outputs());
        let mut sample = Sample { support, outputs, ..Sample::default() };
        sampler.draw_frames(0..outputs + setup.delay, &mut sample.far);
        let end = sampler.split_near(&sample.support, &mut sample.far, 0);
        let arms = sample.far.split_off(end).into_iter().filter(|edge| !sample.is_inside(edge));
        sample.near = arms.collect();
        let channel = sampler.noise.channel;
        let odds = (sampler.noise.symbol_log_odds() + start.tilt).exp();
        for &cell in &cells {
            if sampler.rng.uniform() * (1.0 + odds) < odds {
                sample.near.push(Edge { value: channel.error_value(&mut sampler.rng), ..cell });
            }
        }
        let log_weight = log_weight + cells.len() as f64 * (odds.ln_1p() + (-channel.symbol_error()).ln_1p());
        if let Some(first) = sampler.first_failure(&sample) {
            self.draws.failed += 1;
            if sampler.is_wanted(&sample, first) {
                self.draws.wanted += 1;
                let log_weight = log_weight - (task.draws as f64).ln();
                let stratum = sample.stratum(&setup.patch);
                self.arrived.push(Particle { log_weight, log_gain: 0.0, stratum, sample });
            }
        } else if !cells.is_empty() && sampler.core_with(sample.inside().copied()) == sample.support {
            let errors = sample.inside().count() as f64;
            let weight = (log_weight - start.tilt * errors).exp();
            self.draws.stalls += 1;
            self.draws.resolved += weight;
            if weight > self.draws.likeliest {
                self.draws.likeliest = weight;
                self.draws.likeliest_errors = errors;
            }
        }
        if self.arrived.len() > 2 * task.particles {
            self.arrived = self.resample(task, sampler);
        }
    }

    fn begin_stage(&mut self, task: &Task, sampler: &mut Sampler) {
        let path = task.path;
        let next = self.stages.len();
        let is_pilot = task.moves.is_none();
        if let Some(stage) = self.stages.last_mut().filter(|_| is_pilot) {
            let measured = CORRELATION * population::log_variance(&self.arrived) * self.moves as f64;
            stage.difficulty = measured.max(stage.least_difficulty(path.class));
            let earlier = self.lags.last().copied().unwrap_or(0.0);
            // A population that is hurried lags behind its channel, by about half the variance of its log-weights.
            // Resampling makes up for about half of that.
            self.lags.push(earlier + stage.least_difficulty(path.class) / self.moves as f64 / 4.0);
            self.log_rates.push(population::log_mass(&self.arrived));
        }
        let lag = self.lags.last().copied().unwrap_or(0.0);
        let is_negligible =
            || (task.is_negligible)(path.before(next).p, population::log_mass(&self.arrived) + lag);
        let is_overtaken =
            is_pilot && path.class.is_none() && next >= self.stages_with_own + OVERTAKEN_STAGES;
        self.is_done =
            next == path.stages.len() || self.arrived.is_empty() || is_overtaken || is_negligible();
        if self.is_done {
            return;
        }
        let mut stage = path.stages[next].clone();
        if let Some(last) = self.stages.last().filter(|_| is_pilot) {
            stage.tuning = last.tuning.clone();
        }
        let most =
            if task.is_second_look || path.class.is_none() { PIECE_WORK } else { FIRST_LOOK * PIECE_WORK };
        let affordable = sampler.setup.budget * most * stage.outside().sqrt()
            / sampler.setup.sample_work(stage.end.p)
            / task.particles as f64;
        let needed = self
            .stages
            .iter()
            .rfind(|last| last.length > 0.0)
            .filter(|_| task.is_second_look)
            .map_or(0.0, |last| {
                stage.difficulty.max(last.difficulty * (stage.length / last.length).min(1.0)) / PILOT_VARIANCE
            });
        let sweeps = if task.is_second_look { SECOND_LOOK_SWEEPS } else { FIRST_LOOK_SWEEPS } * stage.length;
        let tried = (sweeps * stage.sweep(path.class)).max(needed).min(affordable).ceil() as usize;
        self.moves = task.moves.as_ref().map_or(tried, |moves| moves[next]).max(1);
        self.waiting = self.resample(task, sampler);
        self.stages.push(stage);
    }

    fn resample(&mut self, task: &Task, sampler: &mut Sampler) -> Vec<Particle<Sample>> {
        population::resample(
            std::mem::take(&mut self.arrived),
            task.particles,
            STRATUM_POWER,
            &mut sampler.rng,
        )
    }

    /// Takes one particle along the stage: a little way, then a move, and so on.
    fn advance(
        &mut self,
        task: &Task,
        sampler: &mut Sampler,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Stopped> {
        let setup = sampler.setup;
        let class = task.path.class;
        let index = self.stages.len() - 1;
        let Particle { log_weight: before, sample, .. } = self.waiting[self.waiting.len() - 1].clone();
        let mut stage = self.stages[index].clone();
        let from = task.path.before(index);
        sampler.noise = setup.noise.at(from.p);
        let mut walk = Walk::new(sampler, sample, class);
        walk.tilt = from.tilt;
        let mut log_weight =
            before + setup.units(walk.frames()) * ((-stage.end.p).ln_1p() - (-from.p).ln_1p());
        for step in 1..=self.moves {
            if stop() {
                return Err(Stopped::Asked);
            }
            let here = from.towards(stage.end, step as f64 / self.moves as f64);
            let last_p = walk.sampler.noise.p;
            log_weight += walk.inside * (here.tilt - walk.tilt);
            walk.tilt = here.tilt;
            if here.p != last_p {
                log_weight += walk.units() * (log_odds(here.p) - log_odds(last_p));
                walk.sampler.noise = setup.noise.at(here.p);
            }
            walk.make(&mut stage, if task.moves.is_none() { TUNING_STEP } else { 0.0 });
        }
        let sample = walk.sample;
        let stratum = sample.stratum(&setup.patch);
        let is_pilot_of_the_rest = task.moves.is_none() && class.is_none();
        if stage.point.is_some() || is_pilot_of_the_rest {
            let (cluster, support) = sampler.follow(&sample);
            let is_other = match class {
                Some(_) => support != sample.support,
                None => {
                    Class::of(setup, &support).is_some_and(|found| (task.is_planted)(stage.point, found.0))
                }
            };
            self.stages_with_own = if is_other { self.stages_with_own } else { index + 1 };
            if let Some(point) = stage.point {
                if self.tallies.last().is_none_or(|last| last.0 != point) {
                    self.tallies.push((point, Default::default()));
                }
                let last = self.tallies.len() - 1;
                let (_, [own, others]) = &mut self.tallies[last];
                let tally = if is_other { others } else { own };
                tally.add(log_weight.exp(), &cluster, setup.patch.ring());
            }
        }
        self.moved += self.moves as f64;
        self.stages[index] = stage;
        self.waiting.pop();
        self.arrived.push(Particle { log_weight, log_gain: log_weight - before, stratum, sample });
        Ok(())
    }
}
