//! Decodes chosen errors, so that a formula can be checked against the real decoder.

use errfloor_codes::Code;

use crate::decoder::FrameByFrame;
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::frame::SymbolError;
use crate::machine::Implementation;

/// A decoder of which only the errors that go in and those that come out are seen.
pub struct BlackBox(FrameByFrame);

impl BlackBox {
    /// Checks the decoder against the code.
    pub fn new(code: &Code, decoding: &Decoding) -> Result<Self, Error> {
        Ok(Self(FrameByFrame::new(code, decoding, Implementation::fast())?))
    }

    /// How many errors are left in each of these frames. A chain has no others before or after them.
    pub fn decode<'a>(&'a mut self, frames: &'a [Vec<SymbolError>]) -> impl Iterator<Item = usize> + 'a {
        self.0.reset();
        let delay = self.0.delay();
        let received = frames.iter().map(Vec::as_slice).chain(std::iter::repeat_n(&[][..], delay));
        received.map(|errors| self.0.step(errors).len()).skip(delay)
    }
}
