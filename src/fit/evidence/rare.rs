//! Rare-event estimates, and what they say of each part of the rate.

use super::RateAt;
use crate::fit::profile::Profile;
use crate::fit::shortfall;
use crate::interval::Interval;

/// From this share of an annealed rate on, what is not floor is taken as waterfall. Below it, it may as well be
/// stall patterns that were too large to plant.
const WATERFALL_SHARE: f64 = 0.3;
/// Repeats grow, so only so many of the last tell the work of the next.
const TELLING_REPEATS: usize = 8;

/// The kinds of rare-event run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SampleKind {
    /// The floor, after a short pilot run.
    RoughFloor,
    /// The floor, after a full one.
    ThoroughFloor,
    /// The floor and the annealed waterfall, after a short one.
    Whole,
}

/// The estimate at one `p`.
#[derive(Clone, Copy, Debug, Default)]
pub struct RarePoint {
    pub p: f64,
    /// All that was sampled.
    pub ber: Option<Interval>,
    /// The part of it that planted stall patterns gave, and its share.
    pub planted_ber: Option<Interval>,
    pub planted_share: f64,
    /// Whether plain simulation was the quickest, which does not tell the parts apart.
    pub is_plain: bool,
    pub is_converged: bool,
    /// Whether it has a doubt that more repeats are unlikely to lift.
    pub has_lasting_doubt: bool,
}

/// The repeats of one rare-event run, pooled.
#[derive(Clone, Debug)]
pub struct RareSample {
    pub kind: SampleKind,
    /// There is at least one.
    pub points: Vec<RarePoint>,
    /// Whether miscorrections shape the floor in ways that a short pilot run mostly misses.
    pub has_slow_gaps: bool,
    /// It is 0 if the pilot run was that of another sample.
    pub pilot_work: f64,
    pub repeat_works: Vec<f64>,
}

impl RareSample {
    pub fn is_thorough(&self) -> bool {
        self.kind == SampleKind::ThoroughFloor
    }

    pub fn is_annealed(&self) -> bool {
        self.kind == SampleKind::Whole
    }

    pub fn repeats(&self) -> u64 {
        self.repeat_works.len() as u64
    }

    /// The work of its repeats.
    pub fn work(&self) -> f64 {
        self.repeat_works.iter().sum()
    }

    /// About the work of so many more repeats.
    pub fn work_of_more(&self, repeats: u64) -> f64 {
        let last = &self.repeat_works[self.repeat_works.len().saturating_sub(TELLING_REPEATS)..];
        repeats as f64 * last.iter().sum::<f64>() / last.len().max(1) as f64
    }

    /// About the work of another sample like it with so many repeats.
    pub fn work_afresh(&self, repeats: u64) -> f64 {
        self.pilot_work + self.work_of_more(repeats)
    }

    /// The whole bit error rates, unless only the floor was sampled.
    pub fn totals(&self) -> impl Iterator<Item = RateAt> {
        self.rates(|point| point.ber.filter(|_| self.is_annealed()))
    }

    pub fn floors(&self, profile: &Profile) -> impl Iterator<Item = RateAt> {
        self.rates(|point| self.floor(point, profile))
    }

    /// The floor at one of its points.
    pub fn floor(&self, point: &RarePoint, profile: &Profile) -> Option<Interval> {
        let floor = if self.shows_waterfall(point) { point.planted_ber } else { point.ber };
        let factor = if self.is_thorough() { 1.0 } else { shortfall::of_floor(self.has_slow_gaps, profile) };
        floor.map(|floor| shortfall::allow_for(factor, floor))
    }

    /// The part of the rate that is not floor, where that is large. It is as uncertain as the whole at least.
    pub fn waterfalls(&self) -> impl Iterator<Item = RateAt> {
        self.rates(|point| {
            // The plain points have the range of a plain run already.
            let total = point.ber.filter(|_| self.shows_waterfall(point) && !point.is_plain)?;
            let share = 1.0 - point.planted_share;
            let value = share * total.value;
            let part = total.map(|limit| value * (limit / total.value).powf(share.sqrt().recip()));
            Some(shortfall::allow_for(shortfall::USUAL, part))
        })
    }

    /// The most that the waterfall can be, where annealing found little or nothing beside the floor.
    pub fn waterfall_limits(&self) -> impl Iterator<Item = RateAt> {
        self.rates(|point| {
            let total = point.ber.filter(|_| self.is_annealed() && !self.shows_waterfall(point))?;
            Some(total.map(|ber| WATERFALL_SHARE * ber))
        })
    }

    fn shows_waterfall(&self, point: &RarePoint) -> bool {
        self.is_annealed() && 1.0 - point.planted_share >= WATERFALL_SHARE
    }

    fn rates(&self, rate: impl Fn(&RarePoint) -> Option<Interval>) -> impl Iterator<Item = RateAt> {
        self.points.iter().filter_map(move |point| Some(RateAt { p: point.p, ber: rate(point)? }))
    }
}
