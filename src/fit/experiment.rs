//! What a planner may ask to be simulated.

use errfloor_validation::Onsets;

use super::evidence::{Outcome, PlainPoint, SampleKind};
use super::profile::Profile;

/// The failures that a plain point aims at: a tenth of a step in `z`.
pub const POINT_FAILURES: u64 = 24;
/// A cheap point gets up to so many more in one experiment.
const MOST_FAILURES: u64 = 600;

#[derive(Clone, Debug, PartialEq)]
pub enum Experiment {
    /// Counts how often failures begin.
    Plain(PlainExperiment),
    /// Takes the steady stream at `p` to so many frames, and in a chain to the end of a batch.
    Steady { p: f64, frames: u64 },
    /// Begins a rare-event sample.
    NewSample(NewSample),
    /// Takes the sample with this index to so many repeats.
    MoreRepeats { index: usize, repeats: u64 },
}

#[derive(Clone, Debug, PartialEq)]
pub struct NewSample {
    pub ps: Vec<f64>,
    pub kind: SampleKind,
    pub repeats: u64,
    /// The index of a sample nearby, whose pilot run one of the floor takes over.
    pub pilot: Option<usize>,
    /// The work that annealing gets in each repeat, if there is any.
    pub annealing_work: f64,
}

/// Plain simulation at one `p`. When it ends is decided by counts alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainExperiment {
    /// The counts that it adds to.
    pub start: PlainPoint,
    pub goal: PlainGoal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlainGoal {
    /// To see whether so many failures come within so many frames.
    Probe { failures: u64, frames: f64 },
    /// To spend this work, and then to go on until there are so many failures of the waterfall, or so many frames.
    Point { work: f64, failures: u64, most_frames: f64 },
}

/// The failures of the waterfall, with those that came before counting began.
fn all_failures(seen: &Onsets) -> u64 {
    seen.others.count + seen.false_starts
}

impl PlainExperiment {
    /// The failures at which one stretch of frames ends early.
    pub fn failures_per_stretch(&self) -> u64 {
        match self.goal {
            PlainGoal::Probe { failures, .. } => failures,
            PlainGoal::Point { .. } => POINT_FAILURES,
        }
    }

    pub fn is_enough(&self, seen: &Onsets, profile: &Profile) -> bool {
        match self.goal {
            PlainGoal::Probe { failures, frames } => {
                all_failures(seen) >= failures || seen.frames as f64 >= frames
            }
            PlainGoal::Point { work, failures, most_frames } => {
                let most = self.start.seen.others.count + self.start.seen.stalls.count + MOST_FAILURES;
                let failed = seen.others.count;
                let spent =
                    PlainPoint { p: self.start.p, seen: *seen }.work(profile) - self.start.work(profile);
                // A chain that mostly fails before counting begins is past the range of scaling.
                let is_overwhelmed = seen.false_starts >= most.min(3 * failed + POINT_FAILURES);
                let has_counted = failed >= failures || seen.sent as f64 >= most_frames;
                failed + seen.stalls.count >= most || is_overwhelmed || (spent >= work && has_counted)
            }
        }
    }

    /// What it has shown, if it ends with these counts.
    pub fn outcome(&self, seen: Onsets) -> Outcome {
        let point = PlainPoint { p: self.start.p, seen };
        let PlainGoal::Probe { failures, frames } = self.goal else { return Outcome::Plain(point) };
        let failed = all_failures(&seen);
        let fails_often = failed > 0 && failed as f64 * frames >= failures as f64 * seen.frames as f64;
        Outcome::Probe { point, fails_often }
    }
}
