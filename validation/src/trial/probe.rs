//! Runs a decoder over the frames of a patch, as a black box.

use errfloor_codes::Code;

use crate::decoder::FrameByFrame;
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::frame::SymbolError;
use crate::frame::patch::{Edge, Patch};
use crate::machine::Implementation;

pub(crate) struct Probe {
    pub decoder: FrameByFrame,
    /// The errors that the last run left.
    pub residual: Vec<Edge>,
    frames: Vec<Vec<SymbolError>>,
}

impl Probe {
    pub fn new(code: &Code, decoding: &Decoding) -> Result<Self, Error> {
        Ok(Self {
            decoder: FrameByFrame::new(code, decoding, Implementation::fast())?,
            residual: Vec::new(),
            frames: Vec::new(),
        })
    }

    /// Decodes after an error-free past, until `outputs` frames have left the window. Gives the first
    /// of them that kept errors.
    pub fn run(&mut self, patch: &Patch, edges: &[Edge], outputs: usize) -> Option<usize> {
        self.run_together(patch, [edges, &[]], outputs)
    }

    /// The same, for errors that are kept in two lists.
    pub fn run_together(&mut self, patch: &Patch, lists: [&[Edge]; 2], outputs: usize) -> Option<usize> {
        self.frames.resize(patch.frames, Vec::new());
        self.frames.iter_mut().for_each(Vec::clear);
        for edges in lists {
            match &mut self.frames[..] {
                [frame] => frame.extend(edges.iter().map(|edge| edge.error())),
                frames => edges.iter().for_each(|edge| frames[usize::from(edge.frame)].push(edge.error())),
            }
        }
        self.residual.clear();
        self.decoder.reset();
        let delay = self.decoder.delay();
        for (step, errors) in self.frames[..outputs + delay].iter().enumerate() {
            let left = self.decoder.step(errors);
            if let Some(frame) = step.checked_sub(delay).filter(|_| !left.is_empty()) {
                patch.extend(frame, left, &mut self.residual);
            }
        }
        self.residual.first().map(|edge| edge.frame.into())
    }
}
