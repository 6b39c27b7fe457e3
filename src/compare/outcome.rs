//! What became of one case, in the form in which a result file keeps it.

use std::time::Duration;

use errfloor_curves::results::Store;
use errfloor_validation::Decoding;
use serde::{Deserialize, Serialize};

use super::case::Case;
use super::curves::StoredCurve;
use crate::error::Result;
use crate::predict::{AnyPrediction, PredictOptions, Relay, Summary};

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Outcome {
    pub summary: Summary,
    pub curves: Vec<StoredCurve>,
    /// Its even share of the time that the user gave.
    seconds: Option<f64>,
}

/// The time of one case, if the user gave any.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The whole time over the number of cases.
    pub even_share: Duration,
    /// With what the cases before it have left, or taken.
    pub now: Duration,
}

/// What the cases that differ only in their target hand on to each other.
pub struct Shared {
    relay: Relay,
    /// Their decoder, if a run has fitted any of its settings.
    fitted: Option<Decoding>,
}

impl Shared {
    pub fn new() -> Self {
        Self { relay: Relay::new(), fitted: None }
    }
}

impl Outcome {
    pub fn predict(case: &Case, allowance: Option<Allowance>, shared: &mut Shared) -> Result<Self> {
        let mut options = PredictOptions { relay: shared.relay.clone(), ..case.options.clone() };
        options.decoding = shared.fitted.clone().unwrap_or(options.decoding);
        options.effort.time = allowance.map(|allowance| allowance.now);
        let prediction = AnyPrediction::new(&case.code, &options)?;
        shared.fitted =
            prediction.real().map(|real| real.decoding.clone()).filter(|fitted| *fitted != case.decoding);
        Ok(Self {
            summary: prediction.summary(),
            curves: StoredCurve::all_of(&prediction)?,
            seconds: allowance.map(|allowance| allowance.even_share.as_secs_f64()),
        })
    }

    /// The one on file, unless another run could now do better.
    pub fn stored(case: &Case, even_share: Option<Duration>, store: &Store) -> Option<Self> {
        let stored = Self::deserialize(store.contents().answer(&case.question())?).ok()?;
        let has_had_as_much = match (stored.seconds, even_share) {
            (Some(seconds), Some(share)) => seconds >= share.as_secs_f64(),
            (seconds, share) => seconds.is_none() && share.is_none(),
        };
        (case.options.formulas || stored.summary.converged || has_had_as_much).then_some(stored)
    }

    pub fn save(&self, case: &Case, store: &mut Store) -> Result<()> {
        Ok(store.save_answer(case.question(), serde_json::json!(self))?)
    }
}
