//! How often failures begin, and how large they grow: what a scaling law is fitted to.
//!
//! Above its uncoupled threshold a chain that has failed may never recover, so its rates say little about how often
//! it fails. Here the clean frames are counted apart from the clusters of failures, and a chain starts afresh after a long one.

use std::ops::AddAssign;

use super::simulation::Simulation;
use crate::error::Error;
use crate::estimate::cluster::Cluster;
use crate::estimate::rare::{FloorTest, FloorWatch};
use crate::frame::Shape;
use crate::frame::ring::Ring;
use crate::machine::random::Rng;
use crate::machine::threads::{Event, Job, Next};
use crate::trial::{Dependence, Trial};

/// Sets these streams apart from those of other methods with the same seed.
const DOMAIN: u64 = u64::from_be_bytes(*b"onsets  ");
/// The channel errors of a stretch: a few milliseconds.
const STRETCH_ERRORS: f64 = 1e5;
const MOST_STRETCH_FRAMES: f64 = 2048.0;
/// A chain's stretch is at least so many windows, against the three that it loses to each start.
const STRETCH_WINDOWS: u64 = 48;
/// A fresh chain has a perfect past, so this many windows are not counted.
const LEAD_IN_WINDOWS: u64 = 2;
/// Every cluster is followed for so many windows. A stuck chain is ten times as slow as a clean one, and a rough size
/// of its clusters is enough.
const FOLLOWED_WINDOWS: u64 = 1;
/// One stretch in so many follows its first long cluster further, for this many windows.
const FURTHER_WINDOWS: u64 = 8;
const FOLLOWING_STRETCHES: u64 = 3;

/// Failures of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clusters {
    /// How many began.
    pub count: u64,
    /// How many of them were seen to end.
    pub ended: u64,
    /// The frames from their first to their last errors.
    pub frames: u64,
    /// Their wrong bits.
    pub bits: u64,
    /// The sum of the squares of those.
    pub squares: f64,
}

/// What [`Simulation::onsets`] has seen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Onsets {
    /// The stretches that are done. Each has a random stream of its own.
    pub stretches: u64,
    /// The frames in which a failure could have begun.
    pub frames: u64,
    /// The failures that left a small stall pattern, or with a soft decoder have a block: the floor.
    pub stalls: Clusters,
    /// All others: the waterfall.
    pub others: Clusters,
    /// The chains that failed before counting began.
    pub false_starts: u64,
    /// The frames that were sent, counted or not.
    pub sent: u64,
    /// The component decodings in them.
    pub decodings: u64,
}

impl AddAssign for Clusters {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.ended += other.ended;
        self.frames += other.frames;
        self.bits += other.bits;
        self.squares += other.squares;
    }
}

impl AddAssign for Onsets {
    fn add_assign(&mut self, other: Self) {
        self.stretches += other.stretches;
        self.frames += other.frames;
        self.stalls += other.stalls;
        self.others += other.others;
        self.false_starts += other.false_starts;
        self.sent += other.sent;
        self.decodings += other.decodings;
    }
}

/// Sends the frames of one stretch, and follows its failures.
struct Follower<'a> {
    trial: &'a mut Trial,
    rng: Rng,
    seen: Onsets,
    cluster: Cluster,
    /// With a soft decoder, the test for the floor, and whether the latest cluster has passed it.
    watch: Option<FloorWatch<'a>>,
    has_block: bool,
}

impl Follower<'_> {
    /// Sends a frame, and adds the errors in the one that leaves the decoder to the cluster.
    fn step(&mut self) {
        let errors = self.trial.step(&mut self.rng);
        let begins = self.watch.is_some() && self.cluster.frames == 0 && !errors.is_empty();
        let first_errors = begins.then(|| errors.to_vec());
        self.cluster.add(self.seen.sent, errors);
        if let Some(watch) = &mut self.watch {
            watch.follow(self.trial);
            self.has_block =
                first_errors.map_or(self.has_block, |errors| watch.has_block(self.trial, &errors));
        }
        self.seen.sent += 1;
    }

    /// Follows a cluster that has just begun, until `gap` clean frames end it or it is `longest` frames long.
    fn follow(&mut self, gap: u64, longest: u64) -> Clusters {
        let has_ended = |this: &Self| this.cluster.last().is_none_or(|last| this.seen.sent > last + gap);
        while !has_ended(self) && self.cluster.length() < longest {
            self.step();
        }
        let bits = self.cluster.bits;
        let ended = has_ended(self).into();
        Clusters { count: 1, ended, frames: self.cluster.length(), bits, squares: (bits as f64).powi(2) }
    }
}

impl Simulation {
    /// Adds stretches to `seen` until `is_enough`, which is asked after each and so does not depend on the threads.
    /// A stretch ends early at `failures` in the waterfall. `watch` ends the run by giving false.
    #[doc(hidden)]
    pub fn onsets(
        &self,
        seen: &mut Onsets,
        failures: u64,
        is_enough: impl Fn(&Onsets) -> bool,
        mut watch: impl FnMut(&Onsets) -> bool,
    ) -> Result<(), Error> {
        let ring = Ring::new(self.bench.code.layout(), 1);
        let first = seen.stretches;
        let test = FloorTest::new(&self.bench.code, &self.decoding, self.p);
        let work = |trial: &mut Trial, job: &mut Job<Onsets>| {
            self.stretch(trial, &ring, test.as_ref(), failures, job)
        };
        let listen = |event| match event {
            Event::Done(stretch) => {
                *seen += stretch;
                if is_enough(seen) { Next::Stop } else { Next::Continue }
            }
            _ if watch(seen) => Next::Continue,
            _ => Next::Stop,
        };
        self.threads.run(first..u64::MAX / 2, || self.bench.trial(), work, listen)
    }

    fn stretch(
        &self,
        trial: &mut Trial,
        ring: &Ring,
        test: Option<&FloorTest>,
        failures: u64,
        job: &Job<Onsets>,
    ) -> Option<Onsets> {
        let layout = self.bench.code.layout();
        let components = self.bench.code.components();
        // Each failing frame of a block code counts, even if an inner word ties it to the next.
        let Dependence { reach: window, gap } =
            if layout.is_chain() { trial.dependence() } else { Dependence { reach: 0, gap: 0 } };
        let frames =
            (STRETCH_ERRORS / (self.p * self.bench.code.frame_bits() as f64)).clamp(1.0, MOST_STRETCH_FRAMES);
        let frames = (frames as u64).max(STRETCH_WINDOWS * window);
        // The sides of a small stall pattern are those that rare-event simulation plants.
        let side = components.iter().map(|component| component.d() + 2).max().unwrap_or(0);
        let t = components.iter().map(|component| component.t()).min().unwrap_or(0);
        let most_cells = (side * side).min(layout.frame_symbols() as usize * layout.memory().max(1) / 8);
        let is_stall = |Shape { rows, cols, weight }: Shape| {
            let words = if layout.sites().has_sides() { 2 * rows.max(cols) } else { rows };
            words <= 2 * side && 2 * weight >= (t + 1) * words
        };

        let rng = Rng::new(&[DOMAIN, self.seed, self.p.to_bits(), job.number]);
        let seen = Onsets { stretches: 1, ..Onsets::default() };
        let lead_in = LEAD_IN_WINDOWS * window + trial.delay();
        trial.take_work();
        let watch = test.map(FloorTest::watch);
        let mut follower =
            Follower { trial, rng, seen, cluster: Cluster::new(most_cells), watch, has_block: false };
        let mut followed =
            if job.number.is_multiple_of(FOLLOWING_STRETCHES) { FURTHER_WINDOWS } else { FOLLOWED_WINDOWS };
        let mut must_restart = true;
        let mut uncounted = 0;
        while follower.seen.sent < frames
            && follower.seen.others.count + follower.seen.false_starts < failures
        {
            if job.is_cancelled() {
                return None;
            } else if std::mem::take(&mut must_restart) {
                follower.trial.restart(&mut follower.rng);
                uncounted = lead_in;
            }
            follower.step();
            let is_counted = uncounted == 0;
            follower.seen.frames += u64::from(is_counted);
            uncounted = uncounted.saturating_sub(1);
            if follower.cluster.frames == 0 {
                continue;
            }
            let failure = follower.follow(gap, if is_counted { followed * window } else { gap });
            must_restart = failure.ended == 0;
            let is_floor = match test {
                Some(_) => follower.has_block,
                None => follower.cluster.shape(ring).is_some_and(is_stall),
            };
            match (!must_restart && is_floor, is_counted) {
                (true, true) => follower.seen.stalls += failure,
                (true, false) => {}
                (false, true) => follower.seen.others += failure,
                (false, false) => follower.seen.false_starts += 1,
            }
            follower.cluster.clear();
            if is_counted && failure.frames > FOLLOWED_WINDOWS * window {
                followed = FOLLOWED_WINDOWS;
            }
        }
        Some(Onsets { decodings: follower.trial.take_work().decodings, ..follower.seen })
    }
}

#[cfg(test)]
mod tests {
    use super::super::run::Goal;
    use super::*;
    use crate::channel::Channel;
    use crate::decoder::settings::Decoding;

    /// A chain that recovers by itself has as many bursts in a steady stream as it has onsets.
    #[test]
    fn onsets_are_as_common_as_the_bursts_of_a_plain_run() {
        for (code, p) in [("product:ebch-32-21", 0.07), ("staircase:ebch-32-21", 0.065)] {
            let simulation =
                Simulation::new(&code.parse().unwrap(), &Decoding::default(), Channel::Bsc, p, 1).unwrap();
            let plain = simulation.run(Goal::default().frames(1 << 17)).unwrap();
            let mut seen = Onsets::default();
            simulation.onsets(&mut seen, u64::MAX, |seen| seen.frames >= 1 << 17, |_| true).unwrap();
            let onsets = (seen.stalls.count + seen.others.count) as f64;
            let bursts = plain.bursts() as f64;
            let ratio = onsets / seen.frames as f64 / (bursts / plain.frames() as f64);
            assert!(seen.stalls.count > 0 && seen.others.count > 0 && bursts > 30.0, "{code}: {seen:?}");
            assert!(ratio.ln().abs() < 3.5 * (1.0 / onsets + 1.0 / bursts).sqrt(), "{code}: {ratio}");
        }
    }
}
