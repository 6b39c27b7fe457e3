//! The work of a simulation, in about the seconds of one core. It is reckoned from counts, so that no decision
//! depends on the clock.

use errfloor_codes::{Code, Iterations, Position};
use errfloor_validation::Decoding;

use super::profile::{ByLayout, Profile};

/// The work of a frame, and of a channel error in it.
const FRAME_WORK: f64 = 3e-7;
const ERROR_WORK: f64 = 9e-9;
/// The work of a decoding for each `t²`: in closed form, by Berlekamp-Massey, and in a symbol code.
const CLOSED_FORM_WORK: f64 = 3.5e-9;
const BERLEKAMP_MASSEY_WORK: f64 = 5.5e-9;
const SYMBOL_DECODING_WORK: f64 = 3e-8;
/// The highest `t` that has a closed form.
const CLOSED_FORM_T: f64 = 3.0;

/// The work of a channel error in a rare-event run, whose frames are on the edge of failing and are sampled as well as
/// decoded.
struct RareError {
    work: f64,
    /// Beyond this `t` it grows in proportion.
    t: f64,
}

const BINARY_RARE_ERROR: ByLayout<RareError> =
    ByLayout { block: RareError { work: 2e-8, t: 3.0 }, chain: RareError { work: 1.5e-8, t: 3.0 } };
const SYMBOL_RARE_ERROR: RareError = RareError { work: 1.15e-7, t: 2.0 };
/// The factor by which a decoder with a state of its own is slower there than iBDD.
const STATEFUL_FACTOR: f64 = 1.5;
/// The same for post-processing, which runs on nearly every frame there.
const POST_PROCESSING_FACTOR: f64 = 1.8;
/// A frame of such a run costs as much as so many more errors.
const RARE_FRAME_ERRORS: f64 = 30.0;

/// The work of drawing and reading the ratio of a bit, and of copying and scanning it in a rare-event run.
const SOFT_BIT_WORK: f64 = 7e-10;
const SAMPLED_BIT_WORK: f64 = 3e-10;
/// A user's soft decoder is taken to cost this much a bit, as Chase-Pyndiah about does.
const OWN_SOFT_BIT_WORK: f64 = 6e-9;
/// The work of a bit in a Chase decoding, and of a test pattern for each `t` from 1 on, in proportion to the last beyond.
const CHASE_BIT_WORK: f64 = 4e-10;
const PATTERN_WORKS: [f64; 4] = [1.6e-9, 2.6e-9, 6e-9, 2e-8];
/// The work of the search for the block of a failure, for each bit of a word.
const SEARCH_WORK: f64 = 1.5e-7;

/// The iterations before the plain ones.
pub(super) fn soft_iterations(decoding: &Decoding) -> u32 {
    match decoding.iterations {
        Iterations::Limited(count) => count.saturating_sub(decoding.plain_iterations.unwrap_or(0)),
        Iterations::Unlimited => u32::MAX,
    }
}

/// The work that reliabilities add to a frame. `decoding` is resolved.
pub(super) fn soft_work(code: &Code, decoding: &Decoding) -> f64 {
    let bits = code.frame_bits() as f64;
    let properties = decoding.decoder.properties();
    let Some(chase_bits) = decoding.chase_bits else {
        return match (properties.needs_llrs, properties.is_opaque) {
            (true, true) => OWN_SOFT_BIT_WORK * bits,
            (true, false) if decoding.erase_below.is_some() => SOFT_BIT_WORK * bits,
            _ => 0.0,
        };
    };
    let most_flips = decoding.chase_weight.unwrap_or(chase_bits);
    let patterns =
        (0..1_u32 << chase_bits).filter(|pattern| pattern.count_ones() <= most_flips).count() as f64;
    let position_work = |position: &Position| {
        let t = position.component.t();
        let known = t.clamp(1, PATTERN_WORKS.len());
        let pattern_work = PATTERN_WORKS[known - 1] * (t as f64 / known as f64).powi(2);
        position.words as f64 * (CHASE_BIT_WORK * position.component.n() as f64 + patterns * pattern_work)
    };
    let passes = f64::from(soft_iterations(decoding));
    SOFT_BIT_WORK * bits + passes * code.layout().positions().iter().map(position_work).sum::<f64>()
}

impl Profile {
    /// The work that a code gets by default: what a user of two cores is asked to wait for, with a margin for the
    /// experiment that is under way when it runs out.
    pub fn default_work(&self) -> f64 {
        /// Two cores do about this much in a second.
        const PACE: f64 = 1.6;
        let is_slow = !self.ends_early && (self.is_chain || self.t > 2.0);
        let seconds = match (self.is_single_pass, is_slow) {
            _ if self.is_fully_soft => ByLayout { block: 120.0, chain: 300.0 }.of(self),
            _ if self.is_soft => 60.0,
            (true, _) => 10.0,
            (false, false) => 30.0,
            (false, true) => 60.0,
        };
        PACE * seconds * if self.inner_work > 0.0 { 1.5 } else { 1.0 }
    }

    /// About the work of the first points, if the waterfall lies near `p`. There each error takes about one decoding.
    pub fn least_work(&self, p: f64) -> f64 {
        const TRIALS: ByLayout<f64> = ByLayout { block: 1e3, chain: 3e4 };
        let frames = TRIALS.of(self) * self.trial_frames;
        self.plain_work(p, frames as u64, (frames * self.errors(p)) as u64)
    }

    pub fn plain_work(&self, p: f64, frames: u64, decodings: u64) -> f64 {
        let solver = match self.symbol_bits {
            2.. => SYMBOL_DECODING_WORK,
            _ if self.t > CLOSED_FORM_T => BERLEKAMP_MASSEY_WORK,
            _ => CLOSED_FORM_WORK,
        };
        let decoding = solver * self.t.powi(2);
        let errors = if self.is_fully_soft { 0.0 } else { self.errors(p) };
        frames as f64 * (FRAME_WORK + self.inner_work + self.soft_work + ERROR_WORK * errors)
            + decodings as f64 * decoding
    }

    /// The work of what a rare-event run near `p` counts its own cost in: a channel error, or with a soft decoder a bit.
    pub fn rare_unit_work(&self, p: f64) -> f64 {
        if self.is_soft { self.rare_frame_work(p) / self.frame_bits } else { self.rare_error_work() }
    }

    /// The same with a hard decoder.
    pub fn rare_error_work(&self) -> f64 {
        let RareError { work, t } =
            if self.symbol_bits > 1 { SYMBOL_RARE_ERROR } else { BINARY_RARE_ERROR.of(self) };
        let factors = [
            (self.t > t, self.t / t),
            (self.symbol_bits == 1 && self.t > CLOSED_FORM_T, BERLEKAMP_MASSEY_WORK / CLOSED_FORM_WORK),
            (!self.is_stateless, STATEFUL_FACTOR),
            (self.has_post, POST_PROCESSING_FACTOR),
        ];
        factors.into_iter().filter(|(applies, _)| *applies).fold(work, |work, (_, factor)| work * factor)
    }

    /// The work of a frame of a rare-event run.
    pub fn rare_frame_work(&self, p: f64) -> f64 {
        let hard = self.rare_error_work() * (RARE_FRAME_ERRORS + self.errors(p));
        if !self.is_soft {
            return hard;
        }
        let search = SEARCH_WORK * self.frame_bits.sqrt() / self.window_frames;
        self.soft_work
            + SAMPLED_BIT_WORK * self.frame_bits
            + search
            + if self.is_fully_soft { 0.0 } else { hard }
    }
}
