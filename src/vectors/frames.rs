//! Encodes frames, adds their errors, and decodes them.

use std::path::{Path, PathBuf};

use errfloor_codes::Code;
use errfloor_validation::{Encoder, SoftFormat, SymbolError};

use super::files;
use super::options::VectorOptions;
use super::source::{Source, check_tail};
use crate::error::{Error, Result, refuse};
use crate::run::Scenario;

/// Frames for a test bench: the result of `errfloor vectors`. Each list runs frame after frame in the order of sending, with
/// one item for each bit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vectors {
    /// Random encoded frames. A chain starts after frames of zeros.
    pub sent: Vec<u8>,
    /// The channel's hard decisions.
    pub received: Vec<u8>,
    /// What the decoder gives.
    pub decoded: Vec<u8>,
    /// The further frames of a chain, without errors, that push the last of those out of the window.
    pub tail: Vec<u8>,
    /// For a soft decoder, the values that it has read.
    pub soft: Vec<i16>,
    /// What they mean.
    pub soft_format: Option<SoftFormat>,
    /// The files that were written.
    pub files: Vec<PathBuf>,
    pub(super) scenario: Scenario,
    pub(super) seed: u64,
    pub(super) p: Option<f64>,
    /// Where the errors are from.
    pub(super) source: String,
    /// The wrong bits of each frame, before and after decoding.
    pub(super) wrong_bits: Vec<[usize; 2]>,
    /// The replayed frames that kept other errors than when they were saved.
    pub(super) not_as_saved: usize,
}

impl Vectors {
    /// Vectors with the errors of a channel.
    pub fn new(code: &Code, options: &VectorOptions) -> Result<Self> {
        options.out.as_deref().map_or(Ok(()), files::check)?;
        Self::of(Source::channel(code, options)?, options)
    }

    /// Vectors with the errors that `simulate` or `inject` has saved. The file must be of `code`, if that is given.
    pub fn replay(path: impl AsRef<Path>, code: Option<&Code>, options: &VectorOptions) -> Result<Self> {
        options.out.as_deref().map_or(Ok(()), files::check)?;
        Self::of(Source::file(path.as_ref(), code, options)?, options)
    }

    /// Those of a saved file if there is one, and otherwise those of a channel.
    #[doc(hidden)]
    pub fn of_either(code: Option<&Code>, replay: Option<&Path>, options: &VectorOptions) -> Result<Self> {
        match (replay, code) {
            (Some(path), _) => Self::replay(path, code, options),
            (None, Some(code)) => Self::new(code, options),
            (None, None) => refuse!("the code is missing; name one, such as product:ebch-128-113"),
        }
    }

    /// Whether the decoder of a replayed file left other errors than it did when they were saved.
    pub fn disagrees(&self) -> bool {
        self.not_as_saved > 0
    }

    fn of(source: Source, options: &VectorOptions) -> Result<Self> {
        let Source { scenario, simulation, mut reception, p, words, saved_outcomes } = source;
        let frames = reception.errors.len();
        let frame_bits = scenario.code.frame_bits() as usize;
        let tail_frames = simulation.tail_frames(frames);
        check_tail(&scenario.code, tail_frames)?;

        let mut meter = options.monitor.meter("vectors", "frames encoded or decoded");
        let mut done = 0;
        let mut proceed = || {
            meter.count(done, None);
            done += 1;
            !meter.is_cancelled()
        };
        let cancelled = || Error::Cancelled("interrupted before any vector was written".to_owned());
        let encoder = Encoder::new(&scenario.code);
        let mut sent =
            encoder.random(options.seed, frames + tail_frames, &mut proceed)?.ok_or_else(cancelled)?;
        let tail = sent.split_off(frames * frame_bits);
        let received = with_errors(&sent, &reception.errors);
        // The decoder reads the rounded values, so that its output follows from the file.
        let soft_format = simulation.soft_format(scenario.decoding().llr_bits);
        let signed = |format: SoftFormat| {
            let values = reception.llrs.iter_mut().zip(&received);
            values.map(|(llr, &bit)| if bit == 0 { format.round(llr) } else { !format.round(llr) }).collect()
        };
        let soft = soft_format.map(signed).unwrap_or_default();
        let left = simulation.decode(&reception, &mut proceed)?.ok_or_else(cancelled)?;

        let mut vectors = Self {
            decoded: with_errors(&sent, &left),
            wrong_bits: reception
                .errors
                .iter()
                .zip(&left)
                .map(|(before, after)| [before.len(), after.len()])
                .collect(),
            not_as_saved: saved_outcomes.iter().filter(|(frame, errors)| left[*frame] != *errors).count(),
            files: Vec::new(),
            seed: options.seed,
            source: words,
            sent,
            received,
            tail,
            soft,
            soft_format,
            scenario,
            p,
        };
        if let Some(folder) = &options.out {
            vectors.files = files::write(&vectors, folder)?;
        }
        Ok(vectors)
    }
}

/// There is one list of errors for each frame.
fn with_errors(sent: &[u8], errors: &[Vec<SymbolError>]) -> Vec<u8> {
    let mut bits = sent.to_vec();
    for (frame, errors) in bits.chunks_mut(sent.len() / errors.len()).zip(errors) {
        errors.iter().for_each(|error| frame[error.cell as usize] ^= 1);
    }
    bits
}
