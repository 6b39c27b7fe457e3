//! Encoders and algebraic decoders for single component words.

mod bch;
mod interface;
mod locator;
mod reed_solomon;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use errfloor_codes::{Component, Symbol};

pub(crate) use bch::Bch;
pub(crate) use interface::Codec;
pub(crate) use reed_solomon::ReedSolomon;

use crate::frame::Entry;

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
