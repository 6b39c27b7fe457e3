//! A run of frames as they arrive, and what a decoder leaves of each.

use errfloor_codes::Span;

use super::test_bench::TestBench;
use crate::decoder::Quantiser;
use crate::error::{Error, catch_abort};
use crate::frame::{CERTAIN, SendingOrder, SymbolError};
use crate::machine::random::Rng;

/// Frames after the channel, in the order of sending. A chain is free of errors before and after them.
#[derive(Clone, Debug, Default)]
pub struct Reception {
    /// The errors of each frame.
    pub errors: Vec<Vec<SymbolError>>,
    /// For a soft decoder, the log-likelihood ratio in favour of each received bit.
    pub llrs: Vec<f64>,
}

/// Soft values as whole numbers in two's complement: `q` stands for the amplitude `(q + ½) · step`, which is positive for a 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SoftFormat {
    /// The bits of a value, sign included.
    pub bits: u32,
    /// The amplitude of one step, where a bit is sent as ±1.
    pub step: f64,
    /// The log-likelihood ratio of one step.
    pub llr_step: f64,
}

impl Reception {
    /// Drops frames, or adds some without errors, so that there are so many.
    pub fn resize(&mut self, frames: usize) {
        self.llrs.resize(self.llrs.len() / self.errors.len().max(1) * frames, CERTAIN);
        self.errors.resize(frames, Vec::new());
    }
}

impl SoftFormat {
    /// Moves a ratio to the middle of its step, and gives the number of that step.
    #[doc(hidden)]
    pub fn round(self, llr: &mut f64) -> i16 {
        let last = f64::from((1 << (self.bits - 1)) - 1);
        let step = (*llr / self.llr_step).floor().clamp(0.0, last);
        *llr = (step + 0.5) * self.llr_step;
        step as i16
    }
}

impl TestBench {
    /// Sends so many frames through the channel.
    pub fn receive(&self, mut rng: Rng, frames: usize) -> Reception {
        let is_soft = self.properties.needs_llrs;
        let order = SendingOrder::new(&self.code);
        let mut channel = self.channel(is_soft.into());
        channel.reset(&mut rng);
        for _ in 0..channel.memory().lead_in {
            channel.draw(&mut rng, 0..1, &mut Vec::new());
        }
        let mut reception = Reception::default();
        for _ in 0..frames {
            let mut errors = Vec::new();
            channel.draw(&mut rng, 0..1, &mut errors);
            reception.errors.push(order.sorted_as_sent(errors));
            if let Some(llrs) = channel.llrs().filter(|_| is_soft) {
                reception.llrs.extend(order.llrs_as_sent(llrs, 0));
            }
        }
        reception
    }

    /// The steps to which `chase` rounds what it receives, if the decoder is soft. Without `bits` they are its finest.
    pub fn soft_format(&self, bits: Option<u32>) -> Option<SoftFormat> {
        let mut channel = self.properties.needs_llrs.then(|| self.channel(1))?;
        let per_amplitude = channel.llrs()?.per_amplitude();
        let (bits, step) = Quantiser::new(bits).format();
        Some(SoftFormat { bits, step, llr_step: step * per_amplitude })
    }

    /// The frames that must follow so many before the last of those has left the window.
    pub fn tail_frames(&self, frames: usize) -> usize {
        let Span { step, delay, .. } = self.span;
        (frames + delay + 1 - step).next_multiple_of(step) - frames
    }

    /// The errors that the decoder leaves in each frame, or `None` if `proceed` has said no.
    pub fn decode(
        &self,
        reception: &Reception,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Vec<Vec<SymbolError>>>, Error> {
        let mut trial = self.trial_of(&reception.errors, &reception.llrs)?;
        let order = SendingOrder::new(&self.code);
        let unused = &mut Rng::new(&[]);
        catch_abort(|| {
            trial.restart(unused);
            let early = trial.delay() as usize;
            let step = |_| proceed().then(|| order.sorted_as_sent(trial.step(unused).to_vec()));
            let outputs: Option<Vec<_>> = (0..early + reception.errors.len()).map(step).collect();
            Ok(outputs.map(|mut outputs| outputs.split_off(early)))
        })
    }
}
