//! Runs a soft decoder over chosen amplitudes, as a black box.

use errfloor_codes::{Code, Span};

use crate::decoder::FrameDecoder;
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::frame::{Backlog, CERTAIN, Llrs, SymbolError};
use crate::machine::Implementation;
use crate::machine::isa::Isa;
use crate::machine::lanes::{LANES, ones, select};

/// The amplitudes of the latest frames, each in favour of what was sent. The receiver knows all earlier ones.
struct Given<'a> {
    /// Oldest first.
    frames: &'a [&'a [f32]],
    per_amplitude: f64,
}

impl Given<'_> {
    fn frame(&self, age: usize) -> Option<&[f32]> {
        self.frames.len().checked_sub(age + 1).map(|index| self.frames[index])
    }
}

impl Llrs for Given<'_> {
    fn llr(&mut self, age: usize, bit: u32) -> f64 {
        self.frame(age).map_or(CERTAIN, |frame| self.per_amplitude * f64::from(frame[bit as usize].abs()))
    }

    fn amplitudes<'a>(&'a mut self, age: usize, room: &'a mut [f32]) -> &'a [f32] {
        self.frame(age).unwrap_or_else(|| {
            room.fill(f32::INFINITY);
            room
        })
    }

    fn per_amplitude(&mut self) -> f64 {
        self.per_amplitude
    }
}

/// A decoder of a binary code whose ratios are those of one channel, whatever amplitudes it is given.
pub(crate) struct SoftProbe {
    decoder: Box<dyn FrameDecoder>,
    span: Span,
    cells: u32,
    per_amplitude: f64,
    isa: Isa,
    received: Vec<SymbolError>,
    left: Backlog,
}

impl SoftProbe {
    /// `decoding` is resolved, and one unit of amplitude stands for the ratio `per_amplitude`.
    pub fn new(code: &Code, decoding: &Decoding, per_amplitude: f64) -> Result<Self, Error> {
        let cells = code.layout().frame_symbols() as u32;
        Ok(Self {
            decoder: decoding.build(code, Implementation::fast())?,
            span: decoding.span(code),
            cells,
            per_amplitude,
            isa: Isa::best(),
            received: Vec::new(),
            left: Backlog::new(cells),
        })
    }

    /// Forgets the past, as if the receiver knew every earlier frame.
    pub fn reset(&mut self) {
        self.decoder.reset();
    }

    /// The frames that come out after a reset and before the first that was sent.
    pub fn delay(&self) -> usize {
        self.span.delay + 1 - self.span.step
    }

    /// Decodes the last `new` of these frames: a batch of a block code, or a step of a chain with at least its window of
    /// the frames before. As many then come out of [`Self::next_frame`].
    pub fn send(&mut self, frames: &[&[f32]], new: usize) {
        self.received.clear();
        let received = &mut self.received;
        self.isa.run(
            #[inline(always)]
            || {
                for (rank, frame) in (0..).zip(&frames[frames.len() - new..]) {
                    let (whole, rest) = frame.as_chunks::<LANES>();
                    let last = std::array::from_fn(|offset| rest.get(offset).copied().unwrap_or(1.0));
                    for (part, amplitudes) in whole.iter().chain([&last]).enumerate() {
                        let cells =
                            ones(select(amplitudes, f32::is_sign_negative)).map(|at| part * LANES + at);
                        for cell in cells {
                            received.push(SymbolError { cell: rank * self.cells + cell as u32, value: 1 });
                        }
                    }
                }
            },
        );
        let llrs = &mut Given { frames, per_amplitude: self.per_amplitude };
        self.left.fill(self.decoder.decode(new, &self.received, Some(llrs)));
    }

    /// The errors left in the next frame that has come out.
    pub fn next_frame(&mut self) -> &[SymbolError] {
        self.left.next_frame()
    }
}
