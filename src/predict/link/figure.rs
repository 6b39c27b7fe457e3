//! The figure of a link.

use errfloor_curves::{Caveat, Curve, Marking, Method, Point, Purpose, Rate, channel};

use super::point::LinkPoint;
use super::prediction::{Basis, LinkPrediction};
use crate::digits::extent;
use crate::figure::{Figure, title};
use crate::predict::figure::aimed_at;
use crate::predict::real_figure::RealCurves;

const EXACT_POINTS: u32 = 48;

impl LinkPrediction {
    /// The real decoder's curve over the span of the points.
    pub fn figure(&self) -> Figure {
        let Self { code, transport, real, .. } = self;
        let line = transport.channel;
        let mut values: Vec<f64> = self.points.iter().chain(&self.at_target).map(|point| point.p).collect();
        let (low, high) = extent(values.iter().copied());
        let curve = |label: &str, method: Method, points: Vec<Point>| Curve {
            label: format!("{label} ({})", real.decoding.name()),
            code: Some(code.name().to_owned()),
            code_rate: channel::bpsk_rate(line, code),
            method,
            decoder: Some(real.decoding.to_string()),
            points,
        };
        let point = |p: f64, ber: Rate, fer: Rate| Point { p: Some(p), ber, fer, ..Point::default() };
        let title = format!("{} on {transport}", title(code.name()));
        let mut figure = aimed_at(real.target.rate(), title, self.is_in_decibels || line.is_multilevel());
        match &self.basis {
            Basis::Exact(words) => {
                let steps = if low < high { 1..EXACT_POINTS } else { 0..0 };
                values.extend(
                    steps.map(|step| low * (high / low).powf(f64::from(step) / f64::from(EXACT_POINTS))),
                );
                values.sort_by(f64::total_cmp);
                values.dedup();
                let exact = |p| words.exact(p).map(|rates| point(p, rates.ber.into(), rates.fer.into()));
                let label = if self.is_exact() { "Exact" } else { "Calculated" };
                figure.curves.push(curve(
                    label,
                    Method::DensityEvolution,
                    values.into_iter().filter_map(exact).collect(),
                ));
            }
            Basis::Sampled(..) | Basis::Estimated => {
                let mut points: Vec<&LinkPoint> = self.points.iter().chain(&self.at_target).collect();
                points.sort_by(|one, other| one.p.total_cmp(&other.p));
                let caveats = points.iter().map(|known| Caveat::unless_converged(!known.is_doubtful));
                let method =
                    if matches!(self.basis, Basis::Estimated) { Method::RareEvent } else { Method::Scaling };
                let points = points.iter().map(|known| point(known.p, known.ber, known.fer));
                figure.push(
                    curve("Real decoder", method, points.collect()),
                    Marking::new(Purpose::Result, caveats),
                );
            }
            Basis::Simulated(curves) => {
                let real = RealCurves::new(curve("", Method::Scaling, Vec::new()), real, curves);
                real.add_fitted(&mut figure, &values);
                real.add_evidence(&mut figure);
            }
        }
        for point in figure.curves.iter_mut().flat_map(|curve| &mut curve.points) {
            point.ebn0_db = point.p.and_then(|p| channel::ebn0_db_at(line, code, p));
        }
        figure
    }
}
