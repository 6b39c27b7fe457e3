//! Pools shards and seeds into curves.

use std::collections::{BTreeMap, HashSet};

use errfloor_analysis::floor::{Floor, FloorOptions};
use errfloor_analysis::{LogReal, SymbolChannel};
use errfloor_codes::Code;
use errfloor_validation::{Checkpoint, Counts, Estimate, Post, RareEstimate, Repeat, Shard, Transport};

use super::contents::Entry;
use super::{Contents, Sampling, Setup};
use crate::channel;
use crate::curve::{Curve, Method, Point, Rate};
use crate::error::{Error, Result};
use crate::marking::{Caveat, Marking, Purpose};

/// The counts at one `p`.
#[derive(Clone, Debug, Default)]
pub struct MeasuredPoint {
    /// The channel's error probability.
    pub p: f64,
    /// The counts of all shards and seeds.
    pub counts: Counts,
    /// The running times of the processes, added up.
    pub seconds: f64,
}

/// The plain simulations of one setup.
#[derive(Clone, Debug)]
pub struct Measured {
    /// The decoder and the channel.
    pub setup: Setup,
    /// The code of the setup.
    pub code: Code,
    /// The counts at each `p`.
    pub points: Vec<MeasuredPoint>,
}

/// The rare-event estimates of one task, from every shard and seed.
#[derive(Clone, Debug)]
pub struct Estimated {
    /// The decoder and the channel.
    pub setup: Setup,
    /// The code of the setup.
    pub code: Code,
    /// The estimates at each `p`.
    pub points: Vec<(f64, RareEstimate)>,
    /// The frames that the repeats decoded.
    pub frames: u64,
}

/// What keeps one task from being complete.
pub struct Incomplete {
    /// Shards of which there is nothing.
    pub missing: Vec<Shard>,
    /// Shards that have not reached their goal.
    pub unfinished: Vec<Shard>,
    /// Shards of another split, which may hold the same batches.
    pub left_out: Vec<Shard>,
}

impl MeasuredPoint {
    /// Adds the counts of one shard.
    pub fn add(&mut self, checkpoint: &Checkpoint) {
        self.counts += &checkpoint.counts();
        self.seconds += checkpoint.seconds;
    }
}

impl Measured {
    /// The curve, in which Eb/N0 follows from `p`.
    pub fn curve(&self) -> Curve {
        let point = |MeasuredPoint { p, counts, .. }: &MeasuredPoint| Point {
            p: Some(*p),
            ber: counts.ber(&self.code).into(),
            fer: counts.fer(&self.code).into(),
            frames: Some(counts.frames()),
            frame_errors: Some(counts.frame_errors()),
            bit_errors: Some(counts.bit_errors()),
            ..Point::default()
        };
        curve(&self.setup, &self.code, Method::Simulation, self.points.iter().map(point).collect())
    }
}

impl Estimated {
    /// Pools the repeats of a task. Without repeats its points have no values.
    pub fn new(setup: &Setup, ps: &[f64], repeats: &[Repeat]) -> Result<Self> {
        let code = setup.code()?;
        let point = |(index, &p): (usize, &f64)| (p, RareEstimate::pool(&code, repeats, index));
        let points = ps.iter().enumerate().map(point).collect();
        let frames = repeats.iter().fold(0, |sum, repeat| repeat.frames.saturating_add(sum));
        Ok(Self { setup: setup.clone(), code, points, frames })
    }

    /// The curve, without the points at which nothing was found.
    pub fn curve(&self) -> Curve {
        let point = |(p, estimate): &(f64, RareEstimate)| Point {
            p: Some(*p),
            ber: estimate.ber.into(),
            fer: estimate.fer.into(),
            ..Point::default()
        };
        let mut curve = curve(&self.setup, &self.code, Method::RareEvent, self.found().map(point).collect());
        if self.points.iter().any(|(_, estimate)| estimate.methods.floor_only) {
            curve.label += ", floor only";
        }
        curve
    }

    /// Which points of that curve have not converged.
    pub fn marking(&self) -> Marking {
        let floor = self.is_plain_ibdd().then(|| self.genie_floor()).flatten();
        let caveat = |(p, estimate): &(f64, RareEstimate)| {
            Caveat::unless_converged(self.is_converged(floor.as_ref(), *p, estimate))
        };
        Marking::new(Purpose::Result, self.found().map(caveat))
    }

    fn found(&self) -> impl Iterator<Item = &(f64, RareEstimate)> {
        self.points.iter().filter(|(_, estimate)| estimate.ber.value.is_some())
    }

    /// Whether the decoder reads reliabilities.
    #[doc(hidden)]
    pub fn is_soft(&self) -> bool {
        self.setup.decoding.decoder.properties().needs_llrs
    }

    /// The miscorrection-free floor under the same post-processing, where there is a formula for it.
    pub fn genie_floor(&self) -> Option<Floor> {
        let mut options = FloorOptions::default();
        options.post = self.setup.decoding.post.try_into().ok().filter(|_| !self.is_soft())?;
        options.channel = SymbolChannel::from(self.setup.transport().memoryless(&self.code)?);
        Floor::new(&self.code, &options).ok()
    }

    /// Whether neither its repeats nor the genie's floor cast doubt on an estimate.
    pub fn is_converged(&self, floor: Option<&Floor>, p: f64, estimate: &RareEstimate) -> bool {
        estimate.doubts.is_empty() && !self.is_below_the_genie(floor, p, estimate)
    }

    /// Whether even twice the upper limit is under the genie's floor, which plain iBDD is not known to beat.
    pub fn is_below_the_genie(&self, floor: Option<&Floor>, p: f64, estimate: &RareEstimate) -> bool {
        let point = floor.filter(|_| self.is_plain_ibdd() && p < 0.5).map(|floor| floor.at(p));
        point.is_some_and(|point| point.converged && LogReal::new(2.0 * estimate.ber.high) < point.ber)
    }

    fn is_plain_ibdd(&self) -> bool {
        let decoding = &self.setup.decoding;
        decoding.decoder.properties().is_ibdd && decoding.post == Post::None
    }
}

impl From<Estimate> for Rate {
    fn from(Estimate { value, low, high, .. }: Estimate) -> Self {
        Self {
            value: value.map(LogReal::new),
            low: value.map(|_| LogReal::new(low)),
            high: Some(LogReal::new(high)),
        }
    }
}

fn curve(setup: &Setup, code: &Code, method: Method, mut points: Vec<Point>) -> Curve {
    // A curve's rate links p to Eb/N0 for BPSK only.
    for point in points.iter_mut().filter(|_| setup.channel.is_multilevel()) {
        point.ebn0_db = point.p.and_then(|p| channel::ebn0_db_at(setup.channel, code, p));
    }
    Curve {
        label: setup.decoding.to_string(),
        code: Some(code.to_string()),
        code_rate: channel::bpsk_rate(setup.channel, code),
        method,
        decoder: Some(setup.decoding.to_string()),
        points,
    }
}

impl Contents {
    /// The plain simulations, each with its points in rising order of `p`.
    pub fn measured(&self) -> Result<Vec<Measured>> {
        let mut all = Vec::new();
        for setup in self.setups() {
            let mut points = BTreeMap::new();
            for entry in self.entries.iter().filter(|entry| entry.task.setup == *setup) {
                let (Sampling::Frames { p }, split) = (&entry.task.work, entry.split()) else { continue };
                let point =
                    points.entry(p.to_bits()).or_insert(MeasuredPoint { p: *p, ..Default::default() });
                let counted = entry.checkpoints.iter().filter(|(shard, _)| shard.count() == split.count());
                counted.for_each(|(_, checkpoint)| point.add(checkpoint));
            }
            let points: Vec<_> = points.into_values().filter(|point| point.counts.frames() > 0).collect();
            if !points.is_empty() {
                all.push(Measured { setup: setup.clone(), code: setup.code()?, points });
            }
        }
        Ok(all)
    }

    /// The rare-event runs, with their seeds pooled. Versions of the estimator stay apart.
    pub fn estimated(&self) -> Result<Vec<Estimated>> {
        let mut entries: Vec<_> = self.entries.iter().filter(|entry| !entry.repeats.is_empty()).collect();
        entries.sort_by_key(|entry| entry.task.seed);
        let mut runs: Vec<(&Setup, &[f64], &Sampling, Vec<Repeat>)> = Vec::new();
        for Entry { task, repeats, .. } in entries {
            let Sampling::Rare { p, .. } = &task.work else { continue };
            let records = repeats.values().map(|repeat| serde_json::from_str(&repeat.record));
            let records: Vec<Repeat> = records
                .collect::<serde_json::Result<_>>()
                .map_err(|error| Error::Invalid(error.to_string()))?;
            match runs.iter_mut().find(|run| (run.0, run.1, run.2) == (&task.setup, p, &task.work)) {
                Some(run) => run.3.extend(records),
                None => runs.push((&task.setup, p, &task.work, records)),
            }
        }
        runs.iter().map(|(setup, ps, _, repeats)| Estimated::new(setup, ps, repeats)).collect()
    }

    /// The curves of all runs, each with its caveats and its channel.
    pub fn curves(&self) -> Result<Vec<(Curve, Marking, Transport)>> {
        let measured = self.measured()?;
        let estimated = self.estimated()?;
        let plain = measured.iter().map(|run| (run.curve(), Marking::default(), run.setup.transport()));
        Ok(plain
            .chain(estimated.iter().map(|run| (run.curve(), run.marking(), run.setup.transport())))
            .collect())
    }

    /// Each task, with what it lacks.
    pub fn incomplete(&self) -> impl Iterator<Item = (&super::Task, Incomplete)> {
        self.entries.iter().map(|entry| (&entry.task, entry.incomplete()))
    }
}

impl Entry {
    fn incomplete(&self) -> Incomplete {
        let begun = self.repeats.values().map(|repeat| repeat.shard).chain(self.statuses.keys().copied());
        if let Some(split) = begun.max() {
            return self.incomplete_repeats(split);
        }
        let split = self.split();
        let (counted, left_out): (Vec<_>, _) =
            self.checkpoints.keys().partition(|shard: &&Shard| shard.count() == split.count());
        Incomplete {
            missing: split.siblings().filter(|shard| !self.checkpoints.contains_key(shard)).collect(),
            unfinished: counted.into_iter().filter(|shard| !self.checkpoints[shard].finished).collect(),
            left_out,
        }
    }

    /// A shard is unfinished if it has gone on since it last reached a goal. Files without statuses do not tell.
    fn incomplete_repeats(&self, split: Shard) -> Incomplete {
        let mut done = BTreeMap::<Shard, u64>::new();
        self.repeats.values().for_each(|repeat| *done.entry(repeat.shard).or_default() += 1);
        let is_finished = |shard: &Shard| {
            self.statuses.get(shard).copied().flatten() >= Some(done.get(shard).copied().unwrap_or(0))
        };
        // A run of the whole on a merged file makes up what its shards lack.
        let is_open = |shard: &Shard| {
            shard.count() == split.count() && !is_finished(shard) && !is_finished(&Shard::WHOLE)
        };
        let present: HashSet<u64> = self.repeats.keys().map(|index| index % split.count()).collect();
        let is_missing =
            |shard: &Shard| !present.contains(&shard.index()) && !self.statuses.contains_key(shard);
        Incomplete {
            missing: split.siblings().filter(is_missing).collect(),
            unfinished: self.statuses.keys().copied().filter(is_open).collect(),
            left_out: Vec::new(),
        }
    }
}
