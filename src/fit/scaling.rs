//! The waterfall by finite-length scaling: `z = Q⁻¹(rate of failures)` is nearly a straight line in `√p`.
//!
//! How far it may depart from the line is part of the fit. Points that do depart raise that allowance, and the
//! curve then follows them.

use super::evidence::{Evidence, FEWEST_FAILURES, PlainPoint, RareSample, RateAt, size_variance};
use super::gaussian::{density, tail, z_score};
use super::profile::{ByLayout, Profile};
use super::spline::{Observation, Prior, Spline};
use crate::interval::Interval;

/// Above this rate of failures in a trial scaling is not used: a block code's `z` turns noisy, and a chain fails
/// before it has forgotten its start.
const HIGHEST_RATE: ByLayout<f64> = ByLayout { block: 0.8, chain: 0.02 };
/// The usual change of the slope over one unit of `z`, as a share. With ten iterations the line was seen to miss
/// annealing at 1e-15 by up to 0.55% of `p` in block codes and 0.7% in a chain; these make that about one and a half
/// standard deviations.
const USUAL_CURVATURE: ByLayout<f64> = ByLayout { block: 0.018, chain: 0.035 };
/// A short window was twice as far off.
const SHORT_WINDOW_CURVATURE: f64 = 0.07;
/// The multiples of the usual curvature that the points may choose, each with its prior probability.
const CURVATURES: [(f64, f64); 5] = [(1.0, 0.7), (2.0, 0.16), (4.0, 0.08), (8.0, 0.04), (16.0, 0.02)];
/// A multiple beyond this has a prior probability of one in seven.
const UNUSUAL_MULTIPLE: f64 = 3.0;
/// The power of `z` by which failures shrink. A chain's bursts also get shorter.
const SIZE_PRIOR: ByLayout<Prior> = ByLayout {
    block: Prior { slope: -1.0, slope_deviation: 0.7, curvature: 0.7 },
    chain: Prior { slope: -2.5, slope_deviation: 1.0, curvature: 1.0 },
};
/// How much longer than they were followed bursts may be, if hardly any was ever seen to end.
const ENDLESS_FACTOR: f64 = 100.0;

/// `z` as a straight line in `√p`.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    at_zero: f64,
    /// For a unit of `√p`.
    fall: f64,
}

/// How large a failure is.
#[derive(Clone, Debug)]
struct Sizes {
    /// The logarithm of its bits, against [`size_axis`].
    ln_bits: Spline,
    /// The lowest `p` at which they were counted.
    lowest_p: f64,
    /// The wrong bits in one frame of a burst there.
    bits_per_frame: f64,
}

#[derive(Clone, Debug)]
pub struct Scaling {
    profile: Profile,
    /// Through the plain points.
    pub line: Line,
    /// `z` against that line.
    z: Spline,
    /// The curvature that the points chose, as a multiple of the usual.
    multiple: f64,
    sizes: Sizes,
    plain_points: usize,
    /// Whether hardly any burst at the lowest plain point was seen to end.
    pub is_endless: bool,
    /// The range of `p` that was fitted.
    pub highest_p: f64,
    pub lowest_p: f64,
    /// The waterfall that was measured at its lower end.
    pub lowest_ber: f64,
}

/// The plain points that can be fitted, by falling `p`.
pub fn usable_points(evidence: &Evidence, profile: &Profile) -> Vec<PlainPoint> {
    let is_usable = |point: &PlainPoint| {
        point.seen.others.count >= FEWEST_FAILURES && point.rate(profile) <= HIGHEST_RATE.of(profile)
    };
    let mut points: Vec<PlainPoint> = evidence.plain.iter().copied().filter(is_usable).collect();
    points.sort_by(|first, second| second.p.total_cmp(&first.p));
    points
}

/// `z` at a plain point, against `√p`.
fn observe(point: &PlainPoint, profile: &Profile) -> Observation {
    let rate = point.rate(profile);
    let z = z_score(rate);
    let rate_deviation = rate * ((1.0 - rate) / point.seen.others.count as f64).sqrt();
    Observation::normal(point.p.sqrt(), z, rate_deviation / density(z))
}

/// A failure overshoots the edge of what can be decoded by about `1/z`, so its size goes as a power of that.
fn size_axis(z: f64) -> f64 {
    (2.0 + z.max(-1.0)).ln()
}

impl Line {
    /// By weighted least squares, if it falls by more than three standard deviations.
    fn fit(points: &[Observation]) -> Option<Self> {
        let sum = |term: &dyn Fn(&Observation) -> f64| -> f64 {
            points.iter().map(|point| term(point) / point.below.powi(2)).sum()
        };
        let x = sum(&|point| point.x) / sum(&|_| 1.0);
        let y = sum(&|point| point.y) / sum(&|_| 1.0);
        let squares = sum(&|point| (point.x - x).powi(2));
        let fall = sum(&|point| (x - point.x) * (point.y - y)) / squares;
        (points.len() > 1 && fall * squares.sqrt() > 3.0).then_some(Self { at_zero: y + fall * x, fall })
    }

    pub fn z(self, p: f64) -> f64 {
        self.at_zero - self.fall * p.sqrt()
    }

    /// The inverse of that. It is 0 beyond the line's reach.
    pub fn p(self, z: f64) -> f64 {
        ((self.at_zero - z).max(0.0) / self.fall).powi(2)
    }
}

impl Sizes {
    fn fit(points: &[PlainPoint], line: Line, profile: &Profile) -> Option<Self> {
        let observe = |point: &PlainPoint| {
            let failures = point.seen.others;
            let ln_bits = (failures.bits as f64 / failures.ended.max(1) as f64).ln();
            Observation::normal(size_axis(line.z(point.p)), ln_bits, size_variance(failures).sqrt())
        };
        let observed: Vec<Observation> = points.iter().map(observe).collect();
        let lowest = points.last()?;
        Some(Self {
            ln_bits: Spline::new(&observed, SIZE_PRIOR.of(profile))?,
            lowest_p: lowest.p,
            bits_per_frame: lowest.seen.others.bits as f64 / lowest.seen.others.frames as f64,
        })
    }

    /// The wrong bits of a failure. They do not grow as `p` falls, and there is at least one.
    fn bits(&self, p: f64, line: Line) -> f64 {
        let at = |p: f64| self.ln_bits.at(size_axis(line.z(p))).value.exp();
        at(p).min(at(p.max(self.lowest_p))).max(1.0)
    }
}

/// `z` through some points, and the multiple of the usual curvature that they choose by their likelihood.
fn fit_z(points: &[Observation], profile: &Profile) -> Option<(Spline, f64)> {
    let usual = if profile.has_short_window { SHORT_WINDOW_CURVATURE } else { USUAL_CURVATURE.of(profile) };
    let fit = |multiple: f64| {
        Spline::new(points, Prior { slope: 1.0, slope_deviation: 1.0, curvature: multiple * usual })
    };
    let ln_weights =
        CURVATURES.map(|(multiple, prior)| prior.ln() + fit(multiple).map_or(0.0, |fit| fit.ln_likelihood()));
    let most = ln_weights.into_iter().fold(f64::NEG_INFINITY, f64::max);
    let weights = ln_weights.map(|ln_weight| (ln_weight - most).exp());
    let weighted: f64 =
        CURVATURES.iter().zip(weights).map(|((multiple, _), weight)| weight * multiple.ln()).sum();
    let multiple = (weighted / weights.iter().sum::<f64>()).exp();
    Some((fit(multiple)?, multiple))
}

impl Scaling {
    /// `None` until two plain points show the rate falling with `p`.
    pub fn fit(evidence: &Evidence, profile: &Profile) -> Option<Self> {
        let plain = usable_points(evidence, profile);
        let mut observed: Vec<Observation> = plain.iter().map(|point| observe(point, profile)).collect();
        let line = Line::fit(&observed)?;
        for (observation, point) in observed.iter_mut().zip(&plain) {
            observation.x = line.z(point.p);
        }
        let sizes = Sizes::fit(&plain, line, profile)?;
        let observe_ber = |RateAt { p, ber }| {
            let per_trial = profile.trial_frames * profile.frame_bits / sizes.bits(p, line);
            Observation::new(line.z(p), ber.map(|ber| z_score(ber * per_trial)))
        };

        let last = plain.last()?;
        let mut lowest = RateAt { p: last.p, ber: last.ber(last.seen.others, profile)? };
        for annealed in evidence.rare.iter().flat_map(RareSample::waterfalls) {
            observed.push(observe_ber(annealed));
            if annealed.p < lowest.p {
                lowest = annealed;
            }
        }
        let (z, multiple) = fit_z(&observed, profile)?;
        let scaling = Self {
            profile: *profile,
            line,
            z,
            multiple,
            sizes: sizes.clone(),
            plain_points: plain.len(),
            is_endless: last.seen.others.ended < FEWEST_FAILURES,
            highest_p: plain[0].p,
            lowest_p: lowest.p,
            lowest_ber: lowest.ber.value,
        };

        // Annealing that found only floor is an upper limit, which matters only to a fit that passes above it.
        let limits = evidence.rare.iter().flat_map(RareSample::waterfall_limits);
        let broken: Vec<RateAt> =
            limits.filter(|limit| scaling.ber(limit.p).value > limit.ber.high).collect();
        if broken.is_empty() {
            return Some(scaling);
        }
        observed.extend(broken.into_iter().map(observe_ber));
        let (z, multiple) = fit_z(&observed, profile)?;
        Some(Self { z, multiple, ..scaling })
    }

    /// Whether it has a point more than a line needs.
    pub fn is_established(&self) -> bool {
        self.plain_points > 2
    }

    /// Whether the points depart from the line by clearly more than is usual.
    pub fn is_curved(&self) -> bool {
        self.multiple > UNUSUAL_MULTIPLE
    }

    /// `Q⁻¹` of the failures in a trial.
    pub fn z(&self, p: f64) -> Interval {
        self.z.at(self.line.z(p))
    }

    /// The wrong bits of a failure.
    pub fn bits(&self, p: f64) -> f64 {
        self.sizes.bits(p, self.line)
    }

    /// The frames of a failure.
    pub fn frames(&self, p: f64) -> f64 {
        if self.profile.is_chain { (self.bits(p) / self.sizes.bits_per_frame).max(1.0) } else { 1.0 }
    }

    /// The bit error rate. No burst begins within another.
    pub fn ber(&self, p: f64) -> Interval {
        let bits = self.bits(p);
        let frames = self.frames(p);
        let ber = |z: f64, longer: f64| {
            let rate = longer * tail(z) / self.profile.trial_frames;
            rate * bits / (1.0 + rate * (frames - 1.0)) / self.profile.frame_bits
        };
        let z = self.z(p);
        let longer = if self.is_endless { ENDLESS_FACTOR } else { 1.0 };
        Interval { value: ber(z.value, 1.0), low: ber(z.high, 1.0), high: ber(z.low, longer) }
    }
}
