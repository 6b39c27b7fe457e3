//! A rate with its interval, and the exact one for independent trials.

use super::beta::{self, Tail};

/// A measured rate with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The rate, or `None` if no event was seen: then only `high` says anything.
    pub value: Option<f64>,
    /// The lower limit.
    pub low: f64,
    /// The upper limit.
    pub high: f64,
}

impl Estimate {
    /// Clopper and Pearson's exact interval, for `events` in independent `trials`.
    pub fn exact(events: u64, trials: u64) -> Self {
        let hits = events as f64;
        let misses = trials.saturating_sub(events) as f64;
        Self {
            value: (events > 0).then(|| hits / (hits + misses)),
            low: if events == 0 { 0.0 } else { beta::quantile(hits, misses + 1.0, Tail::Lower) },
            high: if events >= trials { 1.0 } else { beta::quantile(hits + 1.0, misses, Tail::Upper) },
        }
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, Discrete, DiscreteCDF};

    use super::*;

    #[test]
    fn exact_intervals_match_independent_values() {
        for (events, trials, low, high) in [
            (100, 1e6, 8.136_471e-5, 1.216_255e-4),
            (0, 1e12, 0.0, 3.688_879_45e-12),
            (5, 1e12, 1.623_486_39e-12, 1.166_833_21e-11),
            (0, 1e15, 0.0, 3.688_879_45e-15),
            (1, 1.0, 0.025, 1.0),
        ] {
            let estimate = Estimate::exact(events, trials as u64);
            assert!((estimate.low - low).abs() <= 5e-7 * low, "{estimate:?}");
            assert!((estimate.high - high).abs() <= 5e-7 * high, "{estimate:?}");
        }
    }

    #[test]
    fn each_limit_leaves_its_tail() {
        for (events, trials) in [(1, 2), (3, 10), (97, 100), (500, 1000), (4000, 30_000), (19_999, 20_000)] {
            let Estimate { low, high, .. } = Estimate::exact(events, trials);
            assert!((Binomial::new(low, trials).unwrap().sf(events - 1) - 0.025).abs() < 1e-8);
            assert!((Binomial::new(high, trials).unwrap().cdf(events) - 0.025).abs() < 1e-8);
        }
    }

    #[test]
    fn exact_intervals_never_cover_less_than_they_claim() {
        let intervals: Vec<_> = (0..=200).map(|events| Estimate::exact(events, 200)).collect();
        for rate in (1..100).map(|percent| f64::from(percent) / 100.0) {
            let binomial = Binomial::new(rate, 200).unwrap();
            let covers = |events: &usize| (intervals[*events].low..=intervals[*events].high).contains(&rate);
            let coverage: f64 = (0..=200).filter(covers).map(|events| binomial.pmf(events as u64)).sum();
            assert!((0.95..0.99).contains(&coverage), "{rate}: {coverage}");
        }
    }
}
