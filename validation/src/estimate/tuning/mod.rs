//! Finds by simulation the settings that a decoder needs and was not given.
//!
//! Every search has a fixed seed and a fixed amount of work, so each run and shard of a task finds the same values.

mod bench;
mod descent;
mod erasures;
mod schedule;
#[cfg(test)]
mod tests;
mod weight;

use errfloor_codes::Code;

use self::bench::Bench;
use crate::channel::Transport;
use crate::decoder::Fitted;
use crate::decoder::settings::Decoding;
use crate::error::Error;

impl Decoding {
    /// What [`Self::fitted`] would cost: about its frames, and resolved settings that decode as slowly as its own.
    #[doc(hidden)]
    pub fn fitting_cost(&self, code: &Code) -> Result<(u64, Self), Error> {
        let Some(complete) = self.with_own_defaults(code).with_stand_ins() else {
            return Ok((0, self.resolve(code)?));
        };
        let resolved = complete.resolve(code)?;
        let frames = match self.decoder.properties().fitted {
            Some(Fitted::Weight) => weight::all_frames(code),
            _ => descent::all_frames(code, &resolved),
        };
        Ok((frames, resolved))
    }

    /// These settings, resolved for a run on this channel, with what the decoder needs fitted and was not given.
    /// `announce` is told before any search, once the settings have been accepted.
    #[doc(hidden)]
    pub fn fitted(
        &self,
        code: &Code,
        transport: impl Into<Transport>,
        threads: Option<usize>,
        announce: impl FnOnce(&'static str),
    ) -> Result<Self, Error> {
        let transport = transport.into();
        let Some(channel) = transport.memoryless_iterative(code) else {
            // Only soft decoders of iterative codes have anything to fit.
            let resolved = self.decoder_for(code).and_then(|_| transport.check_fit(code, self));
            return resolved.and_then(|()| self.resolve(code));
        };
        let bench = Bench { code, channel, threads };
        let decoding = self.with_own_defaults(code);
        match self.decoder.properties().fitted {
            None => decoding,
            Some(Fitted::Weight) => weight::fit(bench, decoding, announce)?,
            Some(Fitted::Schedule) => schedule::fit(bench, decoding, announce)?,
            Some(Fitted::ErasureThreshold) => erasures::fit(bench, decoding, announce)?,
        }
        .resolve(code)
    }
}
