//! Fits the ends of the axes to the data, where the caller has not set them.

use crate::axis::Scale;
use crate::chart::{Chart, Limits, Point, Trace};
use crate::clip::Rect;
use crate::error::PlotError;

/// A waterfall alone is drawn down to this exponent: the usual target of optical links.
const WATERFALL_DEPTH: f64 = -15.0;

/// The room above and below the data on a linear axis: a share of their span, and at least what tells two gains apart.
const LINEAR_MARGIN: f64 = 0.08;
const LEAST_LINEAR_MARGIN: f64 = 0.02;

/// No axis goes past this position, or spans less than its inverse relative to its ends.
pub(crate) const FARTHEST: f64 = 1e9;

impl Chart {
    /// The ends of the horizontal axis and the base-10 logarithms of those of the rate axis, as they are drawn.
    pub fn fitted_limits(&self) -> Result<[[f64; 2]; 2], PlotError> {
        let Rect { left, right, bottom, top } = fit(self)?;
        let abscissa =
            |position: f64| if self.x_scale == Scale::Log { 10_f64.powf(position) } else { position };
        Ok([[left, right].map(abscissa), [bottom, top]])
    }
}

/// The visible positions on both axes.
pub(crate) fn fit(chart: &Chart) -> Result<Rect, PlotError> {
    let (left, right) = fit_abscissae(chart)?;
    let visible = |point: &&Point| (left..=right).contains(&chart.x_scale.position(point.x));
    let mut exponents = Vec::new();
    let mut plunging = Vec::new();
    for series in &chart.series {
        match &series.trace {
            Trace::Measured(points) | Trace::Estimated(points) | Trace::Markers(points) => {
                for point in points.iter().filter(visible) {
                    let rate = point.log10_rate.filter(|rate| rate.is_finite());
                    // An interval that reaches almost to zero must not squeeze the data.
                    exponents.extend(rate.zip(point.log10_low).map(|(rate, low)| low.max(rate - 1.0)));
                    exponents.extend([rate, point.log10_high].into_iter().flatten());
                    // An upper limit needs room for its arrow.
                    exponents.extend(point.log10_high.filter(|_| rate.is_none()).map(|high| high - 0.7));
                }
            }
            Trace::Line(points) | Trace::Joined { points, .. } => exponents.extend(
                points.iter().filter(visible).filter_map(|p| p.log10_rate.or(p.log10_high).or(p.log10_low)),
            ),
            Trace::Waterfall(points) => {
                plunging.extend(points.iter().filter(visible).filter_map(|p| p.log10_rate))
            }
            Trace::Horizontal(exponent) => exponents.extend([exponent - 0.5, exponent + 0.5]),
            Trace::Reference(points) => exponents.extend(
                extent(points.iter().filter(visible).filter_map(|p| p.log10_rate)).map(|(_, top)| top),
            ),
            Trace::Vertical(_) => {}
        }
    }
    exponents.retain(|exponent| exponent.is_finite());
    if let Some((_, top)) = extent(plunging.iter().copied()) {
        let bottom = plunging.iter().copied().fold(top, f64::min);
        if exponents.iter().all(|&exponent| exponent > top - 3.0) {
            exponents.push(bottom.max(WATERFALL_DEPTH.min(top - 3.0)));
        }
        exponents.push(top);
    }
    let fitted = match (extent(exponents.into_iter()), chart.log10_limits) {
        (Some((low, high)), _) if chart.y_scale == Scale::Linear => {
            let margin = (LINEAR_MARGIN * (high - low)).max(LEAST_LINEAR_MARGIN);
            (low - margin, high + margin)
        }
        (Some((low, high)), _) if low.floor() == high.ceil() => (low - 1.0, high),
        (Some((low, high)), _) => (low.floor(), high.ceil()),
        (None, Limits { low: Some(low), high: Some(high) }) => (low, high),
        (None, _) if chart.x_limits == Limits::default() => return Err(PlotError::NoData),
        (None, _) => return Err(PlotError::EmptyRange("horizontal")),
    };
    let (bottom, top) = limited(fitted, chart.log10_limits, "rate")?;
    Ok(Rect { left, right, bottom, top })
}

fn fit_abscissae(chart: &Chart) -> Result<(f64, f64), PlotError> {
    let abscissae = chart.series.iter().flat_map(|series| match &series.trace {
        Trace::Vertical(x) => vec![*x],
        Trace::Reference(_) => Vec::new(),
        trace => trace.points().iter().map(|point| point.x).collect(),
    });
    let position = |x| chart.x_scale.position(x);
    let (low, high) = extent(abscissae.map(position)).ok_or(PlotError::NoData)?;
    let margin = match high - low {
        span if span > 1e-6 * high.abs() => 0.03 * span,
        _ if high == 0.0 => 1.0,
        _ => 0.1 * high.abs(),
    };
    let limits = Limits { low: chart.x_limits.low.map(position), high: chart.x_limits.high.map(position) };
    limited((low - margin, high + margin), limits, "horizontal")
}

/// The least and the greatest of the finite values.
fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values
        .filter(|value| value.is_finite())
        .map(|value| value.clamp(-FARTHEST / 2.0, FARTHEST / 2.0))
        .map(|value| (value, value))
        .reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

fn limited(fitted: (f64, f64), limits: Limits, axis: &'static str) -> Result<(f64, f64), PlotError> {
    let low = limits.low.unwrap_or(fitted.0);
    let high = limits.high.unwrap_or(fitted.1);
    let size = low.abs().max(high.abs());
    let usable = size <= FARTHEST && high - low > (size / FARTHEST).max(1e-200);
    if usable { Ok((low, high)) } else { Err(PlotError::EmptyRange(axis)) }
}
