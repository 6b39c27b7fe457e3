//! All that experiments have shown, as plain data.

mod plain;
mod rare;

pub use self::plain::{FEWEST_FAILURES, PlainPoint, size_variance};
pub use self::rare::{RarePoint, RareSample, SampleKind};
use super::profile::Profile;
use crate::interval::Interval;

/// A bit error rate at a `p`.
#[derive(Clone, Copy, Debug)]
pub struct RateAt {
    pub p: f64,
    pub ber: Interval,
}

/// A few frames that tell only whether failures are common.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub p: f64,
    pub fails_often: bool,
}

/// What one experiment has shown.
#[derive(Clone, Debug)]
pub enum Outcome {
    Probe {
        point: PlainPoint,
        fails_often: bool,
    },
    /// With all earlier counts at its `p`.
    Plain(PlainPoint),
    /// It has no rate if no frame failed, or the run was cut short.
    Steady {
        p: f64,
        ber: Option<Interval>,
        frames: u64,
        decodings: u64,
    },
    /// With all its earlier repeats. The index of a new sample is the number of those before it.
    Rare {
        index: usize,
        sample: RareSample,
    },
    /// Rare-event simulation does not apply, for this reason.
    Refused(String),
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub probes: Vec<Probe>,
    /// At most one for each `p`.
    pub plain: Vec<PlainPoint>,
    /// The rates of a steady stream, where failures are too common for scaling.
    pub steady: Vec<RateAt>,
    pub rare: Vec<RareSample>,
    /// Why there can be no rare-event samples.
    pub refusal: Option<String>,
    /// The work of it all.
    pub work: f64,
}

impl Evidence {
    pub fn add(&mut self, outcome: Outcome, profile: &Profile) {
        match outcome {
            Outcome::Probe { point, fails_often } => {
                self.work += point.work(profile);
                self.probes.push(Probe { p: point.p, fails_often });
            }
            Outcome::Plain(point) => {
                self.work += point.work(profile) - self.plain_at(point.p).work(profile);
                self.plain.retain(|known| known.p != point.p);
                self.plain.push(point);
            }
            Outcome::Steady { p, ber, frames, decodings } => {
                self.work += profile.plain_work(p, frames, decodings);
                if let Some(ber) = ber {
                    self.steady.retain(|known| known.p != p);
                    self.steady.push(RateAt { p, ber });
                }
            }
            Outcome::Rare { index, sample } => match self.rare.get_mut(index) {
                Some(known) => {
                    self.work += sample.repeat_works[known.repeat_works.len()..].iter().sum::<f64>();
                    *known = sample;
                }
                None => {
                    self.work += sample.pilot_work;
                    self.work += sample.work();
                    self.rare.push(sample);
                }
            },
            Outcome::Refused(why) => self.refusal = Some(why),
        }
    }

    /// The counts at `p`, which are empty if it has not been run.
    pub fn plain_at(&self, p: f64) -> PlainPoint {
        self.plain.iter().copied().find(|point| point.p == p).unwrap_or(PlainPoint::empty(p))
    }

    /// Whether a rare-event sample has found the floor.
    pub fn has_floor(&self, profile: &Profile) -> bool {
        self.rare.iter().any(|sample| sample.floors(profile).next().is_some())
    }

    /// The rare-event estimates of the whole rate, in the order of their samples.
    pub fn annealed(&self) -> impl Iterator<Item = RateAt> {
        self.rare.iter().flat_map(RareSample::totals)
    }
}
