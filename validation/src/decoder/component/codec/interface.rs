//! What every component code offers, and the encoder that they share.

use errfloor_codes::{Component, Symbol};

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

/// Writes the remainder of the data by the generator after the data, which makes a word of the cyclic code.
pub(super) fn encode_cyclic(component: &Component, word: &mut [Symbol]) {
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
