//! Numbered, independent repeats of an estimate.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use errfloor_curves::results::{Store, Task};
use errfloor_validation::{Error as SimulationError, Event, Job, Next, RareSimulation, Repeat, Shard};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::budget::Budget;
use super::runner::{Estimator, Gauges, run_observed};
use crate::error::{Error, Result};

/// An estimate that is made of independent repeats.
pub trait Repeatable: Sync {
    /// What one repeat finds.
    type Record: Serialize + DeserializeOwned + Send;

    /// One repeat, which depends only on the task and its index. It may give `None` once `stop` is true.
    fn repeat(&self, index: u64, stop: &dyn Fn() -> bool) -> Repeated<Self::Record>;

    /// Drops what was kept of a finished repeat, and gives what it cost in the estimator's own unit.
    fn close(&self, index: u64) -> f64;
}

type Repeated<R> = std::result::Result<Option<R>, SimulationError>;

impl Repeatable for RareSimulation {
    type Record = Repeat;

    fn repeat(&self, index: u64, stop: &dyn Fn() -> bool) -> Repeated<Repeat> {
        RareSimulation::repeat(self, index, stop)
    }

    fn close(&self, index: u64) -> f64 {
        let cost = self.work(Some(index));
        self.forget(index);
        cost
    }
}

/// The repeats of one shard.
pub struct Repeats<'a, S: Repeatable> {
    pub source: &'a S,
    pub shard: Shard,
    /// The indices stay below this, over all shards together.
    pub count: Option<u64>,
    /// It sees the records before the first gap, so that neither threads nor breaks decide when to stop.
    pub is_enough: &'a dyn Fn(&[S::Record]) -> bool,
}

/// The records of a shard so far.
#[derive(Debug)]
pub struct Gathered<R> {
    /// Those before the first gap.
    leading: Vec<R>,
    /// Those after it, and those that were not needed, by index.
    later: BTreeMap<u64, R>,
    /// The index and the cost of each that was run and not read, in order.
    fresh: Vec<(u64, f64)>,
    seconds_on_file: f64,
}

impl<R> Default for Gathered<R> {
    fn default() -> Self {
        Self { leading: Vec::new(), later: BTreeMap::new(), fresh: Vec::new(), seconds_on_file: 0.0 }
    }
}

impl<R> Gathered<R> {
    /// The records before the first gap, which are all unless some came from a file.
    pub fn records(&self) -> &[R] {
        &self.leading
    }

    /// The cost of each repeat that was run.
    pub fn costs(&self) -> impl Iterator<Item = f64> {
        self.fresh.iter().map(|&(_, cost)| cost)
    }

    fn record(&self, index: u64, shard: Shard) -> Option<&R> {
        self.later.get(&index).or_else(|| self.leading.get((index / shard.count()) as usize))
    }
}

impl<S: Repeatable> Estimator for Repeats<'_, S> {
    type State = Gathered<S::Record>;
    const UNIT: &'static str = "repeats";

    fn advance(
        &self,
        gathered: &mut Self::State,
        budget: &Budget,
        proceed: &mut dyn FnMut(&Self::State) -> bool,
    ) -> Result<()> {
        let known: BTreeSet<u64> = gathered.later.keys().copied().collect();
        if self.close_up(gathered) || !proceed(gathered) {
            return Ok(());
        }
        let Self { source, shard, .. } = *self;
        let ranks = gathered.leading.len() as u64..self.own_count().unwrap_or(u64::MAX / 2);
        let work = |(): &mut (), job: &mut Job<_>| {
            let index = shard.job(job.number);
            if known.contains(&index) {
                return Some(None);
            }
            let record = source.repeat(index, &|| job.is_cancelled()).transpose()?;
            Some(Some((index, record)))
        };
        let mut failure = None;
        let listen = |event| {
            let mut is_enough = false;
            match event {
                Event::Done(Some((index, Ok(record)))) => {
                    gathered.later.insert(index, record);
                    gathered.fresh.push((index, source.close(index)));
                    is_enough = self.close_up(gathered);
                }
                Event::Done(Some((_, Err(error)))) => failure = Some(error),
                _ => {}
            }
            match proceed(gathered) {
                _ if is_enough || failure.is_some() => Next::Stop,
                true => Next::Continue,
                false => Next::WindUp,
            }
        };
        budget.threads().run(ranks, || Ok(()), work, listen)?;
        Ok(failure.map_or(Ok(()), Err)?)
    }

    fn gauges(&self, gathered: &Self::State) -> Gauges {
        Gauges::counted(gathered.leading.len() as u64, self.own_count())
    }

    fn seconds(&self, gathered: &Self::State, elapsed: f64) -> f64 {
        gathered.seconds_on_file + elapsed
    }
}

impl<S: Repeatable> Repeats<'_, S> {
    fn own_count(&self) -> Option<u64> {
        self.count.map(|count| self.shard.share(count))
    }

    /// Takes in the records that follow without a gap, until they are enough. It tells whether they are.
    fn close_up(&self, gathered: &mut Gathered<S::Record>) -> bool {
        while let Some(record) = gathered.later.remove(&self.shard.job(gathered.leading.len() as u64)) {
            gathered.leading.push(record);
            if (self.is_enough)(&gathered.leading) {
                return true;
            }
        }
        false
    }

    /// Runs the repeats that the store lacks and saves each, and gives all the shard's records by their indices.
    /// `tick` is called many times a second, always with every finished repeat saved.
    pub fn resume(
        &self,
        task: &Task,
        store: &mut Store,
        budget: &Budget,
        mut tick: impl FnMut() -> Result<()>,
    ) -> Result<Vec<S::Record>> {
        let mut gathered = self.on_file(task, store)?;
        let mut saved = 0;
        let mut saved_seconds = gathered.seconds_on_file;
        run_observed("rare events", self, &mut gathered, budget, |gathered, seconds| {
            for &(index, _) in &gathered.fresh[saved..] {
                let record = storable(index, gathered.record(index, self.shard))?;
                store.save_repeat(task, self.shard, index, seconds - saved_seconds, record)?;
                saved_seconds = seconds;
            }
            saved = gathered.fresh.len();
            tick().map(ControlFlow::Continue)
        })?;
        store.sync()?;
        Ok(gathered.leading.into_iter().chain(gathered.later.into_values()).collect())
    }

    fn on_file(&self, task: &Task, store: &mut Store) -> Result<Gathered<S::Record>> {
        let mut gathered = Gathered::default();
        for (&index, known) in &store.declare(task)?.repeats {
            if index % self.shard.count() == self.shard.index() {
                let record = serde_json::from_str(&known.record).map_err(|error| {
                    Error::Invalid(format!(
                        "repeat {index} on file cannot be read: {error}; use another --out"
                    ))
                })?;
                gathered.later.insert(index, record);
                gathered.seconds_on_file += known.seconds;
            }
        }
        Ok(gathered)
    }
}

/// A record as JSON, if a later run will be able to read that.
fn storable<R: Serialize + DeserializeOwned>(index: u64, record: Option<&R>) -> Result<serde_json::Value> {
    let unfit =
        |error| Error::Invalid(format!("repeat {index} cannot be stored: {error}; please report this"));
    let json = serde_json::to_value(record).map_err(unfit)?;
    R::deserialize(&json).map_err(unfit)?;
    Ok(json)
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Mutex;

    use errfloor_curves::results::{Contents, Sampling};
    use errfloor_validation::{Channel, Decoding};

    use super::super::scenario::Scenario;
    use super::*;
    use crate::progress::Monitor;

    /// It squares its indices, and notes those that it ran.
    #[derive(Default)]
    struct Squares(Mutex<BTreeSet<u64>>);

    impl Repeatable for Squares {
        type Record = u64;

        fn repeat(&self, index: u64, _: &dyn Fn() -> bool) -> Repeated<u64> {
            Ok(self.0.lock().unwrap().insert(index).then_some(index * index))
        }

        fn close(&self, _: u64) -> f64 {
            1.0
        }
    }

    /// The records of a run that ends at a sum, and the indices that it ran.
    fn run(file: &Path, shard: &str, count: Option<u64>, sum: u64) -> (Vec<u64>, BTreeSet<u64>) {
        let scenario = Scenario::new(&"haeger-t2".parse().unwrap(), &Decoding::default(), Channel::Bsc, 1);
        let task =
            scenario.unwrap().task(Sampling::Rare { p: vec![0.01, 0.02], version: 1, floor_only: false });
        let source = Squares::default();
        let is_enough = &|records: &[u64]| records.iter().sum::<u64>() >= sum;
        let repeats = Repeats { source: &source, shard: shard.parse().unwrap(), count, is_enough };
        let budget = Budget::new(Some(3), &Monitor::default()).unwrap();
        let records = repeats.resume(&task, &mut Store::open(Some(file)).unwrap(), &budget, || Ok(()));
        (records.unwrap(), source.0.into_inner().unwrap())
    }

    #[test]
    fn repeats_resume_split_and_merge_without_counting_one_twice() {
        let folder = tempfile::tempdir().unwrap();
        let [a, b, c] = ["a", "b", "c"].map(|name| folder.path().join(name));
        assert_eq!(run(&a, "1/3", Some(8), u64::MAX), (vec![1, 16, 49], [1, 4, 7].into()));
        assert_eq!(run(&b, "0/2", Some(8), u64::MAX).0, [0, 4, 16, 36]);
        let mut pooled = Contents::read(&a).unwrap();
        pooled.absorb(Contents::read(&b).unwrap());
        let missing = |contents: Contents| contents.incomplete().next().unwrap().1.missing;
        assert_eq!(missing(Contents::read(&a).unwrap()), ["0/3", "2/3"].map(|shard| shard.parse().unwrap()));

        Store::open(Some(&c)).unwrap().absorb(pooled).unwrap();
        assert_eq!(
            run(&c, "0/1", Some(8), u64::MAX),
            ((0..8).map(|index| index * index).collect(), [3, 5].into())
        );
        assert_eq!(run(&c, "0/1", None, 100).1, [].into());
        assert_eq!(run(&c, "0/1", None, 280).0.len(), 10);
    }
}
