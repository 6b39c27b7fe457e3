//! Decides how each kind of curve is drawn, and converts between `p` and Eb/N0.

use std::ops::RangeInclusive;

use errfloor_analysis::{LogReal, gain};
use errfloor_curves::{Caveat, Curve, Marking, Method, Point, Rate};
use errfloor_plots::{self as plots, Chart, Scale, Series, Text, Trace};

use super::axes::{Abscissa, Axes, Ordinate, XScale};
use super::drawing::Figure;
use super::edits::Edited;
use crate::error::{Result, refuse};

/// An axis of `p` that spans more than this factor is logarithmic, unless the user says otherwise.
const WIDEST_LINEAR_SPAN: f64 = 20.0;
const UNCODED_POINTS: u32 = 120;

/// The chart, and a note for each curve that it leaves out.
pub(super) fn build(figure: &Figure, axes: &Axes) -> Result<(Chart, Vec<String>)> {
    let Edited { figure, colours } = &figure.edited(axes)?;
    let points = || figure.curves.iter().flat_map(|curve| &curve.points);
    let all_in_db = points().all(|point| point.ebn0_db.is_some());
    let x = axes.x_axis.or(figure.x_axis).unwrap_or(if all_in_db { Abscissa::Ebn0 } else { Abscissa::P });
    let any_ber = points().any(|point| point.ber != Rate::default());
    let y = axes.y_axis.unwrap_or(if any_ber && figure.target_fer.is_none() {
        Ordinate::Ber
    } else {
        Ordinate::Fer
    });

    let mut chart = labelled(figure, axes, x, y);
    let mut notes = Vec::new();
    let mut span = (f64::INFINITY, f64::NEG_INFINITY);
    let mut drawn = Vec::new();
    for (index, curve) in figure.curves.iter().enumerate() {
        let points = placed(curve, x, y)?;
        if points.is_empty() {
            let note = format!("The figure leaves out \"{}\", which has no {}.", curve.label, y.words());
            notes.extend(figure.owner(index).is_none().then_some(note));
            continue;
        }
        span = points.iter().fold(span, |(low, high), point| (low.min(point.x), high.max(point.x)));
        notes.extend(unseen(curve, &points));
        let mut series = match figure.joined.get(&index) {
            Some(stretches) => {
                let extrapolated = stretches.iter().filter_map(|p| stretch(p, curve, x)).collect();
                Series::new(&curve.label, Trace::Joined { points, extrapolated })
            }
            None => series(curve, points, figure.overlay),
        };
        series.colour = figure.colours.get(index).copied();
        series.rgb = colours[index];
        series.unconverged = unconverged(curve, figure.marking(index), x);
        chart.series.push(series);
        drawn.push(index);
    }
    for (series, &index) in chart.series.iter_mut().zip(&drawn) {
        series.evidence_for = figure.owner(index).and_then(|owner| drawn.binary_search(&owner).ok());
    }
    if chart.series.is_empty() {
        refuse!("no curve has a {}; choose another --y-axis", y.words());
    }
    chart.x_scale = match (x, axes.x_scale) {
        (Abscissa::Ebn0, Some(XScale::Log)) => {
            refuse!("Eb/N0 in dB is logarithmic already; leave out --x-scale")
        }
        (Abscissa::P, Some(XScale::Log)) => Scale::Log,
        (Abscissa::P, None)
            if span.1 > WIDEST_LINEAR_SPAN * span.0 && chart.x_limits.low.is_none_or(|low| low > 0.0) =>
        {
            Scale::Log
        }
        _ => Scale::Linear,
    };

    if let Some(target) = if y == Ordinate::Ber { figure.target_ber } else { figure.target_fer } {
        chart.series.push(Series::new("Target", Trace::Horizontal(target.log10())));
    }
    if axes.capacity {
        let limits = capacities(&figure.curves, x)?;
        span = limits.iter().fold(span, |(low, high), &(_, at)| (low.min(at), high.max(at)));
        let label = |rate: f64| format!("Hard-decision capacity, rate {rate:.3}");
        chart
            .series
            .extend(limits.into_iter().map(|(rate, at)| Series::new(label(rate), Trace::Vertical(at))));
    }
    if axes.uncoded {
        if y == Ordinate::Fer {
            refuse!("the uncoded line is a bit error rate; use --y-axis ber or leave out --uncoded");
        }
        let line = uncoded(x, chart.x_limits.low.unwrap_or(span.0), chart.x_limits.high.unwrap_or(span.1));
        chart.series.push(line);
    }
    Ok((chart, notes))
}

fn labelled(figure: &Figure, axes: &Axes, x: Abscissa, y: Ordinate) -> Chart {
    let x_label = axes.x_label.as_deref().map_or_else(
        || match x {
            Abscissa::P => Text::from("Channel error probability ").italic("p"),
            Abscissa::Ebn0 => Text::default()
                .italic("E")
                .subscript("b")
                .upright("/")
                .italic("N")
                .subscript("0")
                .upright(" (dB)"),
        },
        Text::from,
    );
    let y_label = if y == Ordinate::Ber { "Bit error rate" } else { "Frame error rate" };
    let mut chart = Chart::new(x_label, axes.y_label.as_deref().unwrap_or(y_label));
    chart.title = axes.title.as_ref().unwrap_or(&figure.title).clone();
    chart.font_size = axes.font_size.unwrap_or(chart.font_size);
    chart.x_limits = axes.x_limits.unwrap_or_default();
    chart.log10_limits = axes.y_limits.unwrap_or_default();
    chart
}

fn abscissa(point: &Point, code_rate: Option<f64>, x: Abscissa) -> Option<f64> {
    match x {
        Abscissa::P => point.p.or_else(|| Some(gain::p_at_ebn0(code_rate?, point.ebn0_db?))),
        Abscissa::Ebn0 => point.ebn0_db.or_else(|| Some(gain::ebn0_db_at_p(code_rate?, point.p?))),
    }
}

/// A stretch of `p` on the horizontal axis. On another channel than BPSK, only the curve's points know their Eb/N0.
fn stretch(p: &RangeInclusive<f64>, curve: &Curve, x: Abscissa) -> Option<RangeInclusive<f64>> {
    let end = |&p: &f64| {
        let alone = Point { p: Some(p), ..Point::default() };
        abscissa(curve.points.iter().find(|point| point.p == alone.p).unwrap_or(&alone), curve.code_rate, x)
    };
    let (from, to) = end(p.start()).zip(end(p.end()))?;
    Some(from.min(to)..=from.max(to))
}

fn placed(curve: &Curve, x: Abscissa, y: Ordinate) -> Result<Vec<plots::Point>> {
    let mut points = Vec::new();
    for point in curve.points.iter().filter(|point| y.of(point) != Rate::default()) {
        let Some(x) = abscissa(point, curve.code_rate, x) else {
            refuse!(
                "\"{}\" has no code rate to convert between p and Eb/N0; choose another --x-axis, or, unless its \
                 file names a channel other than BPSK, give its code with --code",
                curve.label
            );
        };
        let Rate { value, low, high } = y.of(point);
        let [log10_rate, log10_low, log10_high] = [value, low, high].map(|rate| rate.map(LogReal::log10));
        points.push(plots::Point { x, log10_rate, log10_low, log10_high });
    }
    Ok(points)
}

fn unconverged(curve: &Curve, marking: &Marking, x: Abscissa) -> Vec<f64> {
    let doubtful =
        curve.points.iter().enumerate().filter(|&(at, _)| marking.caveat(at) == Some(Caveat::Unconverged));
    doubtful.filter_map(|(_, point)| abscissa(point, curve.code_rate, x)).collect()
}

/// A measured rate of zero with no upper limit has no place on a logarithmic axis.
fn unseen(curve: &Curve, points: &[plots::Point]) -> Option<String> {
    let is_unseen =
        |point: &&plots::Point| point.log10_rate == Some(f64::NEG_INFINITY) && point.log10_high.is_none();
    let count = points.iter().filter(is_unseen).count();
    (count > 0 && curve.method == Method::Imported).then(|| {
        format!(
            "The figure leaves out {count} of the points of \"{}\": a rate of zero needs a count of frames or bits \
             to be drawn as an upper limit.",
            curve.label
        )
    })
}

/// The legend says what a band or a hollow marker means, unless the label does already.
fn series(curve: &Curve, points: Vec<plots::Point>, overlay: bool) -> Series {
    let saying = |word: &str, remark: &str| match curve.label.is_empty()
        || curve.label.to_lowercase().contains(word)
    {
        true => curve.label.clone(),
        false => format!("{}{remark}", curve.label),
    };
    let has = |part: fn(&plots::Point) -> Option<f64>| points.iter().any(|point| part(point).is_some());
    let bounds =
        match (has(|point| point.log10_rate), has(|point| point.log10_low), has(|point| point.log10_high)) {
            (_, false, false) => "",
            (false, true, false) => ", proved lower bound",
            (true, true, false) => ", with proved lower bound",
            (_, _, true) => ", with proved bounds",
        };
    match curve.method {
        Method::DensityEvolution => Series::new(&curve.label, Trace::Waterfall(points)),
        Method::Floor => Series::new(saying("bound", bounds), Trace::Line(points)),
        Method::RareEvent => {
            let remark =
                if curve.label.ends_with(')') { ", rare-event estimate" } else { " (rare-event estimate)" };
            Series::new(saying("rare-event", remark), Trace::Estimated(points))
        }
        Method::Scaling => Series::new(&curve.label, Trace::Line(points)),
        Method::Imported if overlay => Series::new(&curve.label, Trace::Markers(points)),
        Method::Simulation | Method::Imported => Series::new(&curve.label, Trace::Measured(points)),
    }
}

/// Each distinct code rate, and where capacity equals it.
fn capacities(curves: &[Curve], x: Abscissa) -> Result<Vec<(f64, f64)>> {
    let mut rates: Vec<f64> = curves.iter().filter_map(|curve| curve.code_rate).collect();
    rates.sort_by(f64::total_cmp);
    rates.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
    if rates.is_empty() {
        refuse!(
            "the capacity line needs the rate of a code on a binary channel; give --code or leave out --capacity"
        );
    }
    let at = |rate| match x {
        Abscissa::P => gain::capacity_p(rate),
        Abscissa::Ebn0 => gain::ebn0_db_at_p(rate, gain::capacity_p(rate)),
    };
    Ok(rates.into_iter().map(|rate| (rate, at(rate))).collect())
}

/// The line reaches past the data on both sides, so that it meets the frame.
fn uncoded(x: Abscissa, low: f64, high: f64) -> Series {
    let point = |step: u32| {
        let share = 1.2 * f64::from(step) / f64::from(UNCODED_POINTS) - 0.1;
        match x {
            Abscissa::P => {
                let first = if low > 0.0 { low / 2.0 } else { high * 1e-3 };
                let last = 2.0 * high;
                let p = first * (last / first).powf(share);
                plots::Point::at(p, p.min(0.5).log10())
            }
            Abscissa::Ebn0 => {
                let ebn0_db = low - 1.0 + share * (high - low + 2.0);
                plots::Point::at(ebn0_db, gain::p_at_ebn0(1.0, ebn0_db).log10())
            }
        }
    };
    let label = if x == Abscissa::P { "Uncoded" } else { "Uncoded BPSK" };
    Series::new(label, Trace::Reference((0..=UNCODED_POINTS).map(point).collect()))
}

#[cfg(test)]
mod tests {
    use errfloor_curves::Purpose;

    use super::*;

    #[test]
    fn an_extrapolation_stays_marked_over_decibels_that_no_code_rate_gives() {
        let point = |(p, ebn0_db): (f64, f64)| Point {
            p: Some(p),
            ebn0_db: Some(ebn0_db),
            ber: LogReal::new(p.powi(5)).into(),
            ..Point::default()
        };
        let points = [(0.001, 12.0), (0.002, 11.0), (0.004, 10.0)].map(point).into();
        let curve = Curve {
            label: "PAM4".to_owned(),
            code: None,
            code_rate: None,
            method: Method::Scaling,
            decoder: None,
            points,
        };
        let mut figure = Figure::default();
        figure.push(curve, Marking::new(Purpose::Result, [Some(Caveat::Extrapolated)]));
        let (chart, _) = build(&figure, &Axes::default()).unwrap();
        let Trace::Joined { extrapolated, .. } = &chart.series[0].trace else { panic!("{chart:?}") };
        assert_eq!(*extrapolated, [11.0..=12.0]);
    }
}
