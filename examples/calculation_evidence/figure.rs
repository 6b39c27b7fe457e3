//! Calculated lines through simulated points.

use std::io::Write;

use errfloor::plot::{Chart, Format, Point, Scale, Series, Trace};
use errfloor::predict::{PredictOptions, Prediction};
use errfloor::{Channel, Code, Decoding, Estimate, Goal, Iterations, RareGoal, RareSimulation, Simulation};

use crate::Result;

/// Each code with its iterations, and the values of `p` for plain simulation and for rare events.
const CURVES: [(&str, u32, &[f64], &[f64]); 5] = [
    ("staircase:ebch-720-689", 10, &[0.0073, 0.0072, 0.0071], &[]),
    ("product:bch-180-164", 10, &[0.012, 0.011, 0.01], &[0.008, 0.0055, 0.0035]),
    ("product:ebch-300-272", 3, &[0.0145, 0.0135, 0.0125], &[0.0112, 0.0102]),
    ("half-product:ebch-150-125", 10, &[0.028, 0.025, 0.022], &[0.018, 0.013, 0.009]),
    ("product:bch-160-128", 10, &[0.042, 0.039, 0.036], &[0.033, 0.031]),
];
const LINE_POINTS: u32 = 80;
const FAILURES: u64 = 100;
const MOST_BITS: u64 = 20_000_000_000;
const REPEATS: u64 = 8;

fn point(p: f64, ber: Estimate) -> Point {
    Point {
        x: p,
        log10_rate: ber.value.map(f64::log10),
        log10_low: Some(ber.low.log10()),
        log10_high: Some(ber.high.log10()),
    }
}

fn line(code: &Code, decoding: &Decoding, low: f64, high: f64) -> Result<Vec<Point>> {
    let mut options = PredictOptions::default();
    options.decoding = decoding.clone();
    options.formulas = true;
    options.p = (0..=LINE_POINTS)
        .map(|index| low * (high / low).powf(f64::from(index) / f64::from(LINE_POINTS)))
        .collect();
    let points = Prediction::new(code, &options)?.points;
    Ok(points.iter().filter_map(|point| Some(Point::at(point.p, point.calculated_ber?.log10()))).collect())
}

/// Writes it to the standard output.
pub fn write() -> Result<()> {
    let mut chart = Chart::new("Channel error probability p", "Bit error rate");
    chart.x_scale = Scale::Log;
    chart.log10_limits.low = Some(-16.0);
    for (name, iterations, plain, rare) in CURVES {
        let code: Code = name.parse()?;
        let mut decoding = Decoding::default();
        decoding.iterations = Iterations::Limited(iterations);
        let mut points = Vec::new();
        for &p in plain {
            let goal = Goal::default().errors(FAILURES).frames(MOST_BITS / code.frame_bits());
            points
                .push(point(p, Simulation::new(&code, &decoding, Channel::Bsc, p, 1)?.run(goal)?.ber(&code)));
        }
        let mut rare_points = Series::new("", Trace::Estimated(Vec::new()));
        if !rare.is_empty() {
            let estimates = RareSimulation::new(&code, &decoding, Channel::Bsc, rare, 1)?
                .run(RareGoal::default().repeats(REPEATS))?;
            let at_each = || rare.iter().copied().zip(&estimates);
            rare_points.trace =
                Trace::Estimated(at_each().map(|(p, estimate)| point(p, estimate.ber)).collect());
            rare_points.unconverged =
                at_each().filter(|(_, estimate)| !estimate.doubts.is_empty()).map(|(p, _)| p).collect();
        }
        let lowest = plain.iter().chain(rare).copied().fold(1.0, f64::min);
        let label =
            if iterations == 10 { name.to_owned() } else { format!("{name}, {iterations} iterations") };
        let calculated = Trace::Waterfall(line(&code, &decoding, 0.8 * lowest, 1.05 * plain[0])?);
        let owner = chart.series.len();
        chart.series.push(Series::new(label, calculated));
        for mut evidence in [Series::new("", Trace::Measured(points)), rare_points] {
            evidence.evidence_for = Some(owner);
            chart.series.push(evidence);
        }
    }
    Ok(std::io::stdout().write_all(&chart.render(Format::Svg)?)?)
}
