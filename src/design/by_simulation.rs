//! The search by real gain: it does what the [`selection`](super::selection) decides, until that or the time ends.
//!
//! Where the formulas describe the decoder, only the designs that they would list take part. The next one joins for each that
//! the simulation rejects.

use std::cmp::Ordering;

use errfloor_validation::Error as SimulationError;

use super::alternative::Alternative;
use super::by_calculation::Picks;
use super::candidate::{Candidate, Found};
use super::options::DesignOptions;
use super::selection::{self, Decision, Shares, Standing, Standings, Status};
use super::soft;
use super::space::Lengths;
use crate::error::{Error, Result};
use crate::progress::Event;
use crate::run::Budget;

/// The codes with the most real gain.
pub fn search(designs: &[Lengths], options: &DesignOptions) -> Result<Found> {
    let work = selection::default_work(options.top) * if options.is_soft() { soft::WORK_FACTOR } else { 1.0 };
    let budget = options.effort.budget(work, &options.monitor)?;
    let (calculated, others) = designs.split_at(if options.is_calculated() { designs.len() } else { 0 });
    let mut picks = Picks::new(calculated, options);
    let mut alternatives: Vec<_> = others.iter().map(|design| Alternative::new(design, options)).collect();
    let mut refusals = Vec::new();
    options.monitor.run(|| select(&mut alternatives, &mut picks, &mut refusals, options, &budget))?;
    let is_cut_short = budget.is_over();

    let designs = &rank(&mut alternatives);
    let rejected =
        picks.rejected.into_iter().chain(alternatives.iter().filter_map(Alternative::rejected)).collect();
    let (accepted, mut open): (Vec<_>, Vec<_>) =
        alternatives.into_iter().partition(|alternative| alternative.standing().status == Status::Accepted);
    let mut candidates = list(accepted, options.top)?;
    let is_unfinished = picks.is_cut_short || !Standings { designs, top: options.top }.is_complete();
    if is_cut_short || (is_unfinished && candidates.is_empty()) {
        // A threshold alone promises far more than a calculated gain.
        open.sort_by_key(|alternative| !alternative.holds_a_place());
        candidates.extend(unconfirmed(&open, options.top - candidates.len(), false)?);
        // A short code works far below the limit for long codes, so a floor that is too high there rules none out.
        if candidates.is_empty() {
            candidates = unconfirmed(&open, if options.is_soft() { 1 } else { options.top }, true)?;
        }
    }
    Ok(Found {
        candidates,
        rejected,
        simulated: designs.iter().filter(|design| design.work > 0.0).count(),
        is_unfinished,
        is_cut_short,
        refusals,
    })
}

/// Sorts by falling optimistic gain, and gives the standings in that order.
fn rank(alternatives: &mut [Alternative]) -> Vec<Standing> {
    let gain_db = |alternative: &Alternative| alternative.standing().optimistic_gain_db;
    alternatives.sort_by(|first, second| gain_db(second).total_cmp(&gain_db(first)));
    alternatives.iter().map(Alternative::standing).collect()
}

/// Adds to `refusals` why some designs could not be simulated.
fn select<'a>(
    alternatives: &mut Vec<Alternative<'a>>,
    picks: &mut Picks<'a>,
    refusals: &mut Vec<String>,
    options: &'a DesignOptions,
    budget: &Budget,
) -> Result<()> {
    let top = options.top;
    let work_limit = if budget.is_open_ended() { f64::INFINITY } else { budget.work() };
    let shares = if options.is_calculated() { Shares::CONFIRMING } else { Shares::SEARCHING };
    loop {
        let held = alternatives.iter().filter(|alternative| alternative.holds_a_place()).count();
        // However short the time is, the list gets one code.
        let must_stop = |waiting: usize| budget.is_over() && held + waiting > 0;
        let joining = picks.take(top.saturating_sub(held), &must_stop);
        alternatives.extend(joining.into_iter().map(|pick| Alternative::from_pick(pick, options)));
        // A design that no formula takes has only its threshold to go by.
        alternatives.extend(picks.refusals.drain(..).map(|(design, _)| Alternative::new(design, options)));
        if budget.is_over() {
            return Ok(());
        }
        match (Standings { designs: &rank(alternatives), top }).decide(shares, work_limit) {
            Decision::Advance { index, is_short_of_work } => {
                refusals.extend(advance(&mut alternatives[index], is_short_of_work, budget)?);
            }
            Decision::Refine { index } => alternatives[index].refine(budget)?,
            Decision::Stop => return Ok(()),
        }
    }
}

/// One code that cannot be simulated must not cost the user the ranking, so it gives the reason for that.
fn advance(alternative: &mut Alternative, is_short_of_work: bool, budget: &Budget) -> Result<Option<String>> {
    match alternative.advance(is_short_of_work, budget) {
        Err(Error::Simulation(SimulationError::TooLarge(why) | SimulationError::NotApplicable(why))) => {
            alternative.give_up();
            return Ok(Some(format!("{}: {why}", alternative.code())));
        }
        outcome => outcome?,
    }
    if let Some(gain_db) = alternative.standing().gain_db {
        budget.monitor().send(Event::Step(&format!(
            "{} gains about {:.2} dB",
            alternative.code(),
            gain_db.value
        )));
    }
    Ok(None)
}

fn list(accepted: Vec<Alternative>, top: usize) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    let mut best = None;
    for alternative in accepted.into_iter().take(top) {
        let Some(gain_db) = alternative.standing().gain_db else { continue };
        let Some(candidate) = alternative.into_candidate()? else { continue };
        let tied = selection::is_tied(*best.get_or_insert(gain_db), gain_db);
        candidates.push(Candidate { tied, ..candidate });
    }
    Ok(candidates)
}

/// The codes that were next in turn, for the places that the time has left open. The formulas order them.
fn unconfirmed(ranked: &[Alternative], places: usize, any_floor: bool) -> Result<Vec<Candidate>> {
    let entries = ranked.iter().filter_map(|alternative| alternative.unconfirmed(any_floor).transpose());
    let mut candidates = entries.take(places).collect::<Result<Vec<_>>>()?;
    let gain_db = |candidate: &Candidate| {
        let calculated = candidate.calculated.as_ref().and_then(|calculated| calculated.target.ncg_db);
        (calculated, candidate.target.ncg_db)
    };
    candidates
        .sort_by(|first, second| gain_db(second).partial_cmp(&gain_db(first)).unwrap_or(Ordering::Equal));
    Ok(candidates)
}
