//! Flipping for Reed-Solomon words with a parity symbol: Section IV of Condo et al., "Stall Pattern Avoidance
//! in Polynomial Product Codes".

use errfloor_codes::Symbol;

use super::flagged::Flagged;
use crate::decoder::component::store::Store;
use crate::frame::ring::{Flip, Site};

/// Where two flagged words cross, flips each bit in which the parity symbol of either is wrong, or every
/// bit if both parity symbols are right.
pub(super) fn intersection<S: Store>(store: &mut S, flagged: &Flagged, symbol_bits: u32) {
    let mismatch =
        |site: Site, index: usize| store.word(site, index).iter().fold(0, |sum, (_, value)| sum ^ value);
    let mut mismatches = vec![0; store.ring().words()];
    for (site, words) in &flagged.sites {
        words.iter().for_each(|&index| mismatches[site.base + index] = mismatch(*site, index));
    }
    for (site, words) in &flagged.sites {
        for &index in words {
            for at in flagged.crossings(store.ring(), *site, index) {
                let word = site.base + index;
                let other = store.ring().crossing_word(*site, index, at);
                let value = match mismatches[word] | mismatches[other] {
                    0 => Symbol::MAX >> (Symbol::BITS - symbol_bits),
                    bits => bits,
                };
                store.flip_all(
                    *site,
                    (word < other).then_some(Flip { value, ..Flip::bit(index, at) }).into_iter(),
                );
            }
        }
    }
}
