//! The range of `p`, and a search along it.

use errfloor_analysis::root::{Bisection, Stop};

/// The range of `p` in which a target is looked for.
pub const LOWEST_P: f64 = 1e-9;
pub const HIGHEST_P: f64 = 0.49;

/// The `p` nearest to `start`, on the way to `end`, at which something holds.
pub fn first_from(start: f64, end: f64, holds: impl Fn(f64) -> bool) -> Option<f64> {
    let mut fails = start;
    // The steps begin small, since a waterfall may pass within a percent of `p`.
    let mut step = 1.002_f64;
    while fails != end {
        let next = if end < start { (fails / step).max(end) } else { (fails * step).min(end) };
        if holds(next) {
            return Some(Bisection::logarithmic(Stop::Within(1e-6)).narrow(next, fails, holds).middle);
        }
        fails = next;
        step = step.powf(1.3).min(1.2);
    }
    None
}
