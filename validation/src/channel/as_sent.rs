//! Joins a channel that works in the order of sending to a decoder that works in the order of the layout.

use std::ops::Range;

use errfloor_codes::Code;

use super::source::{Memory, Source};
use crate::frame::{Llrs, SendingOrder, SymbolError};
use crate::machine::random::Rng;

/// A channel whose errors and ratios are numbered by their places in the order of sending, with cells for them.
pub(crate) struct AsSent<S> {
    line: S,
    order: SendingOrder,
    cells: u32,
}

impl<S: Source> AsSent<S> {
    pub fn new(code: &Code, line: S) -> Self {
        Self { line, order: SendingOrder::new(code), cells: code.layout().frame_symbols() as u32 }
    }

    fn line_llrs(&mut self) -> &mut dyn Llrs {
        self.line.llrs().expect("`llrs` offers ratios only if the line has them")
    }
}

impl<S: Source> Source for AsSent<S> {
    fn draw(&mut self, rng: &mut Rng, frames: Range<u32>, errors: &mut Vec<SymbolError>) {
        let first_new = errors.len();
        self.line.draw(rng, frames, errors);
        for error in &mut errors[first_new..] {
            let place = error.cell % self.cells;
            error.cell = error.cell - place + self.order.cell(place);
        }
    }

    fn llrs(&mut self) -> Option<&mut dyn Llrs> {
        self.line.llrs()?;
        Some(self)
    }

    fn reset(&mut self, rng: &mut Rng) {
        self.line.reset(rng);
    }

    fn memory(&self) -> Memory {
        self.line.memory()
    }
}

impl<S: Source> Llrs for AsSent<S> {
    fn llr(&mut self, age: usize, bit: u32) -> f64 {
        let place = self.order.place_of_bit(bit);
        self.line_llrs().llr(age, place)
    }

    fn is_below(&mut self, age: usize, bit: u32, bound: f64) -> bool {
        let place = self.order.place_of_bit(bit);
        self.line_llrs().is_below(age, place, bound)
    }

    fn per_amplitude(&mut self) -> f64 {
        self.line_llrs().per_amplitude()
    }
}
