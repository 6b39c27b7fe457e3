//! The count of intervals that miss a reference, which is taken as exact.

use std::fmt;
use std::ops::AddAssign;

#[derive(Clone, Copy, Default)]
pub struct Misses {
    pub runs: usize,
    pub below: usize,
    pub above: usize,
}

impl Misses {
    pub fn of(reference: f64, low: f64, high: f64) -> Self {
        Self { runs: 1, below: usize::from(high < reference), above: usize::from(low > reference) }
    }

    /// Whether they are within three deviations of the misses of a true 95% interval.
    pub fn are_by_chance(self) -> bool {
        let expected = 0.05 * self.runs as f64;
        (self.below + self.above) as f64 <= expected + 3.0 * (0.95 * expected).sqrt()
    }
}

impl AddAssign for Misses {
    fn add_assign(&mut self, other: Self) {
        self.runs += other.runs;
        self.below += other.below;
        self.above += other.above;
    }
}

/// How many cover.
impl fmt::Display for Misses {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} of {}", self.runs - self.below - self.above, self.runs)
    }
}
