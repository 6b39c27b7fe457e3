//! When the waterfall is checked by annealing, and how deep.

use super::agenda::{Ledger, Plan, Step};
use super::samples::{self, NEGLIGIBLE};
use crate::fit::at_target::Fit;
use crate::fit::evidence::{RarePoint, SampleKind};
use crate::fit::profile::ByLayout;

/// The frames that a rough annealing run decodes for each squared unit of `z`, and for each frame of the window. They
/// were measured, and are good to a factor of about three.
const ANNEALING_FRAMES: ByLayout<f64> = ByLayout { block: 8e3, chain: 6e4 };
/// Annealing that reaches less far than this below the plain points, in `z`, is not worth its pilot run.
const LEAST_GAIN: f64 = 1.5;
/// A waterfall that is hidden at this share of a `p` is taken to be hidden there too.
const BESIDE_HIDDEN: f64 = 0.85;
/// Failures that leave less than this share of a frame's errors were nearly decoded. They have a tail of their own,
/// which scaling does not describe.
const LEFTOVER_SHARE: f64 = 0.15;
/// No fit that was seen without such leftovers erred by this share of its extrapolation.
const WORST_ERROR: f64 = 0.25;
/// A measurement of the whole rate ends once every upper limit is within this share of its value.
const MEASURED_PRECISION: f64 = 0.25;

/// Whether the waterfall curves away from its line, or the window or the failures are of the kind that makes it.
pub fn may_curve(fit: &Fit) -> bool {
    let Some(curve) = fit.curve() else { return false };
    let profile = fit.profile();
    let p = curve.scaling.lowest_p;
    // A wrong symbol has from one wrong bit to half of them.
    let received = profile.errors(p) * profile.trial_frames * f64::from(profile.symbol_bits).sqrt();
    curve.scaling.is_curved() || profile.has_short_window || curve.scaling.bits(p) < LEFTOVER_SHARE * received
}

/// Whether the waterfall could reach the operating point if scaling erred badly.
pub fn waterfall_matters(fit: &Fit) -> bool {
    let Some((curve, operating_p)) = fit.curve().zip(fit.operating_p()) else { return false };
    let foot_p = curve.waterfall_crossing(NEGLIGIBLE * fit.target_ber()).map_or(operating_p, |p| p.value);
    let [known, foot, needed] =
        [curve.scaling.lowest_p, foot_p, operating_p].map(|p| curve.scaling.z(p).value);
    needed - foot < WORST_ERROR * (needed - known)
}

/// The `z` to which `work` anneals the waterfall.
fn reach(work: f64, fit: &Fit) -> Option<f64> {
    let profile = fit.profile();
    let frames = work / profile.rare_frame_work(fit.curve()?.scaling.highest_p);
    Some(1.0 + (frames / profile.window_frames / ANNEALING_FRAMES.of(profile)).sqrt())
}

/// Whether `work` anneals down to `p`, or to where the floor hides the waterfall.
pub fn reaches(p: f64, work: f64, fit: &Fit) -> bool {
    let Some((curve, reach)) = fit.curve().zip(reach(work, fit)) else { return false };
    reach >= curve.scaling.z(p.max(fit.knee().unwrap_or(0.0))).value
}

/// Checks scaling at the operating point, or as near to it as `work` reaches, unless that has been done.
pub fn anneal(work: f64, fit: &Fit, ledger: &Ledger) -> Plan {
    let curve = fit.curve()?;
    let operating_p = fit.operating_p()?;
    let beside = if fit.is_floor_limited() { BESIDE_HIDDEN } else { 1.0 };
    if samples::annealed_near(operating_p, fit).is_some()
        || curve.hidden_p.is_some_and(|p| p >= beside * operating_p)
    {
        return None;
    }
    let scaling = &curve.scaling;
    let annealed = fit.evidence().rare.iter().filter(|sample| sample.is_annealed());
    let lowest_p = annealed
        .flat_map(|sample| &sample.points)
        .fold(scaling.lowest_p, |lowest, point| lowest.min(point.p));
    let known = scaling.z(lowest_p).value;
    let ps = if reaches(operating_p, work, fit) {
        let is_far = scaling.z(operating_p).value > known + 2.0 * LEAST_GAIN;
        let needs_middle = is_far && may_curve(fit) && !fit.is_floor_limited();
        [operating_p].into_iter().chain(needs_middle.then(|| (lowest_p * operating_p).sqrt())).collect()
    } else {
        let reach = reach(work, fit).filter(|&reach| reach >= known + LEAST_GAIN)?;
        vec![scaling.line.p(scaling.line.z(lowest_p) + reach - known).max(operating_p)]
    };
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
            || point.ber.is_some_and(|ber| ber.high / ber.value - 1.0 <= MEASURED_PRECISION)
    };
    let is_done = fit.evidence().rare.get(index)?.points.iter().all(is_settled);
    (!is_done).then(|| vec![samples::extend(index, f64::INFINITY, fit), Step::Sharpen { index }])
}
