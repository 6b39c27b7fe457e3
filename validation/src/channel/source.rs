//! What a channel is to the rest of the crate.

use std::ops::Range;

use crate::frame::{Llrs, SymbolError};
use crate::machine::random::Rng;

/// How far a channel's past reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Memory {
    /// The frames after a reset that are not yet typical, as while an interleaver fills. They are thrown away.
    pub lead_in: u32,
    /// The most frames in a row whose errors depend on each other. Failures among them count as one sample.
    pub correlated: u32,
}

impl Memory {
    /// Every frame is independent of the others.
    pub const NONE: Self = Self { lead_in: 0, correlated: 1 };
}

/// A channel at one noise level, for one thread. What it gives depends only on the random numbers since its last reset.
pub(crate) trait Source: Send {
    /// Appends the errors of the next frames, of which there is at least one, frame after frame. The cells of frame
    /// `f` of the range are numbered from `f` times the cells of a frame on.
    fn draw(&mut self, rng: &mut Rng, frames: Range<u32>, errors: &mut Vec<SymbolError>);

    /// The ratios of the latest frames, if it has any. It keeps as many frames as it was opened for, and asking
    /// changes no later error.
    fn llrs(&mut self) -> Option<&mut dyn Llrs> {
        None
    }

    /// Forgets the past, and draws any state that it starts from.
    fn reset(&mut self, _: &mut Rng) {}

    fn memory(&self) -> Memory {
        Memory::NONE
    }
}
