//! Intervals for errors that come in clusters.
//!
//! A stream is cut into pieces that are taken as independent: clusters, and single clean frames. The rate is a
//! ratio of sums over the pieces, and their spread gives its variance. The limits are beta quantiles at the
//! sample size that would have this variance (Korn and Graubard), and the upper one allows for one more cluster
//! as large as the largest seen (Fay and Feuer).

use serde::{Deserialize, Serialize};

use super::beta::{self, Tail};
use super::exact::Estimate;

/// Sums over the clusters of a stream, of their lengths in frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) struct Lengths {
    pub count: u64,
    pub sum: u64,
    pub squares: u128,
}

/// Sums over the clusters of a stream, of their sizes: wrong frames, symbols or bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) struct Sizes {
    pub sum: u64,
    pub squares: u128,
    pub times_length: u128,
    pub largest: u64,
}

impl Lengths {
    pub fn of(length: u64) -> Self {
        Self { count: 1, sum: length, squares: u128::from(length).pow(2) }
    }

    pub fn add(&mut self, other: Self) {
        self.count = self.count.saturating_add(other.count);
        self.sum = self.sum.saturating_add(other.sum);
        self.squares = self.squares.saturating_add(other.squares);
    }
}

impl Sizes {
    pub fn of(size: u64, length: u64) -> Self {
        let wide = u128::from(size);
        Self { sum: size, squares: wide * wide, times_length: wide * u128::from(length), largest: size }
    }

    pub fn add(&mut self, other: Self) {
        self.sum = self.sum.saturating_add(other.sum);
        self.squares = self.squares.saturating_add(other.squares);
        self.times_length = self.times_length.saturating_add(other.times_length);
        self.largest = self.largest.max(other.largest);
    }

    /// The share that is wrong, in a stream of `frames` that each hold `per_frame` things.
    pub fn estimate(&self, lengths: Lengths, frames: u64, per_frame: u64) -> Estimate {
        if self.sum == 0 {
            // Nothing is known of how bad a failure is, so a whole frame may be wrong.
            return Estimate::exact(0, frames);
        }
        let clean = frames.saturating_sub(lengths.sum) as f64;
        let frames = frames as f64;
        let errors = self.sum as f64;
        let largest = self.largest as f64;
        let mean = errors / frames;
        let total = frames * per_frame as f64;
        let squared_lengths = lengths.squares as f64 + clean;
        let spread =
            self.squares as f64 - 2.0 * mean * self.times_length as f64 + mean * mean * squared_lengths;
        // One clean piece is added, or a short run in which every frame fails would look far too sure.
        let variance = spread.max(0.0) + (errors / (lengths.count as f64 + clean)).powi(2);
        // No sample is worth less than one in which each piece is all right or all wrong. Clean pieces are single frames,
        // so where they are most, it is the length of the cluster around a typical error that counts.
        let least_size = (frames * frames / squared_lengths).min(frames * errors / self.times_length as f64);
        let parameters = |rate: f64, variance: f64| {
            let size = (rate * (1.0 - rate) * total * total / variance).max(least_size);
            (rate * size, (1.0 - rate) * size)
        };
        let rate = (errors / total).min(1.0);
        let (hits, misses) = parameters(rate, variance);
        let high = match parameters((errors + largest) / total, variance + largest * largest) {
            (hits, misses) if misses >= 1.0 => beta::quantile(hits, misses, Tail::Upper),
            _ => 1.0,
        };
        Estimate {
            value: Some(rate),
            low: beta::quantile(hits, misses + 1.0, Tail::Lower),
            high: high.max(rate),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn estimate(clusters: &[(u64, u64)], clean: u64, per_frame: u64) -> Estimate {
        let mut lengths = Lengths::default();
        let mut sizes = Sizes::default();
        for &(size, length) in clusters {
            lengths.add(Lengths::of(length));
            sizes.add(Sizes::of(size, length));
        }
        sizes.estimate(lengths, lengths.sum + clean, per_frame)
    }

    #[test]
    fn rare_clusters_of_one_size_give_the_exact_interval_scaled() {
        for events in [1, 7, 400] {
            let exact = Estimate::exact(events as u64, 1_000_000_000);
            let clustered = estimate(&vec![(9, 1); events], 1_000_000_000, 900);
            assert!((100.0 * clustered.low / exact.low - 1.0).abs() < 1e-5, "{clustered:?}");
            assert!((100.0 * clustered.high / exact.high - 1.0).abs() < 1e-5, "{clustered:?}");
        }
    }

    /// Clusters of eight wrong frames are as rare as single ones in a stream that is an eighth as long.
    #[test]
    fn rare_clusters_of_wrong_frames_count_once_each() {
        for events in [1, 7, 400] {
            let exact = Estimate::exact(events as u64, 1_000_000_000);
            let clustered = estimate(&vec![(8, 8); events], 8_000_000_000, 1);
            assert!((clustered.low / exact.low - 1.0).abs() < 1e-5, "{clustered:?}");
            assert!((clustered.high / exact.high - 1.0).abs() < 1e-5, "{clustered:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn an_interval_holds_its_estimate(
            clusters in prop::collection::vec((1..=20_u64, 1..50_u64), 1..30),
            clean in prop_oneof![0..3_u64, 0..1_u64 << 50],
        ) {
            let clusters: Vec<_> = clusters.iter().map(|&(density, length)| (density * length, length)).collect();
            let Estimate { value, low, high } = estimate(&clusters, clean, 20);
            prop_assert!(0.0 < low && low < value.unwrap() && value.unwrap() <= high && high <= 1.0);
        }
    }
}
