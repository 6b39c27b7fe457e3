//! The evidence on one code and decoder with the curve that follows from it, read at a target.

use std::sync::OnceLock;

use errfloor_analysis::Unit;

use super::bracket::{TopBracket, above_target};
use super::curve::{Part, RealCurve};
use super::evidence::{Evidence, FEWEST_FAILURES, Outcome, PlainPoint};
use super::gaussian::tail;
use super::profile::Profile;
use super::range::{LOWEST_P, first_from};
use super::scaling::usable_points;
use crate::interval::Interval;
use crate::target::{TargetRate, width_db};

/// The curve carries a rate over this factor with hardly any error of its own.
const NEAR_FACTOR: f64 = 3.0;
/// They give a rate to a tenth, and show the few large failures that may carry it.
const PLAIN_FAILURES: u64 = 400;

/// All that is known of a curve. It changes only by taking in an outcome.
#[derive(Clone, Debug)]
pub struct Fit {
    profile: Profile,
    target: TargetRate,
    evidence: Evidence,
    of_bits: Option<RealCurve>,
    of_frames: Option<RealCurve>,
    /// A planner asks for it many times, and it takes some hundred values of the curve.
    crossing: OnceLock<Option<Interval>>,
}

impl Fit {
    /// With no evidence.
    pub fn new(profile: Profile, target: TargetRate) -> Self {
        Self {
            profile,
            target,
            evidence: Evidence::default(),
            of_bits: None,
            of_frames: None,
            crossing: OnceLock::new(),
        }
    }

    /// The same evidence, read at another target. Its work is paid for, and no longer counts.
    pub fn for_target(mut self, target: TargetRate) -> Self {
        self.evidence.work = 0.0;
        Self { target, crossing: OnceLock::new(), ..self }
    }

    pub fn add(&mut self, outcome: Outcome) {
        self.evidence.add(outcome, &self.profile);
        self.of_bits = RealCurve::fit(&self.evidence, &self.profile, Unit::Bits, self.of_bits.take());
        self.of_frames = RealCurve::fit(&self.evidence, &self.profile, Unit::Frames, self.of_frames.take());
        self.crossing = OnceLock::new();
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    pub fn target(&self) -> TargetRate {
        self.target
    }

    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// The curve in the unit of the target. `None` until the waterfall has been found.
    pub fn curve(&self) -> Option<&RealCurve> {
        self.curve_of(self.target.unit)
    }

    pub fn curve_of(&self, unit: Unit) -> Option<&RealCurve> {
        unit.choose(&self.of_bits, &self.of_frames).as_ref()
    }

    /// The top of the waterfall, once probes have found it.
    pub fn top_p(&self) -> Option<f64> {
        match TopBracket::of(&self.evidence.probes, &self.profile) {
            TopBracket::Closed(p) => Some(p),
            TopBracket::Unprobed | TopBracket::Open(_) | TopBracket::Nowhere => None,
        }
    }

    /// A `p` that is surely above the target's, by the probes alone.
    pub fn highest_target_p(&self) -> Option<f64> {
        self.top_p().map(|top_p| above_target(top_p, self.target, &self.profile))
    }

    /// The `p` at the target.
    pub fn crossing(&self) -> Option<Interval> {
        *self.crossing.get_or_init(|| self.curve()?.crossing(self.target.rate))
    }

    /// The same for the waterfall alone.
    pub fn waterfall_crossing(&self) -> Option<Interval> {
        self.curve()?.waterfall_crossing(self.target.rate)
    }

    /// Half the width of the interval at the target.
    pub fn precision_db(&self) -> f64 {
        self.crossing().map_or(f64::INFINITY, |p| width_db(p) / 2.0)
    }

    /// Where to look for the target: at its crossing, or else beyond the end of the curve that is nearest to it.
    pub fn operating_p(&self) -> Option<f64> {
        let curve = self.curve()?;
        let beyond = || match self.is_below_target(curve.highest_p()) {
            true => curve.highest_p(),
            false => curve.lowest_p() / 4.0,
        };
        Some(self.crossing().map_or_else(beyond, |p| p.value).max(LOWEST_P))
    }

    /// Whether the curve meets the target at `p`.
    pub fn is_below_target(&self, p: f64) -> bool {
        self.curve().and_then(|curve| curve.rate(p)).is_some_and(|rate| rate.value <= self.target.rate)
    }

    /// The largest part of the rate at the operating point.
    pub fn limiting_part(&self) -> Option<Part> {
        Some(self.curve()?.largest_part(self.operating_p()?))
    }

    pub fn is_floor_limited(&self) -> bool {
        self.limiting_part() == Some(Part::Floor)
    }

    /// The `p` below which the floor is the largest part, if that lies above the target.
    pub fn knee(&self) -> Option<f64> {
        let curve = self.curve()?;
        let operating_p = self.operating_p()?;
        first_from(curve.scaling.highest_p.max(operating_p), operating_p, |p| {
            curve.largest_part(p) == Part::Floor
        })
    }

    /// Whether plain simulation has reached the target, so that no rare events are needed.
    pub fn is_reached_plainly(&self) -> bool {
        let unit = self.target.unit;
        let rate = |point: &PlainPoint| match point.has_restarts() {
            true => self.curve()?.rate(point.p).filter(|_| point.seen.others.count >= FEWEST_FAILURES),
            false => point.total(&self.profile, unit),
        };
        let rates = self.evidence.plain.iter().filter_map(|point| Some((point.p, rate(point)?)));
        let lowest = rates.min_by(|first, second| first.0.total_cmp(&second.0));
        lowest.is_some_and(|(_, rate)| rate.high < NEAR_FACTOR * self.target.rate)
    }

    /// Whether runs on both sides of the target place it this well, where it is not cheap to count there instead.
    pub fn is_measured_around_target(&self, precision_db: f64) -> bool {
        let is_between =
            self.curve().zip(self.crossing()).is_some_and(|(curve, p)| !curve.is_extrapolated(p.value));
        is_between && self.precision_db() <= precision_db && !self.is_within_plain_reach()
    }

    /// Whether it has, or can at little cost.
    pub fn is_within_plain_reach(&self) -> bool {
        self.is_reached_plainly() || self.is_cheap_to_count()
    }

    /// Whether a small part of the default work counts enough plain failures at the target.
    pub fn is_cheap_to_count(&self) -> bool {
        const SHARE_OF_WORK: f64 = 0.25;
        let work = || {
            let p = self.operating_p()?;
            let lowest = usable_points(&self.evidence, &self.profile).pop()?;
            let trials = PLAIN_FAILURES as f64 / tail(self.curve()?.z_of(self.target.rate, p));
            Some(trials * self.profile.trial_frames * lowest.work(&self.profile) / lowest.seen.sent as f64)
        };
        work().is_some_and(|work| work <= SHARE_OF_WORK * self.profile.default_work())
    }

    /// Whether enough plain failures have been counted near the target, or it lies above the plain points.
    pub fn is_counted_at_target(&self) -> bool {
        let Some((curve, p)) = self.curve().zip(self.operating_p()) else { return false };
        let is_near = |point: &&PlainPoint| {
            curve
                .rate(point.p)
                .is_some_and(|rate| (rate.value / self.target.rate).ln().abs() < NEAR_FACTOR.ln())
        };
        let failures = |point: &PlainPoint| point.seen.others.count + point.seen.stalls.count;
        let counted: u64 = self.evidence.plain.iter().filter(is_near).map(failures).sum();
        p > curve.highest_fitted_p || counted >= PLAIN_FAILURES
    }

    /// The lowest rate that a run measured whole, all parts together.
    pub fn lowest_measured(&self, unit: Unit) -> Option<f64> {
        let curve = self.curve_of(unit)?;
        let annealed =
            self.evidence.annealed_points().filter_map(|(_, point)| Some(point.rates?.of(unit).value));
        Some(annealed.fold(curve.rate(curve.lowest_p())?.value, f64::min))
    }
}
