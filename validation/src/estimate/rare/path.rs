//! The path of a population: from a channel on which its failures are common to those that were asked for.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::constants::{
    ACCEPTANCE, CLIQUE_SWEEP, COOLING_STAGE, GAP_SLOWNESS, GAP_TILT, LEAST_OUTSIDE, MAX_ERRORS, MAX_ZONES,
    PARTICLES, SPARED_DEPTHS, TILT_STAGE,
};
use super::setup::Setup;
use super::support::Class;

/// A tilted channel: `p` everywhere, with the log-odds of an error raised by `tilt` inside the support.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(super) struct TiltedChannel {
    pub p: f64,
    pub tilt: f64,
}

impl TiltedChannel {
    pub fn towards(self, end: Self, share: f64) -> Self {
        let p = if share < 1.0 && self.p != end.p { self.p * (end.p / self.p).powf(share) } else { end.p };
        Self { p, tilt: self.tilt + (end.tilt - self.tilt) * share }
    }
}

/// The sizes of the moves, which the pilot run tunes and the repeats keep.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Tuning {
    /// For each zone of frames, the share of its cells that a refresh redraws.
    pub refresh: Vec<f64>,
    /// The shares of the cells inside a support, and of its arms, that a move redraws.
    pub redraw: f64,
    pub arms: f64,
    /// The share of the flips that are kept.
    pub flips_kept: f64,
    /// For each depth of a spared tree from 1 on, the share of the other cells that a refresh redraws.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sparing: Vec<f64>,
}

/// The way to the next channel of a path, between two resamplings.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct PathStage {
    pub end: TiltedChannel,
    /// Whether it takes tilt away. Otherwise it lowers `p`.
    pub is_tilted: bool,
    /// The point of the task that lies at its end, if one does.
    pub point: Option<usize>,
    /// About the deviation of the log-weights, if the stage were taken in one step.
    pub length: f64,
    /// How many times longer than the inside of a support its gaps take to mix.
    gap_slowness: f64,
    pub tuning: Tuning,
    /// The variance of a particle's log-weight, times the moves that it made.
    pub difficulty: f64,
}

/// The failures of one class of supports, or all failures, and how they are reached.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub class: Option<Class>,
    pub start: TiltedChannel,
    /// Where few draws fail, they share their supports, which can cost more than a decoding to find.
    pub draws_of_a_support: usize,
    pub stages: Vec<PathStage>,
}

/// How many deviations the number of errors in a sample falls between two values of `p`.
pub(super) fn distance(setup: &Setup, high: f64, low: f64) -> f64 {
    let root = |p: f64| (p * setup.sample_units()).sqrt();
    // The errors that every failure has do not fall with `p`, but their number varies by about one.
    2.0 * (root(high) - root(low)) + (high / low).ln()
}

impl Path {
    /// First takes the tilt away, then lowers `p` through some points, which are given highest first.
    pub fn new(setup: &Setup, class: Option<Class>, start: TiltedChannel, points: &[(f64, usize)]) -> Self {
        let zones = if class.is_some() { 1 } else { (setup.first_outputs() + setup.delay).min(MAX_ZONES) };
        let gap_slowness = match class {
            // A blind shift finds a gap about once in as many tries as a word has symbols.
            _ if setup.noise.is_blind() => GAP_SLOWNESS.max(setup.longest() / 2.0),
            Some(class) if class.0[1].words == 1 && setup.has_odd_distance() => CLIQUE_SWEEP / class.cells(),
            _ => GAP_SLOWNESS,
        };
        let depths = if class.is_none() && setup.is_for_prediction() { SPARED_DEPTHS } else { 0 };
        let tuning = Tuning {
            refresh: vec![0.25; zones],
            redraw: 0.5,
            arms: 0.5,
            flips_kept: 0.25,
            sparing: vec![0.25; depths],
        };
        let mut stages = Vec::new();
        let mut from = start;
        let cold = (start.tilt > 0.0).then_some((start.p, None));
        for (p, point) in cold.into_iter().chain(points.iter().map(|&(p, point)| (p, Some(point)))) {
            let end = TiltedChannel { p, tilt: 0.0 };
            let (length, most) = match point {
                None => (from.tilt, TILT_STAGE),
                Some(_) => (distance(setup, from.p, p), COOLING_STAGE),
            };
            let count = (length / most).ceil().max(1.0);
            stages.extend((1..=count as usize).map(|stage| PathStage {
                end: from.towards(end, stage as f64 / count),
                is_tilted: point.is_none(),
                point: point.filter(|_| stage == count as usize),
                // Few errors of a failure vary freely, and less so inside a support.
                length: length / count / 2.0,
                gap_slowness,
                tuning: tuning.clone(),
                difficulty: 0.0,
            }));
            from = end;
        }
        Self { class, start, draws_of_a_support: 1, stages }
    }

    pub fn before(&self, stage: usize) -> TiltedChannel {
        stage.checked_sub(1).map_or(self.start, |stage| self.stages[stage].end)
    }

    /// The most particles that fit in memory.
    pub fn room(&self, setup: &Setup) -> usize {
        ((MAX_ERRORS / (self.start.p * setup.sample_units() + 100.0)) as usize).max(PARTICLES)
    }
}

impl PathStage {
    /// Up to 1, how much the errors outside a support matter.
    pub fn outside(&self) -> f64 {
        (GAP_TILT - self.end.tilt).exp().clamp(LEAST_OUTSIDE, 1.0)
    }

    /// The difficulty if each sweep renewed the sample. A walk that is too short shows less than the truth.
    pub fn least_difficulty(&self, class: Option<Class>) -> f64 {
        2.0 * self.sweep(class) * self.length.powi(2)
    }

    /// For each zone, the refreshes that it takes to cover it.
    pub fn refreshes(&self) -> impl Iterator<Item = f64> + Clone {
        self.tuning.refresh.iter().map(|share| 1.0 / share.min(1.0))
    }

    /// The frames of a zone.
    pub fn zone(&self, zone: usize, frames: usize) -> Range<usize> {
        zone * frames / self.tuning.refresh.len()..(zone + 1) * frames / self.tuning.refresh.len()
    }

    /// About the moves after which a sample is renewed.
    pub fn sweep(&self, class: Option<Class>) -> f64 {
        match class {
            Some(class) if self.is_tilted => class.cells() * (1.0 + self.gap_slowness * self.outside()),
            _ => self.refreshes().sum::<f64>() / ACCEPTANCE,
        }
    }
}
