//! A chart as JSON, for matplotlib.

use std::ops::RangeInclusive;

use errfloor::plot::{Chart, PlotError, Point, Scale, Series, Trace};
use serde_json::{Value, json};

pub fn to_json(chart: &Chart) -> Result<Value, PlotError> {
    let [x_limits, log10_limits] = chart.fitted_limits()?;
    Ok(json!({
        "title": chart.title,
        "x_label": chart.x_label.to_string(),
        "y_label": chart.y_label.to_string(),
        "x_scale": if chart.x_scale == Scale::Log { "log" } else { "linear" },
        "y_scale": if chart.y_scale == Scale::Log { "log" } else { "linear" },
        "x_limits": x_limits,
        "log10_limits": log10_limits,
        "series": chart.series.iter().filter_map(series).collect::<Value>(),
    }))
}

/// A rate of zero has no logarithm, and becomes `null`.
fn series(series: &Series) -> Option<Value> {
    let Series { label, trace, colour, rgb, unconverged, evidence_for, .. } = series;
    let mut at = None;
    let mut dashed = &[][..];
    let (kind, points) = match trace {
        Trace::Line(points) | Trace::Waterfall(points) => ("line", &points[..]),
        Trace::Joined { points, extrapolated } => {
            dashed = extrapolated;
            ("joined", &points[..])
        }
        Trace::Measured(points) => ("measured", &points[..]),
        Trace::Estimated(points) => ("estimated", &points[..]),
        Trace::Markers(points) => ("markers", &points[..]),
        Trace::Reference(points) => ("reference", &points[..]),
        Trace::Vertical(position) | Trace::Horizontal(position) => {
            at = Some(*position);
            (if matches!(trace, Trace::Vertical(_)) { "vertical" } else { "horizontal" }, &[][..])
        }
        _ => return None,
    };
    let row = |point: &Point| json!([point.x, point.log10_rate, point.log10_low, point.log10_high]);
    let points: Value = points.iter().map(row).collect();
    Some(json!({
        "label": label,
        "kind": kind,
        "colour": colour,
        "rgb": rgb.map(|rgb| format!("#{rgb:06x}")),
        "points": points,
        "at": at,
        "extrapolated": ends(dashed),
        "unconverged": unconverged,
        "dotted": ends(&series.unconverged_stretches()),
        "evidence_for": evidence_for,
    }))
}

fn ends(stretches: &[RangeInclusive<f64>]) -> Vec<[f64; 2]> {
    stretches.iter().map(|stretch| [*stretch.start(), *stretch.end()]).collect()
}
