//! Plain simulation that tells the failures of the waterfall from those of the floor.

use errfloor_validation::{Clusters, Onsets};

use crate::fit::profile::Profile;
use crate::interval::{DEVIATIONS, Interval};

/// A count of fewer failures is too skewed to be fitted as normal.
pub const FEWEST_FAILURES: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainPoint {
    pub p: f64,
    pub seen: Onsets,
}

/// The variance of the logarithm of the mean size of some failures. A few may be alike by chance, so one with the
/// spread of an exponential distribution is added.
pub fn size_variance(failures: Clusters) -> f64 {
    let count = failures.count as f64;
    let spread = failures.squares * count / (failures.bits as f64).powi(2) - 1.0;
    (spread + 1.0 / count) / count + 1.0 / failures.ended.max(1) as f64 - 1.0 / count
}

impl PlainPoint {
    pub fn empty(p: f64) -> Self {
        Self { p, seen: Onsets::default() }
    }

    pub fn work(&self, profile: &Profile) -> f64 {
        profile.plain_work(self.p, self.seen.sent, self.seen.decodings)
    }

    /// The failures of the waterfall in a trial.
    pub fn rate(&self, profile: &Profile) -> f64 {
        profile.trial_frames * self.seen.others.count as f64 / self.seen.frames.max(1) as f64
    }

    /// The bit error rate that some of its failures make.
    pub fn ber(&self, failures: Clusters, profile: &Profile) -> Option<Interval> {
        // A burst that was given up counts with the size that those which ended let one expect.
        let scale = failures.count as f64 / failures.ended.max(1) as f64;
        let busy = scale * (failures.frames - failures.count) as f64;
        let value = scale * failures.bits as f64 / (self.seen.frames as f64 + busy) / profile.frame_bits;
        let factor = (DEVIATIONS * (1.0 / failures.count as f64 + size_variance(failures)).sqrt()).exp();
        (failures.count > 0).then_some(Interval { value, low: value / factor, high: value * factor })
    }

    /// The whole bit error rate.
    pub fn total(&self, profile: &Profile) -> Option<Interval> {
        let parts = [self.seen.others, self.seen.stalls].map(|failures| self.ber(failures, profile));
        parts.into_iter().flatten().reduce(Interval::plus)
    }
}
