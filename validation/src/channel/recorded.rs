//! Saved frames, played again as a channel.

use std::ops::Range;

use errfloor_codes::Code;

use super::source::Source;
use crate::frame::{Llrs, SymbolError};
use crate::machine::random::Rng;

/// It must not be asked for more frames than it has.
pub(crate) struct Recorded {
    frames: Vec<Vec<SymbolError>>,
    /// The ratios of all bits, frame after frame, or none.
    llrs: Vec<f64>,
    llr_per_amplitude: f64,
    cells: u32,
    frame_bits: usize,
    played: usize,
}

impl Recorded {
    /// Hard decisions alone.
    pub fn new(code: &Code, frames: Vec<Vec<SymbolError>>) -> Self {
        Self {
            frames,
            llrs: Vec::new(),
            llr_per_amplitude: 0.0,
            cells: code.layout().frame_symbols() as u32,
            frame_bits: code.frame_bits() as usize,
            played: 0,
        }
    }

    /// The same with their ratios, if those are complete.
    pub fn with_llrs(self, llrs: &[f64], llr_per_amplitude: f64) -> Option<Self> {
        let is_complete = llrs.len() == self.frames.len() * self.frame_bits;
        is_complete.then(|| Self { llrs: llrs.to_vec(), llr_per_amplitude, ..self })
    }
}

impl Source for Recorded {
    fn draw(&mut self, _: &mut Rng, frames: Range<u32>, errors: &mut Vec<SymbolError>) {
        for frame in frames {
            errors.extend(self.frames[self.played].iter().map(|error| error.after(frame * self.cells)));
            self.played += 1;
        }
    }

    fn llrs(&mut self) -> Option<&mut dyn Llrs> {
        if self.llrs.is_empty() { None } else { Some(self) }
    }

    fn reset(&mut self, _: &mut Rng) {
        self.played = 0;
    }
}

impl Llrs for Recorded {
    fn llr(&mut self, age: usize, bit: u32) -> f64 {
        self.llrs[(self.played - 1 - age) * self.frame_bits + bit as usize]
    }

    fn per_amplitude(&mut self) -> f64 {
        self.llr_per_amplitude
    }
}
