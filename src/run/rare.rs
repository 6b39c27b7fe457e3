//! Rare-event estimates that resume from a result file and add to it.

use errfloor_curves::results::{Estimated, Sampling, Store, Task};
use errfloor_validation::{RARE_VERSION, RareGoal, RareSimulation, Shard};

use super::budget::Budget;
use super::repeats::Repeats;
use super::scenario::Scenario;
use super::unfinished::UnfinishedFile;
use crate::error::Result;

/// A rare-event estimate of any number of points, which share their work. It ends at the first of its limits and the
/// budget's time, counting what is on file.
#[derive(Clone, Debug)]
pub struct RareRun {
    pub scenario: Scenario,
    pub ps: Vec<f64>,
    /// The relative precision of every point, over all shards together.
    pub precision: Option<f64>,
    /// The repeats of all shards together.
    pub repeats: Option<u64>,
    pub shard: Shard,
    /// Whether the waterfall is left out.
    pub floor_only: bool,
}

impl RareRun {
    /// The whole of a run, with no limit of its own.
    pub fn new(scenario: Scenario, ps: &[f64]) -> Self {
        Self {
            scenario,
            ps: ps.to_vec(),
            precision: None,
            repeats: None,
            shard: Shard::WHOLE,
            floor_only: false,
        }
    }

    pub fn task(&self) -> Task {
        self.scenario.task(Sampling::Rare {
            p: self.ps.clone(),
            version: RARE_VERSION,
            floor_only: self.floor_only,
        })
    }

    pub fn simulation(&self, budget: &Budget) -> Result<RareSimulation> {
        let simulation = self.scenario.rare(&self.ps, budget)?;
        Ok(if self.floor_only { simulation.floor_only() } else { simulation })
    }

    /// Runs repeats until a limit is reached. After an interruption it gives what is known.
    pub fn estimate(&self, store: &mut Store, budget: &Budget) -> Result<Estimated> {
        self.estimate_with(&self.simulation(budget)?, store, budget)
    }

    /// The same, for a caller that has more to ask of the simulation.
    pub fn estimate_with(
        &self,
        simulation: &RareSimulation,
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Estimated> {
        let task = self.task();
        let mut unfinished = UnfinishedFile::resume(simulation, &task, store)?;
        let mut goal = RareGoal::default();
        goal.precision = self.precision.map(|precision| precision * (self.shard.count() as f64).sqrt());
        let is_enough = &|records: &[_]| simulation.is_precise(records, goal);
        let repeats = Repeats { source: simulation, shard: self.shard, count: self.repeats, is_enough };
        let records =
            budget.monitor().run(|| repeats.resume(&task, store, budget, || unfinished.save_if_due()))?;
        let is_counted = self.repeats.is_some_and(|count| records.len() as u64 >= self.shard.share(count));
        match is_counted || is_enough(&records) {
            true => unfinished.remove(),
            false => unfinished.save()?,
        }
        Ok(Estimated::new(&self.scenario.setup, &self.ps, &records)?)
    }
}
