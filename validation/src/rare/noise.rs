//! The channel at one `p`, with the likelihood ratios that move a sample to another.

use crate::channel::Symmetric;
use crate::patch::Edge;

/// The most errors in a population, which bounds the memory.
const MAX_ERRORS: f64 = 6e5;

/// A symmetric channel over a patch. Its *units* err independently: bits, or the symbols of a q-ary channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Noise {
    pub p: f64,
    pub channel: Symmetric,
    symbol_bits: u32,
    is_q_ary: bool,
    cells: f64,
}

impl Noise {
    pub fn new(p: f64, symbol_bits: u32, is_q_ary: bool, cells: f64) -> Self {
        let channel =
            if is_q_ary { Symmetric::q_ary(p, symbol_bits) } else { Symmetric::binary(p, symbol_bits) };
        Self { p, channel, symbol_bits, is_q_ary, cells }
    }

    pub fn at(&self, p: f64) -> Self {
        Self::new(p, self.symbol_bits, self.is_q_ary, self.cells)
    }

    pub fn units_per_symbol(&self) -> f64 {
        if self.is_q_ary { 1.0 } else { self.symbol_bits.into() }
    }

    /// The expected number of wrong units.
    pub fn mean_errors(&self) -> f64 {
        self.p * self.cells * self.units_per_symbol()
    }

    /// The size of a population: as wanted, if that many samples fit in memory.
    pub fn room_for(&self, wanted: f64) -> usize {
        wanted.min(MAX_ERRORS / self.mean_errors()).clamp(8.0, 2000.0) as usize
    }

    /// The wrong units of a pattern.
    pub fn count(&self, edges: &[Edge]) -> f64 {
        match self.is_q_ary || self.symbol_bits == 1 {
            true => edges.len() as f64,
            false => edges.iter().map(|edge| edge.value.count_ones()).sum::<u32>().into(),
        }
    }

    /// How much likelier a pattern is at `p` than here, as a function of its wrong units.
    pub fn ratio_to(&self, p: f64) -> impl Fn(f64) -> f64 + use<> {
        let right = (-p).ln_1p() - (-self.p).ln_1p();
        let (base, wrong) = (right * self.cells * self.units_per_symbol(), (p / self.p).ln() - right);
        move |count| (base + wrong * count).exp()
    }

    /// The next lower `p` of a cooling schedule: the mean number of errors falls by 0.7 of its deviation.
    pub fn cooler(&self) -> Self {
        self.at(self.p * (-0.7 / (self.mean_errors() + 1.0).sqrt()).exp())
    }
}
