//! Plain points that resume from a result file and add to it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use errfloor_curves::results::{Measured, MeasuredPoint, Sampling, Store, Task};
use errfloor_validation::{Checkpoint, Shard, Simulation};

use super::budget::Budget;
use super::frames::Frames;
use super::runner::run_observed;
use super::scenario::Scenario;
use crate::error::Result;

/// Short enough that a file grows at least once a second.
const SAVE_PERIOD: Duration = Duration::from_millis(800);

/// A plain simulation of any number of points. Each ends at the first of its limits and the budget's time, counting
/// what is on file.
#[derive(Clone, Debug)]
pub struct PlainRun {
    pub scenario: Scenario,
    /// The frames of all shards together.
    pub frames: Option<u64>,
    /// Those of them that fail.
    pub errors: Option<u64>,
    pub shard: Shard,
    /// Whether random data is encoded, and whole words are decoded.
    pub encodes: bool,
}

impl PlainRun {
    /// The whole of a run on the fast path, with no limit of its own.
    pub fn new(scenario: Scenario) -> Self {
        Self { scenario, frames: None, errors: None, shard: Shard::WHOLE, encodes: false }
    }

    pub fn task(&self, p: f64) -> Task {
        self.scenario.task(Sampling::Frames { p })
    }

    pub fn simulation(&self, p: f64, budget: &Budget) -> Result<Simulation> {
        let simulation = self.scenario.plain(p, budget)?;
        Ok(if self.encodes { simulation.plain() } else { simulation })
    }

    /// Measures the points in turn. After an interruption it gives what is known, and runs nothing more.
    pub fn measure(&self, ps: &[f64], store: &mut Store, budget: &Budget) -> Result<Measured> {
        let setup = &self.scenario.setup;
        let mut points = Vec::new();
        budget.monitor().run(|| -> Result<()> {
            for (index, &p) in ps.iter().enumerate() {
                let name = format!("{}, p = {p} ({} of {})", setup.decoding.name(), index + 1, ps.len());
                points.push(self.point(p, &name, store, budget)?);
            }
            Ok(store.sync()?)
        })?;
        points.retain(|point| point.counts.frames() > 0);
        Ok(Measured { setup: setup.clone(), code: setup.code()?, points })
    }

    fn point(&self, p: f64, name: &str, store: &mut Store, budget: &Budget) -> Result<MeasuredPoint> {
        let simulation = self.simulation(p, budget)?;
        let task = self.task(p);
        let entry = store.declare(&task)?;
        // A whole run takes over the shards on file, so that it repeats none of their batches.
        let is_whole = self.shard == Shard::WHOLE;
        let shards: Vec<_> = if is_whole { entry.split().siblings().collect() } else { vec![self.shard] };
        let on_file = |shard: Shard| (shard, entry.checkpoints.get(&shard).cloned().unwrap_or_default());
        let checkpoints: Vec<(Shard, Checkpoint)> = shards.into_iter().map(on_file).collect();

        let mut total = MeasuredPoint { p, ..Default::default() };
        checkpoints.iter().for_each(|(_, known)| total.add(known));
        // These become the sums over all shards but the one that is running.
        let mut errors = total.counts.frame_errors();
        let mut seconds = total.seconds;
        let mut point = MeasuredPoint { p, ..Default::default() };
        for (shard, mut checkpoint) in checkpoints {
            errors = errors.saturating_sub(checkpoint.counts().frame_errors());
            seconds -= checkpoint.seconds;
            let frames = Frames {
                simulation: &simulation,
                shard,
                frames: self.frames.map(|frames| simulation.frames_of(shard, frames)),
                errors: self.errors.map(|wanted| wanted.div_ceil(self.shard.count()).saturating_sub(errors)),
            };
            let spent = Duration::from_secs_f64(seconds.clamp(0.0, 1e15));
            let time = budget.time_per_run().map(|time| time.saturating_sub(spent));
            let others_suffice = frames.errors == Some(0) || (time == Some(Duration::ZERO) && seconds != 0.0);
            if !others_suffice && !budget.is_over() {
                run_and_save(name, &frames, &mut checkpoint, &budget.with_time_per_run(time), &task, store)?;
            }
            errors = errors.saturating_add(checkpoint.counts().frame_errors());
            seconds += checkpoint.seconds;
            point.add(&checkpoint);
        }
        Ok(point)
    }
}

fn run_and_save(
    name: &str,
    frames: &Frames,
    checkpoint: &mut Checkpoint,
    budget: &Budget,
    task: &Task,
    store: &mut Store,
) -> Result<()> {
    let mut saved_at = Instant::now();
    run_observed(name, frames, checkpoint, budget, |now, _| {
        if saved_at.elapsed() >= SAVE_PERIOD {
            saved_at = Instant::now();
            store.save_checkpoint(task, frames.shard, now)?;
        }
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(store.save_checkpoint(task, frames.shard, checkpoint)?)
}
