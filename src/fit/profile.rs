//! What is known of a code and its decoder before anything has run.

use errfloor_analysis::Unit;
use errfloor_codes::{Code, Iterations, SymbolChannel};
use errfloor_validation::{Channel, Decoding, Post};

use super::cost::{soft_iterations, soft_work};

/// Up to so many iterations, what they leave is likely to matter at some target.
const FEW_ITERATIONS: u32 = 4;
/// A failure of more errors than so many stall patterns is a collapse, as in the calculation.
const COLLAPSE_STALLS: f64 = 4.0;
/// In a small frame, so is one that leaves this share of the errors which the frame has at the top of the waterfall.
const COLLAPSE_SHARE: f64 = 0.15;

/// The sizes by which evidence is read, and its work is reckoned.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    pub is_chain: bool,
    pub frame_bits: f64,
    pub frame_symbols: f64,
    pub symbol_bits: u32,
    pub channel: SymbolChannel,
    /// The frames that count as one trial: one of a block code, and the memory of a chain.
    pub trial_frames: f64,
    /// The frames that the decoder holds.
    pub window_frames: f64,
    /// Whether the decoder has few iterations, or a window that is shorter than the default. A fully soft one leaves small
    /// failures however many it has.
    pub ends_early: bool,
    /// Whether a block code has a single iteration.
    pub is_single_pass: bool,
    /// The most errors that a component corrects.
    pub t: f64,
    /// One more than the least that any does.
    pub fewest_errors: f64,
    /// Whether a component has an odd distance, so that one error more than `t` can be miscorrected.
    pub has_odd_distance: bool,
    /// The errors of the lightest stall pattern, which is the slope of a hard decoder's floor on logarithmic axes.
    pub least_weight: f64,
    /// Whether post-processing may resolve that pattern.
    pub has_post: bool,
    /// Whether the decoder keeps nothing but the words, as iBDD does.
    pub is_stateless: bool,
    /// The work that an inner code adds to each frame.
    pub inner_work: f64,
    /// Whether the decoder reads reliabilities, so that rare events are those of the soft estimator.
    pub is_soft: bool,
    /// Whether it passes soft values on, as Chase-Pyndiah does, or may do so.
    pub is_fully_soft: bool,
    /// Whether its waterfall is taken not to flatten. Such a decoder, given more than two passes, leaves no tree of words. A flatter
    /// curve would come from noise in fewer cells, and those failures are planted as its floor.
    pub keeps_its_slope: bool,
    /// The work that the reliabilities add to each frame.
    pub soft_work: f64,
}

/// A constant that differs between block codes and chains.
#[derive(Clone, Copy, Debug)]
pub struct ByLayout<T> {
    pub block: T,
    pub chain: T,
}

impl<T> ByLayout<T> {
    pub fn of(self, profile: &Profile) -> T {
        if profile.is_chain { self.chain } else { self.block }
    }
}

impl Profile {
    /// `decoding` is resolved.
    pub fn new(code: &Code, decoding: &Decoding, channel: Channel) -> Self {
        let layout = code.layout();
        let components = code.components();
        let [first, last] = [0, components.len() - 1].map(|index| components[index].t() as f64 + 1.0);
        let window_frames = decoding.span(code).held;
        let usual = Decoding::default().resolve(code);
        let has_short_window = usual.is_ok_and(|usual| window_frames < usual.span(code).held);
        let has_few_iterations = matches!(decoding.iterations, Iterations::Limited(..=FEW_ITERATIONS));
        let properties = decoding.decoder.properties();
        let is_fully_soft = decoding.chase_bits.is_some() || (properties.needs_llrs && properties.is_opaque);
        Self {
            is_chain: layout.is_chain(),
            frame_bits: code.frame_bits() as f64,
            frame_symbols: layout.frame_symbols() as f64,
            symbol_bits: code.symbol_bits(),
            channel: channel.into(),
            trial_frames: layout.memory().max(1) as f64,
            window_frames: window_frames as f64,
            ends_early: has_short_window || has_few_iterations || is_fully_soft,
            is_single_pass: !layout.is_chain() && decoding.iterations == Iterations::Limited(1),
            t: components.iter().map(|component| component.t()).max().unwrap_or(1) as f64,
            fewest_errors: components.iter().map(|component| component.t() + 1).min().unwrap_or(2) as f64,
            has_odd_distance: components.iter().any(|component| component.d() % 2 == 1),
            least_weight: if layout.sites().has_sides() { first * last } else { first * (first + 1.0) / 2.0 },
            has_post: decoding.post != Post::None,
            is_stateless: properties.is_ibdd,
            inner_work: 0.0,
            is_soft: properties.needs_llrs,
            is_fully_soft,
            keeps_its_slope: is_fully_soft && soft_iterations(decoding) > 2,
            soft_work: soft_work(code, decoding),
        }
    }

    /// The wrong symbols in a frame.
    pub fn errors(&self, p: f64) -> f64 {
        self.channel.symbol_p(self.symbol_bits, p) * self.frame_symbols
    }

    /// About the slope of the floor on logarithmic axes. A soft decoder fails only if the errors of a pattern are strong, and
    /// an amplitude of −0.4 is as likely as two errors.
    pub fn floor_slope(&self) -> f64 {
        self.least_weight * if self.is_soft { 2.0 } else { 1.0 }
    }

    /// The bits or the frames in a frame.
    pub fn per_frame(&self, unit: Unit) -> f64 {
        unit.choose(self.frame_bits, 1.0)
    }

    /// Whether failures of so many wrong bits were nearly decoded, if the waterfall begins at `top_p`. One that is
    /// smaller than any stall pattern surely was.
    pub fn are_leftovers(&self, bits: f64, top_p: f64) -> bool {
        let symbols =
            bits / (f64::from(self.symbol_bits) * self.channel.wrong_share(self.symbol_bits, top_p));
        let received = self.errors(top_p) * self.trial_frames;
        symbols < (COLLAPSE_SHARE * received).clamp(self.least_weight, COLLAPSE_STALLS * self.least_weight)
    }

    /// About the change of `z` for a unit of `ln p`: the mean number of errors that decide a failure, over its
    /// standard deviation.
    pub fn steepness(&self, p: f64) -> f64 {
        /// The trials whose errors do.
        const DECIDING_TRIALS: ByLayout<f64> = ByLayout { block: 1.0, chain: 4.0 };
        (0.7 * DECIDING_TRIALS.of(self) * self.trial_frames * self.errors(p)).sqrt().max(2.0)
    }
}
