//! The plain path of the Gaussian channel: a whole interleaver, every sample and every ratio. It checks the fast one.

use std::f64::consts::TAU;

use errfloor_codes::{Code, Symbol};

use super::modulation::{Modulation, label};
use super::recent::NoisyFrame;
use crate::frame::SymbolError;
use crate::machine::random::Rng;

pub(crate) struct Dense {
    modulation: Modulation,
    symbol_bits: usize,
    llrs: Vec<f64>,
}

impl Dense {
    pub fn new(code: &Code, modulation: Modulation) -> Self {
        Self {
            modulation,
            symbol_bits: code.symbol_bits() as usize,
            llrs: vec![0.0; code.frame_bits() as usize],
        }
    }
}

impl NoisyFrame for Dense {
    fn llr(&mut self, bit: u32) -> f64 {
        self.llrs[bit as usize]
    }

    fn draw(&mut self, rng: &mut Rng, errors: &mut Vec<SymbolError>) {
        let Self { llrs, modulation, .. } = self;
        let mut interleaver: Vec<usize> = (0..llrs.len()).collect();
        let mut values: Vec<Symbol> = vec![0; llrs.len() / self.symbol_bits];
        for places in rng.choose(&mut interleaver, llrs.len()).chunks(modulation.bits) {
            let sent = rng.below(modulation.points());
            let box_muller = (-2.0 * (-rng.uniform()).ln_1p()).sqrt() * (TAU * rng.uniform()).cos();
            let sample = modulation.receive(sent, modulation.sigma * box_muller);
            for (bit, &place) in places.iter().enumerate() {
                let is_wrong = (label(sent) ^ label(sample.point)) >> bit & 1;
                values[place / self.symbol_bits] |= (is_wrong as Symbol) << (place % self.symbol_bits);
                llrs[place] = modulation.llr(sample, bit);
            }
        }
        errors.extend(
            (0..)
                .zip(values)
                .filter(|&(_, value)| value != 0)
                .map(|(cell, value)| SymbolError { cell, value }),
        );
    }
}
