//! What a simulation has seen, as whole numbers that add up in any order.

use std::ops::AddAssign;

use errfloor_codes::Code;
use serde::{Deserialize, Serialize};

use super::batch_size;
use crate::decoder::Work;
use crate::decoder::settings::Decoding;
use crate::estimate::cluster::Cluster;
use crate::estimate::interval::{Estimate, Lengths, Sizes};
use crate::frame::Shape;
use crate::frame::ring::Ring;

/// Patterns with more rows or columns are counted, but not by shape. That bounds the memory.
pub(super) const MAX_SHAPE_SIDE: usize = 10;

/// The counts of a simulation. Errors are counted over all sent bits, parity included.
///
/// A *burst* is one failure: a failing frame of a block code, or failing frames of a chain that lie close together.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub struct Counts {
    pub(super) frames: u64,
    #[serde(rename = "bursts")]
    clusters: Lengths,
    wrong_frames: Sizes,
    wrong_symbols: Sizes,
    wrong_bits: Sizes,
    /// Rows, columns and weight, with the clusters of that shape, in order.
    shapes: Vec<([u8; 3], u64)>,
    pub(super) work: Work,
    pub(super) first_failure: Option<u64>,
    /// Whether the channel's memory ties the frames of a block code together.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_clustered_by_channel: bool,
}

impl Counts {
    /// The most rows or columns of a pattern that [`shapes`](Self::shapes) lists.
    #[doc(hidden)]
    pub const MAX_SHAPE_SIDE: usize = MAX_SHAPE_SIDE;

    /// The frames that were counted.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The frames that left the decoder with errors.
    pub fn frame_errors(&self) -> u64 {
        self.wrong_frames.sum
    }

    /// The wrong symbols in them.
    pub fn symbol_errors(&self) -> u64 {
        self.wrong_symbols.sum
    }

    /// The wrong bits in them.
    pub fn bit_errors(&self) -> u64 {
        self.wrong_bits.sum
    }

    /// The bursts that they came in.
    pub fn bursts(&self) -> u64 {
        self.clusters.count
    }

    /// The sums over the bursts of their squared sizes, in bits and in frames.
    #[doc(hidden)]
    pub fn burst_squares(&self) -> [f64; 2] {
        [self.wrong_bits.squares as f64, self.wrong_frames.squares as f64]
    }

    /// What the decoder did.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The number of the first frame that failed.
    #[doc(hidden)]
    pub fn first_failure(&self) -> Option<u64> {
        self.first_failure
    }

    /// The shapes that small bursts left, each with how often.
    pub fn shapes(&self) -> impl Iterator<Item = (Shape, u64)> {
        self.shapes.iter().map(|&(shape, count)| {
            let [rows, cols, weight] = shape.map(usize::from);
            (Shape { rows, cols, weight }, count)
        })
    }

    /// The frame error rate. The interval is exact for a block code, and allows for bursts in a chain.
    pub fn fer(&self, code: &Code) -> Estimate {
        match code.layout().is_chain() || self.is_clustered_by_channel {
            true => self.wrong_frames.estimate(self.clusters, self.frames, 1),
            false => Estimate::exact(self.frame_errors(), self.frames),
        }
    }

    /// The symbol error rate, with an interval that allows for bursts.
    pub fn ser(&self, code: &Code) -> Estimate {
        self.wrong_symbols.estimate(self.clusters, self.frames, code.layout().frame_symbols())
    }

    /// The bit error rate, with an interval that allows for bursts.
    pub fn ber(&self, code: &Code) -> Estimate {
        self.wrong_bits.estimate(self.clusters, self.frames, code.frame_bits())
    }

    /// Whether a chain's bursts are so long that the fresh start of each batch may flatter the rates.
    /// `decoding` is resolved.
    #[doc(hidden)]
    pub fn has_long_bursts(&self, code: &Code, decoding: &Decoding) -> bool {
        let typical_length = self.wrong_bits.times_length / u128::from(self.bit_errors().max(1));
        let always_fails = self.clusters.sum as f64 > 0.99 * self.frames as f64;
        code.layout().is_chain()
            && decoding.length.is_none()
            && !always_fails
            && (code.layout().window(decoding.window, decoding.step))
                .is_ok_and(|span| 16 * typical_length > batch_size::frames(code, span).into())
    }

    pub(super) fn add_cluster(&mut self, cluster: &Cluster, ring: &Ring) {
        let length @ 1.. = cluster.length() else { return };
        self.clusters.add(Lengths::of(length));
        self.wrong_frames.add(Sizes::of(cluster.frames, length));
        self.wrong_symbols.add(Sizes::of(cluster.symbols, length));
        self.wrong_bits.add(Sizes::of(cluster.bits, length));
        if let Some(Shape { rows, cols, weight }) = cluster.shape(ring)
            && rows.max(cols) <= MAX_SHAPE_SIDE
        {
            self.add_shapes([rows, cols, weight].map(|size| size as u8), 1);
        }
    }

    fn add_shapes(&mut self, shape: [u8; 3], count: u64) {
        match self.shapes.binary_search_by_key(&shape, |entry| entry.0) {
            Ok(place) => self.shapes[place].1 = self.shapes[place].1.saturating_add(count),
            Err(place) => self.shapes.insert(place, (shape, count)),
        }
    }
}

/// Pools the counts of disjoint frames of the same code, decoder and channel.
impl AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        self.frames = self.frames.saturating_add(other.frames);
        self.clusters.add(other.clusters);
        self.wrong_frames.add(other.wrong_frames);
        self.wrong_symbols.add(other.wrong_symbols);
        self.wrong_bits.add(other.wrong_bits);
        other.shapes.iter().for_each(|&(shape, count)| self.add_shapes(shape, count));
        self.work += other.work;
        self.first_failure = self.first_failure.into_iter().chain(other.first_failure).min();
        self.is_clustered_by_channel |= other.is_clustered_by_channel;
    }
}
