//! The floor: a spline through its samples on logarithmic axes, which goes on with about the slope of the lightest
//! stall pattern.

use errfloor_analysis::Unit;

use super::evidence::{Evidence, FEWEST_FAILURES, PlainPoint, RateAt};
use super::profile::Profile;
use super::spline::{Observation, Prior, Spline};
use crate::interval::Interval;

/// The distance in `ln p` within which a thorough sample replaces a rough one, which adds little but its faults.
const REPLACED: f64 = 0.3;
/// A floor hardly curves within this factor of `p`.
const BESIDE: f64 = 1.08;
/// As shares of the usual slope.
const PLAIN_PRIOR: Prior = Prior { slope: 1.05, slope_deviation: 0.15, curvature: 0.3 };
/// Post-processing leaves patterns of up to twice that weight.
const POST_PROCESSED_PRIOR: Prior = Prior { slope: 1.5, slope_deviation: 0.4, curvature: 0.5 };
/// A soft decoder's floor may rest on one strong error or on a whole block, so its usual slope is that of the planted cells at the
/// lowest sample. The noise around them adds to that.
const SOFT_PRIOR: Prior = Prior { slope: 1.25, slope_deviation: 0.2, curvature: 0.5 };

#[derive(Clone, Debug)]
pub struct SampledFloor {
    ln_rate: Spline,
    least_slope: f64,
    /// The range of `p` in which it was sampled.
    lowest_p: f64,
    pub highest_p: f64,
}

impl SampledFloor {
    /// From the rare-event samples, and from the stall patterns of plain points up to `highest_plain_p`.
    pub fn fit(evidence: &Evidence, profile: &Profile, unit: Unit, highest_plain_p: f64) -> Option<Self> {
        let mut floors = sampled(evidence, profile, unit);
        let counted = |point: &PlainPoint| {
            let is_usable = point.seen.stalls.count >= FEWEST_FAILURES && point.p <= highest_plain_p;
            let rate = point.error_rate(point.seen.stalls, profile, unit).filter(|_| is_usable)?;
            Some(RateAt { p: point.p, rate, run: None })
        };
        floors.extend(evidence.plain.iter().filter_map(counted));
        floors.sort_by(|first, second| first.p.total_cmp(&second.p));
        let observe =
            |floor: &RateAt| Observation::new(floor.p.ln(), floor.rate.map(f64::ln)).of_run(floor.run);
        let observed: Vec<Observation> = floors.iter().map(observe).collect();

        let shares = match (profile.is_soft, profile.has_post) {
            (true, _) => SOFT_PRIOR,
            (false, true) => POST_PROCESSED_PRIOR,
            (false, false) => PLAIN_PRIOR,
        };
        let points = evidence.rare.iter().flat_map(|sample| &sample.points);
        let sloped = points.filter_map(|point| Some((point.p, point.planted_slope?)));
        let lowest = sloped.min_by(|first, second| first.0.total_cmp(&second.0));
        let usual_slope = lowest.map_or(profile.floor_slope(), |(_, slope)| slope);
        let prior = Prior {
            slope: shares.slope * usual_slope,
            slope_deviation: shares.slope_deviation * usual_slope,
            curvature: shares.curvature * usual_slope,
        };
        Some(Self {
            ln_rate: Spline::new(&observed, prior)?,
            // One strong error can defeat a soft decoder.
            least_slope: if profile.is_soft { 1.0 } else { profile.fewest_errors },
            lowest_p: floors.first()?.p,
            highest_p: floors.last()?.p,
        })
    }

    pub fn rate(&self, p: f64) -> Interval {
        // Below its samples it falls at least as the chance that one word fails.
        let most = if p < self.lowest_p {
            self.ln_rate.at(self.lowest_p.ln()).high + self.least_slope * (p / self.lowest_p).ln()
        } else {
            0.0
        };
        self.ln_rate.at(p.ln()).map(|ln_rate| ln_rate.min(most).exp())
    }

    /// Whether `p` lies between the samples, or right beside one.
    pub fn is_sampled_at(&self, p: f64) -> bool {
        (self.lowest_p / BESIDE..=self.highest_p * BESIDE).contains(&p)
    }
}

/// The floors of the rare-event samples, without those that a thorough one replaces.
fn sampled(evidence: &Evidence, profile: &Profile, unit: Unit) -> Vec<RateAt> {
    let mut rough = Vec::new();
    let mut thorough = Vec::new();
    for (index, sample) in evidence.rare.iter().enumerate() {
        let floors = sample.points.iter().filter_map(|point| {
            Some(RateAt { p: point.p, rate: sample.floor(point, profile, unit)?, run: Some(index) })
        });
        if sample.has_full_pilot(profile) { thorough.extend(floors) } else { rough.extend(floors) }
    }
    rough.retain(|floor: &RateAt| {
        thorough.iter().all(|other: &RateAt| (other.p / floor.p).ln().abs() >= REPLACED)
    });
    thorough.into_iter().chain(rough).collect()
}
