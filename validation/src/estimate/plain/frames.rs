//! The frames of a simulation one by one, for a test bench.

use super::simulation::Simulation;
use crate::error::Error;
use crate::frame::SymbolError;
use crate::trial::{Reception, SoftFormat};

#[doc(hidden)]
impl Simulation {
    /// Sends so many frames with the noise of the first batch.
    pub fn receive(&self, frames: usize) -> Reception {
        self.bench.receive(self.stream(0), frames)
    }

    /// The format of soft values with so many bits, if the decoder reads any.
    pub fn soft_format(&self, bits: Option<u32>) -> Option<SoftFormat> {
        self.bench.soft_format(bits)
    }

    /// The frames that must follow so many before the last of those has left the window.
    pub fn tail_frames(&self, frames: usize) -> usize {
        self.bench.tail_frames(frames)
    }

    /// The errors that the decoder leaves in each frame, or `None` if `proceed` has said no.
    pub fn decode(
        &self,
        reception: &Reception,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Vec<Vec<SymbolError>>>, Error> {
        self.bench.decode(reception, proceed)
    }
}
