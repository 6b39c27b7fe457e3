//! Finds the weight of `ibdd-sr` as Sheikh, Graell i Amat and Liva do: the one that reaches a bit error rate
//! of 1e-4 at the lowest Eb/N0.
//!
//! That weight is also the one with the fewest errors at its own threshold. So the search finds the threshold
//! of one weight, compares weights there on the same frames, and does both again around the best. The first
//! round has nine weights and the second seven, 7% apart. Together they reach log-likelihood ratios from about 3 to 31.

use errfloor_codes::Code;

use super::plain::{Goal, Simulation};
use crate::channel::Channel;
use crate::decoder::Fitted;
use crate::decoder::settings::{Decoding, WeightUnit};
use crate::error::Error;

const TARGET_BER: f64 = 1e-4;
/// A log-likelihood ratio that leaves a floor well below the target.
const FIRST_WEIGHT: f64 = 10.0;
/// Fixed, so that every run and shard of a task finds the same weight.
const SEED: u64 = u64::from_be_bytes(*b"weighing");
/// At the target, about one frame in a hundred fails in the waterfall.
const LEAST_FRAMES: u64 = 2048;
const LEAST_BITS: u64 = 1 << 24;
const MAX_FRAME_BITS: u64 = 1 << 21;

struct WeightSearch<'a> {
    code: &'a Code,
    decoding: &'a Decoding,
    channel: Channel,
    threads: Option<usize>,
}

impl WeightSearch<'_> {
    fn simulation(&self, llr: f64, p: f64) -> Result<Simulation, Error> {
        let decoding = Decoding {
            weights: Some(vec![llr]),
            weight_unit: Some(WeightUnit::Llr),
            ..self.decoding.clone()
        };
        let simulation = Simulation::new(self.code, &decoding, self.channel, p, SEED)?;
        match self.threads {
            Some(threads) => simulation.threads(threads),
            None => Ok(simulation),
        }
    }

    fn ber(&self, llr: f64, p: f64, frames: u64) -> Result<f64, Error> {
        let counts = self.simulation(llr, p)?.run(Goal::default().frames(frames))?;
        Ok(counts.bit_errors() as f64 / (frames * self.code.frame_bits()) as f64)
    }

    /// The `p` at which a weight reaches the target, by bisection.
    fn threshold(
        &self,
        llr: f64,
        [mut low, mut high]: [f64; 2],
        steps: usize,
        frames: u64,
    ) -> Result<f64, Error> {
        for _ in 0..steps {
            let p = (low * high).sqrt();
            // A few frames settle a point far up the waterfall, where frames are slowest.
            let is_above =
                self.ber(llr, p, frames / 16)? > 20.0 * TARGET_BER || self.ber(llr, p, frames)? > TARGET_BER;
            *(if is_above { &mut high } else { &mut low }) = p;
        }
        Ok(high)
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

impl Decoding {
    /// These settings, resolved for a run on this channel, with what the decoder needs fitted and was not given.
    /// `announce` is told before any search, once the settings have been accepted.
    #[doc(hidden)]
    pub fn fitted(
        &self,
        code: &Code,
        channel: Channel,
        threads: Option<usize>,
        announce: impl FnOnce(&'static str),
    ) -> Result<Self, Error> {
        match self.decoder.properties().fitted {
            None => self.resolve(code),
            Some(Fitted::Weight) => {
                // The units are those of the paper.
                let unit = if channel.is_qam() { WeightUnit::Llr } else { WeightUnit::Amplitude };
                let decoding = Self { weight_unit: self.weight_unit.or(Some(unit)), ..self.clone() };
                match self.weights.as_deref() {
                    None | Some([]) => decoding.with_best_weight(code, channel, threads, announce),
                    Some(_) => decoding.resolve(code),
                }
            }
        }
    }

    /// These settings, resolved, with the weight that reaches a bit error rate of 1e-4 at the lowest Eb/N0. The search
    /// simulates about 30,000 frames, and gives the same weight on any number of threads.
    fn with_best_weight(
        &self,
        code: &Code,
        channel: Channel,
        threads: Option<usize>,
        announce: impl FnOnce(&'static str),
    ) -> Result<Self, Error> {
        let search = WeightSearch { code, decoding: self, channel, threads };
        search.simulation(FIRST_WEIGHT, TARGET_BER)?;
        if code.frame_bits() > MAX_FRAME_BITS {
            return Err(Error::TooLarge(format!(
                "a frame of {code} has {} bits, and the search for a weight is limited to {MAX_FRAME_BITS}; \
                 give --sr-weight a value",
                code.frame_bits()
            )));
        }
        announce("Searching for the weight of ibdd-sr; --sr-weight W skips this.");
        let frames = LEAST_FRAMES.max(LEAST_BITS / code.frame_bits());
        let p = search.threshold(FIRST_WEIGHT, [TARGET_BER, 0.4], 10, frames / 8)?;
        let llr = search.best(FIRST_WEIGHT, 4, 3.0, p, frames / 4)?;
        let p = search.threshold(llr, [0.9 * p, (1.2 * p).min(0.45)], 6, frames / 2)?;
        let llr = search.best(llr, 3, 10.0, p, frames)?;
        let scale = match (self.weight_unit, channel.llr_per_amplitude(p)) {
            (Some(WeightUnit::Amplitude), Some(scale)) => scale,
            _ => 1.0,
        };
        Self { weights: Some(vec![(100.0 * llr / scale).round().max(1.0) / 100.0]), ..self.clone() }
            .resolve(code)
    }
}
