//! The simulated answer of a case.

use errfloor::predict::{PredictOptions, Prediction};
use errfloor::{Channel, RareGoal, RareSimulation};
use serde::Deserialize;

use crate::case::Case;
use crate::{Result, calculate};

/// The source of the cases with few iterations, whose leftovers `predict` does not follow closely enough.
pub const RARE: &str = "rare";
const REPEATS: u64 = 8;
/// The calculated slope is taken over this factor of `p` to either side.
const SPAN: f64 = 1.03;

/// Where the simulated decoder reaches the target, with its 95% interval.
#[derive(Deserialize)]
pub struct Reference {
    /// `predict` or `rare`.
    pub source: String,
    pub p: f64,
    pub p_low: f64,
    pub p_high: f64,
    pub limited_by: String,
}

impl Reference {
    /// Simulates it again, by the same method.
    pub fn again(self, case: &Case) -> Result<Self> {
        if self.source == RARE { self.by_rare_events(case) } else { self.by_prediction(case) }
    }

    fn by_prediction(self, case: &Case) -> Result<Self> {
        let mut options = PredictOptions::default();
        options.decoding = case.decoding()?;
        options.target_ber = case.target_ber();
        let real =
            Prediction::new(&case.code()?, &options)?.real.ok_or("the code is too large to simulate")?;
        let (p, (p_low, p_high)) =
            real.target.p.zip(real.target.p_interval).ok_or("the simulation has no answer")?;
        Ok(Self {
            p,
            p_low,
            p_high,
            limited_by: real.limited_by.map(|limit| limit.to_string()).unwrap_or_default(),
            ..self
        })
    }

    /// Measures the rate at the calculated `p`. The calculated slope only converts its distance from the target, so an error
    /// in that changes a small figure by a small share.
    fn by_rare_events(self, case: &Case) -> Result<Self> {
        let calculated = calculate(case, Vec::new())?.calculated.ok_or("the case is not calculated")?;
        let at = calculated.target.p.ok_or("the calculation has no answer")?;
        let around = calculate(case, vec![at / SPAN, at * SPAN])?.points;
        let rise =
            around[1].calculated_ber.zip(around[0].calculated_ber).map(|(high, low)| (high / low).ln());
        let slope = rise.unwrap_or(f64::NAN) / (2.0 * SPAN.ln());
        let simulation = RareSimulation::new(&case.code()?, &case.decoding()?, Channel::Bsc, &[at], 1)?;
        let ber = simulation.run(RareGoal::default().repeats(REPEATS))?[0].ber;
        let [p, p_low, p_high] = [ber.value.unwrap_or(f64::NAN), ber.high, ber.low]
            .map(|ber| at * (case.target_ber() / ber).powf(1.0 / slope));
        Ok(Self { p, p_low, p_high, ..self })
    }
}
