//! The answer of a prediction without its curve, as one row of a comparison has it and a result file keeps it.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::link::AnyPrediction;
use super::real::Limit;
use super::real_report;
use super::simulation::Simulations;
use crate::report::Report;
use crate::target::Target;

/// The fields of a [`Target`], which itself promises no stored form.
#[derive(Deserialize, Serialize)]
#[serde(remote = "Target")]
struct TargetFields {
    ber: f64,
    fer: Option<f64>,
    p: Option<f64>,
    ebn0_db: Option<f64>,
    ncg_db: Option<f64>,
    gap_to_capacity_db: Option<f64>,
    gap_to_soft_capacity_db: Option<f64>,
    p_interval: Option<(f64, f64)>,
    ncg_db_interval: Option<(f64, f64)>,
}

/// One answer, simulated or calculated.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Answer {
    #[serde(with = "TargetFields")]
    pub target: Target,
    pub limited_by: Option<String>,
    /// The object that `predict` prints.
    pub json: Value,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Summary {
    pub real: Option<Answer>,
    pub calculated: Option<Answer>,
    /// The real decoder in words and as JSON, with what the run has fitted.
    pub decoder: Option<(String, Value)>,
    pub converged: bool,
    pub cut_short: bool,
    /// `exact`, `extrapolated` or nothing, of the real answer.
    pub basis: String,
    /// What must be said beside the answer.
    pub warnings: Vec<String>,
    /// Those, and the notes on its method.
    pub notes: Vec<String>,
}

impl AnyPrediction {
    pub(crate) fn summary(&self) -> Summary {
        let mut report = self.report();
        let real = self.real();
        let answer = |key: &str, target: Target, limit: Option<Limit>| Answer {
            target,
            limited_by: limit.map(|limit| limit.to_string()),
            json: report.value(key),
        };
        let real_answer = real.map(|real| answer("real", real.target, real.limited_by));
        let p = real.and_then(|real| real.target.p);
        let (calculated, basis) = match self {
            Self::Independent(prediction) => {
                let calculated = prediction.calculated.as_ref();
                let basis =
                    prediction.simulations.curves().zip(p).map(|(curves, p)| real_report::remark(curves, p));
                (
                    calculated
                        .map(|calculated| answer("calculated", calculated.target, calculated.limited_by)),
                    basis,
                )
            }
            Self::Link(prediction) => {
                (real_answer.clone().filter(|_| prediction.is_summed()), prediction.basis_words())
            }
        };
        // Without a simulation, most notes of the screen are on the genie's formulas.
        if let Self::Independent(prediction) = self
            && !matches!(prediction.simulations, Simulations::Done(_))
        {
            report = Report::about(&prediction.formulas.coded.code);
            prediction.calculated_notes(&mut report);
            prediction.decoder_notes(&mut report);
        }
        Summary {
            real: real_answer,
            calculated,
            decoder: real.map(|real| (real.decoding.to_string(), serde_json::json!(real.decoding))),
            converged: real.is_some_and(|real| real.converged),
            cut_short: real.is_some_and(|real| real.cut_short),
            basis: basis.unwrap_or_default().to_owned(),
            warnings: report.warnings().map(str::to_owned).collect(),
            notes: report.shown_notes().map(str::to_owned).collect(),
        }
    }
}
