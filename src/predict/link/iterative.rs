//! An iterative code in bursts or behind an inner code: where it has a waterfall, the usual campaign without formulas or proofs.

use errfloor_analysis::{Calculation, SymbolChannel, Unit, gain};

use super::bursts;
use super::point::LinkPoint;
use super::prediction::{Basis, Found};
use crate::error::Result;
use crate::fit::{LOWEST_P, first_from};
use crate::interval::{Interval, rate};
use crate::predict::{Campaign, Hints, PredictOptions, Real, described, simulation};
use crate::progress::Monitor;
use crate::run::{Budget, Scenario};
use crate::target::TargetRate;

/// The calculated floor is at most so many times too low.
const FLOOR_MARGIN: f64 = 3.0;

pub fn find(scenario: &Scenario, target: TargetRate, options: &PredictOptions) -> Result<Found> {
    let mut found = simulate(scenario, target, options)?;
    if let Some((safe, (low, high))) = found
        .real
        .target
        .p
        .and_then(|p| safe_from_scattered_errors(scenario, target, p))
        .zip(found.real.target.p_interval)
    {
        let range = Interval { value: high, low: safe.min(low), high };
        let mut real = Real::whole(scenario, target, Some(range));
        real.target = real.target.interval_only();
        real.converged = false;
        real.doubts.push(
            "Stall patterns that miscorrections build from scattered errors may reach the target first, and for this code the \
             estimator for bursts finds too few of them. So there is only a range, and the rates of the floor may be too low; \
             `errfloor predict` without --channel gives that floor."
                .to_owned(),
        );
        found = Found { real, at_target: None, ..found };
    }
    Ok(found)
}

/// The highest `p` at which the floor of independent errors stays below the target, if that is less than `p` and the estimator for
/// bursts could have missed it. The formula may widen an interval, and never gives a value.
fn safe_from_scattered_errors(scenario: &Scenario, target: TargetRate, p: f64) -> Option<f64> {
    let budget = Budget::new(Some(1), &Monitor::default()).ok()?;
    scenario.rare(&[p], &budget).ok().filter(|simulation| simulation.misses_scattered_errors())?;
    let (decoder, post) = described(scenario.decoding())?;
    let floor = Calculation::floor_of(&scenario.code, &decoder, SymbolChannel::Binary, post).ok()?;
    let meets = |p: f64| {
        let point = floor.at(p);
        FLOOR_MARGIN * target.unit.choose(point.ber, point.fer).value() <= target.rate
    };
    (!meets(p)).then(|| first_from(p, LOWEST_P, meets).unwrap_or(LOWEST_P))
}

fn simulate(scenario: &Scenario, target: TargetRate, options: &PredictOptions) -> Result<Found> {
    let PredictOptions { effort, monitor, .. } = options;
    monitor.warn(scenario.decoding().warning(&scenario.code).as_slice());
    let hints = Hints { waterfall_p: gain::capacity_p(scenario.code.rate()), highest_floor_p: 0.5 };
    let mut campaign = options.relay.resume(Campaign::guided(scenario.clone(), target, hints, None));
    let work = campaign.default_work();
    let budget =
        &if options.measure { effort.measuring_budget(work, monitor) } else { effort.budget(work, monitor) }?;
    if let Some(found) = monitor.run(|| bursts::find(scenario, target, options, budget))? {
        return Ok(found);
    }
    monitor.run(|| {
        campaign.complete(effort.precision(), budget)?;
        simulation::fill_in(&mut campaign, options, budget)
    })?;
    let (real, curves) = campaign.answer(effort.precision());
    options.relay.keep(campaign);
    let point = |p: f64| {
        let [ber, fer] = [Unit::Bits, Unit::Frames].map(|unit| rate(curves.rate(p, unit)));
        LinkPoint { p, ber, fer, ..LinkPoint::default() }
    };
    let mut values = if options.p.is_empty() {
        simulation::chosen_values(&curves.fit).unwrap_or_default()
    } else {
        options.p.clone()
    };
    values.retain(|&p| scenario.transport().check_p(&scenario.code, p).is_ok());
    Ok(Found {
        at_target: real.target.p.map(point),
        points: values.into_iter().map(point).collect(),
        real,
        basis: Basis::Simulated(Box::new(curves)),
    })
}
