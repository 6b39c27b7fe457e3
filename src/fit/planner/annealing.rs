//! When the waterfall is checked by annealing, and how deep.

use super::agenda::{Guide, Ledger, Plan, Step};
use super::samples::{self, NEGLIGIBLE};
use crate::fit::at_target::Fit;
use crate::fit::curve::RealCurve;
use crate::fit::evidence::{RarePoint, SampleKind};
use crate::fit::profile::ByLayout;
use crate::fit::range::{LOWEST_P, first_from};
use crate::fit::scaling::usable_points;

/// The frames that a rough annealing run decodes for each squared unit of `z`, and for each frame of the window. They
/// were measured, and are good to a factor of about three.
const ANNEALING_FRAMES: ByLayout<f64> = ByLayout { block: 8e3, chain: 6e4 };
/// A soft decoder's failures are fragile. With fewer than so many times those frames, its annealing freezes.
const SOFT_FACTOR: f64 = 8.0;
/// The slope on logarithmic axes of the waterfalls on which they were.
const COLLAPSE_SLOPE: f64 = 40.0;
/// A run follows some 500 failures to their end. One that stays stuck takes 2000 frames, each ten times as slow as a clean one.
const STUCK_FRAMES: f64 = 1e7;
/// Annealing that reaches less far than this below the plain points, in `z`, is not worth its pilot run.
const LEAST_GAIN: f64 = 1.5;
/// A waterfall that is hidden at this share of a `p` is taken to be hidden there too.
const BESIDE_HIDDEN: f64 = 0.85;
/// The share of all work that annealing may take where it only checks a line, and where the curve is likely to leave that.
const CHECKING_SHARE: f64 = 0.12;
const CURVED_SHARE: f64 = 0.7;
/// A curve that may leave its line is annealed this many nepers to each side of the target as well, which gives its slope.
const BESIDE_NEPERS: f64 = 4.0;
/// Such steps below the expected target. In a short window the calculation can be nearly two of them too good.
const STEPS_BELOW: ByLayout<i32> = ByLayout { block: 1, chain: 2 };
/// No fit that was seen without such leftovers erred by this share of its extrapolation.
const WORST_ERROR: f64 = 0.25;
/// A measurement of the whole rate ends once every upper limit is within this share of its value.
const MEASURED_PRECISION: f64 = 0.25;

/// Whether the waterfall curves away from its line, or the decoder or the failures are of the kind that makes it.
pub fn may_curve(fit: &Fit) -> bool {
    fit.curve()
        .is_some_and(|curve| curve.scaling.is_curved() || fit.profile().ends_early || curve.has_leftovers())
}

/// The work that the first annealing may take.
pub fn first_work(fit: &Fit, ledger: &Ledger) -> f64 {
    ledger.limit * if may_curve(fit) { CURVED_SHARE } else { CHECKING_SHARE }
}

/// Where the target is looked for. Until a curve that may leave its line has been annealed, the formula knows that better.
pub fn wanted_p(fit: &Fit, guide: &dyn Guide) -> Option<f64> {
    let is_unseen = may_curve(fit) && fit.evidence().annealed_points().next().is_none();
    let lowest_p = fit.curve()?.lowest_p();
    guide.target_p().filter(|&p| is_unseen && (LOWEST_P..lowest_p).contains(&p)).or(fit.operating_p())
}

/// Whether the waterfall could reach the operating point if scaling erred badly.
pub fn waterfall_matters(fit: &Fit) -> bool {
    let Some((curve, operating_p)) = fit.curve().zip(fit.operating_p()) else { return false };
    let foot_p = curve.waterfall_crossing(NEGLIGIBLE * fit.target().rate).map_or(operating_p, |p| p.value);
    let [known, foot, needed] = [curve.lowest_p(), foot_p, operating_p].map(|p| curve.z(p));
    needed - foot < WORST_ERROR * (needed - known)
}

/// The mean slope on logarithmic axes from the top down to `p`, if the waterfall has this rate there.
fn mean_slope(p: f64, rate: f64, curve: &RealCurve) -> f64 {
    let top_p = curve.scaling.highest_p;
    (curve.waterfall(top_p).value / rate.max(f64::MIN_POSITIVE)).ln() / (top_p / p).ln()
}

/// About the work of annealing down to `p`.
fn work_to(p: f64, fit: &Fit) -> f64 {
    let Some(curve) = fit.curve().filter(|curve| p < curve.scaling.highest_p) else { return 0.0 };
    let profile = fit.profile();
    let top_p = curve.scaling.highest_p;
    // The weights vary with all errors of a sample, however few of them make a leftover.
    let distance = (curve.z(p) - 1.0).max(2.0 * (profile.steepness(top_p) - profile.steepness(p)));
    // The slope is about the number of errors that a move must spare.
    let ease =
        (mean_slope(p, curve.waterfall(p).value.max(fit.target().rate), curve) / COLLAPSE_SLOPE).min(1.0);
    let frames = ANNEALING_FRAMES.of(profile) * profile.window_frames * distance.powi(2);
    let frames = if curve.has_leftovers() { ease * frames } else { frames };
    let frames = if profile.is_soft { SOFT_FACTOR * frames } else { frames };
    let lowest = usable_points(fit.evidence(), profile).pop();
    let stuck_share =
        lowest.map_or(0.0, |point| 1.0 - point.seen.others.ended as f64 / point.seen.others.count as f64);
    (frames + stuck_share * STUCK_FRAMES) * profile.rare_frame_work(top_p.midpoint(p))
}

/// Whether `work` anneals down to `p`, or to where the floor hides the waterfall.
pub fn reaches(p: f64, work: f64, fit: &Fit) -> bool {
    fit.curve().is_some() && work_to(p.max(fit.knee().unwrap_or(0.0)), fit) <= work
}

/// Checks the waterfall at the target, or as near to it as `work` reaches, unless that has been done.
pub fn anneal(work: f64, fit: &Fit, guide: &dyn Guide, ledger: &Ledger) -> Plan {
    let curve = fit.curve()?;
    let wanted_p = wanted_p(fit, guide)?;
    let beside = if fit.is_floor_limited() { BESIDE_HIDDEN } else { 1.0 };
    if samples::annealed_near(wanted_p, fit).is_some()
        || curve.hidden_p.is_some_and(|p| p >= beside * wanted_p)
    {
        return None;
    }
    let lowest_p =
        fit.evidence().annealed_points().fold(curve.lowest_p(), |lowest, (_, point)| lowest.min(point.p));
    let known = curve.z(lowest_p);
    let p = match reaches(wanted_p, work, fit) {
        true => wanted_p,
        false => first_from(lowest_p, wanted_p.min(lowest_p), |p| work_to(p, fit) >= work)
            .filter(|&p| curve.z(p) >= known + LEAST_GAIN)?,
    };
    let mut ps = vec![p];
    if may_curve(fit) && !fit.is_floor_limited() {
        let slope =
            mean_slope(p, if p == wanted_p { fit.target().rate } else { curve.waterfall(p).value }, curve);
        let factor = (BESIDE_NEPERS / slope.max(BESIDE_NEPERS)).exp();
        let is_far = curve.z(p) > known + 2.0 * LEAST_GAIN;
        let middle = is_far.then(|| (lowest_p * p * factor).sqrt());
        // No calculation misleads for a soft decoder, and each of its points costs a run of its own.
        let most_steps = if fit.profile().is_soft { 1 } else { STEPS_BELOW.of(fit.profile()) };
        let steps_below = if p == wanted_p { most_steps } else { 0 };
        ps = middle.into_iter().chain((-1..=steps_below).map(|step| p / factor.powi(step))).collect();
    }
    samples::begin(ps, SampleKind::Whole, fit, ledger, samples::settled)
}

pub fn measure(mut ps: Vec<f64>, only_within_reach: bool, fit: &Fit, ledger: &Ledger) -> Plan {
    ps.retain(|&p| !only_within_reach || reaches(p, fit.profile().default_work(), fit));
    samples::begin(ps, SampleKind::Whole, fit, ledger, |index| Step::Sharpen { index })
}

/// It has no limit on its work, so only the time ends a measurement that does not settle.
pub fn sharpen(index: usize, fit: &Fit) -> Plan {
    let is_settled = |point: &RarePoint| {
        point.has_lasting_doubt
            || point.rates.is_some_and(|rates| rates.ber.high / rates.ber.value - 1.0 <= MEASURED_PRECISION)
    };
    let is_done = fit.evidence().rare.get(index)?.points.iter().all(is_settled);
    (!is_done).then(|| vec![samples::extend(index, f64::INFINITY, fit), Step::Sharpen { index }])
}
