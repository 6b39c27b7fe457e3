//! The one interval type behind the released ones: a value with its 95% limits.

use errfloor_analysis::LogReal;
use errfloor_curves::Rate;
use errfloor_validation::Estimate;

/// The standard deviations in half of a 95% interval.
pub const DEVIATIONS: f64 = 1.96;

/// A value with its 95% limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval<T = f64> {
    pub value: T,
    pub low: T,
    pub high: T,
}

impl<T: Copy> Interval<T> {
    pub fn exact(value: T) -> Self {
        Self { value, low: value, high: value }
    }
}

impl Interval {
    /// A measured rate that has a value. Its limits have logarithms, so the lower one is not let fall to 0.
    pub fn of_estimate(estimate: Estimate) -> Option<Self> {
        /// A limit this far below its value says no more than 0 does.
        const LOWEST_SHARE: f64 = 1e-6;
        let value = estimate.value.filter(|&value| value > 0.0)?;
        let low = estimate.low.clamp(LOWEST_SHARE * value, value);
        Some(Self { value, low, high: estimate.high.max(value) })
    }

    /// Whether a value lies between the limits.
    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The image under a function that rises or falls throughout.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let [one, other] = [self.low, self.high].map(&function);
        Self { value: function(self.value), low: one.min(other), high: one.max(other) }
    }

    /// The sum of two independent values.
    pub fn plus(self, other: Self) -> Self {
        self.minus(other.map(|value| -value))
    }

    /// The difference of two independent values.
    pub fn minus(self, other: Self) -> Self {
        let value = self.value - other.value;
        let down = (self.value - self.low).hypot(other.high - other.value);
        let up = (self.high - self.value).hypot(other.value - other.low);
        Self { value, low: value - down, high: value + up }
    }
}

impl Interval<LogReal> {
    /// A rate that has a value and both limits.
    pub fn of_rate(rate: Rate) -> Option<Self> {
        Some(Self { value: rate.value?, low: rate.low?, high: rate.high? })
    }
}

/// An interval as the released type, which is empty without one.
pub fn rate(interval: Option<Interval>) -> Rate {
    interval.map_or_else(Rate::default, |Interval { value, low, high }| {
        let [value, low, high] = [value, low, high].map(|rate| Some(LogReal::new(rate)));
        Rate { value, low, high }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn margins_add_in_squares_each_on_its_own_side() {
        let one = Interval { value: 10.0, low: 7.0, high: 15.0 };
        let other = Interval { value: 20.0, low: 16.0, high: 32.0 };
        assert_eq!(one.plus(other), Interval { value: 30.0, low: 25.0, high: 43.0 });
        assert_eq!(one.minus(other.map(|value| -value)), one.plus(other));
    }
}
