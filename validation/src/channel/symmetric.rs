//! The binary and q-ary symmetric channels. They draw the gaps between errors, so the cost follows the errors.

use std::ops::Range;

use errfloor_codes::{Code, Symbol};

use super::source::Source;
use crate::frame::SymbolError;
use crate::machine::random::{FEW, Rng, TWO_TO_52};

/// A memoryless channel whose errors do not depend on what is sent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symmetric {
    symbol_bits: u32,
    /// The chance that one bit is wrong, where bits err independently and a symbol has several.
    bit_error: Option<f64>,
    /// `−1 / ln(1 − symbol error probability)`: it turns an exponential variate into a gap.
    mean_gap: f64,
}

impl Symmetric {
    /// Each bit of each symbol is flipped with probability `p`.
    pub fn binary(p: f64, symbol_bits: u32) -> Self {
        let mean_gap = -1.0 / (f64::from(symbol_bits) * (-p).ln_1p());
        Self { symbol_bits, bit_error: (symbol_bits > 1).then_some(p), mean_gap }
    }

    /// Each symbol turns into one of the others, all equally likely, with probability `p`.
    pub fn q_ary(p: f64, symbol_bits: u32) -> Self {
        Self { symbol_bits, bit_error: None, mean_gap: -1.0 / (-p).ln_1p() }
    }

    /// The chance that a symbol is wrong.
    pub fn symbol_error(&self) -> f64 {
        -(-1.0 / self.mean_gap).exp_m1()
    }

    /// Appends the errors in `cells`, in order.
    pub fn draw(&self, rng: &mut Rng, cells: Range<u32>, errors: &mut Vec<SymbolError>) {
        let first_new = errors.len();
        let mut cell = u64::from(cells.start);
        let mean_gap = self.mean_gap;
        rng.exponentials(
            #[inline(always)]
            |variates, fresh| {
                let mut found = [0; FEW];
                for (gap, variate) in found.iter_mut().zip(variates) {
                    *gap =
                        ((variate * mean_gap).min(u32::MAX.into()).floor() + TWO_TO_52).to_bits() % (1 << 32);
                }
                let mut next = cell;
                for found in &mut found {
                    *found += next;
                    next = *found + 1;
                }
                let inside = found.iter().filter(|&&cell| cell < u64::from(cells.end)).count().min(fresh);
                errors.extend(found.iter().map(|&cell| SymbolError { cell: cell as u32, value: 1 }));
                errors.truncate(errors.len() - (FEW - inside));
                cell = found[fresh - 1] + 1;
                (inside < fresh).then_some(inside + 1)
            },
        );
        if self.symbol_bits > 1 {
            errors[first_new..].iter_mut().for_each(|error| error.value = self.error_value(rng));
        }
    }

    /// What is added to a symbol, given that it is wrong.
    pub fn error_value(&self, rng: &mut Rng) -> Symbol {
        let Some(p) = self.bit_error else { return 1 + rng.below((1 << self.symbol_bits) - 1) as Symbol };
        // The lowest wrong bit is geometric, cut off at the symbol's end. The bits above it are free.
        let lowest = ((-rng.uniform() * self.symbol_error()).ln_1p() / (-p).ln_1p()) as u32;
        let lowest = lowest.min(self.symbol_bits - 1);
        (lowest + 1..self.symbol_bits)
            .fold(1 << lowest, |value, bit| value | Symbol::from(rng.uniform() < p) << bit)
    }
}

/// A symmetric channel that carries the frames of one code.
pub(super) struct Memoryless {
    channel: Symmetric,
    cells: u32,
}

impl Memoryless {
    pub fn new(code: &Code, channel: Symmetric) -> Self {
        Self { channel, cells: code.layout().frame_symbols() as u32 }
    }
}

impl Source for Memoryless {
    fn draw(&mut self, rng: &mut Rng, frames: Range<u32>, errors: &mut Vec<SymbolError>) {
        self.channel.draw(rng, frames.start * self.cells..frames.end * self.cells, errors);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Compares the count of each error value in each of three cells with its probability, at five deviations.
    fn check(channel: Symmetric, probability: impl Fn(Symbol) -> f64) {
        let mut rng = Rng::new(&[3]);
        let frames = 100_000;
        let mut errors = Vec::new();
        (0..frames).for_each(|_| channel.draw(&mut rng, 5..8, &mut errors));
        assert!(errors.iter().all(|error| (5..8).contains(&error.cell) && error.value != 0));
        for (cell, value) in
            (5..8).flat_map(|cell| (1..1 << channel.symbol_bits).map(move |value| (cell, value)))
        {
            let seen = errors.iter().filter(|&&error| error == SymbolError { cell, value }).count() as f64;
            let expected = f64::from(frames) * probability(value);
            assert!(
                (seen - expected).abs() < 5.0 * expected.sqrt(),
                "{cell} {value}: {seen} against {expected}"
            );
        }
    }

    #[test]
    fn errors_have_their_probabilities() {
        check(Symmetric::binary(0.3, 1), |_| 0.3);
        check(Symmetric::q_ary(0.14, 3), |_| 0.02);
        check(Symmetric::binary(0.2, 3), |value| {
            0.2_f64.powi(value.count_ones() as i32) * 0.8_f64.powi(3 - value.count_ones() as i32)
        });
    }
}
