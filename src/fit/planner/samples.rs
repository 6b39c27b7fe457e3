//! Rare-event samples of any kind: which one speaks for a `p`, and how they begin and grow.

use std::f64::consts::SQRT_2;

use super::agenda::{Ledger, Plan, Settling, Step};
use crate::fit::at_target::Fit;
use crate::fit::evidence::{RareSample, SampleKind};
use crate::fit::experiment::{Experiment, NewSample};
use crate::fit::range::LOWEST_P;
use crate::interval::Interval;

/// The repeats with which a sample begins, and from which its interval is no longer widened.
pub const FIRST_REPEATS: u64 = 4;
pub const SOUND_REPEATS: u64 = 8;
/// Where miscorrections fill the gaps of a pattern slowly, fewer repeats often lack the rare large ones, and then look more
/// precise than they are. `simulate --rare` waits as long.
pub const SLOW_GAPS_REPEATS: u64 = 24;
/// A part of the rate below this share of the target moves its `p` by under a hundredth of a decibel.
pub const NEGLIGIBLE: f64 = 0.05;
/// The share of all work for annealing in one repeat: those of a sound interval take about half.
const ANNEALING_SHARE: f64 = 0.055;
/// They take a sample to 54 repeats.
const MOST_EXTENSIONS: usize = 5;
/// A point speaks for the values of `p` at which the curve is within this many nepers of it.
const NEAR: f64 = 1.3;
/// Scaling holds over so many times that distance.
const SCALING_REACH: f64 = 3.0;
/// Within this distance in `ln p` the same classes of stall patterns carry a floor, and the same moves suit them.
const SAME_PILOT: f64 = 0.3;

/// The sample whose pilot run serves at `p`.
pub fn pilot_for(p: f64, fit: &Fit) -> Option<usize> {
    fit.evidence().rare.iter().rposition(|sample| {
        sample.has_full_pilot(fit.profile())
            && sample.pilot_work > 0.0
            && !sample.is_annealed()
            && (sample.points[0].p / p).ln().abs() < SAME_PILOT
    })
}

fn floor_distance(p: f64, other: f64, fit: &Fit) -> f64 {
    fit.profile().floor_slope() * (other / p).ln().abs()
}

/// The best sample that speaks for the floor at `p`.
pub fn of_floor_near(p: f64, fit: &Fit) -> Option<usize> {
    nearest(fit, |_| true, |other| floor_distance(p, other, fit))
}

/// The nearest annealed sample that speaks for `p`.
pub fn annealed_near(p: f64, fit: &Fit) -> Option<usize> {
    if fit.is_floor_limited() {
        return nearest(fit, RareSample::is_annealed, |other| floor_distance(p, other, fit));
    }
    let curve = fit.curve()?;
    let ln_rate = |p: f64| curve.rate(p).map_or(0.0, |rate| rate.value.max(f64::MIN_POSITIVE).ln());
    let is_of_use = |sample: &RareSample| sample.is_annealed() && !falls_short(sample, p, fit);
    nearest(fit, is_of_use, |other| (ln_rate(other) - ln_rate(p)).abs() / SCALING_REACH)
}

/// Whether a sample ends above `p`, and knows its last point better than the curve carries that on. More repeats are then wasted.
fn falls_short(sample: &RareSample, p: f64, fit: &Fit) -> bool {
    let last = sample.points.last().filter(|last| last.p > p).and_then(|last| last.rates);
    let waterfall = fit.curve().filter(|curve| p < curve.lowest_p()).map(|curve| curve.waterfall(p));
    last.zip(waterfall).is_some_and(|(last, waterfall)| is_sharper(last.of(fit.target().unit), waterfall))
}

/// Whether less than half of the variance of `carried` comes from that of `known`.
fn is_sharper(known: Interval, carried: Interval) -> bool {
    SQRT_2 * (known.high / known.low).ln() < (carried.high / carried.low).ln()
}

fn nearest(
    fit: &Fit,
    is_wanted: impl Fn(&RareSample) -> bool,
    distance: impl Fn(f64) -> f64,
) -> Option<usize> {
    let mut near = Vec::new();
    for (index, sample) in fit.evidence().rare.iter().enumerate().filter(|(_, sample)| is_wanted(sample)) {
        // A thorough sample is the better, and one that anneals too pays for that with each repeat.
        let handicap = match sample.kind {
            SampleKind::ThoroughFloor => 0.0,
            SampleKind::RoughFloor => NEAR,
            SampleKind::Whole => 1.5 * NEAR,
        };
        let distances = sample.points.iter().map(|point| distance(point.p));
        near.extend(
            distances.filter(|&distance| distance < NEAR).map(|distance| (index, distance + handicap)),
        );
    }
    near.into_iter().min_by(|first, second| first.1.total_cmp(&second.1)).map(|(index, _)| index)
}

/// Whether the floor may be large enough to move the target's `p`.
pub fn floor_matters(fit: &Fit) -> bool {
    floor_at_target(fit).is_some_and(|floor| floor.high > NEGLIGIBLE * fit.target().rate)
}

fn floor_at_target(fit: &Fit) -> Option<Interval> {
    fit.curve()?.floor(fit.operating_p()?)
}

/// Whether a sample knows its floor better than the slope carries that to the target, so that more repeats are wasted.
pub fn is_exhausted(sample: &RareSample, fit: &Fit) -> bool {
    let at_target = floor_at_target(fit);
    sample.points.iter().all(|point| {
        let floor = sample.floor(point, fit.profile(), fit.target().unit);
        floor.is_some_and(|floor| at_target.is_none_or(|at_target| is_sharper(floor, at_target)))
    })
}

/// Begins a sample, unless the estimator has refused. `then` is given its index.
pub fn begin(
    mut ps: Vec<f64>,
    kind: SampleKind,
    fit: &Fit,
    ledger: &Ledger,
    then: impl FnOnce(usize) -> Step,
) -> Plan {
    if fit.evidence().refusal.is_some() {
        return None;
    }
    ps.iter_mut().for_each(|p| *p = p.max(LOWEST_P));
    ps.dedup();
    let pilot = pilot_for(*ps.first()?, fit).filter(|_| match kind {
        SampleKind::ThoroughFloor => true,
        SampleKind::RoughFloor => fit.profile().is_soft,
        SampleKind::Whole => false,
    });
    let annealing_work = ANNEALING_SHARE * ledger.limit;
    let sample = NewSample { ps, kind, repeats: FIRST_REPEATS, pilot, annealing_work };
    Some(vec![Step::Run(Experiment::NewSample(sample)), then(fit.evidence().rare.len())])
}

/// Doubles the repeats of a sample, or adds half if they are many, as far as `work` pays for pairs of them.
pub fn extend(index: usize, work: f64, fit: &Fit) -> Step {
    let sample = &fit.evidence().rare[index];
    let known = sample.repeats();
    let wanted = FIRST_REPEATS.max(if known < 16 { 2 * known } else { known * 3 / 2 });
    let is_paid = |more: &u64| known + more <= wanted + 1 && sample.work_of_more(*more) <= work;
    let more = (2..).step_by(2).take_while(is_paid).last().unwrap_or(2);
    Step::Run(Experiment::MoreRepeats { index, repeats: wanted.min(known + more) })
}

/// The step that gives a new sample a sound interval.
pub fn settled(index: usize) -> Step {
    Step::Settle(Settling { index, only_for_target: false, extensions: 0 })
}

/// The same, but only while that narrows the interval at the target.
pub fn settled_for_target(index: usize) -> Step {
    Step::Settle(Settling { index, only_for_target: true, extensions: 0 })
}

/// Gives a sample repeats enough for a sound interval, and more if they are cheap beside its pilot run.
pub fn settle(settling: Settling, fit: &Fit, ledger: &Ledger) -> Plan {
    let Settling { index, only_for_target, extensions } = settling;
    let sample = fit.evidence().rare.get(index)?;
    let left = ledger.limit - fit.evidence().work;
    let is_young = sample.repeats() < SOUND_REPEATS || sample.work() < sample.pilot_work / 4.0;
    let is_possible = extensions < MOST_EXTENSIONS && sample.work_of_more(2) <= left;
    (is_young && is_possible && (!only_for_target || serves_target(index, fit))).then(|| {
        vec![extend(index, left, fit), Step::Settle(Settling { extensions: extensions + 1, ..settling })]
    })
}

fn serves_target(index: usize, fit: &Fit) -> bool {
    let sample = &fit.evidence().rare[index];
    // A thorough sample that has put the target far away is cheaper to move than to settle.
    let is_near = || fit.operating_p().is_some_and(|p| of_floor_near(p, fit) == Some(index));
    floor_matters(fit) && !is_exhausted(sample, fit) && (!sample.is_thorough() || is_near())
}
