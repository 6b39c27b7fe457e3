//! What a figure must know of a curve besides its rates.

use crate::curve::{Curve, Method};

/// Why a curve is in a figure.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::EnumString,
    strum::IntoStaticStr
)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Purpose {
    /// For its own sake.
    #[default]
    Result,
    /// As a formula beside a result. Where several results bring the same one, it is drawn once.
    Context,
    /// As the measurements behind the fitted curve that has the same label, code and decoder.
    Evidence,
}

/// What must be said of one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[non_exhaustive]
pub enum Caveat {
    /// It lies beyond the measurements.
    #[strum(serialize = "extrapolated")]
    Extrapolated,
    /// Its sum or its estimate has not converged.
    #[strum(serialize = "not converged")]
    Unconverged,
}

/// The purpose of a curve, and the caveats of its points.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Marking {
    /// Why the curve is there.
    pub purpose: Purpose,
    /// In the order of the points. Those beyond its end have none.
    pub caveats: Vec<Option<Caveat>>,
}

impl Marking {
    /// A curve whose points have these caveats.
    pub fn new(purpose: Purpose, caveats: impl IntoIterator<Item = Option<Caveat>>) -> Self {
        Self { purpose, caveats: caveats.into_iter().collect() }
    }

    /// The caveat of the point with this index.
    pub fn caveat(&self, point: usize) -> Option<Caveat> {
        self.caveats.get(point).copied().flatten()
    }

    /// Whether `curve`, which has this marking, holds the measurements behind `fitted`.
    pub fn is_evidence_for(&self, curve: &Curve, fitted: &Curve) -> bool {
        self.purpose == Purpose::Evidence
            && fitted.method == Method::Scaling
            && (&curve.label, &curve.code, &curve.decoder) == (&fitted.label, &fitted.code, &fitted.decoder)
    }
}

impl Caveat {
    /// That of a point which may not have converged.
    pub fn unless_converged(is_converged: bool) -> Option<Self> {
        (!is_converged).then_some(Self::Unconverged)
    }
}

/// What the saved data of a figure say of the whole figure.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// The text above it.
    pub title: Option<String>,
    /// The bit error rate that it marks.
    pub target_ber: Option<f64>,
    /// The frame error rate that it marks.
    pub target_fer: Option<f64>,
    /// The name of its horizontal axis.
    pub x_axis: Option<String>,
}
