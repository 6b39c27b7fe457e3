//! How far a short rare-event run may come out low beyond its interval, and what is done about it.
//!
//! A short pilot run may overlook a kind of failure, which no number of repeats shows. These factors were seen in
//! trials, not derived.

use super::profile::Profile;
use crate::interval::Interval;

/// Of a run with a short pilot.
pub const USUAL: f64 = 1.6;
/// Of its floor where miscorrections fill the gaps of a pattern slowly: at an even distance, and at an odd one.
const SLOW_GAPS_EVEN: f64 = 3.0;
const SLOW_GAPS_ODD: f64 = 10.0;

/// Of the floor of a run with a short pilot.
pub fn of_floor(has_slow_gaps: bool, profile: &Profile) -> f64 {
    match (has_slow_gaps, profile.has_odd_distance) {
        (false, _) => USUAL,
        (true, false) => SLOW_GAPS_EVEN,
        (true, true) => SLOW_GAPS_ODD,
    }
}

/// A sampled rate that may be too low by `shortfall`.
///
/// A short run mostly lacks the rare large repeats and comes out low, so its interval reaches further up. The value is
/// lifted towards the middle of that, which is as often too high as too low.
pub fn allow_for(shortfall: f64, Interval { value, low, high }: Interval) -> Interval {
    let high = high * shortfall;
    let most = (shortfall / 2.0).max(2.0) * value;
    Interval { value: (low * high).sqrt().clamp(value, most), low, high }
}
