//! One point of someone's results, and how much its numbers are worth.

use errfloor_analysis::LogReal;
use errfloor_curves::{Method, Point, Rate};

use super::noise::{Contrast, Measurement};
use super::reference::{Failures, Reference};
use crate::figure::Ordinate;
use crate::interval::Interval;

/// Allowed besides chance: some count errors on the data bits and some on all, and schedules differ in details.
const CONVENTIONS: f64 = 1.1;
/// Allowed for what a rare-event estimate may miss.
const RARE_BIAS: f64 = 1.5;

/// A point to judge.
#[derive(Clone, Debug)]
pub struct Claim {
    pub point: Point,
    pub p: f64,
    /// The frame errors taken to be behind a rate that comes with neither counts nor an interval.
    pub assumed_errors: u64,
    pub frame_bits: u64,
}

impl Claim {
    /// The frame errors that the file gives, or that follow from it.
    pub fn frame_errors(&self) -> Option<f64> {
        let Point { frame_errors, frames, fer, .. } = self.point;
        frame_errors.map(|errors| errors as f64).or_else(|| Some(fer.value?.value() * frames? as f64))
    }

    /// The wrong bits that the file gives, or that follow from it.
    fn bit_errors(&self) -> Option<f64> {
        let Point { bit_errors, frames, ber, .. } = self.point;
        let derived = || Some(ber.value?.value() * frames? as f64 * self.frame_bits as f64);
        bit_errors.map(|errors| errors as f64).or_else(derived)
    }

    /// Whether the number of errors has to be assumed.
    pub fn is_uncounted(&self) -> bool {
        let is_ranged = [self.point.ber, self.point.fer].iter().any(|rate| rate.high.is_some());
        self.frame_errors().or(self.bit_errors()).is_none() && !is_ranged && self.leading_rate().is_some()
    }

    /// The bit error rate, or else the frame error rate, if errors were seen.
    pub fn leading_rate(&self) -> Option<LogReal> {
        [self.point.ber.value, self.point.fer.value].into_iter().flatten().find(|rate| !rate.is_zero())
    }

    /// The frames in which no error was seen. An upper limit is taken to be as rash as one error would be.
    pub fn clean_frames(&self) -> Option<f64> {
        let Point { frames, ber, fer, .. } = self.point;
        let by_limit = |rate: Rate, per_frame: u64| Some(1.0 / (rate.high?.value() * per_frame as f64));
        let frames =
            frames.map(|frames| frames as f64).or(by_limit(fer, 1)).or(by_limit(ber, self.frame_bits));
        frames.filter(|frames| self.leading_rate().is_none() && frames.is_normal())
    }

    /// The independent failures behind the rates, if failures look like these.
    pub fn failures(&self, like: &Failures) -> f64 {
        let counted = self
            .frame_errors()
            .map(|errors| errors / like.frames)
            .or(self.bit_errors().map(|bits| bits / like.bits));
        counted.unwrap_or(self.assumed_errors as f64 / like.frames)
    }

    fn measurement(&self, quantity: Ordinate, like: &Failures) -> Option<Measurement> {
        if let Some(frames) = self.clean_frames() {
            return (quantity == Ordinate::Fer)
                .then(|| Measurement::Unseen { one_failure: LogReal::new(like.frames / frames) });
        }
        let Rate { value, low, high } = quantity.of(&self.point);
        let rate = value.filter(|rate| !rate.is_zero())?;
        Some(match low.zip(high).filter(|(low, high)| low < high && self.frame_errors().is_none()) {
            Some((low, high)) => Measurement::Ranged(Interval { value: rate, low, high }),
            None if self.is_uncounted() => Measurement::Assumed { rate, failures: self.failures(like) },
            None => Measurement::Counted { rate, failures: self.failures(like) },
        })
    }

    /// One of the point's rates beside a value of ours, if the point has that rate.
    pub fn beside(&self, quantity: Ordinate, ours: Measurement, like: &Failures) -> Option<Contrast> {
        let theirs = self.measurement(quantity, like)?;
        let slack = CONVENTIONS.ln() + theirs.rate().map_or(0.0, rounding);
        Some(Contrast { theirs, ours, spread: like.spread(quantity), slack })
    }

    /// Each of the point's rates beside ours.
    pub fn contrasts(&self, reference: &Reference) -> Vec<(Ordinate, Contrast)> {
        let compare = |quantity| {
            let mut contrast = self.beside(quantity, reference.measurement(quantity), &reference.failures)?;
            contrast.slack += if reference.method == Method::RareEvent { RARE_BIAS.ln() } else { 0.0 };
            Some((quantity, contrast))
        };
        [Ordinate::Ber, Ordinate::Fer].into_iter().filter_map(compare).collect()
    }

    /// The same point, if its only rate is really the other one.
    pub fn with_rate_as(&self, quantity: Ordinate) -> Option<Self> {
        let Point { ber, fer, .. } = self.point;
        let (stated, other) = if quantity == Ordinate::Fer { (ber, fer) } else { (fer, ber) };
        if stated == Rate::default() || (other != Rate::default() && other.value != stated.value) {
            return None;
        }
        let (ber, fer) =
            if quantity == Ordinate::Fer { (Rate::default(), stated) } else { (stated, Rate::default()) };
        Some(Self { point: Point { ber, fer, ..self.point.clone() }, ..self.clone() })
    }
}

/// The logarithm of the factor by which a rate may have been rounded, if it has three digits or fewer.
fn rounding(rate: LogReal) -> f64 {
    let mantissa = 10_f64.powf(rate.log10() - (rate.log10() + 1e-9).floor());
    let units = [1.0, 10.0, 100.0].map(|scale| mantissa * scale);
    units
        .into_iter()
        .find(|units| (units - units.round()).abs() < 1e-6)
        .map_or(0.0, |units| (0.5 / units).ln_1p())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_digits_widen_the_allowance() {
        let factors = [1e-7, 2.5e-12, 1.25e-3, 1.2345e-3]
            .map(|rate| format!("{:.3}", rounding(LogReal::new(rate)).exp()));
        assert_eq!(factors, ["1.500", "1.020", "1.004", "1.000"]);
    }
}
