//! What a prediction is set beside, and how each such value is found again.

use errfloor::{Channel, Estimate, Goal, RareGoal, RareSimulation, Simulation};
use serde::Deserialize;

use crate::Result;
use crate::case::Case;

/// A prediction's runs take their seeds from 1 and multiples of 2³², so this one is apart.
const SEED: u64 = 977;
/// The short runs of each floor, and their repeats.
const SHORT_RUNS: u64 = 5;
const SHORT_REPEATS: u64 = 8;
/// About what a prediction gives to one repeat.
const ANNEALING_WORK: f64 = 1.5e8;

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The formula for one iteration of a genie.
    Exact,
    /// The proved bounds of a genie's floor, which `errfloor floor` gives.
    Bounds,
    /// So many frames of plain simulation.
    Plain,
    /// The same, for a prediction that ends after its first points, far above.
    Distant,
    /// So many repeats of a rare-event run with a full pilot.
    Rare,
    /// The same without the waterfall, which is calculated to lie far below.
    Floor,
    /// So many repeats of a prediction's own kind of run, for leftovers on which the other does not converge.
    Annealed,
    /// A coding gain in print.
    Published,
}

/// A run has measured the case's target at `p`, between two limits.
#[derive(Deserialize)]
pub struct Reference {
    pub method: Method,
    pub p: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
    amount: Option<u64>,
    /// Whether that run converged, and whether planted stall patterns gave nine tenths of it.
    pub converged: Option<bool>,
    pub is_floor: Option<bool>,
    pub ncg_db: Option<f64>,
    pub source: String,
}

impl Reference {
    /// Runs it again, if it is a run.
    pub fn simulate(&self, case: &Case) -> Result<Option<Estimate>> {
        let Some((p, amount)) = self.p.zip(self.amount) else { return Ok(None) };
        let code = case.code()?;
        if matches!(self.method, Method::Plain | Method::Distant) {
            let simulation = Simulation::new(&code, &case.decoding()?, Channel::Bsc, p, SEED)?;
            return Ok(Some(simulation.run(Goal::default().frames(amount))?.ber(&code)));
        }
        let simulation = RareSimulation::new(&code, &case.decoding()?, Channel::Bsc, &[p], SEED)?;
        let simulation = match self.method {
            Method::Floor => simulation.floor_only(),
            Method::Annealed => simulation.rough().annealing_work(ANNEALING_WORK),
            _ => simulation,
        };
        Ok(Some(simulation.run(RareGoal::default().repeats(amount))?[0].ber))
    }

    /// The reference over the upper limit of each short run of its floor, if it is a floor that is known.
    pub fn over_short_runs(&self, case: &Case) -> Result<Vec<f64>> {
        let Some(p) = self.p.filter(|_| self.is_floor == Some(true)) else { return Ok(Vec::new()) };
        let run = |seed: u64| {
            let simulation = RareSimulation::new(&case.code()?, &case.decoding()?, Channel::Bsc, &[p], seed)?;
            let estimates =
                simulation.floor_only().rough().run(RareGoal::default().repeats(SHORT_REPEATS))?;
            Ok(case.target_ber() / estimates[0].ber.high)
        };
        (1..=SHORT_RUNS).map(run).collect()
    }
}
