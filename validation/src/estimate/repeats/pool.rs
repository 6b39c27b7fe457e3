//! From independent repeats to rates with intervals.

use errfloor_codes::Code;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::tally::{LARGEST_SHAPE, Methods, Tally};
use crate::estimate::interval::Estimate;

/// With fewer repeats, their spread says too little about the rare large ones.
const FEWEST_REPEATS: usize = 8;
/// The most that one repeat may carry of a converged sum: three times its due among the fewest repeats.
const LARGEST_SHARE: f64 = 0.35;
/// The largest relative standard error at which the logarithm of a mean is still near normal.
const LARGEST_ERROR: f64 = 0.3;
/// A run that lacks the rare large repeats is both low and too even, so its skewness is not believed below that of
/// a log-normal distribution with a relative variance a little under a quarter.
const LEAST_SKEWNESS: f64 = 1.5;
/// How much wider, at each end, an interval is until it converges: a log-normal repeat of variance e² has its
/// median that far below its mean.
const WIDENING: f64 = 3.0;
/// The share that failures not seen, and clusters not ended, may have in a converged estimate.
const UNSEEN_SHARE: f64 = 0.25;
const ENDLESS_SHARE: f64 = 0.01;
/// Version 1 of the estimator needed a repeat for each so much by which gaps multiplied its failures.
const GAIN_OF_A_REPEAT: f64 = 25.0;
/// The fewest frames of plain simulation in a repeat of unit size.
pub const PLAIN_FRAMES: f64 = 100.0;

/// One independent estimate of every point of a task. It depends only on the task and its own number.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Repeat {
    /// Its effort, and so its weight.
    pub(in crate::estimate) size: f64,
    /// The frames that it decoded.
    pub frames: u64,
    pub(in crate::estimate) points: Vec<Tally>,
}

/// Why an estimate is less sure than its repeats suggest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// There are too few repeats.
    FewRepeats,
    /// The repeats differ too much, or one of them carries the sum.
    Scattered,
    /// Some planted patterns never made the decoder fail, but are so likely that rarer failures than the
    /// sample could show would multiply the rate by up to a factor.
    #[non_exhaustive]
    Unseen {
        /// The factor.
        factor: f64,
    },
    /// Some bursts had not ended when they were given up.
    EndlessBursts,
    /// No failure was found, or its probability is below the range of a double.
    NothingFound,
    /// The errors of a channel with memory are so scattered that miscorrections build stall patterns of them, and its
    /// estimator finds too few of those.
    ScatteredErrors,
    /// With a soft decoder, the annealed failures became too fragile to move. Those that were missed may multiply the rate
    /// by up to a factor.
    #[non_exhaustive]
    Frozen {
        /// The factor.
        factor: f64,
    },
}

impl Doubt {
    /// Whether further repeats are unlikely to lift it.
    #[doc(hidden)]
    pub fn is_lasting(&self) -> bool {
        matches!(
            self,
            Self::NothingFound
                | Self::ScatteredErrors
                | Self::EndlessBursts
                | Self::Unseen { factor: 100.0.. }
                | Self::Frozen { factor: 1e4.. }
        )
    }
}

/// The rates of a decoder at one `p`, from a rare-event run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RareEstimate {
    /// The bit error rate.
    pub ber: Estimate,
    /// The symbol error rate.
    pub ser: Estimate,
    /// The frame error rate.
    pub fer: Estimate,
    /// The number of independent repeats.
    pub repeats: usize,
    /// Empty if the estimate has converged. Otherwise the intervals have been widened.
    pub doubts: Vec<Doubt>,
    /// The methods used.
    pub methods: Methods,
    /// The classes of supports that were planted, such as `7cx4`: seven words that cross the others at the ones of a
    /// codeword, by any four. `4+1` is five words of which one crosses all others.
    pub planted_classes: Vec<String>,
    /// With a soft decoder, the shapes that could not be planted, or never made it fail. Such failures are found only if
    /// annealing reaches them.
    pub unplanted_classes: Vec<String>,
    /// The share of the bit errors that planting found.
    pub planted_share: f64,
    /// That part of the bit error rate: the floor, even where the waterfall hides it. Its interval is widened
    /// if its own repeats are scattered. It has no value if planting found nothing, or was not used.
    pub planted_ber: Estimate,
    /// With a soft decoder, the slope of that part against `p` on logarithmic axes, as far as the planted cells give it.
    /// The noise around them adds to it.
    #[doc(hidden)]
    pub planted_slope: Option<f64>,
    /// The residual patterns, largest share first. Those of more than 12 rows or columns make up the rest.
    pub shapes: Vec<ShapeShare>,
}

/// The part of the bit errors that is left in patterns of one size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ShapeShare {
    /// Rows that hold errors.
    pub rows: usize,
    /// Columns that hold errors.
    pub cols: usize,
    /// From 0 to 1.
    pub share: f64,
}

impl ShapeShare {
    /// The most rows or columns that are told apart.
    #[doc(hidden)]
    pub const MAX_SIDE: usize = LARGEST_SHAPE;
}

/// A weighted mean, its relative standard error, the largest share that one repeat has of it, and their skewness.
struct Mean {
    value: f64,
    error: f64,
    largest_share: f64,
    skewness: f64,
}

impl Mean {
    /// The variance of a repeat is taken as inversely proportional to its size.
    fn of(samples: &[(f64, &Tally)], part: impl Fn(&Tally) -> f64) -> Self {
        let sizes: f64 = samples.iter().map(|sample| sample.0).sum();
        let value = samples.iter().map(|(size, tally)| size / sizes * part(tally)).sum::<f64>();
        let relative = || samples.iter().map(|(size, tally)| (size / sizes, part(tally) / value));
        let squares: f64 = relative().map(|(weight, ratio)| weight * (ratio - 1.0).powi(2)).sum();
        let largest_share = relative().map(|(weight, ratio)| weight * ratio).fold(0.0, f64::max);
        let cubes: f64 = relative().map(|(weight, ratio)| weight * (ratio - 1.0).powi(3)).sum();
        let error = (squares / (samples.len() - 1).max(1) as f64).sqrt();
        Self { value, error, largest_share, skewness: (cubes / squares.powf(1.5)).max(LEAST_SKEWNESS) }
    }

    fn is_scattered(&self) -> bool {
        self.largest_share > LARGEST_SHARE || self.error > LARGEST_ERROR
    }
}

impl RareEstimate {
    /// Pools the repeats at one of their points.
    #[doc(hidden)]
    pub fn pool(code: &Code, repeats: &[Repeat], point: usize) -> Self {
        let samples: Vec<(f64, &Tally)> =
            repeats.iter().filter_map(|repeat| Some((repeat.size, repeat.points.get(point)?))).collect();
        let sizes = samples.iter().map(|sample| sample.0).sum::<f64>();
        let mut mean = Tally::default();
        samples.iter().for_each(|(size, tally)| mean.absorb(size / sizes, tally));
        let methods = samples.first().map_or_else(Methods::default, |(_, tally)| tally.methods);
        let mut shapes: Vec<_> = mean
            .shapes
            .iter()
            .map(|&(rows, cols, bits)| ShapeShare { rows, cols, share: bits / mean.bits })
            .collect();
        shapes.sort_by(|first, second| second.share.total_cmp(&first.share));
        let nothing = Estimate { value: None, low: 0.0, high: 1.0 };
        let repeats = samples.len();
        let doubts = vec![if repeats == 0 { Doubt::FewRepeats } else { Doubt::NothingFound }];
        let mut estimate = Self {
            ber: nothing,
            ser: nothing,
            fer: nothing,
            repeats,
            doubts,
            methods,
            planted_classes: samples.first().map_or_else(Vec::new, |(_, tally)| tally.classes.clone()),
            unplanted_classes: samples.first().map_or_else(Vec::new, |(_, tally)| tally.unplanted.clone()),
            planted_share: 0.0,
            planted_ber: nothing,
            planted_slope: (mean.sloped_bits > 0.0).then(|| mean.sloped_bits / mean.planted_bits),
            shapes,
        };
        if mean.bits > 1e-290 {
            estimate.planted_share = (mean.planted_bits / mean.bits).min(1.0);
            estimate.bound(code, &samples, &mean);
        }
        estimate
    }

    fn bound(&mut self, code: &Code, samples: &[(f64, &Tally)], mean: &Tally) {
        let [bits, symbols, frames] =
            [|tally: &Tally| tally.bits, |tally: &Tally| tally.symbols, |tally: &Tally| tally.frames]
                .map(|part: fn(&Tally) -> f64| Mean::of(samples, part));
        // No failure in n tries leaves room for a rate of 3/n.
        let unseen_bits = 3.0 / samples.iter().map(|(_, tally)| 1.0 / tally.unseen).sum::<f64>();
        let unseen = unseen_bits / mean.bits;
        let quantile = StudentsT::new(0.0, 1.0, samples.len() as f64 - 1.0)
            .map_or(0.0, |student| student.inverse_cdf(0.975));
        let sizes: f64 = samples.iter().map(|sample| sample.0).sum();
        let is_few =
            samples.len() < FEWEST_REPEATS || sizes * GAIN_OF_A_REPEAT < mean.gain * self.planted_share;
        let is_scattered = !is_few && bits.is_scattered();
        let is_endless = mean.endless > ENDLESS_SHARE * mean.bits;
        let frozen = mean.frozen.max(0.0) / mean.bits;
        let doubts = [
            is_few.then_some(Doubt::FewRepeats),
            is_scattered.then_some(Doubt::Scattered),
            (unseen > UNSEEN_SHARE).then_some(Doubt::Unseen { factor: 1.0 + unseen }),
            is_endless.then_some(Doubt::EndlessBursts),
            (mean.missed > UNSEEN_SHARE * mean.bits).then_some(Doubt::ScatteredErrors),
            (frozen > UNSEEN_SHARE).then_some(Doubt::Frozen { factor: 1.0 + frozen }),
        ];
        self.doubts = doubts.into_iter().flatten().collect();
        // The mean of skewed repeats is closer to normal in its logarithm. No cluster starts within another.
        let estimate = |part: Mean, per_frame: u64, is_scattered: bool, unseen: f64| {
            let widening = match samples.len() {
                ..=2 => WIDENING.powi(3),
                _ if is_few || is_scattered => WIDENING,
                _ => 1.0,
            };
            let value = part.value / per_frame as f64 / (1.0 + mean.busy);
            let factor = (quantile * part.error).exp() * widening;
            // The first Edgeworth term for a studentised mean.
            let shift =
                part.skewness * (2.0 * quantile.powi(2) + 1.0) / (6.0 * (samples.len() as f64).sqrt());
            let high = if is_endless {
                1.0
            } else {
                (value * (factor * (shift * part.error).exp() + unseen + mean.missed / mean.bits)).min(1.0)
            };
            Estimate { value: Some(value.min(1.0)), low: (value / factor).min(1.0), high }
        };
        self.ber = estimate(bits, code.frame_bits(), is_scattered, unseen + frozen);
        self.ser = estimate(symbols, code.layout().frame_symbols(), is_scattered, unseen + frozen);
        self.fer = estimate(frames, 1, is_scattered, unseen + frozen);
        if self.methods.plain {
            // Repeats in which every frame failed have no spread.
            let frames = samples.iter().map(|(size, _)| (size * PLAIN_FRAMES) as u64).sum();
            self.fer.low = self.fer.low.min(Estimate::exact(frames, frames).low);
        }
        if mean.planted_bits > 1e-290 {
            let planted = Mean::of(samples, |tally| tally.planted_bits);
            let is_scattered = planted.is_scattered();
            self.planted_ber =
                estimate(planted, code.frame_bits(), is_scattered, unseen_bits / mean.planted_bits);
        }
    }

    /// How far the interval of the bit error rate reaches above the estimate, as a share of it.
    /// It reaches less far below.
    pub fn precision(&self) -> f64 {
        self.ber.value.map_or(f64::INFINITY, |value| self.ber.high / value - 1.0)
    }
}
