//! One term of the sum, a class or the rest, as the pilot found it: its path, its size and its cost.

use super::annealing::{Annealing, Draws, Task};
use super::constants::{PARTICLES, PIECE_WORK, SECOND_LOOK_SWEEPS};
use super::path::{Path, PathStage};
use super::setup::Setup;
use super::support::Class;
use crate::estimate::repeats::Tally;

/// With an *effort* of `e`, the pilot expects a run of a part to have the relative variance `1/e`.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub path: Path,
    /// At each point, the bit errors per frame that it counts, and all failures per frame that it meets.
    found: Vec<(usize, f64, f64)>,
    draws: Draws,
    /// The draws that give one failure at the start of the path, and after each stage.
    draws_per_failure: Vec<f64>,
    /// The work of a draw, and of a move.
    draw_work: f64,
    move_work: f64,
    /// The effort of a repeat of unit size.
    pub effort: f64,
    /// The effort that a part would get if it were the only one.
    pub least_effort: f64,
}

impl Part {
    pub fn new(setup: &Setup, path: &Path, run: &Annealing) -> Self {
        let mut path = path.clone();
        if run.draws.wanted > 0 {
            path.stages.clone_from(&run.stages);
        } else {
            path.stages.iter_mut().for_each(|stage| stage.difficulty = stage.least_difficulty(path.class));
        }
        let move_work = match run.moved {
            0.0 => setup.sample_work(path.start.p),
            moved => (run.work - run.draws.work) / moved,
        };
        // Where no particle was the part's own, half of one may have been.
        let found = |(point, [own, other]): &(usize, [Tally; 2])| {
            // The waterfall must not be left out because its pilot was hurried.
            let stage = path
                .stages
                .iter()
                .position(|stage| stage.point == Some(*point))
                .filter(|_| path.class.is_none());
            let lag = stage.map_or(0.0, |stage| run.lags[stage]).min(f64::MAX.ln() / 2.0).exp();
            (*point, lag * own.bits.max(other.bits / (2 * PARTICLES) as f64), own.clusters + other.clusters)
        };
        let at_start = run.draws.made as f64 / run.draws.wanted.max(1) as f64;
        // A rate counts the frames of one step together.
        let later = run.log_rates.iter().map(|log_rate| (-log_rate).exp() / setup.step as f64);
        Self {
            draws_per_failure: std::iter::once(at_start).chain(later).collect(),
            found: run.tallies.iter().map(found).collect(),
            draws: run.draws,
            draw_work: (run.draws.work / run.draws.made as f64).max(1.0),
            move_work: move_work.max(1.0),
            effort: 0.0,
            least_effort: 0.0,
            path,
        }
    }

    /// The same part with every `p` of its path multiplied by a ratio near 1.
    pub fn moved(&self, ratio: f64) -> Self {
        let mut part = self.clone();
        part.path.start.p *= ratio;
        part.path.stages.iter_mut().for_each(|stage| stage.end.p *= ratio);
        part.draws.likeliest *= ratio.powf(self.draws.likeliest_errors);
        part
    }

    fn found(&self, point: usize) -> (f64, f64) {
        self.found.iter().find(|found| found.0 == point).map_or((0.0, 0.0), |found| (found.1, found.2))
    }

    pub fn bits(&self, point: usize) -> f64 {
        self.found(point).0
    }

    pub fn clusters(&self, point: usize) -> f64 {
        self.found(point).1
    }

    /// Whether the sweeps of a second look would pass the pilot's limit of work.
    pub fn is_slow(&self, setup: &Setup) -> bool {
        let moves = |stage: &PathStage| {
            SECOND_LOOK_SWEEPS * stage.length * stage.sweep(self.path.class) * PARTICLES as f64
        };
        self.path.stages.iter().any(|stage| moves(stage) * setup.sample_work(stage.end.p) > PIECE_WORK)
    }

    pub fn pilot_draws(&self) -> usize {
        self.draws.made
    }

    pub fn serves(&self, point: usize) -> bool {
        self.path.stages.iter().any(|stage| stage.point == Some(point))
    }

    pub fn plants(&self, class: Class, point: usize) -> bool {
        self.path.class == Some(class) && self.serves(point)
    }

    /// Ends the path at its last point that passes a test.
    pub fn keep(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.path
            .stages
            .iter_mut()
            .for_each(|stage| stage.point = stage.point.filter(|&point| is_kept(point)));
        self.path.stages.truncate(
            self.path.stages.iter().rposition(|stage| stage.point.is_some()).map_or(0, |last| last + 1),
        );
    }

    /// Leaves out the first stages, as far as drawing the failures at their end is less work than taking them.
    pub fn start_late(&mut self) {
        let without = |stages: usize| {
            let mut part = self.clone();
            part.path.start = self.path.before(stages);
            part.path.stages.drain(..stages);
            part.draws_per_failure.drain(..stages);
            part
        };
        let unused = self.path.stages.iter().take_while(|stage| stage.point.is_none()).count();
        let choices = (0..=unused.min(self.draws_per_failure.len() - 1)).map(without);
        if let Some(best) = choices.min_by(|one, other| one.work().total_cmp(&other.work())) {
            *self = best;
        }
    }

    /// The bit errors per frame of a stall pattern of this weight in the pilot, at a lower `p`.
    fn stalled_bits(&self, weight: f64, p: f64) -> f64 {
        weight * self.draws.likeliest_errors * (p / self.path.start.p).powf(self.draws.likeliest_errors)
    }

    /// About what the class would add if the decoder resolved none of its stall patterns.
    pub fn resolved(&self, p: f64) -> f64 {
        self.stalled_bits(self.draws.resolved / self.draws.made as f64, p)
    }

    /// If the pilot saw no failure, what one would add among so many draws, or else among those of the pilot.
    pub fn unseen(&self, p: f64, effort: Option<f64>) -> f64 {
        let draws = effort.map_or(self.draws.made as f64, |effort| self.amounts(effort)[0]);
        if self.draws.wanted > 0 { 0.0 } else { self.stalled_bits(self.draws.likeliest / draws, p) }
    }

    /// For the draws and for each stage, the variance that one draw or move would leave, and its work.
    fn phases(&self) -> impl Iterator<Item = (f64, f64)> {
        // The weights of supports about double the variance of a count.
        std::iter::once((2.0 * self.draws_per_failure[0], self.draw_work))
            .chain(self.path.stages.iter().map(|stage| (stage.difficulty, self.move_work)))
    }

    /// The work for an effort of one.
    pub fn work(&self) -> f64 {
        self.phases().map(|(variance, work)| (variance * work).sqrt()).sum::<f64>().powi(2)
    }

    /// The draws and the moves on each stage that give an effort for the least work.
    fn amounts(&self, effort: f64) -> Vec<f64> {
        let scale = effort * self.work().sqrt();
        self.phases().map(|(variance, work)| scale * (variance / work).sqrt()).collect()
    }

    /// A run with an effort, which goes half into more particles and half into longer walks.
    pub fn task(&self, setup: &Setup, key: Vec<u64>, effort: f64) -> Task<'_> {
        let amounts = self.amounts(effort);
        let particles = (PARTICLES as f64 * effort.max(1.0).sqrt()) as usize;
        let particles = particles.min(self.path.room(setup));
        let moves = amounts[1..].iter().map(|moves| (moves / particles as f64).ceil() as usize).collect();
        Task { particles, moves: Some(moves), ..Task::pilot(key, &self.path, amounts[0].ceil() as usize) }
    }
}
