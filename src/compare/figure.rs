//! The figure of a comparison: its curves, or its gains over what varies.

use errfloor_analysis::Unit;
use errfloor_codes::Iterations;
use errfloor_curves::{Curve, Method};

use super::comparison::{Comparison, Row};
use super::labels::{Facet, Labels};
use super::report::iteration_setting;
use crate::error::{Result, refuse};
use crate::figure::{Abscissa, Against, Figure, Gain};

impl Row {
    fn place(&self, against: Against) -> Option<f64> {
        let iterations = match iteration_setting(self) {
            Some(Iterations::Limited(count)) => Some(count),
            _ => None,
        };
        against.place(&self.code, iterations, self.decoding.window, self.cost.window_bits)
    }
}

impl Comparison {
    /// One curve for each code and decoder, or with [`against`](super::CompareOptions::against) their gains.
    pub fn figure(&self) -> Result<Figure> {
        match self.options.against {
            Some(against) => Ok(self.gains(against)),
            None => self.curves(),
        }
    }

    pub(super) fn check_against(&self) -> Result<()> {
        match self.options.against {
            Some(against) if self.rows.iter().all(|row| row.place(against).is_none()) => {
                refuse!("no row has a count for --against {against}; use window-bits, frame-bits or overhead")
            }
            _ => Ok(()),
        }
    }

    /// Rows that differ only in their target have one curve: that of the lowest, which reaches the furthest.
    pub(super) fn curves(&self) -> Result<Figure> {
        let labels = Labels::new(&self.rows);
        let mut facets = labels.facets();
        facets.retain(|&facet| facet != Facet::Target);
        let mut figure = Figure::new(labels.title(&facets), Vec::new());
        let labelled: Vec<(&Row, String)> = self.rows.iter().zip(labels.by(&facets)).collect();
        let mut colour = 0;
        for sharing in labelled.chunk_by(|one, other| one.0.case.shares_runs_with(&other.0.case)) {
            let drawn =
                sharing.iter().filter_map(|(row, label)| Some((row, label, &row.outcome.as_ref()?.curves)));
            let drawn = drawn.filter(|(.., curves)| !curves.is_empty());
            let Some((row, label, curves)) =
                drawn.min_by(|one, other| one.0.case.target.rate.total_cmp(&other.0.case.target.rate))
            else {
                continue;
            };
            let is_stand_in = !self.options.formulas && row.real.is_none_or(|real| real.p_interval.is_none());
            let blank = Curve {
                label: if is_stand_in && row.calculated.is_some() {
                    format!("{label}, calculated")
                } else {
                    label.clone()
                },
                code: Some(row.code.name().to_owned()),
                code_rate: None,
                method: Method::Scaling,
                decoder: Some(row.decoding.to_string()),
                points: Vec::new(),
            };
            for (curve, marking) in curves.iter().filter_map(|curve| curve.restore(&blank)) {
                figure.push(curve, marking);
                figure.colours.push(colour);
            }
            colour += 1;
        }
        if figure.curves.is_empty() {
            refuse!("no row has a curve yet, so there is no figure; raise --time");
        }
        if self.options.formulas {
            figure.title = [&*figure.title, "calculated"].join(", ").trim_start_matches(", ").to_owned();
        }
        let lowest = self.rows.iter().map(|row| row.case.target.rate).reduce(f64::min);
        match self.rows[0].case.target.unit {
            Unit::Bits => figure.target_ber = lowest,
            Unit::Frames => figure.target_fer = lowest,
        }
        // At one `p`, codes of different rates have spent different energies.
        let has_decibels =
            figure.curves.iter().flat_map(|curve| &curve.points).all(|point| point.ebn0_db.is_some());
        let has_one_rate = self.rows.iter().all(|row| row.code.rate() == self.rows[0].code.rate());
        let is_hard = self.rows.iter().all(|row| !row.decoding.needs_llrs(&row.code));
        figure.x_axis =
            Some(if has_decibels && !(has_one_rate && is_hard) { Abscissa::Ebn0 } else { Abscissa::P });
        Ok(figure)
    }

    fn gains(&self, against: Against) -> Figure {
        let labels = Labels::new(&self.rows);
        let facets = self.facets_of_a_line(against, &labels);
        let gains = self.rows.iter().zip(labels.by(&facets)).map(|(row, label)| {
            let is_simulated = row.real.is_some_and(|real| real.ncg_db.is_some());
            let target = if is_simulated { row.real } else { row.calculated };
            let is_doubtful = is_simulated && !row.converged;
            (
                label,
                Gain {
                    code: row.code.name().to_owned(),
                    place: row.place(against),
                    target,
                    is_simulated,
                    is_doubtful,
                },
            )
        });
        Figure::of_gains(labels.title(&facets), against, gains)
    }

    /// The respects in which the rows on one line are alike.
    fn facets_of_a_line(&self, against: Against, labels: &Labels) -> Vec<Facet> {
        let along = match against {
            Against::Iterations => vec![Facet::Setting("iterations")],
            Against::Window => vec![Facet::Setting("window")],
            Against::WindowBits => vec![Facet::Setting("window"), Facet::Interleave],
            Against::Overhead | Against::FrameBits => Vec::new(),
        };
        let mut facets = labels.facets();
        let joins_codes = !matches!(against, Against::Iterations | Against::Window)
            && labels.varies(Facet::Code)
            && !along.iter().any(|&facet| labels.varies(facet));
        facets.retain(|facet| !along.contains(facet));
        if joins_codes {
            facets[0] = Facet::Family;
        }
        facets
    }
}
