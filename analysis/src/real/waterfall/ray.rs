//! The mean errors and the chance of a failure, from a fluctuation and the weaker and stronger ones beside it.

use std::f64::consts::TAU;

use super::fluctuation::{Descent, Level};

/// The deviations over which the errors are summed, to either side, and the steps in one.
const REACH: f64 = 6.0;
const STEPS: f64 = 100.0;
/// Where the errors are looked at below the level, in deviations; and above it, in those over which the chance falls by e.
const BELOW: [f64; 2] = [-1.5, -0.5];
const ABOVE: [f64; 2] = [0.6, 2.5];
/// Errors that rise by more than this factor's logarithm in one deviation are as good as a step.
const STEP_LIKE: f64 = 30.0;

/// The logarithm of the errors along a line through a level, by the distance from it in deviations.
#[derive(Clone, Debug)]
pub(super) struct Ray {
    nodes: Vec<(f64, f64)>,
    /// Their value and slope at the level.
    errors: f64,
    slope: f64,
    /// The moves of a chain's window that a failure spoils.
    pub moves: f64,
}

impl Ray {
    /// A stronger fluctuation acts as a worse channel does, so the line is that of the channel under the same tilt.
    pub fn new(descent: &mut Descent, level: &Level) -> Option<Self> {
        let slope = level.spread();
        let below = BELOW.into_iter().filter(|_| slope < STEP_LIKE);
        // Past a jump the errors hardly grow, and the chance falls by e in 1/z deviations.
        let above = ABOVE.map(|folds| folds / (level.z() - slope).abs().min(level.z()).max(1.0));
        let mut nodes = vec![(0.0, level.errors)];
        for distance in below.chain(above) {
            let odds = level.odds + distance * level.deviation;
            let errors = if distance < 0.0 { descent.errors_at(odds) } else { descent.all_errors_at(odds) };
            nodes.push((distance, errors?.max(-700.0)));
        }
        nodes.sort_by(|first, second| first.0.total_cmp(&second.0));
        Some(Self { nodes, errors: level.errors, slope, moves: descent.spoiled_moves() })
    }

    /// The logarithm of the errors is concave, so it lies between the chords and the tangent. This is halfway, or on
    /// the tangent where that stays below the next node.
    fn errors(&self, distance: f64) -> f64 {
        let tangent = self.errors + self.slope * distance;
        let after = self.nodes.partition_point(|node| node.0 < distance).clamp(1, self.nodes.len() - 1);
        let ((from, low), (to, high)) = (self.nodes[after - 1], self.nodes[after]);
        let chord = low + (high - low) * (distance - from) / (to - from);
        match (distance < from, distance > to) {
            (true, _) => chord.min(tangent),
            (_, true) => high,
            _ if from == 0.0 => (chord + tangent.min(high)) / 2.0,
            _ if to == 0.0 => chord.max(tangent - (tangent - chord) * distance / from),
            _ => chord,
        }
    }

    /// The logarithm of the mean of `each(ln errors)`, itself a logarithm, if the level lies `z` deviations out.
    pub fn ln_mean(&self, z: f64, each: impl Fn(f64) -> f64) -> f64 {
        let count = (REACH * STEPS) as i32;
        let terms: Vec<f64> = (-count..count)
            .map(|step| (f64::from(step) + 0.5) / STEPS)
            .map(|distance| each(self.errors(distance)) - (z + distance).powi(2) / 2.0)
            .collect();
        let largest = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        largest + (terms.iter().map(|term| (term - largest).exp()).sum::<f64>() / STEPS / TAU.sqrt()).ln()
    }
}
