//! Weighted samples whose weights add up to an unbiased estimate of a probability.

use serde::{Deserialize, Serialize};

use crate::machine::random::Rng;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(in crate::estimate) struct Particle<S> {
    pub log_weight: f64,
    /// What its weight gained on the last stage.
    pub log_gain: f64,
    /// What the moves change slowly or never. Resampling keeps every stratum alive.
    pub stratum: u64,
    pub sample: S,
}

/// The logarithm of the sum of the weights.
pub(in crate::estimate) fn log_mass<S>(particles: &[Particle<S>]) -> f64 {
    log_sum(particles.iter().map(|particle| particle.log_weight))
}

pub(in crate::estimate) fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + logs.map(|log| (log - largest).exp()).sum::<f64>().ln()
}

/// The variance of what the log-weights gained.
pub(in crate::estimate) fn log_variance<S>(particles: &[Particle<S>]) -> f64 {
    variance(particles.iter().map(|particle| particle.log_gain))
}

pub(in crate::estimate) fn variance(values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let count = values.len() as f64;
    let mean = values.clone().sum::<f64>() / count;
    values.map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0)
}

/// Draws `count` particles by systematic resampling, or none from an empty population. A stratum gets them in
/// proportion to a power of its mass, and their weights make up for that: one that is light now may be the heaviest
/// at the end of the path, and could not come back.
pub(in crate::estimate) fn resample<S: Clone>(
    mut particles: Vec<Particle<S>>,
    count: usize,
    power: f64,
    rng: &mut Rng,
) -> Vec<Particle<S>> {
    particles.sort_by_key(|particle| particle.stratum);
    let strata = || particles.chunk_by(|one, other| one.stratum == other.stratum);
    let log_total = log_sum(strata().map(|stratum| power * log_mass(stratum)));
    let mut reach = rng.uniform();
    let mut drawn = Vec::new();
    for stratum in strata() {
        let log_weight = (1.0 - power) * log_mass(stratum) + log_total - (count as f64).ln();
        for particle in stratum {
            reach += (particle.log_weight - log_weight).exp();
            while drawn.len() < count.min(reach as usize) {
                drawn.push(Particle { log_weight, ..particle.clone() });
            }
        }
    }
    drawn
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resampling_keeps_each_particles_expected_weight() {
        let mut rng = Rng::new(&[1]);
        let mut sums = [0.0; 10];
        let mut heaviest = 0.0;
        let rounds = 20_000;
        let particle = |member: usize| Particle {
            log_weight: (member as f64 + 1.0).ln(),
            log_gain: 0.0,
            stratum: member as u64 / 3,
            sample: member,
        };
        let all: Vec<_> = (0..10).map(particle).collect();
        for _ in 0..rounds {
            for drawn in resample(all.clone(), 3, 0.25, &mut rng) {
                let weight = drawn.log_weight.exp();
                sums[drawn.sample] += weight;
                heaviest = weight.max(heaviest);
            }
        }
        for (member, seen) in sums.into_iter().enumerate() {
            let expected = f64::from(rounds) * (member as f64 + 1.0);
            assert!((seen - expected).abs() < 5.0 * (heaviest * expected).sqrt(), "{member}: {seen}");
        }
    }
}
