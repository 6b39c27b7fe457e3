//! Runs the repeats of an estimator until a goal is reached.

use std::time::{Duration, Instant};

use errfloor_codes::Code;

use super::pool::{Doubt, RareEstimate, Repeat};
use crate::error::Error;
use crate::machine::threads::{Event, Job, Next, Threads};

/// Repeats grow by one unit of size after this many, up to as many units. Small ones give a first answer soon;
/// large ones are less skewed.
const REPEATS_OF_A_SIZE: u64 = 16;
/// A run stops on its precision only after this many repeats, so that a lucky few do not end it.
pub const REPEATS_BEFORE_STOPPING: usize = 12;

/// When a rare-event run ends: at the first of its limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RareGoal {
    /// Every point has converged, with a [`RareEstimate::precision`] of at most this.
    pub precision: Option<f64>,
    /// This many repeats.
    pub repeats: Option<u64>,
    /// This much time, for all points together.
    pub time: Option<Duration>,
}

impl RareGoal {
    /// Sets the precision, such as 0.1 for ±10%.
    pub fn precision(self, precision: f64) -> Self {
        Self { precision: Some(precision), ..self }
    }

    /// Sets the limit on repeats.
    pub fn repeats(self, repeats: u64) -> Self {
        Self { repeats: Some(repeats), ..self }
    }

    /// Sets the limit on time.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }
}

/// The effort of a repeat, and so its weight.
#[doc(hidden)]
pub fn size_of_repeat(number: u64) -> f64 {
    (1 + number / REPEATS_OF_A_SIZE).min(REPEATS_OF_A_SIZE) as f64
}

/// A way to estimate the rates at some points of a curve, in independent repeats.
pub(in crate::estimate) trait Repeatable: Sync {
    fn code(&self) -> &Code;

    fn point_count(&self) -> usize;

    /// The repeat with this number, which depends on nothing else. It gives `None` once `stop` is true, and a later
    /// call goes on from there.
    fn make_repeat(&self, number: u64, stop: &dyn Fn() -> bool) -> Result<Option<Repeat>, Error>;

    /// Drops what is kept of the work on a repeat, once its result is safe.
    fn forget_repeat(&self, number: u64);

    /// The fewest repeats whose precision is believed, given the first.
    fn repeats_before_stopping(&self, _first: &Repeat) -> usize {
        REPEATS_BEFORE_STOPPING
    }

    /// The estimate at each point.
    fn estimates(&self, repeats: &[Repeat]) -> impl Iterator<Item = RareEstimate> {
        (0..self.point_count()).map(|point| RareEstimate::pool(self.code(), repeats, point))
    }

    /// Whether every point has the goal's precision, or has a doubt that further repeats are unlikely to lift.
    fn has_precision(&self, repeats: &[Repeat], goal: RareGoal) -> bool {
        let are_enough =
            repeats.first().is_some_and(|first| repeats.len() >= self.repeats_before_stopping(first));
        let Some(precision) = goal.precision.filter(|_| are_enough) else { return false };
        self.estimates(repeats).all(|estimate| {
            estimate.precision() <= precision || estimate.doubts.iter().any(Doubt::is_lasting)
        })
    }

    /// Runs until the first limit of the goal is reached.
    fn run_to(&self, goal: RareGoal, threads: Threads) -> Result<Vec<RareEstimate>, Error> {
        if goal == RareGoal::default() {
            return Err(Error::Invalid(
                "the run would never end; limit its precision, repeats or time".to_owned(),
            ));
        }
        if goal.precision.is_some_and(|precision| precision <= 0.0 || precision.is_nan()) {
            return Err(Error::Invalid("that precision is never reached; give one above 0".to_owned()));
        }
        let start = Instant::now();
        let mut repeats = Vec::new();
        let mut failure = None;
        let work =
            |(): &mut (), job: &mut Job<_>| self.make_repeat(job.number, &|| job.is_cancelled()).transpose();
        let listen = |event| match event {
            Event::Done(Ok(repeat)) => {
                self.forget_repeat(repeats.len() as u64);
                repeats.push(repeat);
                if self.has_precision(&repeats, goal) { Next::Stop } else { Next::Continue }
            }
            Event::Done(Err(error)) => {
                failure = Some(error);
                Next::Stop
            }
            _ if goal.time.is_some_and(|time| start.elapsed() >= time) => Next::WindUp,
            _ => Next::Continue,
        };
        threads.run(0..goal.repeats.unwrap_or(u64::MAX / 2), || Ok(()), work, listen)?;
        failure.map_or_else(|| Ok(self.estimates(&repeats).collect()), Err)
    }
}
