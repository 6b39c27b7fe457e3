//! A channel with memory and a soft decoder that exist only to try the interfaces. What they do can be worked out by hand.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use errfloor_codes::{Code, Span};

use super::test_bench::TestBench;
use crate::channel::{AsSent, Memory, Source};
use crate::decoder::{FrameDecoder, Properties, Work};
use crate::frame::{Backlog, CERTAIN, Llrs, SymbolError};
use crate::machine::random::Rng;

/// The frames of a spell, which is bad or good as a whole.
pub const SPELL: u32 = 8;
/// The chance that a spell is bad.
pub const BAD: f64 = 0.1;
/// The places that are wrong in each frame of a bad spell.
pub const BURST: Range<u32> = 2..6;
/// The frames after a reset, in which the first place is wrong.
const LEAD_IN: u32 = 3;

/// Bursts in the order of sending. The ratio of a bit is the number of bits that were sent before it.
struct Spells {
    cells: u32,
    sent: u32,
    is_bad: bool,
}

impl Source for Spells {
    fn draw(&mut self, rng: &mut Rng, frames: Range<u32>, errors: &mut Vec<SymbolError>) {
        for frame in frames {
            if self.sent % SPELL == LEAD_IN {
                self.is_bad = rng.uniform() < BAD;
            }
            let places = if self.sent < LEAD_IN {
                0..1
            } else if self.is_bad {
                BURST
            } else {
                0..0
            };
            errors.extend(places.map(|place| SymbolError { cell: frame * self.cells + place, value: 1 }));
            self.sent += 1;
        }
    }

    fn llrs(&mut self) -> Option<&mut dyn Llrs> {
        Some(self)
    }

    fn reset(&mut self, _: &mut Rng) {
        self.sent = 0;
    }

    fn memory(&self) -> Memory {
        Memory { lead_in: LEAD_IN, correlated: SPELL }
    }
}

impl Llrs for Spells {
    fn llr(&mut self, age: usize, bit: u32) -> f64 {
        f64::from(self.sent - LEAD_IN - 1 - age as u32) * f64::from(self.cells) + f64::from(bit)
    }

    fn per_amplitude(&mut self) -> f64 {
        1.0
    }
}

/// Removes the errors whose ratio is below a bound, and looks at a frame only as it leaves the window.
struct Sieve {
    bound: f64,
    span: Span,
    batch: usize,
    cells: u32,
    /// The errors of the frames that have not left, oldest first.
    window: VecDeque<Vec<SymbolError>>,
    left: Vec<SymbolError>,
    /// It counts its calls as decodings, and the frames that it was sure of as post-processed.
    work: Work,
}

impl FrameDecoder for Sieve {
    fn decode(
        &mut self,
        frames: usize,
        errors: &[SymbolError],
        llrs: Option<&mut dyn Llrs>,
    ) -> &[SymbolError] {
        assert!(frames.is_multiple_of(self.span.step) && frames <= self.batch * self.span.step);
        let llrs = llrs.unwrap();
        let mut received = Backlog::new(self.cells);
        received.fill(errors);
        self.window.extend((0..frames).map(|_| received.next_frame().to_vec()));
        self.left.clear();
        self.work.decodings += 1;
        let mut all = vec![0.0; self.cells as usize];
        for frame in 0..frames as u32 {
            let errors = self.window.pop_front().unwrap();
            let age = self.window.len();
            llrs.fill(age, &mut all);
            self.work.post_processed += u64::from(all.iter().all(|&llr| llr == CERTAIN));
            for error in errors {
                assert_eq!(llrs.llr(age, error.cell), all[error.cell as usize]);
                if !llrs.is_below(age, error.cell, self.bound) {
                    self.left.push(error.after(frame * self.cells));
                }
            }
        }
        self.left.sort_unstable();
        &self.left
    }

    fn reset(&mut self) {
        self.window = vec![Vec::new(); self.span.delay + 1 - self.span.step].into();
    }

    fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }
}

impl TestBench {
    /// The same binary code and decoder, on the channel with spells.
    pub fn with_spells(self) -> Self {
        let new_channel = Arc::new(|code: &Code, _, _| -> Box<dyn Source> {
            Box::new(AsSent::new(code, Spells { cells: code.frame_bits() as u32, sent: 0, is_bad: false }))
        });
        Self { new_channel, ..self }
    }

    /// The same binary code and channel, with a decoder that removes the errors whose ratio is below `bound`.
    pub fn with_sieve(self, bound: f64, batch: usize) -> Self {
        let span = self.span;
        let new_decoder = Arc::new(move |code: &Code, _| {
            let cells = code.frame_bits() as u32;
            let sieve = Sieve {
                bound,
                span,
                batch,
                cells,
                window: VecDeque::new(),
                left: Vec::new(),
                work: Work::default(),
            };
            Ok(Box::new(sieve) as Box<dyn FrameDecoder>)
        });
        Self { new_decoder, properties: Properties { needs_llrs: true, batch, ..Properties::HARD }, ..self }
    }
}
