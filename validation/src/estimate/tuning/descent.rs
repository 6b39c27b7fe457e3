//! A pattern search for the settings that fail least, at the foot of their own waterfall.
//!
//! It compares settings on the same frames, at the `p` where the best so far fails a set number of times. It moves that
//! `p` as they improve, and each round has new frames and smaller steps.

use errfloor_codes::Code;

use super::bench::{Bench, least_p};
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::estimate::plain::Counts;

const SEED: u64 = u64::from_be_bytes(*b"descents");
/// The size of one trial, as the bits of its words. A long code is so fitted where one frame in four fails, and a short
/// one far lower.
const WORK: u64 = 1 << 25;
/// What it costs to decode a word beyond reading its bits, in bits.
const WORK_OF_A_WORD: u64 = 256;
const LEAST_FRAMES: u64 = 64;
/// A trial of a chain is at least so many windows, since its failures come in clusters and its lead-in takes five.
const LEAST_WINDOWS: u64 = 12;
/// The failed frames of a trial. On the same frames, two settings then differ by chance by about a tenth.
const FAILURES: u64 = 32;
/// The logarithm of the factor by which each round moves a setting.
const STEPS: [f64; 3] = [0.36, 0.22, 0.12];
/// The most moves in one direction and round.
const MOST_MOVES: usize = 4;

pub(super) struct Descent<'a> {
    bench: Bench<'a>,
    frames: u64,
    /// The failed frames to aim at. Those of a chain are small, so it counts them in proportion.
    failures: u64,
}

/// Failed frames tell of what is left at the foot of the waterfall, and wrong bits tell it with less noise.
fn badness(counts: &Counts) -> f64 {
    2.0 * (counts.frame_errors() as f64).ln_1p() + (counts.bit_errors() as f64).ln_1p()
}

fn trial_frames(code: &Code, resolved: &Decoding) -> u64 {
    let windows = LEAST_WINDOWS * resolved.span(code).held as u64;
    let words = code.layout().positions().iter().map(|position| position.words as u64).sum::<u64>();
    (WORK / (2 * code.frame_bits() + WORK_OF_A_WORD * words)).max(LEAST_FRAMES).max(windows)
}

/// About the frames of a whole search.
pub(super) fn all_frames(code: &Code, resolved: &Decoding) -> u64 {
    const TRIALS: u64 = 50;
    TRIALS * trial_frames(code, resolved)
}

impl<'a> Descent<'a> {
    pub fn new(bench: Bench<'a>, resolved: &Decoding) -> Self {
        let frames = trial_frames(bench.code, resolved);
        let failures = FAILURES * bench.code.layout().memory().max(1) as u64;
        Self { bench, frames, failures: failures.min(frames / 4) }
    }

    /// The `p` at which some settings fail as often as is aimed at, judged from one part in `parts` of a trial.
    fn foot(&self, decoding: &Decoding, range: [f64; 2], steps: usize, parts: u64) -> Result<f64, Error> {
        least_p(range, steps, |p| {
            let counts = self.bench.run(decoding, p, self.frames / parts, SEED)?;
            Ok(counts.frame_errors() * parts >= self.failures)
        })
    }

    /// From `point` on, along these directions. Gives the best settings, or `rival` if fresh frames favour that.
    pub fn minimise<const N: usize>(
        &self,
        mut point: [f64; N],
        directions: &[[f64; N]],
        settings: impl Fn([f64; N]) -> Decoding,
        rival: &Decoding,
    ) -> Result<Decoding, Error> {
        let mut p = self.foot(&settings(point), [1e-5, 0.45], 8, 8)?;
        for (seed, step) in (SEED + 1..).zip(STEPS) {
            p = self.foot(&settings(point), [0.9 * p, (1.15 * p).min(0.45)], 5, 2)?;
            let trial =
                |point| self.bench.run(&settings(point), p, self.frames, seed).map(|counts| badness(&counts));
            let mut least = trial(point)?;
            for direction in directions {
                for sign in [1.0, -1.0] {
                    let start = point;
                    for _ in 0..MOST_MOVES {
                        let next = std::array::from_fn(|rank| point[rank] + sign * step * direction[rank]);
                        let badness = trial(next)?;
                        if badness >= least {
                            break;
                        }
                        point = next;
                        least = badness;
                    }
                    if point != start {
                        break;
                    }
                }
            }
        }
        let best = settings(point);
        let afresh =
            |decoding| self.bench.run(decoding, p, 2 * self.frames, SEED - 1).map(|counts| badness(&counts));
        Ok(if afresh(rival)? < afresh(&best)? { rival.clone() } else { best })
    }
}

/// `e^logarithm` to two decimals, which is as much as the search can tell.
pub(super) fn rounded_exp(logarithm: f64) -> f64 {
    (100.0 * logarithm.exp()).round().max(1.0) / 100.0
}
