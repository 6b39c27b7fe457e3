//! The prediction that fits a code and its channel.

use std::sync::Arc;

use errfloor_codes::Code;

use super::prediction::LinkPrediction;
use crate::error::Result;
use crate::figure::Figure;
use crate::predict::{PredictOptions, Prediction, Real};
use crate::report::{Report, printable};

/// The result of `errfloor predict`, whatever the code and the channel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyPrediction {
    /// Of an iterative code whose errors are independent.
    Independent(Arc<Prediction>),
    /// Of any other.
    Link(Arc<LinkPrediction>),
}
printable!(AnyPrediction);

impl AnyPrediction {
    /// Predicts the curve of a code.
    pub fn new(code: &Code, options: &PredictOptions) -> Result<Self> {
        Ok(match options.transport(code)?.memoryless_iterative(code) {
            Some(_) => Self::Independent(Arc::new(Prediction::new(code, options)?)),
            None => Self::Link(Arc::new(LinkPrediction::new(code, options)?)),
        })
    }

    /// The real decoder's answer, if there is one.
    pub fn real(&self) -> Option<&Real> {
        match self {
            Self::Independent(prediction) => prediction.real.as_ref(),
            Self::Link(prediction) => Some(&prediction.real),
        }
    }

    /// The result as text, CSV or JSON. The JSON holds the figure too.
    pub fn report(&self) -> Report {
        let mut report = match self {
            Self::Independent(prediction) => prediction.report(),
            Self::Link(prediction) => prediction.report(),
        };
        let prediction = self.clone();
        report.attach_figure(move || prediction.figure());
        report
    }

    /// Its curves.
    pub fn figure(&self) -> Result<Figure> {
        match self {
            Self::Independent(prediction) => prediction.figure(),
            Self::Link(prediction) => Ok(prediction.figure()),
        }
    }
}
