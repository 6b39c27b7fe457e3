//! Where a measured curve crosses a bit error rate.

use errfloor_analysis::LogReal;
use errfloor_curves::{Curve, Rate};

use crate::interval::Interval;

/// The `p` at which the curve first rises through `ber`, if it has points on both sides.
///
/// Between two points the curve is taken as straight on logarithmic axes. The ends of the interval are where
/// the limits of the intervals cross; one that crosses outside the points continues the nearest stretch.
pub fn crossing(curve: &Curve, ber: f64) -> Option<Interval> {
    let mut points: Vec<(f64, Rate)> =
        curve.points.iter().filter_map(|point| Some((point.p?, point.ber))).collect();
    points.retain(|(_, rate)| rate.value.is_some_and(|value| !value.is_zero()));
    points.sort_by(|first, second| first.0.total_cmp(&second.0));
    let line = |limit: fn(&Rate) -> Option<LogReal>| -> Vec<(f64, f64)> {
        let height =
            |rate: &Rate| limit(rate).or(rate.value).map_or(0.0, |rate| (rate.ln() - ber.ln()).max(-1e3));
        points.iter().map(|(p, rate)| (p.ln(), height(rate))).collect()
    };
    let middle = line(|rate| rate.value);
    let at = middle.windows(2).position(|pair| pair[0].1 <= 0.0 && pair[1].1 > 0.0)?;
    let slope = (middle[at + 1].1 - middle[at].1) / (middle[at + 1].0 - middle[at].0);
    let root = |line: Vec<(f64, f64)>| {
        let ln_p = match line.iter().position(|point| point.1 > 0.0) {
            Some(0) => line[0].0 - line[0].1 / slope,
            Some(above) => {
                let (x0, y0) = line[above - 1];
                let (x1, y1) = line[above];
                x0 + (x1 - x0) * y0 / (y0 - y1)
            }
            None => line[line.len() - 1].0 - line[line.len() - 1].1 / slope,
        };
        ln_p.exp().min(0.499)
    };
    let value = (middle[at].0 - middle[at].1 / slope).exp();
    Some(Interval {
        value,
        low: root(line(|rate| rate.high)).min(value),
        high: root(line(|rate| rate.low)).max(value),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coded_channel::CodedChannel;
    use errfloor_curves::Method;

    #[test]
    fn a_power_law_crosses_where_its_formula_says() {
        let rate = |p: f64| {
            let [value, low, high] = [1.0, 0.5, 2.0].map(|factor| Some(LogReal::new(factor * p.powi(9))));
            (p, Rate { value, low, high })
        };
        let code = "haeger-t2".parse().unwrap();
        let curve = CodedChannel::binary(&code).curve("", Method::Simulation, [0.04, 0.01, 0.02].map(rate));
        for p in [0.0101_f64, 0.03, 0.0399] {
            let span = crossing(&curve, p.powi(9)).unwrap();
            let factor = 2_f64.powf(1.0 / 9.0);
            let ratios = [span.value / p, span.low * factor / p, span.high / factor / p];
            assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-12), "{span:?}");
        }
        assert_eq!((crossing(&curve, 1e-19), crossing(&curve, 1e-3)), (None, None));
    }
}
