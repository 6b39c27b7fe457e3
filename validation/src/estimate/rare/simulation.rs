//! The task of a rare-event simulation.

use std::fmt;

use errfloor_codes::Code;

use super::bursts;
use super::constants::{
    LOWEST_P, MAX_POINTS, MOST_ROUGH, REPEAT_WORK, REPEATS_WITH_CODEWORDS, ROUGH, ROUGH_SAMPLES,
};
use super::estimator::{Estimator, Unfinished};
use super::request::Request;
use super::setup::Setup;
use super::support::Class;
use crate::channel::{Channel, Transport};
use crate::decoder::settings::Decoding;
use crate::error::{Error, catch_abort};
use crate::estimate::repeats::{
    REPEATS_BEFORE_STOPPING, RareEstimate, RareGoal, Repeat, Repeatable, Stopped, size_of_repeat,
};
use crate::machine::threads::Threads;
use crate::trial::{FailingFrame, TestBench};

/// The version of the map from a task to its repeats. Result files carry it, so it must rise with any change to it.
pub const RARE_VERSION: u32 = 2;

/// The numbers that stand for a repeat's in the keys of the pilot run, and of the search for failures to save.
const PILOT: u64 = u64::MAX;
const FAILURES: u64 = u64::MAX - 1;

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
    is_floor_only: bool,
    threads: Threads,
    transport: Transport,
    estimator: Estimator,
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
        Self::over(code, decoding, channel.into(), p, seed)
    }

    /// The same on any channel, with an interleaver.
    pub fn over(
        code: &Code,
        decoding: &Decoding,
        transport: Transport,
        p: &[f64],
        seed: u64,
    ) -> Result<Self, Error> {
        transport.check_depth()?;
        p.iter().try_for_each(|&p| transport.channel.check_p(p))?;
        if !(1..=MAX_POINTS).contains(&p.len()) || p.iter().any(|&p| p < LOWEST_P) {
            return Err(Error::Invalid(format!(
                "--rare takes 1 to {MAX_POINTS} values of p, each {LOWEST_P:e} or more; give fewer or higher ones"
            )));
        }
        let mut points: Vec<(f64, usize)> = p.iter().copied().zip(0..).collect();
        points.sort_by(|first, second| second.0.total_cmp(&first.0));
        let channel = transport.memoryless(code).unwrap_or_default();
        let setup = Setup::new(code, decoding, channel)?;
        let estimator = Estimator::new(&setup, transport, p)?;
        Ok(Self {
            setup,
            points,
            seed,
            is_floor_only: false,
            threads: Threads::new(None)?,
            transport,
            estimator,
        })
    }

    /// Runs on this many threads. The estimates stay the same.
    pub fn threads(self, threads: usize) -> Result<Self, Error> {
        Ok(Self { threads: Threads::new(Some(threads))?, ..self })
    }

    /// Samples only the floor: the failures that rest on a small stall pattern. The waterfall is left out, however
    /// high it is.
    pub fn floor_only(self) -> Self {
        Self { is_floor_only: true, ..self.afresh() }
    }

    /// The same task with nothing done yet.
    fn afresh(self) -> Self {
        Self { estimator: self.estimator.afresh(), ..self }
    }

    /// Makes the pilot run short and the repeats small, for a first answer in a tenth of the time, or in a large code in half. It is as unbiased,
    /// but more skewed, so it takes more repeats to converge.
    #[doc(hidden)]
    pub fn rough(mut self) -> Self {
        let least_work = ROUGH_SAMPLES * self.setup.sample_work(self.points[0].0);
        self.setup.budget = (least_work / REPEAT_WORK).clamp(ROUGH, MOST_ROUGH);
        self.afresh()
    }

    /// Gives annealing up to this much [`Self::work`] in a repeat of unit size, however rough the rest is.
    #[doc(hidden)]
    pub fn annealing_work(mut self, work: f64) -> Self {
        self.setup.annealing_work = Some(work);
        self.afresh()
    }

    /// Whether it samples bursts. Otherwise the channel has none, or interleaving has left none.
    #[doc(hidden)]
    pub fn has_bursts(&self) -> bool {
        matches!(self.estimator, Estimator::Bursts(_))
    }

    /// Whether it samples bursts, and finds too few of the stall patterns that miscorrections build from scattered errors.
    #[doc(hidden)]
    pub fn misses_scattered_errors(&self) -> bool {
        self.has_bursts() && bursts::scattered_shortfall(&self.setup) > 0.0
    }

    /// Whether miscorrections shape the floor in ways that a rough run mostly misses.
    #[doc(hidden)]
    pub fn has_slow_gaps(&self) -> bool {
        self.setup.has_slow_gaps()
    }

    /// Takes over what the pilot run of the same task at a nearby `p` has found, and runs none of its own. Both must
    /// have a single point.
    #[doc(hidden)]
    pub fn piloted_by(self, other: &Self) -> Self {
        let (&[(p, _)], &[(other_p, _)]) = (&self.points[..], &other.points[..]) else { return self };
        Self { estimator: self.estimator.piloted_by(&other.estimator, p / other_p), ..self }
    }

    /// Runs until the first limit of the goal is reached, and gives an estimate for each `p`.
    pub fn run(&self, goal: RareGoal) -> Result<Vec<RareEstimate>, Error> {
        self.run_to(goal, self.threads)
    }

    /// Whether every point has the goal's precision, or has a doubt that further repeats are unlikely to lift.
    #[doc(hidden)]
    pub fn is_precise(&self, repeats: &[Repeat], goal: RareGoal) -> bool {
        self.has_precision(repeats, goal)
    }

    fn key(&self, number: u64) -> Vec<u64> {
        vec![u64::from_le_bytes(*b"rare    "), self.seed, number]
    }

    fn request(&self) -> Request<'_> {
        Request {
            setup: &self.setup,
            ps: self.points.iter().map(|point| point.0).collect(),
            is_floor_only: self.is_floor_only,
            threads: self.threads,
            pilot_key: self.key(PILOT),
        }
    }

    /// One repeat. It gives `None` once `stop` is true, and a later call goes on from there.
    #[doc(hidden)]
    pub fn repeat(&self, number: u64, stop: &dyn Fn() -> bool) -> Result<Option<Repeat>, Error> {
        let size = size_of_repeat(number);
        let outcome = self.estimator.repeat(&self.request(), &self.key(number), size, stop);
        Ok(Stopped::into_result(outcome)?.map(|(tallies, frames)| {
            let mut tallies: Vec<_> = self.points.iter().zip(tallies).collect();
            tallies.sort_by_key(|((_, place), _)| *place);
            Repeat { size, frames, points: tallies.into_iter().map(|(_, tally)| tally).collect() }
        }))
    }

    /// What a repeat that is not yet forgotten has cost, or else the pilot run, in about the channel errors decoded,
    /// or with a soft decoder in bits.
    #[doc(hidden)]
    pub fn work(&self, repeat: Option<u64>) -> f64 {
        self.estimator.work(&self.key(repeat.unwrap_or(PILOT)))
    }

    /// Drops what is kept of the work on a repeat, once its result is safe.
    #[doc(hidden)]
    pub fn forget(&self, number: u64) {
        self.estimator.forget(&self.key(number));
    }

    /// The work that is in no finished repeat. It may be taken while repeats run.
    #[doc(hidden)]
    pub fn unfinished(&self) -> Unfinished {
        self.estimator.unfinished()
    }

    /// Takes up the unfinished work of the same task. The results are those of a run without a break.
    #[doc(hidden)]
    pub fn resume(&self, unfinished: Unfinished) {
        self.estimator.resume(unfinished);
    }

    /// Up to `count` independent failures at the lowest `p`, with that `p`. They are spread over the classes that
    /// carry the floor, or are of any kind if there is no floor to speak of. It gives fewer once `stop` is true.
    #[doc(hidden)]
    pub fn failures(&self, count: usize, stop: &dyn Fn() -> bool) -> Result<(f64, Vec<FailingFrame>), Error> {
        let mut found = Vec::new();
        let key = &self.key(FAILURES);
        catch_abort(|| {
            Stopped::into_result(self.estimator.failures(&self.request(), key, count, stop, &mut found))
        })?;
        let p = self.points[self.points.len() - 1].0;
        let bench = TestBench::new(&self.setup.code, &self.setup.decoding, self.transport, p)?;
        for failure in &mut found {
            failure.residual = bench.replay(failure)?.0;
        }
        Ok((p, found))
    }
}

impl Repeatable for RareSimulation {
    fn code(&self) -> &Code {
        &self.setup.code
    }

    fn point_count(&self) -> usize {
        self.points.len()
    }

    fn make_repeat(&self, number: u64, stop: &dyn Fn() -> bool) -> Result<Option<Repeat>, Error> {
        self.repeat(number, stop)
    }

    fn forget_repeat(&self, number: u64) {
        self.forget(number);
    }

    fn repeats_before_stopping(&self, first: &Repeat) -> usize {
        let mut classes =
            first.points.iter().flat_map(|tally| &tally.classes).flat_map(|name| Class::named(name));
        // It is the gaps of hard patterns that make those repeats so skewed.
        if !matches!(self.estimator, Estimator::Soft(_)) && classes.any(|class| class.codewords() > 0) {
            REPEATS_WITH_CODEWORDS
        } else {
            REPEATS_BEFORE_STOPPING
        }
    }
}
