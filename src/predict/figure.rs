//! The figure of `predict`.

use errfloor_analysis::floor::{Floor, FloorBounds, FloorPoint, Post};
use errfloor_analysis::{LogReal, Miscorrection, Unit};
use errfloor_curves::{Caveat, Curve, Marking, Method, Point, Purpose, Rate};

use super::formulas::{best_floor, has_diverged};
use super::prediction::{PredictedPoint, Prediction};
use super::real_figure::RealCurves;
use crate::digits::extent;
use crate::error::Result;
use crate::figure::{Abscissa, Figure, title};
use crate::target::TargetRate;

const FLOOR_POINTS: usize = 40;
/// An upper bound this far above the floor is about to diverge, and would be drawn as a spike.
const LOOSEST_BOUND: f64 = 1.2;

/// A figure with no curve yet, which marks the target.
pub(super) fn aimed_at(target: TargetRate, title: String, is_in_decibels: bool) -> Figure {
    Figure {
        target_ber: (target.unit == Unit::Bits).then_some(target.rate),
        target_fer: (target.unit == Unit::Frames).then_some(target.rate),
        x_axis: Some(if is_in_decibels { Abscissa::Ebn0 } else { Abscissa::P }),
        ..Figure::new(title, Vec::new())
    }
}

impl Prediction {
    /// The real decoder's curve with its measured points, and the formulas, over the span of the table. With post-processing,
    /// the floor without it too.
    pub fn figure(&self) -> Result<Figure> {
        let coded = &self.formulas.coded;
        let curves = self.simulations.curves().filter(|curves| curves.fit.curve().is_some());
        // The formulas' waterfall lies beyond the real one.
        let has_real = curves.is_some() || self.calculated.is_some();
        let mut values = self.values();
        values.extend((has_real && !self.is_soft).then(|| 1.01 * self.threshold_p.min(0.45)));
        values.extend(curves.and_then(|curves| Some(curves.crossing()?.value)));
        let span = extent(values.iter().copied());

        let mut figure = aimed_at(
            self.crossing.whole.rate(),
            title(coded.code.name()),
            self.is_in_decibels || self.is_soft,
        );
        let real = curves.zip(self.real.as_ref());
        let real =
            real.map(|(curves, real)| RealCurves::new(coded.curve("", Method::Scaling, []), real, curves));
        real.iter().for_each(|real| real.add_fitted(&mut figure, &values));
        if !self.is_soft {
            self.add_limit(&mut figure, span)?;
            self.add_floors(&mut figure, if real.is_some() { "Genie's floor" } else { "Floor" }, span)?;
        }
        self.add_calculated(&mut figure, span);
        real.iter().for_each(|real| real.add_evidence(&mut figure));
        for point in figure.curves.iter_mut().flat_map(|curve| &mut curve.points) {
            point.ebn0_db = point.p.and_then(|p| coded.ebn0_db(p));
        }
        figure.colour_by_subject();
        Ok(figure)
    }

    fn add_limit(&self, figure: &mut Figure, (low, high): (f64, f64)) -> Result<()> {
        let waterfall = &self.formulas.waterfall;
        let label = match waterfall.settings().miscorrection {
            Miscorrection::None => "Limit for long codes".to_owned(),
            model => format!("Limit for long codes, {model} miscorrections"),
        };
        let mut curve = self.formulas.coded.waterfall_curve(waterfall, &label, low, high)?;
        self.pass_through_table(&mut curve, |point| [Some(point.waterfall_ber), None]);
        figure.push(curve, Marking::new(Purpose::Context, []));
        Ok(())
    }

    fn add_calculated(&self, figure: &mut Figure, (low, high): (f64, f64)) {
        let Ok((calculation, decoder)) = &self.calculation else { return };
        let mut curve =
            self.formulas.coded.calculated_curve(calculation, &format!("Calculated ({decoder})"), low, high);
        self.pass_through_table(&mut curve, |point| [point.calculated_ber, point.calculated_fer]);
        curve.decoder = Some(match &self.real {
            Some(real) => real.decoding.to_string(),
            None => format!("{decoder}, {}", self.formulas.waterfall.settings()),
        });
        let is_beside_real = figure.curves.iter().any(|curve| curve.method == Method::Scaling);
        figure.push(curve, Marking::new(if is_beside_real { Purpose::Context } else { Purpose::Result }, []));
    }

    /// Gives a curve the table's bit and frame error rates too.
    fn pass_through_table(&self, curve: &mut Curve, rates: impl Fn(&PredictedPoint) -> [Option<LogReal>; 2]) {
        let of_table = self.points.iter().map(|point| {
            let [ber, fer] = rates(point).map(|value| Rate { value, ..Rate::default() });
            Point { p: Some(point.p), ber, fer, ..Point::default() }
        });
        curve.points.splice(0..0, of_table);
        curve.points.sort_by(|one, other| one.p.unwrap_or_default().total_cmp(&other.p.unwrap_or_default()));
        curve.points.dedup_by_key(|point| point.p);
    }

    fn add_floors(&self, figure: &mut Figure, name: &str, span: (f64, f64)) -> Result<()> {
        let mut label = name.to_owned();
        if self.post != Post::None {
            if let Ok((plain, _)) = best_floor(&self.formulas.coded, Post::None) {
                self.add_floor(figure, &plain, &label, span)?;
            }
            label = format!("{name} after {}", self.post);
        }
        self.formulas.floor.iter().try_for_each(|floor| self.add_floor(figure, floor, &label, span))
    }

    /// The floor with its bounds as far as its sum converges, and from there to the waterfall as a rough line.
    fn add_floor(
        &self,
        figure: &mut Figure,
        floor: &Floor,
        label: &str,
        (low, high): (f64, f64),
    ) -> Result<()> {
        let coded = &self.formulas.coded;
        let edge = self.crossing.waterfall.p.filter(|&edge| edge > low).unwrap_or(high);
        let level = floor.at(edge).ber.value().min(0.4).max(self.crossing.whole.ber);
        let meeting = if level > self.crossing.whole.ber {
            coded.waterfall_p_within(1e-3, &self.formulas.waterfall, level)?
        } else {
            Some(edge)
        };
        let high = meeting.filter(|&p| low < p && p < high).unwrap_or(high);
        let grid = (1..FLOOR_POINTS).map(|index| low * (high / low).powf(index as f64 / FLOOR_POINTS as f64));
        let mut ps: Vec<f64> = grid.chain([low, high]).chain(self.values()).filter(|&p| p <= high).collect();
        ps.sort_by(f64::total_cmp);
        ps.dedup();
        let mut sums: Vec<_> = ps.into_iter().map(|p| floor.at(p)).collect();
        let sound = sums.iter().take_while(|sum| sum.converged).count();
        let rough = sums.split_off(sound);
        sums.extend(rough.into_iter().filter(|sum| !has_diverged(sum)));

        let point = |(index, sum): (usize, &FloorPoint)| {
            // Beside the band of a real decoder, the formula is only a line.
            let is_bounded = index < sound && self.real.is_none();
            let bounds = if is_bounded { floor.bounds(sum.p) } else { FloorBounds::default() };
            let bounded = |value: LogReal, low, high: Option<LogReal>| Rate {
                value: Some(value),
                low,
                high: high.filter(|&high| (high / value).value() < LOOSEST_BOUND),
            };
            let ber = bounded(sum.ber, bounds.ber_low, bounds.ber_high);
            let fer = bounded(sum.fer, bounds.fer_low, bounds.fer_high);
            Point { p: Some(sum.p), ber, fer, ..Point::default() }
        };
        if !sums.is_empty() {
            let points = sums.iter().enumerate().map(point).collect();
            let caveats = (0..sums.len()).map(|index| Caveat::unless_converged(index < sound));
            figure.push(
                Curve { points, ..coded.curve(label, Method::Floor, []) },
                Marking::new(Purpose::Context, caveats),
            );
        }
        Ok(())
    }
}
