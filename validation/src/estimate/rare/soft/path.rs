//! A path of channels, from one on which a kind of failure is common to the one that was asked for.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::block::Shape;
use super::constants::{MOST_THAWING, SAFE_RENEWAL, SMALLEST_RUN};
use super::moves::Steps;
use super::sampler::{Sample, Sampler};

/// A channel on a path. With a block, its cells are shifted down by the level, and the path ends at 0. Without one, the
/// level is the inverse of the variance of the noise.
pub(super) type Level = f64;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Stage {
    /// Where it ends.
    pub level: Level,
    pub steps: Steps,
    /// The share of a particle's noise that it renewed when it was last taken.
    pub renewal: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    /// That of the planted blocks, if any.
    pub shape: Option<Shape>,
    pub start: Level,
    pub stages: Vec<Stage>,
}

impl Path {
    /// The least effort, over that of the pilot run, at which a run is worth making. Without a block, it should not freeze.
    pub fn least_effort(&self) -> f64 {
        if self.shape.is_some() {
            return SMALLEST_RUN;
        }
        let renewals = self.stages.iter().map(|stage| stage.renewal * self.share_of_moves(stage));
        let lack = SAFE_RENEWAL / renewals.fold(f64::INFINITY, f64::min);
        // The moves of a particle grow as the effort to the power of two thirds.
        lack.powf(1.5).clamp(SMALLEST_RUN, MOST_THAWING)
    }

    /// The moves of a stage over those of the mean one. A variance of slowness over moves is least if they go as its root.
    pub fn share_of_moves(&self, stage: &Stage) -> f64 {
        let weight = |stage: &Stage| stage.steps.slowness(self.shape.is_some()).sqrt();
        match self.stages.len() {
            0 => 1.0,
            count => weight(stage) * count as f64 / self.stages.iter().map(weight).sum::<f64>(),
        }
    }
}

/// The channel at one level, as the moves need it.
#[derive(Clone, Copy)]
pub(super) struct Tilt {
    pub deviation: f64,
    pub shift: f64,
}

impl Sampler<'_> {
    pub fn last_level(&self, shape: Option<Shape>) -> Level {
        if shape.is_some() { 0.0 } else { self.deviation.powi(-2) }
    }

    pub fn tilt(&self, shape: Option<Shape>, level: Level) -> Tilt {
        match shape {
            Some(_) => Tilt { deviation: self.deviation, shift: level },
            None => Tilt { deviation: level.sqrt().recip(), shift: 0.0 },
        }
    }

    /// By how much the logarithm of a sample's density rises with the level, apart from what all samples share.
    pub fn slope(&self, sample: &Sample) -> f64 {
        match &sample.block {
            Some(block) => block.shortfall(&sample.amplitudes) / self.deviation.powi(2),
            None => -0.5 * sample.energy,
        }
    }

    /// By how much the logarithm of the density of a sample's block rises with that of `p`, on the channel that was asked for.
    pub fn block_slope(&self, sample: &Sample) -> f64 {
        let cells = sample.block.iter().flat_map(|block| &block.cells);
        let excess = |&cell: &u32| {
            ((1.0 - f64::from(sample.amplitudes[cell as usize])) / self.deviation).powi(2) - 1.0
        };
        let distance = self.deviation.recip();
        let density = (-0.5 * distance * distance).exp() / TAU.sqrt();
        cells.map(excess).sum::<f64>() * self.p / (distance * density)
    }

    /// The deviation of [`Self::slope`] among all samples at a level, whether or not they fail.
    pub fn free_spread(&self, shape: Option<Shape>, level: Level) -> f64 {
        match shape {
            Some(shape) => (shape.cells() as f64).sqrt() / self.deviation,
            None => (0.5 * self.stretch.cells() as f64).sqrt() / level,
        }
    }

    /// The logarithm of a sample's density at one level over that at another.
    pub fn log_ratio(&self, sample: &Sample, from: Level, to: Level) -> f64 {
        let shared = match &sample.block {
            Some(block) => 0.5 * block.cells.len() as f64 * (from * from - to * to) / self.deviation.powi(2),
            None => 0.5 * sample.amplitudes.len() as f64 * (to / from).ln(),
        };
        shared + (to - from) * self.slope(sample)
    }
}
