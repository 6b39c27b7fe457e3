//! What too few iterations or too short a window leave: small trees of words, whose chance is a power of `p`.
//!
//! Patterns of `K` errors among `N` cells have a chance in proportion to `p^K · exp(−N·p)`. Two such laws touch the scaling
//! law at its last point. One keeps its curvature, as the trees of a long code do, and so grows steeper on the way down. The
//! other is a plain power, as in a short code, where ever lighter patterns take over. A spline about each follows the annealed
//! points, and those decide between the two. Without any, the interval spans both.

use super::evidence::{Annealed, RateAt};
use super::gaussian::{density, tail};
use super::mixture::Mixture;
use super::profile::Profile;
use super::scaling::Scaling;
use super::spline::{Observation, Prior, Spline};
use crate::interval::Interval;

/// For the logarithm of the rate against that of a law. The curvature sets only the width of an interval: over the twenty
/// nepers from plain points to 1e-15, it lets the slope change by a quarter.
const PRIOR: Prior = Prior { slope: 1.0, slope_deviation: 0.1, curvature: 0.06 };
/// The step in `ln p` over which the slope of the scaling law is taken.
const STEP: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Leftovers {
    /// Where it takes over from scaling.
    pub highest_p: f64,
    /// Its lowest measured point.
    pub lowest_p: f64,
    /// The logarithm of the rate against that of each law.
    fits: Mixture<PowerLaw>,
}

/// `p^K · exp(−N·p)`, as a share of its value at `p`.
#[derive(Clone, Copy, Debug)]
struct PowerLaw {
    p: f64,
    /// On logarithmic axes, at `p`. It is `K − N·p`.
    slope: f64,
    /// `N·p`.
    mean_errors: f64,
}

impl PowerLaw {
    fn touching(scaling: &Scaling, profile: &Profile) -> [Self; 2] {
        let p = scaling.lowest_p;
        let [z, above] = [p, p * STEP.exp()].map(|p| scaling.z(p).value);
        // A count with the mean `N·p` moves by `√(N·p)` standard deviations for a unit of `ln p`.
        let steepness = ((z - above) / STEP).max(STEP);
        let growth = (scaling.size(p * STEP.exp()).value / scaling.size(p).value).ln() / STEP;
        // A soft decoder's failures shrink fast at the foot of the waterfall, and soon end at a word or two.
        let slope =
            steepness * density(z) / tail(z) + if profile.is_fully_soft { 0.0 } else { growth.max(0.0) };
        [steepness.powi(2), 0.0].map(|mean_errors| Self { p, slope, mean_errors })
    }

    fn ln_share(self, p: f64) -> f64 {
        (self.slope + self.mean_errors) * (p / self.p).ln() - self.mean_errors * (p / self.p - 1.0)
    }
}

impl Leftovers {
    /// From the last point of `scaling` down, through the annealed points below that.
    pub fn fit(scaling: &Scaling, annealed: &[Annealed], profile: &Profile) -> Option<Self> {
        let highest_p = scaling.lowest_p;
        let first = RateAt { p: highest_p, rate: scaling.rate(highest_p), run: None };
        let below = || annealed.iter().filter(|point| point.at.p < highest_p);
        let mut points = vec![Some(first).filter(|first| first.rate.low > 0.0)?];
        points.extend(below().filter(|point| !point.is_limit).map(|point| point.at));
        let lowest_p = points.last()?.p;
        let through = |points: &[RateAt]| {
            let laws = PowerLaw::touching(scaling, profile).map(|law| (law, 0.5));
            let fits = Mixture::new(laws, |law| {
                let observe =
                    |at: &RateAt| Observation::new(law.ln_share(at.p), at.rate.map(f64::ln)).of_run(at.run);
                let observed: Vec<Observation> = points.iter().map(observe).collect();
                Some(Spline::with_own_curvature(&observed, PRIOR)?.0)
            })?;
            Some(Self { highest_p, lowest_p, fits })
        };
        let leftovers = through(&points)?;
        let broken =
            below().filter(|limit| limit.is_limit && leftovers.rate(limit.at.p).value > limit.at.rate.high);
        points.extend(broken.map(|limit| limit.at));
        through(&points)
    }

    /// On logarithmic axes, at its lowest measured point.
    pub fn last_slope(&self) -> f64 {
        let [at, below] = [self.lowest_p, self.lowest_p / STEP.exp()].map(|p| self.rate(p).value);
        (at / below).ln() / STEP
    }

    pub fn rate(&self, p: f64) -> Interval {
        self.fits.read(|law, ln_rate| ln_rate.at(law.ln_share(p))).map(|ln_rate| ln_rate.exp().min(1.0))
    }
}
