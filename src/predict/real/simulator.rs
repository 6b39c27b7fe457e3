//! Runs the experiments that a planner asks for.

use errfloor_validation::{
    Channel, Checkpoint, Doubt, Error as SimulationError, Estimate, InnerOutcomes, Onsets, RareEstimate,
    RareSimulation, Repeat, Shard,
};

use crate::error::{Error, Result};
use crate::fit::{
    Experiment, LOWEST_P, NewSample, Outcome, PlainExperiment, Profile, RarePoint, RareSample, Rates,
    SampleKind, SteadyPoint,
};
use crate::interval::Interval;
use crate::run::{Budget, FailureOnsets, Frames, Gathered, Repeats, Scenario, run};

/// With fewer repeats, any doubt may still pass.
const LASTING_REPEATS: usize = 8;
/// A rare-event run gives a burst up after 2000 frames, and `simulate` at the end of its batch: on average after 500 to 8000.
const ENDLESS_BURST_FACTOR: f64 = 4.0;
/// So many shards have a batch each of so many frames, whatever the code.
const MANY_SHARDS: u64 = 1_000_000;
const MANY_FRAMES: u64 = 100_000_000;

#[derive(Debug)]
pub struct Simulator {
    scenario: Scenario,
    profile: Profile,
    /// One for each rare-event sample of the evidence.
    samples: Vec<OpenSample>,
    /// The steady streams, each with its `p`.
    streams: Vec<(f64, Checkpoint)>,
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
        Self { scenario, profile, samples: Vec::new(), streams: Vec::new() }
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

    fn steady(&mut self, p: f64, frames: u64, budget: &Budget) -> Result<Ran> {
        let simulation = &self.scenario.plain(p, budget)?;
        // A stuck chain starts afresh with each batch, so only whole ones have the rate of `simulate`.
        let batch = simulation.frames_of(Shard::new(0, MANY_SHARDS)?, MANY_FRAMES);
        let frames = if self.profile.is_chain { frames.next_multiple_of(batch) } else { frames };
        let stream = Frames { simulation, shard: Shard::WHOLE, frames: Some(frames), errors: None };
        let earlier = self.streams.iter().position(|stream| stream.0 == p);
        let mut checkpoint = earlier.map(|index| self.streams.swap_remove(index).1).unwrap_or_default();
        run(&self.name("waterfall", p), &stream, &mut checkpoint, budget)?;
        let counts = checkpoint.counts();
        self.streams.push((p, checkpoint));

        let code = &self.scenario.code;
        let is_complete = counts.frames() >= frames;
        let point = SteadyPoint {
            p,
            frames: counts.frames(),
            decodings: counts.work().decodings,
            rates: rates(counts.ber(code), counts.fer(code)).filter(|_| counts.frames() >= frames.min(batch)),
        };
        Ok(Ran { outcome: Outcome::Steady(point), is_complete })
    }

    fn new_sample(&mut self, sample: NewSample, budget: &Budget) -> Result<Ran> {
        let NewSample { ps, kind, repeats, pilot, annealing_work } = sample;
        let index = self.samples.len();
        // The fit takes the runs as independent.
        let scenario = &self.scenario.for_run(index as u64 + 1);
        let simulation = match rare_simulation(scenario, &ps, kind, budget) {
            Err(Error::Simulation(SimulationError::TooLarge(why) | SimulationError::NotApplicable(why))) => {
                return Ok(Ran { outcome: Outcome::Refused(why), is_complete: true });
            }
            simulation => simulation?,
        };
        let simulation = match (kind, pilot) {
            (SampleKind::RoughFloor, None) => simulation.floor_only().rough(),
            (SampleKind::RoughFloor, Some(pilot)) => {
                simulation.floor_only().rough().piloted_by(&self.samples[pilot].simulation)
            }
            (SampleKind::ThoroughFloor, None) => simulation.floor_only(),
            (SampleKind::ThoroughFloor, Some(pilot)) => {
                simulation.floor_only().piloted_by(&self.samples[pilot].simulation)
            }
            (SampleKind::Whole, _) => {
                simulation.rough().annealing_work(annealing_work / self.profile.rare_unit_work(ps[0]))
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
        let unit = self.profile.rare_unit_work(ps[0]);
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

/// Where an inner code scatters its errors, the floor is that of the outer code alone at the rate that it leaves. The waterfall
/// is not, as the number of errors in a frame varies more.
fn rare_simulation(
    scenario: &Scenario,
    ps: &[f64],
    kind: SampleKind,
    budget: &Budget,
) -> Result<RareSimulation> {
    /// The seconds of one core for that rate, which is then known to a few parts in a thousand.
    const INNER_WORK: f64 = 0.5;
    let Scenario { code, seed, .. } = scenario;
    let transport = scenario.transport();
    if code.inner().is_none() {
        return scenario.rare(ps, budget);
    }
    let scatters = transport.scatters(code) && kind != SampleKind::Whole;
    let Some(inner) = scatters
        .then(|| InnerOutcomes::new(code, scenario.decoding(), transport.channel))
        .transpose()?
        .flatten()
    else {
        let depth = code.inner().map_or(0, |inner| inner.data_bits());
        return Err(SimulationError::NotApplicable(format!(
            "behind an inner code, only a binary code without bursts and with --interleave {depth} or more allows that"
        ))
        .into());
    };
    let left: Vec<f64> = ps
        .iter()
        .map(|&p| inner.bit_error(p, inner.words_in(INNER_WORK), [*seed, 0]).max(LOWEST_P))
        .collect();
    Scenario::new(&code.outer(), &scenario.decoding().outer(), Channel::Bsc, *seed)?.rare(&left, budget)
}

fn rates(ber: Estimate, fer: Estimate) -> Option<Rates> {
    Some(Rates { ber: Interval::of_estimate(ber)?, fer: Interval::of_estimate(fer)? })
}

fn rare_point(p: f64, estimate: &RareEstimate) -> RarePoint {
    // The estimate itself has no upper limit then, since it is of an endless stream.
    let widened = |rate: Interval| Interval {
        value: rate.value,
        low: rate.low / ENDLESS_BURST_FACTOR,
        high: rate.high.min(rate.value / rate.low * rate.value * ENDLESS_BURST_FACTOR),
    };
    let allow_for_endless_bursts = |rates: Rates| match estimate.doubts.contains(&Doubt::EndlessBursts) {
        true => Rates { ber: widened(rates.ber), fer: widened(rates.fer) },
        false => rates,
    };
    RarePoint {
        p,
        rates: rates(estimate.ber, estimate.fer).map(allow_for_endless_bursts),
        planted_ber: Interval::of_estimate(estimate.planted_ber),
        planted_share: estimate.planted_share,
        planted_slope: estimate.planted_slope,
        is_plain: estimate.methods.plain,
        is_frozen: estimate.doubts.iter().any(|doubt| matches!(doubt, Doubt::Frozen { .. })),
        is_converged: estimate.doubts.is_empty(),
        has_lasting_doubt: estimate.repeats >= LASTING_REPEATS
            && estimate.doubts.iter().any(Doubt::is_lasting),
    }
}
