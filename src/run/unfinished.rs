//! The pilot run and the repeats under way, in a hidden file beside the result file.
//!
//! They are megabytes that change every second, so they have no place in a file that only grows. Losing this one
//! costs time, and changes no result.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use errfloor_curves::results::{Store, Task};
use errfloor_validation::RareSimulation;

use crate::error::{Error, Result};
use crate::whole_file;

const PERIOD: Duration = Duration::from_secs(2);
/// Where the disk is slow, saving takes at most one part in so many of the time.
const SLOWNESS: u32 = 10;

pub struct UnfinishedFile<'a> {
    simulation: &'a RareSimulation,
    path: Option<PathBuf>,
    due: Instant,
}

impl<'a> UnfinishedFile<'a> {
    /// Takes up the work of an earlier run of the task, if that can be read.
    pub fn resume(simulation: &'a RareSimulation, task: &Task, store: &mut Store) -> Result<Self> {
        let id = store.declare(task)?.id.clone();
        let name = |out: &std::path::Path| {
            format!(".{}.{id}.unfinished", out.file_name().unwrap_or_default().display())
        };
        let path = store.path().map(|out| out.with_file_name(name(out)));
        if let Some(unfinished) =
            path.as_ref().and_then(|path| serde_json::from_slice(&fs::read(path).ok()?).ok())
        {
            simulation.resume(unfinished);
        }
        Ok(Self { simulation, path, due: Instant::now() + PERIOD })
    }

    pub fn save_if_due(&mut self) -> Result<()> {
        if Instant::now() >= self.due { self.save() } else { Ok(()) }
    }

    pub fn save(&mut self) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let start = Instant::now();
        let bytes = serde_json::to_vec(&self.simulation.unfinished())
            .map_err(|error| Error::Invalid(format!("the state of the run cannot be stored: {error}")))?;
        whole_file::replace(path, &bytes)?;
        self.due = Instant::now() + PERIOD.max(SLOWNESS * start.elapsed());
        Ok(())
    }

    pub fn remove(self) {
        // A file that stays behind does no harm.
        self.path.into_iter().for_each(|path| drop(fs::remove_file(path)));
    }
}
