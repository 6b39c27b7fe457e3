//! What a decoder is to the rest of the crate: errors and LLRs go in, and errors come out.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use crate::frame::{Llrs, SymbolError};

/// What a decoder has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Work {
    /// Component decodings of words that held errors. The fast path skips words that have not changed.
    pub decodings: u64,
    /// Component decodings that gave a wrong word, whether or not the decoder then took it.
    pub miscorrections: u64,
    /// Frames that needed post-processing.
    pub post_processed: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.decodings += other.decodings;
        self.miscorrections += other.miscorrections;
        self.post_processed += other.post_processed;
    }
}

/// A decoder as a black box, for one thread. What it leaves depends only on the frames since its last reset, and not on
/// how they were batched or their errors ordered.
pub(crate) trait FrameDecoder: Send {
    /// Takes the channel errors of the next `frames`, and gives the errors left in as many. Both lists run frame after
    /// frame, with their cells numbered through.
    ///
    /// The frames are whole steps of the window: one, or up to the decoder's `batch`. Each step gives out
    /// the frames from the one that lies the window's delay before its newest. A block code has steps of one frame, and
    /// no delay.
    ///
    /// If the decoder needs `llrs`, they reach every frame that is in the window at any of these steps.
    fn decode(
        &mut self,
        frames: usize,
        errors: &[SymbolError],
        llrs: Option<&mut dyn Llrs>,
    ) -> &[SymbolError];

    /// Forgets the past, as if every earlier frame had arrived without errors.
    fn reset(&mut self);

    /// The work since the last call.
    fn take_work(&mut self) -> Work;
}
