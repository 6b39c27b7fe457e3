//! A decoder for callers that choose the errors themselves, a frame at a time.

use errfloor_codes::{Code, Span};

use super::interface::FrameDecoder;
use super::settings::Decoding;
use crate::error::Error;
use crate::frame::{Backlog, SymbolError};
use crate::machine::Implementation;

/// Gathers frames into the steps of a window. Chosen errors have no LLRs, so the decoder is a hard one.
pub(crate) struct FrameByFrame {
    decoder: Box<dyn FrameDecoder>,
    span: Span,
    cells: u32,
    /// The frames that have come since the window last moved, and their errors.
    waiting_frames: usize,
    waiting: Vec<SymbolError>,
    left: Backlog,
}

impl FrameByFrame {
    /// Checks the decoder against the code.
    pub fn new(code: &Code, decoding: &Decoding, implementation: Implementation) -> Result<Self, Error> {
        if decoding.decoder.properties().needs_llrs {
            return Err(Error::NotApplicable(format!(
                "chosen errors have no reliabilities for {} to use; choose another --decoder",
                decoding.name()
            )));
        }
        let decoding = decoding.resolve(code)?;
        let cells = code.layout().frame_symbols() as u32;
        Ok(Self {
            decoder: decoding.build(code, implementation)?,
            span: decoding.span(code),
            cells,
            waiting_frames: 0,
            waiting: Vec::new(),
            left: Backlog::new(cells),
        })
    }

    /// Takes the errors of the next frame, in any order, and gives those left in the frame that was taken
    /// [`delay`](Self::delay) calls earlier.
    #[inline]
    pub fn step(&mut self, errors: &[SymbolError]) -> &[SymbolError] {
        if self.span.step == 1 {
            return self.decoder.decode(1, errors, None);
        }
        let first_cell = self.waiting_frames as u32 * self.cells;
        self.waiting.extend(errors.iter().map(|error| error.after(first_cell)));
        self.waiting_frames += 1;
        if self.waiting_frames == self.span.step {
            self.left.fill(self.decoder.decode(self.span.step, &self.waiting, None));
            self.waiting_frames = 0;
            self.waiting.clear();
        }
        self.left.next_frame()
    }

    /// The frames that stay in the window: 0 for a block code.
    pub fn delay(&self) -> usize {
        self.span.delay
    }

    /// Forgets the past, as if every earlier frame had arrived without errors.
    pub fn reset(&mut self) {
        self.decoder.reset();
        self.waiting_frames = 0;
        self.waiting.clear();
        self.left.fill(&[]);
    }

    /// The work since the last call.
    #[cfg(test)]
    pub fn take_work(&mut self) -> super::interface::Work {
        self.decoder.take_work()
    }
}
