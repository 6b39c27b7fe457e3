//! Finds the weight of `ibdd-sr` as Sheikh, Graell i Amat and Liva do: the one that reaches a bit error rate
//! of 1e-4 at the lowest Eb/N0.
//!
//! That weight is also the one with the fewest errors at its own threshold. So the search finds the threshold
//! of one weight, compares weights there on the same frames, and does both again around the best. The first
//! round has nine weights and the second seven, 7% apart. Together they reach log-likelihood ratios from about 3 to 31.

use errfloor_codes::Code;

use super::bench::{Bench, least_p};
use crate::decoder::settings::{Decoding, WeightUnit};
use crate::error::Error;

const TARGET_BER: f64 = 1e-4;
/// A log-likelihood ratio that leaves a floor well below the target.
const FIRST_WEIGHT: f64 = 10.0;
const SEED: u64 = u64::from_be_bytes(*b"weighing");
/// At the target, about one frame in a hundred fails in the waterfall.
const LEAST_FRAMES: u64 = 2048;
const LEAST_BITS: u64 = 1 << 24;

struct WeightSearch<'a> {
    bench: Bench<'a>,
    decoding: &'a Decoding,
}

impl WeightSearch<'_> {
    fn with_weight(&self, llr: f64) -> Decoding {
        Decoding { weights: Some(vec![llr]), weight_unit: Some(WeightUnit::Llr), ..self.decoding.clone() }
    }

    fn ber(&self, llr: f64, p: f64, frames: u64) -> Result<f64, Error> {
        let counts = self.bench.run(&self.with_weight(llr), p, frames, SEED)?;
        Ok(counts.bit_errors() as f64 / (frames * self.bench.code.frame_bits()) as f64)
    }

    /// The `p` at which a weight reaches the target.
    fn threshold(&self, llr: f64, range: [f64; 2], steps: usize, frames: u64) -> Result<f64, Error> {
        // A few frames settle a point far up the waterfall, where frames are slowest.
        least_p(range, steps, |p| {
            Ok(self.ber(llr, p, frames / 16)? > 20.0 * TARGET_BER || self.ber(llr, p, frames)? > TARGET_BER)
        })
    }

    /// The best of the weights that lie up to `reach` steps from `centre`, with `per_octave` steps to a doubling.
    fn best(&self, centre: f64, reach: i32, per_octave: f64, p: f64, frames: u64) -> Result<f64, Error> {
        let mut best = (f64::INFINITY, centre);
        for step in -reach..=reach {
            let llr = centre * (f64::from(step) / per_octave).exp2();
            let ber = self.ber(llr, p, frames)?;
            best = if ber < best.0 { (ber, llr) } else { best };
        }
        Ok(best.1)
    }
}

fn trial_frames(code: &Code) -> u64 {
    LEAST_FRAMES.max(LEAST_BITS / code.frame_bits())
}

/// About the frames of the whole search.
pub(super) fn all_frames(code: &Code) -> u64 {
    const TRIALS: u64 = 14;
    TRIALS * trial_frames(code)
}

/// Settings with a weight and its unit.
pub(super) fn fit(
    bench: Bench,
    given: Decoding,
    announce: impl FnOnce(&'static str),
) -> Result<Decoding, Error> {
    // The units are those of the paper.
    let unit = if bench.channel.is_qam() { WeightUnit::Llr } else { WeightUnit::Amplitude };
    let decoding = Decoding { weight_unit: given.weight_unit.or(Some(unit)), ..given };
    if decoding.weights.as_ref().is_some_and(|weights| !weights.is_empty()) {
        return Ok(decoding);
    }
    let search = WeightSearch { bench, decoding: &decoding };
    bench.check(&search.with_weight(FIRST_WEIGHT), "a weight", "--sr-weight")?;
    announce("Searching for the weight of ibdd-sr; --sr-weight W skips this.");
    let frames = trial_frames(bench.code);
    let p = search.threshold(FIRST_WEIGHT, [TARGET_BER, 0.4], 10, frames / 8)?;
    let llr = search.best(FIRST_WEIGHT, 4, 3.0, p, frames / 4)?;
    let p = search.threshold(llr, [0.9 * p, (1.2 * p).min(0.45)], 6, frames / 2)?;
    let llr = search.best(llr, 3, 10.0, p, frames)?;
    let scale = match (decoding.weight_unit, bench.channel.llr_per_amplitude(p)) {
        (Some(WeightUnit::Amplitude), Some(scale)) => scale,
        _ => 1.0,
    };
    Ok(Decoding { weights: Some(vec![(100.0 * llr / scale).round().max(1.0) / 100.0]), ..decoding })
}
