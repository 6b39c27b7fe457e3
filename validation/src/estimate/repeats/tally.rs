//! What one repeat finds: expected damage per frame, at each `p`.

use serde::{Deserialize, Serialize};

use crate::estimate::cluster::Cluster;
use crate::frame::ring::Ring;

/// Residual patterns with more rows or columns are not told apart in the output.
pub const LARGEST_SHAPE: usize = 12;
/// The most wrong symbols that such a pattern has.
pub const MOST_CELLS: usize = LARGEST_SHAPE * LARGEST_SHAPE;

/// The methods behind a rare-event estimate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Methods {
    /// Plain simulation was the quickest.
    pub plain: bool,
    /// Failures were collected at a higher `p` and cooled.
    pub annealing: bool,
    /// Small stall patterns were planted.
    pub planting: bool,
    /// The most words in a planted pattern.
    pub planted_words: usize,
    /// Only the floor was asked for, so the waterfall is left out however high it is.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub floor_only: bool,
}

/// Unbiased estimates at one `p`, each per frame sent.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub(crate) struct Tally {
    pub methods: Methods,
    pub bits: f64,
    pub symbols: f64,
    pub frames: f64,
    /// Failures, a cluster counting as one.
    #[serde(rename = "bursts")]
    pub clusters: f64,
    /// Frames spent within clusters, where the rates above hold only for the time outside them.
    pub busy: f64,
    /// The part of `bits` in clusters that had not ended when they were given up.
    pub endless: f64,
    /// The part of `bits` that planting found.
    pub planted_bits: f64,
    /// With a soft decoder, those bits times the slope that their blocks alone give the floor on logarithmic axes.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub sloped_bits: f64,
    /// The classes of supports that were planted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<String>,
    /// The shapes of blocks that were tried, and could not be planted or never made the decoder fail.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unplanted: Vec<String>,
    /// Only from version 1 of the estimator: how many failures with gaps it found for each without.
    pub gain: f64,
    /// What one failure of each kind of planted pattern that never failed would have added to `bits`.
    pub unseen: f64,
    /// What the estimator for bursts may lack of `bits`, however many repeats it makes.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub missed: f64,
    /// How far the extrapolation of an annealing that froze, or was left out, lies above what it adds to `bits`.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub frozen: f64,
    /// The part of `bits` left in so many rows and columns, up to the largest shape.
    pub shapes: Vec<(usize, usize, f64)>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Tally {
    pub(in crate::estimate) fn add(&mut self, weight: f64, cluster: &Cluster, ring: &Ring) {
        let length @ 1.. = cluster.length() else { return };
        let bits = weight * cluster.bits as f64;
        self.bits += bits;
        self.symbols += weight * cluster.symbols as f64;
        self.frames += weight * cluster.frames as f64;
        self.clusters += weight;
        self.busy += weight * (length - 1) as f64;
        self.endless += if cluster.is_cut_short { bits } else { 0.0 };
        if let Some(shape) = cluster.shape(ring).filter(|shape| shape.rows.max(shape.cols) <= LARGEST_SHAPE) {
            self.add_shape(shape.rows, shape.cols, bits);
        }
    }

    fn add_shape(&mut self, rows: usize, cols: usize, bits: f64) {
        match self.shapes.iter_mut().find(|shape| (shape.0, shape.1) == (rows, cols)) {
            Some(shape) => shape.2 += bits,
            None => self.shapes.push((rows, cols, bits)),
        }
    }

    /// Adds `weight` times another tally, apart from `unseen`, which does not add.
    pub fn absorb(&mut self, weight: f64, other: &Self) {
        self.bits += weight * other.bits;
        self.symbols += weight * other.symbols;
        self.frames += weight * other.frames;
        self.clusters += weight * other.clusters;
        self.busy += weight * other.busy;
        self.endless += weight * other.endless;
        self.planted_bits += weight * other.planted_bits;
        self.sloped_bits += weight * other.sloped_bits;
        self.missed += weight * other.missed;
        self.frozen += weight * other.frozen;
        self.gain += weight * other.gain;
        other.shapes.iter().for_each(|&(rows, cols, bits)| self.add_shape(rows, cols, weight * bits));
    }
}
