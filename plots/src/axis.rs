//! Axes and their ticks. A logarithmic axis works on exponents throughout, so it has no smallest value.

use crate::text::{Setting, Text};

/// Ends of an axis that are computed in different ways count as equal within this share of a step.
const SLACK: f64 = 1e-9;

/// The scale of an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Equal steps are equal differences.
    Linear,
    /// Equal steps are equal ratios.
    Log,
}

impl Scale {
    /// Where a value lies on an axis of this scale.
    pub(crate) fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.log10(),
        }
    }
}

/// An axis. All its numbers are positions: values on a linear axis, exponents on a logarithmic one.
#[derive(Debug)]
pub(crate) struct Axis {
    pub(crate) scale: Scale,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) ticks: Vec<(f64, Text)>,
    pub(crate) minor_ticks: Vec<f64>,
}

impl Axis {
    /// An axis with at most `most + 1` labelled ticks.
    pub(crate) fn new(scale: Scale, low: f64, high: f64, most: usize) -> Self {
        let (ticks, minor_ticks) = match scale {
            Scale::Linear => linear_ticks(low, high, (high - low) / most as f64),
            Scale::Log if multiples(low, high, 1.0).nth(1).is_some() => decade_ticks(low, high, most),
            Scale::Log => (ticks_within_decades(low, high, most), Vec::new()),
        };
        Self { scale, low, high, ticks, minor_ticks }
    }

    /// A linear one whose ticks are whole numbers.
    pub(crate) fn counting(low: f64, high: f64, most: usize) -> Self {
        let (ticks, mut minor_ticks) = linear_ticks(low, high, ((high - low) / most as f64).max(1.0));
        minor_ticks.retain(|tick| tick.fract() == 0.0);
        Self { scale: Scale::Linear, low, high, ticks, minor_ticks }
    }

    /// How far along the axis a position lies, from 0 to 1.
    pub(crate) fn share(&self, position: f64) -> f64 {
        (position - self.low) / (self.high - self.low)
    }

    /// The width of the widest tick label.
    pub(crate) fn label_width(&self, size: f64) -> f64 {
        self.ticks.iter().map(|(_, label)| label.width(size)).fold(0.0, f64::max)
    }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`, as that digit and that exponent.
fn round_step(least: f64) -> (f64, i32) {
    let exponent = least.log10().floor() as i32;
    let digit =
        [1.0, 2.0, 5.0].into_iter().find(|digit| digit * 10f64.powi(exponent) >= least * (1.0 - SLACK));
    digit.map_or((1.0, exponent + 1), |digit| (digit, exponent))
}

fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - SLACK).ceil() as i64;
    let last = (high / step + SLACK).floor() as i64;
    (first..=last).map(move |index| index as f64 * step)
}

fn with_true_minus(number: String) -> String {
    number.replace('-', "−")
}

/// `mantissa` times a power of ten, leaving out a mantissa of 1.
fn power_of_ten(mantissa: &str, exponent: f64) -> Text {
    let base = if mantissa == "1" { "10".to_owned() } else { format!("{mantissa}·10") };
    Text::from(base.as_str()).with(Setting::Superscript, &with_true_minus(format!("{}", exponent as i64)))
}

/// A number given as `1.50e-7`, times `10^shift`.
fn scientific(number: &str, shift: f64) -> Text {
    let (mantissa, exponent) = number.split_once('e').unwrap_or((number, "0"));
    let mantissa = if mantissa.contains('.') { mantissa.trim_end_matches('0') } else { mantissa };
    let mantissa = with_true_minus(mantissa.trim_end_matches('.').to_owned());
    power_of_ten(&mantissa, exponent.parse().unwrap_or(0.0) + shift)
}

fn linear_ticks(low: f64, high: f64, least_step: f64) -> (Vec<(f64, Text)>, Vec<f64>) {
    let (digit, exponent) = round_step(least_step);
    let step = digit * 10f64.powi(exponent);
    let plain = (1e-3..1e6).contains(&low.abs().max(high.abs()));
    let label = |value: f64| match value {
        _ if plain => with_true_minus(format!("{value:.*}", (-exponent).max(0) as usize)).as_str().into(),
        0.0 => "0".into(),
        _ => scientific(&format!("{value:.12e}"), 0.0),
    };
    let minor_step = step / if digit == 5.0 { 5.0 } else { 2.0 };
    (
        multiples(low, high, step).map(|at| (at, label(at))).collect(),
        multiples(low, high, minor_step).collect(),
    )
}

fn decade_ticks(low: f64, high: f64, most: usize) -> (Vec<(f64, Text)>, Vec<f64>) {
    let (digit, exponent) = round_step(((high - low) / most as f64).max(1.0));
    let step = digit * 10f64.powi(exponent);
    let minor = match step {
        1.0 => {
            digit_positions(low, high, &[2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0]).map(|(at, ..)| at).collect()
        }
        _ => multiples(low, high, step / if digit == 2.0 { 2.0 } else { 5.0 }).collect(),
    };
    (multiples(low, high, step).map(|at| (at, power_of_ten("1", at))).collect(), minor)
}

/// The position, digit and exponent of each of these digits in every decade of the range.
fn digit_positions(low: f64, high: f64, digits: &[f64]) -> impl Iterator<Item = (f64, f64, f64)> {
    multiples(low.floor(), high, 1.0)
        .flat_map(move |decade| digits.iter().map(move |&digit| (decade + digit.log10(), digit, decade)))
        .filter(move |(at, ..)| (low - SLACK..=high + SLACK).contains(at))
}

/// Ticks for a logarithmic axis that holds fewer than two powers of ten.
fn ticks_within_decades(low: f64, high: f64, most: usize) -> Vec<(f64, Text)> {
    if high - low > 0.7 {
        return digit_positions(low, high, &[1.0, 2.0, 5.0])
            .map(|(at, digit, decade)| (at, power_of_ten(&digit.to_string(), decade)))
            .collect();
    }
    let decade = low.floor();
    let [first, last] = [low, high].map(|end| 10f64.powf(end - decade));
    let (ticks, _) = linear_ticks(first, last, (last - first) / most as f64);
    ticks
        .iter()
        .map(|(value, _)| (decade + value.log10(), scientific(&format!("{value:.12e}"), decade)))
        .collect()
}
