//! Rare-event estimates, and what they say of each part of the rate.

use std::ops::Range;

use errfloor_analysis::Unit;
use errfloor_validation::size_of_repeat;

use super::{RateAt, Rates};
use crate::fit::profile::Profile;
use crate::interval::Interval;

/// From this share of an annealed rate on, what is not floor is taken as waterfall. Below it, it may as well be
/// stall patterns that were too large to plant.
const WATERFALL_SHARE: f64 = 0.3;
/// The same where decoding ends early, so that small failures without a stall pattern are to be expected.
const LEFTOVER_SHARE: f64 = 0.05;
/// A short pilot run may overlook a class of stall patterns, which no number of repeats shows. So the interval of its floor
/// reaches this much higher, and its value stays. `predict_evidence -- short-runs` measures the three again: the usual one, and
/// those where miscorrections fill the gaps of a pattern slowly, at an even and at an odd distance.
const SHORT_PILOT_REACH: f64 = 1.6;
const SLOW_GAPS_EVEN_REACH: f64 = 3.0;
const SLOW_GAPS_ODD_REACH: f64 = 10.0;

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
    pub rates: Option<Rates>,
    /// The part of the bit error rate that planted stall patterns gave, and its share.
    pub planted_ber: Option<Interval>,
    pub planted_share: f64,
    /// With a soft decoder, the slope that the planted cells give that part on logarithmic axes.
    pub planted_slope: Option<f64>,
    /// Whether plain simulation was the quickest, which does not tell the parts apart.
    pub is_plain: bool,
    /// Whether annealing froze, so that only the planted part is known.
    pub is_frozen: bool,
    pub is_converged: bool,
    /// Whether it has a doubt that more repeats are unlikely to lift.
    pub has_lasting_doubt: bool,
}

/// What annealing says of the part of the rate that is not floor.
#[derive(Clone, Copy, Debug)]
pub struct Annealed {
    pub at: RateAt,
    /// Whether that is only the most that it can be, since little or nothing was found beside the floor.
    pub is_limit: bool,
    /// The wrong bits in a wrong frame, of all parts together.
    pub bits_per_wrong_frame: f64,
}

impl RarePoint {
    /// The share of the floor. Only its bits are counted apart, so its frames are taken as those of the lightest pattern, or with
    /// a soft decoder, whose failures have no least size, as in proportion.
    fn floor_share(&self, profile: &Profile, unit: Unit) -> f64 {
        let Some(rates) = self.rates.filter(|_| unit == Unit::Frames && !profile.is_soft) else {
            return self.planted_share;
        };
        let frames =
            if profile.is_chain { profile.least_weight.min(profile.trial_frames + 1.0) } else { 1.0 };
        let stalls = self.planted_share * rates.ber.value * profile.frame_bits / profile.least_weight;
        (frames * stalls / rates.fer.value).min(1.0)
    }

    fn shows_waterfall(&self, profile: &Profile, unit: Unit) -> bool {
        1.0 - self.floor_share(profile, unit) >= least_share(profile)
    }

    /// Of a sample that anneals. The part is as uncertain as the whole at least.
    pub(super) fn waterfall(&self, run: usize, profile: &Profile, unit: Unit) -> Option<Annealed> {
        let rates = self.rates.filter(|_| !self.is_frozen)?;
        let total = rates.of(unit);
        let share = 1.0 - self.floor_share(profile, unit);
        let is_limit = !self.shows_waterfall(profile, unit);
        let rate = match is_limit {
            true => total.map(|rate| least_share(profile) * rate),
            false => {
                total.map(|limit| share * total.value * (limit / total.value).powf(share.sqrt().recip()))
            }
        };
        let bits_per_wrong_frame = profile.frame_bits * rates.ber.value / rates.fer.value;
        // The plain points have the range of a plain run already.
        (is_limit || !self.is_plain).then_some(Annealed {
            at: RateAt { p: self.p, rate, run: Some(run) },
            is_limit,
            bits_per_wrong_frame,
        })
    }
}

fn least_share(profile: &Profile) -> f64 {
    // The soft estimator leaves annealing out, or lets it freeze, within about the larger share.
    if profile.ends_early && !profile.is_soft { LEFTOVER_SHARE } else { WATERFALL_SHARE }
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

    /// Whether its pilot run is as good as any. The soft estimator has only one kind.
    pub fn has_full_pilot(&self, profile: &Profile) -> bool {
        self.is_thorough() || profile.is_soft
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

    /// About the work of the repeats with these numbers. Later ones are larger.
    fn work_of(&self, numbers: Range<u64>) -> f64 {
        let size = |numbers: Range<u64>| numbers.map(size_of_repeat).sum::<f64>();
        self.work() * size(numbers) / size(0..self.repeats().max(1))
    }

    /// About the work of so many more repeats.
    pub fn work_of_more(&self, repeats: u64) -> f64 {
        self.work_of(self.repeats()..self.repeats() + repeats)
    }

    /// About the work of so many repeats of a sample that takes over its pilot run.
    pub fn work_of_first(&self, repeats: u64) -> f64 {
        self.work_of(0..repeats)
    }

    /// About the work of another sample like it with so many repeats.
    pub fn work_afresh(&self, repeats: u64) -> f64 {
        self.pilot_work + self.work_of_first(repeats)
    }

    /// The floor at one of its points.
    pub fn floor(&self, point: &RarePoint, profile: &Profile, unit: Unit) -> Option<Interval> {
        let rates = point.rates?;
        let floor = if self.is_annealed() && (point.shows_waterfall(profile, unit) || point.is_frozen) {
            let planted = point.planted_ber?;
            let value = point.floor_share(profile, unit) * rates.of(unit).value;
            planted.map(|limit| value * limit / planted.value)
        } else {
            rates.of(unit)
        };
        Some(Interval { high: floor.high * self.reach(profile), ..floor })
    }

    /// How far above its own interval the floor may lie.
    fn reach(&self, profile: &Profile) -> f64 {
        match (self.has_full_pilot(profile), self.has_slow_gaps, profile.has_odd_distance) {
            (true, ..) => 1.0,
            (false, false, _) => SHORT_PILOT_REACH,
            (false, true, false) => SLOW_GAPS_EVEN_REACH,
            (false, true, true) => SLOW_GAPS_ODD_REACH,
        }
    }
}
