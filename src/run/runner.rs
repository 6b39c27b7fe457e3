//! The one loop between an estimator and a budget.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::budget::Budget;
use crate::error::Result;

/// Something that counts until it has enough.
pub trait Estimator {
    /// All that it has counted. A later run goes on from there.
    type State;
    /// What [`Gauges::done`] counts.
    const UNIT: &'static str;

    /// Takes `state` to the estimator's goal. It shows the state to `proceed` many times a second, and ends early,
    /// keeping what it has, once that gives false.
    fn advance(
        &self,
        state: &mut Self::State,
        budget: &Budget,
        proceed: &mut dyn FnMut(&Self::State) -> bool,
    ) -> Result<()>;

    /// How far it has come.
    fn gauges(&self, state: &Self::State) -> Gauges;

    /// The seconds that count against the time of a run, when `elapsed` have passed since this one began.
    fn seconds(&self, _state: &Self::State, elapsed: f64) -> f64 {
        elapsed
    }
}

/// A count, and the value at which it ends the run.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    pub now: u64,
    pub goal: Option<u64>,
}

/// How far an estimator has come.
#[derive(Clone, Copy, Debug)]
pub struct Gauges {
    pub done: Gauge,
    /// The frames that failed, where they are counted.
    pub failed: Option<Gauge>,
}

impl Gauges {
    pub fn counted(now: u64, goal: Option<u64>) -> Self {
        Self { done: Gauge { now, goal }, failed: None }
    }

    /// The time to the nearest limit at the pace so far.
    fn seconds_left(self, seconds: f64, time: Option<Duration>) -> Option<f64> {
        let begun = [self.done].into_iter().chain(self.failed).filter(|count| count.now > 0);
        let by_count = begun.filter_map(|count| {
            Some(seconds * count.goal?.saturating_sub(count.now) as f64 / count.now as f64)
        });
        let by_time = time.map(|time| (time.as_secs_f64() - seconds).max(0.0));
        by_count.chain(by_time).reduce(f64::min)
    }
}

/// Runs an estimator until it has enough or the budget ends. Its progress is told under `name`.
pub fn run<E: Estimator>(name: &str, estimator: &E, state: &mut E::State, budget: &Budget) -> Result<()> {
    run_observed(name, estimator, state, budget, |_, _| Ok(ControlFlow::Continue(())))
}

/// The same with an observer, which sees the state and its seconds many times a second. It may save the state, or end
/// the run. After an error it is not called again.
pub fn run_observed<E: Estimator>(
    name: &str,
    estimator: &E,
    state: &mut E::State,
    budget: &Budget,
    mut observe: impl FnMut(&E::State, f64) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if budget.is_over() {
        return Ok(());
    }
    let start = Instant::now();
    let time = budget.time_per_run();
    let mut meter = budget.monitor().meter(name, E::UNIT);
    let mut observed = Ok(ControlFlow::Continue(()));
    estimator.advance(state, budget, &mut |state| {
        let seconds = estimator.seconds(state, start.elapsed().as_secs_f64());
        if observed.is_ok() {
            observed = observe(state, seconds);
        }
        if meter.is_due() {
            let gauges = estimator.gauges(state);
            let failed = gauges.failed.map(|failed| failed.now);
            meter.send(gauges.done.now, failed, gauges.seconds_left(seconds, time));
        }
        let is_late = time.is_some_and(|time| seconds >= time.as_secs_f64());
        observed.as_ref().is_ok_and(ControlFlow::is_continue) && !is_late && !budget.is_over()
    })?;
    observed.map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;
    use crate::progress::{Event, Monitor};

    /// Counts to 100, and takes a second for each step by its own reckoning.
    struct Counter;

    impl Estimator for Counter {
        type State = u64;
        const UNIT: &'static str = "steps";

        fn advance(&self, state: &mut u64, _: &Budget, proceed: &mut dyn FnMut(&u64) -> bool) -> Result<()> {
            while *state < 100 && proceed(state) {
                *state += 1;
            }
            Ok(())
        }

        fn gauges(&self, state: &u64) -> Gauges {
            Gauges::counted(*state, Some(100))
        }

        fn seconds(&self, state: &u64, _: f64) -> f64 {
            *state as f64
        }
    }

    fn count_from(mut state: u64, budget: &Budget) -> u64 {
        run("counter", &Counter, &mut state, budget).unwrap();
        state
    }

    fn unlimited() -> Budget {
        Budget::new(Some(1), &Monitor::default()).unwrap()
    }

    #[test]
    fn a_run_ends_at_the_first_of_its_goal_its_time_and_the_deadline() {
        let timed = unlimited().with_time_per_run(Duration::from_secs(30));
        assert_eq!(count_from(0, &unlimited()), 100);
        assert_eq!([0, 20, 40].map(|earlier| count_from(earlier, &timed)), [30, 30, 40]);
        assert_eq!(count_from(0, &unlimited().within(Duration::ZERO)), 0);
    }

    #[test]
    fn the_monitor_hears_of_progress_and_may_cancel() {
        let monitor = Monitor::new(|event| match event {
            Event::Progress(progress) if progress.seconds_left == Some(75.0) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
        assert_eq!(count_from(25, &Budget::new(Some(1), &monitor).unwrap()), 25);
    }

    #[test]
    fn an_error_of_the_observer_ends_the_run_and_keeps_the_state() {
        let mut state = 0;
        let outcome = run_observed("counter", &Counter, &mut state, &unlimited(), |&state, _| match state {
            7 => Err(Error::Invalid("the disk is full".to_owned())),
            _ => Ok(ControlFlow::Continue(())),
        });
        assert!(outcome.is_err() && state == 7);
    }

    #[test]
    fn the_nearest_limit_gives_the_time_left() {
        let minute = Some(Duration::from_secs(60));
        let gauges = |frames, failed| Gauges {
            done: Gauge { now: 1000, goal: frames },
            failed: Some(Gauge { now: failed, goal: Some(100) }),
        };
        assert_eq!(gauges(Some(9000), 25).seconds_left(10.0, minute), Some(30.0));
        assert_eq!(gauges(None, 0).seconds_left(10.0, minute), Some(50.0));
        assert_eq!(gauges(None, 0).seconds_left(10.0, None), None);
    }
}
