//! The channel at one `p`, with what likelihood ratios need to know of it.

use crate::channel::{Channel, Symmetric};
use crate::frame::patch::Edge;

/// A symmetric channel. Its *units* err independently: bits, or the symbols of a q-ary channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Noise {
    pub p: f64,
    pub channel: Symmetric,
    symbol_bits: u32,
    pub kind: Channel,
}

impl Noise {
    pub fn new(p: f64, symbol_bits: u32, kind: Channel) -> Self {
        Self { p, channel: kind.symmetric(p, symbol_bits), symbol_bits, kind }
    }

    pub fn at(&self, p: f64) -> Self {
        Self::new(p, self.symbol_bits, self.kind)
    }

    pub fn units_per_symbol(&self) -> f64 {
        if self.kind == Channel::Qsc { 1.0 } else { self.symbol_bits.into() }
    }

    /// Whether the values of a codeword are too unlikely to find a gap by, as they are when bits err independently.
    pub fn is_blind(&self) -> bool {
        self.units_per_symbol() > 1.0
    }

    /// The wrong units of a pattern.
    pub fn units(&self, edges: &[Edge]) -> f64 {
        match self.units_per_symbol() == 1.0 {
            true => edges.len() as f64,
            false => edges.iter().map(|edge| edge.value.count_ones()).sum::<u32>().into(),
        }
    }

    /// The log-odds that a symbol is wrong.
    pub fn symbol_log_odds(&self) -> f64 {
        log_odds(self.channel.symbol_error())
    }
}

pub(super) fn log_odds(p: f64) -> f64 {
    p.ln() - (-p).ln_1p()
}
