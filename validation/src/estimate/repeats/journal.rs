//! The state of unfinished work, so that a killed run loses little of it.
//!
//! The pilot and the repeats are plain code over runs that depend only on their keys. Started again with the
//! journal, that code passes through the finished runs at once, and takes up the others where they were saved.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::stopped::Stopped;

/// How often a run puts its state in the journal.
const SAVE_PERIOD: Duration = Duration::from_secs(1);

/// The state of a run that goes in small steps, and can be saved between any two. It starts from its default.
pub(in crate::estimate) trait Resumable: Clone + Default {
    fn is_done(&self) -> bool;

    /// What it has cost so far.
    fn work(&self) -> f64;

    /// Drops what only a further step would need.
    fn shrink(&mut self) {}
}

/// The runs of a journal with their keys, in a form to save.
pub(in crate::estimate) type SavedRuns<R> = Vec<(Vec<u64>, Arc<R>)>;

#[derive(Default)]
pub(in crate::estimate) struct Journal<R>(Mutex<BTreeMap<Vec<u64>, Arc<R>>>);

impl<R: Resumable> Journal<R> {
    fn runs(&self) -> MutexGuard<'_, BTreeMap<Vec<u64>, Arc<R>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn entries(&self) -> SavedRuns<R> {
        self.runs().clone().into_iter().collect()
    }

    pub fn resume(&self, entries: SavedRuns<R>) {
        self.runs().extend(entries);
    }

    /// The work of the runs whose keys begin so.
    pub fn work(&self, prefix: &[u64]) -> f64 {
        self.runs().iter().filter(|(key, _)| key.starts_with(prefix)).map(|(_, run)| run.work()).sum()
    }

    /// Drops the runs whose keys begin so.
    pub fn forget(&self, prefix: &[u64]) {
        self.runs().retain(|key, _| !key.starts_with(prefix));
    }

    /// Takes steps of a run until it is done, saving it now and then and when it is stopped. A step that is stopped
    /// must leave the run as it was.
    pub fn finish(
        &self,
        key: &[u64],
        mut step: impl FnMut(&mut R) -> Result<(), Stopped>,
    ) -> Result<Arc<R>, Stopped> {
        let known = self.runs().get(key).cloned().unwrap_or_default();
        if known.is_done() {
            return Ok(known);
        }
        let mut run = R::clone(&known);
        let mut saved = Instant::now();
        loop {
            let outcome = step(&mut run);
            if run.is_done() || outcome.is_err() {
                if run.is_done() {
                    run.shrink();
                }
                let run = Arc::new(run);
                self.runs().insert(key.to_vec(), run.clone());
                return outcome.map(|()| run);
            }
            if saved.elapsed() >= SAVE_PERIOD {
                saved = Instant::now();
                self.runs().insert(key.to_vec(), Arc::new(run.clone()));
            }
        }
    }
}
