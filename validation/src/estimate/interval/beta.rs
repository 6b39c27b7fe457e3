//! The 2.5% and 97.5% points of the beta distribution, for parameters up to 1e18.
//!
//! Library routines hang or lose their digits at the frame counts of a long run.

use statrs::function::gamma::ln_gamma;

const TAIL: f64 = 0.025;
const NORMAL_POINT: f64 = 1.959_963_984_540_054;
/// From here on in both parameters, a normal law corrected for skew is good to 1e-9.
const NEARLY_NORMAL: f64 = 1e6;

/// Which 2.5% are cut off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    Lower,
    Upper,
}

/// The point that cuts off a tail. The larger parameter must be at least 1.
pub(super) fn quantile(a: f64, b: f64, tail: Tail) -> f64 {
    if a > b {
        return 1.0 - quantile(b, a, if tail == Tail::Lower { Tail::Upper } else { Tail::Lower });
    }
    let (z, below) = if tail == Tail::Lower { (-NORMAL_POINT, TAIL) } else { (NORMAL_POINT, 1.0 - TAIL) };
    let mean = a / (a + b);
    let deviation = (a * b / (a + b + 1.0)).sqrt() / (a + b);
    if a >= NEARLY_NORMAL {
        let skew = 2.0 * (b - a) / ((a + b + 2.0) * (a + b) * deviation);
        return mean + deviation * (z + skew * (z * z - 1.0) / 6.0);
    }
    // By Cantelli's inequality, both points lie within 7 deviations of the mean.
    let mut low = (mean - 7.0 * deviation).max(1e-150);
    let mut high = (mean + 7.0 * deviation).min(0.98);
    for _ in 0..56 {
        let middle = (low * high).sqrt();
        *(if distribution(a, b, middle) < below { &mut low } else { &mut high }) = middle;
    }
    (low * high).sqrt()
}

/// `I_x(a, b)` by its hypergeometric series (DLMF 8.17.8), whose terms are all positive.
fn distribution(a: f64, b: f64, x: f64) -> f64 {
    let mut term = 1.0;
    let mut sum = 1.0;
    let mut index = 0.0;
    while term > 1e-17 * sum {
        term *= x * (a + b + index) / (a + 1.0 + index);
        sum += term;
        index += 1.0;
    }
    sum * (a * x.ln() + b * (-x).ln_1p() + ln_rising(b, a) - ln_gamma(a + 1.0)).exp()
}

/// `ln Γ(base + steps) − ln Γ(base)`, without the cancellation at a large base.
fn ln_rising(base: f64, steps: f64) -> f64 {
    if base < 1e4 {
        return ln_gamma(base + steps) - ln_gamma(base);
    }
    let end = base + steps;
    (base - 0.5) * (steps / base).ln_1p() + steps * (end.ln() - 1.0) + (1.0 / end - 1.0 / base) / 12.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_and_the_normal_law_meet() {
        for (b, tail) in [2e6, 1e9, 1e15].into_iter().flat_map(|b| [(b, Tail::Lower), (b, Tail::Upper)]) {
            let [series, normal] = [NEARLY_NORMAL - 1e-6, NEARLY_NORMAL].map(|a| quantile(a, b, tail));
            assert!((series / normal - 1.0).abs() < 3e-9, "{b}: {series} against {normal}");
        }
    }
}
