//! The simulations of one prediction. The formulas only say where to look.

use errfloor_validation::{Error as SimulationError, Oversize};

use super::calculated::Calculated;
use super::formulas::{Crossing, Formulas};
use super::options::PredictOptions;
use super::real::{BoundCurves, Campaign, Hints, Real};
use crate::digits::{extent, round_values};
use crate::error::{Error, Result, refuse};
use crate::fit::{Fit, Stage};
use crate::run::{Budget, Scenario};

const MAX_MEASURED_POINTS: usize = 150;

/// What has become of the simulations.
#[derive(Debug)]
pub enum Simulations {
    NotAskedFor,
    /// With the cause.
    TooLarge(String),
    Done(Box<BoundCurves>),
}

impl Simulations {
    pub fn curves(&self) -> Option<&BoundCurves> {
        match self {
            Self::Done(curves) => Some(curves),
            Self::NotAskedFor | Self::TooLarge(_) => None,
        }
    }
}

/// The simulations, and their answer if they could be done.
pub fn simulate(
    formulas: &Formulas,
    crossing: &Crossing,
    calculated: Option<&Calculated>,
    options: &PredictOptions,
) -> Result<(Simulations, Option<Real>)> {
    if options.measure && options.p.len() > MAX_MEASURED_POINTS {
        refuse!("--measure takes at most {MAX_MEASURED_POINTS} values of --p; give fewer");
    }
    match options.monitor.run(|| run(formulas, crossing, calculated, options)) {
        Err(Error::Simulation(SimulationError::TooLarge(why))) => {
            // The advice of that message is for those who cannot do without a simulation.
            let cause =
                Oversize::of(&formulas.coded.code, &options.decoding).map_or(why, |cause| cause.to_string());
            Ok((Simulations::TooLarge(cause), None))
        }
        outcome => outcome,
    }
}

fn run(
    formulas: &Formulas,
    crossing: &Crossing,
    calculated: Option<&Calculated>,
    options: &PredictOptions,
) -> Result<(Simulations, Option<Real>)> {
    let Formulas { coded, waterfall, .. } = formulas;
    let PredictOptions { decoding, effort, monitor, .. } = options;
    let scenario = Scenario::independent(&coded.code, decoding, coded.channel, effort.seed)?;
    let precision_db = effort.precision_under(decoding.decoder);
    monitor.warn(scenario.decoding().warning(&coded.code).as_slice());
    let waterfall_p = crossing.waterfall.p.unwrap_or(f64::INFINITY).min(coded.threshold_p(waterfall));
    let hints = Hints { waterfall_p, highest_floor_p: crossing.whole.p.unwrap_or(waterfall_p) };
    let mut campaign =
        options.relay.resume(Campaign::guided(scenario, crossing.whole.rate(), hints, calculated));

    let work = campaign.default_work();
    let least_work = campaign.fit().profile().least_work(waterfall_p);
    if least_work > work && effort.time.is_none() {
        let minutes = (least_work / 60.0).floor().max(1.0);
        let why =
            format!("its first points would take at least {minutes:.0} min of one core; --time allows that");
        return Ok((Simulations::TooLarge(why), None));
    }
    let budget = if options.measure {
        effort.measuring_budget(work, monitor)?
    } else {
        effort.budget(work, monitor)?
    };
    campaign.complete(precision_db, &budget)?;
    fill_in(&mut campaign, options, &budget)?;
    let (real, curves) = campaign.answer(precision_db);
    options.relay.keep(campaign);
    Ok((Simulations::Done(Box::new(curves)), Some(real)))
}

/// Runs what only the table and the figure need.
pub fn fill_in(campaign: &mut Campaign, options: &PredictOptions, budget: &Budget) -> Result<()> {
    // The campaign that it continues has run them.
    if campaign.is_continued() {
        return Ok(());
    }
    let Some(floor_ps) = further_floor_points(campaign.fit()) else { return Ok(()) };
    for p in floor_ps {
        campaign.run(Stage::FloorPoint { p }, budget)?;
    }
    campaign.run(Stage::FollowBursts, budget)?;
    // Those runs may have moved the target.
    campaign.refine(options.effort.precision_under(options.decoding.decoder), budget)?;
    let fit = campaign.fit();
    let ps = if options.p.is_empty() { chosen_values(fit).unwrap_or_default() } else { options.p.clone() };
    // At `z = −1` five trials in six fail.
    let top_p = fit.curve().map_or(0.0, |curve| curve.scaling.line.p(-1.0));
    let (_, highest_p) = extent(ps.iter().copied());
    campaign.run(Stage::Climb { p: highest_p.max(top_p) }, budget)?;
    if options.measure {
        campaign.run(Stage::Measure { ps, only_within_reach: options.p.is_empty() }, budget)?;
    }
    Ok(())
}

/// Where a figure needs the floor: at its ends, and between the knee and the target. These do not depend on `--p`, so
/// that the answer does not either. Without a curve there are none to ask for.
fn further_floor_points(fit: &Fit) -> Option<Vec<f64>> {
    let curve = fit.curve()?;
    if fit.is_reached_plainly() {
        return Some(Vec::new());
    }
    let at_target = fit.operating_p()?;
    let knee = fit.knee();
    let (lowest_p, _) = extent(chosen_values(fit)?);
    let middle = knee.filter(|knee| *knee > 2.0 * at_target).map(|knee| (knee * at_target).sqrt());
    let ends = knee.into_iter().chain([lowest_p]).filter(|&p| !curve.has_sampled_floor(p));
    Some(middle.into_iter().chain(ends).collect())
}

/// Round values of `p`: a few from below the target to the foot of the waterfall, and a few up the waterfall.
pub fn chosen_values(fit: &Fit) -> Option<Vec<f64>> {
    let curve = fit.curve()?;
    let at_target = fit.operating_p()?;
    let top = curve.scaling.highest_p.max(at_target);
    let foot = fit.knee().unwrap_or(at_target).min(curve.lowest_p());
    let mut values = round_values(foot, top, 6);
    let low = at_target.min(0.8 * foot);
    let steps = (foot / low).log(1.6).ceil().min(4.0);
    let below = (0..steps as u32).map(|step| low * (foot / low).powf(f64::from(step) / steps));
    let below: Vec<f64> = below
        .map(|p| round_values(p, 1.3 * p, 3)[0])
        .filter(|&p| values.first().is_none_or(|&first| p < first))
        .collect();
    values.splice(0..0, below);
    values.dedup();
    Some(values)
}
