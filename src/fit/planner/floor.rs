//! Where the floor is sampled.

use super::agenda::{Guide, Ledger, Plan, Step};
use super::annealing;
use super::samples::{self, FIRST_REPEATS, SOUND_REPEATS};
use crate::fit::at_target::Fit;
use crate::fit::evidence::{RareSample, SampleKind};

/// The work of a thorough sample over that of a rough one. It was seen to be 3 to 13, and with a soft decoder it is
/// at most the second.
const THOROUGH_FACTOR: f64 = 8.0;
const SOFT_THOROUGH_FACTOR: f64 = 2.5;

/// By how much a thorough sample costs more than this one.
fn thorough_factor(sample: &RareSample, fit: &Fit) -> f64 {
    match (sample.is_thorough(), fit.profile().is_soft) {
        (true, _) => 1.0,
        (false, true) => SOFT_THOROUGH_FACTOR,
        (false, false) => THOROUGH_FACTOR,
    }
}

/// The first sample, where the target is expected.
pub fn find(fit: &Fit, guide: &dyn Guide, ledger: &Ledger) -> Plan {
    let operating_p = fit.operating_p().filter(|_| !fit.is_within_plain_reach())?;
    let p = guide.floor_p(operating_p.min(guide.highest_floor_p()));
    // Annealing samples the floor as well.
    let work = annealing::first_work(fit, ledger);
    let annealed_p = annealing::wanted_p(fit, guide)?;
    let can_anneal = p > 0.95 * annealed_p && annealing::reaches(annealed_p, work, fit);
    let annealed = if can_anneal { annealing::anneal(work, fit, guide, ledger) } else { None };
    annealed.or_else(|| sample(p, SampleKind::RoughFloor, fit, ledger))
}

/// A sample at `p`, with repeats enough for a sound interval if it may move the target.
pub fn sample(p: f64, kind: SampleKind, fit: &Fit, ledger: &Ledger) -> Plan {
    samples::begin(vec![p], kind, fit, ledger, samples::settled_for_target)
}

/// The samples that ran a pilot of their own, and so tell what another would cost.
fn piloted(fit: &Fit) -> impl Iterator<Item = &RareSample> {
    fit.evidence().rare.iter().filter(|sample| sample.pilot_work > 0.0)
}

/// Whether `work` pays for a thorough sample at `p`.
pub fn can_be_thorough(p: f64, work: f64, fit: &Fit) -> bool {
    match samples::pilot_for(p, fit).map(|pilot| &fit.evidence().rare[pilot]) {
        // The soft estimator takes over the efforts with the pilot run.
        Some(pilot) if fit.profile().is_soft => pilot.work_of_first(SOUND_REPEATS) <= work,
        Some(pilot) => pilot.work_of_first(SOUND_REPEATS) * thorough_factor(pilot, fit) <= work,
        None => piloted(fit)
            .any(|sample| sample.work_afresh(SOUND_REPEATS) * thorough_factor(sample, fit) <= work),
    }
}

pub fn judge(p: f64, fit: &Fit, ledger: &Ledger) -> Plan {
    if fit.is_reached_plainly() {
        return None;
    }
    samples::begin(vec![p], SampleKind::RoughFloor, fit, ledger, |index| Step::Separate { index, p })
}

/// A floor that a sound interval cannot tell from the target is close to it, and gets no more.
pub fn separate(index: usize, p: f64, fit: &Fit) -> Plan {
    let is_sound = fit.evidence().rare.get(index)?.repeats() >= SOUND_REPEATS;
    let is_open = fit.curve()?.floor(p)?.contains(fit.target().rate);
    (is_open && !is_sound)
        .then(|| vec![samples::extend(index, f64::INFINITY, fit), Step::Separate { index, p }])
}

pub fn add_point(p: f64, fit: &Fit, ledger: &Ledger) -> Plan {
    let (kind, work) = match samples::pilot_for(p, fit) {
        Some(pilot) => {
            (fit.evidence().rare[pilot].kind, fit.evidence().rare[pilot].work_of_first(FIRST_REPEATS))
        }
        None => {
            let cheapest = piloted(fit).map(|sample| sample.work_afresh(SOUND_REPEATS)).reduce(f64::min)?;
            (SampleKind::RoughFloor, cheapest)
        }
    };
    let is_affordable = fit.evidence().work + work <= fit.profile().default_work();
    if !is_affordable || samples::of_floor_near(p, fit).is_some() {
        return None;
    }
    samples::begin(vec![p], kind, fit, ledger, samples::settled)
}
