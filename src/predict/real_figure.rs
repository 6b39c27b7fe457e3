//! The real decoder in a figure: its fitted curve, and the measurements behind that.

use errfloor_analysis::Unit;
use errfloor_curves::{Caveat, Curve, Marking, Method, Point, Purpose};

use super::real::{BoundCurves, Real};
use crate::digits::extent;
use crate::figure::Figure;
use crate::fit::Proofs;
use crate::interval::{Interval, rate};

/// Of the real curve over the whole axis, and as many again in its waterfall.
const REAL_POINTS: usize = 60;
/// A sample of the floor alone stands for the whole rate where the floor is this share of it.
const FLOOR_ALONE: f64 = 0.9;

/// The rates at one `p`, in bits and in frames.
struct Measurement {
    p: f64,
    rates: [Option<Interval>; 2],
    is_converged: bool,
}

const UNITS: [Unit; 2] = [Unit::Bits, Unit::Frames];

/// A real decoder, and what is known of its rates.
pub(super) struct RealCurves<'a> {
    /// It says what they are curves of.
    blank: Curve,
    curves: &'a BoundCurves,
}

impl<'a> RealCurves<'a> {
    /// `blank` gives the code.
    pub fn new(blank: Curve, real: &Real, curves: &'a BoundCurves) -> Self {
        let decoding = &real.decoding;
        let label = match decoding.post {
            errfloor_validation::Post::None => format!("Real decoder ({})", decoding.name()),
            post => format!("Real decoder ({}, {post})", decoding.name()),
        };
        Self { blank: Curve { label, decoder: Some(decoding.to_string()), ..blank }, curves }
    }

    /// Adds the fitted curve over the span of these values of `p`, and through each of them.
    pub fn add_fitted(&self, figure: &mut Figure, values: &[f64]) {
        let Self { curves, .. } = self;
        let Some(curve) = curves.fit.curve() else { return };
        let (low, high) = extent(values.iter().copied());
        let high = high.min(curve.highest_p());
        let foot = curve.waterfall_crossing(curves.fit.target().rate * 1e-10).map_or(low, |p| p.value);
        let foot = foot.max(low).min(high);
        let grid = |low: f64| {
            (0..REAL_POINTS).map(move |index| high * (low / high).powf(index as f64 / REAL_POINTS as f64))
        };
        let mut ps: Vec<f64> = grid(low.min(high)).filter(|&p| p < foot).chain(grid(foot)).collect();
        ps.extend([curve.lowest_p(), foot].iter().chain(values).filter(|p| (low..=high).contains(*p)));
        ps.sort_by(f64::total_cmp);
        ps.dedup();
        let point = |p: f64| {
            let [ber, fer] = UNITS.map(|unit| curves.rate(p, unit));
            let point = Point { p: Some(p), ber: rate(Some(ber?)), fer: rate(fer), ..Point::default() };
            let is_extrapolated = curve.is_extrapolated(p) && !curves.is_exact(curves.fit.target().unit);
            Some((point, is_extrapolated.then_some(Caveat::Extrapolated)))
        };
        self.add(figure, Method::Scaling, Purpose::Result, ps.into_iter().filter_map(point));
    }

    /// Adds the plain and the rare-event points that lie under the fitted curve.
    pub fn add_evidence(&self, figure: &mut Figure) {
        let Some(fitted) = figure.curves.iter().find(|curve| curve.method == Method::Scaling) else { return };
        let (low, high) = extent(fitted.points.iter().filter_map(|point| point.p));
        for (method, mut points) in [(Method::Simulation, self.plain()), (Method::RareEvent, self.rare())] {
            points.retain(|point| (low..=high).contains(&point.p) && point.rates[0].is_some());
            // Of those at one `p`, a converged one is kept, and otherwise the first.
            points.sort_by(|one, other| {
                one.p.total_cmp(&other.p).then(other.is_converged.cmp(&one.is_converged))
            });
            points.dedup_by_key(|point| point.p);
            let point = |Measurement { p, rates, is_converged }| {
                let confined =
                    |at: usize| rates[at].map(|rate| self.curves.proofs.bounds(p, UNITS[at]).confine(rate));
                let point =
                    Point { p: Some(p), ber: rate(confined(0)), fer: rate(confined(1)), ..Point::default() };
                (point, Caveat::unless_converged(is_converged))
            };
            self.add(figure, method, Purpose::Evidence, points.into_iter().map(point));
        }
    }

    /// A chain that is restarted whenever it is stuck does not show its error rate, so only its steady points count.
    fn plain(&self) -> Vec<Measurement> {
        let fit = &self.curves.fit;
        let evidence = fit.evidence();
        let highest_p = fit.curve().map_or(0.0, |curve| curve.scaling.highest_p);
        let has_restarts = evidence.plain.iter().any(|point| point.has_restarts());
        let steady =
            evidence.steady.iter().map(|point| (point.p, UNITS.map(|unit| Some(point.rates?.of(unit)))));
        let plain = evidence.plain.iter().filter(|point| point.p <= highest_p && !has_restarts);
        let plain = plain.map(|point| (point.p, UNITS.map(|unit| point.total(fit.profile(), unit))));
        steady.chain(plain).map(|(p, rates)| Measurement { p, rates, is_converged: true }).collect()
    }

    /// The latest come first.
    fn rare(&self) -> Vec<Measurement> {
        let Self { curves, .. } = self;
        let is_all_floor = |p: f64| {
            let rates = curves.floor(p, Unit::Bits).zip(curves.rate(p, Unit::Bits));
            rates.is_some_and(|(floor, whole)| floor.value >= FLOOR_ALONE * whole.value)
        };
        let mut points = Vec::new();
        for sample in curves.fit.evidence().rare.iter().rev() {
            for point in sample.points.iter().filter(|point| sample.is_annealed() || is_all_floor(point.p)) {
                let rates = UNITS.map(|unit| match sample.is_annealed() {
                    true => Some(point.rates?.of(unit)),
                    false => sample.floor(point, curves.fit.profile(), unit),
                });
                points.push(Measurement { p: point.p, rates, is_converged: point.is_converged });
            }
        }
        points
    }

    fn add(
        &self,
        figure: &mut Figure,
        method: Method,
        purpose: Purpose,
        points: impl Iterator<Item = (Point, Option<Caveat>)>,
    ) {
        let (points, caveats): (Vec<_>, Vec<_>) = points.unzip();
        if !points.is_empty() {
            figure.push(Curve { method, points, ..self.blank.clone() }, Marking::new(purpose, caveats));
        }
    }
}
