//! Captures a failing frame, and decodes it again.

use std::collections::{HashSet, VecDeque};

use errfloor_codes::{SentWith, Span};
use serde::{Deserialize, Serialize};

use super::running::{Pace, Trial};
use super::test_bench::TestBench;
use crate::channel::{AsSent, Recorded};
use crate::decoder::Work;
use crate::error::{Error, catch_abort};
use crate::frame::ring::Ring;
use crate::frame::{Backlog, SendingOrder, Shape, SymbolError};
use crate::machine::random::Rng;

/// The errors that went into a decoder, and those that came out.
///
/// Here a cell is the number of symbols of its frame that are sent before it.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct FailingFrame {
    /// The number of the frame in its simulation.
    pub frame: u64,
    /// The channel errors of each frame, in the order of transmission. A chain needs the frames around the failing one.
    pub received: Vec<Vec<SymbolError>>,
    /// Which of those frames fails.
    pub failing: usize,
    /// The errors that decoding left in it.
    pub residual: Vec<SymbolError>,
    /// For a soft decoder, the log-likelihood ratio in favour of each received bit, in the order of transmission.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub llrs: Vec<f64>,
}

impl TestBench {
    /// Runs a trial from the start of this random stream to the frame that is sent after `earlier` others. It keeps as
    /// few of those as give the same outcome, and calls the frame `number`.
    pub fn capture(&self, stream: &Rng, earlier: u64, number: u64) -> Result<FailingFrame, Error> {
        let mut kept = 2 * self.span.delay + 1;
        loop {
            let captured = catch_abort(|| self.capture_with(kept, stream.clone(), earlier, number))?;
            if captured.failing as u64 == earlier || self.replay(&captured)?.0 == captured.residual {
                return Ok(captured);
            }
            kept *= 2;
        }
    }

    /// The same with about the last `kept` frames.
    fn capture_with(
        &self,
        kept: usize,
        mut rng: Rng,
        earlier: u64,
        number: u64,
    ) -> Result<FailingFrame, Error> {
        let Span { step, .. } = self.span;
        let pace = self.pace(1);
        // To ask for a ratio may change others, so none is read until the decoder is done.
        let llr_frames = if pace.gives_llrs { pace.llr_frames().max(kept + step) } else { 0 };
        let mut trial = self.trial_on(self.channel(llr_frames), pace)?;
        trial.restart(&mut rng);

        let order = SendingOrder::new(&self.code);
        let mut frames = Backlog::new(self.code.layout().frame_symbols() as u32);
        let mut received = VecDeque::new();
        let mut residual = Vec::new();
        let mut dropped = 0;
        for rank in 0..=trial.delay() + earlier {
            residual = trial.step(&mut rng).to_vec();
            // Frames come and go a whole step of the window at a time, so a replay iterates after the same ones.
            if rank % step as u64 == 0 {
                frames.fill(trial.received());
                received.extend((0..step).map(|_| frames.next_frame().to_vec()));
            }
            if received.len() >= kept + step {
                dropped += received.drain(..step).len();
            }
        }
        Ok(FailingFrame {
            frame: number,
            failing: earlier as usize - dropped,
            residual: self.residual_as_sent(&order, residual),
            llrs: if pace.gives_llrs {
                self.llrs_as_sent(&order, &mut trial, received.len())
            } else {
                Vec::new()
            },
            received: received.into_iter().map(|errors| order.sorted_as_sent(errors)).collect(),
        })
    }

    /// Decodes captured errors with this bench's decoder, and gives the errors left and the work.
    /// A chain is taken to be free of errors before and after them.
    pub fn replay(&self, captured: &FailingFrame) -> Result<(Vec<SymbolError>, Work), Error> {
        if captured.failing >= captured.received.len() {
            return Err(self.misfit());
        }
        let mut trial = self.trial_of(&captured.received, &captured.llrs)?;
        let unused = &mut Rng::new(&[]);
        let residual = catch_abort(|| {
            trial.restart(unused);
            for _ in 0..trial.delay() + captured.failing as u64 {
                trial.step(unused);
            }
            Ok(trial.step(unused).to_vec())
        })?;
        Ok((self.residual_as_sent(&SendingOrder::new(&self.code), residual), trial.take_work()))
    }

    /// The shape of the errors in one frame, given in the order of transmission.
    pub fn shape(&self, errors: &[SymbolError]) -> Shape {
        let order = SendingOrder::new(&self.code);
        Ring::new(self.code.layout(), 1).shape(errors.iter().map(|error| (0, order.cell(error.cell))))
    }

    /// A trial whose channel gives these errors and ratios, in the order of transmission, and then no more errors.
    pub(super) fn trial_of(&self, received: &[Vec<SymbolError>], llrs: &[f64]) -> Result<Trial, Error> {
        self.check(received)?;
        let channel = AsSent::new(&self.code, self.recording(received, llrs)?);
        self.trial_on(Box::new(channel), Pace { length: Some(received.len() as u64), ..self.pace(1) })
    }

    fn recording(&self, received: &[Vec<SymbolError>], llrs: &[f64]) -> Result<Recorded, Error> {
        let recorded = Recorded::new(&self.code, received.to_vec());
        if !self.properties.needs_llrs {
            return Ok(recorded);
        }
        let scale = self.channel(1).llrs().map(|llrs| llrs.per_amplitude());
        scale.and_then(|scale| recorded.with_llrs(llrs, scale)).ok_or_else(|| {
            Error::NotApplicable(
                "this decoder needs the channel's reliabilities, and here there are only hard errors; \
                 use another decoder, or a frame that a soft decoder has saved"
                    .to_owned(),
            )
        })
    }

    fn residual_as_sent(&self, order: &SendingOrder, mut errors: Vec<SymbolError>) -> Vec<SymbolError> {
        errors.iter_mut().for_each(|error| error.cell = order.place(error.cell));
        // Saved failures of the other codes list what is left in the decoder's order, and a replay must match them.
        if self.code.layout().sent_with() == SentWith::Earlier {
            errors.sort_unstable();
        }
        errors
    }

    /// The ratios of the latest frames, oldest first.
    fn llrs_as_sent(&self, order: &SendingOrder, trial: &mut Trial, frames: usize) -> Vec<f64> {
        let Some(mut llrs) = trial.llrs() else { return Vec::new() };
        (0..frames).rev().flat_map(|age| order.llrs_as_sent(&mut llrs, age)).collect()
    }

    fn check(&self, received: &[Vec<SymbolError>]) -> Result<(), Error> {
        let cells = self.code.layout().frame_symbols();
        let values = 1..1_u32 << self.code.symbol_bits();
        let fits = |errors: &Vec<SymbolError>| {
            let mut seen = HashSet::new();
            errors.iter().all(|error| {
                u64::from(error.cell) < cells
                    && values.contains(&error.value.into())
                    && seen.insert(error.cell)
            })
        };
        if received.iter().all(fits) { Ok(()) } else { Err(self.misfit()) }
    }

    fn misfit(&self) -> Error {
        let cells = self.code.layout().frame_symbols();
        Error::Invalid(format!(
            "the saved errors do not fit {}: each needs a cell of its own below {cells} and a value from 1 to {}, \
             and `failing` must point at one of the frames",
            self.code,
            (1_u32 << self.code.symbol_bits()) - 1
        ))
    }
}
