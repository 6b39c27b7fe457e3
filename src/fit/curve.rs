//! The whole curve of a real decoder, of bits or of frames: the sum of its parts, and above them the measured top.

use errfloor_analysis::Unit;

use super::bracket::STEP;
use super::evidence::{Annealed, Evidence, PlainPoint, RateAt, SteadyPoint};
use super::floor::SampledFloor;
use super::gaussian::z_score;
use super::leftovers::Leftovers;
use super::profile::Profile;
use super::range::crossing;
use super::scaling::{Scaling, usable_points};
use crate::interval::Interval;

/// A floor with this share of the rate shows among the failures of a plain point.
const UNSEEN_SHARE: f64 = 0.1;

/// From this share of wrong frames on, a stream is mostly stuck.
const STUCK_SHARE: f64 = 0.4;

/// The share of its last slope that a waterfall keeps, if it does: all but the 95% error of that slope.
const KEPT_SLOPE: f64 = 0.8;

/// A kind of failure, whose rate is fitted apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    /// Decoding breaks down in a frame, or in a stretch of a chain.
    Collapse,
    /// Decoding is nearly done when the iterations or the window end.
    Leftovers,
    /// Small stall patterns.
    Floor,
}

#[derive(Clone, Debug)]
pub struct RealCurve {
    profile: Profile,
    pub unit: Unit,
    pub scaling: Scaling,
    /// It takes over from scaling, if the lowest failures that were seen are small.
    leftovers: Option<Leftovers>,
    /// At and below this `p`, all the failures of the waterfall that were seen are small.
    leftovers_p: f64,
    floor: Option<SampledFloor>,
    /// At and below this `p`, annealing has found nothing but floor.
    pub hidden_p: Option<f64>,
    /// Up to this `p` the curve is the sum of its parts.
    pub highest_fitted_p: f64,
    /// The measured rates above that, by rising `p`.
    top: Vec<RateAt>,
}

/// The highest `p` down from which every measured failure of the waterfall is a leftover, or else 0.
fn leftovers_p(plain: &[PlainPoint], annealed: &[Annealed], profile: &Profile) -> f64 {
    let top_p = plain.first().map_or(0.0, |point| point.p);
    let of_plain =
        plain.iter().map(|point| (point.p, point.seen.others.bits as f64 / point.seen.others.count as f64));
    let found = annealed.iter().filter(|point| !point.is_limit);
    let mut sizes: Vec<(f64, f64)> =
        of_plain.chain(found.map(|point| (point.at.p, point.bits_per_wrong_frame))).collect();
    sizes.sort_by(|first, second| first.0.total_cmp(&second.0));
    let small = sizes.into_iter().take_while(|&(_, bits)| profile.are_leftovers(bits, top_p));
    // Soft values let a decoder go on improving a frame, so further down its failures are always those that it nearly decoded.
    let unseen_p = plain.last().filter(|_| profile.is_fully_soft).map_or(0.0, |point| point.p);
    small.last().map_or(0.0, |(p, _)| p).max(unseen_p)
}

/// The top of the range of scaling. In a chain it lies below any stream that is mostly stuck, whose own rate is the surer.
fn highest_fitted_p(scaling: &Scaling, evidence: &Evidence) -> f64 {
    let is_stuck = |point: &&SteadyPoint| point.rates.is_some_and(|rates| rates.fer.value > STUCK_SHARE);
    let stuck_p = evidence.steady.iter().filter(is_stuck).map(|point| point.p).reduce(f64::min);
    let below = |stuck_p: f64| scaling.line.p(scaling.line.z(stuck_p) + STEP.chain);
    stuck_p.filter(|&p| p <= scaling.highest_p).map_or(scaling.highest_p, below)
}

impl RealCurve {
    /// `None` until the waterfall can be fitted. Where further points have blurred it, the established fit of an
    /// `earlier` curve stands.
    pub fn fit(evidence: &Evidence, profile: &Profile, unit: Unit, earlier: Option<Self>) -> Option<Self> {
        let annealed = evidence.annealed(profile, unit);
        let leftovers_p = leftovers_p(&usable_points(evidence, profile), &annealed, profile);
        let collapses = &annealed[..annealed.partition_point(|point| point.at.p > leftovers_p)];
        let earlier = earlier.map(|curve| curve.scaling).filter(Scaling::is_established);
        let scaling = Scaling::fit(evidence, collapses, profile, unit).or(earlier)?;
        let leftovers = (leftovers_p > 0.0).then(|| Leftovers::fit(&scaling, &annealed, profile)).flatten();
        let floor = SampledFloor::fit(evidence, profile, unit, &scaling);
        let highest_fitted_p = highest_fitted_p(&scaling, evidence);
        let at_top = |point: &SteadyPoint| {
            let rates = point.rates.filter(|_| point.p > highest_fitted_p)?;
            Some(RateAt { p: point.p, rate: rates.of(unit), run: None })
        };
        let mut top: Vec<RateAt> = evidence.steady.iter().filter_map(at_top).collect();
        top.sort_by(|first, second| first.p.total_cmp(&second.p));
        let curve = Self {
            profile: *profile,
            unit,
            scaling,
            leftovers,
            leftovers_p,
            floor,
            hidden_p: None,
            highest_fitted_p,
            top,
        };
        let hidden = annealed.iter().find(|point| point.is_limit && point.at.p < curve.lowest_p());
        Some(Self { hidden_p: hidden.map(|point| point.at.p), ..curve })
    }

    /// The lowest `p` at which the waterfall was measured.
    pub fn lowest_p(&self) -> f64 {
        self.leftovers.as_ref().map_or(self.scaling.lowest_p, |leftovers| leftovers.lowest_p)
    }

    /// The highest `p` at which the curve is known.
    pub fn highest_p(&self) -> f64 {
        self.top.last().map_or(self.highest_fitted_p, |top| top.p)
    }

    /// The next `p` below this one at which the top has a corner.
    pub fn corner_below(&self, p: f64) -> Option<f64> {
        [self.highest_fitted_p]
            .into_iter()
            .chain(self.top.iter().map(|top| top.p))
            .rfind(|&corner| corner < p)
    }

    /// The floor, if it has been sampled anywhere. Above the range of scaling none stands apart from the waterfall.
    pub fn floor(&self, p: f64) -> Option<Interval> {
        let sampled = self.floor.as_ref().filter(|_| p <= self.highest_fitted_p)?;
        let floor = sampled.rate(p);
        if p < self.lowest_p() || p <= sampled.highest_p {
            return Some(floor);
        }
        // Where the waterfall has been seen, a floor that is only extrapolated would have shown.
        let most = (UNSEEN_SHARE * self.waterfall(p).value).max(sampled.rate(sampled.highest_p).value);
        Some(floor.map(|rate| rate.min(most)))
    }

    /// The collapses, or further down the leftovers.
    fn fitted_waterfall(&self, p: f64) -> Interval {
        let leftovers = self.leftovers.as_ref().filter(|leftovers| p < leftovers.highest_p);
        let rate = leftovers.map_or_else(|| self.scaling.rate(p), |leftovers| leftovers.rate(p));
        if p >= self.lowest_p() {
            return rate;
        }
        let most =
            self.fitted_waterfall(self.lowest_p()).high * (p / self.lowest_p()).powf(self.least_slope());
        rate.map(|rate| rate.min(most))
    }

    /// The least slope of the waterfall on logarithmic axes, below where it was measured. A fit may level off, but no failure has
    /// fewer errors than defeat one word.
    fn least_slope(&self) -> f64 {
        let last_slope =
            self.leftovers.as_ref().filter(|_| self.profile.keeps_its_slope).map(Leftovers::last_slope);
        last_slope.map_or(0.0, |slope| KEPT_SLOPE * slope).max(self.profile.fewest_errors)
    }

    /// The same, less what annealing has shown that to claim wrongly.
    pub fn waterfall(&self, p: f64) -> Interval {
        let Some(hidden_p) = self.hidden_p else { return self.fitted_waterfall(p) };
        let rate = self.fitted_waterfall(p.max(hidden_p));
        let wrong = self.fitted_waterfall(hidden_p);
        let value = (rate.value - wrong.value).max(0.0);
        Interval {
            value,
            low: (rate.low - wrong.value).clamp(0.0, value),
            high: (rate.high - wrong.high).max(value),
        }
    }

    /// `Q⁻¹` of the failures in a trial, if the waterfall has this rate at `p`.
    pub fn z_of(&self, rate: f64, p: f64) -> f64 {
        z_score(
            rate * self.profile.trial_frames * self.profile.per_frame(self.unit) / self.scaling.size(p).value,
        )
    }

    /// The same for its own rate there.
    pub fn z(&self, p: f64) -> f64 {
        self.z_of(self.fitted_waterfall(p).value, p)
    }

    pub fn has_leftovers(&self) -> bool {
        self.leftovers.is_some()
    }

    /// The largest part of the rate at `p`.
    pub fn largest_part(&self, p: f64) -> Part {
        if self.floor(p).is_some_and(|floor| floor.value > self.waterfall(p).value) {
            Part::Floor
        } else if p <= self.leftovers_p {
            Part::Leftovers
        } else {
            Part::Collapse
        }
    }

    pub fn has_sampled_floor(&self, p: f64) -> bool {
        self.floor.as_ref().is_some_and(|floor| floor.is_sampled_at(p))
    }

    /// Whether the largest part of the rate lies outside the range in which that part was measured.
    pub fn is_extrapolated(&self, p: f64) -> bool {
        match self.largest_part(p) {
            Part::Floor => p < self.lowest_p() && !self.has_sampled_floor(p),
            Part::Collapse | Part::Leftovers => p < self.hidden_p.unwrap_or(self.lowest_p()),
        }
    }

    /// The error rate, up to [`Self::highest_p`]. A floor that has no sample counts as none.
    pub fn rate(&self, p: f64) -> Option<Interval> {
        if p <= self.highest_fitted_p { Some(self.sum_of_parts(p)) } else { self.interpolated(p) }
    }

    /// Below the measured waterfall it takes a sample of the floor to say anything.
    pub fn is_known(&self, p: f64) -> bool {
        p >= self.lowest_p() || self.floor.is_some()
    }

    /// The rate of a curve of bits.
    pub fn ber(&self, p: f64) -> Option<Interval> {
        self.rate(p).filter(|_| self.unit == Unit::Bits)
    }

    /// The same only where it is known.
    pub fn known_ber(&self, p: f64) -> Option<Interval> {
        self.ber(p).filter(|_| self.is_known(p))
    }

    fn sum_of_parts(&self, p: f64) -> Interval {
        let waterfall = self.waterfall(p);
        let floor = self.floor(p).unwrap_or(Interval::exact(0.0));
        let sum = waterfall.plus(floor);
        let sum = Interval { low: sum.low.max(waterfall.low + floor.low), ..sum };
        sum.map(|rate| rate.min(self.unit.choose(0.5, 1.0)))
    }

    /// Between the points of the top the curve is straight on logarithmic axes.
    fn interpolated(&self, p: f64) -> Option<Interval> {
        let index = self.top.iter().position(|top| top.p >= p)?;
        let highest_p = self.highest_fitted_p;
        let fitted = || RateAt { p: highest_p, rate: self.sum_of_parts(highest_p), run: None };
        Some(between(index.checked_sub(1).map_or_else(fitted, |before| self.top[before]), self.top[index], p))
    }

    /// The wrong bits in a wrong frame by a curve of bits, to a factor of about two.
    pub fn bits_per_wrong_frame(&self, p: f64, profile: &Profile) -> f64 {
        match self.largest_part(p) {
            Part::Floor => profile.least_weight,
            Part::Collapse | Part::Leftovers => self.scaling.size_per_frame(p),
        }
    }

    /// The `p` at which the curve falls through a rate, and those at which the ends of its interval do.
    pub fn crossing(&self, rate: f64) -> Option<Interval> {
        crossing(rate, self.highest_p(), |p| self.rate(p))
    }

    /// The same for the waterfall alone, as it is fitted.
    pub fn waterfall_crossing(&self, rate: f64) -> Option<Interval> {
        crossing(rate, self.highest_p(), |p| {
            if p <= self.highest_fitted_p { Some(self.fitted_waterfall(p)) } else { self.rate(p) }
        })
    }
}

/// On a straight line on logarithmic axes.
pub fn between(below: RateAt, above: RateAt, p: f64) -> Interval {
    let share = (p / below.p).ln() / (above.p / below.p).ln();
    let along = |below: f64, above: f64| {
        (below.powf(1.0 - share) * above.powf(share)).clamp(below.min(above), below.max(above))
    };
    Interval {
        value: along(below.rate.value, above.rate.value),
        low: along(below.rate.low, above.rate.low),
        high: along(below.rate.high, above.rate.high),
    }
}
