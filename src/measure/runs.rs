//! What plain and rare-event runs have measured.

use errfloor_curves::Curve;
use errfloor_curves::results::{Estimated, Measured};
use errfloor_validation::{Counts, Decoding, RareEstimate};
use serde_json::{Value, json};

use super::{listing, plain_report, rare_report};
use crate::figure::{Figure, title};
use crate::report::Report;

/// The measurements of any number of decoders.
#[derive(Clone, Debug, Default)]
pub struct Runs {
    pub(super) plain: Vec<Measured>,
    pub(super) rare: Vec<Estimated>,
}

impl Runs {
    /// Each point of the plain simulations: its decoder, its `p` and its counts.
    pub fn counts(&self) -> impl Iterator<Item = (&Decoding, f64, &Counts)> {
        self.plain
            .iter()
            .flat_map(|run| run.points.iter().map(|point| (&run.setup.decoding, point.p, &point.counts)))
    }

    /// Each point of the rare-event runs: its decoder, its `p` and its estimate.
    pub fn estimates(&self) -> impl Iterator<Item = (&Decoding, f64, &RareEstimate)> {
        self.rare
            .iter()
            .flat_map(|run| run.points.iter().map(|(p, estimate)| (&run.setup.decoding, *p, estimate)))
    }

    /// One curve for each run.
    pub fn curves(&self) -> Vec<Curve> {
        self.plain.iter().map(Measured::curve).chain(self.rare.iter().map(Estimated::curve)).collect()
    }

    /// The figure of those curves, with the points that have not converged marked.
    pub(super) fn figure(&self, code: &str, curves: Vec<Curve>) -> Figure {
        let mut figure = Figure::new(title(code), curves);
        figure.markings = (self.plain.len()..).zip(self.rare.iter().map(Estimated::marking)).collect();
        figure.colour_by_subject();
        figure
    }

    /// Adds everything about them to a report.
    pub(super) fn describe(&self, report: &mut Report) {
        let mut listed = plain_report::describe(report, &self.plain);
        listed.extend(rare_report::describe(report, &self.rare));
        listing::list(report, listed);
        let setups = self.plain.iter().map(|run| &run.setup).chain(self.rare.iter().map(|run| &run.setup));
        report.field("decodings", setups.map(|setup| json!(setup.decoding)).collect::<Value>());
    }
}
