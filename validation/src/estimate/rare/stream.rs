//! Counts the clusters in a stream of decoded frames.

use super::constants::MAX_CLUSTER;
use super::setup::Setup;
use crate::estimate::cluster::Cluster;
use crate::estimate::repeats::{MOST_CELLS, Stopped, Tally};
use crate::frame::SymbolError;

/// A decoder that is fed fresh noise.
pub(super) trait Stream {
    /// The errors left in the next frame that comes out.
    fn next_frame(&mut self) -> &[SymbolError];
}

impl Setup {
    /// Whether a cluster has had enough clean frames before this one to end it.
    pub fn has_ended(&self, cluster: &Cluster, frame: u64) -> bool {
        cluster.last().is_some_and(|last| frame > last + self.lead as u64)
    }

    /// Adds the frames from `first` on to a cluster, until it ends or is given up.
    pub fn follow(&self, cluster: &mut Cluster, first: u64, stream: &mut impl Stream) {
        let mut frame = first;
        while !self.has_ended(cluster, frame) && !cluster.is_cut_short {
            cluster.add(frame, stream.next_frame());
            frame += 1;
            cluster.is_cut_short = frame == first + MAX_CLUSTER as u64;
        }
    }

    /// Simulates a stretch of a plain run of `all` frames, of which `made` are done, on a stream that has just begun.
    /// It has about `most` frames. Gives their number, and what they add to the rates.
    pub fn count_stretch(
        &self,
        [made, all, most]: [usize; 3],
        stream: &mut impl Stream,
        stop: &dyn Fn() -> bool,
    ) -> Result<(usize, Tally), Stopped> {
        let mut tally = Tally::default();
        let mut cluster = Cluster::new(MOST_CELLS);
        // A chain starts from an error-free past, which flatters it until the first clusters have come.
        let warm_up = if self.delay > 0 { 4 * self.delay + (all / 2).min(MAX_CLUSTER) } else { 0 };
        let frames = most.max(2 * warm_up + 1).min(all - made);
        for frame in 0..warm_up + frames {
            if stop() {
                return Err(Stopped::Asked);
            }
            let left = stream.next_frame();
            if frame >= warm_up {
                cluster.add(frame as u64, left);
            }
            if self.has_ended(&cluster, frame as u64 + 1) || frame + 1 == warm_up + frames {
                tally.add(1.0 / all as f64, &cluster, self.patch.ring());
                cluster.clear();
            }
        }
        Ok((frames, Tally { busy: 0.0, ..tally }))
    }
}
