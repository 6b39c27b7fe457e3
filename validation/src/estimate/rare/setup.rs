//! The stretch of a code that one sample covers.

use std::sync::Arc;

use errfloor_codes::{Code, Component, Iterations, Span};

use super::constants::{FRAME_WORK, MAX_CELLS, SPARSE_ERRORS};
use super::noise::Noise;
use crate::channel::Channel;
use crate::decoder::component::codec::{self, Codec};
use crate::decoder::settings::{Decoding, Post};
use crate::error::Error;
use crate::frame::patch::Patch;

/// A block code's sample is one frame. A chain's is a lead-in, the frames in which a failure is wanted, and
/// enough more to push those out of the window. The patch has room to see a small failure end.
pub(super) struct Setup {
    pub code: Code,
    pub decoding: Decoding,
    pub patch: Patch,
    pub noise: Noise,
    /// The frames of the lead-in. As many clean frames in a row end a cluster.
    pub lead: usize,
    /// The frames after which the decoder's schedule repeats.
    pub step: usize,
    /// The frames that stay in the window.
    pub delay: usize,
    /// Whether the words are rows and columns, so that no three cross each other.
    pub has_sides: bool,
    /// The work of the pilot and of a repeat, as a share of the usual.
    pub budget: f64,
    /// The work for annealing in a repeat of unit size, if the caller has set it.
    pub annealing_work: Option<f64>,
    /// The codec of each position. It proposes errors, and decodes no frame.
    codecs: Vec<Arc<dyn Codec>>,
}

impl Setup {
    pub fn new(code: &Code, decoding: &Decoding, channel: Channel) -> Result<Self, Error> {
        code.check_iterative_alone("--rare").map_err(Error::NotApplicable)?;
        if !channel.is_memoryless() {
            return Err(Error::NotApplicable(format!(
                "--rare needs bits that err independently, and those of {channel} do not; use --channel bpsk, or \
                 leave --rare out to simulate QAM plainly"
            )));
        }
        let decoding = decoding.resolve(code)?;
        let layout = code.layout();
        decoding.check_endless("--rare")?;
        let Span { delay, step, .. } = decoding.span(code);
        let memory = layout.memory();
        // The words of a support lie within three links of each other.
        let support = 3 * memory;
        let lead = support.max(delay / 2);
        let frames = lead + step + support + lead + delay;
        let cells = frames as f64 * layout.frame_symbols() as f64;
        if cells > MAX_CELLS || frames > Patch::MAX_FRAMES {
            return Err(Error::TooLarge(format!(
                "--rare would hold {cells} symbols of {code} in {frames} frames for each sample, and the limits \
                 are {MAX_CELLS} and {}; use a shorter code or window, or `errfloor floor`",
                Patch::MAX_FRAMES
            )));
        }
        Ok(Self {
            code: code.clone(),
            decoding,
            patch: Patch::new(layout, frames),
            noise: Noise::new(0.25, code.symbol_bits(), channel),
            lead,
            step,
            delay,
            has_sides: layout.sites().has_sides(),
            budget: 1.0,
            annealing_work: None,
            codecs: layout.positions().iter().map(|position| codec::of(&position.component)).collect(),
        })
    }

    /// Whether annealing starts late and spares trees. The repeats of a prediction are never saved, so no
    /// [`RARE_VERSION`](super::RARE_VERSION) fixes them.
    pub fn is_for_prediction(&self) -> bool {
        self.annealing_work.is_some()
    }

    pub fn position(&self, word: u32) -> usize {
        self.patch.place(self.patch.site_of(word)).1
    }

    pub fn component(&self, word: u32) -> &Component {
        &self.code.layout().positions()[self.position(word)].component
    }

    pub fn codec(&self, word: u32) -> &dyn Codec {
        &*self.codecs[self.position(word)]
    }

    /// The frames of a sample in which a cluster may start.
    pub fn first_outputs(&self) -> usize {
        self.lead + self.step
    }

    /// The units in some frames.
    pub fn units(&self, frames: usize) -> f64 {
        frames as f64 * f64::from(self.patch.cells()) * self.noise.units_per_symbol()
    }

    /// The units in the shortest sample.
    pub fn sample_units(&self) -> f64 {
        self.units(self.first_outputs() + self.delay)
    }

    /// The work of decoding some frames.
    pub fn work(&self, frames: usize, p: f64) -> f64 {
        p * self.units(frames) + FRAME_WORK * frames as f64
    }

    /// The work of decoding the shortest sample.
    pub fn sample_work(&self, p: f64) -> f64 {
        self.work(self.first_outputs() + self.delay, p)
    }

    pub fn may_miscorrect(&self) -> bool {
        !self.decoding.decoder.properties().is_genie
    }

    /// Whether a pattern that is usually resolved can fail through rare noise around it.
    pub fn noise_can_defeat(&self) -> bool {
        let may_leave_noise = self.decoding.iterations != Iterations::Unlimited || self.delay > 0;
        self.may_miscorrect() || (self.decoding.post != Post::None && may_leave_noise)
    }

    /// Whether `t + 1` errors can already miscorrect.
    pub fn has_odd_distance(&self) -> bool {
        self.code.components().iter().any(|component| component.d() % 2 == 1)
    }

    /// Whether a failure may have many gaps, or gaps that are hard to find.
    pub fn has_slow_gaps(&self) -> bool {
        let is_strong = self.code.components().iter().any(|component| component.t() > 2);
        self.may_miscorrect() && (is_strong || self.noise.is_blind())
    }

    /// The symbols of the longest word.
    pub fn longest(&self) -> f64 {
        self.code.components().iter().map(|component| component.n()).max().unwrap_or(1) as f64
    }

    /// The `p` at which the longest word has [`SPARSE_ERRORS`].
    pub fn sparse_p(&self) -> f64 {
        SPARSE_ERRORS / (self.longest() * self.noise.units_per_symbol())
    }

    /// The fewest errors that defeat bounded-distance decoding in any layout: `t + 2` words that all cross.
    pub fn least_weight(&self) -> f64 {
        let t = self.code.components().iter().map(|component| component.t()).min().unwrap_or(0) as f64;
        (t + 1.0) * (t + 2.0) / 2.0
    }
}
