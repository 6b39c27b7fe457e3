//! How far a floor can be trusted at one `p`.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::{FloorBounds, FloorPoint, Model};

/// The share of assumed patterns from which a rate is called an upper estimate.
const NOTABLE_SHARE: f64 = 0.01;
/// Bounds within this factor of each other vouch for a sum, whatever its terms suggest.
const TIGHT: f64 = 1.1;

/// How far a point can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The sum has settled, or tight bounds vouch for it.
    Converged,
    /// The model leaves out patterns, or counts them roughly.
    Approximation,
    /// The leading term of a real decoder, which the floor approaches as `p` falls.
    LowPLimit,
    /// Patterns too large to search count as unresolved.
    UpperEstimate,
    /// Larger shapes still matter, or patterns overlap.
    NotConverged,
    /// Decoding breaks down, so the error rate is not the floor.
    AboveThreshold,
}

impl Status {
    pub(super) fn of(model: Model, point: &FloorPoint, bounds: &FloorBounds, threshold: f64) -> Self {
        let is_tight =
            bounds.ber_low.zip(bounds.ber_high).is_some_and(|(low, high)| high <= low * LogReal::new(TIGHT));
        match model {
            _ if is_tight => Self::Converged,
            _ if point.p >= threshold => Self::AboveThreshold,
            _ if !point.converged => Self::NotConverged,
            _ if point.assumed_share > NOTABLE_SHARE => Self::UpperEstimate,
            Model::Exact => Self::Converged,
            Model::Ibdd | Model::Ml => Self::LowPLimit,
            _ => Self::Approximation,
        }
    }

    /// Whether the rate says anything about the code.
    pub fn is_trusted(self) -> bool {
        !matches!(self, Self::NotConverged | Self::AboveThreshold)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::Approximation => "approximation",
            Self::LowPLimit => "limit for low p",
            Self::UpperEstimate => "upper estimate",
            Self::NotConverged => "not converged",
            Self::AboveThreshold => "above threshold",
        }
    }

    pub(super) fn warning(self, threshold: f64) -> Option<String> {
        Some(match self {
            Self::Converged | Self::Approximation | Self::LowPLimit => return None,
            Self::UpperEstimate => "The rate is an upper estimate: the terms marked as assumed count as unresolved, although the decoder may resolve most of them.".to_owned(),
            Self::NotConverged => "The sum has not converged: larger shapes still matter, or patterns overlap. Do not rely on it; lower p, simulate, or raise --max-size if the model takes it.".to_owned(),
            Self::AboveThreshold => format!("Decoding breaks down above the threshold, p = {threshold:.3e}, so the error rate is not this floor."),
        })
    }
}
