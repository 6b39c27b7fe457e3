//! What a run may spend.

use std::time::{Duration, Instant};

use errfloor_validation::Threads;

use crate::error::Result;
use crate::progress::Monitor;

/// The threads, time and work that runs may take, and who hears of their progress and may cancel them.
///
/// A budget never changes. A part of a job that must leave some for the rest gets a narrower one.
#[derive(Clone, Debug)]
pub struct Budget {
    threads: Threads,
    monitor: Monitor,
    /// When all runs end.
    deadline: Option<Instant>,
    /// The time of each run, counting what it has on file.
    time_per_run: Option<Duration>,
    /// The work to plan for, in about the seconds of one core. It is reckoned from counts, so that what is decided by
    /// it does not depend on the machine.
    work: f64,
    /// Whether that work may be exceeded for the sake of precision.
    is_open_ended: bool,
}

impl Budget {
    /// No limit but the threads, of which the default is one for each core.
    pub fn new(threads: Option<usize>, monitor: &Monitor) -> Result<Self> {
        Ok(Self {
            threads: Threads::new(threads)?,
            monitor: monitor.clone(),
            deadline: None,
            time_per_run: None,
            work: f64::INFINITY,
            is_open_ended: false,
        })
    }

    /// The same, ending no later than `time` from now.
    pub fn within(&self, time: Duration) -> Self {
        let end = Instant::now() + time;
        Self { deadline: Some(self.deadline.map_or(end, |deadline| deadline.min(end))), ..self.clone() }
    }

    /// The same, with only a share of the time that is left.
    pub fn with_share_of_time(&self, share: f64) -> Self {
        self.time_left().map_or_else(|| self.clone(), |left| self.within(left.mul_f64(share)))
    }

    /// The same, with this time for each run.
    pub fn with_time_per_run(&self, time: impl Into<Option<Duration>>) -> Self {
        Self { time_per_run: time.into(), ..self.clone() }
    }

    /// The same, with this work and no more.
    pub fn with_work(&self, work: f64) -> Self {
        Self { work, is_open_ended: false, ..self.clone() }
    }

    /// The same, with leave to exceed its work.
    pub fn open_ended(&self) -> Self {
        Self { is_open_ended: true, ..self.clone() }
    }

    pub fn threads(&self) -> Threads {
        self.threads
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn work(&self) -> f64 {
        self.work
    }

    pub fn is_open_ended(&self) -> bool {
        self.is_open_ended
    }

    pub fn time_per_run(&self) -> Option<Duration> {
        self.time_per_run
    }

    /// The time to the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether nothing more may run.
    pub fn is_over(&self) -> bool {
        self.monitor.is_cancelled() || self.time_left() == Some(Duration::ZERO)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn a_narrower_budget_leaves_its_source_alone_and_never_outlasts_it() {
        let whole = Budget::new(Some(1), &Monitor::default()).unwrap().within(HOUR);
        assert!(whole.with_share_of_time(0.0).is_over() && !whole.is_over());
        assert!(whole.with_share_of_time(0.25).time_left() <= Some(HOUR / 4));
        assert!(whole.within(2 * HOUR).time_left() <= Some(HOUR));
    }

    #[test]
    fn cancelling_ends_every_part() {
        let whole = Budget::new(Some(1), &Monitor::default()).unwrap();
        let part = whole.with_work(1.0).with_share_of_time(0.5);
        assert!(!part.is_over());
        whole.monitor().cancel();
        assert!(part.is_over());
    }
}
