//! Non-negative numbers kept as logarithms, so that a rate of 1e-400 keeps its digits.

use std::f64::consts::{LN_2, LN_10};
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Div, Mul};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A non-negative number of any magnitude.
///
/// Each operation has a relative error of about `1e-16 · (1 + |ln x|)`, which is 1e-13 at 1e-400.
/// It prints in scientific notation, with three decimals unless a precision is given.
///
/// ```
/// # use errfloor_analysis as errfloor;
/// let rate = errfloor::LogReal::new(2e-100).powi(4);
/// assert_eq!(rate.to_string(), "1.600e-399");
/// assert_eq!(rate.value(), 0.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct LogReal(f64);

impl LogReal {
    /// Zero.
    pub const ZERO: Self = Self(f64::NEG_INFINITY);
    /// One.
    pub const ONE: Self = Self(0.0);

    /// The number `value`, which must not be negative.
    pub fn new(value: f64) -> Self {
        Self(value.ln())
    }

    /// The number whose natural logarithm is `ln`.
    #[doc(hidden)]
    pub fn from_ln(ln: f64) -> Self {
        Self(ln)
    }

    /// The number whose decimal logarithm is `log10`.
    pub fn from_log10(log10: f64) -> Self {
        Self(log10 * LN_10)
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.0
    }

    /// The decimal logarithm.
    pub fn log10(self) -> f64 {
        self.0 / LN_10
    }

    /// The nearest double, which is 0 below about 1e-323.
    pub fn value(self) -> f64 {
        self.0.exp()
    }

    /// Whether the number is exactly zero.
    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    /// A whole power, with `0^0 = 1`.
    pub fn powi(self, exponent: usize) -> Self {
        if exponent == 0 { Self::ONE } else { Self(self.0 * exponent as f64) }
    }

    /// The larger of two numbers.
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// The smaller of two numbers.
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// Scientific notation with `decimals` decimals, with the last digit settled by `round`.
    #[doc(hidden)]
    pub fn scientific(self, decimals: usize, round: fn(f64) -> f64) -> String {
        if !self.0.is_finite() {
            return self.value().to_string();
        }
        let scale = 10_f64.powi(decimals as i32);
        let exponent = self.log10().floor();
        let mantissa = round(10_f64.powf(self.log10() - exponent) * scale) / scale;
        let (mantissa, exponent) =
            if mantissa >= 10.0 { (1.0, exponent + 1.0) } else { (mantissa, exponent) };
        format!("{mantissa:.decimals$}e{}", exponent as i64)
    }
}

#[doc(hidden)]
impl From<&BigUint> for LogReal {
    fn from(count: &BigUint) -> Self {
        let dropped = count.bits().saturating_sub(64);
        let leading = (count >> dropped).to_f64().expect("64 bits fit a double");
        Self(leading.ln() + dropped as f64 * LN_2)
    }
}

impl Add for LogReal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self.0 >= other.0 { (self, other) } else { (other, self) };
        if small.is_zero() || large.0.is_infinite() {
            large
        } else {
            Self(large.0 + (small.0 - large.0).exp().ln_1p())
        }
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "logarithms add")]
impl Mul for LogReal {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "logarithms subtract")]
impl Div for LogReal {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for LogReal {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for LogReal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `pad` would cut the text to the precision.
        f.pad_integral(true, "", &self.scientific(f.precision().unwrap_or(3), f64::round))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_holds_beyond_the_range_of_a_double() {
        let huge = LogReal::from(&(BigUint::from(7_u32) * BigUint::from(10_u32).pow(500)));
        let sum: LogReal = [LogReal::ONE / huge, LogReal::ZERO, LogReal::new(2.0) / huge].into_iter().sum();
        assert_eq!(format!("{sum:.8}"), "4.28571429e-501");
    }

    #[test]
    fn printing_rounds_as_asked() {
        assert_eq!(LogReal::new(9.9996e-5).to_string(), "1.000e-4");
        assert_eq!(LogReal::new(9.9996e-5).scientific(3, f64::floor), "9.999e-5");
        assert_eq!(LogReal::new(1.2341).scientific(3, f64::ceil), "1.235e0");
        assert_eq!(LogReal::ZERO.to_string(), "0");
    }
}
