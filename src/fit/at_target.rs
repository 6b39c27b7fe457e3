//! The evidence on one code and decoder with the curve that follows from it, read at a target.

use std::sync::OnceLock;

use super::bracket::{TopBracket, above_target};
use super::curve::{Part, RealCurve};
use super::evidence::{Evidence, Outcome};
use super::profile::Profile;
use super::range::{LOWEST_P, first_from};
use crate::interval::Interval;
use crate::target::width_db;

/// All that is known of a curve. It changes only by taking in an outcome.
#[derive(Clone, Debug)]
pub struct Fit {
    profile: Profile,
    target_ber: f64,
    evidence: Evidence,
    curve: Option<RealCurve>,
    /// A planner asks for it many times, and it takes some hundred values of the curve.
    crossing: OnceLock<Option<Interval>>,
}

impl Fit {
    /// With no evidence.
    pub fn new(profile: Profile, target_ber: f64) -> Self {
        Self { profile, target_ber, evidence: Evidence::default(), curve: None, crossing: OnceLock::new() }
    }

    pub fn add(&mut self, outcome: Outcome) {
        self.evidence.add(outcome, &self.profile);
        self.curve = RealCurve::fit(&self.evidence, &self.profile, self.curve.take());
        self.crossing = OnceLock::new();
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    pub fn target_ber(&self) -> f64 {
        self.target_ber
    }

    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// `None` until the waterfall has been found.
    pub fn curve(&self) -> Option<&RealCurve> {
        self.curve.as_ref()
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
        self.top_p().map(|top_p| above_target(top_p, self.target_ber, &self.profile))
    }

    /// The `p` at the target.
    pub fn crossing(&self) -> Option<Interval> {
        *self.crossing.get_or_init(|| self.curve()?.crossing(self.target_ber))
    }

    /// The same for the waterfall alone.
    pub fn waterfall_crossing(&self) -> Option<Interval> {
        self.curve()?.waterfall_crossing(self.target_ber)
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
            false => (curve.scaling.lowest_p / 4.0).max(LOWEST_P),
        };
        Some(self.crossing().map_or_else(beyond, |p| p.value))
    }

    /// Whether the curve meets the target at `p`.
    pub fn is_below_target(&self, p: f64) -> bool {
        self.curve().and_then(|curve| curve.ber(p)).is_some_and(|ber| ber.value <= self.target_ber)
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
        /// The curve carries a rate so far with hardly any error of its own.
        const NEAR_FACTOR: f64 = 3.0;
        let rates =
            self.evidence.plain.iter().filter_map(|point| Some((point.p, point.total(&self.profile)?)));
        let lowest = rates.min_by(|first, second| first.0.total_cmp(&second.0));
        lowest.is_some_and(|(_, ber)| ber.high < NEAR_FACTOR * self.target_ber)
    }

    /// The lowest rate that a run measured whole, all parts together.
    pub fn lowest_measured_ber(&self) -> Option<f64> {
        let curve = self.curve()?;
        let fitted = curve.ber(curve.scaling.lowest_p).map_or(curve.scaling.lowest_ber, |ber| ber.value);
        Some(self.evidence.annealed().map(|rate| rate.ber.value).fold(fitted, f64::min))
    }
}
