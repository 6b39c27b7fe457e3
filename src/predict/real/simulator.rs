//! Runs the experiments that a planner asks for.

use errfloor_validation::{
    Checkpoint, Doubt, Error as SimulationError, Onsets, RareEstimate, RareSimulation, Repeat, Shard,
};

use crate::error::{Error, Result};
use crate::fit::{
    Experiment, NewSample, Outcome, PlainExperiment, Profile, RarePoint, RareSample, SampleKind,
};
use crate::interval::Interval;
use crate::run::{Budget, FailureOnsets, Frames, Gathered, Repeats, Scenario, run};

/// With fewer repeats, any doubt may still pass.
const LASTING_REPEATS: usize = 8;

#[derive(Debug)]
pub struct Simulator {
    scenario: Scenario,
    profile: Profile,
    /// One for each rare-event sample of the evidence.
    samples: Vec<OpenSample>,
}

/// A rare-event run that can be given more repeats.
#[derive(Debug)]
struct OpenSample {
    simulation: RareSimulation,
    ps: Vec<f64>,
    kind: SampleKind,
    repeats: Gathered<Repeat>,
}

/// An outcome, and whether the budget let the experiment end by itself.
pub struct Ran {
    pub outcome: Outcome,
    pub is_complete: bool,
}

impl Simulator {
    pub fn new(scenario: Scenario, profile: Profile) -> Self {
        Self { scenario, profile, samples: Vec::new() }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn run(&mut self, experiment: Experiment, budget: &Budget) -> Result<Ran> {
        match experiment {
            Experiment::Plain(plain) => self.plain(&plain, budget),
            Experiment::Steady { p, frames } => self.steady(p, frames, budget),
            Experiment::NewSample(sample) => self.new_sample(sample, budget),
            Experiment::MoreRepeats { index, repeats } => self.repeat(index, repeats, budget),
        }
    }

    fn plain(&self, experiment: &PlainExperiment, budget: &Budget) -> Result<Ran> {
        let p = experiment.start.p;
        let is_enough = &|seen: &Onsets| experiment.is_enough(seen, &self.profile);
        let onsets = FailureOnsets {
            simulation: &self.scenario.plain(p, budget)?,
            failures_per_stretch: experiment.failures_per_stretch(),
            is_enough,
        };
        let mut seen = experiment.start.seen;
        run(&self.name("waterfall", p), &onsets, &mut seen, budget)?;
        let has_run = seen != experiment.start.seen;
        Ok(Ran { outcome: experiment.outcome(seen), is_complete: has_run && is_enough(&seen) })
    }

    fn steady(&self, p: f64, frames: u64, budget: &Budget) -> Result<Ran> {
        let simulation = &self.scenario.plain(p, budget)?;
        let stream = Frames { simulation, shard: Shard::WHOLE, frames: Some(frames), errors: None };
        let mut checkpoint = Checkpoint::default();
        run(&self.name("waterfall", p), &stream, &mut checkpoint, budget)?;
        let counts = checkpoint.counts();
        let is_complete = counts.frames() == frames;
        let ber = is_complete.then(|| counts.ber(&self.scenario.code)).and_then(Interval::of_estimate);
        let outcome = Outcome::Steady { p, ber, frames: counts.frames(), decodings: counts.work().decodings };
        Ok(Ran { outcome, is_complete })
    }

    fn new_sample(&mut self, sample: NewSample, budget: &Budget) -> Result<Ran> {
        let NewSample { ps, kind, repeats, pilot, annealing_work } = sample;
        let index = self.samples.len();
        // Runs with one seed would share their random numbers, and the fit takes them as independent.
        let seed = self.scenario.seed.wrapping_add((index as u64 + 1) << 32);
        let simulation = match (Scenario { seed, ..self.scenario.clone() }).rare(&ps, budget) {
            Err(Error::Simulation(SimulationError::TooLarge(why) | SimulationError::NotApplicable(why))) => {
                return Ok(Ran { outcome: Outcome::Refused(why), is_complete: true });
            }
            simulation => simulation?,
        };
        let simulation = match (kind, pilot) {
            (SampleKind::RoughFloor, _) => simulation.floor_only().rough(),
            (SampleKind::ThoroughFloor, None) => simulation.floor_only(),
            (SampleKind::ThoroughFloor, Some(pilot)) => {
                simulation.floor_only().piloted_by(&self.samples[pilot].simulation)
            }
            (SampleKind::Whole, _) => {
                simulation.rough().annealing_work(annealing_work / self.profile.rare_error_work())
            }
        };
        self.samples.push(OpenSample { simulation, ps, kind, repeats: Gathered::default() });
        self.repeat(index, repeats, budget)
    }

    fn repeat(&mut self, index: usize, count: u64, budget: &Budget) -> Result<Ran> {
        let OpenSample { ps, kind, .. } = &self.samples[index];
        let part = if *kind == SampleKind::Whole { "rare events" } else { "floor" };
        let name = self.name(part, ps.iter().copied().fold(0.0, f64::max));
        let OpenSample { simulation, ps, kind, repeats: gathered } = &mut self.samples[index];
        let repeats =
            Repeats { source: simulation, shard: Shard::WHOLE, count: Some(count), is_enough: &|_| false };
        run(&name, &repeats, gathered, budget)?;

        let pooled =
            |(point, &p)| rare_point(p, &RareEstimate::pool(&self.scenario.code, gathered.records(), point));
        let unit = self.profile.rare_error_work();
        let sample = RareSample {
            kind: *kind,
            points: ps.iter().enumerate().map(pooled).collect(),
            has_slow_gaps: simulation.has_slow_gaps(),
            pilot_work: unit * simulation.work(None),
            repeat_works: gathered.costs().map(|cost| unit * cost).collect(),
        };
        Ok(Ran { is_complete: sample.repeats() == count, outcome: Outcome::Rare { index, sample } })
    }

    fn name(&self, part: &str, p: f64) -> String {
        format!("{}, {part} at p = {p:.4e}", self.scenario.code)
    }
}

fn rare_point(p: f64, estimate: &RareEstimate) -> RarePoint {
    let is_lasting = |doubt: &Doubt| {
        matches!(doubt, Doubt::NothingFound | Doubt::EndlessBursts | Doubt::Unseen { factor: 100.0.., .. })
    };
    RarePoint {
        p,
        ber: Interval::of_estimate(estimate.ber),
        planted_ber: Interval::of_estimate(estimate.planted_ber),
        planted_share: estimate.planted_share,
        is_plain: estimate.methods.plain,
        is_converged: estimate.doubts.is_empty(),
        has_lasting_doubt: estimate.repeats >= LASTING_REPEATS && estimate.doubts.iter().any(is_lasting),
    }
}
