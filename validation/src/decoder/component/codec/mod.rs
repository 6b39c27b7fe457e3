//! Encoders and algebraic decoders for single component words.

mod bch;
mod locator;
mod reed_solomon;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use errfloor_codes::{Component, Symbol};

pub(crate) use bch::Bch;
pub(crate) use reed_solomon::ReedSolomon;

use crate::frame::Entry;

/// A component code in action. Words are given by their non-zero symbols, so an error pattern is cheap.
pub(crate) trait Codec: Send + Sync {
    /// The bits in one symbol.
    fn symbol_bits(&self) -> u32 {
        1
    }

    /// Fills in the parity of a whole word whose first `k` symbols are data.
    fn encode(&self, word: &mut [Symbol]);

    fn is_codeword(&self, word: &[Entry]) -> bool;

    /// Bounded-distance decoding: what to add to `word` to reach the codeword that differs from it in `e`
    /// places outside the erasures, with `2e + erasures < d`. Erased symbols may hold anything.
    fn decode(&self, word: &[Entry], erasures: &[usize]) -> Option<Vec<Entry>>;
}

/// The codec of a component.
pub(crate) fn of(component: &Component) -> Arc<dyn Codec> {
    if component.symbol_bits() == 1 {
        Arc::new(Bch::new(component))
    } else {
        Arc::new(ReedSolomon::new(component))
    }
}

/// The non-zero symbols of a whole word.
pub(crate) fn entries(word: &[Symbol]) -> Vec<Entry> {
    word.iter().copied().enumerate().filter(|&(_, value)| value != 0).collect()
}

/// Writes the remainder of the data by the generator after the data, which makes a word of the cyclic code.
fn encode_cyclic(component: &Component, word: &mut [Symbol]) {
    let (data, parity) = word[..component.cyclic_length()].split_at_mut(component.k());
    parity.fill(0);
    for &symbol in &*data {
        let feedback = symbol ^ std::mem::take(&mut parity[0]);
        parity.rotate_left(1);
        if feedback != 0 {
            for (register, &tap) in parity.iter_mut().rev().zip(component.generator()) {
                *register ^= component.field().mul(feedback, tap);
            }
        }
    }
}
