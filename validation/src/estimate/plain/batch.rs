//! One batch: a stretch of frames with a random stream of its own.
//!
//! A chain's decoder starts with a perfect past, which flatters it, so the first frames of a batch are not counted.
//! Noisy frames keep coming until the last counted one has left the window. A terminated chain is one batch, and
//! all of its frames count.

use super::batch_size;
use super::counter::BatchCounter;
use super::counts::Counts;
use super::simulation::Simulation;
use crate::error::Error;
use crate::frame::ring::Ring;
use crate::machine::random::Rng;
use crate::machine::threads::Job;
use crate::trial::{FailingFrame, Trial};

/// Sets these streams apart from those of other methods with the same seed.
const DOMAIN: u64 = u64::from_be_bytes(*b"simulate");
const LEAD_IN_WINDOWS: u64 = 4;

impl Simulation {
    pub(super) fn batch_frames(&self) -> u64 {
        self.bench.length.unwrap_or_else(|| batch_size::frames(&self.bench.code, self.bench.span))
    }

    pub(super) fn stream(&self, batch: u64) -> Rng {
        Rng::new(&[DOMAIN, self.seed, self.p.to_bits(), batch])
    }

    /// The frames that a batch sends before its first counted one.
    fn lead_in(&self) -> u64 {
        let is_endless = self.bench.code.layout().is_chain() && self.bench.length.is_none();
        if is_endless { LEAD_IN_WINDOWS * self.bench.span.held as u64 } else { 0 }
    }

    /// The counts of the first `frames` of a batch, or `None` if the job was cancelled.
    pub(super) fn run_batch(
        &self,
        trial: &mut Trial,
        ring: &Ring,
        batch: u64,
        frames: u64,
        job: &mut Job<Counts>,
    ) -> Option<Counts> {
        let mut rng = self.stream(batch);
        trial.restart(&mut rng);
        let mut counter = BatchCounter::new(ring, trial.dependence(), batch * self.batch_frames());
        for _ in 0..trial.delay() + self.lead_in() {
            counter.lead_in(trial.step(&mut rng));
            if job.is_cancelled() {
                return None;
            }
        }
        trial.take_work();
        for _ in 0..frames {
            if !job.draft(|| counter.so_far(trial.take_work())) {
                return None;
            }
            counter.count(trial.step(&mut rng));
        }
        Some(counter.so_far(trial.take_work()))
    }

    /// Sends frame `frame` again, and keeps as few of the frames before it as give the same outcome.
    #[doc(hidden)]
    pub fn capture(&self, frame: u64) -> Result<FailingFrame, Error> {
        let size = self.batch_frames();
        self.bench.capture(&self.stream(frame / size), self.lead_in() + frame % size, frame)
    }
}
