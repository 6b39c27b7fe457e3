//! The curves and axes that the figures of the papers have in common.

use errfloor_analysis::floor::{Floor, FloorOptions, Model, Post as FloorPost};
use errfloor_analysis::{Evolution, Waterfall};
use errfloor_codes::{Code, Iterations};
use errfloor_curves::{Curve, Marking, Method, Rate};
use errfloor_plots::Limits;

use crate::coded_channel::CodedChannel;
use crate::error::Result;
use crate::figure::{Axes, Figure};

/// A curve that is simulated plainly as far as that goes, and estimated below.
pub struct JoinedCurve {
    pub plain: Curve,
    pub rare: Curve,
    /// Which of the estimates have not converged.
    pub rare_marking: Marking,
}

impl From<Curve> for JoinedCurve {
    fn from(plain: Curve) -> Self {
        Self {
            rare: Curve { method: Method::RareEvent, points: Vec::new(), ..plain.clone() },
            plain,
            rare_marking: Marking::default(),
        }
    }
}

impl JoinedCurve {
    pub fn whole(&self) -> Curve {
        Curve { points: [&self.plain.points[..], &self.rare.points].concat(), ..self.plain.clone() }
    }

    pub fn ber_at(&self, p: f64) -> Rate {
        ber_at(&self.whole(), p)
    }
}

/// The bit error rate at one of a curve's points. It is empty if the curve does not reach it.
pub fn ber_at(curve: &Curve, p: f64) -> Rate {
    curve.points.iter().find(|point| point.p == Some(p)).map(|point| point.ber).unwrap_or_default()
}

/// A figure in which both parts of each measured curve share a colour and one entry in the legend.
pub fn overlay(title: &str, measured: &[&JoinedCurve], others: Vec<Curve>) -> Figure {
    let mut figure = Figure { overlay: true, ..Figure::new(title, Vec::new()) };
    let plain = |curve: Curve| (curve, Marking::default());
    let groups = measured
        .iter()
        .map(|deep| vec![plain(deep.plain.clone()), (deep.rare.clone(), deep.rare_marking.clone())]);
    for (colour, mut group) in groups.chain(others.into_iter().map(|curve| vec![plain(curve)])).enumerate() {
        group.retain(|(curve, _)| !curve.points.is_empty());
        group.iter_mut().skip(1).for_each(|(curve, _)| curve.label.clear());
        figure.colours.extend(group.iter().map(|_| colour));
        group.into_iter().for_each(|(curve, marking)| figure.push(curve, marking));
    }
    figure
}

/// Axes that reach down to `10^log10_lowest`.
pub fn down_to(log10_lowest: f64) -> Axes {
    Axes { y_limits: Some(Limits { low: Some(log10_lowest), high: None }), ..Axes::default() }
}

/// `count` values from `high` down in equal steps, as they would be typed.
pub fn falling(high: f64, step: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| ((high - step * index as f64) * 1e8).round() / 1e8).collect()
}

pub fn floor(code: &Code, model: Model, post: FloorPost) -> Result<Floor> {
    let mut options = FloorOptions::default();
    options.model = model;
    options.post = post;
    Ok(Floor::new(code, &options)?)
}

/// A formula from `low` to `high`.
pub fn line(
    code: &Code,
    label: &str,
    (low, high): (f64, f64),
    ber: impl Fn(f64) -> errfloor_analysis::LogReal,
) -> Curve {
    let values = (0..=40).map(|index| low + (high - low) * f64::from(index) / 40.0);
    CodedChannel::binary(code).curve(label, Method::Floor, values.map(|p| (p, ber(p).into())))
}

pub fn evolution(code: &Code, iterations: u32, (low, high): (f64, f64)) -> Result<Curve> {
    let mut settings = Evolution::default();
    settings.iterations = Iterations::Limited(iterations);
    CodedChannel::binary(code).waterfall_curve(
        &Waterfall::new(code, &settings)?,
        "Density evolution",
        low,
        high,
    )
}
