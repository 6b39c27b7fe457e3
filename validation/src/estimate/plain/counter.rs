//! Counts the frames of one batch as they leave the decoder, and groups the failures into clusters.
//!
//! Where frames are independent, every failing frame is a cluster. Otherwise a cluster ends at a run of clean frames.

use super::counts::{Counts, MAX_SHAPE_SIDE};
use crate::decoder::Work;
use crate::estimate::cluster::Cluster;
use crate::frame::SymbolError;
use crate::frame::ring::Ring;
use crate::trial::Dependence;

/// A cluster that began before counting did shows a decoder that fails all the time. It is cut into pieces of this
/// many windows, or a whole batch would be one sample.
const PIECE_WINDOWS: u64 = 8;

pub(super) struct BatchCounter<'a> {
    ring: &'a Ring,
    first_frame: u64,
    dependence: Dependence,
    /// The clean frames since the last failure, kept up while the cluster of the lead-in may still be running.
    clean_since_lead_in: Option<u64>,
    /// The cluster in progress.
    cluster: Cluster,
    counts: Counts,
}

impl<'a> BatchCounter<'a> {
    pub fn new(ring: &'a Ring, dependence: Dependence, first_frame: u64) -> Self {
        let mut counts = Counts::default();
        counts.is_clustered_by_channel = ring.memory == 0 && dependence.gap > 0;
        let cluster = Cluster::new(MAX_SHAPE_SIDE * MAX_SHAPE_SIDE);
        Self { ring, first_frame, dependence, clean_since_lead_in: None, cluster, counts }
    }

    /// Sees a frame that is not counted.
    pub fn lead_in(&mut self, residual: &[SymbolError]) {
        self.clean_since_lead_in = match residual {
            [] => {
                self.clean_since_lead_in.map(|clean| clean + 1).filter(|&clean| clean < self.dependence.gap)
            }
            _ => Some(0),
        };
    }

    #[inline]
    pub fn count(&mut self, residual: &[SymbolError]) {
        if !residual.is_empty() {
            self.fail(residual);
        }
        self.counts.frames += 1;
    }

    fn fail(&mut self, residual: &[SymbolError]) {
        let frame = self.counts.frames;
        let clean = match self.cluster.last() {
            Some(last) => frame - last - 1,
            None => frame + self.clean_since_lead_in.unwrap_or(0),
        };
        let has_ended = clean >= self.dependence.gap;
        if has_ended {
            self.clean_since_lead_in = None;
        }
        let is_cut = self.clean_since_lead_in.is_some()
            && self.cluster.length() + clean >= PIECE_WINDOWS * self.dependence.reach;
        if has_ended || is_cut {
            self.counts.add_cluster(&self.cluster, self.ring);
            self.cluster.clear();
        }
        self.cluster.add(frame, residual);
        self.counts.first_failure.get_or_insert(self.first_frame + frame);
    }

    /// The counts as if the batch ended here, given the decoder's work since the last call.
    pub fn so_far(&mut self, work: Work) -> Counts {
        self.counts.work += work;
        let mut counts = self.counts.clone();
        counts.add_cluster(&self.cluster, self.ring);
        counts
    }
}
