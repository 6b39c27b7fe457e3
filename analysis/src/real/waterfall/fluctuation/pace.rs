//! The length of the steps of a search, and its end.

/// A tilt has settled once the next round would save less than this share of its cost, or of so many nats. That saving is
/// then taken off, so the error is of second order.
const SETTLED: f64 = 0.04;
pub(super) const LEAST_SCALE: f64 = 5.0;

/// How far each round goes towards the best tilt.
pub(super) struct Pace {
    share: f64,
    last_saving: f64,
}

impl Pace {
    pub fn new(share: f64) -> Self {
        Self { share, last_saving: f64::INFINITY }
    }

    /// The share of the way, or `None` once the tilt has settled.
    pub fn step(&mut self, saving: f64, cost: f64) -> Option<f64> {
        let scale = cost.max(LEAST_SCALE);
        if saving > std::mem::replace(&mut self.last_saving, saving) {
            self.share /= 2.0;
        }
        // A step changes the path by at most a tenth of its own entropy, since the gradient holds no further.
        (saving >= SETTLED * scale || saving.is_nan()).then(|| self.share.min((0.1 * scale / saving).sqrt()))
    }
}
