//! Checks a decoder's settings against a code, and fills in their defaults.

use std::fmt;

use errfloor_codes::{Code, Iterations};

use super::algorithm::Fitted;
use super::settings::{Decoder, Decoding, Setting};
use crate::error::Error;

const MAX_WORD_LENGTH: usize = 32_767;
const MAX_WINDOW_SYMBOLS: u64 = 1 << 27;

impl Decoding {
    /// These settings for `code`, checked, with every default that applies filled in.
    /// Two settings define the same decoder exactly if they resolve to the same value.
    pub fn resolve(&self, code: &Code) -> Result<Self, Error> {
        let mut resolved = Self { decoder: self.decoder_for(code)?, ..self.with_own_defaults(code) };
        resolved.settle_own()?;
        let iterations = resolved.iterations;
        let fixed_iterations = self.algorithm(code).properties.fixed_iterations;
        // Settings that are resolved already hold this count, which is not one that the user gave.
        if fixed_iterations == Some(iterations) {
            resolved.iterations = Iterations::default();
        }
        for setting in Setting::all() {
            setting.fill_in(&mut resolved, code)?;
        }
        resolved.iterations = fixed_iterations.unwrap_or(iterations);
        resolved.check_fit(code)?;
        for setting in Setting::all() {
            setting.check(&resolved, code)?;
        }
        resolved.check_size(code)?;
        for setting in Setting::all() {
            setting.canonicalise(&mut resolved, code);
        }
        let span = resolved.span(code);
        if let Some(own) = &mut resolved.own {
            own.resolve(code, span)?;
        }
        Ok(resolved)
    }

    /// The same for settings that a run may yet complete. What it would fit stays unset.
    #[doc(hidden)]
    pub fn resolve_unfitted(&self, code: &Code) -> Result<Self, Error> {
        let given = self.with_own_defaults(code);
        let Some(complete) = given.with_stand_ins() else { return self.resolve(code) };
        let Self { weights, weight_unit, alpha, beta, erase_below, .. } = given;
        Ok(Self { weights, weight_unit, alpha, beta, erase_below, ..complete.resolve(code)? })
    }

    /// These settings with any value for what a run would fit, unless it would fit nothing. They have their own defaults.
    pub(crate) fn with_stand_ins(&self) -> Option<Self> {
        let mut complete = self.clone();
        let ones = || vec![1.0];
        match self.decoder.properties().fitted? {
            // An empty list asks for the search too.
            Fitted::Weight if self.weights.as_ref().is_none_or(Vec::is_empty) => {
                complete.weights = Some(ones())
            }
            Fitted::Schedule if self.lacks_chase_schedule() => {
                complete.alpha.get_or_insert_with(ones);
                complete.beta.get_or_insert_with(ones);
            }
            Fitted::ErasureThreshold if self.erase_below.is_none() => complete.erase_below = Some(0.0),
            Fitted::Weight | Fitted::Schedule | Fitted::ErasureThreshold => return None,
        }
        Some(complete)
    }

    /// These settings, unchecked, with the defaults that are the decoder's own.
    pub(crate) fn with_own_defaults(&self, code: &Code) -> Self {
        let mut decoding = self.clone();
        (self.decoder.algorithm().defaults)(&mut decoding, code);
        decoding.fill_in_inner(code);
        decoding.leaves_iterations.0 = false;
        decoding
    }

    /// The frames that are sent from the start of a frame until the decoder gives it out. It may be too large to build.
    #[doc(hidden)]
    pub fn window_frames(&self, code: &Code) -> Result<usize, Error> {
        let Self { window, step, .. } = self.with_own_defaults(code);
        Ok(code.layout().window(window, step)?.delay + 1)
    }

    /// Keeps a user's decoder exactly if it is the one that is chosen.
    fn settle_own(&mut self) -> Result<(), Error> {
        if self.decoder.is_built_in() {
            self.own = None;
        } else if self.own.is_none() {
            return Err(Error::Invalid(format!(
                "--decoder {} is no decoder; pass yours itself, or one of {}",
                self.decoder,
                Decoder::NAMES.join(", ")
            )));
        }
        Ok(())
    }

    fn check_fit(&self, code: &Code) -> Result<(), Error> {
        match self.decoder.algorithm().requires.iter().find(|condition| !(condition.holds)(self, code)) {
            Some(unmet) => Err(Error::NotApplicable(format!("--decoder {} {}", self.name(), unmet.text))),
            None => self.check_post(code),
        }
    }

    fn check_size(&self, code: &Code) -> Result<(), Error> {
        code.layout().window(self.window, self.step)?;
        Oversize::of(code, self).map_or(Ok(()), |cause| {
            Err(Error::TooLarge(format!("{cause}. Use a shorter code or window, or `errfloor predict`")))
        })
    }
}

/// A decoder that is too large to build. It displays as the cause alone, for callers that have advice of their own.
#[derive(Clone, Debug)]
pub struct Oversize {
    code: String,
    symbols: u64,
}

impl fmt::Display for Oversize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { code, symbols } = self;
        write!(
            f,
            "the decoder of {code} would hold {symbols} symbols; the limit is {MAX_WINDOW_SYMBOLS}, in words of at most \
             {MAX_WORD_LENGTH}"
        )
    }
}

impl Oversize {
    /// `None` if the decoder is within the limits, or its window is not valid.
    pub fn of(code: &Code, decoding: &Decoding) -> Option<Self> {
        let held = code.layout().window(decoding.window, decoding.step).ok()?.held;
        let symbols = code.layout().frame_symbols() * held as u64;
        let has_long_words = code.single().is_none()
            && code.components().iter().any(|component| component.n() > MAX_WORD_LENGTH);
        (symbols > MAX_WINDOW_SYMBOLS || has_long_words).then(|| Self { code: code.to_string(), symbols })
    }
}
