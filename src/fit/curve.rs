//! The whole curve of a real decoder: the sum of its parts, and above them the measured top.

use super::evidence::{Evidence, RareSample, RateAt};
use super::floor::SampledFloor;
use super::profile::Profile;
use super::range::{LOWEST_P, first_from};
use super::scaling::Scaling;
use crate::interval::Interval;

/// A floor with this share of the rate shows among the failures of a plain point.
const UNSEEN_SHARE: f64 = 0.1;

/// A kind of failure, whose rate is fitted apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Waterfall,
    Floor,
}

#[derive(Clone, Debug)]
pub struct RealCurve {
    pub scaling: Scaling,
    floor: Option<SampledFloor>,
    /// At and below this `p`, annealing has found nothing but floor.
    pub hidden_p: Option<f64>,
    /// The measured rates above the range of scaling, by rising `p`.
    top: Vec<RateAt>,
}

impl RealCurve {
    /// `None` until the waterfall can be fitted. Where further points have blurred it, the established fit of an
    /// `earlier` curve stands.
    pub fn fit(evidence: &Evidence, profile: &Profile, earlier: Option<Self>) -> Option<Self> {
        let earlier = earlier.map(|curve| curve.scaling).filter(Scaling::is_established);
        let scaling = Scaling::fit(evidence, profile).or(earlier)?;
        let floor = SampledFloor::fit(evidence, profile, scaling.highest_p);
        let hidden = evidence.rare.iter().flat_map(RareSample::waterfall_limits).map(|limit| limit.p);
        let hidden_p = hidden.filter(|&p| p < scaling.lowest_p).reduce(f64::max);
        let mut top: Vec<RateAt> =
            evidence.steady.iter().copied().filter(|top| top.p > scaling.highest_p).collect();
        top.sort_by(|first, second| first.p.total_cmp(&second.p));
        Some(Self { scaling, floor, hidden_p, top })
    }

    /// The floor, if it has been sampled anywhere.
    pub fn floor(&self, p: f64) -> Option<Interval> {
        self.floor.as_ref().map(|floor| floor.ber(p))
    }

    /// The rate by scaling, less what annealing has shown that to claim wrongly.
    fn waterfall(&self, p: f64) -> Interval {
        let Some(hidden_p) = self.hidden_p else { return self.scaling.ber(p) };
        let ber = self.scaling.ber(p.max(hidden_p));
        let wrong = self.scaling.ber(hidden_p);
        let value = (ber.value - wrong.value).max(0.0);
        Interval {
            value,
            low: (ber.low - wrong.value).clamp(0.0, value),
            high: (ber.high - wrong.high).max(value),
        }
    }

    /// The largest part of the rate at `p`.
    pub fn largest_part(&self, p: f64) -> Part {
        let is_floor = self.floor(p).is_some_and(|floor| floor.value > self.waterfall(p).value);
        if is_floor { Part::Floor } else { Part::Waterfall }
    }

    pub fn has_sampled_floor(&self, p: f64) -> bool {
        self.floor.as_ref().is_some_and(|floor| floor.is_sampled_at(p))
    }

    /// Whether the largest part of the rate lies outside the range in which that part was measured.
    pub fn is_extrapolated(&self, p: f64) -> bool {
        match self.largest_part(p) {
            Part::Floor => p < self.scaling.lowest_p && !self.has_sampled_floor(p),
            Part::Waterfall => p < self.hidden_p.unwrap_or(self.scaling.lowest_p),
        }
    }

    /// The highest `p` at which the curve is known.
    pub fn highest_p(&self) -> f64 {
        self.top.last().map_or(self.scaling.highest_p, |top| top.p)
    }

    /// The bit error rate, up to [`Self::highest_p`]. A floor that has no sample counts as none.
    pub fn ber(&self, p: f64) -> Option<Interval> {
        if p <= self.scaling.highest_p { Some(self.sum_of_parts(p)) } else { self.interpolated(p) }
    }

    /// The same only where it is known: below the measured waterfall it takes a sample of the floor to say anything.
    pub fn known_ber(&self, p: f64) -> Option<Interval> {
        self.ber(p).filter(|_| p >= self.scaling.lowest_p || self.floor.is_some())
    }

    fn sum_of_parts(&self, p: f64) -> Interval {
        let waterfall = self.waterfall(p);
        let Some(sampled) = &self.floor else { return waterfall };
        let mut floor = sampled.ber(p);
        // Where plain simulation has seen the waterfall, a floor that is only extrapolated would have shown.
        if p >= self.scaling.lowest_p && p > sampled.highest_p {
            let most = (UNSEEN_SHARE * waterfall.value).max(floor.low);
            floor = floor.map(|ber| ber.min(most));
        }
        let sum = waterfall.plus(floor);
        Interval { value: sum.value, low: sum.low.max(waterfall.low + floor.low), high: sum.high.min(0.5) }
    }

    /// Between the points of the top the curve is straight on logarithmic axes.
    fn interpolated(&self, p: f64) -> Option<Interval> {
        let index = self.top.iter().position(|top| top.p >= p)?;
        let fitted = || RateAt { p: self.scaling.highest_p, ber: self.sum_of_parts(self.scaling.highest_p) };
        let below = index.checked_sub(1).map_or_else(fitted, |before| self.top[before]);
        let above = self.top[index];
        let share = (p / below.p).ln() / (above.p / below.p).ln();
        let between = |below: f64, above: f64| below * (above / below).powf(share);
        Some(Interval {
            value: between(below.ber.value, above.ber.value),
            low: between(below.ber.low, above.ber.low),
            high: between(below.ber.high, above.ber.high),
        })
    }

    /// The wrong bits in a wrong frame, to a factor of about two.
    pub fn bits_per_wrong_frame(&self, p: f64, profile: &Profile) -> f64 {
        match self.largest_part(p) {
            Part::Floor => profile.least_weight,
            Part::Waterfall => self.scaling.bits(p) / self.scaling.frames(p),
        }
    }

    /// The `p` at which the curve falls through `ber`, and those at which the ends of its interval do.
    pub fn crossing(&self, ber: f64) -> Option<Interval> {
        self.crossing_of(ber, |p| self.ber(p))
    }

    /// The same for the waterfall alone, as scaling has it.
    pub fn waterfall_crossing(&self, ber: f64) -> Option<Interval> {
        self.crossing_of(ber, |p| {
            if p <= self.scaling.highest_p { Some(self.scaling.ber(p)) } else { self.ber(p) }
        })
    }

    fn crossing_of(&self, target: f64, rate: impl Fn(f64) -> Option<Interval>) -> Option<Interval> {
        let meets = |p: f64, end: fn(Interval) -> f64| rate(p).is_some_and(|rate| end(rate) <= target);
        let top = self.highest_p();
        if meets(top, |rate| rate.value) {
            return None;
        }
        let value = first_from(top, LOWEST_P, |p| meets(p, |rate| rate.value))?;
        Some(Interval {
            value,
            low: first_from(value, LOWEST_P, |p| meets(p, |rate| rate.high)).unwrap_or(LOWEST_P),
            high: first_from(value, top, |p| !meets(p, |rate| rate.low)).unwrap_or(top),
        })
    }
}
