//! The floor: a spline through its samples on logarithmic axes, which goes on with about the slope of the lightest
//! stall pattern. That of a soft decoder steepens near the waterfall.

use errfloor_analysis::Unit;

use super::evidence::{Evidence, FEWEST_FAILURES, PlainPoint, RateAt};
use super::mixture::Mixture;
use super::profile::Profile;
use super::scaling::{Line, Scaling};
use super::spline::{Observation, Prior, Spline};
use crate::interval::{DEVIATIONS, Interval};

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
/// Near the waterfall, a soft decoder fails on a block mostly where the whole frame is noisy too. Each standard deviation of that
/// noise adds the steepness of the waterfall to the slope of the floor. These are the deviations that it may have at the top, each
/// with its prior probability: product codes were seen with 0.3 to 1, and oFEC with 3.5.
const SOFT_HEATS: [(f64, f64); 5] = [(0.0, 0.2), (0.5, 0.3), (1.0, 0.25), (2.0, 0.15), (4.0, 0.1)];
/// Half of them are left at this `z` of the waterfall, and they fall as its inverse square.
const HALF_HEAT_Z: f64 = 6.0;

/// The rule of the soft estimator finds a block by chance in up to 4% of the failures of a waterfall. Those fall as fast as the
/// waterfall does, so a floor begins at this share.
const CHANCE_BLOCKS: f64 = 0.1;

/// What such noise adds to the logarithm of a floor.
#[derive(Clone, Copy, Debug)]
struct Heat {
    at_top: f64,
    waterfall: Line,
}

impl Heat {
    fn ln_factor(self, p: f64) -> f64 {
        -self.at_top * HALF_HEAT_Z * (self.waterfall.z(p) / HALF_HEAT_Z).atan()
    }
}

#[derive(Clone, Debug)]
pub struct SampledFloor {
    /// The logarithm of the rate, less what heat adds.
    fits: Mixture<Heat>,
    least_slope: f64,
    /// The range of `p` in which it was sampled.
    lowest_p: f64,
    pub highest_p: f64,
}

impl SampledFloor {
    /// From the rare-event samples, and from the stall patterns of the plain points in the range of `scaling`.
    pub fn fit(evidence: &Evidence, profile: &Profile, unit: Unit, scaling: &Scaling) -> Option<Self> {
        let mut floors = sampled(evidence, profile, unit);
        let counted = |point: &PlainPoint| {
            let is_usable = shows_floor(point, profile) && point.p <= scaling.highest_p;
            let rate = point.error_rate(point.seen.stalls, profile, unit).filter(|_| is_usable)?;
            Some(RateAt { p: point.p, rate, run: None })
        };
        floors.extend(evidence.plain.iter().filter_map(counted));
        floors.sort_by(|first, second| first.p.total_cmp(&second.p));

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
        let heats: &[(f64, f64)] = if profile.is_soft { &SOFT_HEATS } else { &[(0.0, 1.0)] };
        let heats = heats.iter().map(|&(at_top, prior)| (Heat { at_top, waterfall: scaling.line }, prior));
        let fits = Mixture::new(heats, |heat| {
            let observe = |&RateAt { p, rate, run }: &RateAt| {
                Observation::new(p.ln(), rate.map(|rate| rate.ln() - heat.ln_factor(p))).of_run(run)
            };
            Spline::new(&Vec::from_iter(floors.iter().map(observe)), prior)
        })?;
        Some(Self {
            fits,
            // One strong error can defeat a soft decoder.
            least_slope: if profile.is_soft { 1.0 } else { profile.fewest_errors },
            lowest_p: floors.first()?.p,
            highest_p: floors.last()?.p,
        })
    }

    fn ln_rate(&self, p: f64) -> Interval {
        self.fits.span(|heat, rest| rest.at(p.ln()).map(|rest| rest + heat.ln_factor(p)))
    }

    pub fn rate(&self, p: f64) -> Interval {
        // Below its samples it falls at least as the chance that one word fails.
        let most = if p < self.lowest_p {
            self.ln_rate(self.lowest_p).high + self.least_slope * (p / self.lowest_p).ln()
        } else {
            0.0
        };
        self.ln_rate(p).map(|ln_rate| ln_rate.min(most).exp())
    }

    /// Whether `p` lies between the samples, or right beside one.
    pub fn is_sampled_at(&self, p: f64) -> bool {
        (self.lowest_p / BESIDE..=self.highest_p * BESIDE).contains(&p)
    }
}

/// Whether the stall patterns of a plain point measure the floor.
fn shows_floor(point: &PlainPoint, profile: &Profile) -> bool {
    let stalls = point.seen.stalls.count as f64;
    let by_chance = if profile.is_soft { CHANCE_BLOCKS * point.seen.others.count as f64 } else { 0.0 };
    point.seen.stalls.count >= FEWEST_FAILURES && stalls > by_chance + DEVIATIONS * by_chance.sqrt()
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
