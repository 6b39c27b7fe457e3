//! The floor: a spline through its samples on logarithmic axes, which goes on with about the slope of the lightest
//! stall pattern.

use super::evidence::{Evidence, FEWEST_FAILURES, PlainPoint, RareSample, RateAt};
use super::profile::Profile;
use super::spline::{Observation, Prior, Spline};
use crate::interval::Interval;

/// The distance in `ln p` within which a thorough sample replaces a rough one, which adds little but its faults.
const REPLACED: f64 = 0.3;
/// A floor hardly curves within this factor of `p`.
const BESIDE: f64 = 1.08;
/// As shares of the least weight.
const PLAIN_PRIOR: Prior = Prior { slope: 1.05, slope_deviation: 0.15, curvature: 0.3 };
/// Post-processing leaves patterns of up to twice that weight.
const POST_PROCESSED_PRIOR: Prior = Prior { slope: 1.5, slope_deviation: 0.4, curvature: 0.5 };

#[derive(Clone, Debug)]
pub struct SampledFloor {
    ln_ber: Spline,
    /// The range of `p` in which it was sampled.
    lowest_p: f64,
    pub highest_p: f64,
}

impl SampledFloor {
    /// From the rare-event samples, and from the stall patterns of plain points up to `highest_plain_p`.
    pub fn fit(evidence: &Evidence, profile: &Profile, highest_plain_p: f64) -> Option<Self> {
        let mut floors = sampled(evidence, profile);
        let counted = |point: &PlainPoint| {
            let is_usable = point.seen.stalls.count >= FEWEST_FAILURES && point.p <= highest_plain_p;
            Some(RateAt { p: point.p, ber: point.ber(point.seen.stalls, profile).filter(|_| is_usable)? })
        };
        floors.extend(evidence.plain.iter().filter_map(counted));
        floors.sort_by(|first, second| first.p.total_cmp(&second.p));
        let observe = |floor: &RateAt| Observation::new(floor.p.ln(), floor.ber.map(f64::ln));
        let observed: Vec<Observation> = floors.iter().map(observe).collect();

        let shares = if profile.has_post { POST_PROCESSED_PRIOR } else { PLAIN_PRIOR };
        let prior = Prior {
            slope: shares.slope * profile.least_weight,
            slope_deviation: shares.slope_deviation * profile.least_weight,
            curvature: shares.curvature * profile.least_weight,
        };
        Some(Self {
            ln_ber: Spline::new(&observed, prior)?,
            lowest_p: floors.first()?.p,
            highest_p: floors.last()?.p,
        })
    }

    pub fn ber(&self, p: f64) -> Interval {
        self.ln_ber.at(p.ln()).map(|ln_ber| ln_ber.exp().min(0.5))
    }

    /// Whether `p` lies between the samples, or right beside one.
    pub fn is_sampled_at(&self, p: f64) -> bool {
        (self.lowest_p / BESIDE..=self.highest_p * BESIDE).contains(&p)
    }
}

/// The floors of the rare-event samples, without those that a thorough one replaces.
fn sampled(evidence: &Evidence, profile: &Profile) -> Vec<RateAt> {
    let thorough = evidence.rare.iter().filter(|sample| sample.is_thorough());
    let thorough_ps: Vec<f64> =
        thorough.flat_map(|sample| sample.floors(profile)).map(|floor| floor.p).collect();
    let is_replaced = |sample: &RareSample, p: f64| {
        !sample.is_thorough() && thorough_ps.iter().any(|other| (other / p).ln().abs() < REPLACED)
    };
    let mut floors = Vec::new();
    for sample in &evidence.rare {
        floors.extend(sample.floors(profile).filter(|floor| !is_replaced(sample, floor.p)));
    }
    floors
}
