//! The ranges of the options, checked alike whether a value comes as text or from a program.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::error::{Result, refuse};

pub const MAX_POINTS: usize = 10_000;
pub const COUNTS: RangeInclusive<u64> = 1..=1_000_000_000_000_000;
pub const MAX_TIME: Duration = Duration::from_secs(365 * 86_400);
/// Of a design.
pub const RATES: RangeInclusive<f64> = 0.3..=0.999;
const SMALLEST_PROBABILITY: f64 = 1e-300;
const DEPTHS: RangeInclusive<f64> = 1e-4..=1e6;

fn probability(value: f64, example: &str) -> Result<f64> {
    if !(SMALLEST_PROBABILITY..0.5).contains(&value) {
        refuse!(
            "{value:?} is out of range; give a probability between 0 and 0.5 (from 1e-300), such as {example}"
        );
    }
    Ok(value)
}

pub fn points(count: usize) -> Result<()> {
    if count > MAX_POINTS {
        refuse!("there are more than {MAX_POINTS} points; use a larger step or a shorter list");
    }
    Ok(())
}

pub fn probabilities(values: &[f64]) -> Result<()> {
    points(values.len())?;
    values.iter().try_for_each(|&p| probability(p, "4e-3").map(drop))
}

pub fn target_ber(value: f64) -> Result<f64> {
    probability(value, "1e-15")
}

pub fn decibels(values: &[f64]) -> Result<()> {
    points(values.len())?;
    if let Some(decibels) = values.iter().find(|decibels| !(-20.0..=40.0).contains(*decibels)) {
        refuse!("{decibels} dB is out of range; give values from -20 to 40");
    }
    Ok(())
}

/// The value of `flag`, if it has one.
pub fn count(flag: &str, value: impl Into<Option<u64>>, range: RangeInclusive<u64>) -> Result<()> {
    if let Some(value) = value.into().filter(|value| !range.contains(value)) {
        refuse!("{flag} {value} is out of range; give {} to {}", range.start(), range.end());
    }
    Ok(())
}

pub fn time(value: Duration) -> Result<Duration> {
    if value.is_zero() || value > MAX_TIME {
        refuse!("give a positive time of at most 365d, such as 30s, 10m or 2h");
    }
    Ok(value)
}

pub fn precision(share: f64) -> Result<f64> {
    if !(0.001..=1.0).contains(&share) {
        refuse!("give a share from 0.001 to 1, such as 0.1 or 10%");
    }
    Ok(share)
}

pub fn precision_db(decibels: f64) -> Result<f64> {
    if !(0.001..=3.0).contains(&decibels) {
        refuse!("give a precision of the coding gain from 0.001 to 3 dB, such as 0.02dB");
    }
    Ok(decibels)
}

pub fn rate(value: f64) -> Result<f64> {
    if !RATES.contains(&value) {
        refuse!("give a rate from {} to {}, such as 0.9 or 239/255", RATES.start(), RATES.end());
    }
    Ok(value)
}

pub fn line_rate(bits_per_second: f64) -> Result<f64> {
    if !(1e3..=1e18).contains(&bits_per_second) {
        refuse!("give the sent bits in a second, from 1e3 to 1e18, such as 1.6T, 425G or 1e9");
    }
    Ok(bits_per_second)
}

pub fn depth(factor: f64) -> Result<f64> {
    if !DEPTHS.contains(&factor) {
        refuse!("give a factor from {:e} to {:e}, such as 10", DEPTHS.start(), DEPTHS.end());
    }
    Ok(factor)
}
