//! Rare-event simulation: the error rate of a real decoder far below what plain simulation can see.
//!
//! Failures fall into two classes ([`stall`]). Those built on a small stall pattern are found by
//! [`planting`], and all others by [`annealing`]. Both only ask the decoder whether a pattern of channel
//! errors makes it fail, and both are unbiased. A pilot run fixes a [`plan`]; independent repeats of the
//! plan give the interval ([`pool`]).

mod annealing;
mod cooling;
mod direct;
mod lab;
mod ladder;
mod moves;
mod noise;
mod pattern;
mod plan;
mod planting;
mod pool;
mod population;
mod setup;
mod shift;
mod stall;
mod strata;
mod supports;
mod tally;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use errfloor_codes::Code;

use self::lab::Lab;
use self::plan::Plan;
pub use self::pool::{Doubt, RareEstimate, Repeat, ShapeShare};
use self::setup::Setup;
pub use self::tally::Methods;
use crate::crew::{Event, Job, Next};
use crate::{Channel, Crew, Decoding, Error};

/// The version of the map from a task to its repeats. Result files carry it, so it must rise with any change to it.
#[doc(hidden)]
pub const RARE_VERSION: u32 = 1;

const MAX_POINTS: usize = 200;
const LOWEST_P: f64 = 1e-9;
/// A run stops on its precision only after this many repeats, so that a lucky few do not end it.
const REPEATS_BEFORE_STOPPING: usize = 12;
/// Repeats grow by one unit of size after this many, up to the largest size. Small ones give a first
/// answer soon; large ones are less skewed.
const REPEATS_OF_A_SIZE: u64 = 16;
const LARGEST_SIZE: u64 = 16;

/// The caller has asked for the work to stop.
#[derive(Debug)]
struct Stopped;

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

/// A curve to estimate by rare-event simulation: a code, a decoder, a channel, the values of `p` and a seed.
///
/// ```
/// # use errfloor_validation as errfloor;
/// use errfloor::{Channel, Decoding, RareGoal, RareSimulation};
///
/// let code = "product:ebch-32-21".parse()?;
/// let simulation = RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[0.004], 1)?;
/// let estimates = simulation.run(RareGoal::default().repeats(10))?;
/// // Without miscorrections the floor would be 5.7e-17.
/// assert!(5.7e-17 < estimates[0].ber.low && estimates[0].ber.high < 2e-16);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RareSimulation {
    setup: Setup,
    /// Each `p` with its place in the caller's list, highest first.
    points: Vec<(f64, usize)>,
    seed: u64,
    crew: Crew,
    plan: Mutex<Option<Arc<Plan>>>,
}

impl fmt::Debug for RareSimulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RareSimulation").field("code", &self.setup.code).finish_non_exhaustive()
    }
}

impl RareSimulation {
    /// Checks the task. It runs on every core, unless told otherwise.
    pub fn new(
        code: &Code,
        decoding: &Decoding,
        channel: Channel,
        p: &[f64],
        seed: u64,
    ) -> Result<Self, Error> {
        p.iter().try_for_each(|&p| channel.check_p(p))?;
        if !(1..=MAX_POINTS).contains(&p.len()) || p.iter().any(|&p| p < LOWEST_P) {
            return Err(Error::Invalid(format!(
                "--rare takes 1 to {MAX_POINTS} values of p, each {LOWEST_P:e} or more; give fewer or higher ones"
            )));
        }
        let mut points: Vec<(f64, usize)> = p.iter().copied().zip(0..).collect();
        points.sort_by(|first, second| second.0.total_cmp(&first.0));
        Ok(Self {
            setup: Setup::new(code, decoding, channel)?,
            points,
            seed,
            crew: Crew::new(None)?,
            plan: Mutex::default(),
        })
    }

    /// Runs on this many threads. The estimates stay the same.
    pub fn threads(self, threads: usize) -> Result<Self, Error> {
        Ok(Self { crew: Crew::new(Some(threads))?, ..self })
    }

    /// Runs until the first limit of the goal is reached, and gives an estimate for each `p`.
    pub fn run(&self, goal: RareGoal) -> Result<Vec<RareEstimate>, Error> {
        if goal == RareGoal::default() {
            return Err(Error::Invalid(
                "the run would never end; limit its precision, repeats or time".to_owned(),
            ));
        }
        if goal.precision.is_some_and(|precision| precision <= 0.0 || precision.is_nan()) {
            return Err(Error::Invalid("that precision is never reached; give one above 0".to_owned()));
        }
        let (start, mut repeats, mut failure) = (Instant::now(), Vec::new(), None);
        let work =
            |(): &mut (), job: &mut Job<_>| self.repeat(job.number, &|| job.is_cancelled()).transpose();
        let listen = |event| match event {
            Event::Done(Ok(repeat)) => {
                repeats.push(repeat);
                if self.is_precise(&repeats, goal) { Next::Stop } else { Next::Continue }
            }
            Event::Done(Err(error)) => {
                failure = Some(error);
                Next::Stop
            }
            _ if goal.time.is_some_and(|time| start.elapsed() >= time) => Next::WindUp,
            _ => Next::Continue,
        };
        self.crew.run(0..goal.repeats.unwrap_or(u64::MAX / 2), || Ok(()), work, listen)?;
        failure.map_or_else(|| Ok(self.estimates(&repeats).collect()), Err)
    }

    fn estimates(&self, repeats: &[Repeat]) -> impl Iterator<Item = RareEstimate> {
        (0..self.points.len()).map(|point| RareEstimate::pool(&self.setup.code, repeats, point))
    }

    /// Whether every point has the goal's precision, or has a doubt that further repeats are unlikely to lift.
    #[doc(hidden)]
    pub fn is_precise(&self, repeats: &[Repeat], goal: RareGoal) -> bool {
        let is_hopeless = |doubt: &Doubt| {
            matches!(doubt, Doubt::NothingFound | Doubt::EndlessBursts | Doubt::Unseen { factor: 100.0.. })
        };
        let Some(precision) = goal.precision.filter(|_| repeats.len() >= REPEATS_BEFORE_STOPPING) else {
            return false;
        };
        self.estimates(repeats)
            .all(|estimate| estimate.precision() <= precision || estimate.doubts.iter().any(is_hopeless))
    }

    /// One repeat, after the pilot run if that is still to do. It gives `None` once `stop` is true.
    #[doc(hidden)]
    pub fn repeat(&self, number: u64, stop: &dyn Fn() -> bool) -> Result<Option<Repeat>, Error> {
        let mut lab = Lab::new(&self.setup, stop)?;
        let points: Vec<f64> = self.points.iter().map(|point| point.0).collect();
        let key = |number: u64| [u64::from_le_bytes(*b"rare    "), self.seed, number];
        // The lock makes the other threads wait for the one that runs the pilot.
        let mut known = self.plan.lock().unwrap_or_else(PoisonError::into_inner);
        if known.is_none() {
            lab.restart(&key(u64::MAX));
            *known = Plan::new(&mut lab, &points).ok().map(Arc::new);
        }
        let Some(plan) = known.clone() else { return Ok(None) };
        drop(known);
        lab.restart(&key(number));
        let size = (1 + number / REPEATS_OF_A_SIZE).min(LARGEST_SIZE) as f64;
        let Ok(tallies) = plan.carry_out(&mut lab, &points, size) else { return Ok(None) };
        let mut tallies: Vec<_> = self.points.iter().zip(tallies).collect();
        tallies.sort_by_key(|((_, place), _)| *place);
        Ok(Some(Repeat {
            size,
            frames: lab.frames,
            points: tallies.into_iter().map(|(_, tally)| tally).collect(),
        }))
    }
}
