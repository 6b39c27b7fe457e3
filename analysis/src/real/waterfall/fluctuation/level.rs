//! One solution of the search.

use super::STRIDE;

/// A fluctuation that has settled.
#[derive(Clone, Copy, Debug)]
pub(in crate::real::waterfall) struct Level {
    /// The logarithm of the odds of a channel error.
    pub odds: f64,
    /// The logarithm of the errors that it leaves, and its derivative by `odds`.
    pub errors: f64,
    pub rise: f64,
    /// Its relative entropy, in nats.
    pub cost: f64,
    /// The change in `odds` that is worth one standard deviation.
    pub deviation: f64,
    /// The logarithm of a factor for its chance.
    pub correction: f64,
}

impl Level {
    /// The cost as a number of standard deviations.
    pub fn z(&self) -> f64 {
        (2.0 * self.cost).sqrt()
    }

    /// By how much the logarithm of the errors rises in one deviation.
    pub fn spread(&self) -> f64 {
        self.rise * self.deviation
    }

    /// Whether, by the next level, fewer errors would be so much likelier that they count for more.
    pub fn is_near_leftovers(&self) -> bool {
        self.z() + STRIDE > self.spread()
    }
}
